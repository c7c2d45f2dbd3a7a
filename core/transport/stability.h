/* The longest step for which explicit upwinding keeps saturations in order. */
#ifndef MRCM_TRANSPORT_STABILITY_H
#define MRCM_TRANSPORT_STABILITY_H

#include "transport/problem.h"

typedef struct mrcm_stability {
    /* The steepest that a cell's outflow of water can be in its saturation, for each unit of total outflow, of
     * buoyancy below it and of buoyancy above it. */
    double flow_slope, sinking_slope, rising_slope;
    double tiny_volume; /* cells with less pore volume are always solved implicitly, and so set no limit */
    int threads;
} mrcm_stability;

/* Both are collective. */
mrcm_status mrcm_stability_init(mrcm_stability *stability, const mrcm_model *model, int threads, mrcm_error *error);

/* Infinity if nothing can move, and NaN if a flux is not finite. */
mrcm_status mrcm_stable_step(const mrcm_stability *stability, const mrcm_problem *problem, const mrcm_fluxes *fluxes,
                             double *step, mrcm_error *error);

#endif
