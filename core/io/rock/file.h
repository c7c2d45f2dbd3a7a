/* What the reader of each format is asked for and gives back, and the steps that the formats share. */
#ifndef MRCM_IO_ROCK_FILE_H
#define MRCM_IO_ROCK_FILE_H

#include "io/rock/names.h"
#include "io/text/input_file.h"
#include "model/grid/grid.h"

/* One value for each cell of the file's grid, wherever the format left them. */
typedef struct mrcm_cell_values {
    const double *values; /* NULL if the file has no such property */
    size_t stride[3];
    int start[3];            /* the cell of the first value, which is zero unless they cover only the window */
    const char *path, *name; /* for messages; the name may be "" */
    const int *lines;        /* of each value, laid out alike; may be NULL */
} mrcm_cell_values;

typedef struct mrcm_rock_file {
    const char *path, *wanted; /* FileArray, or "" */
    bool for_porosity;         /* this is PorosityFileName */
    const int *window;         /* FileWindow */
    const mrcm_monitor *monitor;
    mrcm_arena *arena;

    int cells[3];             /* zeros until the options or the file give them */
    const char *cells_source; /* what gave them, for messages */
    double spacing[3];        /* zeros unless the file gives it */
    const char *length_unit;  /* "m", "ft" or "cm", or NULL unless the file says */
    mrcm_cell_values property[MRCM_PROPERTY_COUNT];
} mrcm_rock_file;

enum { MRCM_MAX_RANK = 8 };

/* An array of NumPy or HDF5: its last index runs fastest unless `is_column_major`. */
typedef struct mrcm_array_shape {
    int rank;
    size_t extent[MRCM_MAX_RANK];
    bool is_column_major;
} mrcm_array_shape;

mrcm_status mrcm_read_eclipse_rock(mrcm_rock_file *rock, const mrcm_input_file *file, mrcm_error *error);
mrcm_status mrcm_read_text_rock(mrcm_rock_file *rock, const mrcm_input_file *file, mrcm_error *error);
mrcm_status mrcm_read_npy_rock(mrcm_rock_file *rock, const mrcm_input_file *file, mrcm_error *error);
mrcm_status mrcm_read_hdf5_rock(mrcm_rock_file *rock, mrcm_error *error);

/* Each needs only the start of the file. */
bool mrcm_is_npy(const mrcm_input_file *file);
bool mrcm_is_hdf5(const mrcm_input_file *file);

/* Whether a data set is named as permeability or porosity, in a file that no other reader has a claim to. */
bool mrcm_hdf5_holds_rock(const char *path);

/* Takes the grid that the file states at `line`, which must be within the limit and agree with any known already. */
mrcm_status mrcm_set_file_cells(mrcm_rock_file *rock, const double cells[3], const char *source, int line,
                                mrcm_error *error);

/* For `count` values with no shape, if the grid is still unknown: SPE10's, or a request for FileCells. */
mrcm_status mrcm_require_file_cells(mrcm_rock_file *rock, const char *what, size_t count, int line, mrcm_error *error);

/* The cells that FileWindow keeps. */
mrcm_status mrcm_file_window(const mrcm_rock_file *rock, mrcm_box *window, mrcm_error *error);

/* For each property, the position among `names` of the array that gives it, or -1. A NULL name is passed over. */
mrcm_status mrcm_choose_arrays(const mrcm_rock_file *rock, const char *const *names, int count,
                               int chosen[MRCM_PROPERTY_COUNT], mrcm_error *error);

/* What a file's only array is taken for. `title` may be "". */
mrcm_status mrcm_role_of_sole_array(const mrcm_rock_file *rock, const char *title, mrcm_role *role, mrcm_error *error);

/* Makes `array` the property `role`, x fastest, with `step` from one cell's value to the next. */
void mrcm_place_values(mrcm_rock_file *rock, mrcm_role role, mrcm_cell_values array, size_t step);

/* The same for `count` values in a row: one for each cell, or all Kx, then all Ky, then all Kz. */
mrcm_status mrcm_place_list(mrcm_rock_file *rock, mrcm_role role, mrcm_cell_values array, size_t count,
                            mrcm_error *error);

/* Refuses a shape with no values or too many, before they are read. */
mrcm_status mrcm_count_array_values(const mrcm_array_shape *shape, const char *path, size_t *count, mrcm_error *error);

/* The same as mrcm_place_list for an array with a shape, which gives the grid if that is unknown. */
mrcm_status mrcm_place_array(mrcm_rock_file *rock, mrcm_role role, mrcm_cell_values array,
                             const mrcm_array_shape *shape, mrcm_error *error);

#endif
