#include "io/rock/formats/lattice.h"

#include "model/grid/grid.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Of the range of a coordinate, and of the mean spacing: both allow for coordinates that were rounded. */
static const double SAME_POSITION = 1e-7, SAME_SPACING = 1e-2;

/* Lengths that leave more cells than this for each row are scattered points. */
static const double MOST_CELLS_PER_ROW = 50.0;

typedef struct position {
    double value;
    int row;
} position;

static int compare_positions(const void *first, const void *second)
{
    const double a = ((const position *)first)->value, b = ((const position *)second)->value;
    return (a > b) - (a < b);
}

static double value_in(const mrcm_number_table *table, int row, int column)
{
    return table->values[(size_t)row * table->columns + column];
}

bool mrcm_holds_whole_numbers(const mrcm_number_table *table, int column)
{
    for (int row = 0; row < table->rows; row++)
        if (value_in(table, row, column) != floor(value_in(table, row, column)))
            return false;
    return true;
}

/* The distinct values of a coordinate. */
typedef struct positions {
    int *rank_of_row;
    double last, least_gap;
    double steps; /* from the first to the last, if every gap is a whole number of them; otherwise zero */
} positions;

/* Leaves `axis` with no positions unless all are numbers. */
static void rank_positions(const mrcm_number_table *table, position *sorted, mrcm_lattice_axis *axis, positions *found)
{
    for (int row = 0; row < table->rows; row++) {
        sorted[row] = (position){value_in(table, row, axis->column), row};
        if (!isfinite(sorted[row].value))
            return;
    }
    qsort(sorted, table->rows, sizeof *sorted, compare_positions);
    axis->first = sorted[0].value;
    found->last = sorted[table->rows - 1].value;
    const double range = found->last - axis->first;
    double greatest_gap = 0.0;
    found->least_gap = INFINITY;
    axis->positions = 1;
    for (int rank = 1; rank < table->rows; rank++) {
        const double gap = sorted[rank].value - sorted[rank - 1].value;
        if (gap > SAME_POSITION * range) {
            axis->positions++;
            found->least_gap = fmin(found->least_gap, gap);
            greatest_gap = fmax(greatest_gap, gap);
        }
        found->rank_of_row[sorted[rank].row] = axis->positions - 1;
    }
    axis->step = axis->positions > 1 ? range / (axis->positions - 1) : 0.0;
    axis->is_even = greatest_gap - found->least_gap <= SAME_SPACING * axis->step;

    for (int rank = 1; rank < table->rows; rank++)
        found->steps += round((sorted[rank].value - sorted[rank - 1].value) / found->least_gap);
    for (int rank = 1; rank < table->rows && found->steps > 0.0; rank++)
        if (fabs(remainder((sorted[rank].value - axis->first) / range * found->steps, 1.0)) > SAME_SPACING)
            found->steps = 0.0;
}

/* Leaves room for the planes that no row lies in. False if the rows lie outside the cells that are known. */
static bool keep_gaps(mrcm_lattice_axis *axis, const positions *found, double first_index)
{
    if (axis->is_index) {
        const double needed = found->last - first_index + 1.0;
        *axis = (mrcm_lattice_axis){
            axis->column, true, axis->cells > 0.0 ? axis->cells : needed, axis->positions, first_index, 1.0, true};
        return needed <= axis->cells;
    }
    axis->cells = found->steps + 1.0;
    axis->step = (found->last - axis->first) / found->steps;
    axis->is_even = true;
    return true;
}

/* Rows that fill the grid of their distinct positions are that grid, unless their indices say that they skip planes.
 * Sets `is_ranked` where a cell's number along an axis is the rank of its position. */
static bool count_cells(const mrcm_number_table *table, const positions found[3], mrcm_lattice *lattice,
                        bool is_ranked[3])
{
    double filled = 1.0, first_index = 1.0;
    bool agrees = true, has_lengths = false, fits = true;
    int varying = 0, shared = 0;
    for (mrcm_lattice_axis *axis = lattice->axis; axis < lattice->axis + 3; axis++) {
        filled *= axis->positions;
        const bool skips_planes = axis->is_index && (!axis->is_even || (axis->positions == 2 && axis->step > 1.0));
        agrees &= (axis->cells == 0.0 || axis->cells == axis->positions) && !skips_planes;
        first_index = axis->is_index && axis->first == 0.0 ? 0.0 : first_index;
        varying += axis->positions > 1;
        shared += axis->positions > 1 && axis->positions < table->rows;
    }
    lattice->cell_count = 1.0;
    for (int index = 0; index < 3; index++) {
        mrcm_lattice_axis *axis = &lattice->axis[index];
        const bool is_plane = axis->positions == 1 && axis->cells <= 1.0;
        is_ranked[index] = (filled == table->rows && agrees) || is_plane ||
                           (!axis->is_index && (axis->cells == axis->positions || found[index].steps == 0.0));
        if (is_ranked[index])
            axis->cells = axis->positions;
        else
            fits &= keep_gaps(axis, &found[index], first_index);
        has_lengths |= !axis->is_index && axis->positions > 1;
        lattice->cell_count *= axis->cells;
    }
    const bool is_scattered =
        (varying > 1 && shared < varying) || lattice->cell_count > MOST_CELLS_PER_ROW * table->rows;
    return fits && filled > 0.0 && lattice->cell_count <= MRCM_MAX_CELLS && !(has_lengths && is_scattered);
}

