/* Rock in plain text: lists, matrices, columns and GSLIB files. */
#include "io/rock/file.h"

#include "base/text.h"
#include "io/rock/coordinates.h"
#include "io/rock/gslib.h"

#include <math.h>
#include <string.h>

/* Programs wrap a long list at no more than this many values a line. */
enum { WIDEST_WRAP = 10 };

static bool is_rock_name(mrcm_span name)
{
    return mrcm_role_of(name) != MRCM_NO_ROLE;
}

static mrcm_cell_values values_of(const mrcm_number_table *table, int first, const char *name)
{
    return (mrcm_cell_values){
        .values = table->values + first, .lines = table->lines + first, .path = table->path, .name = name};
}

static mrcm_status adopt_lattice(mrcm_rock_file *rock, mrcm_number_table *table, const mrcm_lattice *lattice,
                                 bool are_lengths, mrcm_error *error)
{
    MRCM_TRY(mrcm_set_file_cells(rock, lattice->cells, "the set of coordinates", 0, error));
    if (are_lengths)
        memcpy(rock->spacing, lattice->spacing, sizeof rock->spacing);
    if (!lattice->is_even)
        mrcm_warn(rock->monitor, "%s: the grid is unevenly spaced, and is loaded on its logical box at mean cell size",
                  rock->path);
    return mrcm_sort_rows(table, lattice, rock->arena, error);
}

static bool holds_whole_numbers(const mrcm_number_table *table, int column)
{
    for (int index = column; index < table->count; index += table->columns)
        if (table->values[index] != floor(table->values[index]))
            return false;
    return true;
}

/* A column k beside i and j is the layer, not the permeability, if it follows j or completes their grid. */
static bool is_layer(const mrcm_number_table *table, const char *name, int column, const int indices[3])
{
    const bool is_named_k = mrcm_find_word((mrcm_span){name, name + strcspn(name, " ")}, "k k_index") >= 0;
    if (indices[0] < 0 || indices[1] < 0 || !is_named_k || !holds_whole_numbers(table, column))
        return false;
    const double in_plan = mrcm_estimate_positions(table, indices[0]) * mrcm_estimate_positions(table, indices[1]);
    return column == indices[1] + 1 || in_plan * mrcm_estimate_positions(table, column) == table->rows;
}

/* Finds the columns x, y, z, or else i, j, k, and takes all of them out of `names`. True if they are lengths. */
static bool take_coordinates(const mrcm_number_table *table, const char **names, int columns[3])
{
    int lengths[3] = {-1, -1, -1}, indices[3] = {-1, -1, -1}, others = 0;
    for (int column = 0; column < table->columns; column++) {
        const mrcm_role role = mrcm_role_of(mrcm_span_of(names[column]));
        if (role < MRCM_POSITION_X || role > MRCM_INDEX_J) {
            others++;
            continue;
        }
        *(role < MRCM_INDEX_I ? &lengths[role - MRCM_POSITION_X] : &indices[role - MRCM_INDEX_I]) = column;
        names[column] = NULL;
    }
    for (int column = 0; column < table->columns && others > 1 && indices[2] < 0; column++)
        if (names[column] && is_layer(table, names[column], column, indices)) {
            indices[2] = column;
            names[column] = NULL;
        }
    const bool are_lengths = indices[0] < 0 && indices[1] < 0;
    memcpy(columns, are_lengths ? lengths : indices, sizeof lengths);
    return are_lengths;
}

/* Where the coordinates fill no grid, as those of deformed cells do, FileCells takes the rows in their order. */
static mrcm_status use_coordinates(mrcm_rock_file *rock, mrcm_number_table *table, const char **names,
                                   mrcm_error *error)
{
    int columns[3];
    const bool are_lengths = take_coordinates(table, names, columns);
    if (columns[0] < 0 && columns[1] < 0 && columns[2] < 0)
        return MRCM_OK;
    for (int axis = 0; axis < 3; axis++)
        if (columns[axis] >= 0)
            MRCM_TRY(mrcm_table_check_numbers(table, columns[axis], error));
    mrcm_lattice lattice;
    MRCM_TRY(mrcm_find_lattice(table, columns, rock->arena, &lattice, error));
    if (lattice.is_complete)
        return adopt_lattice(rock, table, &lattice, are_lengths, error);
    if (rock->cells[0] == 0)
        return mrcm_fail_at(error, rock->path, 0,
                            "expected one row for each of the %.0f x %.0f x %.0f positions that the coordinates have, "
                            "found %d rows that do not fill them: set FileCells to take the rows in their order",
                            lattice.cells[0], lattice.cells[1], lattice.cells[2], table->rows);
    mrcm_warn(rock->monitor, "%s: the coordinates fill no grid, so the rows are taken in their order, x fastest",
              rock->path);
    return MRCM_OK;
}

