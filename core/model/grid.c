#include "model/grid.h"

#include <math.h>

mrcm_status mrcm_grid_init(mrcm_grid *grid, const int cells[3], const double spacing[3], const double origin[3],
                           mrcm_error *error)
{
    if (cells[0] < 1 || cells[1] < 1 || cells[2] < 1)
        return mrcm_fail(error, MRCM_BAD_INPUT, "a grid of %d x %d x %d cells is empty", cells[0], cells[1], cells[2]);
    if ((double)cells[0] * cells[1] * cells[2] > MRCM_MAX_CELLS)
        return mrcm_fail(error, MRCM_NO_MEMORY,
                         "a grid of %d x %d x %d cells is too large for memory: the limit is %d cells", cells[0],
                         cells[1], cells[2], MRCM_MAX_CELLS);
    *grid = (mrcm_grid){.cell_count = 1};
    for (int axis = 0; axis < 3; axis++) {
        if (!(spacing[axis] >= 1e-30 && spacing[axis] <= 1e30))
            return mrcm_fail(error, MRCM_BAD_INPUT, "the cell size along %c is %g, but must lie between 1e-30 and 1e30",
                             "xyz"[axis], spacing[axis]);
        if (origin && !isfinite(origin[axis]))
            return mrcm_fail(error, MRCM_BAD_INPUT, "the grid's origin along %c is %g", "xyz"[axis], origin[axis]);
        grid->cells[axis] = cells[axis];
        grid->spacing[axis] = spacing[axis];
        grid->origin[axis] = origin ? origin[axis] : 0.0;
        grid->stride[axis] = grid->cell_count;
        grid->cell_count *= cells[axis];
        if (cells[axis] > 1) {
            grid->axes[grid->axis_count++] = axis;
            grid->halo = grid->stride[axis];
        }
    }
    return MRCM_OK;
}

mrcm_status mrcm_grid_new_padded(const mrcm_grid *grid, mrcm_arena *arena, double **values, mrcm_error *error)
{
    const size_t padding = ((size_t)grid->halo + 7) / 8 * 8; /* keeps the alignment */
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
