/* What a run leaves. */
#ifndef MRCM_SIMULATION_RESULTS_H
#define MRCM_SIMULATION_RESULTS_H

#include "mrcm/simulation.h"
#include "simulation/frames.h"
#include "io/results/history.h"

struct mrcm_results {
    mrcm_arena arena;
    mrcm_rock *rock;
    mrcm_options *options;
    mrcm_fields constants;
    mrcm_frames frames;
    mrcm_history history;
    const char *unknown_setting; /* the first line of a file's settings that `options` could not take, or NULL */
};

/* With copies of `rock` and `options`, and nothing else yet. Destroy `results` even if this fails. */
mrcm_status mrcm_results_create(const mrcm_rock *rock, const mrcm_options *options, mrcm_results **results,
                                mrcm_error *error);

/* The two halves of opening a file. The first reads its settings and its whole grid, and `results` must be destroyed
 * even if it fails. The second reads the rest, for `grid` or a part of it. */
mrcm_status mrcm_results_begin_reading(const char *path, mrcm_results **results, mrcm_outline *grid, mrcm_error *error);
mrcm_status mrcm_results_finish_reading(mrcm_results *results, const mrcm_grid *grid, mrcm_error *error);

/* The number of rows that the history had when frame `index` of `file` was saved. */
mrcm_status mrcm_results_rows_at_frame(const mrcm_result_file *file, int index, int *rows, mrcm_error *error);

#endif
