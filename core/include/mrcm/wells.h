/* Where the wells of the option `Wells` lie, for drawing them. */
#ifndef MRCM_WELLS_H
#define MRCM_WELLS_H

#include "mrcm/options.h"

typedef struct mrcm_wells mrcm_wells;

/* On a whole grid, given as for mrcm_rock_create. */
MRCM_API mrcm_status mrcm_wells_create(const int cells[3], const double spacing[3], const double origin[3],
                                       const mrcm_options *options, mrcm_wells **wells, mrcm_error *error);
MRCM_API void mrcm_wells_destroy(mrcm_wells *wells);

/* NULL past the last well. */
MRCM_API const char *mrcm_wells_name(const mrcm_wells *wells, int index);

/* The two ends of a well: on its axis, at the outer faces of its first and last layers. NaN past the last well. */
MRCM_API void mrcm_wells_get_ends(const mrcm_wells *wells, int index, double first[3], double last[3]);

#endif
