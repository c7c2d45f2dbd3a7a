/* Rock in plain text: telling lists, matrices and columns apart, and reading the first two. */
#include "io/rock/formats/formats.h"

#include "base/text.h"
#include "io/rock/arrays/choice.h"
#include "io/rock/formats/columns.h"
#include "io/rock/formats/lattice.h"

#include <math.h>
#include <string.h>

/* Programs wrap a long list at no more than this many values a line. */
enum { WIDEST_WRAP = 10 };

/* A first line such as "60 220 1" above exactly that many values. */
static mrcm_status take_line_of_cells(mrcm_rock_file *rock, mrcm_number_table *table, mrcm_error *error)
{
    double cells[3] = {1, 1, 1};
    const int width = table->columns, rest = table->count - width;
    const int known = mrcm_volume(rock->cells);
    const bool needs_every_row = known > 0 ? table->count == known || table->count == 3 * known : table->odd_line == 0;
    if (width < 2 || width > 3 || (needs_every_row && known > 0))
        return MRCM_OK;
    for (int axis = 0; axis < width; axis++) {
        cells[axis] = table->values[axis];
        if (!(cells[axis] >= 1.0) || cells[axis] != floor(cells[axis]))
            return MRCM_OK;
    }
    const double count = cells[0] * cells[1] * cells[2];
    if (count != rest && 3 * count != rest)
        return MRCM_OK;
    if (needs_every_row) {
        mrcm_warn(rock->monitor,
                  "%s, line %d is read as values. If it gives the numbers of cells, set FileCells to %.0f %.0f %.0f",
                  rock->path, table->lines[0], cells[0], cells[1], cells[2]);
        return MRCM_OK;
    }
    MRCM_TRY(mrcm_set_file_cells(rock, cells, "the first line", table->lines[0], error));
    table->values += width;
    table->lines += width;
    table->count = rest;
    return MRCM_OK;
}

/* Equal blocks of rows, with a blank line or a comment between them, may be layers. Zero if there are none. */
static int count_rows_in_block(const mrcm_number_table *table)
{
    int block = 0;
    for (int row = 1; row < table->rows; row++) {
        const bool follows_gap =
            table->lines[(size_t)row * table->columns] > table->lines[(size_t)row * table->columns - 1] + 1;
        block = block == 0 && follows_gap ? row : block;
        if (block > 0 && follows_gap != (row % block == 0))
            return 0;
    }
    return block > 1 && table->rows % block == 0 ? block : 0;
}

static mrcm_status cells_from_matrix(mrcm_rock_file *rock, const mrcm_number_table *table, mrcm_error *error)
{
    const bool may_be_list = table->columns <= WIDEST_WRAP && table->rows > WIDEST_WRAP * table->columns;
    if (table->rows == 1 || table->columns == 1)
        return mrcm_require_file_cells(rock, "", table->count, 0, error);
    if ((may_be_list || table->odd_line > 0) && mrcm_require_file_cells(rock, "", table->count, 0, NULL) == MRCM_OK)
        return MRCM_OK;

    char advice[128];
    mrcm_format(advice, sizeof advice, ". If the file is a list of %d values and not a matrix, set FileCells",
                table->count);
    MRCM_TRY(mrcm_table_check_rows(table, advice, error));
    const int block = count_rows_in_block(table);
    if (block > 0)
        mrcm_warn(rock->monitor,
                  "%s is read as one layer. If its blocks of %d rows are layers, set FileCells to %d %d %d", rock->path,
                  block, table->columns, block, table->rows / block);
    else if (may_be_list)
        mrcm_warn(rock->monitor, "%s is read as %d x %d cells%s", rock->path, table->columns, table->rows, advice);
    const double cells[3] = {table->columns, table->rows, 1};
    return mrcm_set_file_cells(rock, cells, "the matrix", 0, error);
}

static void warn_of_odd_matrix(const mrcm_rock_file *rock, const mrcm_number_table *table)
{
    if (table->odd_line == 0 && table->rows == rock->cells[0] && table->columns == rock->cells[1] &&
        table->rows != table->columns && table->columns > 1 && table->rows > 1)
        mrcm_warn(rock->monitor,
                  "%s has %d rows of %d values, but is read as a list for %d x %d cells, x fastest. If each row is one "
                  "x, leave FileCells at zero and set FileSwapXY",
                  rock->path, table->rows, table->columns, rock->cells[0], rock->cells[1]);
    bool counts_from_zero = table->columns > 3;
    for (int column = 0; column < table->columns && counts_from_zero; column++)
        counts_from_zero = table->values[column] == column;
    if (counts_from_zero)
        mrcm_warn(rock->monitor, "%s, line %d: the row 0, 1, 2, ... is read as values; if it is a header, remove it",
                  rock->path, table->lines[0]);
}

