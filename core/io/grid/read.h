/* Reading an Eclipse grid in its true shape: the first and last steps, which the reader of whole decks takes too. */
#ifndef MRCM_IO_GRID_READ_H
#define MRCM_IO_GRID_READ_H

#include "io/grid/grid_file.h"

mrcm_rock_file mrcm_file_in_true_shape(const char *path, const mrcm_monitor *monitor, mrcm_arena *arena);

/* Moves the file's further arrays to the rock, and writes its account. */
mrcm_status mrcm_finish_grid(mrcm_grid_file *grid, mrcm_rock *rock, mrcm_error *error);

#endif
