#include "io/eclipse/geometry.h"

#include <math.h>

/* Of the size of a cell: allows for coordinates that were rounded when they were written. */
static const double TOLERANCE = 1e-3;

typedef struct summary {
    double least, greatest, sum, count;
} summary;

typedef struct survey {
    summary size[3];
    summary top;                /* where the first layer would start, if all were like this cell */
    summary place[3], index[3]; /* of the cell's lower side */
    bool is_turned;
    double skew; /* the largest cosine between two axes of a cell */
} survey;

/* NaN is passed over. */
static void add(summary *values, double value)
{
    if (isnan(value))
        return;
    values->least = values->count > 0 ? fmin(values->least, value) : value;
    values->greatest = values->count > 0 ? fmax(values->greatest, value) : value;
    values->sum += value;
    values->count++;
}

/* Equal values are kept exactly, which their sum would not do. */
static double mean(const summary *values)
{
    return values->least == values->greatest ? values->least : values->sum / values->count;
}

static void add_place(survey *found, int axis, int index, double place)
{
    add(&found->place[axis], place);
    add(&found->index[axis], isnan(place) ? NAN : index);
}

static size_t cell_at(const int cells[3], const int at[3])
{
    return at[0] + cells[0] * (at[1] + (size_t)cells[1] * at[2]);
}

static void survey_block(const mrcm_eclipse_geometry *geometry, const int cells[3], const int at[3], survey *found)
{
    const size_t cell = cell_at(cells, at);
    double size[3];
    for (int axis = 0; axis < 3; axis++) {
        size[axis] = geometry->size[axis]        ? geometry->size[axis][cell]
                     : geometry->axis_size[axis] ? geometry->axis_size[axis][at[axis]]
                                                 : NAN;
        add(&found->size[axis], size[axis]);
    }
    if (geometry->tops) {
        add(&found->top, geometry->tops[cell] - at[2] * size[2]);
        add_place(found, 2, at[2], geometry->tops[cell]);
    }
    for (int corner = 0; geometry->node_depths && corner < 4; corner++) {
        const double depth = geometry->node_depths[at[0] + corner % 2 + (cells[0] + (size_t)1) * (at[1] + corner / 2)];
        add(&found->top, depth);
        add_place(found, 2, 0, depth);
    }
}

/* `side` is 0 or 1 along each axis. A corner lies on its pillar, a line through two points, at its own depth. */
static void find_corner(const mrcm_eclipse_geometry *geometry, const int cells[3], const int at[3], const int side[3],
                        double point[3])
{
    const int doubled[3] = {2 * cells[0], 2 * cells[1], 2 * cells[2]};
    const int corner[3] = {2 * at[0] + side[0], 2 * at[1] + side[1], 2 * at[2] + side[2]};
    const double *top = &geometry->pillars[6 * (at[0] + side[0] + (cells[0] + (size_t)1) * (at[1] + side[1]))];
    const double *bottom = top + 3;
    point[2] = geometry->corner_depths[cell_at(doubled, corner)];
    const double fraction = bottom[2] != top[2] ? (point[2] - top[2]) / (bottom[2] - top[2]) : 0.0;
    for (int axis = 0; axis < 2; axis++)
        point[axis] = top[axis] + fraction * (bottom[axis] - top[axis]);
}

static double dot(const double a[3], const double b[3])
{
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/* Widths are taken in plan and the thickness vertically, so that a dipping cell keeps its volume. */
static void survey_corners(const mrcm_eclipse_geometry *geometry, const int cells[3], const int at[3], survey *found)
{
    static const int two[3] = {2, 2, 2};
    double across[3][3] = {{0}}; /* from the centre of each face to that of the opposite one */
    double lower[3] = {0};       /* the x, y or z of the face at the lower i, j or k */
    MRCM_FOR_BOX (side, two) {
        double point[3];
        find_corner(geometry, cells, at, side, point);
        for (int axis = 0; axis < 3; axis++) {
            for (int component = 0; component < 3; component++)
                across[axis][component] += (side[axis] ? 0.25 : -0.25) * point[component];
            lower[axis] += side[axis] ? 0.0 : 0.25 * point[axis];
        }
    }
    for (int axis = 0; axis < 3; axis++) {
        const double *this = across[axis], *next = across[(axis + 1) % 3];
        add(&found->size[axis], axis == 2 ? fabs(this[2]) : hypot(this[0], this[1]));
        found->skew = fmax(found->skew, fabs(dot(this, next)) / sqrt(dot(this, this) * dot(next, next)));
        found->is_turned |= axis < 2 && fabs(this[1 - axis]) > TOLERANCE * this[axis];
        add_place(found, axis, at[axis], lower[axis]);
    }
    add(&found->top, lower[2] - at[2] * across[2][2]);
}

static survey survey_window(const mrcm_eclipse_geometry *geometry, const int cells[3], const mrcm_box *window,
                            const double *active)
{
    survey found = {0};
    MRCM_FOR_BOX (offset, window->size) {
        const int at[3] = {window->start[0] + offset[0], window->start[1] + offset[1], window->start[2] + offset[2]};
        if (active && active[cell_at(cells, at)] == 0.0)
            continue;
        if (geometry->pillars && geometry->corner_depths)
            survey_corners(geometry, cells, at, &found);
        else
            survey_block(geometry, cells, at, &found);
    }
    return found;
}

mrcm_grid_measure mrcm_measure_eclipse_grid(const mrcm_eclipse_geometry *geometry, const int cells[3],
                                            const mrcm_box *window)
{
    survey found = survey_window(geometry, cells, window, geometry->active);
    if (found.size[0].count == 0 && geometry->active)
        found = survey_window(geometry, cells, window, NULL);
    mrcm_grid_measure measure = {.is_turned = found.is_turned};
    for (int axis = 0; axis < 3; axis++) {
        const summary *size = &found.size[axis];
        measure.spacing[axis] = mean(size);
        measure.origin[axis] = found.place[axis].count > 0 && measure.spacing[axis] > 0.0
                                   ? mean(&found.place[axis]) - mean(&found.index[axis]) * measure.spacing[axis]
                                   : NAN;
        measure.is_uneven |= size->greatest - size->least > TOLERANCE * measure.spacing[axis];
    }
    const bool tops_differ = found.top.greatest - found.top.least > TOLERANCE * cells[2] * measure.spacing[2];
    measure.is_deformed = tops_differ || found.skew > TOLERANCE;
    return measure;
}
