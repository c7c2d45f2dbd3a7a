/* Water and oil in each cell of a black-oil model, at one pressure and saturation.
 *
 * Flow and transport count standard volumes: a phase's volume at the surface, times a weight that is the same in all
 * cells. So what they conserve is mass. The weights are the mean formation volume factors, which keeps a standard
 * volume near the volume in the rock, and the pressure equation nearly free of what the phases' shares do. */
#ifndef MRCM_MODEL_PHASES_H
#define MRCM_MODEL_PHASES_H

#include "model/model.h"

/* All zero in an inactive cell. */
typedef struct mrcm_cell_phases {
    double shrinkage[MRCM_PHASES], fluidity[MRCM_PHASES], density[MRCM_PHASES], kr[MRCM_PHASES];
    double first_fluidity[MRCM_PHASES]; /* when the step began */
    double capillary_pressure, pore_volume;
    double compressibility; /* of the pores and the fluids together */
} mrcm_cell_phases;

/* Over the whole grid, by pore volume. */
typedef struct mrcm_phase_means {
    double shrinkage[MRCM_PHASES], oil_density, compressibility, pressure, squared_pressure, potential;
} mrcm_phase_means;

typedef struct mrcm_phases {
    const mrcm_model *model;
    int threads;
    mrcm_cell_phases *cell;
    mrcm_phase_means mean;
    double weight[MRCM_PHASES];
    double hindsight; /* the part of each fluidity that an update takes from the step's beginning */
} mrcm_phases;

mrcm_status mrcm_phases_init(mrcm_phases *phases, const mrcm_model *model, int threads, mrcm_arena *arena,
                             mrcm_error *error);

/* Collective. Goes on with the step, at another pressure and saturation. */
mrcm_status mrcm_phases_update(mrcm_phases *phases, const double *pressure, const double *saturation,
                               mrcm_error *error);

/* Collective. The update that begins a step, and takes its weights. If the step `is_centred`, later updates give the
 * fluidities of its middle. */
mrcm_status mrcm_phases_begin(mrcm_phases *phases, const double *pressure, const double *saturation, bool is_centred,
                              mrcm_error *error);

/* The standard volume in a unit volume of one phase. */
static inline double mrcm_phases_packing(const mrcm_phases *phases, int cell, int phase)
{
    return phases->weight[phase] * phases->cell[cell].shrinkage[phase];
}

/* In standard volumes. */
static inline double mrcm_phases_mobility(const mrcm_phases *phases, int cell, int phase)
{
    return mrcm_phases_packing(phases, cell, phase) * phases->cell[cell].fluidity[phase] * phases->cell[cell].kr[phase];
}

/* By how much water is denser than oil, between two cells. */
static inline double mrcm_phases_buoyancy(const mrcm_cell_phases *first, const mrcm_cell_phases *second)
{
    return 0.5 * ((first->density[MRCM_WATER] - first->density[MRCM_OIL]) +
                  (second->density[MRCM_WATER] - second->density[MRCM_OIL]));
}

/* The standard volume that fills a cell's pores at that saturation. */
static inline double mrcm_phases_capacity(const mrcm_phases *phases, int cell, double saturation)
{
    return phases->cell[cell].pore_volume * (mrcm_phases_packing(phases, cell, MRCM_WATER) * saturation +
                                             mrcm_phases_packing(phases, cell, MRCM_OIL) * (1.0 - saturation));
}

#endif
