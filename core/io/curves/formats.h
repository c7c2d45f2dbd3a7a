/* What the reader of each format of relative permeabilities is asked for, and gives back. */
#ifndef MRCM_IO_CURVES_FORMATS_H
#define MRCM_IO_CURVES_FORMATS_H

#include "io/eclipse/deck.h"
#include "io/text/account.h"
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

/* Of the row that is `rank`th by rising water saturation: where it lies, and that saturation, infinite past the last.
 */
int mrcm_curve_place(const mrcm_curve *curve, int rank);
double mrcm_curve_saturation(const mrcm_curve *curve, int rank);

/* A row for each saturation of either curve, so that both stay exactly as they are. */
mrcm_status mrcm_merge_curves(const mrcm_curve *water, const mrcm_curve *oil, mrcm_arena *arena,
                              mrcm_curve_table *table, mrcm_error *error);

/* A table may leave a value to be interpolated between the rows that have one. It is NaN until then. */
void mrcm_interpolate_defaults(const double *saturation, double *values, int count, int stride);

/* Lists the current keyword, or the arrays that it sets, if they would change the curves. */
mrcm_status mrcm_list_curve_changes(mrcm_deck *deck, mrcm_name_list *list, mrcm_error *error);

/* SWOF, or SWFN with SOF2 or SOF3. */
mrcm_status mrcm_read_eclipse_curves(mrcm_curve_file *file, mrcm_error *error);

mrcm_status mrcm_read_curve_columns(mrcm_curve_file *file, mrcm_error *error);

/* Checks columns that were read so, and makes them the one SWOF table. */
mrcm_status mrcm_take_curve_columns(const mrcm_curve_file *file, mrcm_fluid_tables *tables, mrcm_error *error);

#endif
