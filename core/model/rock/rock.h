/* The rock as the core reads it. */
#ifndef MRCM_MODEL_ROCK_ROCK_H
#define MRCM_MODEL_ROCK_ROCK_H

#include "base/options/options.h"
#include "model/grid/grid.h"
#include "mrcm/rock.h"

/* Each array is NULL until it is set. */
struct mrcm_rock {
    mrcm_arena arena;
    mrcm_grid grid;
    int components; /* of permeability */
    double *permeability, *porosity;
    unsigned char *active;
    mrcm_unit_system stated_units; /* by its file; consistent units if that does not say */
    bool origin_from_file;         /* and not zero, where older scripts and result files have it */
};

/* With no arrays yet. */
mrcm_status mrcm_rock_create_on(const mrcm_grid *grid, mrcm_rock **rock, mrcm_error *error);

#endif
