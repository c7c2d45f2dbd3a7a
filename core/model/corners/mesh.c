#include "mrcm/mesh.h"

#include "model/corners/faults.h"
#include "model/corners/hexahedron.h"

#include <math.h>

double mrcm_corners_volume(const double corners[24])
{
    return mrcm_hexahedron_of(corners).volume;
}

/* But for rounding, as between one cell's bottom and the next one's given top. */
static bool coincide(const double *first, const double *second)
{
    for (int axis = 0; axis < 3; axis++)
        if (fabs(first[axis] - second[axis]) > 1e-14 * fabs(first[axis]))
            return false;
    return true;
}

/* Only the eight cells around a node of the box can share a corner there. The first of them stands for all. */
static long long shared_corner(const mrcm_rock *rock, int cell, const int at[3], int corner)
{
    const mrcm_box box = mrcm_grid_box(&rock->grid);
    const double *point = mrcm_corners_of(rock, cell) + 3 * corner;
    for (int theirs = 7; theirs > corner; theirs--) {
        int place[3];
        for (int axis = 0; axis < 3; axis++)
            place[axis] = at[axis] + (corner >> axis & 1) - (theirs >> axis & 1);
        const int other = mrcm_box_place(&box, place);
        if (mrcm_rock_is_active(rock, other) && coincide(point, mrcm_corners_of(rock, other) + 3 * theirs))
            return 8LL * other + theirs;
    }
    return 8LL * cell + corner;
}

bool mrcm_rock_hexahedron(const mrcm_rock *rock, int cell, long long vertices[8])
{
    static const int corner_of[8] = {0, 1, 3, 2, 4, 5, 7, 6};
    if (!rock->geometry[MRCM_GEOMETRY_CORNERS] || !mrcm_rock_is_active(rock, cell))
        return false;
    const mrcm_box place = mrcm_box_cell(rock->grid.cells, cell);
    const int flip = mrcm_corners_volume(mrcm_corners_of(rock, cell)) < 0.0 ? 4 : 0;
    for (int vertex = 0; vertex < 8; vertex++)
        vertices[vertex] = shared_corner(rock, cell, place.start, corner_of[vertex] ^ flip);
    return true;
}
