#include "model/wells/paths.h"

#include "model/corners/faults.h"
#include "model/corners/hexahedron.h"

#include <math.h>
#include <stdlib.h>

/* Of a typical cell, along each axis. A path is moved by this much, so that one along a face lies in just one cell. */
static const double NUDGE[3] = {1.0e-7, 1.3e-7, 1.7e-7};

/* Of a cell. A shorter passage comes of the nudge. */
static const double LEAST_SPAN = 1e-5;

/* A part of a straight line, as fractions of it. It is empty unless the first is less. */
typedef struct stretch {
    double from, to;
} stretch;

typedef struct bounds {
    double low[3], high[3];
} bounds;

typedef struct passage {
    double entry; /* in segments from the heel */
    mrcm_well_cell cell;
} passage;

void mrcm_get_cell_corners(const mrcm_rock *rock, int cell, double corners[24])
{
    const mrcm_grid *grid = &rock->grid;
    if (rock->geometry[MRCM_GEOMETRY_CORNERS]) {
        memcpy(corners, mrcm_corners_of(rock, cell), 24 * sizeof *corners);
        return;
    }
    for (int axis = 0; axis < 3; axis++) {
        const int index = mrcm_grid_whole_index(grid, cell, axis);
        for (int corner = 0; corner < 8; corner++)
            corners[3 * corner + axis] = grid->origin[axis] + (index + (corner >> axis & 1)) * grid->spacing[axis];
    }
}

