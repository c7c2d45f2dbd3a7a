/* Small seeded cases with the terms beyond the paper's: rock types, end points, capillarity, compressibility, gravity,
 * faults, wells with limits, and aquifers. */
#ifndef MRCM_TESTING_RESERVOIRS_H
#define MRCM_TESTING_RESERVOIRS_H

#include "support/check.h"

/* Frames after the first. */
enum { RESERVOIR_REPORTS = 4 };

/* The seed chooses SI, SFI and Automatic in turn. The first three seeds have every term, and later ones most. `changes`
 * are lines as for mrcm_options_parse. */
mrcm_options *reservoir_options(int seed, const char *changes);
mrcm_rock *reservoir_rock(int seed);

#endif
