/* A grid in Eclipse's output files. */
#ifndef MRCM_IO_GRID_EGRID_H
#define MRCM_IO_GRID_EGRID_H

#include "io/grid/grid_file.h"

/* The grid's own path names an EGRID file or an INIT file. The other is read too, if it lies beside it. */
mrcm_status mrcm_read_egrid_and_init(mrcm_grid_file *grid, mrcm_error *error);

/* For a deck's GDFILE, which gives the shape and ACTNUM, and for its IMPORT, which may give any array. */
mrcm_status mrcm_import_arrays(mrcm_grid_file *grid, const char *path, mrcm_error *error);

#endif
