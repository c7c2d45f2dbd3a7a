/* The cells of a rock that has corners, as a mesh for drawing. */
#ifndef MRCM_MESH_H
#define MRCM_MESH_H

#include "mrcm/geometry.h"

/* Owned by the library, which may add members at the end. */
typedef struct mrcm_mesh {
    long long cell_count, point_count;
    const long long *indices;  /* of each cell in the whole grid: i + nx (j + ny k) */
    const long long *places;   /* of each cell in the rock's arrays; the same, unless the rock is a part */
    const long long *vertices; /* 8 a cell, as below, but numbered among `points` */
    const double *points;      /* 3 a point */
} mrcm_mesh;

/* The active cells; of a part of a rock, those that it owns. Empty if the rock has no corners. */
MRCM_API mrcm_status mrcm_mesh_create(const mrcm_rock *rock, mrcm_mesh **mesh, mrcm_error *error);
MRCM_API void mrcm_mesh_destroy(mrcm_mesh *mesh);

/* mrcm_rock_is_active for every cell. */
MRCM_API void mrcm_rock_get_active(const mrcm_rock *rock, bool *active);

/* A cell's eight vertices, in the order of VTK and XDMF that gives it a positive volume. Each is the number, 8 cell +
 * corner, of a point of MRCM_GEOMETRY_CORNERS; neighbours whose corners coincide get the same number. Returns false for
 * an inactive cell, or a rock with no corners. */
MRCM_API bool mrcm_rock_hexahedron(const mrcm_rock *rock, int cell, long long vertices[8]);

/* A cell's. It is negative where i, j and k are left-handed. */
MRCM_API double mrcm_corners_volume(const double corners[24]);

/* The same for every cell. Zeros if the rock has no corners. */
MRCM_API void mrcm_rock_get_volumes(const mrcm_rock *rock, double *volumes);

#endif
