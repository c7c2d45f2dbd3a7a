#include "io/text/table_layout.h"

#include <string.h>

enum { SAMPLE_LINES = 200 };

/* Such as #N/A or #DIV/0!, in any language. Taken for a comment, it would drop its row without a word. */
static bool is_spreadsheet_error(const char *at)
{
    if (*at != '#')
        return false;
    const mrcm_span capitals = {at, at + strcspn(at, " \t,;\nabcdefghijklmnopqrstuvwxyz")};
    return capitals.end - at > 2 &&
           (strchr("!?", capitals.end[-1]) || mrcm_find_word(capitals, "#N/A #N/B #N/D #NV") >= 0);
}

static bool is_comment(mrcm_span line)
{
    if (mrcm_is_empty(line) || is_spreadsheet_error(line.start))
        return false;
    const char first = *line.start;
    return first == '#' || first == '%' || first == '!' || first == '/' || (first == '-' && line.start[1] == '-');
}

mrcm_span mrcm_without_comment(mrcm_span line)
{
    if (is_comment(line))
        return (mrcm_span){line.start, line.start};
    for (const char *at = line.start; (at = memchr(at, '#', line.end - at)); at++)
        if (at > line.start && mrcm_is_blank(at[-1]) && !is_spreadsheet_error(at))
            return mrcm_trim((mrcm_span){line.start, at});
    return line;
}

typedef struct punctuation {
    bool semicolon, point, blank_between_digits, blank_after_comma;
    int most_commas; /* on one line */
} punctuation;

static void note_punctuation(mrcm_span line, punctuation *seen)
{
    int commas = 0;
    bool is_quoted = false;
    char previous = '\0'; /* the last that was not blank */
    for (const char *at = line.start; at < line.end; at++) {
        is_quoted ^= *at == '"';
        if (is_quoted || mrcm_is_blank(*at))
            continue;
        const bool after_blank = at > line.start && mrcm_is_blank(at[-1]);
        seen->semicolon |= *at == ';';
        seen->point |= *at == '.';
        seen->blank_between_digits |= after_blank && mrcm_is_digit(previous) && (mrcm_is_digit(*at) || *at == '-');
        seen->blank_after_comma |= after_blank && previous == ',';
        commas += *at == ',';
        previous = *at;
    }
    if (commas > seen->most_commas)
        seen->most_commas = commas;
}

static bool holds_only_numbers(mrcm_span line)
{
    return line.start + strspn(line.start, "0123456789+-.,;eEdD\" \t") >= line.end;
}

/* Where every row has words, which may have any punctuation in them: the separator that frees the most numbers. */
static char separator_among_words(mrcm_span text)
{
    const char separators[] = " ,;";
    int numbers[3] = {0}, best = 0;
    mrcm_span line, field;
    double value;
    for (int sampled = 0; sampled < SAMPLE_LINES && mrcm_next_line(&text, &line); sampled++)
        for (int index = 0; index < 3; index++)
            for (mrcm_span rest = mrcm_without_comment(line); mrcm_next_field(&rest, separators[index], &field);)
                numbers[index] += mrcm_span_to_number(field, &value);
    for (int index = 1; index < 3; index++)
        best = numbers[index] > 0 && numbers[index] >= numbers[best] ? index : best;
    return separators[best];
}

char mrcm_guess_separator(mrcm_span text, bool *may_be_decimal)
{
    punctuation seen = {0};
    int sampled = 0;
    for (mrcm_span rest = text, line; sampled < SAMPLE_LINES && mrcm_next_line(&rest, &line);) {
        line = mrcm_without_comment(line);
        if (!mrcm_is_empty(line) && holds_only_numbers(line)) {
            note_punctuation(line, &seen);
            sampled++;
        }
    }
    *may_be_decimal = false;
    if (sampled == 0)
        return separator_among_words(text);

    const bool has_decimal_commas = seen.blank_between_digits && !seen.blank_after_comma && !seen.point;
    const char separator = (char)(seen.semicolon ? ';' : seen.most_commas > 0 && !has_decimal_commas ? ',' : ' ');
    *may_be_decimal = separator == ',' && seen.most_commas == 1 && !seen.point && !seen.blank_after_comma;
    return separator;
}

bool mrcm_next_column_name(mrcm_span *rest, char separator, mrcm_span *name)
{
    if (!mrcm_next_field(rest, separator, name))
        return false;
    mrcm_span after = *rest, unit;
    if (separator == ' ' && mrcm_next_field(&after, ' ', &unit) && (*unit.start == '(' || *unit.start == '[')) {
        name->end = unit.end;
        *rest = after;
    }
    return true;
}

typedef struct census {
    int fields;     /* up to the last that is not empty */
    int all_fields; /* with the empty ones at the end */
    int numbers, words, known;
    bool starts_empty, starts_with_number, counts_up;
    bool starts_as_label; /* with 0 or 1 */
} census;

static census take_census(mrcm_span line, char separator, bool (*is_known)(mrcm_span))
{
    census row = {.counts_up = true};
    const bool ends_empty = !mrcm_is_empty(line) && line.end[-1] == separator;
    double value = 0.0, previous = 0.0;
    for (mrcm_span field; mrcm_next_column_name(&line, separator, &field);) {
        const bool is_first = row.all_fields++ == 0;
        if (mrcm_is_empty(field)) {
            row.starts_empty |= is_first;
            continue;
        }
        row.fields = row.all_fields;
        if (mrcm_span_to_number(field, &value)) {
            row.starts_with_number |= is_first;
            row.starts_as_label |= is_first && (value == 0.0 || value == 1.0);
            row.counts_up &= row.numbers++ == 0 ? value == 0.0 || value == 1.0 : value == previous + 1.0;
            previous = value;
        } else if (mrcm_find_word(field, "NA N/A null None") >= 0) { /* a missing number, and no title */
            row.numbers++;
            row.counts_up = false;
        } else {
            row.words++;
            row.known += is_known && is_known(field);
        }
    }
    row.all_fields += ends_empty;
    return row;
}

