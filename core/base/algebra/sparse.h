/* Square sparse matrices by columns, and an iterative solver for those that are nearly triangular. */
#ifndef MRCM_BASE_ALGEBRA_SPARSE_H
#define MRCM_BASE_ALGEBRA_SPARSE_H

#include "base/memory.h"

/* A column holds its entries above the diagonal from start[column], the diagonal at diagonal[column], then the rest. */
typedef struct mrcm_sparse {
    int size;
    int *start, *diagonal, *row;
    double *value;
} mrcm_sparse;

/* The vectors of BiCGStab, and the pivots of its preconditioner. */
typedef struct mrcm_krylov {
    double *per_pivot, *shadow, *direction, *image, *correction, *scratch, *solution;
} mrcm_krylov;

/* Empty, with room for `size` columns. */
mrcm_status mrcm_sparse_init(mrcm_sparse *matrix, int size, size_t entries, mrcm_arena *arena, mrcm_error *error);

static inline void mrcm_sparse_add_column(mrcm_sparse *matrix, double diagonal, const int *rows, const double *values,
                                          int count)
{
    const int column = matrix->size++;
    int above = matrix->start[column], below = above + count;
    matrix->start[column + 1] = below + 1;
    for (int entry = 0; entry < count; entry++) {
        const bool is_above = rows[entry] < column;
        const int place = is_above ? above : below;
        matrix->row[place] = rows[entry];
        matrix->value[place] = values[entry];
        above += is_above;
        below -= !is_above;
    }
    matrix->diagonal[column] = above;
    matrix->row[above] = column;
    matrix->value[above] = diagonal;
}

/* Adds to an entry of the last column, which it makes if need be. */
void mrcm_sparse_add_to_column(mrcm_sparse *matrix, int row, double value);

void mrcm_sparse_multiply(const mrcm_sparse *matrix, const double *vector, double *product);
void mrcm_sparse_multiply_transposed(const mrcm_sparse *matrix, const double *vector, double *product);

double mrcm_dot(const double *first, const double *second, int count);
void mrcm_add_multiple(double *sum, double factor, const double *vector, int count);

mrcm_status mrcm_krylov_init(mrcm_krylov *krylov, int size, mrcm_arena *arena, mrcm_error *error);

/* Overwrites the right-hand side in `vector` with the solution, by BiCGStab with a diagonal incomplete LU. The matrix
 * must be an M-matrix. Returns whether the residual fell by `reduction` within `limit` iterations. */
bool mrcm_krylov_solve(mrcm_krylov *krylov, const mrcm_sparse *matrix, double *vector, double reduction, int limit);

#endif
