/* Seeded geometries for a whole rock that has its permeability. */
#ifndef MRCM_TESTING_GEOMETRIES_H
#define MRCM_TESTING_GEOMETRIES_H

#include "support/check.h"

/* The same box, with `share` of its faces sealed and listed as connections, each in a random direction. */
void move_faces_to_connections(mrcm_rock *rock, double share, uint64_t seed);

/* Uneven cells in sloping layers, cut by two faults with a throw of several layers, with pinch-outs and a few
 * connections between cells anywhere, some of them repeated. Sets every array but the corners. */
void fault_and_fold(mrcm_rock *rock, uint64_t seed);

/* Sets only the corners: the box's, with its upper half along i moved by `throw` layers, and all multiplied by `map`.
 */
void shear_and_throw(mrcm_rock *rock, const double map[3][3], double throw);

#endif
