/* Building a set of named cell arrays. */
#ifndef MRCM_BASE_FIELDS_H
#define MRCM_BASE_FIELDS_H

#include "base/memory.h"
#include "mrcm/fields.h"

enum { MRCM_MAX_FIELDS = 8 };

typedef struct mrcm_field {
    const char *name; /* a string literal */
    int components;
    double *values;
} mrcm_field;

/* Empty when zeroed. The values belong to the arena that they came from. */
struct mrcm_fields {
    int count;
    mrcm_field field[MRCM_MAX_FIELDS];
};

/* Adds a zeroed array and returns its values. NULL, with `error` filled, if there is no memory. */
double *mrcm_fields_add(mrcm_fields *fields, mrcm_arena *arena, const char *name, int components, int cell_count,
                        mrcm_error *error);

/* As mrcm_fields_values, for writing. */
double *mrcm_fields_edit(mrcm_fields *fields, const char *name);

#endif