static bounds bounds_of(const double *points, int count)
{
    bounds box = {{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
    for (int index = 0; index < 3 * count; index++) {
        box.low[index % 3] = points[index] < box.low[index % 3] ? points[index] : box.low[index % 3];
        box.high[index % 3] = points[index] > box.high[index % 3] ? points[index] : box.high[index % 3];
    }
    return box;
}

static bool bounds_meet(bounds first, bounds second)
{
    for (int axis = 0; axis < 3; axis++)
        if (first.low[axis] > second.high[axis] || second.low[axis] > first.high[axis])
            return false;
    return true;
}

/* The vertices count from the line's start. */
static stretch clip_to_tetrahedron(const mrcm_vector vertex[4], mrcm_vector run)
{
    stretch inside = {0.0, 1.0};
    for (int apex = 0; apex < 4; apex++) {
        const mrcm_vector base = vertex[(apex + 1) % 4];
        const mrcm_vector normal =
            mrcm_cross(mrcm_minus(vertex[(apex + 2) % 4], base), mrcm_minus(vertex[(apex + 3) % 4], base));
        const double height = mrcm_dot(normal, mrcm_minus(vertex[apex], base));
        const double start = -height * mrcm_dot(normal, base), rise = height * mrcm_dot(normal, run);
        if (height == 0.0 || (rise == 0.0 && start < 0.0))
            return (stretch){0};
        if (rise > 0.0)
            inside.from = fmax(inside.from, -start / rise);
        else if (rise < 0.0)
            inside.to = fmin(inside.to, -start / rise);
    }
    return inside;
}

/* Each edge of each side makes a tetrahedron with the centres of the side and the cell. Neighbours cut a warped side
 * alike, so they leave no gap. */
static stretch clip_to_cell(const double *corners, const mrcm_hexahedron *shape, mrcm_vector start, mrcm_vector run)
{
    static const int AROUND[5][2] = {{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0}};
    stretch inside = {1.0, 0.0};
    mrcm_vector vertex[4] = {mrcm_minus(shape->centre, start)};
    for (int side = 0; side < 6; side++) {
        const int axis = side / 2;
        vertex[1] = mrcm_plus(vertex[0], side % 2 ? 1.0 : -1.0, shape->to_upper[axis]);
        for (int edge = 0; edge < 4; edge++) {
            for (int end = 0; end < 2; end++) {
                const int *step = AROUND[edge + end];
                const int corner = side % 2 << axis | step[0] << (axis + 1) % 3 | step[1] << (axis + 2) % 3;
                vertex[2 + end] = mrcm_minus(mrcm_corner(corners, corner), start);
            }
            const stretch part = clip_to_tetrahedron(vertex, run);
            if (part.from < part.to)
                inside = (stretch){fmin(inside.from, part.from), fmax(inside.to, part.to)};
        }
    }
    return inside;
}

/* Resolves `run` into the cell's three edges, by Cramer's rule. */
static void add_span(const mrcm_hexahedron *shape, mrcm_vector run, double part, double span[3])
{
    for (int axis = 0; axis < 3; axis++) {
        const mrcm_vector normal = mrcm_cross(shape->to_upper[(axis + 1) % 3], shape->to_upper[(axis + 2) % 3]);
        const double along = 0.5 * part * fabs(mrcm_dot(normal, run) / mrcm_dot(normal, shape->to_upper[axis]));
        span[axis] += along > 1e-12 && isfinite(along) ? along : 0.0;
    }
}

static passage pass_through(const double *corners, bounds box, const double *points, int point_count)
{
    const mrcm_hexahedron shape = mrcm_hexahedron_of(corners);
    passage found = {.entry = INFINITY};
    for (int segment = 0; segment + 1 < point_count; segment++) {
        if (!bounds_meet(box, bounds_of(points + 3 * (size_t)segment, 2)))
            continue;
        const mrcm_vector start = mrcm_corner(points, segment);
        const mrcm_vector run = mrcm_minus(mrcm_corner(points, segment + 1), start);
        const stretch inside = clip_to_cell(corners, &shape, start, run);
        if (inside.from < inside.to) {
            found.entry = fmin(found.entry, segment + inside.from);
            add_span(&shape, run, inside.to - inside.from, found.cell.span);
        }
    }
    return found;
}

static int compare_passages(const void *first, const void *second)
{
    const passage *a = first, *b = second;
    return a->entry != b->entry ? (a->entry > b->entry) - (a->entry < b->entry)
                                : memcmp(a->cell.at, b->cell.at, sizeof a->cell.at);
}

static mrcm_status find_passages(const mrcm_rock *rock, const mrcm_well *well, mrcm_arena *scratch, mrcm_gathered *all,
                                 mrcm_error *error)
{
    const mrcm_grid *grid = &rock->grid;
    double *points, corners[24];
    MRCM_NEW(scratch, points, 3 * (size_t)well->point_count, error);
    for (int index = 0; index < 3 * well->point_count; index++)
        points[index] = well->points[index / 3][index % 3] + NUDGE[index % 3] * grid->spacing[index % 3];
    const bounds reach = bounds_of(points, well->point_count);
    passage *own = NULL;
    int count = 0;
    MRCM_FOR_OWN (run, grid, 0, grid->cell_count) {
        for (int cell = run.first; cell < run.end; cell++) {
            mrcm_get_cell_corners(rock, cell, corners);
            const bounds box = bounds_of(corners, 8);
            if (!bounds_meet(box, reach) || !mrcm_rock_is_active(rock, cell))
                continue;
            passage found = pass_through(corners, box, points, well->point_count);
            mrcm_grid_locate(grid, cell, found.cell.at);
            if (found.cell.span[0] + found.cell.span[1] + found.cell.span[2] > LEAST_SPAN)
                MRCM_APPEND(scratch, own, count, found, error);
        }
    }
    MRCM_TRY(mrcm_ranks_gather(grid->ranks, own ? own : &(passage){0}, count, sizeof *own, scratch, all, error));
    qsort(all->items, all->count, sizeof *own, compare_passages);
    return MRCM_OK;
}

static mrcm_status take_passages(const mrcm_gathered *all, mrcm_well *well, mrcm_arena *arena, mrcm_error *error)
{
    const passage *passages = all->items;
    for (int index = 0; index < all->count; index++)
        MRCM_APPEND(arena, well->cells, well->cell_count, passages[index].cell, error);
    return MRCM_OK;
}

mrcm_status mrcm_trace_path(const mrcm_rock *rock, mrcm_well *well, mrcm_arena *arena, mrcm_error *error)
{
    mrcm_arena scratch = {0};
    mrcm_gathered all;
    mrcm_status status = find_passages(rock, well, &scratch, &all, error);
    if (status == MRCM_OK)
        status = take_passages(&all, well, arena, error);
    mrcm_arena_release(&scratch);
    return status;
}
