/* A cell's faces and the neighbours beyond them, numbered alike in one, two and three dimensions. This is the only
 * place in which transport knows how the box lies in memory. */
#ifndef MRCM_TRANSPORT_STENCIL_H
#define MRCM_TRANSPORT_STENCIL_H

#include "model/grid/grid.h"

/* Rates through the faces. Even sides face the lower neighbour, odd ones the upper. */
typedef struct mrcm_stencil {
    int axes, stride[3];
    const double *face[3];
} mrcm_stencil;

/* `faces` are laid out as mrcm_grid_new_faces says. Only the axes that have them get sides. */
static inline mrcm_stencil mrcm_stencil_of(const mrcm_grid *grid, double *const faces[3])
{
    mrcm_stencil stencil = {0};
    for (int axis = 0; axis < 3; axis++) {
        if (faces[axis]) {
            stencil.stride[stencil.axes] = grid->stride[axis];
            stencil.face[stencil.axes++] = faces[axis];
        }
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

/* A cell's lower and upper face along one axis, upwinded. No rate is negative. */
typedef struct mrcm_face_pair {
    int neighbour[2];
    double inflow[2], outflow;
} mrcm_face_pair;

static inline mrcm_face_pair mrcm_faces_along(const mrcm_stencil *stencil, int axis, int cell)
{
    const int stride = stencil->stride[axis];
    const double lower = stencil->face[axis][cell - stride], upper = stencil->face[axis][cell];
    const double from_lower = mrcm_positive_part(lower), to_upper = mrcm_positive_part(upper);
    return (mrcm_face_pair){
        {cell - stride, cell + stride}, {from_lower, to_upper - upper}, (from_lower - lower) + to_upper};
}

#endif
