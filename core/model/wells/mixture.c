#include "model/wells/mixture.h"

#include <math.h>

mrcm_status mrcm_bores_init(mrcm_bores *bores, const mrcm_model *model, mrcm_arena *arena, mrcm_error *error)
{
    *bores = (mrcm_bores){.model = model};
    MRCM_NEW(arena, bores->flow, model->wells->count, error);
    MRCM_NEW(arena, bores->mixture, model->wells->count, error);
    MRCM_NEW(arena, bores->cell_fraction, model->opening_count, error);
    return MRCM_OK;
}

mrcm_status mrcm_bores_set_fluxes(mrcm_bores *bores, const mrcm_fluxes *fluxes, mrcm_error *error)
{
    const mrcm_model *model = bores->model;
    const int count = model->wells->count, *first = model->first_opening + MRCM_SIDES;
    bool may_any = false;
    bores->fluxes = fluxes;
    for (int well = 0; well < count; well++) {
        if (!mrcm_may_cross_flow(model, well))
            continue;
        may_any = true;
        bores->flow[well] = (mrcm_bore_flow){0};
        for (int opening = first[well]; opening < first[well + 1]; opening++) {
            bores->flow[well].drawn += fmax(-fluxes->inflow[opening], 0.0);
            bores->flow[well].fed += fmax(fluxes->inflow[opening], 0.0);
        }
    }
    if (may_any)
        MRCM_TRY(mrcm_ranks_reduce(model->grid.ranks, MRCM_SUM, (double *)bores->flow, 2 * count, error));
    bores->any_cross_flow = false;
    for (int well = 0; well < count; well++)
        bores->any_cross_flow |= mrcm_has_cross_flow(bores, well);
    return MRCM_OK;
}

mrcm_status mrcm_mix_bores(const mrcm_bores *bores, mrcm_error *error)
{
    const mrcm_model *model = bores->model;
    const int count = model->wells->count, *first = model->first_opening + MRCM_SIDES;
    if (!bores->any_cross_flow)
        return MRCM_OK;
    double *drawn_water = bores->mixture;
    for (int well = 0; well < count; well++) {
        drawn_water[well] = 0.0;
        for (int opening = first[well]; opening < first[well + 1]; opening++)
            drawn_water[well] += fmax(-bores->fluxes->inflow[opening], 0.0) * bores->cell_fraction[opening];
    }
    MRCM_TRY(mrcm_ranks_reduce(model->grid.ranks, MRCM_SUM, drawn_water, count, error));
    for (int well = 0; well < count; well++) {
        const double injected = fmax(mrcm_surface_inflow(bores, well), 0.0);
        const double water = drawn_water[well] + injected * model->injected_fraction;
        bores->mixture[well] = mrcm_has_cross_flow(bores, well) ? water / (bores->flow[well].drawn + injected) : 0.0;
    }
    return MRCM_OK;
}

mrcm_status mrcm_find_water_inflows(const mrcm_bores *bores, double *water_inflow, mrcm_error *error)
{
    const mrcm_model *model = bores->model;
    MRCM_TRY(mrcm_mix_bores(bores, error));
    for (int opening = 0; opening < model->opening_count; opening++) {
        const int well = model->openings[opening].owner - MRCM_SIDES;
        const double inflow = bores->fluxes->inflow[opening];
        const bool is_mixed = well >= 0 && mrcm_has_cross_flow(bores, well);
        const double entering = is_mixed ? bores->mixture[well] : model->injected_fraction;
        water_inflow[opening] = inflow * (inflow > 0.0 ? entering : bores->cell_fraction[opening]);
    }
    return MRCM_OK;
}

static mrcm_status take_instant(mrcm_bores *bores, const mrcm_model *model, const mrcm_fluxes *fluxes,
                                const double *saturation, mrcm_arena *arena, mrcm_error *error)
{
    MRCM_TRY(mrcm_bores_init(bores, model, arena, error));
    for (int opening = 0; opening < model->opening_count; opening++)
        bores->cell_fraction[opening] = mrcm_fluid_fraction(&model->fluid, saturation[model->openings[opening].cell]);
    return mrcm_bores_set_fluxes(bores, fluxes, error);
}

mrcm_status mrcm_find_water_inflows_at(const mrcm_model *model, const mrcm_fluxes *fluxes, const double *saturation,
                                       double *water_inflow, mrcm_error *error)
{
    mrcm_arena scratch = {0};
    mrcm_bores bores;
    mrcm_status status = take_instant(&bores, model, fluxes, saturation, &scratch, error);
    if (status == MRCM_OK)
        status = mrcm_find_water_inflows(&bores, water_inflow, error);
    mrcm_arena_release(&scratch);
    return status;
}
