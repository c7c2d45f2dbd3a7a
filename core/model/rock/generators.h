/* Random rock. A seed's field is part of the product's contract: saved states and scripts rely on it, so no constant
 * or order of drawing here may change. */
#ifndef MRCM_MODEL_ROCK_GENERATORS_H
#define MRCM_MODEL_ROCK_GENERATORS_H

#include "base/options/options.h"
#include "model/rock/rock.h"

#include <stdint.h>

/* Collective. Gives `rock` the permeability that the Rock group describes, which is not a file's. */
mrcm_status mrcm_generate_rock(const mrcm_options *options, mrcm_rock *rock, mrcm_error *error);

/* Adds to `field` the cell means of a Gaussian field whose covariance is proportional to distance^(-1/2). */
mrcm_status mrcm_add_self_similar_field(const mrcm_grid *grid, uint64_t seed, int threads, double *field,
                                        mrcm_error *error);

/* Lifts winding channels out of `field`, a background from 0 to 1. They run along the first axis that has several
 * cells. */
void mrcm_carve_channels(const mrcm_grid *grid, uint64_t seed, int threads, double *field);

/* Number `index` of the SplitMix64 sequence that starts at `key`. Any number can be drawn without those before it,
 * and can be the key of another sequence. */
static inline uint64_t mrcm_random_bits(uint64_t key, uint64_t index)
{
    uint64_t bits = key + (index + 1) * 0x9e3779b97f4a7c15U;
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111ebU;
    return bits ^ bits >> 31;
}

#endif
