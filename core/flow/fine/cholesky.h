/* Direct solves by CHOLMOD, for grids whose factor stays sparse. The pattern is analysed once. */
#ifndef MRCM_FLOW_FINE_CHOLESKY_H
#define MRCM_FLOW_FINE_CHOLESKY_H

#include "flow/fine/gradients.h"
#include "flow/fine/matrix.h"

#include <cholmod.h>

typedef struct mrcm_cholesky {
    cholmod_common common;
    cholmod_factor *factor;
    cholmod_dense *answer, *work[2];
} mrcm_cholesky;

void mrcm_cholesky_init(mrcm_cholesky *cholesky);
void mrcm_cholesky_release(mrcm_cholesky *cholesky);

/* Fails with MRCM_NOT_CONVERGED if the matrix is singular to rounding. */
mrcm_status mrcm_cholesky_factor(mrcm_cholesky *cholesky, const mrcm_matrix *matrix, mrcm_error *error);

/* Its context is the factored `cholesky`. Out of memory it gives zeros, and mrcm_cholesky_check then fails. */
mrcm_preconditioner mrcm_cholesky_substitute;
mrcm_status mrcm_cholesky_check(const mrcm_cholesky *cholesky, mrcm_error *error);

#endif
