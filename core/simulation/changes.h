/* Measuring what a step has changed. All that returns a status is collective. */
#ifndef MRCM_SIMULATION_CHANGES_H
#define MRCM_SIMULATION_CHANGES_H

#include "model/fluxes.h"
#include "simulation/keepsakes.h"

/* Sums over cells, of a change of their saturations. */
typedef struct mrcm_movement {
    double water;       /* the saturations after it */
    double gain, moved; /* the changes, with their signs and without */
    double implicit;    /* the latter, each times 1 for backward Euler and 0 for the midpoint rule */
    double squared;
} mrcm_movement;

/* `reach` is transport's. */
mrcm_status mrcm_measure_movement(const mrcm_model *model, int threads, const double *before, const double *after,
                                  const double *reach, mrcm_movement *movement, mrcm_error *error);

/* The same, each times its pore volume. */
typedef struct mrcm_uptake {
    double gain, moved, squared;
} mrcm_uptake;

mrcm_status mrcm_measure_uptake(const mrcm_model *model, int threads, const double *before, const double *after,
                                mrcm_uptake *uptake, mrcm_error *error);

/* Enough of a flow to tell how the next differs. */
typedef struct mrcm_last_flow {
    const mrcm_model *model;
    int threads;
    double *face[3], *intake;
} mrcm_last_flow;

/* Sums over faces, sides and wells, of rates without their signs. */
typedef struct mrcm_flow_difference {
    double size, change;
    double product;                  /* of the two flows through the faces, with its sign */
    double front_size, front_change; /* of the faces, each times the jump in saturation across it */
    double exchange;                 /* of the sides and wells */
} mrcm_flow_difference;

mrcm_status mrcm_last_flow_init(mrcm_last_flow *last, const mrcm_model *model, int threads, mrcm_keepsakes *keepsakes,
                                mrcm_arena *arena, mrcm_error *error);
mrcm_status mrcm_last_flow_take(const mrcm_last_flow *last, const mrcm_fluxes *fluxes, mrcm_error *error);

/* `saturation` is padded. */
mrcm_status mrcm_last_flow_compare(const mrcm_last_flow *last, const mrcm_fluxes *fluxes, const double *saturation,
                                   mrcm_flow_difference *difference, mrcm_error *error);

#endif
