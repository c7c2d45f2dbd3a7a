/* Sparse LU factors by KLU, which finds the matrix's triangular structure by itself. */
#ifndef MRCM_BASE_ALGEBRA_LU_H
#define MRCM_BASE_ALGEBRA_LU_H

#include "base/algebra/sparse.h"

#include <klu.h>

/* Empty when zeroed. */
typedef struct mrcm_lu {
    klu_common common;
    klu_symbolic *symbolic;
    klu_numeric *numeric;
} mrcm_lu;

/* The matrix must be diagonally dominant by columns, so that the diagonal gives stable pivots whatever the values. Its
 * pattern must be that of the last call, whose analysis is reused, unless mrcm_lu_release came between. Fails with
 * MRCM_NOT_CONVERGED if the matrix is singular. */
mrcm_status mrcm_lu_factor(mrcm_lu *lu, const mrcm_sparse *matrix, mrcm_error *error);

/* Both overwrite the right-hand side with the solution. */
void mrcm_lu_solve(mrcm_lu *lu, double *vector);
void mrcm_lu_solve_transposed(mrcm_lu *lu, double *vector);

void mrcm_lu_release(mrcm_lu *lu);

#endif
