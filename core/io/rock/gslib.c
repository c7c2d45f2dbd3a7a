#include "io/rock/gslib.h"

#include <math.h>
#include <string.h>

/* variables nx ny nz xmin ymin zmin xsize ysize zsize realisations */
enum { CELLS_AT = 1, SPACING_AT = 7, MOST_NUMBERS = 11 };

static bool next_full_line(mrcm_span *rest, mrcm_span *line, int *lines)
{
    while (mrcm_next_line(rest, line)) {
        ++*lines;
        if (!mrcm_is_empty(*line))
            return true;
    }
    return false;
}

static bool read_counts(mrcm_span line, mrcm_gslib_header *header)
{
    mrcm_span field;
    if (!mrcm_next_field(&line, ' ', &field) || !mrcm_span_to_count(field, &header->variables))
        return false;
    double numbers[MOST_NUMBERS] = {0};
    for (int index = 1; index < MOST_NUMBERS && mrcm_next_field(&line, ' ', &field); index++)
        if (!mrcm_span_to_number(field, &numbers[index]))
            numbers[index] = 0.0;
    for (int axis = 0; axis < 3; axis++)
        if (!(numbers[CELLS_AT + axis] >= 1.0) || numbers[CELLS_AT + axis] != floor(numbers[CELLS_AT + axis]))
            return true;
    memcpy(header->cells, &numbers[CELLS_AT], sizeof header->cells);
    memcpy(header->spacing, &numbers[SPACING_AT], sizeof header->spacing);
    return true;
}

static bool starts_with_number(mrcm_span line)
{
    mrcm_span field;
    double value;
    line.end = line.start + strcspn(line.start, ",;\n");
    return mrcm_next_field(&line, ' ', &field) && mrcm_span_to_number(field, &value);
}

bool mrcm_read_gslib_header(mrcm_span text, mrcm_gslib_header *header)
{
    *header = (mrcm_gslib_header){0};
    mrcm_span line;
    if (!next_full_line(&text, &header->title, &header->lines))
        return false;
    const bool title_is_blank = header->lines > 1 && read_counts(header->title, header);
    if (!title_is_blank && !(next_full_line(&text, &line, &header->lines) && read_counts(line, header)))
        return false;

    header->names.start = text.start;
    for (int variable = 0; variable < header->variables; variable++)
        if (!next_full_line(&text, &line, &header->lines) || starts_with_number(line) || strchr("/#-", *line.start))
            return false;
    header->names.end = text.start;
    header->body = text;
    int ignored = 0;
    return next_full_line(&text, &line, &ignored) && starts_with_number(line) && line.end[-1] != '/';
}

bool mrcm_find_cells_in_title(mrcm_span title, int count, double cells[3])
{
    double last[3] = {0, 0, 0};
    title.end = title.end - title.start > 256 ? title.start + 256 : title.end;
    for (const char *at = title.start; at < title.end; at++) {
        mrcm_span digits = {at, at + strspn(at, "0123456789")};
        int number;
        if (!mrcm_span_to_count(digits, &number))
            continue;
        last[0] = last[1];
        last[1] = last[2];
        last[2] = number;
        if (last[0] * last[1] * last[2] == count) {
            memcpy(cells, last, sizeof last);
            return true;
        }
        at = digits.end - 1;
    }
    return false;
}
