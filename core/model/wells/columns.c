#include "model/wells/columns.h"

#include "model/corners/faults.h"
#include "model/corners/hexahedron.h"
#include "model/wells/parser.h"

#include <math.h>

/* Of a cell, so that a well on an edge is in both of its cells. */
static const double SLACK = 1e-9;

/* Seen from above. The vertices count from the point in question. */
static bool surrounds(mrcm_vector a, mrcm_vector b, mrcm_vector c)
{
    const double part[3] = {mrcm_cross(a, b).z, mrcm_cross(b, c).z, mrcm_cross(c, a).z};
    const double whole = part[0] + part[1] + part[2];
    return whole != 0.0 && part[0] / whole >= -SLACK && part[1] / whole >= -SLACK && part[2] / whole >= -SLACK;
}

/* By the cell's outline halfway along k. */
static bool holds_point(const double *corners, const double position[2])
{
    const mrcm_vector point = {position[0], position[1], 0.0};
    mrcm_vector outline[4];
    for (int corner = 0; corner < 4; corner++)
        outline[corner] = mrcm_plus(mrcm_minus(mrcm_corner(corners, corner), point), 1.0,
                                    mrcm_minus(mrcm_corner(corners, corner + 4), point));
    return surrounds(outline[0], outline[1], outline[3]) || surrounds(outline[0], outline[3], outline[2]);
}

/* Whether x lies between the cell's two sides along i, or y between those along j. */
static bool holds_coordinate(const double *corners, int axis, double coordinate)
{
    double side[2] = {0.0, 0.0};
    for (int corner = 0; corner < 8; corner++)
        side[corner >> axis & 1] += corners[3 * corner + axis] - coordinate;
    return fabs(side[0] + side[1]) <= (1.0 + SLACK) * fabs(side[1] - side[0]);
}

static bool holds(const double *corners, const mrcm_well *well)
{
    if (well->by_coordinate[0] && well->by_coordinate[1])
        return holds_point(corners, well->position);
    const int axis = well->by_coordinate[1];
    return holds_coordinate(corners, axis, well->position[axis]);
}

/* The first own cell that holds the well, in an order that goes down the layers, and back through each as in a box,
 * where an edge belongs to the upper cell. Infinite if there is none. */
static double first_holder(const mrcm_rock *rock, const mrcm_well *well)
{
    const mrcm_grid *grid = &rock->grid;
    const double columns = (double)grid->whole[0] * grid->whole[1];
    mrcm_box choices = well->column;
    for (int axis = 0; axis < 2; axis++)
        if (well->by_coordinate[axis])
            choices.start[axis] = 0, choices.size[axis] = grid->whole[axis];
    double first = INFINITY;
    MRCM_FOR_BOX (step, choices.size) {
        const int at[3] = {choices.start[0] + step[0], choices.start[1] + step[1], choices.start[2] + step[2]};
        if (first < at[2] * columns)
            break;
        const int cell = mrcm_grid_own_cell(grid, at);
        if (mrcm_rock_is_active(rock, cell) && holds(mrcm_corners_of(rock, cell), well))
            first = (at[2] + 1) * columns - 1 - (at[0] + (double)grid->whole[0] * at[1]);
    }
    return first;
}

static mrcm_status refuse(const mrcm_rock *rock, const mrcm_wells *wells, const mrcm_well *well, mrcm_error *error)
{
    double least[4] = {INFINITY, INFINITY, INFINITY, INFINITY}; /* of x and y, and of their negatives */
    for (int cell = 0; cell < rock->grid.cell_count; cell++)
        for (int index = 0; index < 32 && mrcm_rock_is_active(rock, cell); index++)
            least[index % 4] = fmin(least[index % 4], (index % 4 < 2 ? 1.0 : -1.0) *
                                                          mrcm_corners_of(rock, cell)[3 * (index / 4) + index % 2]);
    MRCM_TRY(mrcm_ranks_reduce(rock->grid.ranks, MRCM_LEAST, least, 4, error));
    mrcm_set_error(error, MRCM_BAD_INPUT,
                   "its position is outside the active cells of its layers. The grid runs "
                   "from x=%.9g to %.9g, and from y=%.9g to %.9g",
                   least[0], -least[2], least[1], -least[3]);
    return mrcm_blame_well(wells, well->line, well->name, error);
}

static mrcm_status place(const mrcm_rock *rock, mrcm_wells *wells, mrcm_options *options, mrcm_error *error)
{
    const long long width = rock->grid.whole[0], columns = width * rock->grid.whole[1];
    for (int number = 0; number < wells->count; number++) {
        mrcm_well *well = &wells->well[number];
        if (!well->by_coordinate[0] && !well->by_coordinate[1])
            continue;
        double first = first_holder(rock, well);
        MRCM_TRY(mrcm_ranks_reduce(rock->grid.ranks, MRCM_LEAST, &first, 1, error));
        if (isinf(first))
            return refuse(rock, wells, well, error);
        const long long column = columns - 1 - (long long)first % columns;
        well->column.start[0] = (int)(column % width);
        well->column.start[1] = (int)(column / width);
    }
    return wells->has_coordinates ? mrcm_wells_store(wells, NULL, options, error) : MRCM_OK;
}

mrcm_status mrcm_find_columns(const mrcm_rock *rock, mrcm_options *options, mrcm_error *error)
{
    /* The parser looks for each x and y in a box. This one holds them all. */
    const mrcm_outline everywhere =
        mrcm_outline_of(rock->grid.whole, (double[]){2e30, 2e30, 1.0}, (double[]){-1e30, -1e30, 0.0});
    mrcm_wells *wells;
    MRCM_TRY(mrcm_wells_parse(&everywhere, options->wells, &wells, error));
    const mrcm_status status = place(rock, wells, options, error);
    mrcm_wells_destroy(wells);
    return status;
}
