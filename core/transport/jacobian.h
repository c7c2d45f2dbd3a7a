/* The Jacobian of the transport equations. It is an M-matrix, and diagonally dominant by columns. */
#ifndef MRCM_TRANSPORT_JACOBIAN_H
#define MRCM_TRANSPORT_JACOBIAN_H

#include "base/algebra/sparse.h"
#include "transport/equations.h"

typedef struct mrcm_jacobian {
    mrcm_sparse matrix;
    int *column; /* of each row, from 1, during assembly; otherwise 0, as it is at -1 */
} mrcm_jacobian;

/* With room for all nodes. */
mrcm_status mrcm_jacobian_init(mrcm_jacobian *jacobian, const mrcm_problem *problem, mrcm_arena *arena,
                               mrcm_error *error);

/* The residuals of `rows`, which must rise, and their Jacobian with all other rows held. Its pattern depends on the
 * fluxes alone. */
void mrcm_linearise(const mrcm_equations *equations, const int *rows, int count, double *residual,
                    mrcm_jacobian *jacobian);

#endif
