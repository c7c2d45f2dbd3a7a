/* Making a rock of what a file says of its grid. */
#ifndef MRCM_IO_GRID_BUILD_H
#define MRCM_IO_GRID_BUILD_H

#include "io/grid/grid_file.h"

/* Ends the GRID section. From then on TRANX, PORV and their like start from their calculated values. */
mrcm_status mrcm_begin_edit_section(mrcm_grid_file *grid, mrcm_error *error);

/* After the EDIT section, if there is one. The caller destroys `rock`, also after a failure. */
mrcm_status mrcm_build_grid(mrcm_grid_file *grid, mrcm_rock **rock, mrcm_error *error);

#endif
