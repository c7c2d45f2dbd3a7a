/* Listing a rock's faces and connections as pairs of cells. */
#include "model/corners/faults.h"
#include "model/grid/connections.h"
#include "model/units.h"

#include <stdlib.h>

typedef struct pair {
    long long from, to;
    double transmissibility;
} pair;

typedef struct listing {
    const mrcm_rock *rock;
    double unit;
    pair last;
    long long count, *from, *to;
    double *transmissibility;
} listing;

static int compare_pairs(const void *first, const void *second)
{
    const pair *a = first, *b = second;
    return a->from != b->from ? (a->from > b->from) - (a->from < b->from) : (a->to > b->to) - (a->to < b->to);
}

/* Pairs come in order, so that those of the same two cells can be summed. */
static void add(listing *list, pair next)
{
    if (next.transmissibility == 0.0 || !mrcm_rock_is_active(list->rock, (int)next.from) ||
        !mrcm_rock_is_active(list->rock, (int)next.to))
        return;
    if (list->count > 0 && compare_pairs(&list->last, &next) == 0)
        next.transmissibility += list->last.transmissibility;
    else
        list->count++;
    list->last = next;
    if (list->from && list->to && list->transmissibility) {
        list->from[list->count - 1] = next.from;
        list->to[list->count - 1] = next.to;
        list->transmissibility[list->count - 1] = list->unit * next.transmissibility;
    }
}

mrcm_status mrcm_rock_transmissibilities(const mrcm_rock *rock, long long *count, long long *from, long long *to,
                                         double *transmissibility, mrcm_error *error)
{
    const mrcm_grid *grid = &rock->grid;
    if (grid->ranks)
        return mrcm_fail(error, MRCM_BAD_INPUT, "transmissibilities can be listed only for a whole rock");
    mrcm_arena scratch = {0};
    pair *others;
    MRCM_NEW(&scratch, others, rock->connection_count, error);
    for (int index = 0; index < rock->connection_count; index++) {
        const long long *cell = rock->connections[index].cell;
        const double *half = rock->connections[index].half_transmissibility;
        others[index] = (pair){cell[cell[1] < cell[0]], cell[cell[1] > cell[0]], mrcm_in_series(half[0], half[1])};
    }
    qsort(others, rock->connection_count, sizeof *others, compare_pairs);

    listing list = {.rock = rock, .unit = mrcm_units_of(rock->stated_units).darcy};
    list.from = from, list.to = to, list.transmissibility = transmissibility;
    const pair *other = others, *end = others + rock->connection_count;
    MRCM_FOR_BOX (at, grid->cells) {
        for (int axis = 0; axis < 3; axis++) {
            const int cell = mrcm_grid_cell(grid, at), next = cell + grid->stride[axis];
            if (at[axis] + 1 == grid->cells[axis] || !rock->geometry[MRCM_GEOMETRY_HALF_TRANSMISSIBILITY])
                continue;
            const pair face = {
                cell, next,
                mrcm_in_series(mrcm_halves_of(rock, cell)[2 * axis + 1], mrcm_halves_of(rock, next)[2 * axis])};
            while (other < end && compare_pairs(other, &face) < 0)
                add(&list, *other++);
            add(&list, face);
        }
    }
    while (other < end)
        add(&list, *other++);
    *count = list.count;
    mrcm_arena_release(&scratch);
    return MRCM_OK;
}
