/* Connections that a file states or edits one by one: NNC, EDITNNC and EDITNNCR. */
#ifndef MRCM_IO_GRID_PAIRS_H
#define MRCM_IO_GRID_PAIRS_H

#include "io/grid/multipliers.h"

mrcm_record_reader mrcm_read_cell_pair;

/* Adds the stated connections to those that the rock has, and then edits them all. */
mrcm_status mrcm_apply_cell_pairs(const mrcm_multipliers *all, mrcm_rock *rock, mrcm_error *error);

/* Scales both halves alike, so that they give `transmissibility` in series; or makes them equal if one is zero. */
void mrcm_set_in_series(double *first, double *second, double transmissibility);

#endif
