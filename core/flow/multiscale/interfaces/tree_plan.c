/* Laying out the interface system's tree. */
#include "flow/multiscale/interfaces/distributed.h"

#include <string.h>

typedef struct planner {
    mrcm_tree *tree;
    const mrcm_tree_shape *shape;
    const mrcm_tree_unknown *unknowns;
    mrcm_pool pool;
    int *sorted; /* scratch, as long as the unknowns */
    mrcm_error *error;
} planner;

/* Where an unknown inside a box goes when the box is cut in two. */
enum { NEGATIVE_PIVOT, POSITIVE_PIVOT, LOWER_HALF, UPPER_HALF, GROUPS };

static int group_of(const mrcm_tree_unknown *unknown, const mrcm_box halves[2], bool is_cut)
{
    const bool lower = mrcm_boxes_meet(&unknown->reach, &halves[0]);
    if (is_cut && lower != mrcm_boxes_meet(&unknown->reach, &halves[1]))
        return lower ? LOWER_HALF : UPPER_HALF;
    return unknown->negative ? NEGATIVE_PIVOT : POSITIVE_PIVOT;
}

/* Sorts `inner` by group, keeping the order in each, and fills in where the groups start. */
static void sort_by_group(planner *state, int *inner, int count, const mrcm_box halves[2], bool is_cut,
                          int start[GROUPS + 1])
{
    int next[GROUPS] = {0};
    for (int index = 0; index < count; index++)
        next[group_of(&state->unknowns[inner[index]], halves, is_cut)]++;
    start[0] = 0;
    for (int group = 0; group < GROUPS; group++) {
        start[group + 1] = start[group] + next[group];
        next[group] = start[group];
    }
    for (int index = 0; index < count; index++)
        state->sorted[next[group_of(&state->unknowns[inner[index]], halves, is_cut)]++] = inner[index];
    memcpy(inner, state->sorted, count * sizeof *inner);
}

/* A node's rows are its pivots, and those of its parent's rows that reach its box. */
static mrcm_status list_rows(planner *state, mrcm_tree_node *node, const int *pivots, const mrcm_box *box,
                             const mrcm_tree_node *parent)
{
    const int parent_rows = parent->pivots + parent->rest;
    int *kept = state->sorted;
    for (int row = 0; row < parent_rows; row++)
        if (mrcm_boxes_meet(&state->unknowns[parent->unknown[row]].reach, box))
            kept[node->rest++] = row;
    MRCM_TAKE(&state->pool, node->unknown, node->pivots + node->rest, state->error);
    MRCM_TAKE(&state->pool, node->place, node->rest + 1, state->error);
    memcpy(node->unknown, pivots, node->pivots * sizeof *pivots);
    for (int row = 0; row < node->rest; row++) {
        node->place[row] = kept[row];
        // NOLINTNEXTLINE(clang-analyzer-core.NullDereference): a parent with no unknowns has no rows to keep
        node->unknown[node->pivots + row] = parent->unknown[kept[row]];
        node->shared += kept[row] < parent->pivots;
    }
    node->place[node->rest] = parent_rows;
    return MRCM_OK;
}

/* A box, and the unknowns that reach no subdomain outside it. */
typedef struct region {
    mrcm_box box;
    int *inner, count;
} region;

/* Makes the node that merges the halves of `whole` either side of its layer `middle`, and reorders its unknowns. With
 * `middle` zero, the node eliminates them all. */
static mrcm_status make_node(planner *state, region whole, int axis, int middle, const mrcm_tree_node *parent,
                             mrcm_tree_node **result, region halves[2])
{
    const mrcm_box boxes[2] = {mrcm_box_layers(whole.box, axis, 0, middle),
                               mrcm_box_layers(whole.box, axis, middle, whole.box.size[axis] - middle)};
    int start[GROUPS + 1];
    sort_by_group(state, whole.inner, whole.count, boxes, middle > 0, start);
    for (int half = 0; half < 2; half++)
        halves[half] = (region){boxes[half], whole.inner + start[LOWER_HALF + half],
                                start[LOWER_HALF + half + 1] - start[LOWER_HALF + half]};
    MRCM_TAKE(&state->pool, *result, 1, state->error);
    **result = (mrcm_tree_node){.pivots = start[LOWER_HALF], .negatives = start[POSITIVE_PIVOT]};
    return list_rows(state, *result, whole.inner, &whole.box, parent);
}

static mrcm_status dissect(planner *state, region whole, const mrcm_tree_node *parent, int threads,
                           mrcm_tree_node **result)
{
    const int axis = mrcm_longest_axis(whole.box.size), middle = whole.box.size[axis] / 2;
    region halves[2];
    MRCM_TRY(make_node(state, whole, axis, middle, parent, result, halves));
    mrcm_tree_node *node = *result;
    if (middle == 0 && whole.count == 0) {
        state->tree->leaves[mrcm_box_place(&state->shape->own, whole.box.start)] = node;
        return MRCM_OK;
    }
    if (middle == 0) /* junctions that lie in one subdomain */
        return dissect(state, halves[1], node, 1, &node->child[0]);
    node->forks = threads > 1;
    for (int half = 0; half < 2; half++)
        MRCM_TRY(dissect(state, halves[half], node, (threads + 1) / 2, &node->child[half]));
    return MRCM_OK;
}

