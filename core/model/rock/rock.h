/* The rock as the core reads it. */
#ifndef MRCM_MODEL_ROCK_ROCK_H
#define MRCM_MODEL_ROCK_ROCK_H

#include "base/fields.h"
#include "base/options/options.h"
#include "model/grid/grid.h"
#include "mrcm/geometry.h"

enum { MRCM_GEOMETRY_ARRAYS = MRCM_GEOMETRY_CORNERS + 1, MRCM_MAX_CONNECTIONS = 100000000 };

/* Each array is NULL until it is set. */
struct mrcm_rock {
    mrcm_arena arena;
    mrcm_grid grid;
    int components; /* of permeability */
    double *permeability, *porosity;
    unsigned char *active;
    double *geometry[MRCM_GEOMETRY_ARRAYS];
    double *arrays[MRCM_ROCK_ARRAYS]; /* valid in inactive cells too */
    int connection_count;
    mrcm_connection *connections;  /* of the whole grid, on every rank */
    mrcm_unit_system stated_units; /* by its file; consistent units if that does not say */
    bool origin_from_file;         /* and not zero, where older scripts and result files have it */
    double origin_from_corner[3];  /* where they have it: zero, unless the rock was cut from what was read */
    const char *account;           /* of reading its file, or NULL */
    int other_count;
    mrcm_field *others; /* its file's further arrays */
};

/* With no arrays yet. */
mrcm_status mrcm_rock_create_on(const mrcm_grid *grid, mrcm_rock **rock, mrcm_error *error);

static inline bool mrcm_rock_is_switched_on(const mrcm_rock *rock, size_t cell)
{
    return !rock->active || rock->active[cell];
}

/* For the setters: makes `array` a copy of `values`, with zero for those that are not valid. */
mrcm_status mrcm_rock_replace(mrcm_rock *rock, double **array, const double *values, size_t count,
                              bool (*is_valid)(double), mrcm_error *error);

#endif
