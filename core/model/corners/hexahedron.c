#include "model/corners/hexahedron.h"

#include <math.h>

mrcm_hexahedron mrcm_hexahedron_of(const double *corners)
{
    mrcm_hexahedron cell = {0};
    mrcm_vector point[8]; /* from the first corner, since map coordinates are large */
    for (int corner = 0; corner < 8; corner++) {
        point[corner] = mrcm_minus(mrcm_corner(corners, corner), mrcm_corner(corners, 0));
        cell.centre = mrcm_plus(cell.centre, 0.125, point[corner]);
    }
    cell.centre = mrcm_plus(cell.centre, 1.0, mrcm_corner(corners, 0));
    for (int axis = 0; axis < 3; axis++) {
        const int along = 1 << axis, u = 1 << (axis + 1) % 3, v = 1 << (axis + 2) % 3;
        const int lower[4] = {0, u, v, u + v};
        for (int index = 0; index < 4; index++)
            cell.to_upper[axis] =
                mrcm_plus(cell.to_upper[axis], 0.125, mrcm_minus(point[lower[index] + along], point[lower[index]]));
        for (int end = 0; end < 2; end++) {
            const mrcm_vector *side = point + end * along;
            const mrcm_vector twice = mrcm_cross(mrcm_minus(side[u + v], side[0]), mrcm_minus(side[v], side[u]));
            cell.area[2 * axis + end] = mrcm_plus((mrcm_vector){0}, 0.5, twice);
            cell.volume += mrcm_dot(twice, cell.to_upper[axis]) / 6.0; /* the divergence theorem */
        }
    }
    return cell;
}

double mrcm_half_transmissibility(const mrcm_hexahedron *cell, int axis, mrcm_vector area)
{
    const double square = mrcm_dot(cell->to_upper[axis], cell->to_upper[axis]);
    return square > 0.0 ? fabs(mrcm_dot(area, cell->to_upper[axis])) / square : 0.0;
}

void mrcm_hexahedron_sizes(const mrcm_hexahedron *cell, mrcm_vector column, double size[3])
{
    for (int axis = 0; axis < 2; axis++) {
        const mrcm_vector across = mrcm_plus(cell->to_upper[axis], -mrcm_dot(cell->to_upper[axis], column), column);
        size[axis] = 2.0 * sqrt(mrcm_dot(across, across));
    }
    size[2] = 2.0 * fabs(mrcm_dot(cell->to_upper[2], column));
}

/* A bow tie turns one way at two neighbouring corners and the other way at the others; a dart, at only one. */
bool mrcm_is_twisted(const double *corners)
{
    static const int round[5] = {0, 1, 3, 2, 0};
    mrcm_vector edge[4], turn[4];
    for (int index = 0; index < 4; index++) {
        const int from = round[index], to = round[index + 1];
        edge[index] = mrcm_plus(mrcm_minus(mrcm_corner(corners, to), mrcm_corner(corners, from)), 1.0,
                                mrcm_minus(mrcm_corner(corners, to + 4), mrcm_corner(corners, from + 4)));
    }
    mrcm_vector column = {0};
    for (int index = 0; index < 4; index++) {
        turn[index] = mrcm_cross(edge[index], edge[(index + 1) % 4]);
        column = mrcm_plus(column, 1.0, mrcm_minus(mrcm_corner(corners, index + 4), mrcm_corner(corners, index)));
    }
    int left = 0, right = 0;
    for (int index = 0; index < 4; index++) {
        left += mrcm_dot(turn[index], column) > 0.0;
        right += mrcm_dot(turn[index], column) < 0.0;
    }
    return left == 2 && right == 2;
}
