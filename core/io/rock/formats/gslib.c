/* Rock in GSLIB (Geo-EAS) files: a title, the number of variables, a line for each one's name, and the rows. */
#include "io/rock/formats/formats.h"

#include "io/rock/arrays/choice.h"
#include "io/rock/formats/columns.h"

#include <math.h>
#include <string.h>

/* variables nx ny nz xmin ymin zmin xsize ysize zsize realisations */
enum { CELLS_AT = 1, CENTRE_AT = 4, SPACING_AT = 7, MOST_NUMBERS = 11 };

typedef struct gslib_header {
    int variables, lines;
    mrcm_span title, names, body;
    int numbers;                            /* on the line of the count */
    double cells[3], centre[3], spacing[3]; /* zeros unless they follow the count. The centre is the first cell's */
} gslib_header;

static bool next_full_line(mrcm_span *rest, mrcm_span *line, int *lines)
{
    while (mrcm_next_line(rest, line)) {
        ++*lines;
        if (!mrcm_is_empty(*line))
            return true;
    }
    return false;
}

static bool read_counts(mrcm_span line, gslib_header *header)
{
    mrcm_span field;
    if (!mrcm_next_field(&line, ' ', &field) || !mrcm_span_to_count(field, &header->variables))
        return false;
    double numbers[MOST_NUMBERS] = {0};
    double value;
    for (header->numbers = 1;
         header->numbers < MOST_NUMBERS && mrcm_next_field(&line, ' ', &field) && mrcm_span_to_number(field, &value);)
        numbers[header->numbers++] = value;
    for (int axis = 0; axis < 3; axis++)
        if (!(numbers[CELLS_AT + axis] >= 1.0) || numbers[CELLS_AT + axis] != floor(numbers[CELLS_AT + axis]))
            return true;
    memcpy(header->cells, &numbers[CELLS_AT], sizeof header->cells);
    memcpy(header->centre, &numbers[CENTRE_AT], sizeof header->centre);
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

static bool read_header(mrcm_span text, gslib_header *header)
{
    *header = (gslib_header){0};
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

bool mrcm_is_gslib(mrcm_span text)
{
    gslib_header header;
    return read_header(text, &header);
}

/* Three whole numbers in a row, as in "grid (60x220x85)", whose product is `count`. */
static bool find_cells_in_title(mrcm_span title, int count, double cells[3])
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

/* Some programs put the grid there, each in an order of its own. */
static void warn_of_numbers_in_title(const mrcm_rock_file *rock, mrcm_span title)
{
    int numbers = 0;
    double value;
    for (mrcm_span rest = title, field; mrcm_next_field(&rest, ' ', &field);)
        numbers += mrcm_span_to_number(field, &value);
    if (numbers >= 6 && rock->options->file_cell_size[0] == 0.0 && rock->spacing[0] == 0.0 && !rock->for_porosity)
        mrcm_warn(rock->monitor,
                  "%s, line 1: '%.*s' is taken as a title. If it gives the size of the cells, set FileCellSize",
                  rock->path, MRCM_EXCERPT(title));
}

/* A file may hold several realisations, one after another. */
static mrcm_status take_gslib_grid(mrcm_rock_file *rock, const gslib_header *header, mrcm_number_table *table,
                                   mrcm_error *error)
{
    double cells[3];
    if (header->cells[0] == 0.0)
        return find_cells_in_title(header->title, table->rows, cells)
                   ? mrcm_set_file_cells(rock, cells, "the title", 1, error)
                   : MRCM_OK;
    memcpy(cells, header->cells, sizeof cells);
    memcpy(rock->spacing, header->spacing, sizeof rock->spacing);
    for (int axis = 0; axis < 3 && header->numbers >= SPACING_AT; axis++)
        rock->anchor[axis] = (mrcm_anchor){MRCM_AT_CENTRE, header->centre[axis]};
    const double realisations = table->rows / (cells[0] * cells[1] * cells[2]);
    if (realisations > 1.0 && realisations == floor(realisations)) {
        if (rock->cells[2] == realisations * cells[2]) {
            cells[2] *= realisations;
        } else {
            mrcm_warn(rock->monitor,
                      "%s has %.0f realisations, and the first is read. For another, set FileCells to %.0f %.0f %.0f "
                      "and choose its layers with FileWindow",
                      rock->path, realisations, cells[0], cells[1], realisations * cells[2]);
            mrcm_list_name(&rock->account.passed_over, "realisations 2 to %.0f", realisations);
            table->rows /= (int)realisations;
            table->count = table->rows * table->columns;
        }
    }
    return mrcm_set_file_cells(rock, cells, "the header", 2, error);
}

mrcm_status mrcm_read_gslib_rock(mrcm_rock_file *rock, mrcm_span text, mrcm_error *error)
{
    gslib_header header;
    read_header(text, &header);
    rock->format = "GSLIB";
    const mrcm_table_hints hints = {.lines_before = header.lines, .is_known = mrcm_is_rock_name};
    mrcm_number_table table;
    MRCM_TRY(mrcm_read_number_table(rock->path, header.body, hints, rock->monitor, &rock->account, rock->arena, &table,
                                    error));
    if (header.variables == 1) { /* its values may be wrapped like any list */
        MRCM_TRY(mrcm_table_check_numbers(&table, -1, error));
        table.rows = table.count;
        table.columns = 1;
        table.odd_line = 0;
    }
    if (table.columns != header.variables)
        return mrcm_fail_at(error, rock->path, table.lines[0], "expected a value for each of %d variables, found %d",
                            header.variables, table.columns);

    MRCM_NEW(rock->arena, table.names, table.columns, error);
    int column = 0;
    for (mrcm_span rest = header.names, name; mrcm_next_line(&rest, &name);) {
        if (mrcm_is_empty(name))
            continue;
        table.names[column] = mrcm_copy_text(rock->arena, name.start, name.end - name.start, error);
        if (!table.names[column++])
            return MRCM_NO_MEMORY;
    }
    MRCM_TRY(mrcm_table_check_rows(&table, "", error));
    MRCM_TRY(take_gslib_grid(rock, &header, &table, error));
    MRCM_TRY(mrcm_place_columns(rock, &table, error));
    warn_of_numbers_in_title(rock, header.title);
    const mrcm_cell_values *permeability = &rock->property[MRCM_KX];
    if (permeability->values && permeability->meaning.role == MRCM_NO_ROLE)
        mrcm_warn_of_logarithm_in_title(rock, header.title);
    return MRCM_OK;
}
