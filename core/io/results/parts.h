/* A result file has one writer, rank 0, and one layout, whatever the ranks. What they hold in parts passes through
 * rank 0 in slabs, so that it never holds a whole array. */
#ifndef MRCM_IO_RESULTS_PARTS_H
#define MRCM_IO_RESULTS_PARTS_H

#include "io/results/file.h"
#include "model/grid/grid.h"

/* Both are collective, and `file` is NULL except on rank 0. A rank's checkpoint has `count` values, which belong at
 * `places` in the file's. */
mrcm_status mrcm_write_cells(const mrcm_result_file *file, const mrcm_grid *grid, mrcm_data data, int record,
                             const double *values, int components, mrcm_error *error);
mrcm_status mrcm_write_checkpoint(const mrcm_result_file *file, mrcm_ranks *ranks, int record, size_t size,
                                  const size_t *places, size_t count, const double *values, mrcm_error *error);

/* Each rank reads for itself. */
mrcm_status mrcm_read_checkpoint(const mrcm_result_file *file, int record, const size_t *places, size_t count,
                                 double *values, mrcm_error *error);

/* The first `count` records of a cell array, between files of the same grid. */
mrcm_status mrcm_copy_cells(const mrcm_result_file *source, const mrcm_result_file *file, const int cells[3],
                            mrcm_data data, int count, mrcm_error *error);

#endif
