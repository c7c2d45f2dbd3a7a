/* The lines by which wells are drawn. */
#include "model/corners/faults.h"
#include "model/corners/hexahedron.h"
#include "model/wells/route.h"

#include <math.h>

static bool has_corners(const mrcm_rock *rock)
{
    return rock && rock->geometry[MRCM_GEOMETRY_CORNERS];
}

/* The centre of a cell, moved by `shift` half cells along `axis`. */
static mrcm_vector point_in(const mrcm_wells *wells, const mrcm_rock *rock, const int at[3], int axis, double shift)
{
    if (has_corners(rock)) {
        const mrcm_hexahedron shape = mrcm_hexahedron_of(mrcm_corners_of(rock, mrcm_grid_own_cell(&rock->grid, at)));
        return mrcm_plus(shape.centre, shift, shape.to_upper[axis]);
    }
    double point[3];
    for (int other = 0; other < 3; other++)
        point[other] = wells->grid.origin[other] +
                       (at[other] + 0.5 + (other == axis ? 0.5 * shift : 0.0)) * wells->grid.spacing[other];
    return mrcm_corner(point, 0);
}

static bool is_drawn(const mrcm_rock *rock, const int at[3])
{
    return !has_corners(rock) || mrcm_rock_is_active(rock, mrcm_grid_own_cell(&rock->grid, at));
}

static void put_point(mrcm_vector point, double *points, int room, int *count)
{
    if (*count < room)
        memcpy(points + 3 * (size_t)*count, (double[]){point.x, point.y, point.z}, 3 * sizeof *points);
    ++*count;
}

void mrcm_wells_get_ends(const mrcm_wells *wells, int index, double first[3], double last[3])
{
    for (int axis = 0; axis < 3; axis++)
        first[axis] = last[axis] = NAN;
    if (index < 0 || index >= wells->count)
        return;
    const mrcm_well *well = &wells->well[index];
    if (well->form == MRCM_WELL_PATH) {
        memcpy(first, well->points[0], sizeof *well->points);
        memcpy(last, well->points[well->point_count - 1], sizeof *well->points);
        return;
    }
    const mrcm_box *column = &well->column;
    put_point(point_in(wells, NULL, column->start, 2, -1.0), first, 1, &(int){0});
    put_point(point_in(wells, NULL, column->start, 2, 2.0 * column->size[2] - 1.0), last, 1, &(int){0});
}

int mrcm_wells_get_path(const mrcm_wells *wells, int index, const mrcm_rock *rock, double *points)
{
    if (index < 0 || index >= wells->count || !has_corners(rock) || wells->well[index].form == MRCM_WELL_PATH)
        return 0;
    const mrcm_box column = wells->well[index].column;
    int count = 0;
    for (int layer = 0; layer < column.size[2]; layer++) {
        const mrcm_box cell = mrcm_box_layers(column, 2, layer, 1);
        for (int end = -1; end <= 1 && is_drawn(rock, cell.start); end += 2)
            put_point(point_in(wells, rock, cell.start, 2, end), points, 2 * column.size[2], &count);
    }
    return count;
}

/* On the far side of the cell at one end of a well, from its neighbour in the well. */
static mrcm_vector end_point(const mrcm_wells *wells, const mrcm_rock *rock, const int at[3], const int neighbour[3],
                             double otherwise)
{
    for (int axis = 2; axis >= 0; axis--)
        if (at[axis] != neighbour[axis])
            return point_in(wells, rock, at, axis, at[axis] > neighbour[axis] ? 1.0 : -1.0);
    return point_in(wells, rock, at, 2, otherwise);
}

static int join_cells(const mrcm_wells *wells, const mrcm_rock *rock, mrcm_well *well, double *points, int room)
{
    mrcm_well_cell *cells = well->cells;
    for (int index = 0; index < well->cell_count; index++)
        cells[index].depth = !is_drawn(rock, cells[index].at)
                                 ? NAN
                                 : (has_corners(rock) ? -1.0 : 1.0) * point_in(wells, rock, cells[index].at, 2, 0.0).z;
    mrcm_order_well_cells(well);
    const int last = well->cell_count - 1, step = last > 0;
    int count = 0;
    if (last < 0)
        return 0;
    put_point(end_point(wells, rock, cells[0].at, cells[step].at, -1.0), points, room, &count);
    for (int index = 0; index <= last; index++)
        put_point(point_in(wells, rock, cells[index].at, 2, 0.0), points, room, &count);
    put_point(end_point(wells, rock, cells[last].at, cells[last - step].at, 1.0), points, room, &count);
    return count;
}

mrcm_status mrcm_wells_get_trajectory(const mrcm_wells *wells, int index, const mrcm_rock *rock, double *points,
                                      int room, int *count, mrcm_error *error)
{
    *count = 0;
    if (index < 0 || index >= wells->count)
        return mrcm_fail(error, MRCM_BAD_INPUT, "there is no well %d: there are %d", index, wells->count);
    mrcm_well well = wells->well[index];
    if (well.form == MRCM_WELL_PATH) {
        for (int point = 0; point < well.point_count; point++)
            put_point(mrcm_corner(well.points[point], 0), points, room, count);
        return MRCM_OK;
    }
    mrcm_arena scratch = {0};
    well.cells = NULL;
    well.cell_count = 0;
    const mrcm_status status = mrcm_list_well_cells(&well, &scratch, error);
    if (status == MRCM_OK)
        *count = join_cells(wells, rock, &well, points, room);
    mrcm_arena_release(&scratch);
    return status == MRCM_BAD_INPUT ? mrcm_blame_well(wells, well.line, well.name, error) : status;
}

bool mrcm_wells_is_column(const mrcm_wells *wells, int index)
{
    if (index < 0 || index >= wells->count || wells->well[index].form != MRCM_WELL_COLUMN)
        return false;
    for (int job = 0; job < wells->well[index].job_count; job++)
        if (wells->well[index].jobs[job].kind == MRCM_JOB_CONNECT)
            return false;
    return true;
}
