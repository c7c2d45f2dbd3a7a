#include "io/eclipse/deck.h"

#include "io/eclipse/include_paths.h"

#include <limits.h>
#include <string.h>

/* Their records may start with a bare word, which must not be taken for a keyword. */
static const char REPORTS[] = "RPTRUNSP RPTGRID RPTGRIDL RPTINIT RPTPROPS";
static const char LISTS[] = "ADD ADDREG COPY COPYBOX COPYREG EQUALREG EQUALS FAULTS MAXVALUE MINVALUE MULTFLT MULTIPLY "
                            "MULTIREG OPERATE OPERATER";

static bool starts_comment(const char *at)
{
    return at[0] == '-' && at[1] == '-';
}

static bool is_separator(char character)
{
    return mrcm_is_blank(character) || character == ',';
}

static mrcm_span without_comment(mrcm_span line)
{
    const char *comment = memmem(line.start, line.end - line.start, "--", 2);
    return mrcm_trim((mrcm_span){line.start, comment ? comment : line.end});
}

/* Empty if the line starts with anything but a word, or is a sentence. */
static mrcm_span keyword_of(mrcm_span line)
{
    mrcm_span word = {line.start, line.start};
    if (mrcm_is_empty(line) || !mrcm_is_letter(*line.start))
        return word;
    line = without_comment(line);
    while (word.end < line.end && !mrcm_is_blank(*word.end) && *word.end != '/')
        word.end++;
    const mrcm_span rest = mrcm_trim((mrcm_span){word.end, line.end});
    if (!mrcm_is_empty(rest) && mrcm_is_letter(*rest.start) && !memchr(rest.start, '/', rest.end - rest.start))
        word.end = word.start;
    return word;
}

bool mrcm_mentions_keyword(mrcm_span text, const char *keywords)
{
    for (mrcm_span line; mrcm_next_line(&text, &line);) {
        const mrcm_span word = keyword_of(line);
        if (!mrcm_is_empty(word) && mrcm_find_word(mrcm_keyword_letters(word), keywords) >= 0)
            return true;
    }
    return false;
}

/* Not the slash of a unit, a date or a comment in a table. */
static bool ends_record(mrcm_span line)
{
    line = without_comment(line);
    const char *slash = memrchr(line.start, '/', line.end - line.start);
    if (!slash || *line.start == '#' || *line.start == '%' || strncmp(line.start, "//", 2) == 0)
        return false;
    return slash + 1 == line.end || (!mrcm_is_letter(*line.start) && *line.start != '"' && mrcm_is_blank(slash[1]));
}

/* An array that is cut short, or longer than the text at hand, has no slash. */
static bool starts_as_array(mrcm_span text)
{
    bool has_keyword = false;
    for (mrcm_span line; mrcm_next_line(&text, &line);) {
        line = without_comment(line);
        if (mrcm_is_empty(line) || mrcm_find_word(line, "NOECHO ECHO GRID") >= 0)
            continue;
        if (has_keyword) {
            const size_t first = strcspn(line.start, " \t*,;\n");
            return line.start + first < line.end && line.start + strcspn(line.start, ",;\n") >= line.end;
        }
        has_keyword = mrcm_find_word(line, "PERMX PERMY PERMZ PORO NTG ACTNUM COORD ZCORN") >= 0;
        if (!has_keyword)
            break;
    }
    return false;
}

bool mrcm_is_deck(mrcm_span text)
{
    if (starts_as_array(text))
        return true;
    if (!memchr(text.start, '/', text.end - text.start))
        return false;
    bool has_keyword = false;
    for (mrcm_span line; mrcm_next_line(&text, &line);) {
        has_keyword |= !mrcm_is_empty(keyword_of(line));
        if (has_keyword && ends_record(line))
            return true;
    }
    return false;
}

void mrcm_deck_open(mrcm_deck *deck, const mrcm_input_file *file, mrcm_arena *arena)
{
    *deck = (mrcm_deck){.arena = arena, .sources = {{*file, file->bytes, 1}}, .source = deck->sources};
}

void mrcm_deck_add_place(const mrcm_deck *deck, mrcm_error *error)
{
    mrcm_add_context(error, "%.*s", MRCM_EXCERPT(deck->word));
    mrcm_add_place(error, deck->source->file.path, deck->source->line);
}

