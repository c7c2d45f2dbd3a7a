/* The part of the fluid's weight that a pressure at rest can carry.
 *
 * Where layers slope, a contact passes between two cells anywhere, and not half way. The heads from their two densities
 * then do not add up to zero around a loop, and stir a fluid that should rest. So each region's densities are fitted
 * with one that depends on depth alone and never falls with it. Its weight is summed over all depths, which makes it a
 * pressure and drives nothing. Only the rest acts from cell to cell, and at rest there is none. In level layers the
 * split changes no flux. */
#ifndef MRCM_FLOW_GRAVITY_STRATIFICATION_H
#define MRCM_FLOW_GRAVITY_STRATIFICATION_H

#include "flow/gravity/levels.h"
#include "model/model.h"

typedef struct mrcm_stratification {
    mrcm_levels levels; /* of the cells, by region */
    double *head;       /* for each level */
    int *first_pooled;  /* scratch, for each level */
    double *pressure;   /* for each cell: the weight of the fitted fluid above it */
} mrcm_stratification;

/* Both are collective. */
mrcm_status mrcm_stratification_init(mrcm_stratification *strata, const mrcm_model *model, mrcm_arena *arena,
                                     mrcm_error *error);

/* Fills `pressure`, and what the fit leaves of each cell's `density` as its `excess`. */
mrcm_status mrcm_stratify(mrcm_stratification *strata, const mrcm_model *model, const double *density, double *excess,
                          mrcm_error *error);

#endif
