/* Winding channels of good rock. */
#ifndef MRCM_MODEL_ROCK_CHANNELS_H
#define MRCM_MODEL_ROCK_CHANNELS_H

#include "model/grid/grid.h"

#include <stdint.h>

/* Lifts winding channels out of `field`, a background from 0 to 1. They run along the first axis that has several
 * cells. */
void mrcm_carve_channels(const mrcm_grid *grid, uint64_t seed, int threads, double *field);

#endif
