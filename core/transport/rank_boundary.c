#include "transport/rank_boundary.h"

mrcm_status mrcm_rank_boundary_init(mrcm_rank_boundary *boundary, const mrcm_model *model, mrcm_arena *arena,
                                    mrcm_error *error)
{
    const mrcm_grid *grid = &model->grid;
    const int halo = grid->cell_count - mrcm_volume(grid->own.size);
    *boundary = (mrcm_rank_boundary){0};
    MRCM_NEW(arena, boundary->inside, halo, error);
    MRCM_NEW(arena, boundary->outside, halo, error);
    for (int side = 0; side < MRCM_SIDES; side++) {
        const int axis = side / 2, step = side % 2 ? grid->stride[axis] : -grid->stride[axis];
        const mrcm_box layer = mrcm_box_layers(grid->own, axis, side % 2 ? grid->own.size[axis] - 1 : 0,
                                               mrcm_grid_has_neighbour(grid, side));
        MRCM_FOR_BOX (at, layer.size) {
            const int cell = mrcm_grid_cell(grid, layer.start) + mrcm_grid_cell(grid, at);
            if (mrcm_model_is_open(model, axis, side % 2 ? cell : cell + step)) {
                boundary->inside[boundary->count] = cell;
                boundary->outside[boundary->count++] = cell + step;
            }
        }
    }
    return MRCM_OK;
}