static mrcm_status place_matrix(mrcm_rock_file *rock, mrcm_number_table *table, mrcm_error *error)
{
    mrcm_role role;
    MRCM_TRY(mrcm_table_check_numbers(table, -1, error));
    const mrcm_span title = mrcm_span_of(table->title);
    rock->format = "a list or matrix";
    MRCM_TRY(mrcm_role_of_sole_array(rock, title, &role, error));
    MRCM_TRY(take_line_of_cells(rock, table, error));
    if (rock->cells[0] == 0)
        MRCM_TRY(cells_from_matrix(rock, table, error));
    warn_of_odd_matrix(rock, table);
    const char *name = mrcm_is_rock_name(title) ? table->title : "";
    if (!*name && role == MRCM_KX)
        mrcm_warn_of_logarithm_in_title(rock, title);
    return mrcm_place_list(rock, role, mrcm_table_values(table, 0, name), table->count, error);
}

static mrcm_status name_columns(mrcm_number_table *table, const char *names, mrcm_arena *arena, mrcm_error *error)
{
    MRCM_NEW(arena, table->names, table->columns, error);
    mrcm_span rest = mrcm_span_of(names), name;
    for (int column = 0; column < table->columns; column++) {
        char number[32];
        mrcm_format(number, sizeof number, "column %d", column + 1);
        if (!mrcm_next_field(&rest, ' ', &name))
            name = mrcm_span_of(number);
        table->names[column] = mrcm_copy_text(arena, name.start, name.end - name.start, error);
        if (!table->names[column])
            return MRCM_NO_MEMORY;
    }
    return MRCM_OK;
}

/* The grid that the first `axes` columns lie on, if it has more than one direction. */
static mrcm_status find_leading_lattice(const mrcm_rock_file *rock, const mrcm_number_table *table, int axes,
                                        mrcm_lattice *lattice, mrcm_error *error)
{
    *lattice = (mrcm_lattice){.axis = {{.column = 0}, {.column = 1}, {.column = axes == 3 ? 2 : -1}}};
    MRCM_TRY(mrcm_find_lattice(table, rock->arena, lattice, error));
    if ((lattice->axis[0].cells > 1) + (lattice->axis[1].cells > 1) + (lattice->axis[2].cells > 1) < 2)
        lattice->row_of_cell = NULL;
    return MRCM_OK;
}

/* Three columns that each count their cells from 0 or 1 are no accident. */
static bool counts_cells(const mrcm_lattice *lattice)
{
    for (const mrcm_lattice_axis *axis = lattice->axis; axis < lattice->axis + 3; axis++)
        if (axis->column < 0 || (axis->first != 0.0 && axis->first != 1.0) || (axis->step != 1.0 && axis->cells > 1.0))
            return false;
    return true;
}

/* As the first column of a profile, or row numbers, do; unless the second column is just like it. */
static bool first_column_counts_rows(const mrcm_number_table *table)
{
    const double *values = table->values, step = values[table->columns] - values[0];
    bool second_is_alike = true;
    for (int at = table->columns; at < table->count; at += table->columns) {
        if (!(fabs(values[at] - values[at - table->columns] - step) < 1e-6 * step))
            return false;
        second_is_alike &= fabs(values[at + 1] - values[at + 1 - table->columns] - step) < 1e-6 * step;
    }
    return !second_is_alike;
}

/* A quick test that spares a long list the sorting: on a grid, the first row shares its x and y with many others. */
static bool starts_with_repeats(const mrcm_number_table *table)
{
    return mrcm_estimate_positions(table, 0) * mrcm_estimate_positions(table, 1) <= 100.0 * table->rows;
}

/* Without a header, the first two or three columns are coordinates if they fill a grid. Otherwise `names` is NULL. */
static mrcm_status guess_coordinates(const mrcm_rock_file *rock, const mrcm_number_table *table, const char **names,
                                     mrcm_error *error)
{
    *names = NULL;
    if (table->columns > 3 + MRCM_PROPERTY_COUNT || table->rows < 4 || table->count == mrcm_volume(rock->cells))
        return MRCM_OK;
    bool is_suspect = first_column_counts_rows(table);
    const bool may_repeat = starts_with_repeats(table);
    for (int axes = table->columns > 3 ? 3 : table->columns - 1; axes >= 2 && may_repeat; axes--) {
        mrcm_lattice lattice;
        MRCM_TRY(find_leading_lattice(rock, table, axes, &lattice, error));
        is_suspect |= lattice.row_of_cell && lattice.cell_count <= 4.0 * table->rows && lattice.axis[0].is_even &&
                      lattice.axis[1].is_even;
        if (!lattice.row_of_cell || lattice.cell_count != table->rows)
            continue;
        *names = counts_cells(&lattice) ? "i j k_index" : axes == 3 ? "x y z" : "x y";
        if (!counts_cells(&lattice) && rock->cells[0] == 0)
            mrcm_warn(
                rock->monitor,
                "%s has no header, and its first columns are taken as %s. Set FileCells to %.0f %.0f %.0f if that is "
                "right, or to %d %d 1 if it is a matrix",
                rock->path, *names, lattice.axis[0].cells, lattice.axis[1].cells, lattice.axis[2].cells, table->columns,
                table->rows);
        return MRCM_OK;
    }
    if (is_suspect && !*rock->wanted)
        mrcm_warn(rock->monitor,
                  "%s has no header, and all its columns are read as values, although the first look like coordinates. "
                  "If they are, add a header such as 'x y perm'; if the file is a matrix, set FileCells",
                  rock->path);
    return MRCM_OK;
}

