/* The pressure equation of a black-oil model, made linear about a guess of the pressure. The guess decides which cell
 * each phase leaves, and so a face's transmissibility and head. All that returns a status is collective. */
#ifndef MRCM_FLOW_LINEARISATION_H
#define MRCM_FLOW_LINEARISATION_H

#include "flow/darcy.h"
#include "model/phases.h"

/* For each cell: it gives up the standard volume `rate - conductance * (pressure - guess)` in unit time. */
typedef struct mrcm_storage {
    double *rate, *conductance;
} mrcm_storage;

/* Chooses what the reduced pressure is measured from. */
void mrcm_darcy_set_reference(mrcm_darcy *darcy, const mrcm_phases *phases);

/* Sets the cells, faces and connections. `change` gets how much that has changed the fluxes that `guess` drives,
 * relative to them. */
mrcm_status mrcm_darcy_linearise(mrcm_darcy *darcy, const mrcm_phases *phases, const double *guess, double *change,
                                 mrcm_error *error);

/* Then sets the storage, the sides and the wells. Where rates cannot balance, wells fall back on their pressure limits.
 * `time` is for messages. */
mrcm_status mrcm_darcy_operate(mrcm_darcy *darcy, mrcm_operation *operation, const mrcm_storage *storage, double time,
                               mrcm_error *error);

/* If the guess drives no more than rounding would, makes it the solution, with no flow at all. Long steps would
 * otherwise amplify that rounding, and stir a fluid in equilibrium. */
mrcm_status mrcm_darcy_try_rest(const mrcm_darcy *darcy, mrcm_solution *solution, bool *is_at_rest, mrcm_error *error);

#endif
