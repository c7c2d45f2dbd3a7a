/* Direct solves by CHOLMOD, which analyses the pattern once. */
#ifndef MRCM_FLOW_FINE_CHOLESKY_H
#define MRCM_FLOW_FINE_CHOLESKY_H

#include "flow/fine/matrix.h"

#include <cholmod.h>

/* Ready when zeroed, but for `supernodal`, which is the faster mode where the factor is dense. */
typedef struct mrcm_cholesky {
    bool supernodal, started;
    cholmod_common common;
    cholmod_factor *factor;
} mrcm_cholesky;

mrcm_status mrcm_cholesky_solve(mrcm_cholesky *cholesky, const mrcm_matrix *matrix, double *solution,
                                mrcm_error *error);
void mrcm_cholesky_release(mrcm_cholesky *cholesky);

#endif
