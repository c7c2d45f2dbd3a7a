/* Columns of coordinates or indices, and the grid that they give. */
#ifndef MRCM_IO_ROCK_FORMATS_COORDINATES_H
#define MRCM_IO_ROCK_FORMATS_COORDINATES_H

#include "io/rock/arrays/choice.h"
#include "io/text/number_table.h"

/* Takes such columns out of `names`. If they give the grid, `is_sorted` says that the table now has a row for each
 * cell, x fastest; those that the file lacks are zero, and have the line zero. */
mrcm_status mrcm_use_coordinates(mrcm_rock_file *rock, mrcm_number_table *table, mrcm_array_name *names,
                                 bool *is_sorted, mrcm_error *error);

#endif
