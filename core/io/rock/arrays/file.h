/* What the reader of each format is asked for and gives back, and the steps that the formats share. */
#ifndef MRCM_IO_ROCK_ARRAYS_FILE_H
#define MRCM_IO_ROCK_ARRAYS_FILE_H

#include "base/options/options.h"
#include "io/rock/arrays/names.h"
#include "io/text/account.h"
#include "io/text/input_file.h"
#include "model/grid/grid.h"

/* One value for each cell of the file's grid, wherever the format left them. */
typedef struct mrcm_cell_values {
    const double *values; /* NULL if the file has no such property */
    size_t stride[3];
    int start[3];            /* the cell of the first value, which is zero unless they cover only the window */
    const char *path, *name; /* for messages; the name may be "" */
    mrcm_meaning meaning;    /* of the name */
    int part;                /* 1, 2 or 3 if one array has Kx, Ky and Kz */
    const int *lines;        /* of each value, laid out alike; may be NULL */
} mrcm_cell_values;

/* Where the file puts its first cell along an axis. */
typedef struct mrcm_anchor {
    enum { MRCM_NOWHERE, MRCM_AT_SIDE, MRCM_AT_CENTRE } kind;
    double place;
} mrcm_anchor;

typedef struct mrcm_rock_file {
    const char *path, *wanted; /* FileArray, or "" */
    bool for_porosity;         /* this is PorosityFileName */
    bool in_true_shape;        /* for mrcm_rock_read_grid, whose user has no options to set */
    const mrcm_options *options;
    const mrcm_monitor *monitor;
    mrcm_arena *arena;

    int cells[3];             /* zeros until the options or the file give them */
    const char *cells_source; /* what gave them, for messages */
    double spacing[3];        /* zeros unless the file gives it */
    mrcm_anchor anchor[3];
    const char *length_unit; /* "m", "ft" or "cm", or NULL unless the file says */
    mrcm_cell_values property[MRCM_PROPERTY_COUNT];
    const char *format; /* for the account */
    mrcm_account account;
} mrcm_rock_file;

/* Refuses if `bytes` more, and then the rock that is made of the file's window, would not fit in memory. */
mrcm_status mrcm_check_room(const mrcm_rock_file *rock, double bytes, mrcm_error *error);

/* Takes the grid that the file states at `line`, which must be within the limit and agree with any known already. */
mrcm_status mrcm_set_file_cells(mrcm_rock_file *rock, const double cells[3], const char *source, int line,
                                mrcm_error *error);

/* For `count` values with no shape, if the grid is still unknown: SPE10's, or a request for FileCells. */
mrcm_status mrcm_require_file_cells(mrcm_rock_file *rock, const char *what, size_t count, int line, mrcm_error *error);

/* The cells that FileWindow keeps. */
mrcm_status mrcm_file_window(const mrcm_rock_file *rock, mrcm_box *window, mrcm_error *error);

/* Makes `array` the property `role`, x fastest, with `step` from one cell's value to the next. */
void mrcm_place_values(mrcm_rock_file *rock, mrcm_role role, mrcm_cell_values array, size_t step);

/* The same for `count` values in a row: one for each cell, or all Kx, then all Ky, then all Kz. */
mrcm_status mrcm_place_list(mrcm_rock_file *rock, mrcm_role role, mrcm_cell_values array, size_t count,
                            mrcm_error *error);

/* Makes Ky and Kz follow Kx, each `offset` further on. */
void mrcm_place_components(mrcm_rock_file *rock, size_t offset);

#endif