mrcm_status mrcm_deck_report_progress(const mrcm_deck *deck, const mrcm_monitor *monitor, mrcm_error *error)
{
    const mrcm_deck_source *root = deck->sources;
    return mrcm_report_progress(monitor, (double)(root->at - root->file.bytes) / (double)root->file.size,
                                "Reading keywords", error);
}

/* To the end of the line, which is still the one that a message names. */
static void skip_line(mrcm_deck_source *source)
{
    source->at = strchrnul(source->at, '\n');
}

static void skip_space(mrcm_deck_source *source)
{
    for (;;) {
        if (starts_comment(source->at))
            skip_line(source);
        else if (*source->at == '\n' || is_separator(*source->at))
            source->line += *source->at++ == '\n' && *source->at;
        else
            return;
    }
}

bool mrcm_deck_is_at_end(mrcm_deck *deck)
{
    skip_space(deck->source);
    return !*deck->source->at;
}

static mrcm_status take_repeat(mrcm_deck *deck, int *repeat, mrcm_error *error)
{
    mrcm_span digits = {deck->source->at, deck->source->at};
    while (mrcm_is_digit(*digits.end))
        digits.end++;
    *repeat = 1;
    if (*digits.end != '*')
        return MRCM_OK;
    if (!mrcm_is_empty(digits) && !mrcm_span_to_count(digits, repeat))
        return mrcm_deck_fail(deck, error, "expected a repeat count from 1 to %d, found '%.*s'", INT_MAX,
                              MRCM_EXCERPT(digits));
    deck->source->at = digits.end + 1;
    return MRCM_OK;
}

static mrcm_status take_text(mrcm_deck *deck, mrcm_span *text, mrcm_error *error)
{
    const char *start = deck->source->at, *at = start;
    if (*start == '\'' || *start == '"') {
        at = start + 1 + strcspn(start + 1, *start == '"' ? "\"\n" : "'\n");
        if (*at != *start)
            return mrcm_deck_fail(deck, error, "expected a closing quote, found the end of the line");
        *text = mrcm_trim((mrcm_span){start + 1, at++});
    } else {
        while (*at && *at != '\n' && *at != '/' && !is_separator(*at) && !starts_comment(at))
            at++;
        *text = (mrcm_span){start, at};
    }
    deck->source->at = at;
    return MRCM_OK;
}

mrcm_status mrcm_deck_next_item(mrcm_deck *deck, mrcm_deck_item *item, mrcm_error *error)
{
    if (mrcm_deck_is_at_end(deck))
        return mrcm_deck_fail(deck, error, "expected a closing '/', found the end of the file");
    *item = (mrcm_deck_item){{deck->source->at, deck->source->at}, 0};
    if (*deck->source->at == '/') {
        skip_line(deck->source);
        return MRCM_OK;
    }
    MRCM_TRY(take_repeat(deck, &item->repeat, error));
    return take_text(deck, &item->text, error);
}

mrcm_status mrcm_deck_number(const mrcm_deck *deck, mrcm_span text, double *value, mrcm_error *error)
{
    if (mrcm_span_to_number(text, value))
        return MRCM_OK;
    if (mrcm_is_empty(text))
        return mrcm_deck_fail(deck, error, "expected a number, found none");
    return mrcm_deck_fail(deck, error, "expected a number or '/', found '%.*s'", MRCM_EXCERPT(text));
}

mrcm_status mrcm_deck_read_record(mrcm_deck *deck, mrcm_span *items, int capacity, bool *is_last, mrcm_error *error)
{
    int count = 0;
    mrcm_deck_item item;
    do {
        MRCM_TRY(mrcm_deck_next_item(deck, &item, error));
        for (int copy = 0; copy < item.repeat && count < capacity; copy++)
            items[count++] = item.text;
    } while (item.repeat > 0);
    if (is_last)
        *is_last = count == 0;
    while (count < capacity)
        items[count++] = item.text;
    return MRCM_OK;
}

