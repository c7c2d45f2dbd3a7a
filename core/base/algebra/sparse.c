#include "base/algebra/sparse.h"

#include <math.h>
#include <string.h>

mrcm_status mrcm_sparse_init(mrcm_sparse *matrix, int size, size_t entries, mrcm_arena *arena, mrcm_error *error)
{
    matrix->size = 0;
    MRCM_NEW(arena, matrix->start, size + 1, error);
    MRCM_NEW(arena, matrix->diagonal, size, error);
    MRCM_NEW(arena, matrix->row, entries, error);
    MRCM_NEW(arena, matrix->value, entries, error);
    return MRCM_OK;
}

static void move_entry(mrcm_sparse *matrix, int from, int to)
{
    matrix->row[to] = matrix->row[from];
    matrix->value[to] = matrix->value[from];
}

void mrcm_sparse_add_to_column(mrcm_sparse *matrix, int row, double value)
{
    const int column = matrix->size - 1;
    int place = matrix->start[column];
    for (; place < matrix->start[column + 1]; place++) {
        if (matrix->row[place] == row) {
            matrix->value[place] += value;
            return;
        }
    }
    matrix->start[column + 1]++;
    if (row < column) { /* it takes the diagonal's place */
        const int diagonal = matrix->diagonal[column]++;
        move_entry(matrix, diagonal + 1, place);
        move_entry(matrix, diagonal, diagonal + 1);
        place = diagonal;
    }
    matrix->row[place] = row;
    matrix->value[place] = value;
}

/* vector += factor * the entries from `first` up to `last`. */
static inline void scatter(const mrcm_sparse *matrix, int first, int last, double factor, double *vector)
{
    for (int entry = first; entry < last; entry++)
        vector[matrix->row[entry]] += factor * matrix->value[entry];
}

void mrcm_sparse_multiply(const mrcm_sparse *matrix, const double *vector, double *product)
{
    memset(product, 0, matrix->size * sizeof *product);
    for (int column = 0; column < matrix->size; column++)
        scatter(matrix, matrix->start[column], matrix->start[column + 1], vector[column], product);
}

void mrcm_sparse_multiply_transposed(const mrcm_sparse *matrix, const double *vector, double *product)
{
    for (int column = 0; column < matrix->size; column++) {
        double sum = 0.0;
        for (int entry = matrix->start[column]; entry < matrix->start[column + 1]; entry++)
            sum += matrix->value[entry] * vector[matrix->row[entry]];
        product[column] = sum;
    }
}

/* Not BLAS's, whose order of summation depends on its threads. */
double mrcm_dot(const double *first, const double *second, int count)
{
    double sum[4] = {0};
    int index = 0;
    for (; index + 4 <= count; index += 4)
        for (int lane = 0; lane < 4; lane++)
            sum[lane] += first[index + lane] * second[index + lane];
    for (; index < count; index++)
        sum[0] += first[index] * second[index];
    return (sum[0] + sum[1]) + (sum[2] + sum[3]);
}

void mrcm_add_multiple(double *sum, double factor, const double *vector, int count)
{
    for (int index = 0; index < count; index++)
        sum[index] += factor * vector[index];
}

mrcm_status mrcm_krylov_init(mrcm_krylov *krylov, int size, mrcm_arena *arena, mrcm_error *error)
{
    double **vectors[] = {&krylov->per_pivot,  &krylov->shadow,  &krylov->direction, &krylov->image,
                          &krylov->correction, &krylov->scratch, &krylov->solution};
    for (size_t index = 0; index < sizeof vectors / sizeof *vectors; index++)
        MRCM_NEW(arena, *vectors[index], size, error);
    return MRCM_OK;
}

/* The pivots P for which (P + L) P^-1 (P + U) has the matrix's diagonal. */
static void find_pivots(const mrcm_sparse *matrix, double *per_pivot)
{
    for (int column = 0; column < matrix->size; column++) {
        const double diagonal = matrix->value[matrix->diagonal[column]];
        double pivot = diagonal;
        for (int entry = matrix->start[column]; entry < matrix->diagonal[column]; entry++) {
            const int row = matrix->row[entry];
            for (int mirror = matrix->diagonal[row] + 1; mirror < matrix->start[row + 1]; mirror++)
                if (matrix->row[mirror] == column)
                    pivot -= matrix->value[entry] * matrix->value[mirror] * per_pivot[row];
        }
        per_pivot[column] = 1.0 / fmax(pivot, 1e-14 * diagonal);
    }
}

