#include "flow/fine/linear.h"

#include "flow/fine/boomeramg.h"
#include "flow/fine/multigrid.h"

#include <math.h>

enum { MOST_STEPS = 300, MULTIGRID_BYTES_PER_ENTRY = 40 };

mrcm_status mrcm_linear_create(const mrcm_darcy *darcy, mrcm_linear_method method, mrcm_linear **result,
                               mrcm_error *error)
{
    MRCM_NEW_OBJECT(*result, error);
    mrcm_linear *linear = *result;
    linear->method = method;
    linear->monitor = darcy->monitor;
    mrcm_cholesky_init(&linear->cholesky);
    MRCM_TRY(mrcm_matrix_init(&linear->matrix, darcy, &linear->arena, error));
    MRCM_NEW(&linear->arena, linear->unknowns, linear->matrix.size, error);
    return MRCM_OK;
}

void mrcm_linear_rest(mrcm_linear *linear)
{
    mrcm_arena_release(&linear->scratch);
}

void mrcm_linear_destroy(mrcm_linear *linear)
{
    if (!linear)
        return;
    mrcm_linear_rest(linear);
    mrcm_cholesky_release(&linear->cholesky);
    mrcm_arena_release(&linear->arena);
}

static mrcm_status make_network(const mrcm_matrix *matrix, mrcm_network *network, mrcm_arena *arena, mrcm_error *error)
{
    *network = (mrcm_network){.size = matrix->size, .ground = matrix->ground};
    MRCM_NEW(arena, network->edges, (matrix->row_start[matrix->size] - matrix->size) / 2, error);
    for (int row = 0; row < matrix->size; row++)
        for (int entry = matrix->row_start[row]; entry < matrix->row_start[row] + matrix->row_length[row]; entry++)
            if (matrix->column[entry] > row && matrix->value[entry] != 0.0)
                network->edges[network->edge_count++] = (mrcm_edge){row, matrix->column[entry], -matrix->value[entry]};
    return MRCM_OK;
}

mrcm_status mrcm_linear_prepare(mrcm_linear *linear, const mrcm_darcy *darcy, mrcm_error *error)
{
    const mrcm_matrix *matrix = &linear->matrix;
    mrcm_arena *scratch = &linear->scratch;
    MRCM_TRY(mrcm_matrix_assemble(&linear->matrix, darcy, error));
    if (linear->method == MRCM_LINEAR_BOOMERAMG)
        return MRCM_OK;
    MRCM_TRY(mrcm_check_memory((double)MULTIGRID_BYTES_PER_ENTRY * matrix->row_start[matrix->size], "a fine-grid solve",
                               error));
    MRCM_TRY(make_network(matrix, &linear->network, scratch, error));
    if (linear->method == MRCM_LINEAR_CHOLESKY) {
        if (mrcm_cholesky_factor(&linear->cholesky, matrix, NULL) == MRCM_OK)
            return mrcm_gradients_init(&linear->gradients, &linear->network, mrcm_cholesky_substitute,
                                       &linear->cholesky, scratch, error);
        /* A matrix that is singular to rounding is no trouble to multigrid. */
        MRCM_TRY(mrcm_cholesky_check(&linear->cholesky, error));
    }
    mrcm_multigrid *multigrid;
    MRCM_TRY(mrcm_multigrid_create(&linear->network, &multigrid, scratch, error));
    return mrcm_gradients_init(&linear->gradients, &linear->network, mrcm_multigrid_cycle, multigrid, scratch, error);
}

static void scale(double *values, int count, double factor)
{
    for (int index = 0; index < count; index++)
        values[index] *= factor;
}

mrcm_status mrcm_linear_solve(mrcm_linear *linear, double tolerance, mrcm_error *error)
{
    const mrcm_matrix *matrix = &linear->matrix;
    /* In units in which the residual's square can neither overflow nor vanish. */
    double unit = 1e-300;
    for (int row = 0; row < matrix->size; row++)
        unit = fabs(matrix->right_side[row]) > unit ? fabs(matrix->right_side[row]) : unit;
    MRCM_TRY(mrcm_ranks_reduce(matrix->ranks, MRCM_GREATEST, &unit, 1, error));
    unit = scalbn(1.0, ilogb(unit));
    scale(matrix->right_side, matrix->size, 1.0 / unit);
    if (linear->method == MRCM_LINEAR_BOOMERAMG) {
        const mrcm_boomeramg_settings settings = {tolerance, .strength = 0.25, .aggressive_levels = 1};
        MRCM_TRY(mrcm_boomeramg_solve(matrix, settings, linear->unknowns, error));
    } else {
        linear->gradients.monitor = linear->monitor;
        if (mrcm_gradients_solve(&linear->gradients, matrix->right_side, linear->unknowns, tolerance, MOST_STEPS) < 0)
            return mrcm_fail(error, MRCM_CANCELLED, "cancelled");
    }
    scale(linear->unknowns, matrix->size, unit);
    return mrcm_cholesky_check(&linear->cholesky, error);
}
