#include "io/rock/formats/coordinates.h"

#include "io/rock/formats/lattice.h"

#include <math.h>

/* Of the size of a cell: allows for coordinates that were rounded. */
static const double TOLERANCE = 1e-2;

/* For each axis, or -1. Where there are both, the index says which cell a row is, and the length where that lies. */
typedef struct coordinate_columns {
    int length[3], index[3];
} coordinate_columns;

static mrcm_lattice lattice_of(const coordinate_columns *columns, const int cells[3])
{
    mrcm_lattice lattice = {0};
    for (int axis = 0; axis < 3; axis++) {
        const bool is_index = columns->index[axis] >= 0;
        lattice.axis[axis] = (mrcm_lattice_axis){.column = is_index ? columns->index[axis] : columns->length[axis],
                                                 .is_index = is_index,
                                                 .cells = cells[axis]};
    }
    return lattice;
}

static bool has_other_kx(const mrcm_number_table *table, const mrcm_array_name *names, int column)
{
    for (int other = 0; other < table->columns; other++)
        if (other != column && names[other].full && mrcm_role_of(names[other].own) == MRCM_KX)
            return true;
    return false;
}

/* K, KZ and Layer may each be the third index, or else a property. Rows that share their other coordinates need one. */
static mrcm_status find_layers(const mrcm_rock_file *rock, const mrcm_number_table *table, mrcm_array_name *names,
                               coordinate_columns *columns, mrcm_error *error)
{
    enum { K, LAYER, KZ, NONE };
    int kind = NONE, column = -1, others = 0;
    for (int other = 0; other < table->columns; other++) {
        const int named = names[other].full ? mrcm_find_word(names[other].own, "k layer kz") : -1;
        others += names[other].full != NULL;
        if (named >= 0 && named < kind && mrcm_holds_whole_numbers(table, other))
            kind = named, column = other;
    }
    if (kind == NONE)
        return MRCM_OK;
    mrcm_lattice without = lattice_of(columns, (int[3]){0});
    MRCM_TRY(mrcm_find_lattice(table, rock->arena, &without, error));
    mrcm_release(rock->arena, without.row_of_cell);

    const int j = columns->index[1];
    const bool follows_j = j >= 0 && column == j + 1, is_constant = mrcm_estimate_positions(table, column) == 1.0;
    const bool is_third = kind == KZ ? follows_j && mrcm_span_is(mrcm_span_of(table->names[j]), "jy")
                                     : kind == K && j >= 0 &&
                                           (has_other_kx(table, names, column) ||
                                            (follows_j && (is_constant || columns->length[2] >= 0)));
    if (others > 1 && (without.repeated_row > 0 || is_third)) {
        columns->index[2] = column;
        names[column].full = NULL;
    } else if (kind == K && follows_j && !*rock->wanted) {
        mrcm_warn(rock->monitor,
                  "%s: '%s' is read as permeability. Set FileArray to it if that is right; if it is the layer, name it "
                  "k_index",
                  rock->path, table->names[column]);
    }
    return MRCM_OK;
}

static bool take_columns(mrcm_rock_file *rock, const mrcm_number_table *table, mrcm_array_name *names,
                         coordinate_columns *columns)
{
    *columns = (coordinate_columns){{-1, -1, -1}, {-1, -1, -1}};
    bool has_any = false;
    for (int column = 0; column < table->columns; column++) {
        const mrcm_role role = mrcm_role_of(names[column].own);
        if (role < MRCM_POSITION_X || role > MRCM_INDEX_K)
            continue;
        int *taken =
            role < MRCM_INDEX_I ? &columns->length[role - MRCM_POSITION_X] : &columns->index[role - MRCM_INDEX_I];
        if (*taken >= 0) {
            mrcm_list_name(&rock->account.passed_over, "'%s'", table->names[*taken]);
            mrcm_warn(rock->monitor, "%s: '%s' is passed over, since '%s' gives the same coordinate", rock->path,
                      table->names[*taken], table->names[column]);
        }
        *taken = column;
        names[column].full = NULL;
        has_any = true;
    }
    return has_any;
}

static double length_at(const mrcm_number_table *table, int cell, int column)
{
    const size_t at = (size_t)cell * table->columns;
    return column < 0 ? 0.0 : table->lines[at] > 0 ? table->values[at + column] : NAN;
}

/* The mean distance between neighbours along an axis of the sorted table: in plan for i and j, and vertical for k. It
 * is negative if the axis's own coordinate falls. */
static double mean_step(const mrcm_number_table *table, const int cells[3], const int length[3], int axis)
{
    const int stride = axis == 0   ? 1
                       : axis == 1 ? cells[0]
                                   : cells[0] * cells[1],
              across = axis < 2 ? length[1 - axis] : -1;
    double distance = 0.0, advance = 0.0, pairs = 0.0;
    for (int cell = 0; cell < table->rows; cell++) {
        if (cell / stride % cells[axis] == 0)
            continue;
        const double along = length_at(table, cell, length[axis]) - length_at(table, cell - stride, length[axis]);
        const double step = hypot(along, length_at(table, cell, across) - length_at(table, cell - stride, across));
        if (isfinite(step))
            distance += step, advance += along, pairs++;
    }
    return pairs > 0.0 ? copysign(distance / pairs, advance) : 0.0;
}

