/* A result file has one writer, rank 0, and one layout, whatever the ranks. What they hold in parts passes through
 * rank 0 in slabs, so that it never holds a whole array. */
#ifndef MRCM_IO_RESULTS_RANK_PARTS_H
#define MRCM_IO_RESULTS_RANK_PARTS_H

#include "io/results/checksum.h"
#include "io/results/file.h"
#include "model/grid/grid.h"

/* Both are collective, and `file` is NULL except on rank 0. There the values are added to `checksum`, unless that is
 * NULL. */
mrcm_status mrcm_write_cells(const mrcm_result_file *file, const mrcm_grid *grid, mrcm_data data, int record,
                             const double *values, int components, mrcm_checksum *checksum, mrcm_error *error);
mrcm_status mrcm_write_checkpoint(const mrcm_result_file *file, mrcm_ranks *ranks, int record,
                                  const mrcm_checkpoint *checkpoint, mrcm_error *error);

/* Each rank reads for itself. */
mrcm_status mrcm_read_checkpoint(const mrcm_result_file *file, int record, const size_t *places, size_t count,
                                 double *values, mrcm_error *error);

/* Reads all of a frame, and fails unless it is the one that was saved: by its checksum or, where it has none, because
 * the file has not changed since it was opened. Writes it to `copy`, a file of the same grid, unless that is NULL. */
mrcm_status mrcm_check_frame(const mrcm_result_file *file, int index, mrcm_result_file *copy, mrcm_error *error);

#endif
