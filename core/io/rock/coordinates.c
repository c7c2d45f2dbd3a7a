#include "io/rock/coordinates.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Of the range of a coordinate, and of the mean spacing: both allow for coordinates that were rounded. */
static const double SAME_POSITION = 1e-7, SAME_SPACING = 1e-2;

typedef struct position {
    double value;
    int row;
} position;

static int compare_positions(const void *first, const void *second)
{
    const double a = ((const position *)first)->value, b = ((const position *)second)->value;
    return (a > b) - (a < b);
}

/* Adds each row's index along this axis, times `stride`, to its cell number. False unless all are numbers. */
static bool index_axis(const mrcm_number_table *table, int column, int axis, double stride, position *sorted,
                       double *cell_of_row, mrcm_lattice *lattice)
{
    for (int row = 0; row < table->rows; row++) {
        sorted[row] = (position){table->values[row * table->columns + column], row};
        if (!isfinite(sorted[row].value))
            return false;
    }
    qsort(sorted, table->rows, sizeof *sorted, compare_positions);
    const double range = sorted[table->rows - 1].value - sorted[0].value;
    double least_gap = INFINITY, greatest_gap = 0.0;
    int index = 0;
    for (int rank = 1; rank < table->rows; rank++) {
        const double gap = sorted[rank].value - sorted[rank - 1].value;
        if (gap > SAME_POSITION * range) {
            index++;
            least_gap = fmin(least_gap, gap);
            greatest_gap = fmax(greatest_gap, gap);
        }
        cell_of_row[sorted[rank].row] += stride * index;
    }
    lattice->cells[axis] = index + 1;
    lattice->spacing[axis] = index > 0 ? range / index : 0.0;
    lattice->is_even &= greatest_gap - least_gap <= SAME_SPACING * lattice->spacing[axis];
    return true;
}

mrcm_status mrcm_find_lattice(const mrcm_number_table *table, const int columns[3], mrcm_arena *arena,
                              mrcm_lattice *lattice, mrcm_error *error)
{
    *lattice = (mrcm_lattice){.cells = {1, 1, 1}, .is_even = true, .is_complete = true};
    position *sorted;
    double *cell_of_row, cell_count = 1.0;
    MRCM_NEW(arena, sorted, table->rows, error);
    MRCM_NEW(arena, cell_of_row, table->rows, error);
    MRCM_NEW(arena, lattice->row_of_cell, table->rows, error);
    for (int axis = 0; axis < 3; cell_count *= lattice->cells[axis++])
        if (columns[axis] >= 0)
            lattice->is_complete &= index_axis(table, columns[axis], axis, cell_count, sorted, cell_of_row, lattice);

    lattice->is_complete &= cell_count == table->rows;
    memset(lattice->row_of_cell, -1, table->rows * sizeof *lattice->row_of_cell);
    for (int row = 0; row < table->rows && lattice->is_complete; row++) {
        int *owner = &lattice->row_of_cell[(int)cell_of_row[row]];
        lattice->is_complete = *owner < 0;
        *owner = row;
    }
    mrcm_release(arena, sorted);
    mrcm_release(arena, cell_of_row);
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
    MRCM_TRY(mrcm_check_memory(12.0 * table->count, table->path, error));
    MRCM_NEW(arena, values, table->count, error);
    MRCM_NEW(arena, lines, table->count, error);
    for (int cell = 0; cell < table->rows; cell++) {
        memcpy(&values[cell * width], &table->values[lattice->row_of_cell[cell] * width], width * sizeof *values);
        memcpy(&lines[cell * width], &table->lines[lattice->row_of_cell[cell] * width], width * sizeof *lines);
    }
    mrcm_release(arena, table->values);
    mrcm_release(arena, table->lines);
    table->values = values;
    table->lines = lines;
    return MRCM_OK;
}
