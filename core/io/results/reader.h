/* Reading a result file: everything but the frames' arrays, which are read when they are asked for. */
#ifndef MRCM_IO_RESULTS_READER_H
#define MRCM_IO_RESULTS_READER_H

#include "io/results/store.h"

/* The two halves of it. The first reads the settings and the whole grid's outline, and `store` must be released even if
 * it fails. The second reads the rest, for `grid` or a part of it. */
mrcm_status mrcm_store_begin_reading(const char *path, mrcm_store **store, mrcm_outline *grid, mrcm_error *error);
mrcm_status mrcm_store_finish_reading(mrcm_store *store, const mrcm_grid *grid, mrcm_error *error);

/* The number of rows that the history had when frame `index` of `file` was saved. */
mrcm_status mrcm_result_rows_at_frame(const mrcm_result_file *file, int index, int *rows, mrcm_error *error);

#endif