static bool fits_under(census row, census names)
{
    return names.fields >= row.fields && names.fields <= row.all_fields;
}

/* A row with one mistyped value must not pass for a title, or it would be dropped without a word. */
static bool is_data(census row, census above)
{
    if (row.numbers == 0 || (row.starts_empty && row.counts_up && above.fields != row.fields))
        return false;
    return row.numbers + row.starts_with_number > row.words || (above.known > 0 && fits_under(row, above));
}

/* A comment may be the header, as NumPy writes it. */
static mrcm_span without_marker(mrcm_span line)
{
    if (is_comment(line))
        line.start += strspn(line.start, "#%!/-");
    return mrcm_trim(line);
}

static bool starts_with_label(census row, census names)
{
    return row.starts_as_label && row.fields == names.fields + 1;
}

/* So plainly a header that the row is at fault if it does not fit. */
static bool is_plain_header(census names, census row)
{
    const bool nearly_fits = names.fields > 2 && row.fields > 1 && row.fields <= names.fields + 1;
    return 3 * names.known > 2 * names.fields && (nearly_fits || starts_with_label(row, names));
}

/* The last line with a name for each column; but one with a known name goes before one with none. */
static void find_header(mrcm_span preamble, census first_row, bool (*is_known)(mrcm_span), mrcm_table_layout *layout)
{
    const char separators[] = {layout->separator, '\t', ','};
    bool header_is_known = false, title_is_known = false;
    for (mrcm_span line; mrcm_next_line(&preamble, &line);) {
        const bool was_comment = is_comment(line);
        line = without_marker(line);
        if (take_census(line, layout->separator, is_known).fields == 0)
            continue;
        if (is_known(line) || !title_is_known)
            layout->title = line;
        title_is_known |= is_known(line);

        for (int index = 0; index < (layout->separator == ' ' ? 3 : 1); index++) {
            const census names = take_census(line, separators[index], is_known);
            if (names.numbers > 0 && !names.starts_empty && names.words == 1) /* a title such as "Layer 7" */
                continue;
            const bool is_plain = index == 0 && !was_comment && is_plain_header(names, first_row);
            if ((!fits_under(first_row, names) && !is_plain) || names.fields == 1 ||
                (names.known == 0 && (header_is_known || was_comment)))
                continue;
            header_is_known = names.known > 0;
            layout->header = line;
            layout->units.start = layout->units.end;
            layout->header_separator = separators[index];
            layout->has_row_labels = names.starts_empty || starts_with_label(first_row, names);
            if (names.starts_empty)
                mrcm_next_field(&layout->header, separators[index], &(mrcm_span){0});
            layout->columns = names.fields - names.starts_empty;
        }
        if (!mrcm_is_empty(layout->header) && line.start > layout->header.end && !was_comment &&
            mrcm_is_empty(layout->units))
            layout->units = line;
    }
}

mrcm_table_layout mrcm_find_table_layout(mrcm_span text, char separator, bool (*is_known)(mrcm_span name))
{
    const mrcm_span none = {text.start, text.start};
    mrcm_table_layout layout = {.separator = separator, .title = none, .header = none, .units = none, .body = text};
    census above = {0};
    for (mrcm_span rest = text, line; mrcm_next_line(&rest, &line); layout.lines_before++) {
        const census row = take_census(mrcm_without_comment(line), separator, is_known);
        if (is_data(row, above)) {
            layout.columns = row.fields;
            find_header((mrcm_span){text.start, layout.body.start}, row, is_known, &layout);
            break;
        }
        if (row.fields > 0 && (row.known > 0 || above.known == 0 || row.numbers > 0)) /* not a row of units */
            above = row;
        layout.body = rest;
    }
    return layout;
}

bool mrcm_resembles_row(mrcm_span line, const mrcm_table_layout *layout)
{
    const census row = take_census(line, layout->separator, NULL);
    const int columns = layout->columns + layout->has_row_labels;
    if (is_comment(line)) /* its mark is a word, or spoils the first number */
        return row.words == 1 && row.numbers > 0 && (row.fields == columns || row.fields == columns + 1) &&
               columns > 1 && line.start > layout->header.end &&
               (line.start >= layout->body.start || !mrcm_is_empty(layout->header));
    const bool is_below_header = !mrcm_is_empty(layout->header) && line.start > layout->header.end;
    const bool is_header =
        line.start <= layout->header.end && line.end >= layout->header.end && !mrcm_is_empty(layout->header);
    if (is_header || row.numbers == 0)
        return false;
    return is_below_header || (row.fields == columns && (row.numbers > 1 || mrcm_is_digit(*line.start)));
}

static int count_tabs(const char *line)
{
    int count = 0;
    for (bool is_quoted = false; *line && *line != '\n'; is_quoted ^= *line++ == '"')
        count += *line == '\t' && !is_quoted;
    return count;
}

bool mrcm_has_tabbed_columns(mrcm_span text, bool (*is_known)(mrcm_span name))
{
    int tabs = 0;
    mrcm_span line;
    for (int sampled = 0; sampled < SAMPLE_LINES; sampled++) {
        const int count = count_tabs(text.start);
        if (!mrcm_next_line(&text, &line))
            break;
        if (mrcm_is_empty(mrcm_without_comment(line)))
            continue;
        if (tabs > 0 && count != tabs)
            return false;
        if (tabs == 0 && take_census(line, '\t', is_known).known > 0)
            tabs = count;
    }
    return tabs > 0;
}
