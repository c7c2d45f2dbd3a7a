/* A whole run in one call. */
#include "base/error.h"
#include "model/rock/rock.h"
#include "mrcm/run.h"

mrcm_status mrcm_simulate(const mrcm_rock *rock, const double *saturation, const mrcm_options *options,
                          const mrcm_monitor *monitor, mrcm_results **results, mrcm_error *error)
{
    *results = NULL;
    mrcm_run *run;
    MRCM_TRY(mrcm_run_create(rock, saturation, options, &run, error));
    mrcm_status status = MRCM_OK;
    while (!mrcm_run_has_ended(run))
        status = mrcm_run_advance(run, monitor, error);
    if (status == MRCM_OK)
        status = mrcm_ranks_agree(rock->grid.ranks, mrcm_run_results(run, results, error), error);
    else
        mrcm_run_results(run, results, NULL); /* the finished frames, if there are any */
    mrcm_run_destroy(run);
    return status;
}
