/* What flow hands to transport: total volume rates, balanced in every owned cell to rounding. Faces are valid in the
 * halo too. Those of a black-oil model count standard volumes: see phases.h. */
#ifndef MRCM_MODEL_FLUXES_H
#define MRCM_MODEL_FLUXES_H

#include "model/model.h"

typedef struct mrcm_fluxes {
    double *face[3];    /* from a cell to its upper neighbour, laid out as mrcm_grid_new_faces says */
    double *connection; /* for each of the model's, from its first end to its second; both its ranks have the same */
    double *inflow;     /* for each opening, into its cell; negative where fluid leaves */
    double *released;   /* for each cell, from its storage and its aquifers; NULL unless the model is black-oil */

    /* Over the whole grid. */
    double *intake;   /* for each owner: what enters through a side's inflow faces, or a well's net inflow */
    double injection; /* the sum of the positive intakes */
} mrcm_fluxes;

/* From the cell at one end of a connection. */
static inline double mrcm_fluxes_outflow(const mrcm_fluxes *fluxes, int end)
{
    return end % 2 ? -fluxes->connection[end / 2] : fluxes->connection[end / 2];
}

/* All zero. */
mrcm_status mrcm_fluxes_init(mrcm_fluxes *fluxes, const mrcm_model *model, mrcm_arena *arena, mrcm_error *error);

/* Collective: takes the faces in the halo from their owners. */
mrcm_status mrcm_fluxes_exchange(const mrcm_grid *grid, mrcm_fluxes *fluxes, mrcm_error *error);

/* Collective: sets `intake` and `injection` from the inflows. */
mrcm_status mrcm_fluxes_sum_intakes(const mrcm_model *model, mrcm_fluxes *fluxes, mrcm_error *error);

void mrcm_fluxes_clear(const mrcm_model *model, mrcm_fluxes *fluxes);
void mrcm_fluxes_copy(const mrcm_model *model, const mrcm_fluxes *source, mrcm_fluxes *copy);

#endif
