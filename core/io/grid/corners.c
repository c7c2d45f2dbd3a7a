#include "io/grid/corners.h"

#include "model/units.h"

#include <math.h>

/* The most that the rock's setters take. */
static const double FARTHEST = 1e30;

/* In the grid's unit: a corner that is out of order by less was rounded, and is moved without a word. */
static const double ROUNDING = 0.011;

static double unit_of(const mrcm_rock *rock)
{
    return mrcm_units_of(rock->stated_units).metres;
}

static double *corner_of(const mrcm_rock *rock, int cell, int corner)
{
    return rock->geometry[MRCM_GEOMETRY_CORNERS] + 24 * (size_t)cell + 3 * corner;
}

static double given_depth(const mrcm_eclipse_geometry *geometry, const int cells[3], const int at[3], int corner)
{
    const size_t row = 2 * at[1] + corner / 2 % 2 + 2 * (size_t)cells[1] * (2 * at[2] + corner / 4);
    return geometry->corner_depths[2 * at[0] + corner % 2 + 2 * (size_t)cells[0] * row];
}

/* 1 if depth grows with k in most active cells, or else -1. */
static double sense_of_layers(const mrcm_eclipse_geometry *geometry, const mrcm_rock *rock)
{
    const int *cells = rock->grid.cells;
    int votes = 0;
    MRCM_FOR_BOX (at, cells) {
        const double thickness = given_depth(geometry, cells, at, 4) + given_depth(geometry, cells, at, 7) -
                                 given_depth(geometry, cells, at, 0) - given_depth(geometry, cells, at, 3);
        if (mrcm_rock_is_switched_on(rock, mrcm_grid_cell(&rock->grid, at)))
            votes += (thickness > 0.0) - (thickness < 0.0);
    }
    return votes < 0 ? -1.0 : 1.0;
}

typedef struct repairs {
    int count, first, last;
    double distance; /* in the first */
} repairs;

static void note_repair(repairs *made, int cell, double distance)
{
    if (made->count == 0)
        *made = (repairs){.count = 1, .first = cell, .last = cell, .distance = distance};
    made->count += cell != made->last;
    made->last = cell;
}

/* As in OPM, a corner that lies above the one before it on its pillar is moved down to that. What is missing from an
 * inactive cell is left NaN if no corner comes before it. */
static mrcm_status order_depths(const mrcm_grid_file *grid, mrcm_rock *rock, const mrcm_monitor *monitor,
                                mrcm_error *error)
{
    const char *path = grid->reader.rock->path;
    const double sense = sense_of_layers(&grid->geometry, rock);
    repairs made[2] = {{0}}; /* of tops, and of bottoms */
    MRCM_FOR_BOX (at, rock->grid.cells) {
        const int cell = mrcm_grid_cell(&rock->grid, at);
        const bool is_active = mrcm_rock_is_switched_on(rock, cell);
        for (int corner = 0; corner < 8; corner++) {
            const double depth = given_depth(&grid->geometry, rock->grid.cells, at, corner);
            const double before = corner >= 4 ? corner_of(rock, cell, corner - 4)[2]
                                  : at[2] > 0 ? corner_of(rock, cell - rock->grid.stride[2], corner + 4)[2]
                                              : NAN;
            const bool is_given = fabs(depth) < 1e20;
            if (!is_given && is_active)
                return mrcm_fail_at(error, path, 0, "ZCORN, " MRCM_CELL_FORMAT ": expected a corner's depth, found %s",
                                    MRCM_CELL(&rock->grid, cell), isnan(depth) ? "no value, or NaN" : "1e20 or more");
            const double excess = sense * (before - depth);
            corner_of(rock, cell, corner)[2] = !is_given || excess > 0.0 ? before : depth;
            if (is_active && excess > ROUNDING)
                note_repair(&made[corner / 4], cell, excess);
        }
    }
    if (made[0].count > 0)
        mrcm_warn(
            monitor,
            "%s: ZCORN, " MRCM_CELL_FORMAT
            ": a corner lies %g inside the cell before it along k, and is moved to that cell's face (%d such in all)",
            path, MRCM_CELL(&rock->grid, made[0].first), made[0].distance, made[0].count);
    if (made[1].count > 0)
        mrcm_warn(monitor,
                  "%s: ZCORN, " MRCM_CELL_FORMAT
                  ": its corners cross, giving a negative thickness of %g, which is made zero (%d such in all)",
                  path, MRCM_CELL(&rock->grid, made[1].first), -made[1].distance, made[1].count);
    return MRCM_OK;
}

