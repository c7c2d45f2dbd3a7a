/* The longest step for which explicit upwinding keeps saturations in order. */
#ifndef MRCM_TRANSPORT_STABILITY_H
#define MRCM_TRANSPORT_STABILITY_H

#include "transport/problem.h"

/* How steep a cell's outflow of water can be in its saturation, for each unit of total outflow, of buoyancy below it
 * and of buoyancy above it. */
typedef struct mrcm_slopes {
    double flow, sinking, rising;
} mrcm_slopes;

mrcm_slopes mrcm_slopes_at(const mrcm_fluid *fluid, double saturation);

/* Fills the slope of the outflow to other cells, for each of `cells` in turn. */
void mrcm_sum_slopes(mrcm_slopes unit, const mrcm_problem *problem, const mrcm_fluxes *fluxes, mrcm_cell_range cells,
                     double *slope);

typedef struct mrcm_stability {
    mrcm_slopes steepest;
    double tiny_volume; /* cells with less pore volume are always solved implicitly, and so set no limit */
    int threads;
} mrcm_stability;

void mrcm_stability_init(mrcm_stability *stability, const mrcm_model *model, int threads);

/* Collective. Infinity if nothing can move, and NaN if a flux is not finite. */
mrcm_status mrcm_stable_step(const mrcm_stability *stability, const mrcm_problem *problem, const mrcm_fluxes *fluxes,
                             double *step, mrcm_error *error);

#endif
