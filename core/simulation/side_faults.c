#include "simulation/side_faults.h"

#include "base/text.h"

#include <math.h>
#include <string.h>

/* Of the whole flow. */
static const double MUCH = 0.05, ROUNDING = 1e-6;

/* Rates, summed over a side's faces. */
enum { IN, OUT, CIRCULATION, CHANGE, SUMS };

static const mrcm_option_info *option_of(const mrcm_model *model, int side, const char *ending)
{
    char name[32];
    mrcm_format(name, sizeof name, "%s%s", mrcm_model_owner_name(model, side), ending);
    return mrcm_option_named(name);
}

static bool is_open_by_default(const mrcm_model *model, int side)
{
    const mrcm_option_info *condition = option_of(model, side, "Condition");
    const char *end;
    return model->side_condition[side] != MRCM_SIDE_NO_FLOW &&
           strcmp(condition->choices[model->side_condition[side]], condition->default_text) == 0 &&
           model->side_value[side] == mrcm_parse_real(option_of(model, side, "Value")->default_text, &end);
}

static bool wells_flow(const mrcm_model *model, const mrcm_fluxes *fluxes)
{
    for (int owner = MRCM_SIDES; owner < model->owner_count; owner++)
        if (fabs(fluxes->intake[owner]) > ROUNDING * ROUNDING * fluxes->injection)
            return true;
    return false;
}

/* Collective: how far the potential differs among a side's open faces. */
static mrcm_status find_drop(const mrcm_model *model, int side, double *drop, mrcm_error *error)
{
    double least[2] = {INFINITY, INFINITY}; /* of the potential, and of its negative */
    for (int opening = model->first_opening[side]; opening < model->first_opening[side + 1]; opening++) {
        least[0] = fmin(least[0], model->openings[opening].potential);
        least[1] = fmin(least[1], -model->openings[opening].potential);
    }
    MRCM_TRY(mrcm_ranks_reduce(model->grid.ranks, MRCM_LEAST, least, 2, error));
    *drop = fmax(-least[1] - least[0], 0.0);
    return MRCM_OK;
}

/* Over a height H, a uniform pressure misses the resting fluid's by a ramp of span rho g H. That drives a circulation
 * which reaches a depth H sqrt(k_normal / k_along) / pi into the rock. The change is its size in the energy norm, as
 * the rate that would have that norm if it crossed the grid's whole length. */
static void add_weight(const mrcm_model *model, int side, double drop, const double *saturation, double sums[SUMS])
{
    const mrcm_fluid *fluid = &model->fluid;
    const int normal = side / 2, first = (normal + 1) % 3, second = (normal + 2) % 3;
    const int steepest = fabs(model->slope[first]) > fabs(model->slope[second]) ? first : second;
    const double slope = fabs(model->slope[steepest]), length = model->grid.spacing[normal] * model->grid.whole[normal];
    for (int opening = model->first_opening[side]; opening < model->first_opening[side + 1]; opening++) {
        const int cell = model->openings[opening].cell;
        double mobility, fraction;
        mrcm_fluid_evaluate(fluid, 1, &saturation[cell], &mobility, &fraction);
        const double density = fluid->oil_density + fraction * (fluid->water_density - fluid->oil_density);
        const double along = model->permeability[steepest][cell],
                     half_cell = 0.5 * mrcm_model_size(model, normal, cell);
        const double reach =
            along * slope > 0.0 ? drop / slope * sqrt(model->permeability[normal][cell] / along) / M_PI : length;
        const double depth = mrcm_clamp(reach, half_cell, length);
        const double rate_times_depth = model->openings[opening].index * mobility * half_cell * density * drop;
        sums[CIRCULATION] += rate_times_depth / (8.0 * depth);
        sums[CHANGE] += rate_times_depth / sqrt(12.0 * depth * length);
    }
}

static mrcm_status sum_side(const mrcm_model *model, int side, const double *saturation, const mrcm_fluxes *fluxes,
                            double sums[SUMS], mrcm_error *error)
{
    for (int opening = model->first_opening[side]; opening < model->first_opening[side + 1]; opening++)
        sums[fluxes->inflow[opening] > 0.0 ? IN : OUT] += fabs(fluxes->inflow[opening]);
    if (model->side_condition[side] == MRCM_SIDE_PRESSURE) {
        double drop;
        MRCM_TRY(find_drop(model, side, &drop, error));
        add_weight(model, side, drop, saturation, sums);
    }
    return mrcm_ranks_reduce(model->grid.ranks, MRCM_SUM, sums, SUMS, error);
}

/* Wells beside a side send fluid in and out of it too, so gravity must be strong enough to be a cause. */
static bool is_unbalanced(const double sums[SUMS], double throughput)
{
    const double both_ways = fmin(sums[IN], sums[OUT]);
    return sums[CHANGE] > MUCH * throughput ||
           (both_ways > ROUNDING * throughput && sums[CIRCULATION] > 2.0 * MUCH * both_ways);
}

mrcm_status mrcm_find_side_faults(const mrcm_model *model, const double *saturation, const mrcm_fluxes *fluxes,
                                  unsigned *faults, mrcm_error *error)
{
    for (int side = 0; side < MRCM_SIDES; side++) {
        const bool weighs = model->has_gravity && model->side_condition[side] == MRCM_SIDE_PRESSURE;
        const bool competes = wells_flow(model, fluxes) && is_open_by_default(model, side);
        const unsigned fault = (unsigned)(weighs ? MRCM_SIDE_UNBALANCED : MRCM_SIDE_LEFT_OPEN) << side;
        if (!(weighs || competes) || *faults & fault)
            continue;
        double sums[SUMS] = {0};
        MRCM_TRY(sum_side(model, side, saturation, fluxes, sums, error));
        if (weighs ? is_unbalanced(sums, fluxes->injection) : sums[IN] + sums[OUT] > MUCH * fluxes->injection)
            *faults |= fault;
    }
    return MRCM_OK;
}
