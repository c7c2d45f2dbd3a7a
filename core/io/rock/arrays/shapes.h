/* Fitting arrays that have a shape to the grid. */
#ifndef MRCM_IO_ROCK_ARRAYS_SHAPES_H
#define MRCM_IO_ROCK_ARRAYS_SHAPES_H

#include "io/rock/arrays/file.h"

enum { MRCM_MAX_RANK = 8 };

/* An array of NumPy or HDF5: its last index runs fastest unless `is_column_major`. */
typedef struct mrcm_array_shape {
    int rank;
    size_t extent[MRCM_MAX_RANK];
    bool is_column_major;
} mrcm_array_shape;

/* Refuses a shape with no values or too many, before they are read. */
mrcm_status mrcm_count_array_values(const mrcm_array_shape *shape, const char *path, size_t *count, mrcm_error *error);

/* The same, and takes the grid from the shape if it is still unknown. */
mrcm_status mrcm_expect_array(mrcm_rock_file *rock, const char *name, const mrcm_array_shape *shape, size_t *count,
                              mrcm_error *error);

/* As mrcm_place_list, for an array that was expected. */
mrcm_status mrcm_place_array(mrcm_rock_file *rock, mrcm_role role, mrcm_cell_values array,
                             const mrcm_array_shape *shape, mrcm_error *error);

#endif
