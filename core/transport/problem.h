/* What a transport step is given, cell by cell. */
#ifndef MRCM_TRANSPORT_PROBLEM_H
#define MRCM_TRANSPORT_PROBLEM_H

#include "transport/rank_boundary.h"
#include "transport/stencil.h"

/* Along one axis, water sinks from a cell through its side `below`, with the coefficient buoyancy[cell]. */
typedef struct mrcm_sinking {
    int below;
    double *buoyancy; /* padded */
} mrcm_sinking;

typedef struct mrcm_problem {
    const mrcm_model *model;
    int sinking_count;
    mrcm_sinking sinking[3];
    int *first_opening, *next_opening; /* each cell's list of openings, counted from 1 */
    mrcm_rank_boundary boundary;

    /* Of the step being solved. */
    const mrcm_fluxes *fluxes;
    mrcm_stencil stencil;
    double per_step; /* one over the step */
    const double *before;
    double *after;
} mrcm_problem;

mrcm_status mrcm_problem_init(mrcm_problem *problem, const mrcm_model *model, mrcm_arena *arena, mrcm_error *error);

static inline void mrcm_add_openings(const mrcm_problem *problem, int cell, double *outflow, double *water_inflow)
{
    for (int next = problem->first_opening[cell]; next; next = problem->next_opening[next - 1]) {
        const double inflow = problem->fluxes->inflow[next - 1];
        if (inflow > 0.0)
            *water_inflow += inflow * problem->fluxes->water_fraction[next - 1];
        else
            *outflow -= inflow;
    }
}

/* Through an opening, into its cell, whose own fractional flow is `fraction`. */
static inline double mrcm_water_inflow(const mrcm_fluxes *fluxes, int opening, double fraction)
{
    return fluxes->inflow[opening] * (fluxes->inflow[opening] > 0.0 ? fluxes->water_fraction[opening] : fraction);
}

#endif
