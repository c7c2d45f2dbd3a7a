/* The fluid in a well's bore. A well with cross-flow draws from some of its cells and feeds others. Its bore stores
 * nothing, so all that it gives, to the rock or the surface, is the mixture of all that it takes. */
#ifndef MRCM_MODEL_WELLS_MIXTURE_H
#define MRCM_MODEL_WELLS_MIXTURE_H

#include "model/fluxes.h"

/* A well's rates, over all ranks. Neither is negative, and the surface makes up the difference. */
typedef struct mrcm_bore_flow {
    double drawn, fed;
} mrcm_bore_flow;

typedef struct mrcm_bores {
    const mrcm_model *model;
    const mrcm_fluxes *fluxes;
    mrcm_bore_flow *flow; /* for each well */
    bool any_cross_flow;

    /* Fractions of water. */
    double *cell_fraction; /* for each opening, in what leaves its cell: the caller fills it, before mixing */
    double *mixture;       /* for each well with cross-flow */
} mrcm_bores;

mrcm_status mrcm_bores_init(mrcm_bores *bores, const mrcm_model *model, mrcm_arena *arena, mrcm_error *error);

/* All three are collective. `fluxes` must outlive their use. */
mrcm_status mrcm_bores_set_fluxes(mrcm_bores *bores, const mrcm_fluxes *fluxes, mrcm_error *error);
mrcm_status mrcm_mix_bores(const mrcm_bores *bores, mrcm_error *error);

/* Mixes, and gives each opening's water rate into its cell. A well's add up to its water rate at the surface. */
mrcm_status mrcm_find_water_inflows(const mrcm_bores *bores, double *water_inflow, mrcm_error *error);

/* Collective: the same, at the instant at which the cells have `saturation`. */
mrcm_status mrcm_find_water_inflows_at(const mrcm_model *model, const mrcm_fluxes *fluxes, const double *saturation,
                                       double *water_inflow, mrcm_error *error);

/* Under any fluxes. A point source's rates all have one sign. */
static inline bool mrcm_may_cross_flow(const mrcm_model *model, int well)
{
    return model->wells->well[well].radius > 0.0 &&
           (model->wells->well[well].cell_count > 1 || mrcm_volume(model->wells->well[well].column.size) > 1);
}

static inline bool mrcm_has_cross_flow(const mrcm_bores *bores, int well)
{
    return bores->flow[well].drawn > 0.0 && bores->flow[well].fed > 0.0;
}

/* From the surface into the bore; negative if the well produces. */
static inline double mrcm_surface_inflow(const mrcm_bores *bores, int well)
{
    return bores->flow[well].fed - bores->flow[well].drawn;
}

#endif