/* A pillar is a line through two points, and is vertical if they are at one depth. */
static mrcm_status place_on_pillars(const mrcm_grid_file *grid, mrcm_rock *rock, mrcm_error *error)
{
    MRCM_FOR_BOX (at, rock->grid.cells) {
        const int cell = mrcm_grid_cell(&rock->grid, at);
        for (int corner = 0; corner < 8; corner++) {
            const int i = at[0] + corner % 2, j = at[1] + corner / 2 % 2;
            const double *top = grid->geometry.pillars + 6 * (i + (rock->grid.cells[0] + (size_t)1) * j),
                         *bottom = top + 3;
            double *point = corner_of(rock, cell, corner);
            const double share = bottom[2] != top[2] ? (point[2] - top[2]) / (bottom[2] - top[2]) : 0.0;
            for (int axis = 0; axis < 2; axis++)
                point[axis] = top[axis] + share * (bottom[axis] - top[axis]);
            if (!(fabs(point[0]) + fabs(point[1]) < 1e20) && mrcm_rock_is_switched_on(rock, cell))
                return mrcm_fail_at(error, grid->reader.rock->path, 0,
                                    "COORD, pillar (%d, %d) of " MRCM_CELL_FORMAT
                                    ": expected two points, found %g %g %g and %g %g %g",
                                    i + 1, j + 1, MRCM_CELL(&rock->grid, cell), top[0], top[1], top[2], bottom[0],
                                    bottom[1], bottom[2]);
        }
    }
    return MRCM_OK;
}

static mrcm_status refuse_length(const mrcm_grid_file *grid, const char *keyword, const int at[3], const char *expected,
                                 double value, mrcm_error *error)
{
    const mrcm_eclipse_reader *reader = &grid->reader;
    const int *cells = reader->rock->cells, index = mrcm_array_of_keyword(reader, mrcm_span_of(keyword));
    const mrcm_deck_array *array = index >= 0 && reader->arrays[index].values ? &reader->arrays[index] : NULL;
    mrcm_set_error(error, MRCM_BAD_INPUT,
                   isnan(value) ? "expected %s, found no value, or NaN" : "expected %s, found %g", expected, value);
    mrcm_add_context(error, "%s, " MRCM_CELL_FORMAT, keyword, at[0] + 1, at[1] + 1, at[2] + 1);
    mrcm_add_place(error, array ? array->path : reader->rock->path,
                   array ? array->lines[at[0] + cells[0] * (at[1] + cells[1] * at[2])] : 0);
    return MRCM_BAD_INPUT;
}

/* Each block starts where the one before it ends, unless TOPS or DEPTHZ says otherwise. */
static mrcm_status place_block(const mrcm_grid_file *grid, mrcm_rock *rock, const int at[3], mrcm_error *error)
{
    static const char *const keywords[2][3] = {{"DX", "DY", "DZ"}, {"DXV", "DYV", "DZV"}};
    const mrcm_eclipse_geometry *geometry = &grid->geometry;
    const int cell = mrcm_grid_cell(&rock->grid, at);
    for (int axis = 0; axis < 3; axis++) {
        const bool by_index = !geometry->size[axis] || (isnan(geometry->size[axis][cell]) && geometry->axis_size[axis]);
        const double size = by_index ? geometry->axis_size[axis][at[axis]] : geometry->size[axis][cell];
        if (!(size >= 0.0 && size < 1e20))
            return refuse_length(grid, keywords[by_index][axis], at,
                                 axis == 2 ? "a thickness of 0 or more" : "a size of 0 or more", size, error);
        for (int corner = 0; corner < 8; corner++) {
            double start =
                at[axis] > 0 ? corner_of(rock, cell - rock->grid.stride[axis], corner | 1 << axis)[axis] : 0.0;
            if (axis == 2 && geometry->node_depths && at[2] == 0)
                start = geometry->node_depths[at[0] + corner % 2 +
                                              (rock->grid.cells[0] + (size_t)1) * (at[1] + corner / 2 % 2)];
            else if (axis == 2 && !geometry->node_depths && geometry->tops)
                start = geometry->tops[cell];
            if (axis == 2 && !(fabs(start) < 1e20))
                return refuse_length(grid, geometry->node_depths ? "DEPTHZ" : "TOPS", at, "a depth", start, error);
            corner_of(rock, cell, corner)[axis] = start + (corner >> axis & 1) * size;
        }
    }
    return MRCM_OK;
}

