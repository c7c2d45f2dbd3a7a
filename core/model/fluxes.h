/* What flow hands to transport: total volume rates, balanced in every cell to rounding. */
#ifndef MRCM_MODEL_FLUXES_H
#define MRCM_MODEL_FLUXES_H

#include "model/model.h"

typedef struct mrcm_fluxes {
    double *face[3];        /* from a cell to its upper neighbour, laid out as mrcm_grid_new_faces says */
    double *inflow;         /* for each opening, into its cell; negative where fluid leaves */
    double *water_fraction; /* for each opening, of what enters there */
} mrcm_fluxes;

/* All zero. */
mrcm_status mrcm_fluxes_init(mrcm_fluxes *fluxes, const mrcm_model *model, mrcm_arena *arena, mrcm_error *error);

void mrcm_fluxes_copy(const mrcm_model *model, const mrcm_fluxes *source, mrcm_fluxes *copy);

/* The rate at which fluid is injected: through the sides' inflow faces, and by each well that injects on the whole. */
double mrcm_fluxes_injection(const mrcm_model *model, const mrcm_fluxes *fluxes);

#endif
