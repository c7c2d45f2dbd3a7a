/* Grids that are not a box of equal cells: uneven, sloping, faulted or pinched out.
 *
 * Cells keep their place (i, j, k) in the rock's box, and its spacing is then only their typical size. Each array here
 * replaces what would follow from that spacing. Values are in the case's units. */
#ifndef MRCM_GEOMETRY_H
#define MRCM_GEOMETRY_H

#include "mrcm/rock.h"

typedef enum mrcm_geometry {
    /* 3 a cell, along i, j and k. They give the wells' indices, the areas behind `Velocity` and a side's `Flux`, and
     * the pore volumes and half transmissibilities that are not set. Under gravity they need depths or corners. */
    MRCM_GEOMETRY_CELL_SIZE,
    /* Of the centre, positive downwards. The length of `Gravity` then acts along it, whatever its direction. */
    MRCM_GEOMETRY_DEPTH,
    /* In the unit of volume, in place of porosity times size. Zero makes a cell inactive. */
    MRCM_GEOMETRY_PORE_VOLUME,
    /* 6 a cell, to its sides -i, +i, -j, +j, -k and +k: permeability times area, over the distance from the centre.
     * Two of them in series join neighbours, so a zero on either side seals a face. */
    MRCM_GEOMETRY_HALF_TRANSMISSIBILITY,
    /* 24 a cell: x, y and z of its corners, i fastest, then j, then k. Here z is elevation. They draw the grid,
     * place wells on it, and turn `Velocity` into x, y and z. Without depths, `Gravity` is a vector among them. */
    MRCM_GEOMETRY_CORNERS
} mrcm_geometry;

/* Joins any two cells, as across a fault or a pinch-out. It acts beside their common face, if they have one. */
typedef struct mrcm_connection {
    long long cell[2]; /* i + nx (j + ny k) in the whole grid, from 0 */
    double half_transmissibility[2];
} mrcm_connection;

/* Both check and copy their values, as the rock's other setters do; NULL `values` unset an array. Each rank gives the
 * whole grid's connections, and must hold both cells of those that touch its own: see mrcm_rock_hand_out. */
MRCM_API mrcm_status mrcm_rock_set_geometry(mrcm_rock *rock, mrcm_geometry array, const double *values,
                                            mrcm_error *error);
MRCM_API mrcm_status mrcm_rock_set_connections(mrcm_rock *rock, const mrcm_connection *connections, int count,
                                               mrcm_error *error);

/* What was set, or NULL. `components` may be NULL. */
MRCM_API const double *mrcm_rock_geometry(const mrcm_rock *rock, mrcm_geometry array, int *components);
MRCM_API const mrcm_connection *mrcm_rock_connections(const mrcm_rock *rock, int *count);

/* From a whole rock's corners, permeability and porosity, sets its other geometry arrays, its typical spacing, and the
 * connections across faults, as Eclipse does. Pore volumes need porosity, and half transmissibilities permeability;
 * without, they stay unset. Volumes are in the unit of length cubed, or in barrels if the rock's file stated field
 * units. k may run in any direction, and cells may be of either handedness. Those with no volume or no permeability
 * are switched off; so are those that are turned inside out, with a warning. */
MRCM_API mrcm_status mrcm_rock_derive_geometry(mrcm_rock *rock, const mrcm_monitor *monitor, mrcm_error *error);

/* Gives a whole rock with corners new values, of which any may be NULL, and keeps its multipliers and edits. Each half
 * transmissibility changes in proportion to its cell's permeability, and each pore volume to its porosity unless it is
 * itself changed. Where the former value was zero, the cell's shape serves. A failure leaves the rock unusable. */
MRCM_API mrcm_status mrcm_rock_revise(mrcm_rock *rock, const double *permeability, int components,
                                      const double *porosity, const double *pore_volume, const mrcm_monitor *monitor,
                                      mrcm_error *error);

/* The choice of `Units` that the rock's file stated, or an empty text. A case with other units warns. */
MRCM_API const char *mrcm_rock_units(const mrcm_rock *rock);
MRCM_API mrcm_status mrcm_rock_set_units(mrcm_rock *rock, const char *units, mrcm_error *error);

/* Lists each open pair of a whole rock's active cells once, with `from` less than `to`, in rising order. The values are
 * in Eclipse's unit for the units that the rock's file stated, and otherwise permeability times length. Call it first
 * with the three arrays NULL, to learn `count`. A rock with no half transmissibilities lists only its connections. */
MRCM_API mrcm_status mrcm_rock_transmissibilities(const mrcm_rock *rock, long long *count, long long *from,
                                                  long long *to, double *transmissibility, mrcm_error *error);

/* Reads an Eclipse grid in its true shape: a deck, a GRDECL file, or an EGRID file with the INIT file beside it. Values
 * are in the file's units. Net-to-gross is part of the porosity, Kx and Ky. See docs/grids.md. */
MRCM_API mrcm_status mrcm_rock_read_grid(const char *path, const mrcm_monitor *monitor, mrcm_rock **rock,
                                         mrcm_error *error);

/* A quick look at a file: whether it is one for mrcm_rock_read_grid. */
MRCM_API bool mrcm_grid_recognises(const char *path);

/* The other cell arrays that mrcm_rock_read_grid found, such as NTG or SATNUM, from `index` 0 until the result is NULL.
 * Each has one value a cell, which is NaN where the file gives none. Values and name belong to the rock; its parts on
 * several ranks have none. */
MRCM_API const double *mrcm_rock_other_array(const mrcm_rock *rock, int index, const char **name);

#endif
