#include "transport/walk.h"

mrcm_status mrcm_walk_init(mrcm_walk *walk, int cell_count, const unsigned char *waiting, mrcm_arena *arena,
                           mrcm_error *error)
{
    *walk = (mrcm_walk){.waiting = waiting, .cell_count = cell_count};
    MRCM_NEW(arena, walk->place, cell_count, error);
    MRCM_NEW(arena, walk->open, cell_count, error);
    MRCM_NEW(arena, walk->roots, cell_count, error);
    MRCM_NEW(arena, walk->path, cell_count, error);
    return MRCM_OK;
}

void mrcm_walk_restart(mrcm_walk *walk, const mrcm_stencil *stencil)
{
    for (int index = 0; index < walk->open_count; index++)
        walk->place[walk->open[index]] = 0;
    walk->stencil = stencil;
    walk->next_start = walk->open_count = walk->root_count = walk->depth = 0;
}

static inline void follow(mrcm_walk *walk, int cell)
{
    if (walk->place[cell]) { /* a cycle: all that was met since belongs to one component */
        while (walk->roots[walk->root_count - 1] > walk->place[cell])
            walk->root_count--;
        return;
    }
    walk->path[walk->depth++] = (struct mrcm_visit){cell, 0};
    walk->open[walk->open_count++] = cell;
    walk->place[cell] = walk->roots[walk->root_count++] = walk->open_count;
}

static bool start_anew(mrcm_walk *walk)
{
    int cell = walk->next_start;
    while (cell < walk->cell_count && !walk->waiting[cell])
        cell++;
    walk->next_start = cell;
    if (cell < walk->cell_count)
        follow(walk, cell);
    return walk->depth > 0;
}

/* The next waiting cell that feeds the visited one, or -1. */
static inline int next_feeder(const mrcm_walk *walk, struct mrcm_visit *visit)
{
    while (visit->side < 2 * walk->stencil->axes) {
        const int side = visit->side++, neighbour = mrcm_neighbour(walk->stencil, visit->cell, side);
        if (mrcm_rate_into(walk->stencil, visit->cell, side) > 0.0 && walk->waiting[neighbour])
            return neighbour;
    }
    return -1;
}

int mrcm_walk_next(mrcm_walk *walk, int **cells)
{
    while (walk->depth > 0 || start_anew(walk)) {
        struct mrcm_visit *visit = &walk->path[walk->depth - 1];
        const int feeder = next_feeder(walk, visit);
        if (feeder >= 0) {
            follow(walk, feeder);
            continue;
        }
        walk->depth--;
        const int place = walk->place[visit->cell];
        if (walk->roots[walk->root_count - 1] != place)
            continue;
        const int count = walk->open_count - place + 1;
        walk->root_count--;
        walk->open_count = place - 1;
        *cells = walk->open + walk->open_count;
        for (int member = 0; member < count; member++)
            walk->place[(*cells)[member]] = 0;
        if (walk->waiting[visit->cell])
            return count;
    }
    return 0;
}
