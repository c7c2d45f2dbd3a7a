#include "flow/fine/boomeramg.h"

#include <HYPRE.h>
#include <HYPRE_parcsr_ls.h>
#include <_hypre_utilities.h>
#include <mpi.h>

enum { MAX_ITERATIONS = 500, BYTES_PER_ENTRY = 100 };

typedef struct hypre_system {
    MPI_Comm communicator;
    HYPRE_IJMatrix matrix;
    HYPRE_IJVector right_side, solution;
} hypre_system;

static MPI_Comm communicator_of(const mrcm_matrix *matrix)
{
    return MPI_Comm_f2c(mrcm_ranks_communicator(matrix->ranks));
}

static HYPRE_IJVector new_vector(const mrcm_matrix *matrix, const double *values)
{
    HYPRE_IJVector vector;
    HYPRE_IJVectorCreate(communicator_of(matrix), matrix->first, matrix->first + matrix->size - 1, &vector);
    HYPRE_IJVectorSetObjectType(vector, HYPRE_PARCSR);
    HYPRE_IJVectorInitialize(vector);
    if (values)
        HYPRE_IJVectorSetValues(vector, matrix->size, NULL, values);
    HYPRE_IJVectorAssemble(vector);
    return vector;
}

/* `numbers` has zeroed room for twice the rows, and is left holding their numbers. */
static HYPRE_IJMatrix new_matrix(const mrcm_matrix *matrix, int *numbers)
{
    const int size = matrix->size, first = matrix->first, last = first + size - 1;
    int *own_columns = numbers, *other_columns = numbers + size;
    for (int row = 0; row < size; row++) {
        for (int entry = matrix->row_start[row]; entry < matrix->row_start[row] + matrix->row_length[row]; entry++)
            other_columns[row] += matrix->column[entry] < first || matrix->column[entry] > last;
        own_columns[row] = matrix->row_length[row] - other_columns[row];
    }
    HYPRE_IJMatrix copy;
    HYPRE_IJMatrixCreate(communicator_of(matrix), first, last, first, last, &copy);
    HYPRE_IJMatrixSetObjectType(copy, HYPRE_PARCSR);
    HYPRE_IJMatrixSetDiagOffdSizes(copy, own_columns, other_columns);
    HYPRE_IJMatrixInitialize(copy);
    for (int row = 0; row < size; row++)
        numbers[row] = first + row;
    HYPRE_IJMatrixSetValues2(copy, size, matrix->row_length, numbers, matrix->row_start, matrix->column, matrix->value);
    HYPRE_IJMatrixAssemble(copy);
    return copy;
}

static void iterate(const hypre_system *system, mrcm_boomeramg_settings settings)
{
    void *matrix, *right_side, *solution;
    HYPRE_IJMatrixGetObject(system->matrix, &matrix);
    HYPRE_IJVectorGetObject(system->right_side, &right_side);
    HYPRE_IJVectorGetObject(system->solution, &solution);

    HYPRE_Solver cycle, gradients;
    HYPRE_BoomerAMGCreate(&cycle);
    HYPRE_BoomerAMGSetMaxIter(cycle, 1);
    HYPRE_BoomerAMGSetTol(cycle, 0.0);
    HYPRE_BoomerAMGSetStrongThreshold(cycle, settings.strength);
    HYPRE_BoomerAMGSetAggNumLevels(cycle, settings.aggressive_levels);
    HYPRE_BoomerAMGSetKeepTranspose(cycle, 1);
    HYPRE_ParCSRPCGCreate(system->communicator, &gradients);
    HYPRE_ParCSRPCGSetTol(gradients, settings.tolerance);
    HYPRE_ParCSRPCGSetTwoNorm(gradients, 1);
    HYPRE_ParCSRPCGSetMaxIter(gradients, MAX_ITERATIONS);
    HYPRE_ParCSRPCGSetPrecond(gradients, HYPRE_BoomerAMGSolve, HYPRE_BoomerAMGSetup, cycle);
    HYPRE_ParCSRPCGSetup(gradients, matrix, right_side, solution);
    HYPRE_ParCSRPCGSolve(gradients, matrix, right_side, solution);
    HYPRE_ParCSRPCGDestroy(gradients);
    HYPRE_BoomerAMGDestroy(cycle);
}

static mrcm_status solve(const mrcm_matrix *matrix, mrcm_boomeramg_settings settings, int *numbers, double *solution,
                         mrcm_error *error)
{
    static bool started;
    MRCM_TRY(mrcm_ranks_check(matrix->ranks, error));
    /* The error flag is the process's, and the host may use hypre too. No public function sets it. */
    const HYPRE_Int hosts_errors = HYPRE_GetError();
    HYPRE_ClearAllErrors();
    if (!started)
        HYPRE_Init();
    started = true;
    const hypre_system system = {communicator_of(matrix), new_matrix(matrix, numbers),
                                 new_vector(matrix, matrix->right_side), new_vector(matrix, NULL)};
    iterate(&system, settings);
    const int errors = HYPRE_GetError() & ~HYPRE_ERROR_CONV;
    HYPRE_IJVectorGetValues(system.solution, matrix->size, numbers, solution);
    HYPRE_IJVectorDestroy(system.solution);
    HYPRE_IJVectorDestroy(system.right_side);
    HYPRE_IJMatrixDestroy(system.matrix);
    hypre_error_flag = hosts_errors;
    if (errors)
        return mrcm_fail(error, MRCM_NOT_CONVERGED,
                         "hypre gave up on the fine-grid pressure equation, with error flags %d: check the sizes of "
                         "the rates, pressures and permeabilities",
                         errors);
    return MRCM_OK;
}

mrcm_status mrcm_boomeramg_solve(const mrcm_matrix *matrix, mrcm_boomeramg_settings settings, double *solution,
                                 mrcm_error *error)
{
    /* hypre ends the process if it runs out of memory. */
    MRCM_TRY(mrcm_check_memory((double)BYTES_PER_ENTRY * matrix->row_start[matrix->size], "a fine-grid solve", error));
    mrcm_arena scratch = {0};
    int *numbers;
    MRCM_NEW(&scratch, numbers, 2 * (size_t)matrix->size, error);
    mrcm_status status;
#pragma omp critical(mrcm_hypre) /* its error flag is global */
    status = solve(matrix, settings, numbers, solution, error);
    mrcm_arena_release(&scratch);
    return status;
}
