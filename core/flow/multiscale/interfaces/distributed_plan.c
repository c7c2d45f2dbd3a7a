/* Dealing out the fronts, and planning how each child's update gets into its parent's. */
#include "flow/multiscale/interfaces/distributed.h"

#include <limits.h>

enum { LEAST_BLOCK = 8, LARGEST_BLOCK = 128, BLOCKS_A_RANK = 4 };

/* Of a node on one rank, only the update takes part. */
static mrcm_blocking blocking_of(const mrcm_tree_node *node, int team_size)
{
    mrcm_blocking blocking = {.block = LEAST_BLOCK};
    mrcm_team_shape(team_size, blocking.shape);
    if (team_size > 1) {
        while (blocking.block < LARGEST_BLOCK &&
               blocking.block * blocking.shape[1] * BLOCKS_A_RANK < node->pivots + node->rest)
            blocking.block *= 2;
        blocking.gap = (blocking.block - node->negatives % blocking.block) % blocking.block;
        blocking.first_rest = node->pivots + blocking.gap;
    }
    blocking.order = blocking.first_rest + node->rest + 1;
    return blocking;
}

static void find_place(const mrcm_blocking *blocking, int rank, int place[2])
{
    place[0] = rank / blocking->shape[1];
    place[1] = rank % blocking->shape[1];
}

enum { CHILD, PARENT };

/* For this rank at one `end` of the way from a half's update to the front. */
static mrcm_status plan_route(const mrcm_front *front, int half, int end, mrcm_route *route, mrcm_arena *arena,
                              mrcm_error *error)
{
    const mrcm_team *team = front->team;
    const mrcm_tree_node *child = front->node->child[half];
    const mrcm_blocking blockings[2] = {blocking_of(child, team->half_size[half]), front->blocking};
    const mrcm_blocking *here = &blockings[end], *there = &blockings[!end];
    const int first_rank[2] = {half * team->half_size[0], 0};
    int place[2];
    find_place(here, mrcm_rank(team->ranks) - first_rank[end], place);
    *route = (mrcm_route){.first_partner = first_rank[!end], .partner_columns = there->shape[1]};
    for (int axis = 0; axis < 2; axis++) {
        MRCM_NEW(arena, route->lines[axis], child->rest + 1, error);
        for (int index = 0; index <= child->rest; index++) {
            const int rows[2] = {blockings[CHILD].first_rest + index,
                                 mrcm_front_row(&front->blocking, front->node, child->place[index])};
            if (mrcm_block_owner(here, axis, rows[end]) == place[axis])
                route->lines[axis][route->count[axis]++] =
                    (mrcm_line){index, mrcm_held_before(here, axis, place[axis], rows[end]),
                                mrcm_block_owner(there, axis, rows[!end])};
        }
    }
    return MRCM_OK;
}

void mrcm_route_follow(const mrcm_route *route, mrcm_errand errand, double *matrix, size_t stride, double *parcels,
                       int *next)
{
    const mrcm_line *first = route->lines[0], *end = first + route->count[0];
    for (const mrcm_line *column = route->lines[1]; column < route->lines[1] + route->count[1]; column++) {
        int *places = next + route->first_partner + column->partner;
        while (first < end && first->index < column->index)
            first++;
        for (const mrcm_line *row = first; row < end; row++) {
            const int place = places[row->partner * route->partner_columns]++;
            if (errand == MRCM_PACK_ENTRIES)
                parcels[place] = matrix[column->local * stride + row->local];
            else if (errand == MRCM_ADD_ENTRIES)
                matrix[column->local * stride + row->local] += parcels[place];
        }
    }
}

/* Raises `room` to what the parcels need. */
static mrcm_status plan_parcels(const mrcm_route *routes, int route_count, int ranks, mrcm_parcels *parcels,
                                size_t *room, mrcm_arena *arena, mrcm_error *error)
{
    MRCM_NEW(arena, parcels->counts, ranks, error);
    MRCM_NEW(arena, parcels->starts, ranks, error);
    for (int route = 0; route < route_count; route++)
        mrcm_route_follow(&routes[route], MRCM_COUNT_ENTRIES, NULL, 0, NULL, parcels->counts);
    size_t total = 0;
    for (int rank = 0; rank < ranks; total += parcels->counts[rank++])
        parcels->starts[rank] = (int)total;
    *room = total > *room ? total : *room;
    return MRCM_OK;
}

