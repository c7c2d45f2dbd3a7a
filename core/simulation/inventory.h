/* What the cells of a black-oil model hold, and how well that fits their pores.
 *
 * The surface volumes are the state, and only fluxes change them, so both phases are conserved. What the splitting and
 * the linear pressure equation leave is fluid that does not quite fill its cell. The next step's flow makes up for
 * that. All that returns a status is collective. */
#ifndef MRCM_SIMULATION_INVENTORY_H
#define MRCM_SIMULATION_INVENTORY_H

#include "model/phases.h"
#include "simulation/step.h"

/* Arrays are by cell, and valid in the halo. */
typedef struct mrcm_inventory {
    const mrcm_model *model;
    double *content[MRCM_PHASES], *pressure;           /* now */
    double *next_content[MRCM_PHASES], *next_pressure; /* at the end of the latest attempt */
    mrcm_phases phases;                                /* at that pressure */
    double *amount;                                    /* the standard volume that the step is to make room for */
} mrcm_inventory;

mrcm_status mrcm_inventory_init(mrcm_inventory *inventory, const mrcm_model *model, int threads, mrcm_arena *arena,
                                mrcm_error *error);

/* Fills the pores at the model's initial pressure, or at zero if it has none. */
mrcm_status mrcm_inventory_start(mrcm_inventory *inventory, const double *saturation, mrcm_error *error);

/* Begins an attempt from `saturation`, whose flow is to be found for `flowing`. It takes up the part `relief` of the
 * present misfit. */
mrcm_status mrcm_inventory_begin(mrcm_inventory *inventory, const double *saturation, const double *flowing,
                                 bool is_centred, double relief, mrcm_error *error);

/* What a cell gives up over the step if it ends at `pressure`, and by how much less for each unit of pressure more. */
typedef struct mrcm_yielding {
    double volume, capacitance;
} mrcm_yielding;

mrcm_yielding mrcm_inventory_yield(const mrcm_inventory *inventory, int cell, double flowing, double pressure);

/* How far the cells are from giving up what the flow has taken, relative to that. `released` and `influx`, which may be
 * NULL, are as in mrcm_fluxes and mrcm_cargo. */
mrcm_status mrcm_inventory_misfit(const mrcm_inventory *inventory, const double *flowing, const double *released,
                                  const double *influx, double duration, double *misfit, mrcm_error *error);

/* Of the latest attempt, which ended at `saturation`. */
mrcm_status mrcm_inventory_survey(const mrcm_inventory *inventory, const double *saturation, mrcm_survey *survey,
                                  double *water_gain, mrcm_error *error);

/* Makes the end of that attempt the present. */
void mrcm_inventory_accept(mrcm_inventory *inventory);

#endif