static mrcm_status place_columns(mrcm_rock_file *rock, mrcm_number_table *table, mrcm_error *error)
{
    MRCM_TRY(mrcm_table_check_rows(table, "", error));
    MRCM_TRY(use_coordinates(rock, table, table->names, error));
    int chosen[MRCM_PROPERTY_COUNT];
    MRCM_TRY(mrcm_choose_arrays(rock, table->names, table->columns, chosen, error));
    MRCM_TRY(mrcm_require_file_cells(rock, "each column", table->rows, 0, error));
    if (table->rows != mrcm_volume(rock->cells))
        return mrcm_fail_at(error, rock->path, table->lines[table->count - 1],
                            "expected %d rows, since %s gives %d x %d x %d cells; found %d", mrcm_volume(rock->cells),
                            rock->cells_source, rock->cells[0], rock->cells[1], rock->cells[2], table->rows);
    for (int role = 0; role < MRCM_PROPERTY_COUNT; role++) {
        if (chosen[role] < 0)
            continue;
        MRCM_TRY(mrcm_table_check_numbers(table, chosen[role], error));
        mrcm_place_values(rock, role, values_of(table, chosen[role], table->names[chosen[role]]), table->columns);
    }
    return MRCM_OK;
}

/* A first line such as "60 220 1" above exactly that many values. */
static mrcm_status take_line_of_cells(mrcm_rock_file *rock, mrcm_number_table *table, mrcm_error *error)
{
    double cells[3] = {1, 1, 1};
    const int width = table->columns, rest = table->count - width;
    const int known = mrcm_volume(rock->cells);
    const bool needs_every_row = known > 0 ? table->count == known || table->count == 3 * known : table->odd_line == 0;
    if (width < 2 || width > 3 || needs_every_row)
        return MRCM_OK;
    for (int axis = 0; axis < width; axis++) {
        cells[axis] = table->values[axis];
        if (!(cells[axis] >= 1.0) || cells[axis] != floor(cells[axis]))
            return MRCM_OK;
    }
    const double count = cells[0] * cells[1] * cells[2];
    if (count != rest && 3 * count != rest)
        return MRCM_OK;
    MRCM_TRY(mrcm_set_file_cells(rock, cells, "the first line", table->lines[0], error));
    table->values += width;
    table->lines += width;
    table->count = rest;
    return MRCM_OK;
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
    if (may_be_list)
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
    MRCM_TRY(mrcm_role_of_sole_array(rock, table->title, &role, error));
    MRCM_TRY(take_line_of_cells(rock, table, error));
    if (rock->cells[0] == 0)
        MRCM_TRY(cells_from_matrix(rock, table, error));
    warn_of_odd_matrix(rock, table);
    const char *name = is_rock_name(mrcm_span_of(table->title)) ? table->title : "";
    return mrcm_place_list(rock, role, values_of(table, 0, name), table->count, error);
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

/* Without a header, the first two or three columns are coordinates if they fill a grid. Otherwise `axes` is zero. */
static mrcm_status count_coordinate_columns(const mrcm_rock_file *rock, const mrcm_number_table *table, int *axes,
                                            mrcm_error *error)
{
    *axes = 0;
    if (table->columns < 3 || table->columns > 3 + MRCM_PROPERTY_COUNT || table->rows < 4 ||
        table->count == mrcm_volume(rock->cells))
        return MRCM_OK;
    const double in_plan = mrcm_estimate_positions(table, 0) * mrcm_estimate_positions(table, 1);
    const double layers = table->columns > 3 && in_plan <= table->rows ? mrcm_estimate_positions(table, 2) : 0.0;
    const bool has_z = in_plan * layers == table->rows;
    if (!has_z && in_plan != table->rows)
        return MRCM_OK;
    mrcm_lattice lattice;
    MRCM_TRY(mrcm_find_lattice(table, (int[]){0, 1, has_z ? 2 : -1}, rock->arena, &lattice, error));
    if (lattice.is_complete && (lattice.cells[0] > 1) + (lattice.cells[1] > 1) + (lattice.cells[2] > 1) > 1)
        *axes = has_z ? 3 : 2;
    return MRCM_OK;
}

/* Names the columns of a table with no header, if it is one of columns and not a matrix. */
static mrcm_status guess_columns(const mrcm_rock_file *rock, mrcm_number_table *table, bool wants_column,
                                 mrcm_error *error)
{
    if (table->odd_line > 0 || table->columns == 1)
        return MRCM_OK;
    int axes;
    MRCM_TRY(count_coordinate_columns(rock, table, &axes, error));
    if (axes > 0)
        return name_columns(table, axes == 3 ? "x y z" : "x y", rock->arena, error);
    if (!wants_column && table->rows != mrcm_volume(rock->cells))
        return MRCM_OK;
    return name_columns(table, table->columns == 3 && !wants_column ? "Kx Ky Kz" : "", rock->arena, error);
}

/* The words above a matrix may be a title that happens to have as many, or labels such as V1, V2, V3. */
static bool is_matrix_heading(const mrcm_rock_file *rock, const mrcm_number_table *table)
{
    const int cells = mrcm_volume(rock->cells);
    if (cells > 0)
        return table->rows != cells && (table->count == cells || table->count / 3 == cells) &&
               !(is_rock_name(mrcm_span_of(table->names[0])) && is_rock_name(mrcm_span_of(table->names[1])));
    for (int column = 0; column < table->columns; column++) {
        const mrcm_span name = mrcm_span_of(table->names[column]);
        if (mrcm_is_empty(name) || !mrcm_is_digit(name.end[-1]) || is_rock_name(name))
            return false;
    }
    return true;
}

static mrcm_status read_table(mrcm_rock_file *rock, mrcm_span text, mrcm_error *error)
{
    int number;
    const bool wants_column = mrcm_span_to_count(mrcm_span_of(rock->wanted), &number);
    const mrcm_table_hints hints = {.cell_count = wants_column ? 0 : mrcm_volume(rock->cells),
                                    .is_known = is_rock_name};
    mrcm_number_table table;
    MRCM_TRY(mrcm_read_number_table(rock->path, text, hints, rock->monitor, rock->arena, &table, error));
    if (table.names && table.columns == 1)
        table.title = table.names[0];
    if (table.names && (table.columns == 1 || is_matrix_heading(rock, &table)))
        table.names = NULL;
    else if (!table.names)
        MRCM_TRY(guess_columns(rock, &table, wants_column, error));
    return table.names ? place_columns(rock, &table, error) : place_matrix(rock, &table, error);
}

/* A file may hold several realisations, one after another. */
static mrcm_status take_gslib_grid(mrcm_rock_file *rock, const mrcm_gslib_header *header, mrcm_number_table *table,
                                   mrcm_error *error)
{
    double cells[3];
    if (header->cells[0] == 0.0)
        return mrcm_find_cells_in_title(header->title, table->rows, cells)
                   ? mrcm_set_file_cells(rock, cells, "the title", 1, error)
                   : MRCM_OK;
    memcpy(cells, header->cells, sizeof cells);
    memcpy(rock->spacing, header->spacing, sizeof rock->spacing);
    const double realisations = table->rows / (cells[0] * cells[1] * cells[2]);
    if (realisations > 1.0 && realisations == floor(realisations)) {
        if (rock->cells[2] == realisations * cells[2]) {
            cells[2] *= realisations;
        } else {
            mrcm_warn(rock->monitor,
                      "%s has %.0f realisations, and the first is read. For another, set FileCells to %.0f %.0f %.0f "
                      "and choose its layers with FileWindow",
                      rock->path, realisations, cells[0], cells[1], realisations * cells[2]);
            table->rows /= (int)realisations;
            table->count = table->rows * table->columns;
        }
    }
    return mrcm_set_file_cells(rock, cells, "the header", 2, error);
}

static mrcm_status read_gslib(mrcm_rock_file *rock, const mrcm_gslib_header *header, mrcm_error *error)
{
    const mrcm_table_hints hints = {.lines_before = header->lines, .is_known = is_rock_name};
    mrcm_number_table table;
    MRCM_TRY(mrcm_read_number_table(rock->path, header->body, hints, rock->monitor, rock->arena, &table, error));
    if (header->variables == 1) { /* its values may be wrapped like any list */
        MRCM_TRY(mrcm_table_check_numbers(&table, -1, error));
        table.rows = table.count;
        table.columns = 1;
        table.odd_line = 0;
    }
    if (table.columns != header->variables)
        return mrcm_fail_at(error, rock->path, table.lines[0], "expected a value for each of %d variables, found %d",
                            header->variables, table.columns);

    MRCM_NEW(rock->arena, table.names, table.columns, error);
    int column = 0;
    for (mrcm_span rest = header->names, name; mrcm_next_line(&rest, &name);) {
        if (mrcm_is_empty(name))
            continue;
        table.names[column] = mrcm_copy_text(rock->arena, name.start, name.end - name.start, error);
        if (!table.names[column++])
            return MRCM_NO_MEMORY;
    }
    MRCM_TRY(mrcm_table_check_rows(&table, "", error));
    MRCM_TRY(take_gslib_grid(rock, header, &table, error));
    return place_columns(rock, &table, error);
}

mrcm_status mrcm_read_text_rock(mrcm_rock_file *rock, const mrcm_input_file *file, mrcm_error *error)
{
    const mrcm_span text = {file->bytes, file->bytes + file->size};
    mrcm_gslib_header header;
    return mrcm_read_gslib_header(text, &header) ? read_gslib(rock, &header, error) : read_table(rock, text, error);
}