/* In values: the most that any front needs of each. */
typedef struct needs {
    size_t sent, received, rows;
} needs;

static mrcm_status plan_front(mrcm_front *front, needs *most, mrcm_arena *arena, mrcm_error *error)
{
    const mrcm_team *team = front->team;
    const mrcm_blocking *blocking = &front->blocking;
    const int ranks = mrcm_rank_count(team->ranks);
    front->blocking = blocking_of(front->node, ranks);
    find_place(blocking, mrcm_rank(team->ranks), front->place);
    const int rows = mrcm_held_before(blocking, 0, front->place[0], blocking->order);
    front->stride = rows > 0 ? rows : 1;
    front->columns = mrcm_held_before(blocking, 1, front->place[1], blocking->order);
    most->rows = (size_t)blocking->order > most->rows ? (size_t)blocking->order : most->rows;

    MRCM_TRY(plan_route(front, team->own_half, CHILD, &front->leaving, arena, error));
    for (int half = 0; half < 2; half++)
        MRCM_TRY(plan_route(front, half, PARENT, &front->coming[half], arena, error));
    /* ScaLAPACK and MPI count in 32 bits, and an entry may come from both halves. */
    if (2.0 * rows * front->columns > INT_MAX || (double)front->leaving.count[0] * front->leaving.count[1] > INT_MAX)
        return mrcm_fail(
            error, MRCM_NO_MEMORY,
            "%d interface unknowns are too many for %d ranks to merge: lower Subdomains, or use more ranks",
            blocking->order, ranks);
    MRCM_TRY(plan_parcels(&front->leaving, 1, ranks, &front->sent, &most->sent, arena, error));
    return plan_parcels(front->coming, 2, ranks, &front->received, &most->received, arena, error);
}

/* Each front starts after the pivots' columns of the one before. Returns the room; `values` is NULL while measuring. */
static size_t place_fronts(const mrcm_distributed_tree *top, double *values)
{
    size_t start = 0, room = 0;
    for (mrcm_front *front = top->fronts; front < top->fronts + top->count; front++) {
        const size_t stride = front->stride, end = start + stride * front->columns;
        front->values = values ? values + start : NULL;
        room = end > room ? end : room;
        start += stride * mrcm_held_before(&front->blocking, 1, front->place[1], front->blocking.first_rest);
    }
    return room;
}

static mrcm_status allocate_values(mrcm_distributed_tree *top, needs most, mrcm_arena *arena, mrcm_error *error)
{
    const size_t room = place_fronts(top, NULL), total = room + most.sent + most.received + 2 * most.rows;
    double *values;
    MRCM_TRY(mrcm_check_memory((double)total * sizeof *values,
                               "merging the ranks' interface systems (lower Subdomains, or use more ranks)", error));
    MRCM_NEW(arena, values, total, error);
    place_fronts(top, values);
    double *sent = values + room, *received = sent + most.sent;
    for (int index = 0; index < top->count; index++) {
        top->fronts[index].sent.values = sent;
        top->fronts[index].received.values = received;
    }
    top->rows[0] = received + most.received;
    top->rows[1] = top->rows[0] + most.rows;
    return MRCM_OK;
}

mrcm_status mrcm_distributed_tree_create(const mrcm_teams *teams, const mrcm_tree_node *root, mrcm_arena *arena,
                                         mrcm_distributed_tree **result, mrcm_error *error)
{
    MRCM_NEW(arena, *result, 1, error);
    mrcm_distributed_tree *top = *result;
    top->count = teams->count;
    MRCM_NEW(arena, top->fronts, top->count, error);
    MRCM_NEW(arena, top->next, mrcm_rank_count(teams->team[0].ranks), error);
    needs most = {0};
    top->branch = root;
    for (int level = 0; level < teams->count; level++) {
        mrcm_front *front = &top->fronts[top->count - 1 - level];
        *front = (mrcm_front){.team = &teams->team[level], .node = top->branch};
        MRCM_TRY(plan_front(front, &most, arena, error));
        top->branch = front->node->child[front->team->own_half];
    }
    return allocate_values(top, most, arena, error);
}
