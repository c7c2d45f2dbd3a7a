/* Whether a result file holds the start of this very run. */
#ifndef MRCM_IO_RESULTS_COMPARISON_H
#define MRCM_IO_RESULTS_COMPARISON_H

#include "io/results/store.h"
#include "model/model.h"

/* Finishes reading `stored`, whose grid is `outline`, and fails, naming the differences, unless it was made with the
 * rock and the options of `run`, the curves of `model`, the initial `saturation`, given as for mrcm_simulate, and
 * frames at `report_times`. */
mrcm_status mrcm_compare_runs(const mrcm_store *run, const mrcm_model *model, const double *saturation,
                              const double *report_times, mrcm_store *stored, const mrcm_outline *outline,
                              mrcm_error *error);

#endif