/* Where the team of a box of ranks is cut, in subdomains. */
static int cut_ranks(const mrcm_box *box, int span, int *axis)
{
    return span * mrcm_team_cut((int[]){box->size[0] / span, box->size[1] / span, box->size[2] / span}, axis);
}

/* Goes down to this rank's box. Of each half that it leaves aside, it needs only the rows. */
static mrcm_status dissect_ranks(planner *state, region whole, const mrcm_tree_node *parent, mrcm_tree_node **result)
{
    const mrcm_tree_shape *shape = state->shape;
    int axis, middle = cut_ranks(&whole.box, shape->span, &axis);
    if (middle == 0) {
        whole.box = shape->own;
        MRCM_TRY(dissect(state, whole, parent, state->tree->threads, result));
        state->tree->branch = *result;
        return MRCM_OK;
    }
    region halves[2], unused[2];
    MRCM_TRY(make_node(state, whole, axis, middle, parent, result, halves));
    mrcm_tree_node *node = *result;
    const int own = mrcm_boxes_meet(&halves[1].box, &shape->own);
    MRCM_TRY(dissect_ranks(state, halves[own], node, &node->child[own]));
    middle = cut_ranks(&halves[!own].box, shape->span, &axis);
    return make_node(state, halves[!own], axis, middle, node, &node->child[!own], unused);
}

/* Panels and leaves are kept side by side. Other updates lie on a stack, since only the parent needs them. */
typedef struct storage {
    double *kept, *stack; /* NULL while measuring */
    size_t kept_size;
} storage;

static double *keep(storage *store, size_t size)
{
    store->kept_size += size;
    return store->kept ? store->kept + store->kept_size - size : NULL;
}

/* Substitution takes the same room, for one value of each row. */
static size_t stack_size(const mrcm_tree_node *node)
{
    return node->child[0] ? (size_t)(node->rest + 1) * (node->rest + 1) + node->pivots : 0;
}

/* Returns the height that the stack reaches. */
static size_t place_matrices(storage *store, mrcm_tree_node *node, size_t base)
{
    if (!node->child[0]) {
        node->update = keep(store, (size_t)(node->rest + 1) * (node->rest + 1));
        return base;
    }
    node->update = store->stack ? store->stack + base : NULL;
    base += stack_size(node);
    size_t height = place_matrices(store, node->child[0], base);
    if (node->child[1]) {
        const size_t second =
            place_matrices(store, node->child[1], node->forks ? height : base + stack_size(node->child[0]));
        height = second > height ? second : height;
    }
    node->panel = keep(store, (size_t)(node->pivots + node->rest + 1) * node->pivots);
    return height;
}

mrcm_status mrcm_tree_init(mrcm_tree *tree, const mrcm_tree_shape *shape, int unknown_count,
                           const mrcm_tree_unknown *unknowns, int threads, mrcm_arena *arena, mrcm_error *error)
{
    planner state = {.tree = tree, .shape = shape, .unknowns = unknowns, .pool = {.arena = arena}, .error = error};
    int *inner;
    *tree = (mrcm_tree){.ranks = shape->ranks, .threads = threads};
    MRCM_NEW(arena, tree->leaves, mrcm_volume(shape->own.size), error);
    MRCM_NEW(arena, inner, 2 * (size_t)unknown_count, error);
    state.sorted = inner + unknown_count;
    for (int unknown = 0; unknown < unknown_count; unknown++)
        inner[unknown] = unknown;
    const int *parts = shape->parts, span = shape->span;
    const region whole = {{.size = {parts[0] * span, parts[1] * span, parts[2] * span}}, inner, unknown_count};
    mrcm_tree_node *root;
    MRCM_TRY(dissect_ranks(&state, whole, &(mrcm_tree_node){0}, &root));
    mrcm_release(arena, inner);
    if (shape->teams)
        MRCM_TRY(mrcm_distributed_tree_create(shape->teams, root, arena, &tree->top, error));

    storage measured = {0}, store = {0};
    const size_t height = place_matrices(&measured, tree->branch, 0);
    MRCM_TRY(mrcm_check_memory((double)(measured.kept_size + height) * sizeof(double),
                               "the interface system (lower Subdomains, or choose smaller spaces)", error));
    MRCM_NEW(arena, store.kept, measured.kept_size + height, error);
    store.stack = store.kept + measured.kept_size;
    place_matrices(&store, tree->branch, 0);
    return MRCM_OK;
}
