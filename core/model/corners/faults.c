/* A cell's side lies between two pillars. In the plane of the way from one to the other and the depth, it is a
 * trapezium, and so the overlap of two sides is found by clipping one with the top and the bottom of the other. */
#include "model/corners/faults.h"

#include "model/corners/hexahedron.h"

#include <math.h>

/* Of a side's area: what is less comes from rounding. */
static const double SLIVER = 1e-12;

enum { TOP, BOTTOM, MOST_VERTICES = 16 };

typedef struct cell_side {
    mrcm_vector point[2][2]; /* the top and the bottom, on each pillar */
    double depth[2][2];
} cell_side;

typedef struct polygon {
    int count;
    struct vertex {
        double way, depth;
    } vertex[MOST_VERTICES];
} polygon;

typedef struct search {
    mrcm_rock *rock;
    mrcm_vector down; /* along which depth is measured here: it grows with k */
    int *next;        /* for each cell: the first that is switched on, from it along k; or -1 */
    int *first;       /* for each column: the first of its neighbour's cells that may still meet it */
} search;

static cell_side side_of(const search *state, int cell, int axis, int end)
{
    cell_side side;
    for (int level = TOP; level <= BOTTOM; level++) {
        for (int pillar = 0; pillar < 2; pillar++) {
            side.point[level][pillar] =
                mrcm_corner(mrcm_corners_of(state->rock, cell), 4 * level + (end << axis) + (pillar << !axis));
            side.depth[level][pillar] = mrcm_dot(side.point[level][pillar], state->down);
        }
    }
    return side;
}

static bool coincide(const cell_side *first, const cell_side *second)
{
    for (int corner = 0; corner < 4; corner++) {
        const mrcm_vector a = first->point[corner / 2][corner % 2], b = second->point[corner / 2][corner % 2];
        if (a.z != b.z || a.x != b.x || a.y != b.y)
            return false;
    }
    return true;
}

static bool is_above(const cell_side *upper, const cell_side *lower)
{
    return upper->depth[BOTTOM][0] <= lower->depth[TOP][0] && upper->depth[BOTTOM][1] <= lower->depth[TOP][1];
}

/* Sutherland and Hodgman's step: what lies below the top of `side`, or above its bottom. */
static polygon clip(const polygon *whole, const cell_side *side, int level)
{
    const double *edge = side->depth[level];
    double inside[MOST_VERTICES];
    for (int index = 0; index < whole->count; index++) {
        const struct vertex at = whole->vertex[index];
        inside[index] = (level == TOP ? 1.0 : -1.0) * (at.depth - ((1.0 - at.way) * edge[0] + at.way * edge[1]));
    }
    polygon part = {0};
    for (int index = 0; index < whole->count; index++) {
        const int next = (index + 1) % whole->count;
        const struct vertex from = whole->vertex[index], to = whole->vertex[next];
        if (inside[index] >= 0.0)
            part.vertex[part.count++] = from;
        if (inside[index] * inside[next] < 0.0) {
            const double share = inside[index] / (inside[index] - inside[next]);
            part.vertex[part.count++] =
                (struct vertex){from.way + share * (to.way - from.way), from.depth + share * (to.depth - from.depth)};
        }
    }
    return part;
}

/* The pillar is known by the highest and the lowest of the two sides' corners on it. */
static mrcm_vector on_pillar(const cell_side sides[2], int pillar, double depth)
{
    const cell_side *upper = &sides[sides[1].depth[TOP][pillar] < sides[0].depth[TOP][pillar]];
    const cell_side *lower = &sides[sides[1].depth[BOTTOM][pillar] > sides[0].depth[BOTTOM][pillar]];
    const double length = lower->depth[BOTTOM][pillar] - upper->depth[TOP][pillar];
    const mrcm_vector top = upper->point[TOP][pillar];
    return mrcm_plus(top, length > 0.0 ? (depth - upper->depth[TOP][pillar]) / length : 0.0,
                     mrcm_minus(lower->point[BOTTOM][pillar], top));
}

static mrcm_vector shared_area(const search *state, const cell_side sides[2])
{
    const double *top = sides[0].depth[TOP], *bottom = sides[0].depth[BOTTOM];
    polygon shared = {4, {{0.0, top[0]}, {1.0, top[1]}, {1.0, bottom[1]}, {0.0, bottom[0]}}};
    for (int level = TOP; level <= BOTTOM; level++)
        shared = clip(&shared, &sides[1], level);
    mrcm_vector point[MOST_VERTICES], area = {0};
    for (int index = 0; index < shared.count; index++) {
        const struct vertex at = shared.vertex[index];
        const mrcm_vector start = on_pillar(sides, 0, at.depth);
        const mrcm_vector between = mrcm_plus(start, at.way, mrcm_minus(on_pillar(sides, 1, at.depth), start));
        point[index] =
            mrcm_plus(between, at.depth - mrcm_dot(between, state->down), state->down); /* if a pillar is a point */
        if (index >= 2)
            area = mrcm_plus(area, 0.5,
                             mrcm_cross(mrcm_minus(point[index - 1], point[0]), mrcm_minus(point[index], point[0])));
    }
    return area;
}

