/* The column of fluid outside each `Hydrostatic` side. At each depth it is the mean of what flows in the side's cells
 * there, so that fluid at rest stays at rest. */
#ifndef MRCM_FLOW_HYDROSTATIC_SIDES_H
#define MRCM_FLOW_HYDROSTATIC_SIDES_H

#include "model/model.h"

/* A level is a depth at which a side has openings. Each side's levels follow each other, from the top down. */
typedef struct mrcm_hydrostatic_sides {
    int first_level[MRCM_SIDES + 1];
    double *potential; /* for each level */
    double *head;      /* for each level: the weight, beyond that of oil, of the column from the top of the grid */
    int *level;        /* for each opening of such a side */
} mrcm_hydrostatic_sides;

/* Both are collective. */
mrcm_status mrcm_hydrostatic_sides_init(mrcm_hydrostatic_sides *sides, const mrcm_model *model, mrcm_arena *arena,
                                        mrcm_error *error);

/* Finds the heads. `buoyancy` is the density, less that of oil, of what flows in each cell. */
mrcm_status mrcm_weigh_sides(mrcm_hydrostatic_sides *sides, const mrcm_model *model, const double *buoyancy,
                             mrcm_error *error);

#endif
