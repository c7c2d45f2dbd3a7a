/* Handing out a rock that one rank holds whole. */
#ifndef MRCM_MODEL_ROCK_PARTS_H
#define MRCM_MODEL_ROCK_PARTS_H

#include "model/rock/rock.h"

/* Collective. Takes over `whole`, which is rank 0's and NULL elsewhere. Makes a layout for the options, and the rank's
 * `part` if it has a box. The caller destroys both, after a failure too. */
mrcm_status mrcm_hand_out_rock(mrcm_ranks *ranks, mrcm_rock *whole, const mrcm_options *options,
                               const mrcm_monitor *monitor, mrcm_layout **layout, mrcm_rock **part, mrcm_error *error);

#endif
