#include "model/fluxes.h"

#include <math.h>
#include <string.h>

mrcm_status mrcm_fluxes_init(mrcm_fluxes *fluxes, const mrcm_model *model, mrcm_arena *arena, mrcm_error *error)
{
    *fluxes = (mrcm_fluxes){0};
    MRCM_NEW(arena, fluxes->connection, model->connections.count, error);
    MRCM_NEW(arena, fluxes->inflow, model->opening_count, error);
    MRCM_NEW(arena, fluxes->intake, model->owner_count, error);
    if (model->is_black_oil)
        MRCM_NEW(arena, fluxes->released, model->grid.cell_count, error);
    return mrcm_grid_new_faces(&model->grid, arena, fluxes->face, error);
}

mrcm_status mrcm_fluxes_exchange(const mrcm_grid *grid, mrcm_fluxes *fluxes, mrcm_error *error)
{
    for (int index = 0; index < grid->axis_count && grid->ranks; index++) {
        const int axis = grid->axes[index];
        MRCM_TRY(mrcm_grid_exchange(grid, fluxes->face[axis], error));
        /* The halo's upper side leads to no cell here, so it stays closed. */
        const mrcm_box last = mrcm_box_layers(mrcm_grid_box(grid), axis, grid->cells[axis] - 1, 1);
        MRCM_FOR_BOX (at, last.size)
            fluxes->face[axis][mrcm_grid_cell(grid, last.start) + mrcm_grid_cell(grid, at)] = 0.0;
    }
    return MRCM_OK;
}

mrcm_status mrcm_fluxes_sum_intakes(const mrcm_model *model, mrcm_fluxes *fluxes, mrcm_error *error)
{
    memset(fluxes->intake, 0, model->owner_count * sizeof *fluxes->intake);
    for (int opening = 0; opening < model->opening_count; opening++) {
        const int owner = model->openings[opening].owner;
        fluxes->intake[owner] += owner < MRCM_SIDES ? fmax(fluxes->inflow[opening], 0.0) : fluxes->inflow[opening];
    }
    MRCM_TRY(mrcm_ranks_reduce(model->grid.ranks, MRCM_SUM, fluxes->intake, model->owner_count, error));
    fluxes->injection = 0.0;
    for (int owner = 0; owner < model->owner_count; owner++)
        fluxes->injection += fmax(fluxes->intake[owner], 0.0);
    return MRCM_OK;
}

void mrcm_fluxes_clear(const mrcm_model *model, mrcm_fluxes *fluxes)
{
    double *const by_cell[] = {fluxes->face[0], fluxes->face[1], fluxes->face[2], fluxes->released};
    for (size_t index = 0; index < sizeof by_cell / sizeof *by_cell; index++)
        if (by_cell[index])
            memset(by_cell[index], 0, model->grid.cell_count * sizeof(double));
    memset(fluxes->connection, 0, model->connections.count * sizeof(double));
    memset(fluxes->inflow, 0, model->opening_count * sizeof(double));
    memset(fluxes->intake, 0, model->owner_count * sizeof(double));
    fluxes->injection = 0.0;
}

void mrcm_fluxes_copy(const mrcm_model *model, const mrcm_fluxes *source, mrcm_fluxes *copy)
{
    for (int axis = 0; axis < 3; axis++)
        if (source->face[axis])
            memcpy(copy->face[axis], source->face[axis], model->grid.cell_count * sizeof(double));
    if (source->released)
        memcpy(copy->released, source->released, model->grid.cell_count * sizeof(double));
    memcpy(copy->connection, source->connection, model->connections.count * sizeof(double));
    copy->injection = source->injection;
    memcpy(copy->intake, source->intake, model->owner_count * sizeof(double));
    memcpy(copy->inflow, source->inflow, model->opening_count * sizeof(double));
}
