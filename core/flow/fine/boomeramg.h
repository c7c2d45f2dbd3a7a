/* Iterative solves on several ranks, by hypre: conjugate gradients, preconditioned with BoomerAMG. */
#ifndef MRCM_FLOW_FINE_BOOMERAMG_H
#define MRCM_FLOW_FINE_BOOMERAMG_H

#include "flow/fine/matrix.h"

typedef struct mrcm_boomeramg_settings {
    double tolerance;      /* on the residual's 2-norm, relative to the right side's */
    double strength;       /* the threshold for a strong connection */
    int aggressive_levels; /* of coarsening */
} mrcm_boomeramg_settings;

/* Collective, on a matrix that has `ranks`. Starts from zero. Falling short of the tolerance is no failure. */
mrcm_status mrcm_boomeramg_solve(const mrcm_matrix *matrix, mrcm_boomeramg_settings settings, double *solution,
                                 mrcm_error *error);

#endif
