/* What the reader of each format of relative permeabilities is asked for, and gives back. */
#ifndef MRCM_IO_CURVES_FORMATS_H
#define MRCM_IO_CURVES_FORMATS_H

#include "io/text/account.h"
#include "io/text/input_file.h"
#include "model/fluid/tables.h"

/* Values against saturation, as the file has them. */
typedef struct mrcm_curve {
    const char *path;
    int rows, stride;                  /* from a row to the next, in all three arrays */
    const double *saturation, *values; /* NULL if the file has no such curve */
    const int *lines;
    bool is_against_oil; /* saturation */
} mrcm_curve;

typedef struct mrcm_curve_file {
    mrcm_input_file input;
    const mrcm_monitor *monitor;
    mrcm_arena *arena;

    mrcm_curve water, oil, capillary;
    mrcm_account account;
} mrcm_curve_file;

/* A row for each saturation of either curve, so that both stay exactly as they are. */
mrcm_status mrcm_merge_curves(const mrcm_curve *water, const mrcm_curve *oil, mrcm_arena *arena,
                              mrcm_curve_table *table, mrcm_error *error);

/* A table may leave a value to be interpolated between the rows that have one. It is NaN until then. */
void mrcm_interpolate_defaults(const double *saturation, double *values, int count, int stride);

/* SWOF, or SWFN with SOF2 or SOF3. */
mrcm_status mrcm_read_eclipse_curves(mrcm_curve_file *file, mrcm_error *error);

mrcm_status mrcm_read_curve_columns(mrcm_curve_file *file, mrcm_error *error);

#endif
