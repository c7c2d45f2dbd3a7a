#include "base/algebra/lu.h"

/* About a minute's work, which could not be cancelled. */
static const double MOST_OPERATIONS = 1e11;

static mrcm_status failure(const mrcm_lu *lu, int size, mrcm_error *error)
{
    if (lu->common.status == KLU_SINGULAR)
        return mrcm_fail(error, MRCM_NOT_CONVERGED, "the transport equations of %d cells are singular", size);
    return mrcm_fail(error, MRCM_NO_MEMORY, "out of memory: could not factor the transport equations of %d cells",
                     size);
}

static mrcm_status analyse(mrcm_lu *lu, const mrcm_sparse *matrix, mrcm_error *error)
{
    klu_defaults(&lu->common);
    lu->common.scale = -1; /* scaling the rows would spoil the dominance */
    lu->symbolic = klu_analyze(matrix->size, matrix->start, matrix->row, &lu->common);
    if (!lu->symbolic)
        return failure(lu, matrix->size, error);
    if (lu->symbolic->est_flops > MOST_OPERATIONS)
        return mrcm_fail(error, MRCM_BAD_INPUT,
                         "the transport equations couple too many of the %d cells to be factored; the TransportSolver "
                         "Reordered needs no factors",
                         matrix->size);
    const double bytes = (lu->symbolic->lnz + lu->symbolic->unz) * (sizeof(double) + sizeof(int));
    return bytes < 1e8 ? MRCM_OK : mrcm_check_memory(bytes, "TransportSolver: factoring the whole Jacobian", error);
}

mrcm_status mrcm_lu_factor(mrcm_lu *lu, const mrcm_sparse *matrix, mrcm_error *error)
{
    if (lu->numeric) {
        if (klu_refactor(matrix->start, matrix->row, matrix->value, lu->symbolic, lu->numeric, &lu->common))
            return MRCM_OK;
        return failure(lu, matrix->size, error);
    }
    mrcm_lu_release(lu);
    MRCM_TRY(analyse(lu, matrix, error));
    lu->numeric = klu_factor(matrix->start, matrix->row, matrix->value, lu->symbolic, &lu->common);
    return lu->numeric ? MRCM_OK : failure(lu, matrix->size, error);
}

void mrcm_lu_solve(mrcm_lu *lu, double *vector)
{
    klu_solve(lu->symbolic, lu->numeric, lu->symbolic->n, 1, vector, &lu->common);
}

void mrcm_lu_solve_transposed(mrcm_lu *lu, double *vector)
{
    klu_tsolve(lu->symbolic, lu->numeric, lu->symbolic->n, 1, vector, &lu->common);
}

void mrcm_lu_release(mrcm_lu *lu)
{
    if (lu->numeric)
        klu_free_numeric(&lu->numeric, &lu->common);
    if (lu->symbolic)
        klu_free_symbolic(&lu->symbolic, &lu->common);
}
