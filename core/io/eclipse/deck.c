#include "io/eclipse/deck.h"

#include "io/eclipse/keywords.h"

#include <limits.h>
#include <string.h>

static bool starts_comment(const char *at)
{
    return at[0] == '-' && at[1] == '-';
}

static bool is_separator(char character)
{
    return mrcm_is_blank(character) || character == ',';
}

void mrcm_deck_open(mrcm_deck *deck, const mrcm_input_file *file, const mrcm_monitor *monitor, mrcm_arena *arena)
{
    *deck =
        (mrcm_deck){.arena = arena, .monitor = monitor, .sources = {{*file, file->bytes, 1}}, .source = deck->sources};
}

void mrcm_deck_add_place(const mrcm_deck *deck, mrcm_error *error)
{
    mrcm_add_context(error, "%.*s", MRCM_EXCERPT(deck->word));
    mrcm_add_place(error, deck->source->file.path, deck->source->line);
}

mrcm_status mrcm_deck_report_progress(const mrcm_deck *deck, mrcm_error *error)
{
    const mrcm_deck_source *root = deck->sources;
    return mrcm_report_progress(deck->monitor, (double)(root->at - root->file.bytes) / (double)root->file.size,
                                "Reading keywords", error);
}

/* To the end of the line, which is still the one that a message names. */
static void skip_line(mrcm_deck_source *source)
{
    source->at = strchrnul(source->at, '\n');
}

static mrcm_span rest_of_line(const mrcm_deck_source *source)
{
    return mrcm_without_deck_comment((mrcm_span){source->at, strchrnul(source->at, '\n')});
}

static void warn_of_rest_of_line(const mrcm_deck *deck, const char *reason)
{
    mrcm_warn(deck->monitor, "%s, line %d: '%.*s' is passed over, since %s", deck->source->file.path,
              deck->source->line, MRCM_EXCERPT(rest_of_line(deck->source)), reason);
}

