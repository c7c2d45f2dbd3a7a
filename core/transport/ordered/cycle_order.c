#include "transport/ordered/cycle_order.h"

/* Cells wait in circular lists by the share of their inflow that is yet to come. List 0 holds those that are ready. */
enum { LISTS = 16 };

typedef struct mrcm_waiting {
    int next, previous, cell, feeders;
    double share, per_inflow;
} mrcm_waiting;

mrcm_status mrcm_ordering_init(mrcm_ordering *ordering, const mrcm_grid *grid, mrcm_arena *arena, mrcm_error *error)
{
    MRCM_NEW(arena, ordering->waiting, grid->cell_count + LISTS, error);
    MRCM_NEW(arena, ordering->place, grid->cell_count + 2 * (size_t)grid->padding, error);
    ordering->place += grid->padding;
    return MRCM_OK;
}

static void leave_list(mrcm_waiting *waiting, int place)
{
    waiting[waiting[place].next].previous = waiting[place].previous;
    waiting[waiting[place].previous].next = waiting[place].next;
}

static void join_list(mrcm_waiting *waiting, int place)
{
    const double level = mrcm_clamp(waiting[place].share, 0.0, 1.0);
    const int list = waiting[place].feeders ? 1 + (int)((LISTS - 2) * __builtin_sqrt(level)) : 0;
    waiting[place].next = list;
    waiting[place].previous = waiting[list].previous;
    waiting[waiting[list].previous].next = place;
    waiting[list].previous = place;
}

static void start_waiting(mrcm_ordering *ordering, const mrcm_stencil *stencil, int cell)
{
    double inflow = 0.0, awaited = 0.0;
    int feeders = 0;
    for (int side = 0; side < 2 * stencil->axes; side++) {
        const double rate = mrcm_positive_part(mrcm_rate_into(stencil, cell, side));
        const bool feeds = (rate > 0.0) & (ordering->place[mrcm_neighbour(stencil, cell, side)] > 0);
        inflow += rate;
        awaited += feeds * rate;
        feeders += feeds;
    }
    const int place = ordering->place[cell];
    const double per_inflow = 1.0 / (inflow + 1e-200);
    ordering->waiting[place] =
        (mrcm_waiting){.cell = cell, .feeders = feeders, .share = awaited * per_inflow, .per_inflow = per_inflow};
    join_list(ordering->waiting, place);
}

static void feed_neighbours(mrcm_ordering *ordering, const mrcm_stencil *stencil, int cell)
{
    for (int side = 0; side < 2 * stencil->axes; side++) {
        const double outflow = -mrcm_rate_into(stencil, cell, side);
        const int place = ordering->place[mrcm_neighbour(stencil, cell, side)];
        if (!(outflow > 0.0) || !place)
            continue;
        mrcm_waiting *fed = &ordering->waiting[place];
        fed->feeders--;
        fed->share -= outflow * fed->per_inflow;
        leave_list(ordering->waiting, place);
        join_list(ordering->waiting, place);
    }
}

void mrcm_order_by_flow(mrcm_ordering *ordering, const mrcm_stencil *stencil, int *cells, int count)
{
    mrcm_waiting *waiting = ordering->waiting;
    for (int list = 0; list < LISTS; list++)
        waiting[list].next = waiting[list].previous = list;
    for (int index = 0; index < count; index++)
        ordering->place[cells[index]] = LISTS + index;
    for (int index = 0; index < count; index++)
        start_waiting(ordering, stencil, cells[index]);
    for (int index = 0; index < count; index++) {
        int list = 0;
        while (waiting[list].next == list)
            list++;
        const int place = waiting[list].next;
        leave_list(waiting, place);
        cells[index] = waiting[place].cell;
        ordering->place[cells[index]] = 0;
        feed_neighbours(ordering, stencil, cells[index]);
    }
}
