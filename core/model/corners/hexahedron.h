/* The shape of one cell, from its eight corners. Sides are numbered 2 * axis, plus 1 at the upper end. */
#ifndef MRCM_MODEL_CORNERS_HEXAHEDRON_H
#define MRCM_MODEL_CORNERS_HEXAHEDRON_H

#include <stdbool.h>

typedef struct mrcm_vector {
    double x, y, z;
} mrcm_vector;

/* first + factor * second */
static inline mrcm_vector mrcm_plus(mrcm_vector first, double factor, mrcm_vector second)
{
    return (mrcm_vector){first.x + factor * second.x, first.y + factor * second.y, first.z + factor * second.z};
}

static inline mrcm_vector mrcm_minus(mrcm_vector first, mrcm_vector second)
{
    return mrcm_plus(first, -1.0, second);
}

static inline double mrcm_dot(mrcm_vector first, mrcm_vector second)
{
    return first.x * second.x + first.y * second.y + first.z * second.z;
}

static inline mrcm_vector mrcm_cross(mrcm_vector a, mrcm_vector b)
{
    return (mrcm_vector){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

/* `corners` are a cell's 24 numbers. Bit 0 of `corner` is its side along i, bit 1 along j and bit 2 along k. */
static inline mrcm_vector mrcm_corner(const double *corners, int corner)
{
    return (mrcm_vector){corners[3 * corner], corners[3 * corner + 1], corners[3 * corner + 2]};
}

typedef struct mrcm_hexahedron {
    mrcm_vector centre;      /* the mean of the corners, as in Eclipse, and not the centroid */
    mrcm_vector to_upper[3]; /* from there to the mean of each upper side's corners; the lower one lies opposite */
    mrcm_vector area[6];     /* towards the upper end of the side's axis, if the cell is right-handed */
    double volume;           /* exact for bilinear sides; negative if the cell is left-handed */
} mrcm_hexahedron;

mrcm_hexahedron mrcm_hexahedron_of(const double *corners);

/* From the centre through `area`, on either side along `axis`, at permeability 1. */
double mrcm_half_transmissibility(const mrcm_hexahedron *cell, int axis, mrcm_vector area);

/* The thickness along the unit vector `column`, and the widths across it, so that a dipping cell keeps its volume. */
void mrcm_hexahedron_sizes(const mrcm_hexahedron *cell, mrcm_vector column, double size[3]);

/* Whether the cell's outline, halfway along k, crosses itself. */
bool mrcm_is_twisted(const double *corners);

#endif
