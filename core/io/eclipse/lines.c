#include "io/eclipse/lines.h"

#include "io/eclipse/keywords.h"

#include <string.h>

mrcm_span mrcm_without_deck_comment(mrcm_span line)
{
    const char *comment = memmem(line.start, line.end - line.start, "--", 2);
    return mrcm_trim((mrcm_span){line.start, comment ? comment : line.end});
}

/* Not the slash of a unit or a date. */
static bool has_closing_slash(mrcm_span text)
{
    for (const char *at = text.start; at < text.end; at++)
        if (*at == '/' && (at + 1 == text.end || mrcm_is_blank(at[1])))
            return true;
    return false;
}

static bool is_lower_case(char character)
{
    return character != mrcm_upper(character);
}

/* Not a time or a date, as "14:02" or "3 MAR 98". */
static bool starts_as_data(mrcm_span text)
{
    if (!mrcm_is_digit(*text.start))
        return strchr("+-.*/'\"", *text.start);
    int letters = 0;
    for (const char *at = text.start; at < text.end && letters < 3; at++)
        letters = *at == ':' ? 3 : mrcm_is_letter(*at) ? letters + 1 : 0;
    return letters < 3;
}

mrcm_keyword_line mrcm_parse_keyword_line(mrcm_span line)
{
    mrcm_keyword_line parsed = {.word = {line.start, line.start}};
    if (mrcm_is_empty(line) || !mrcm_is_letter(*line.start))
        return parsed;
    line = mrcm_without_deck_comment(line);
    while (parsed.word.end < line.end && !mrcm_is_blank(*parsed.word.end) && *parsed.word.end != '/')
        parsed.word.end++;
    const mrcm_span rest = mrcm_trim((mrcm_span){parsed.word.end, line.end});
    if (mrcm_is_empty(rest))
        return parsed;
    parsed.has_data = starts_as_data(rest) || has_closing_slash(rest);
    parsed.has_remark = !parsed.has_data;
    parsed.is_sentence =
        parsed.has_remark && !is_lower_case(line.start[0]) && is_lower_case(line.start[1]) &&
        (is_lower_case(rest.start[0]) || (mrcm_is_letter(rest.start[0]) && is_lower_case(rest.start[1])));
    return parsed;
}

/* The header of a table starts with a word too. */
static bool is_plainly_keyword(mrcm_span line)
{
    const mrcm_keyword_line parsed = mrcm_parse_keyword_line(line);
    return !mrcm_is_empty(parsed.word) && !parsed.is_sentence &&
           (!parsed.has_remark || mrcm_keyword_is_read(parsed.word));
}

bool mrcm_mentions_keyword(mrcm_span text, const char *keywords)
{
    for (mrcm_span line; mrcm_next_line(&text, &line);)
        if (is_plainly_keyword(line) &&
            mrcm_find_word(mrcm_keyword_letters(mrcm_parse_keyword_line(line).word), keywords) >= 0)
            return true;
    return false;
}

/* Not the slash of a unit, a date or a comment in a table. */
static bool ends_record(mrcm_span line)
{
    line = mrcm_without_deck_comment(line);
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
        line = mrcm_without_deck_comment(line);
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
        has_keyword = has_keyword || is_plainly_keyword(line);
        if (has_keyword && ends_record(line))
            return true;
    }
    return false;
}