static mrcm_status assign_rows(const mrcm_number_table *table, const positions found[3], const bool is_ranked[3],
                               mrcm_arena *arena, mrcm_lattice *lattice, mrcm_error *error)
{
    int *row_of_cell;
    const double bytes =
        sizeof(int) + 12.0 * table->columns + 8 * sizeof(double); /* with the sorted table and the rock */
    MRCM_TRY(mrcm_check_memory(lattice->cell_count * bytes, table->path, error));
    MRCM_NEW(arena, row_of_cell, (size_t)lattice->cell_count, error);
    memset(row_of_cell, -1, (size_t)lattice->cell_count * sizeof *row_of_cell);
    for (int row = 0; row < table->rows; row++) {
        int cell = 0;
        for (int index = 2; index >= 0; index--) {
            const mrcm_lattice_axis *axis = &lattice->axis[index];
            cell = cell * (int)axis->cells +
                   (is_ranked[index] ? found[index].rank_of_row[row]
                                     : (int)round((value_in(table, row, axis->column) - axis->first) / axis->step));
        }
        if (row_of_cell[cell] >= 0) {
            lattice->repeated_row = row;
            return MRCM_OK;
        }
        row_of_cell[cell] = row;
    }
    lattice->row_of_cell = row_of_cell;
    return MRCM_OK;
}

mrcm_status mrcm_find_lattice(const mrcm_number_table *table, mrcm_arena *arena, mrcm_lattice *lattice,
                              mrcm_error *error)
{
    position *sorted;
    positions found[3] = {0};
    MRCM_NEW(arena, sorted, table->rows, error);
    for (int index = 0; index < 3; index++) {
        mrcm_lattice_axis *axis = &lattice->axis[index];
        MRCM_NEW(arena, found[index].rank_of_row, table->rows, error);
        if (axis->column < 0)
            *axis = (mrcm_lattice_axis){.column = -1, .positions = 1, .is_even = true};
        else
            rank_positions(table, sorted, axis, &found[index]);
        axis->is_index = axis->is_index && axis->first >= 0.0 && mrcm_holds_whole_numbers(table, axis->column);
    }
    mrcm_release(arena, sorted);
    bool is_ranked[3];
    if (count_cells(table, found, lattice, is_ranked))
        MRCM_TRY(assign_rows(table, found, is_ranked, arena, lattice, error));
    for (int index = 0; index < 3; index++)
        mrcm_release(arena, found[index].rank_of_row);
    return MRCM_OK;
}

/* On a lattice, every position along an axis has as many rows as the first row's has. */
double mrcm_estimate_positions(const mrcm_number_table *table, int column)
{
    const double *values = table->values + column;
    double reach = 0.0;
    for (int index = 0; index < table->count; index += table->columns)
        reach = fabs(values[index] - values[0]) > reach ? fabs(values[index] - values[0]) : reach;
    int alike = 0;
    for (int index = 0; index < table->count; index += table->columns)
        alike += fabs(values[index] - values[0]) <= SAME_POSITION * reach;
    return alike > 0 ? (double)table->rows / alike : 0.0;
}

mrcm_status mrcm_sort_rows(mrcm_number_table *table, const mrcm_lattice *lattice, mrcm_arena *arena, mrcm_error *error)
{
    double *values;
    int *lines;
    const size_t width = table->columns;
    if (lattice->cell_count * table->columns > INT_MAX)
        return mrcm_fail_at(error, table->path, 0, "%.0f cells in %d columns are over the limit of %d values",
                            lattice->cell_count, table->columns, INT_MAX);
    table->rows = (int)lattice->cell_count;
    table->count = table->rows * table->columns;
    MRCM_NEW(arena, values, table->count, error);
    MRCM_NEW(arena, lines, table->count, error);
    for (int cell = 0; cell < table->rows; cell++) {
        const int row = lattice->row_of_cell[cell];
        if (row < 0)
            continue;
        memcpy(&values[cell * width], &table->values[row * width], width * sizeof *values);
        memcpy(&lines[cell * width], &table->lines[row * width], width * sizeof *lines);
    }
    mrcm_release(arena, table->values);
    mrcm_release(arena, table->lines);
    table->values = values;
    table->lines = lines;
    return MRCM_OK;
}
