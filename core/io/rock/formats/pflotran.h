/* PFLOTRAN's two kinds of input in HDF5: gridded data sets, and lists with the cell that each value belongs to. */
#ifndef MRCM_IO_ROCK_FORMATS_PFLOTRAN_H
#define MRCM_IO_ROCK_FORMATS_PFLOTRAN_H

#include "io/rock/arrays/shapes.h"

#include <hdf5.h>

/* Whether the group's attributes say which axes its data run along. */
bool mrcm_is_gridded_group(hid_t file, const char *group);

/* Takes the grid from such a group and the shape of its data, and says where each cell's value will lie. */
mrcm_status mrcm_take_gridded_layout(mrcm_rock_file *rock, hid_t file, const char *group, const mrcm_array_shape *shape,
                                     size_t stride[3], mrcm_error *error);

/* Replaces `values` by a list in the order of the cells, which `ids` count from 1. */
mrcm_status mrcm_sort_by_cell_ids(const mrcm_rock_file *rock, const double *ids, size_t count, double **values,
                                  mrcm_error *error);

#endif
