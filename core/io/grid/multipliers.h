/* MULTX and its like, FAULTS with MULTFLT, MULTREGT, MULTPV and MULTREGP. */
#ifndef MRCM_IO_GRID_MULTIPLIERS_H
#define MRCM_IO_GRID_MULTIPLIERS_H

#include "io/grid/items.h"

mrcm_record_reader mrcm_read_fault, mrcm_read_multflt, mrcm_read_multregt, mrcm_read_multregp;

/* All that have been read so far. */
typedef struct mrcm_multipliers {
    const mrcm_grid_file *grid;
    double *side[6], *pore_volume; /* with those of the faults, and of the regions; NULL where all are 1 */
    const double *regions[MRCM_REGION_SETS];
    bool has_inner_faces; /* some record of MULTREGT names one region twice */
} mrcm_multipliers;

mrcm_status mrcm_gather_multipliers(const mrcm_grid_file *grid, const mrcm_monitor *monitor, mrcm_arena *arena,
                                    mrcm_multipliers *all, mrcm_error *error);

static inline double mrcm_side_multiplier(const mrcm_multipliers *all, int cell, int side)
{
    return all->side[side] ? all->side[side][cell] : 1.0;
}

/* MULTREGT's, between two cells that meet along `axis`, or along none if that is negative. */
double mrcm_region_multiplier_of(const mrcm_multipliers *all, const int cell[2], int axis, bool is_face);

/* All of them, from the upper side of the first cell along `axis` to the lower side of the second. */
double mrcm_multiplier_of(const mrcm_multipliers *all, const int cell[2], int axis, bool is_face);

#endif