/* Lays a uniform axis through the lengths of the sorted table. False if they stray from it, or it runs backwards. */
static bool fit_axis(mrcm_rock_file *rock, const mrcm_number_table *table, const int length[3], int axis)
{
    const int *cells = rock->cells, stride = axis == 0 ? 1 : axis == 1 ? cells[0] : cells[0] * cells[1];
    const double step = mean_step(table, cells, length, axis);
    double least = INFINITY, greatest = -INFINITY;
    for (int cell = 0; cell < table->rows; cell++) {
        const int index = cell / stride % cells[axis];
        const double first = length_at(table, cell, length[axis]) - index * step;
        least = fmin(least, first);
        greatest = fmax(greatest, first);
    }
    const double first = 0.5 * (least + greatest);
    if (!isfinite(first))
        return false;
    if (step != 0.0)
        rock->spacing[axis] = fabs(step);
    const bool is_elevation = axis == 2 && step < 0.0;
    if (is_elevation)
        mrcm_account_add(&rock->account, "z: the depth, which is minus '%s'", table->names[length[axis]]);
    rock->anchor[axis] =
        (mrcm_anchor){MRCM_AT_CENTRE, is_elevation ? -first : first + fmin(step, 0.0) * (cells[axis] - 1)};
    return (step >= 0.0 || is_elevation) && (cells[axis] == 1 || greatest - least <= 2.0 * TOLERANCE * fabs(step));
}

static void measure_cells(mrcm_rock_file *rock, const mrcm_number_table *table, const coordinate_columns *columns,
                          const mrcm_lattice *lattice)
{
    bool is_even = true, is_upright = true;
    for (int axis = 0; axis < 3; axis++) {
        const mrcm_lattice_axis *found = &lattice->axis[axis];
        is_even &= found->is_even;
        if (columns->length[axis] < 0)
            continue;
        if (columns->index[axis] >= 0) {
            is_upright &= fit_axis(rock, table, columns->length, axis);
            continue;
        }
        rock->anchor[axis] = (mrcm_anchor){MRCM_AT_CENTRE, found->first};
        if (found->step > 0.0)
            rock->spacing[axis] = found->step;
    }
    if (!is_even)
        mrcm_warn(rock->monitor, "%s: the grid is unevenly spaced, and is loaded on its logical box at mean cell size",
                  rock->path);
    else if (!is_upright)
        mrcm_warn(
            rock->monitor,
            "%s: the grid is uneven, turned or mirrored, and is loaded on its logical box at mean cell size: place "
            "wells by i and j",
            rock->path);
}

static void warn_of_units(const mrcm_rock_file *rock, const mrcm_number_table *table, const int length[3])
{
    const int units = rock->options->units;
    mrcm_stated_unit expected = units == MRCM_UNITS_METRIC  ? MRCM_METRE
                                : units == MRCM_UNITS_FIELD ? MRCM_FOOT
                                                            : MRCM_UNSTATED;
    for (int axis = 0; axis < 3 && !rock->for_porosity; axis++) {
        if (length[axis] < 0 || rock->options->file_cell_size[axis] > 0.0)
            continue;
        const mrcm_stated_unit unit =
            mrcm_meaning_with_unit(mrcm_span_of(table->names[length[axis]]), table->units[length[axis]]).unit;
        expected = expected == MRCM_UNSTATED ? unit : expected;
        if (unit != MRCM_UNSTATED && (unit != expected || unit == MRCM_OTHER_UNIT)) {
            mrcm_warn(rock->monitor,
                      "%s: the unit of '%s' is not converted: set Units to match it, or set FileCellSize", rock->path,
                      table->names[length[axis]]);
            return;
        }
    }
}

/* FileCells, or a header, settles each of these. */
static mrcm_status check_doubtful_grid(const mrcm_rock_file *rock, const mrcm_number_table *table,
                                       const mrcm_lattice *lattice, mrcm_error *error)
{
    bool has_lengths = false;
    for (const mrcm_lattice_axis *axis = lattice->axis; axis < lattice->axis + 3; axis++) {
        has_lengths |= !axis->is_index && axis->positions > 1;
        if (axis->is_index && axis->positions > 1 && (axis->first > 1.0 || axis->step > 1.0))
            mrcm_warn(
                rock->monitor,
                "%s: '%s' runs from %g in steps of %g, and is numbered anew from 1. To keep its numbers, with the "
                "other cells inactive, set FileCells",
                rock->path, table->names[axis->column], axis->first, axis->step);
        if (!axis->is_index && axis->cells > axis->positions)
            mrcm_warn(
                rock->monitor,
                "%s: %.0f of the %.0f planes along '%s' have no row, and are inactive. If that is right, set FileCells",
                rock->path, axis->cells - axis->positions, axis->cells, table->names[axis->column]);
    }
    int leading = 0;
    while (leading < table->rows && lattice->row_of_cell[leading] == leading)
        leading++;
    const bool seems_cut_short = leading == table->rows && lattice->cell_count > table->rows;
    const mrcm_lattice_axis *axis = lattice->axis;
    if (has_lengths && seems_cut_short)
        return mrcm_fail_at(
            error, rock->path, 0,
            "expected the %.0f x %.0f x %.0f positions that the coordinates have, found %d rows that do not fill "
            "them, as if the file were cut short. If the last cells are inactive, set FileCells",
            axis[0].cells, axis[1].cells, axis[2].cells, table->rows);
    if (seems_cut_short || (has_lengths && lattice->cell_count > 4.0 * table->rows))
        mrcm_warn(
            rock->monitor,
            "%s has %d rows for %.0f x %.0f x %.0f cells, and the others are inactive. If it is %s, set FileCells",
            rock->path, table->rows, axis[0].cells, axis[1].cells, axis[2].cells,
            seems_cut_short ? "not cut short" : "a grid and not scattered points");
    return MRCM_OK;
}

