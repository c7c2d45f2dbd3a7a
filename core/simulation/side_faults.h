/* Side conditions that give a flow which the user hardly means. */
#ifndef MRCM_SIMULATION_SIDE_FAULTS_H
#define MRCM_SIMULATION_SIDE_FAULTS_H

#include "model/fluxes.h"

/* Bits, to be shifted by the side's number. Checkpoints store them. */
enum {
    MRCM_SIDE_LEFT_OPEN = 1,                /* it is at its default, and carries much of a flow that wells drive */
    MRCM_SIDE_UNBALANCED = 1 << MRCM_SIDES, /* its uniform pressure is at odds with the weight of the fluid */
    MRCM_ALL_SIDE_FAULTS = (1 << 2 * MRCM_SIDES) - 1
};

/* Collective: adds what this flow shows to `faults`, alike on all ranks. */
mrcm_status mrcm_find_side_faults(const mrcm_model *model, const double *saturation, const mrcm_fluxes *fluxes,
                                  unsigned *faults, mrcm_error *error);

#endif
