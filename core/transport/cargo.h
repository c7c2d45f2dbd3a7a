/* What transport moves in a black-oil model. */
#ifndef MRCM_TRANSPORT_CARGO_H
#define MRCM_TRANSPORT_CARGO_H

#include "model/fluxes.h"
#include "model/phases.h"

/* Arrays are by cell, and valid in the halo. */
typedef struct mrcm_cargo {
    const mrcm_phases *phases;          /* at the pressure that the step ends with */
    const double *content[MRCM_PHASES]; /* the surface volumes that it starts with */
    const double *influx;               /* of water from aquifers, as a surface rate; NULL if there are none */
} mrcm_cargo;

#endif