/* vector = (P + L)^-1 vector */
static void solve_lower(const mrcm_sparse *matrix, const double *per_pivot, double *vector)
{
    for (int column = 0; column < matrix->size; column++) {
        vector[column] *= per_pivot[column];
        scatter(matrix, matrix->diagonal[column] + 1, matrix->start[column + 1], -vector[column], vector);
    }
}

/* result = (P + U)^-1 P vector, and remainder = -U result. */
static void solve_upper(const mrcm_sparse *matrix, const double *per_pivot, const double *vector, double *result,
                        double *remainder)
{
    memset(remainder, 0, matrix->size * sizeof *remainder);
    for (int column = matrix->size - 1; column >= 0; column--) {
        result[column] = vector[column] + per_pivot[column] * remainder[column];
        scatter(matrix, matrix->start[column], matrix->diagonal[column], -result[column], remainder);
    }
}

/* image = (P + L)^-1 A (P + U)^-1 P vector, in one pass over each triangle (Eisenstat's trick). */
static void apply(const mrcm_krylov *krylov, const mrcm_sparse *matrix, const double *vector, double *image)
{
    double *remainder = krylov->scratch;
    solve_upper(matrix, krylov->per_pivot, vector, image, remainder);
    for (int column = 0; column < matrix->size; column++) {
        const int diagonal = matrix->diagonal[column];
        const double result = image[column];
        image[column] = krylov->per_pivot[column] * (matrix->value[diagonal] * result - remainder[column]);
        scatter(matrix, diagonal + 1, matrix->start[column + 1], image[column] - result, remainder);
    }
}

/* BiCGStab on the preconditioned system, until `target` for the squared residual, a breakdown, or `limit`. Returns the
 * iterations that it took. */
static int iterate(mrcm_krylov *krylov, const mrcm_sparse *matrix, double *residual, double target, int limit)
{
    const int size = matrix->size;
    double *direction = krylov->direction, *image = krylov->image, *correction = krylov->correction;
    memcpy(krylov->shadow, residual, size * sizeof *residual);
    memcpy(direction, residual, size * sizeof *residual);
    double rho = mrcm_dot(residual, residual, size);
    for (int iteration = 1;; iteration++) {
        apply(krylov, matrix, direction, image);
        const double alpha = rho / mrcm_dot(krylov->shadow, image, size);
        if (!isfinite(alpha))
            return iteration;
        for (int row = 0; row < size; row++) {
            krylov->solution[row] += alpha * direction[row];
            residual[row] -= alpha * image[row];
        }
        if (mrcm_dot(residual, residual, size) <= target)
            return iteration;
        apply(krylov, matrix, residual, correction);
        const double omega = mrcm_dot(correction, residual, size) / mrcm_dot(correction, correction, size);
        if (!isfinite(omega))
            return iteration;
        for (int row = 0; row < size; row++) {
            krylov->solution[row] += omega * residual[row];
            residual[row] -= omega * correction[row];
        }
        const double next_rho = mrcm_dot(krylov->shadow, residual, size), beta = next_rho / rho * alpha / omega;
        if (iteration == limit || mrcm_dot(residual, residual, size) <= target || !isnormal(beta))
            return iteration;
        rho = next_rho;
        for (int row = 0; row < size; row++)
            direction[row] = residual[row] + beta * (direction[row] - omega * image[row]);
    }
}

bool mrcm_krylov_solve(mrcm_krylov *krylov, const mrcm_sparse *matrix, double *vector, double reduction, int limit)
{
    const int size = matrix->size;
    find_pivots(matrix, krylov->per_pivot);
    solve_lower(matrix, krylov->per_pivot, vector);
    memset(krylov->solution, 0, size * sizeof *vector);
    double remaining = mrcm_dot(vector, vector, size);
    const double target = reduction * reduction * remaining;
    while (remaining > target && limit > 0) {
        limit -= iterate(krylov, matrix, vector, target, limit);
        remaining = mrcm_dot(vector, vector, size);
    }
    solve_upper(matrix, krylov->per_pivot, krylov->solution, vector, krylov->scratch);
    return remaining <= target;
}
