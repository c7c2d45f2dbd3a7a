/* MULTX and its like, FAULTS with MULTFLT, MULTREGT, MULTPV and MULTREGP. */
#ifndef MRCM_IO_GRID_MULTIPLIERS_H
#define MRCM_IO_GRID_MULTIPLIERS_H

#include "io/grid/items.h"

mrcm_record_reader mrcm_read_fault, mrcm_read_multflt, mrcm_read_multregt, mrcm_read_multregp;

/* At the end of GRID or EDIT: takes the section's arrays from the reader, where they start anew at 1. */
mrcm_status mrcm_close_multipliers(mrcm_grid_file *grid, mrcm_multipliers *section, mrcm_error *error);

/* Gives the reader the product of both sections' arrays, to be looked at. They are of no other use afterwards. */
mrcm_status mrcm_return_multipliers(mrcm_grid_file *grid, mrcm_error *error);

static inline double mrcm_side_multiplier(const mrcm_multipliers *section, int cell, int side)
{
    return section->side[side] ? section->side[side][cell] : 1.0;
}

/* MULTREGT's, between two cells that meet along `axis`, or along none if that is negative. */
double mrcm_region_multiplier_of(const mrcm_multipliers *section, const int cell[2], int axis, bool is_face);

/* All of them, from the upper side of the first cell along `axis` to the lower side of the second. */
double mrcm_multiplier_of(const mrcm_multipliers *section, const int cell[2], int axis, bool is_face);

#endif
