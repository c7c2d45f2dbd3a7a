#include "flow/fine/cholesky.h"

#include <omp.h>
#include <string.h>

/* In rows. Below it, the search for a better ordering costs more than a run gains. */
enum { LEAST_FOR_METIS = 50000 };

static cholmod_dense *factor_and_solve(mrcm_cholesky *cholesky, const mrcm_matrix *matrix)
{
    const size_t size = matrix->size;
    cholmod_common *common = &cholesky->common;
    cholmod_sparse sparse = {.nrow = size,
                             .ncol = size,
                             .nzmax = matrix->row_start[size],
                             .p = matrix->row_start,
                             .i = matrix->column,
                             .x = matrix->value,
                             .stype = 1,
                             .itype = CHOLMOD_INT,
                             .xtype = CHOLMOD_REAL,
                             .dtype = CHOLMOD_DOUBLE,
                             .packed = true};
    cholmod_dense right_side = {.nrow = size,
                                .ncol = 1,
                                .nzmax = size,
                                .d = size,
                                .x = matrix->right_side,
                                .xtype = CHOLMOD_REAL,
                                .dtype = CHOLMOD_DOUBLE};
    if (!cholesky->factor)
        cholesky->factor = cholmod_analyze(&sparse, common);
    if (!cholesky->factor || !cholmod_factorize(&sparse, cholesky->factor, common) || cholesky->factor->minor < size)
        return NULL;
    return cholmod_solve(CHOLMOD_A, cholesky->factor, &right_side, common);
}

mrcm_status mrcm_cholesky_solve(mrcm_cholesky *cholesky, const mrcm_matrix *matrix, double *solution, mrcm_error *error)
{
    if (!cholesky->started) {
        cholmod_start(&cholesky->common);
        cholesky->common.print = 0;
        cholesky->common.supernodal = cholesky->supernodal ? CHOLMOD_SUPERNODAL : CHOLMOD_SIMPLICIAL;
        if (matrix->size > LEAST_FOR_METIS)
            cholesky->common.nmethods = 3; /* the better of AMD's ordering and METIS's */
        cholesky->started = true;
    }
    /* CHOLMOD asks for four threads in its innermost loops, which only slows it. */
    const int levels = omp_get_max_active_levels();
    omp_set_max_active_levels(0);
    cholmod_dense *answer = factor_and_solve(cholesky, matrix);
    omp_set_max_active_levels(levels);

    if (!answer && cholesky->common.status < CHOLMOD_OK)
        return mrcm_fail(error, MRCM_NO_MEMORY, "out of memory while factoring the pressure equation");
    if (!answer)
        return mrcm_fail(error, MRCM_NOT_CONVERGED,
                         "the pressure equation is singular to rounding: the permeability's contrast is too high");
    memcpy(solution, answer->x, matrix->size * sizeof *solution);
    cholmod_free_dense(&answer, &cholesky->common);
    return MRCM_OK;
}

void mrcm_cholesky_release(mrcm_cholesky *cholesky)
{
    if (!cholesky->started)
        return;
    cholmod_free_factor(&cholesky->factor, &cholesky->common);
    cholmod_finish(&cholesky->common);
    cholesky->started = false;
}
