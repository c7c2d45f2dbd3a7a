#include "transport/ordered/cycles.h"

mrcm_status mrcm_cycle_search_init(mrcm_cycle_search *search, int cell_count, const unsigned char *waiting,
                                   mrcm_arena *arena, mrcm_error *error)
{
    *search = (mrcm_cycle_search){.waiting = waiting, .cell_count = cell_count};
    MRCM_NEW(arena, search->place, cell_count, error);
    MRCM_NEW(arena, search->open, cell_count, error);
    MRCM_NEW(arena, search->roots, cell_count, error);
    MRCM_NEW(arena, search->path, cell_count, error);
    return MRCM_OK;
}

void mrcm_cycle_search_restart(mrcm_cycle_search *search, const mrcm_stencil *stencil)
{
    for (int index = 0; index < search->open_count; index++)
        search->place[search->open[index]] = 0;
    search->stencil = stencil;
    search->next_start = search->open_count = search->root_count = search->depth = 0;
}

static inline void follow(mrcm_cycle_search *search, int cell)
{
    if (search->place[cell]) { /* a cycle: all that was met since belongs to one component */
        while (search->roots[search->root_count - 1] > search->place[cell])
            search->root_count--;
        return;
    }
    search->path[search->depth++] = (struct mrcm_visit){cell, 0};
    search->open[search->open_count++] = cell;
    search->place[cell] = search->roots[search->root_count++] = search->open_count;
}

static bool start_anew(mrcm_cycle_search *search)
{
    int cell = search->next_start;
    while (cell < search->cell_count && !search->waiting[cell])
        cell++;
    search->next_start = cell;
    if (cell < search->cell_count)
        follow(search, cell);
    return search->depth > 0;
}

/* The next waiting cell that feeds the visited one, or -1. */
static inline int next_feeder(const mrcm_cycle_search *search, struct mrcm_visit *visit)
{
    while (visit->side < 2 * search->stencil->axes) {
        const int side = visit->side++, neighbour = mrcm_neighbour(search->stencil, visit->cell, side);
        if (mrcm_rate_into(search->stencil, visit->cell, side) > 0.0 && search->waiting[neighbour])
            return neighbour;
    }
    return -1;
}

int mrcm_cycle_search_next(mrcm_cycle_search *search, int **cells)
{
    while (search->depth > 0 || start_anew(search)) {
        struct mrcm_visit *visit = &search->path[search->depth - 1];
        const int feeder = next_feeder(search, visit);
        if (feeder >= 0) {
            follow(search, feeder);
            continue;
        }
        search->depth--;
        const int place = search->place[visit->cell];
        if (search->roots[search->root_count - 1] != place)
            continue;
        const int count = search->open_count - place + 1;
        search->root_count--;
        search->open_count = place - 1;
        *cells = search->open + search->open_count;
        for (int member = 0; member < count; member++)
            search->place[(*cells)[member]] = 0;
        if (search->waiting[visit->cell])
            return count;
    }
    return 0;
}
