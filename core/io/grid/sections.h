/* Reading a deck for its grid. */
#ifndef MRCM_IO_GRID_SECTIONS_H
#define MRCM_IO_GRID_SECTIONS_H

#include "io/grid/grid_file.h"

/* The deck's current keyword. After the grid is built, it must be one that gives or changes a cell array. */
mrcm_status mrcm_read_grid_keyword(mrcm_grid_file *grid, mrcm_error *error);

/* RUNSPEC, GRID and EDIT, or all of a file that has no sections. */
mrcm_status mrcm_read_grid_sections(mrcm_grid_file *grid, mrcm_error *error);

/* The cell arrays of PROPS, REGIONS and SOLUTION. The grid does not depend on them, so a fault there is a warning. */
mrcm_status mrcm_read_later_sections(mrcm_grid_file *grid, mrcm_error *error);

#endif