/* What follows the slash is a comment, even if it was meant as another record. */
static void end_record(mrcm_deck *deck)
{
    deck->source->at++;
    const mrcm_span rest = rest_of_line(deck->source);
    if (!mrcm_is_empty(rest) && rest.end[-1] == '/' && rest.start + strspn(rest.start, "/ \t") < rest.end)
        warn_of_rest_of_line(deck, "a slash ends its line");
    skip_line(deck->source);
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
        end_record(deck);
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

static mrcm_status read_path_aliases(mrcm_deck *deck, mrcm_error *error)
{
    for (;;) {
        mrcm_span items[2];
        bool is_last;
        MRCM_TRY(mrcm_deck_read_record(deck, items, 2, &is_last, error));
        if (is_last)
            return MRCM_OK;
        MRCM_TRY(mrcm_add_path_alias(&deck->aliases, items[0], items[1], deck->arena, error));
    }
}

static mrcm_status include(mrcm_deck *deck, mrcm_error *error)
{
    mrcm_span name;
    MRCM_TRY(take_file_name(deck, &name, error));
    const mrcm_span rest = rest_of_line(deck->source);
    deck->source->at = rest.start;
    if (*rest.start == '/')
        end_record(deck);
    else if (!mrcm_is_empty(rest))
        warn_of_rest_of_line(deck, "INCLUDE takes one file");
    skip_line(deck->source);
    if (deck->source == &deck->sources[MRCM_MAX_INCLUDE_DEPTH])
        return mrcm_deck_fail(deck, error, "files are nested more than %d deep; does '%.*s' include itself?",
                              MRCM_MAX_INCLUDE_DEPTH, MRCM_EXCERPT(name));
    if (++deck->includes > MRCM_MAX_INCLUDES)
        return mrcm_deck_fail(deck, error, "a deck may include at most %d files", MRCM_MAX_INCLUDES);

    const char *path;
    mrcm_input_file file;
    mrcm_status status = mrcm_find_included_file(name, deck->aliases, deck->sources[0].file.path,
                                                 deck->source->file.path, deck->arena, &path, error);
    if (status == MRCM_OK)
        status = mrcm_load_text(path, deck->arena, &file, error);
    if (status != MRCM_OK) {
        mrcm_deck_add_place(deck, error);
        return status;
    }
    *++deck->source = (mrcm_deck_source){file, file.bytes, 1};
    return MRCM_OK;
}

/* In "INCLUDE name", with the slash on the next line, the name is no remark. */
static bool names_file_on_its_line(const mrcm_deck *deck)
{
    mrcm_deck_source ahead = *deck->source;
    skip_line(&ahead);
    skip_space(&ahead);
    return mrcm_span_is(deck->keyword, "INCLUDE") && *ahead.at == '/' && strchr("- \t\n", ahead.at[1]);
}

/* The next line that starts with a word, in this file or in those that included it. Unless `expects_data`, whatever
 * lies before it belongs to no keyword. */
static void find_keyword(mrcm_deck *deck, bool expects_data)
{
    for (;; skip_line(deck->source)) {
        for (; mrcm_deck_is_at_end(deck) && deck->source > deck->sources; deck->source--)
            if (!deck->keeps_files)
                mrcm_release(deck->arena, deck->source->file.bytes);
        mrcm_deck_source *source = deck->source;
        const mrcm_keyword_line line = mrcm_deck_peek(deck);
        deck->word = line.word;
        deck->keyword = mrcm_keyword_letters(line.word);
        deck->is_alone = !line.has_data && !line.has_remark;
        if (!*source->at)
            return;
        if (line.is_sentence) {
            if (mrcm_keyword_is_read(line.word) || mrcm_keyword_changes_flow(line.word))
                warn_of_rest_of_line(deck,
                                     "it reads as a sentence: write a keyword in capitals, and a comment after --");
        } else if (!mrcm_is_empty(line.word)) {
            source->at = line.word.end;
            if (line.has_remark && !names_file_on_its_line(deck))
                skip_line(source);
            deck->data = source->at;
            return;
        } else if (!expects_data && strchr("0123456789.'\"", *source->at)) {
            warn_of_rest_of_line(deck, "it belongs to no keyword");
            expects_data = true;
        }
    }
}

/* Only if the caller has not read them. `has_more` says that data may be left, of a form that is not known. */
static mrcm_status skip_records(mrcm_deck *deck, bool *has_more, mrcm_error *error)
{
    const bool is_unread = deck->source->at == deck->data, is_list = mrcm_keyword_has_list_of_records(deck->word);
    const bool is_worded = is_list || mrcm_keyword_has_worded_record(deck->word);
    *has_more = is_unread && !is_worded && mrcm_find_word(deck->keyword, "ECHO NOECHO GRID EDIT ENDBOX") < 0;
    if (is_unread && !is_worded)
        skip_line(deck->source);
    mrcm_span item;
    for (bool is_last = !is_unread || !is_worded; !is_last; is_last |= !is_list)
        MRCM_TRY(mrcm_deck_read_record(deck, &item, 1, &is_last, error));
    return MRCM_OK;
}

/* A title that is missing, or is on the keyword's own line, must not swallow the next keyword. */
static void skip_title(mrcm_deck *deck)
{
    skip_line(deck->source);
    skip_space(deck->source);
    const mrcm_span line = rest_of_line(deck->source);
    if (line.end - line.start > 8 || !mrcm_keyword_is_read(line))
        skip_line(deck->source);
}

mrcm_keyword_line mrcm_deck_peek(mrcm_deck *deck)
{
    skip_space(deck->source);
    return mrcm_parse_keyword_line((mrcm_span){deck->source->at, strchrnul(deck->source->at, '\n')});
}

bool mrcm_deck_skip_to(mrcm_deck *deck, const char *keyword)
{
    for (skip_line(deck->source); !mrcm_deck_is_at_end(deck); skip_line(deck->source))
        if (mrcm_span_is(mrcm_keyword_letters(mrcm_deck_peek(deck).word), keyword))
            return true;
    return false;
}

static void skip_to_end_of_skip(mrcm_deck *deck)
{
    const int first_line = deck->source->line;
    if (!mrcm_deck_skip_to(deck, "ENDSKIP"))
        mrcm_warn(deck->monitor, "%s, line %d: SKIP has no ENDSKIP, so the rest of the file is passed over",
                  deck->source->file.path, first_line);
}

mrcm_status mrcm_deck_next_keyword(mrcm_deck *deck, mrcm_error *error)
{
    bool has_more;
    MRCM_TRY(skip_records(deck, &has_more, error));
    for (;; has_more = false) {
        find_keyword(deck, has_more);
        if (mrcm_span_is(deck->keyword, "INCLUDE"))
            MRCM_TRY(include(deck, error));
        else if (mrcm_span_is(deck->keyword, "PATHS"))
            MRCM_TRY(read_path_aliases(deck, error));
        else if (mrcm_span_is(deck->keyword, "TITLE"))
            skip_title(deck);
        else if (mrcm_find_word(deck->keyword, "SKIP SKIP100") >= 0)
            skip_to_end_of_skip(deck);
        else if (mrcm_span_is(deck->keyword, "ENDINC"))
            deck->source->at = strchr(deck->source->at, '\0');
        else
            break;
    }
    if (!mrcm_span_is(deck->keyword, "END"))
        return MRCM_OK;
    const int line = deck->source->line;
    if (!deck->is_alone && !mrcm_deck_is_at_end(deck))
        mrcm_warn(deck->monitor, "%s, line %d starts with END, so all after it is passed over", deck->source->file.path,
                  line);
    deck->word.end = deck->keyword.end = deck->word.start;
    return MRCM_OK;
}

mrcm_status mrcm_deck_next_target(mrcm_deck *deck, mrcm_span *target, mrcm_error *error)
{
    mrcm_span items[2];
    bool is_last;
    MRCM_TRY(mrcm_deck_read_record(deck, items, 2, &is_last, error));
    *target = items[mrcm_find_word(deck->keyword, "COPY COPYREG") >= 0];
    if (!is_last && mrcm_is_empty(*target))
        return mrcm_deck_fail(deck, error, "expected the name of an array, found none");
    return MRCM_OK;
}