/* A file name without quotes may have slashes of its own. */
static mrcm_status take_file_name(mrcm_deck *deck, mrcm_span *name, mrcm_error *error)
{
    mrcm_deck_source *source = deck->source;
    skip_space(source);
    if (*source->at == '\'' || *source->at == '"')
        return take_text(deck, name, error);
    *name = (mrcm_span){source->at, source->at + strcspn(source->at, " \t\n")};
    if (!mrcm_is_empty(*name) && name->end[-1] == '/')
        name->end--;
    source->at = name->end;
    return mrcm_is_empty(*name) ? mrcm_deck_fail(deck, error, "expected a file name, found none") : MRCM_OK;
}

static mrcm_status include(mrcm_deck *deck, mrcm_error *error)
{
    mrcm_span name;
    MRCM_TRY(take_file_name(deck, &name, error));
    skip_line(deck->source);
    if (deck->source == &deck->sources[MRCM_MAX_INCLUDE_DEPTH])
        return mrcm_deck_fail(deck, error, "files are nested more than %d deep; does '%.*s' include itself?",
                              MRCM_MAX_INCLUDE_DEPTH, MRCM_EXCERPT(name));
    if (++deck->includes > MRCM_MAX_INCLUDES)
        return mrcm_deck_fail(deck, error, "a deck may include at most %d files", MRCM_MAX_INCLUDES);

    const char *path;
    mrcm_input_file file;
    mrcm_status status = mrcm_find_included_file(deck, name, &path, error);
    if (status == MRCM_OK)
        status = mrcm_load_text(path, deck->arena, &file, error);
    if (status != MRCM_OK) {
        mrcm_deck_add_place(deck, error);
        return status;
    }
    *++deck->source = (mrcm_deck_source){file, file.bytes, 1};
    return MRCM_OK;
}

/* The next line that starts with a word, in this file or in those that included it. */
static void find_keyword(mrcm_deck *deck)
{
    for (;;) {
        mrcm_deck_source *source = deck->source;
        if (mrcm_deck_is_at_end(deck) && source > deck->sources) {
            mrcm_release(deck->arena, source->file.bytes);
            deck->source--;
            continue;
        }
        const mrcm_span line = {source->at, strchrnul(source->at, '\n')};
        deck->word = keyword_of(line);
        deck->keyword = mrcm_keyword_letters(deck->word);
        source->at = mrcm_is_empty(deck->word) ? line.end : deck->word.end;
        if (!mrcm_is_empty(deck->word) || mrcm_is_empty(line))
            return;
    }
}

/* Only if the caller has not read them. */
static mrcm_status skip_records(mrcm_deck *deck, mrcm_error *error)
{
    const bool is_list = mrcm_find_word(deck->keyword, LISTS) >= 0;
    if (deck->source->at != deck->word.end || (!is_list && mrcm_find_word(deck->keyword, REPORTS) < 0))
        return MRCM_OK;
    mrcm_span item;
    for (bool is_last = false; !is_last; is_last |= !is_list)
        MRCM_TRY(mrcm_deck_read_record(deck, &item, 1, &is_last, error));
    return MRCM_OK;
}

static void skip_title(mrcm_deck *deck)
{
    skip_line(deck->source);
    skip_space(deck->source);
    skip_line(deck->source);
}

static void skip_to_end_of_skip(mrcm_deck *deck)
{
    do
        find_keyword(deck);
    while (!mrcm_is_empty(deck->word) && !mrcm_span_is(deck->keyword, "ENDSKIP"));
}

mrcm_status mrcm_deck_next_keyword(mrcm_deck *deck, mrcm_error *error)
{
    MRCM_TRY(skip_records(deck, error));
    for (;;) {
        find_keyword(deck);
        if (mrcm_span_is(deck->keyword, "INCLUDE"))
            MRCM_TRY(include(deck, error));
        else if (mrcm_span_is(deck->keyword, "PATHS"))
            MRCM_TRY(mrcm_read_path_aliases(deck, error));
        else if (mrcm_span_is(deck->keyword, "TITLE"))
            skip_title(deck);
        else if (mrcm_find_word(deck->keyword, "SKIP SKIP100") >= 0)
            skip_to_end_of_skip(deck);
        else if (mrcm_span_is(deck->keyword, "ENDINC"))
            deck->source->at = strchr(deck->source->at, '\0');
        else
            break;
    }
    if (mrcm_span_is(deck->keyword, "END"))
        deck->word.end = deck->keyword.end = deck->word.start;
    return MRCM_OK;
}
