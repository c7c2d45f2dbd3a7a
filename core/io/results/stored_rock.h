/* A run's rock: copied for its results, written to their file, and read back. */
#ifndef MRCM_IO_RESULTS_STORED_ROCK_H
#define MRCM_IO_RESULTS_STORED_ROCK_H

#include "io/results/file.h"
#include "model/rock/rock.h"

/* Destroy `copy` even if this fails. */
mrcm_status mrcm_copy_rock(const mrcm_rock *rock, mrcm_rock **copy, mrcm_error *error);

/* Sets the sizes that the rock decides. */
void mrcm_plan_rock_shape(const mrcm_rock *rock, mrcm_result_shape *shape);

/* Collective, and `file` is NULL except on rank 0. The rock must have porosity. */
mrcm_status mrcm_write_rock(const mrcm_result_file *file, const mrcm_rock *rock, mrcm_arena *scratch,
                            mrcm_error *error);

/* The file's `connection_count` of them, whose cells it checks to lie in the grid. */
mrcm_status mrcm_read_stored_connections(const mrcm_result_file *file, mrcm_arena *arena, mrcm_connection **connections,
                                         mrcm_error *error);

/* The part of it that `grid` holds. Destroy `rock` even if this fails. */
mrcm_status mrcm_read_stored_rock(const mrcm_result_file *file, const mrcm_grid *grid, mrcm_arena *scratch,
                                  mrcm_rock **rock, mrcm_error *error);

#endif
