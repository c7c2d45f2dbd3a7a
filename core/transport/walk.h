/* Finding what must be solved next: the strongly connected components of the flux graph, upstream ones first. */
#ifndef MRCM_TRANSPORT_WALK_H
#define MRCM_TRANSPORT_WALK_H

#include "transport/stencil.h"

/* Gabow's path-based search, without recursion. */
typedef struct mrcm_walk {
    int *place; /* of each cell in `open`, from 1; otherwise 0 */
    int *open;  /* the cells met and not yet handed out */
    int *roots; /* the places in `open` at which a component may start */
    struct mrcm_visit {
        int cell;
        unsigned sides; /* a bit for each side still to be followed */
    } * path;
    int open_count, root_count, depth;
} mrcm_walk;

mrcm_status mrcm_walk_init(mrcm_walk *walk, int cell_count, mrcm_arena *arena, mrcm_error *error);

/* `known` is a padded cell array: a cell is solved if its value is not negative. Other threads may solve cells, and
 * publish their values, at any time. */
static inline double mrcm_peek(const double *known)
{
    double value;
    __atomic_load(known, &value, __ATOMIC_ACQUIRE);
    return value;
}

static inline void mrcm_publish(double *known, double value) // NOLINT(readability-non-const-parameter)
{
    __atomic_store(known, &value, __ATOMIC_RELEASE);
}

/* Starts from `cell`, once the last search has run out. */
void mrcm_walk_start(mrcm_walk *walk, const mrcm_stencil *stencil, const double *known, int cell);

/* Hands out the next component on which that cell depends, and at last its own; then returns 0. The caller must solve
 * each before asking for the next, and may reorder `cells`. */
int mrcm_walk_next(mrcm_walk *walk, const mrcm_stencil *stencil, const double *known, int **cells);

#endif
