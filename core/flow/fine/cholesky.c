#include "flow/fine/cholesky.h"

#include <string.h>

void mrcm_cholesky_init(mrcm_cholesky *cholesky)
{
    *cholesky = (mrcm_cholesky){0};
    cholmod_common *common = &cholesky->common;
    cholmod_start(common);
    common->print = 0;
    common->supernodal = CHOLMOD_SIMPLICIAL;
    common->final_ll = true; /* or negative pivots pass */
    /* Left to choose, CHOLMOD may call METIS, which catches the process's SIGTERM and reseeds its rand(). */
    common->nmethods = 1;
    common->method[0].ordering = CHOLMOD_AMD;
}

void mrcm_cholesky_release(mrcm_cholesky *cholesky)
{
    cholmod_free_dense(&cholesky->answer, &cholesky->common);
    cholmod_free_dense(&cholesky->work[0], &cholesky->common);
    cholmod_free_dense(&cholesky->work[1], &cholesky->common);
    cholmod_free_factor(&cholesky->factor, &cholesky->common);
    cholmod_finish(&cholesky->common);
}

mrcm_status mrcm_cholesky_check(const mrcm_cholesky *cholesky, mrcm_error *error)
{
    if (cholesky->common.status < CHOLMOD_OK)
        return mrcm_fail(error, MRCM_NO_MEMORY, "out of memory while factoring the pressure equation");
    return MRCM_OK;
}

mrcm_status mrcm_cholesky_factor(mrcm_cholesky *cholesky, const mrcm_matrix *matrix, mrcm_error *error)
{
    const size_t size = matrix->size;
    cholmod_sparse sparse = {.nrow = size,
                             .ncol = size,
                             .nzmax = matrix->row_start[size],
                             .p = matrix->row_start,
                             .nz = matrix->row_length,
                             .i = matrix->column,
                             .x = matrix->value,
                             .stype = 1,
                             .itype = CHOLMOD_INT,
                             .xtype = CHOLMOD_REAL,
                             .dtype = CHOLMOD_DOUBLE};
    if (!cholesky->factor)
        cholesky->factor = cholmod_analyze(&sparse, &cholesky->common);
    const bool factored = cholesky->factor && cholmod_factorize(&sparse, cholesky->factor, &cholesky->common);
    MRCM_TRY(mrcm_cholesky_check(cholesky, error));
    if (!factored || cholesky->factor->minor < size)
        return mrcm_fail(error, MRCM_NOT_CONVERGED, "the pressure equation is singular to rounding");
    return MRCM_OK;
}

void mrcm_cholesky_substitute(void *context, const double *inflow, double *pressure)
{
    mrcm_cholesky *cholesky = context;
    const size_t size = cholesky->factor->n;
    cholmod_dense right_side = {.nrow = size,
                                .ncol = 1,
                                .nzmax = size,
                                .d = size,
                                .x = (double *)inflow,
                                .xtype = CHOLMOD_REAL,
                                .dtype = CHOLMOD_DOUBLE};
    if (cholmod_solve2(CHOLMOD_A, cholesky->factor, &right_side, NULL, &cholesky->answer, NULL, &cholesky->work[0],
                       &cholesky->work[1], &cholesky->common))
        memcpy(pressure, cholesky->answer->x, size * sizeof *pressure);
    else
        memset(pressure, 0, size * sizeof *pressure);
}
