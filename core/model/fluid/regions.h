/* Which table each cell takes. */
#ifndef MRCM_MODEL_FLUID_REGIONS_H
#define MRCM_MODEL_FLUID_REGIONS_H

#include "model/rock/rock.h"

/* The rock's array `which`, counted from 0. That is also what inactive cells get, and all if there is no such array.
 * Refuses a cell that asks for more than the `count` tables of `what`. */
mrcm_status mrcm_take_regions(const mrcm_rock *rock, mrcm_rock_array which, int count, const char *what,
                              mrcm_arena *arena, unsigned short **region, mrcm_error *error);

#endif
