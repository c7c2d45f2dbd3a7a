/* The pressure equation as a sparse, symmetric, positive definite system: a row for each cell, then one for each well.
 */
#ifndef MRCM_FLOW_FINE_MATRIX_H
#define MRCM_FLOW_FINE_MATRIX_H

#include "flow/darcy.h"

/* Compressed rows, each with its diagonal first. The pattern is the same for every saturation and control. */
typedef struct mrcm_matrix {
    int size;
    int *row_start, *row_length, *column;
    double *value, *right_side;
} mrcm_matrix;

mrcm_status mrcm_matrix_init(mrcm_matrix *matrix, const mrcm_darcy *darcy, mrcm_arena *arena, mrcm_error *error);
void mrcm_matrix_assemble(mrcm_matrix *matrix, const mrcm_darcy *darcy);

#endif