static mrcm_status require_shape(const mrcm_grid_file *grid, mrcm_error *error)
{
    const mrcm_eclipse_geometry *geometry = &grid->geometry;
    const char *path = grid->reader.rock->path;
    if (!geometry->pillars != !geometry->corner_depths)
        return mrcm_fail_at(error, path, 0, "expected COORD and ZCORN, found only %s",
                            geometry->pillars ? "COORD" : "ZCORN");
    for (int axis = 0; axis < 3 && !geometry->pillars; axis++)
        if (!geometry->size[axis] && !geometry->axis_size[axis])
            return mrcm_fail_at(error, path, 0,
                                "expected COORD and ZCORN, or the cells' sizes, but found no D%c or D%cV. Rock with no "
                                "shape can be read as a box",
                                'X' + axis, 'X' + axis);
    return MRCM_OK;
}

mrcm_status mrcm_find_corners(const mrcm_grid_file *grid, mrcm_rock *rock, const mrcm_monitor *monitor,
                              mrcm_error *error)
{
    const size_t count = 24 * (size_t)rock->grid.cell_count;
    MRCM_TRY(require_shape(grid, error));
    MRCM_NEW(&rock->arena, rock->geometry[MRCM_GEOMETRY_CORNERS], count, error);
    if (grid->geometry.pillars) {
        MRCM_TRY(order_depths(grid, rock, monitor, error));
        MRCM_TRY(place_on_pillars(grid, rock, error));
    } else {
        MRCM_FOR_BOX (at, rock->grid.cells)
            MRCM_TRY(place_block(grid, rock, at, error));
    }
    const double scale = grid->grid_unit > 0.0 ? grid->grid_unit / unit_of(rock) : 1.0;
    for (double *point = corner_of(rock, 0, 0), *end = point + count; point < end; point += 3) {
        for (int axis = 0; axis < 3; axis++)
            point[axis] = fabs(point[axis]) < 0.1 * FARTHEST ? (axis < 2 ? scale : -scale) * point[axis] + 0.0 : 0.0;
    }
    return MRCM_OK;
}

/* MAPAXES gives a point on the y axis, the origin, and a point on the x axis. */
void mrcm_put_on_map(mrcm_grid_file *grid, mrcm_rock *rock)
{
    mrcm_rock_file *file = grid->reader.rock;
    const double *axes = grid->map_axes, *origin = axes + 2;
    double along[2][2];
    if (!grid->has_map_axes || grid->is_on_map)
        return;
    for (int axis = 0; axis < 2; axis++) {
        const double *point = axis == 0 ? axes + 4 : axes;
        for (int component = 0; component < 2; component++)
            along[axis][component] =
                (point[component] - origin[component]) / hypot(point[0] - origin[0], point[1] - origin[1]);
    }
    if (!(fabs(along[0][0] * along[1][1] - along[0][1] * along[1][0]) > 0.5 &&
          fabs(origin[0]) + fabs(origin[1]) < 1e20)) {
        if (axes[0] != 0.0 || axes[1] != 0.0 || axes[4] != 0.0 || axes[5] != 0.0) /* zeros stand for none */
            mrcm_warn(file->monitor, "%s: MAPAXES is ignored, since its points do not make two axes", file->path);
        return;
    }
    const double unit = grid->map_unit > 0.0 ? grid->map_unit : grid->grid_unit;
    const double scale = unit > 0.0 ? unit / unit_of(rock) : 1.0;
    for (double *point = corner_of(rock, 0, 0), *end = corner_of(rock, rock->grid.cell_count, 0); point < end;
         point += 3) {
        const double x = point[0], y = point[1];
        for (int component = 0; component < 2; component++)
            point[component] = scale * origin[component] + x * along[0][component] + y * along[1][component];
    }
    mrcm_account_add(&file->account, "MAPAXES: the grid's origin is at %.10g, %.10g", scale * origin[0],
                     scale * origin[1]);
}
