/* The cells of a rock that has corners, as a mesh for drawing. */
#ifndef MRCM_MESH_H
#define MRCM_MESH_H

#include "mrcm/geometry.h"

/* A cell's eight vertices, in the order of VTK and XDMF that gives it a positive volume. Each is the number, 8 cell +
 * corner, of a point of MRCM_GEOMETRY_CORNERS; neighbours whose corners coincide get the same number. Returns false for
 * an inactive cell, or a rock with no corners. */
MRCM_API bool mrcm_rock_hexahedron(const mrcm_rock *rock, int cell, long long vertices[8]);

/* A cell's. It is negative where i, j and k are left-handed. */
MRCM_API double mrcm_corners_volume(const double corners[24]);

#endif
