#include "flow/well_states.h"

#include <math.h>
#include <string.h>

/* Of what filling a well could do to its rate. A lone well has no net rate, and rounding must not give it one. */
static const double LEAST_INJECTION = 1e-6;

mrcm_status mrcm_well_states_init(mrcm_well_states *states, const mrcm_model *model, mrcm_arena *arena,
                                  mrcm_error *error)
{
    MRCM_NEW(arena, states->was_emptied, model->wells->count, error);
    MRCM_NEW(arena, states->energy, model->wells->count, error);
    return MRCM_OK;
}

static bool has_two_states(const mrcm_darcy *darcy, int well)
{
    return darcy->drive.kind[MRCM_SIDES + well] == MRCM_DRIVE_PRESSURE && !darcy->model->completions[well].is_level;
}

static double energy_of_filled_wells(const mrcm_well_states *states, const mrcm_darcy *darcy)
{
    double sum = 0.0;
    for (int well = 0; well < darcy->model->wells->count; well++)
        sum += has_two_states(darcy, well) && darcy->bores.is_filled[well] ? states->energy[well] : 0.0;
    return sum;
}

mrcm_status mrcm_well_states_begin(mrcm_well_states *states, const mrcm_darcy *darcy, mrcm_error *error)
{
    const mrcm_model *model = darcy->model;
    memset(states->was_emptied, 0, model->wells->count * sizeof *states->was_emptied);
    memset(states->energy, 0, model->wells->count * sizeof *states->energy);
    if (!model->has_gravity)
        return MRCM_OK;
    for (int opening = model->first_opening[MRCM_SIDES]; opening < model->opening_count; opening++) {
        const double rise =
            mrcm_bore_head(&darcy->bores, model, opening, true) - mrcm_bore_head(&darcy->bores, model, opening, false);
        states->energy[model->openings[opening].owner - MRCM_SIDES] += darcy->links[opening].conductance * rise * rise;
    }
    MRCM_TRY(mrcm_ranks_reduce(model->grid.ranks, MRCM_SUM, states->energy, model->wells->count, error));
    states->is_guess = energy_of_filled_wells(states, darcy) > 0.0;
    return MRCM_OK;
}

/* The most that a change of heads with that energy can do to a well's net rate. The change in the flux has no more
 * energy than its cause, and the rest is the Cauchy-Schwarz inequality. */
static double largest_effect(const mrcm_darcy *darcy, int well, double energy)
{
    return sqrt(darcy->bores.yield[well].conductance * energy);
}

/* Positive if the well injects. */
static double injection(const mrcm_well_states *states, const mrcm_darcy *darcy, const mrcm_fluxes *fluxes, int well)
{
    return fluxes->intake[MRCM_SIDES + well] - LEAST_INJECTION * largest_effect(darcy, well, states->energy[well]);
}

/* Whether just the filled wells inject, and would do so if all were emptied. */
static bool is_guess_sure(const mrcm_well_states *states, const mrcm_darcy *darcy, const mrcm_fluxes *fluxes)
{
    const double energy = energy_of_filled_wells(states, darcy);
    for (int well = 0; well < darcy->model->wells->count; well++) {
        const double margin = (darcy->bores.is_filled[well] ? 1.0 : -1.0) * injection(states, darcy, fluxes, well);
        if (has_two_states(darcy, well) && margin <= largest_effect(darcy, well, energy))
            return false;
    }
    return true;
}

bool mrcm_well_states_revise(mrcm_well_states *states, mrcm_darcy *darcy, const mrcm_fluxes *fluxes)
{
    const bool starts_over = states->is_guess && !is_guess_sure(states, darcy, fluxes);
    bool changed = false;
    for (int well = 0; well < darcy->model->wells->count; well++) {
        bool *is_filled = &darcy->bores.is_filled[well];
        const bool fills = !starts_over && !states->was_emptied[well] && injection(states, darcy, fluxes, well) > 0.0;
        if (!has_two_states(darcy, well) || fills == *is_filled)
            continue;
        changed |= states->energy[well] > 0.0;
        states->was_emptied[well] = !fills && !starts_over && states->energy[well] > 0.0;
        *is_filled = fills;
    }
    states->is_guess = false;
    if (changed)
        mrcm_darcy_link(darcy);
    return changed;
}
