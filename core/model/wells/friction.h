/* The pressure that a well's flow loses in the segments of its bore. */
#ifndef MRCM_MODEL_WELLS_FRICTION_H
#define MRCM_MODEL_WELLS_FRICTION_H

#include "model/units.h"
#include "model/wells/wells.h"

/* What flows through a segment towards the top, while the well flows. All three are rates, and negative for injection.
 */
typedef struct mrcm_segment_flow {
    double volume, mass, viscous; /* the last is the volume times the viscosity */
    double loss;                  /* the pressure at its far end less that at the top, but for the fluid's weight */
} mrcm_segment_flow;

/* Given what enters each segment from the rock, adds what passes through it, and finds the losses. */
void mrcm_find_losses(const mrcm_well *well, const mrcm_units *units, mrcm_segment_flow *flow);

#endif
