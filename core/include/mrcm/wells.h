/* Where the wells of the option `Wells` lie: for drawing them, and for taking them to another grid. */
#ifndef MRCM_WELLS_H
#define MRCM_WELLS_H

#include "mrcm/rock.h"

typedef struct mrcm_wells mrcm_wells;

typedef enum mrcm_well_kind { MRCM_KIND_UNSAID, MRCM_KIND_PRODUCER, MRCM_KIND_INJECTOR } mrcm_well_kind;

/* On a whole grid, given as for mrcm_rock_create. Wells that fit it only when x= and y= count from its corner
 * are placed so, as a run places them on rock from a file. */
MRCM_API mrcm_status mrcm_wells_create(const int cells[3], const double spacing[3], const double origin[3],
                                       const mrcm_options *options, mrcm_wells **wells, mrcm_error *error);
MRCM_API void mrcm_wells_destroy(mrcm_wells *wells);

/* NULL past the last well. */
MRCM_API const char *mrcm_wells_name(const mrcm_wells *wells, int index);

/* What the well's text last said of it up to `time`, or else first says after that. */
MRCM_API mrcm_well_kind mrcm_wells_kind(const mrcm_wells *wells, int index, double time);

/* A line through any well from its heel to its toe: its path, or else through the centres of its cells. `rock` is NULL,
 * or a whole rock, whose corners and active cells then count. Fills x, y and z of up to `room` points, and gives the
 * number of all in `count`, which is zero for a well without cells. */
MRCM_API mrcm_status mrcm_wells_get_trajectory(const mrcm_wells *wells, int index, const mrcm_rock *rock,
                                               double *points, int room, int *count, mrcm_error *error);

/* Whether it is one run of cells along k. The next two functions suit only such wells. */
MRCM_API bool mrcm_wells_is_column(const mrcm_wells *wells, int index);

/* The two ends of a well: on its axis, at the outer faces of its first and last layers. NaN past the last well. */
MRCM_API void mrcm_wells_get_ends(const mrcm_wells *wells, int index, double first[3], double last[3]);

/* On a rock with corners: fills x, y and z of where a well enters and leaves each of its active cells, in the order of
 * k, and returns the number of points, which is at most twice the layers. A run or a flow turns x= and y= into i= and
 * j= there, so make `wells` from its options. */
MRCM_API int mrcm_wells_get_path(const mrcm_wells *wells, int index, const mrcm_rock *rock, double *points);

/* Rewrites `Wells`, given on the old grid, so that each well keeps its place on a new one: a part of the old grid, in
 * cells of any size. Refuses any other, if there are wells. Warns of wells and open sides that are cut off. */
MRCM_API mrcm_status mrcm_wells_regrid(mrcm_options *options, const int old_cells[3], const double old_spacing[3],
                                       const double old_origin[3], const int cells[3], const double spacing[3],
                                       const double origin[3], const mrcm_monitor *monitor, mrcm_error *error);

/* Adds `shift` to the points of all paths in `Wells`, for a grid whose origin has moved by that. */
MRCM_API mrcm_status mrcm_wells_shift_paths(mrcm_options *options, const double shift[3], mrcm_error *error);

#endif
