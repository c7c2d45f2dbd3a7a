/* Finding the cycles of the flow: the strongly connected components of the flux graph, upstream ones first. */
#ifndef MRCM_TRANSPORT_ORDERED_CYCLES_H
#define MRCM_TRANSPORT_ORDERED_CYCLES_H

#include "transport/stencil.h"

/* Gabow's path-based search, without recursion. It can be left and taken up again. */
typedef struct mrcm_cycle_search {
    const mrcm_stencil *stencil;
    const unsigned char *waiting; /* for each cell: zero once it is out of the search */
    int cell_count, next_start;

    int *place; /* of each cell in `open`, from 1; otherwise 0 */
    int *open;  /* the cells met and not yet handed out */
    int *roots; /* the places in `open` at which a component may start */
    struct mrcm_visit {
        int cell, side; /* the next side to follow */
    } * path;
    int open_count, root_count, depth;
} mrcm_cycle_search;

mrcm_status mrcm_cycle_search_init(mrcm_cycle_search *search, int cell_count, const unsigned char *waiting,
                                   mrcm_arena *arena, mrcm_error *error);

void mrcm_cycle_search_restart(mrcm_cycle_search *search, const mrcm_stencil *stencil);

/* Hands out a component of waiting cells that no other waiting cell feeds, or returns 0 if none waits. The caller may
 * reorder `cells`, and must take them out of the search before asking again. */
int mrcm_cycle_search_next(mrcm_cycle_search *search, int **cells);

#endif
