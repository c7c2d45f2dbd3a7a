#include "model/wells/weight.h"

mrcm_status mrcm_bore_weights_init(mrcm_bore_weights *weights, const mrcm_model *model, mrcm_arena *arena,
                                   mrcm_error *error)
{
    MRCM_NEW(arena, weights->yield, model->wells->count, error);
    MRCM_NEW(arena, weights->is_filled, model->wells->count, error);
    return MRCM_OK;
}

mrcm_status mrcm_weigh_bores(mrcm_bore_weights *weights, const mrcm_model *model, const double *mobility,
                             const double *buoyancy, mrcm_error *error)
{
    const int count = model->wells->count, *first = model->first_opening + MRCM_SIDES;
    for (int well = 0; well < count; well++) {
        mrcm_yield sum = {0};
        for (int index = first[well]; index < first[well + 1]; index++) {
            const mrcm_opening *opening = &model->openings[index];
            sum.buoyancy += opening->index * mobility[opening->cell] * buoyancy[opening->cell];
            sum.conductance += opening->index * mobility[opening->cell];
        }
        weights->yield[well] = sum;
    }
    MRCM_TRY(mrcm_ranks_reduce(model->grid.ranks, MRCM_SUM, (double *)weights->yield, 2 * count, error));
    for (int well = 0; well < count; well++)
        weights->yield[well].buoyancy /= weights->yield[well].conductance;
    return MRCM_OK;
}

double mrcm_bore_head(const mrcm_bore_weights *weights, const mrcm_model *model, int opening, bool is_filled)
{
    const int well = model->openings[opening].owner - MRCM_SIDES;
    const double injected = model->injected_fraction * (model->fluid.water_density - model->fluid.oil_density);
    return (is_filled ? injected : weights->yield[well].buoyancy) *
           (model->openings[opening].potential - model->completions[well].top_potential);
}
