/* Random rock. A seed's field is part of the product's contract: saved states and scripts rely on it, so no constant
 * or order of drawing here may change. */
#ifndef MRCM_MODEL_ROCK_GENERATORS_H
#define MRCM_MODEL_ROCK_GENERATORS_H

#include "base/options/options.h"
#include "model/rock/rock.h"

/* Collective. Gives `rock` the permeability that the Rock group describes, which is not a file's. */
mrcm_status mrcm_generate_rock(const mrcm_options *options, mrcm_rock *rock, mrcm_error *error);

#endif
