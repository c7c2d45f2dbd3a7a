#include "transport/walk.h"

mrcm_status mrcm_walk_init(mrcm_walk *walk, int cell_count, mrcm_arena *arena, mrcm_error *error)
{
    *walk = (mrcm_walk){0};
    MRCM_NEW(arena, walk->place, cell_count, error);
    MRCM_NEW(arena, walk->open, cell_count, error);
    MRCM_NEW(arena, walk->roots, cell_count, error);
    MRCM_NEW(arena, walk->path, cell_count, error);
    return MRCM_OK;
}

static inline void enter(mrcm_walk *walk, const mrcm_stencil *stencil, const double *known, int cell)
{
    unsigned sides = 0;
    for (int index = 0; index < stencil->axes; index++) {
        const int stride = stencil->stride[index];
        const unsigned lower = (stencil->face[index][cell - stride] > 0.0) & (mrcm_peek(known + cell - stride) < 0.0);
        const unsigned upper = (stencil->face[index][cell] < 0.0) & (mrcm_peek(known + cell + stride) < 0.0);
        sides |= (lower | upper << 1) << 2 * index;
    }
    walk->path[walk->depth++] = (struct mrcm_visit){cell, sides};
    walk->open[walk->open_count++] = cell;
    walk->place[cell] = walk->roots[walk->root_count++] = walk->open_count;
}

void mrcm_walk_start(mrcm_walk *walk, const mrcm_stencil *stencil, const double *known, int cell)
{
    enter(walk, stencil, known, cell);
}

static inline void follow(mrcm_walk *walk, const mrcm_stencil *stencil, const double *known, int upstream)
{
    if (mrcm_peek(known + upstream) >= 0.0)
        return;
    if (!walk->place[upstream])
        enter(walk, stencil, known, upstream);
    else /* a cycle: all that was met since belongs to one component */
        while (walk->roots[walk->root_count - 1] > walk->place[upstream])
            walk->root_count--;
}

int mrcm_walk_next(mrcm_walk *walk, const mrcm_stencil *stencil, const double *known, int **cells)
{
    while (walk->depth > 0) {
        struct mrcm_visit *visit = &walk->path[walk->depth - 1];
        if (visit->sides) {
            const int side = __builtin_ctz(visit->sides);
            visit->sides &= visit->sides - 1;
            follow(walk, stencil, known, mrcm_neighbour(stencil, visit->cell, side));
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
        return count;
    }
    return 0;
}
