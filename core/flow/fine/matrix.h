/* The pressure equation as a sparse, symmetric, positive definite system: a row for each cell, then one for each well.
 * Each rank has the rows of its own cells, and the last one those of the wells too. */
#ifndef MRCM_FLOW_FINE_MATRIX_H
#define MRCM_FLOW_FINE_MATRIX_H

#include "flow/darcy.h"

/* Compressed rows, each with its diagonal first. The pattern is the same for every saturation and control. */
typedef struct mrcm_matrix {
    mrcm_ranks *ranks;
    int first, size;                      /* this rank's rows, in the numbering of all unknowns that `column` has */
    int first_well;                       /* in that numbering too */
    int *number;                          /* of each cell's unknown */
    int *row_start, *row_length, *column; /* a row may not fill its room */
    double *value, *right_side;
    double *ground; /* each row's sum, which rounding hides in the diagonal */
} mrcm_matrix;

/* All are collective. */
mrcm_status mrcm_matrix_init(mrcm_matrix *matrix, const mrcm_darcy *darcy, mrcm_arena *arena, mrcm_error *error);
mrcm_status mrcm_matrix_assemble(mrcm_matrix *matrix, const mrcm_darcy *darcy, mrcm_error *error);

/* Fills the solution's pressures from the unknowns of the rank's rows. */
mrcm_status mrcm_matrix_unpack(const mrcm_matrix *matrix, const mrcm_model *model, const double *unknowns,
                               mrcm_solution *solution, mrcm_error *error);

#endif
