/* The cells' corners, from whichever keywords give the grid's shape. */
#ifndef MRCM_IO_GRID_CORNERS_H
#define MRCM_IO_GRID_CORNERS_H

#include "io/grid/grid_file.h"

/* In the rock's unit of length, with z as elevation. `monitor` hears of repairs. */
mrcm_status mrcm_find_corners(const mrcm_grid_file *grid, mrcm_rock *rock, const mrcm_monitor *monitor,
                              mrcm_error *error);

/* Applies MAPAXES, which changes the drawing and nothing else. */
void mrcm_put_on_map(mrcm_grid_file *grid, mrcm_rock *rock);

#endif