static mrcm_status refuse_lattice(const mrcm_rock_file *rock, const mrcm_number_table *table,
                                  const mrcm_lattice *lattice, mrcm_error *error)
{
    const mrcm_lattice_axis *axis = lattice->axis;
    if (lattice->repeated_row > 0)
        return mrcm_fail_at(error, rock->path, table->lines[(size_t)lattice->repeated_row * table->columns],
                            "expected one row for each cell, found the coordinates of an earlier row: set FileCells to "
                            "take the rows in their order");
    if (rock->cells[0] > 0)
        return mrcm_fail_at(error, rock->path, 0,
                            "%s gives %d x %d x %d cells, but the coordinates of the %d rows do not lie on them",
                            rock->cells_source, rock->cells[0], rock->cells[1], rock->cells[2], table->rows);
    if (axis[0].is_index && lattice->cell_count > MRCM_MAX_CELLS)
        return mrcm_fail_at(error, rock->path, 0, "the indices give %.0f x %.0f x %.0f cells, over the limit of %d",
                            axis[0].cells, axis[1].cells, axis[2].cells, MRCM_MAX_CELLS);
    return mrcm_fail_at(
        error, rock->path, 0,
        "expected coordinates on a grid, found %d rows scattered over %d x %d x %d positions: set FileCells "
        "to take the rows in their order",
        table->rows, axis[0].positions, axis[1].positions, axis[2].positions);
}

static mrcm_status check_coordinate(const mrcm_number_table *table, int column, mrcm_error *error)
{
    MRCM_TRY(mrcm_table_check_numbers(table, column, error));
    for (int at = column; at < table->count; at += table->columns)
        if (!isfinite(table->values[at]))
            return mrcm_fail_at(error, table->path, table->lines[at], "expected a coordinate under '%s', found %g",
                                table->names[column], table->values[at]);
    return MRCM_OK;
}

mrcm_status mrcm_use_coordinates(mrcm_rock_file *rock, mrcm_number_table *table, mrcm_array_name *names,
                                 bool *is_sorted, mrcm_error *error)
{
    coordinate_columns columns;
    *is_sorted = false;
    if (!take_columns(rock, table, names, &columns))
        return MRCM_OK;
    if (columns.index[2] < 0)
        MRCM_TRY(find_layers(rock, table, names, &columns, error));
    mrcm_lattice lattice = lattice_of(&columns, rock->cells);
    for (int axis = 0; axis < 3; axis++)
        if (lattice.axis[axis].column >= 0)
            MRCM_TRY(check_coordinate(table, lattice.axis[axis].column, error));
    MRCM_TRY(mrcm_find_lattice(table, rock->arena, &lattice, error));

    /* Where the coordinates fill no grid, as those of deformed cells do, FileCells takes the rows in their order. */
    if (table->rows == mrcm_volume(rock->cells) && (!lattice.row_of_cell || lattice.cell_count != table->rows)) {
        mrcm_warn(rock->monitor, "%s: the coordinates fill no grid, so the rows are taken in their order, x fastest",
                  rock->path);
        mrcm_list_name(&rock->account.passed_over, "the coordinates");
        return MRCM_OK;
    }
    if (!lattice.row_of_cell)
        return refuse_lattice(rock, table, &lattice, error);
    if (rock->cells[0] == 0)
        MRCM_TRY(check_doubtful_grid(rock, table, &lattice, error));
    const double cells[3] = {lattice.axis[0].cells, lattice.axis[1].cells, lattice.axis[2].cells};
    MRCM_TRY(mrcm_set_file_cells(rock, cells, "the set of coordinates", 0, error));

    mrcm_name_list used = {0};
    for (int column = 0; column < table->columns; column++)
        if (!names[column].full)
            mrcm_list_name(&used, "'%s'", table->names[column]);
    mrcm_account_add(&rock->account, "Coordinates: %s, in %d rows", used.text, table->rows);
    MRCM_TRY(mrcm_sort_rows(table, &lattice, rock->arena, error));
    measure_cells(rock, table, &columns, &lattice);
    warn_of_units(rock, table, columns.length);
    *is_sorted = true;
    return MRCM_OK;
}
