/* The cells that a deviated well crosses. */
#ifndef MRCM_MODEL_WELLS_PATHS_H
#define MRCM_MODEL_WELLS_PATHS_H

#include "model/rock/rock.h"
#include "model/wells/wells.h"

/* Of a held cell: its own, or those of its place in the box. */
void mrcm_get_cell_corners(const mrcm_rock *rock, int cell, double corners[24]);

/* Collective. Adds the active cells on the well's path to its list, from the heel on, with their spans. */
mrcm_status mrcm_trace_path(const mrcm_rock *rock, mrcm_well *well, mrcm_arena *arena, mrcm_error *error);

#endif
