/* A cell's faces and neighbours, numbered alike in one, two and three dimensions. */
#ifndef MRCM_TRANSPORT_STENCIL_H
#define MRCM_TRANSPORT_STENCIL_H

#include "model/fluxes.h"

/* Only axes with inner faces have sides. Even sides face the lower neighbour, odd ones the upper. */
typedef struct mrcm_stencil {
    int axes, stride[3];
    const double *face[3];
} mrcm_stencil;

static inline mrcm_stencil mrcm_stencil_of(const mrcm_grid *grid, const mrcm_fluxes *fluxes)
{
    mrcm_stencil stencil = {.axes = grid->axis_count};
    for (int index = 0; index < grid->axis_count; index++) {
        stencil.stride[index] = grid->stride[grid->axes[index]];
        stencil.face[index] = fluxes->face[grid->axes[index]];
    }
    return stencil;
}

/* Past the grid's sides this is a padding place or an unrelated cell, and the face's rate is zero. */
static inline int mrcm_neighbour(const mrcm_stencil *stencil, int cell, int side)
{
    return side & 1 ? cell + stencil->stride[side >> 1] : cell - stencil->stride[side >> 1];
}

/* Negative where fluid leaves. */
static inline double mrcm_rate_into(const mrcm_stencil *stencil, int cell, int side)
{
    const double *face = stencil->face[side >> 1];
    return side & 1 ? -face[cell] : face[cell - stencil->stride[side >> 1]];
}

/* Exact, free of branches, and NaN for NaN. */
static inline double mrcm_positive_part(double value)
{
    return 0.5 * (value + __builtin_fabs(value));
}

#endif
