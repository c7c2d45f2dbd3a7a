#include "model/fluxes.h"

#include <math.h>
#include <string.h>

mrcm_status mrcm_fluxes_init(mrcm_fluxes *fluxes, const mrcm_model *model, mrcm_arena *arena, mrcm_error *error)
{
    MRCM_NEW(arena, fluxes->inflow, model->opening_count, error);
    MRCM_NEW(arena, fluxes->water_fraction, model->opening_count, error);
    return mrcm_grid_new_faces(&model->grid, arena, fluxes->face, error);
}

void mrcm_fluxes_copy(const mrcm_model *model, const mrcm_fluxes *source, mrcm_fluxes *copy)
{
    for (int axis = 0; axis < 3; axis++)
        if (source->face[axis])
            memcpy(copy->face[axis], source->face[axis], model->grid.cell_count * sizeof(double));
    memcpy(copy->inflow, source->inflow, model->opening_count * sizeof(double));
    memcpy(copy->water_fraction, source->water_fraction, model->opening_count * sizeof(double));
}

double mrcm_fluxes_injection(const mrcm_model *model, const mrcm_fluxes *fluxes)
{
    double total = 0.0;
    for (int owner = 0; owner < model->owner_count; owner++) {
        double net = 0.0;
        for (int opening = model->first_opening[owner]; opening < model->first_opening[owner + 1]; opening++)
            net += owner < MRCM_SIDES ? fmax(fluxes->inflow[opening], 0.0) : fluxes->inflow[opening];
        total += fmax(net, 0.0);
    }
    return total;
}
