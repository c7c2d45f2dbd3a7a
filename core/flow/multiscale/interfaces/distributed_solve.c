/* The arithmetic of the fronts: that of tree_solve.c, by ScaLAPACK. */
#include "flow/multiscale/interfaces/distributed.h"

#include "base/parallel/scalapack.h"

#include <string.h>

static const int ONE = 1;
static const double PLUS = 1.0, MINUS = -1.0, ZERO = 0.0;

typedef struct descriptor {
    int field[9];
} descriptor;

static descriptor describe(const mrcm_front *front, int columns)
{
    enum { DENSE = 1 };
    const mrcm_blocking *blocking = &front->blocking;
    return (descriptor){
        {DENSE, front->team->context, blocking->order, columns, blocking->block, blocking->block, 0, 0, front->stride}};
}

/* A row's or column's place among this rank's, or -1. */
static int held_at(const mrcm_front *front, int axis, int index)
{
    return mrcm_block_owner(&front->blocking, axis, index) == front->place[axis]
               ? mrcm_held_before(&front->blocking, axis, front->place[axis], index)
               : -1;
}

/* Sums both halves' updates. This rank's part of one is in `child`. */
static void gather_updates(const mrcm_front *front, double *child, size_t child_stride, int *next)
{
    const size_t bytes = mrcm_rank_count(front->team->ranks) * sizeof *next;
    memcpy(next, front->sent.starts, bytes);
    mrcm_route_follow(&front->leaving, MRCM_PACK_ENTRIES, child, child_stride, front->sent.values, next);
    mrcm_ranks_trade(front->team->ranks, &front->sent, &front->received);
    memset(front->values, 0, (size_t)front->stride * front->columns * sizeof *front->values);
    memcpy(next, front->received.starts, bytes);
    for (int half = 0; half < 2; half++)
        mrcm_route_follow(&front->coming[half], MRCM_ADD_ENTRIES, front->values, front->stride, front->received.values,
                          next);
}

static void make_pivots_positive(const mrcm_front *front)
{
    const size_t stride = front->stride;
    const size_t negated = stride * mrcm_held_before(&front->blocking, 1, front->place[1], front->node->negatives);
    for (size_t index = 0; index < negated; index++)
        front->values[index] = -front->values[index];
    for (int pivot = 0; pivot < front->blocking.first_rest; pivot++) {
        const int row = held_at(front, 0, pivot), column = held_at(front, 1, pivot);
        if (row >= 0 && column >= 0 && front->values[column * stride + row] == 0.0)
            front->values[column * stride + row] = 1.0;
    }
}

/* Factors the columns from `first` to `end`, and adds their square to the rest with a `sign`. The team fails as one. */
static bool eliminate_columns(const mrcm_front *front, int first, int end, const double *sign)
{
    const int count = end - first, below = front->blocking.order - end, corner = first + 1, after = end + 1;
    const descriptor matrix = describe(front, front->blocking.order);
    const int *layout = matrix.field;
    double *values = front->values;
    if (count == 0)
        return true;
    int failed_at;
    pdpotrf_("L", &count, values, &corner, &corner, layout, &failed_at, 1);
    if (failed_at != 0)
        return false;
    pdtrsm_("R", "L", "T", "N", &below, &count, &PLUS, values, &corner, &corner, layout, values, &after, &corner,
            layout);
    pdsyrk_("L", "N", &below, &count, sign, values, &after, &corner, layout, &PLUS, values, &after, &after, layout);
    return true;
}

/* It goes on after a failure, since the larger teams expect this rank. */
bool mrcm_distributed_tree_eliminate(const mrcm_distributed_tree *top)
{
    double *child = top->branch->update;
    size_t child_stride = top->branch->rest + 1;
    bool regular = true;
    for (const mrcm_front *front = top->fronts; front < top->fronts + top->count; front++) {
        const int first_positive = front->node->negatives + front->blocking.gap;
        gather_updates(front, child, child_stride, top->next);
        make_pivots_positive(front);
        if (!eliminate_columns(front, 0, first_positive, &PLUS) ||
            !eliminate_columns(front, first_positive, front->blocking.first_rest, &MINUS))
            regular = false;
        child = front->values;
        child_stride = front->stride;
    }
    return regular;
}

/* `held` is a vector in the first column of ranks, with -1 against the right side's row. */
static void solve_for_pivots(const mrcm_front *front, const double *solution, double *held)
{
    const mrcm_tree_node *node = front->node;
    const int pivots = front->blocking.first_rest, known = node->rest + 1, after = pivots + 1;
    for (int row = 0; row < known; row++) {
        const int place = held_at(front, 0, pivots + row);
        if (place >= 0)
            held[place] = row < node->rest ? solution[node->unknown[node->pivots + row]] : -1.0;
    }
    const descriptor matrix = describe(front, front->blocking.order), vector = describe(front, 1);
    pdgemv_("T", &known, &pivots, &MINUS, front->values, &after, &ONE, matrix.field, held, &after, &ONE, vector.field,
            &ONE, &ZERO, held, &ONE, &ONE, vector.field, &ONE);
    pdtrsv_("L", "T", "N", &pivots, front->values, &ONE, &ONE, matrix.field, held, &ONE, &ONE, vector.field, &ONE);
}

mrcm_status mrcm_distributed_tree_substitute(const mrcm_distributed_tree *top, double *solution, mrcm_error *error)
{
    double *held = top->rows[0], *all = top->rows[1];
    for (int index = top->count - 1; index >= 0; index--) {
        const mrcm_front *front = &top->fronts[index];
        const mrcm_tree_node *node = front->node;
        solve_for_pivots(front, solution, held);
        for (int pivot = 0; pivot < node->pivots; pivot++) {
            const int place = held_at(front, 0, mrcm_front_row(&front->blocking, node, pivot));
            all[pivot] = place >= 0 && front->place[1] == 0 ? held[place] : 0.0;
        }
        MRCM_TRY(mrcm_ranks_reduce(front->team->ranks, MRCM_SUM, all, node->pivots, error));
        for (int pivot = 0; pivot < node->pivots; pivot++)
            solution[node->unknown[pivot]] = all[pivot];
    }
    return MRCM_OK;
}
