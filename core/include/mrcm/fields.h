/* Named cell arrays in double precision: one frame of a run, or one flow solution. */
#ifndef MRCM_FIELDS_H
#define MRCM_FIELDS_H

#include "mrcm/status.h"

typedef struct mrcm_fields mrcm_fields;

MRCM_API int mrcm_fields_count(const mrcm_fields *fields);

/* NULL past the last array. */
MRCM_API const char *mrcm_fields_name(const mrcm_fields *fields, int index);

/* A cell's components lie together, and cells run x fastest. NULL if there is no such array. `components` may be
 * NULL. The values belong to `fields`. */
MRCM_API const double *mrcm_fields_values(const mrcm_fields *fields, const char *name, int *components);

#endif
