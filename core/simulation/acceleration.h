/* Extrapolating a fixed-point iteration x = g(x) on saturations. */
#ifndef MRCM_SIMULATION_ACCELERATION_H
#define MRCM_SIMULATION_ACCELERATION_H

#include "base/options/options.h"
#include "model/grid/grid.h"

enum { MRCM_ANDERSON_DEPTH = 8 };

/* Scalar products of each held change of the residual: with the newest change, and with the residual. */
typedef struct mrcm_products {
    double newest[MRCM_ANDERSON_DEPTH], residual[MRCM_ANDERSON_DEPTH];
} mrcm_products;

/* The residual is g(x) - x. */
typedef struct mrcm_accelerator {
    mrcm_acceleration method;
    const mrcm_grid *grid;
    int threads, depth, iterations;
    double *residual, *image;                                                         /* of the last iteration */
    double *residual_change[MRCM_ANDERSON_DEPTH], *image_change[MRCM_ANDERSON_DEPTH]; /* rings of `depth` */
    double gram[MRCM_ANDERSON_DEPTH][MRCM_ANDERSON_DEPTH];                            /* of residual_change */
    mrcm_products *block_products;
    double relaxation; /* Aitken's */
} mrcm_accelerator;

mrcm_status mrcm_accelerator_init(mrcm_accelerator *accelerator, mrcm_acceleration method, const mrcm_grid *grid,
                                  int threads, mrcm_arena *arena, mrcm_error *error);

/* Forgets all earlier iterations. */
void mrcm_accelerator_restart(mrcm_accelerator *accelerator);

/* Collective. Replaces `iterate` by the next one, in [0, 1], given its image under g. */
mrcm_status mrcm_accelerate(mrcm_accelerator *accelerator, const double *image, double *iterate, mrcm_error *error);

#endif
