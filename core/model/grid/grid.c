#include "model/grid/grid.h"

#include <math.h>

mrcm_outline mrcm_outline_of(const int cells[3], const double spacing[3], const double origin[3])
{
    mrcm_outline outline;
    for (int axis = 0; axis < 3; axis++) {
        outline.cells[axis] = cells[axis];
        outline.spacing[axis] = spacing[axis];
        outline.origin[axis] = origin ? origin[axis] : 0.0;
    }
    return outline;
}

mrcm_status mrcm_check_grid(const int cells[3], const double spacing[3], const double origin[3], mrcm_error *error)
{
    if (cells[0] < 1 || cells[1] < 1 || cells[2] < 1)
        return mrcm_fail(error, MRCM_BAD_INPUT, "a grid of %d x %d x %d cells is empty", cells[0], cells[1], cells[2]);
    for (int axis = 0; axis < 3; axis++) {
        if (cells[axis] > MRCM_MAX_CELLS)
            return mrcm_fail(error, MRCM_NO_MEMORY,
                             "a grid of %d x %d x %d cells is too large for memory: the limit is %d cells", cells[0],
                             cells[1], cells[2], MRCM_MAX_CELLS);
        if (!(spacing[axis] >= 1e-30 && spacing[axis] <= 1e30))
            return mrcm_fail(error, MRCM_BAD_INPUT, "the cell size along %c is %g, but must lie between 1e-30 and 1e30",
                             "xyz"[axis], spacing[axis]);
        if (origin && !isfinite(origin[axis]))
            return mrcm_fail(error, MRCM_BAD_INPUT, "the grid's origin along %c is %g", "xyz"[axis], origin[axis]);
    }
    return MRCM_OK;
}

mrcm_status mrcm_grid_init(mrcm_grid *grid, const int cells[3], const double spacing[3], const double origin[3],
                           mrcm_error *error)
{
    MRCM_TRY(mrcm_check_grid(cells, spacing, origin, error));
    if ((double)cells[0] * cells[1] * cells[2] > MRCM_MAX_CELLS)
        return mrcm_fail(error, MRCM_NO_MEMORY,
                         "a grid of %d x %d x %d cells is too large for memory: the limit is %d cells", cells[0],
                         cells[1], cells[2], MRCM_MAX_CELLS);
    *grid = (mrcm_grid){.cell_count = 1};
    for (int axis = 0; axis < 3; axis++) {
        grid->cells[axis] = grid->whole[axis] = grid->own.size[axis] = cells[axis];
        grid->spacing[axis] = spacing[axis];
        grid->origin[axis] = origin ? origin[axis] : 0.0;
        grid->stride[axis] = grid->cell_count;
        grid->cell_count *= cells[axis];
        if (cells[axis] > 1) {
            grid->axes[grid->axis_count++] = axis;
            grid->padding = grid->stride[axis];
        }
    }
    return MRCM_OK;
}

mrcm_status mrcm_grid_new_padded(const mrcm_grid *grid, mrcm_arena *arena, double **values, mrcm_error *error)
{
    const size_t padding = ((size_t)grid->padding + 7) / 8 * 8; /* keeps the alignment */
    MRCM_NEW(arena, *values, grid->cell_count + 2 * padding, error);
    *values += padding;
    return MRCM_OK;
}

mrcm_status mrcm_grid_new_faces(const mrcm_grid *grid, mrcm_arena *arena, double *faces[3], mrcm_error *error)
{
    faces[0] = faces[1] = faces[2] = NULL;
    for (int index = 0; index < grid->axis_count; index++)
        MRCM_TRY(mrcm_grid_new_padded(grid, arena, &faces[grid->axes[index]], error));
    return MRCM_OK;
}

mrcm_cell_range mrcm_grid_own_run(const mrcm_grid *grid, int first, int end)
{
    if (!grid->ranks || first >= end)
        return (mrcm_cell_range){first, end};
    const int *start = grid->own.start, *size = grid->own.size;
    /* Moves to the start of the box along the slowest axis on which the cell lies outside, until it lies inside. */
    for (int axis = 2; axis >= 0 && first < end; axis--) {
        const int index = mrcm_grid_index(grid, first, axis), period = grid->stride[axis] * grid->cells[axis];
        if (index < start[axis]) {
            first += start[axis] * grid->stride[axis] - first % period;
        } else if (index >= start[axis] + size[axis]) {
            first += period - first % period;
            axis = 3;
        }
    }
    if (first >= end)
        return (mrcm_cell_range){end, end};
    int axis = 0;
    while (axis < 2 && size[axis] == grid->cells[axis])
        axis++;
    const int stop =
        first - first % (grid->stride[axis] * grid->cells[axis]) + (start[axis] + size[axis]) * grid->stride[axis];
    return (mrcm_cell_range){first, stop < end ? stop : end};
}

mrcm_status mrcm_grid_exchange(const mrcm_grid *grid, double *values, mrcm_error *error)
{
    return mrcm_grid_exchange_tuples(grid, values, 1, error);
}

mrcm_status mrcm_grid_exchange_integers(const mrcm_grid *grid, int *values, mrcm_error *error)
{
    if (!grid->ranks)
        return MRCM_OK;
    mrcm_arena scratch = {0};
    double *copy;
    MRCM_NEW(&scratch, copy, grid->cell_count, error);
    for (int cell = 0; cell < grid->cell_count; cell++)
        copy[cell] = values[cell];
    const mrcm_status status = mrcm_grid_exchange(grid, copy, error);
    for (int cell = 0; cell < grid->cell_count; cell++)
        values[cell] = (int)copy[cell];
    mrcm_arena_release(&scratch);
    return status;
}

mrcm_status mrcm_grid_exchange_tuples(const mrcm_grid *grid, double *values, int components, mrcm_error *error)
{
    if (!grid->ranks)
        return MRCM_OK;
    const mrcm_holding *holdings = grid->holdings;
    return mrcm_ranks_deliver(grid->ranks, holdings, &holdings[mrcm_rank(grid->ranks)].wants, values, values,
                              components, error);
}
