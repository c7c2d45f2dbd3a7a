/* Iterative solves by hypre: conjugate gradients, preconditioned with BoomerAMG. */
#ifndef MRCM_FLOW_FINE_MULTIGRID_H
#define MRCM_FLOW_FINE_MULTIGRID_H

#include "flow/fine/matrix.h"

typedef struct mrcm_multigrid_settings {
    double tolerance;      /* on the residual's 2-norm, relative to the right side's */
    double strength;       /* BoomerAMG's threshold for a strong connection */
    int aggressive_levels; /* of coarsening */
} mrcm_multigrid_settings;

/* Collective. Starts from zero. Starts MPI, which hypre needs, if the host has not. */
mrcm_status mrcm_multigrid_solve(const mrcm_matrix *matrix, mrcm_multigrid_settings settings, double *solution,
                                 mrcm_error *error);

#endif