mrcm_status mrcm_add_connection(mrcm_rock *rock, mrcm_connection connection, mrcm_error *error)
{
    if (rock->connection_count == MRCM_MAX_CONNECTIONS)
        return mrcm_fail(error, MRCM_NO_MEMORY,
                         "the grid has over %d connections besides its faces, which is the limit",
                         MRCM_MAX_CONNECTIONS);
    MRCM_APPEND(&rock->arena, rock->connections, rock->connection_count, connection, error);
    return MRCM_OK;
}

static mrcm_status join(const search *state, int axis, const int cells[2], const cell_side sides[2], mrcm_error *error)
{
    mrcm_rock *rock = state->rock;
    const mrcm_vector area = shared_area(state, sides);
    double half[2];
    for (int end = 0; end < 2; end++) {
        const mrcm_hexahedron shape = mrcm_hexahedron_of(mrcm_corners_of(rock, cells[end]));
        const mrcm_vector whole = shape.area[2 * axis + !end];
        half[end] = mrcm_permeability_along(rock, cells[end], axis) * mrcm_half_transmissibility(&shape, axis, area);
        if (mrcm_dot(area, area) <= SLIVER * SLIVER * mrcm_dot(whole, whole))
            return MRCM_OK;
    }
    if (cells[1] != cells[0] + rock->grid.stride[axis])
        return mrcm_add_connection(rock, (mrcm_connection){{cells[0], cells[1]}, {half[0], half[1]}}, error);
    for (int end = 0; end < 2; end++)
        mrcm_halves_of(rock, cells[end])[2 * axis + !end] = half[end];
    return MRCM_OK;
}

static int next_below(const search *state, int cell)
{
    const mrcm_grid *grid = &state->rock->grid;
    return cell + grid->stride[2] < grid->cell_count ? state->next[cell + grid->stride[2]] : -1;
}

/* With the cells of the next column along `axis`. */
static mrcm_status connect_cell(const search *state, int cell, int axis, mrcm_error *error)
{
    const mrcm_rock *rock = state->rock;
    const int beside = cell + rock->grid.stride[axis];
    cell_side sides[2] = {side_of(state, cell, axis, 1), side_of(state, beside, axis, 0)};
    if (coincide(&sides[0], &sides[1]))
        return MRCM_OK;
    mrcm_halves_of(rock, cell)[2 * axis + 1] = mrcm_halves_of(rock, beside)[2 * axis] = 0.0;
    int *first = &state->first[cell % rock->grid.stride[2]];
    for (int other = *first; other >= 0; other = next_below(state, other)) {
        sides[1] = side_of(state, other, axis, 0);
        if (is_above(&sides[0], &sides[1]))
            break;
        if (is_above(&sides[1], &sides[0]))
            *first = next_below(state, other);
        else
            MRCM_TRY(join(state, axis, (int[]){cell, other}, sides, error));
    }
    return MRCM_OK;
}

/* Up or down, as in Eclipse, unless the columns lie nearly level. */
static mrcm_vector direction_of_layers(const mrcm_rock *rock)
{
    mrcm_vector sum = {0};
    for (int cell = 0; cell < rock->grid.cell_count; cell++) {
        const double *corners = mrcm_corners_of(rock, cell);
        for (int corner = 0; corner < 4 && rock->active[cell]; corner++)
            sum = mrcm_plus(sum, 1.0, mrcm_minus(mrcm_corner(corners, corner + 4), mrcm_corner(corners, corner)));
    }
    const double length = sqrt(mrcm_dot(sum, sum));
    return fabs(sum.z) >= 0.1 * length ? (mrcm_vector){0.0, 0.0, copysign(1.0, sum.z)}
                                       : mrcm_plus((mrcm_vector){0}, 1.0 / length, sum);
}

mrcm_status mrcm_connect_across_faults(mrcm_rock *rock, mrcm_arena *scratch, mrcm_error *error)
{
    const mrcm_grid *grid = &rock->grid;
    search state = {.rock = rock, .down = direction_of_layers(rock)};
    MRCM_NEW(scratch, state.next, grid->cell_count, error);
    MRCM_NEW(scratch, state.first, grid->stride[2], error);
    for (int cell = grid->cell_count - 1; cell >= 0; cell--)
        state.next[cell] = rock->active[cell] ? cell : next_below(&state, cell);
    for (int axis = 0; axis < 2; axis++) {
        for (int column = 0; column + grid->stride[axis] < grid->stride[2]; column++)
            state.first[column] = state.next[column + grid->stride[axis]];
        MRCM_FOR_BOX (at, grid->cells)
            if (at[axis] + 1 < grid->cells[axis] && rock->active[mrcm_grid_cell(grid, at)])
                MRCM_TRY(connect_cell(&state, mrcm_grid_cell(grid, at), axis, error));
    }
    return MRCM_OK;
}