/* Names the columns of a table with no header, if it is one of columns and not a matrix. */
static mrcm_status guess_columns(const mrcm_rock_file *rock, mrcm_number_table *table, bool wants_column,
                                 mrcm_error *error)
{
    if (table->odd_line > 0 || table->columns == 1)
        return MRCM_OK;
    const char *coordinates;
    MRCM_TRY(guess_coordinates(rock, table, &coordinates, error));
    if (coordinates)
        return name_columns(table, coordinates, rock->arena, error);
    if (!wants_column && table->rows != mrcm_volume(rock->cells))
        return MRCM_OK;
    return name_columns(table, table->columns == 3 && !wants_column ? "Kx Ky Kz" : "", rock->arena, error);
}

/* Such as "dx = 25" or "NODATA -999", from a format that is not known here. */
static void warn_of_settings_in_titles(const mrcm_rock_file *rock, const mrcm_number_table *table)
{
    const bool has_size = rock->options->file_cell_size[0] > 0.0 || rock->for_porosity;
    int number = 1;
    for (mrcm_span rest = table->preamble, line; mrcm_next_line(&rest, &line); number++) {
        if (!mrcm_is_letter(*line.start) || line.start + strcspn(line.start, "0123456789\n") >= line.end ||
            (table->names && mrcm_is_empty(rest)))
            continue;
        if (mrcm_has_word(line, "nodata missing null undefined scale multiplier") ||
            (!has_size && mrcm_has_word(line, "dx dy dz cellsize spacing size origin xmin xllcorner north ncols"))) {
            mrcm_warn(rock->monitor,
                      "%s, line %d: '%.*s' is passed over as a title. If it describes the values, set FileCellSize or "
                      "FileScale to match; a # before it ends this warning",
                      rock->path, number, MRCM_EXCERPT(line));
            return;
        }
    }
}

/* The words above a matrix may be a title that happens to have as many, or labels such as V1, V2, V3. */
static bool is_matrix_heading(const mrcm_rock_file *rock, const mrcm_number_table *table)
{
    const int cells = mrcm_volume(rock->cells);
    if (cells > 0)
        return table->rows != cells && (table->count == cells || table->count / 3 == cells) &&
               !(mrcm_is_rock_name(mrcm_span_of(table->names[0])) && mrcm_is_rock_name(mrcm_span_of(table->names[1])));
    for (int column = 0; column < table->columns; column++) {
        const mrcm_span name = mrcm_span_of(table->names[column]);
        if (mrcm_is_empty(name) || !mrcm_is_digit(name.end[-1]) || mrcm_is_rock_name(name))
            return false;
    }
    return true;
}

mrcm_status mrcm_read_text_rock(mrcm_rock_file *rock, mrcm_span text, mrcm_error *error)
{
    int number;
    const bool wants_column = mrcm_span_to_count(mrcm_span_of(rock->wanted), &number);
    const mrcm_table_hints hints = {.cell_count = wants_column ? 0 : mrcm_volume(rock->cells),
                                    .is_known = mrcm_is_rock_name};
    mrcm_number_table table;
    MRCM_TRY(
        mrcm_read_number_table(rock->path, text, hints, rock->monitor, &rock->account, rock->arena, &table, error));
    warn_of_settings_in_titles(rock, &table);
    rock->format = table.names ? "columns" : "columns with no header";
    if (table.names && table.columns == 1)
        table.title = table.names[0];
    if (table.names && (table.columns == 1 || is_matrix_heading(rock, &table)))
        table.names = NULL;
    else if (!table.names)
        MRCM_TRY(guess_columns(rock, &table, wants_column, error));
    return table.names ? mrcm_place_columns(rock, &table, error) : place_matrix(rock, &table, error);
}
