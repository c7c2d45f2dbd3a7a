/* Grids that are not a box of equal cells: uneven, sloping, faulted or pinched out.
 *
 * Cells keep their place (i, j, k) in the rock's box, and its spacing is then only their typical size. Each array here
 * replaces what would follow from that spacing. Values are in the case's units. */
#ifndef MRCM_GEOMETRY_H
#define MRCM_GEOMETRY_H

#include "mrcm/rock.h"

typedef enum mrcm_geometry {
    /* 3 a cell, along i, j and k. They give the wells' indices, the areas behind `Velocity` and a side's `Flux`, and
     * the pore volumes and half transmissibilities that are not set. Under gravity they need depths too. */
    MRCM_GEOMETRY_CELL_SIZE,
    /* Of the centre, positive downwards. The length of `Gravity` then acts along it, whatever its direction. */
    MRCM_GEOMETRY_DEPTH,
    /* In the unit of volume, in place of porosity times size. Zero makes a cell inactive. */
    MRCM_GEOMETRY_PORE_VOLUME,
    /* 6 a cell, to its sides -i, +i, -j, +j, -k and +k: permeability times area, over the distance from the centre.
     * Two of them in series join neighbours, so a zero on either side seals a face. */
    MRCM_GEOMETRY_HALF_TRANSMISSIBILITY,
    /* 24 a cell: x, y and z of its corners, i fastest, then j, then k. Here z is elevation. They draw the grid and
     * place wells on it; the solvers do not read them. */
    MRCM_GEOMETRY_CORNERS
} mrcm_geometry;

/* Joins any two cells, as across a fault or a pinch-out. It acts beside their common face, if they have one. */
typedef struct mrcm_connection {
    long long cell[2]; /* i + nx (j + ny k) in the whole grid, from 0 */
    double half_transmissibility[2];
} mrcm_connection;

/* Both check and copy their values, as the rock's other setters do. Each rank gives the whole grid's connections, and
 * must hold both cells of those that touch its own: see mrcm_rock_hand_out. */
MRCM_API mrcm_status mrcm_rock_set_geometry(mrcm_rock *rock, mrcm_geometry array, const double *values,
                                            mrcm_error *error);
MRCM_API mrcm_status mrcm_rock_set_connections(mrcm_rock *rock, const mrcm_connection *connections, int count,
                                               mrcm_error *error);

/* What was set, or NULL. `components` may be NULL. */
MRCM_API const double *mrcm_rock_geometry(const mrcm_rock *rock, mrcm_geometry array, int *components);
MRCM_API const mrcm_connection *mrcm_rock_connections(const mrcm_rock *rock, int *count);

#endif
