/* The operations that work by region, or with a function: EQUALREG and its like, OPERATE, OPERATER and COPYBOX. */
#ifndef MRCM_IO_GRID_OPERATIONS_H
#define MRCM_IO_GRID_OPERATIONS_H

#include "io/grid/grid_file.h"

bool mrcm_is_grid_operation(mrcm_span keyword);
mrcm_status mrcm_read_grid_operations(mrcm_grid_file *grid, mrcm_error *error);

#endif
