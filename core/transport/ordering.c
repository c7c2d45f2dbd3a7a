#include "transport/ordering.h"

/* Cells wait in circular lists by the share of their inflow that is yet to come. List 0 holds those that are ready. */
enum { LISTS = 16 };

typedef struct mrcm_waiting {
    int next, previous, cell, feeders;
    double share, per_inflow;
} mrcm_waiting;

mrcm_status mrcm_ordering_init(mrcm_ordering *ordering, const mrcm_grid *grid, mrcm_arena *arena, mrcm_error *error)
{
    MRCM_NEW(arena, ordering->waiting, grid->cell_count + LISTS, error);
    MRCM_NEW(arena, ordering->place, grid->cell_count + 2 * (size_t)grid->halo, error);
    ordering->place += grid->halo;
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
    waiting[place].previous = list;
    waiting[place].next = waiting[list].next;
    waiting[waiting[list].next].previous = place;
    waiting[list].next = place;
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

/* The neighbours along the first axis come last, to be taken first: they lie next to this cell in memory. */
static void feed_neighbours(mrcm_ordering *ordering, const mrcm_stencil *stencil, int cell)
{
    for (int side = 2 * stencil->axes - 1; side >= 0; side--) {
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
    for (int index = count - 1; index >= 0; index--)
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

/* Shell's sort: qsort may allocate. */
void mrcm_sort_cells(int *cells, int count)
{
    for (int gap = count; gap > 1;) {
        gap = gap < 5 ? 1 : (int)(gap / 2.25) | 1;
        for (int index = gap; index < count; index++) {
            const int cell = cells[index];
            int place = index;
            for (; place >= gap && cells[place - gap] > cell; place -= gap)
                cells[place] = cells[place - gap];
            cells[place] = cell;
        }
    }
}
