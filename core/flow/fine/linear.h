/* Solving the pressure equation's matrix, for one right side after another. All that can fail is collective. */
#ifndef MRCM_FLOW_FINE_LINEAR_H
#define MRCM_FLOW_FINE_LINEAR_H

#include "flow/fine/cholesky.h"

/* All are preconditioners of conjugate gradients. Only BoomerAMG works on several ranks, and only there. */
typedef enum mrcm_linear_method {
    MRCM_LINEAR_CHOLESKY,
    MRCM_LINEAR_MULTIGRID,
    MRCM_LINEAR_BOOMERAMG
} mrcm_linear_method;

typedef struct mrcm_linear {
    mrcm_arena arena;
    mrcm_linear_method method;
    const mrcm_monitor *monitor;
    mrcm_matrix matrix;
    double *unknowns; /* one for each of its rows */
    mrcm_cholesky cholesky;

    /* These last from mrcm_linear_prepare to mrcm_linear_rest. */
    mrcm_arena scratch;
    mrcm_network network;
    mrcm_gradients gradients;
} mrcm_linear;

/* Destroy it after a failure too. */
mrcm_status mrcm_linear_create(const mrcm_darcy *darcy, mrcm_linear_method method, mrcm_linear **linear,
                               mrcm_error *error);
void mrcm_linear_destroy(mrcm_linear *linear);

/* Assembles the matrix and its right side, and makes the preconditioner. */
mrcm_status mrcm_linear_prepare(mrcm_linear *linear, const mrcm_darcy *darcy, mrcm_error *error);

/* Fills `unknowns`, and uses up the matrix's right side. Aims to lower the residual's 2-norm by `tolerance`, and leaves
 * it to the caller to judge the result. */
mrcm_status mrcm_linear_solve(mrcm_linear *linear, double tolerance, mrcm_error *error);

/* Gives back the memory that the next mrcm_linear_prepare would fill anew. */
void mrcm_linear_rest(mrcm_linear *linear);

#endif
