/* Finding the cycles of the flow: the strongly connected components of the flux graph, upstream ones first. */
#ifndef MRCM_TRANSPORT_ORDERED_CYCLES_H
#define MRCM_TRANSPORT_ORDERED_CYCLES_H

#include "transport/flux_graph.h"

/* Gabow's path-based search, without recursion. It can be left and taken up again. */
typedef struct mrcm_cycle_search {
    const mrcm_flux_graph *graph;
    const unsigned char *waiting; /* for each node: zero once it is out of the search */
    int next_start;               /* a cell, since every cycle has one */

    int *place; /* of each node in `open`, from 1; otherwise 0 */
    int *open;  /* the nodes met and not yet handed out */
    int *roots; /* the places in `open` at which a component may start */
    struct mrcm_visit {
        int node, cursor; /* at the next edge to follow */
    } * path;
    int open_count, root_count, depth;
} mrcm_cycle_search;

mrcm_status mrcm_cycle_search_init(mrcm_cycle_search *search, const mrcm_flux_graph *graph,
                                   const unsigned char *waiting, mrcm_arena *arena, mrcm_error *error);

void mrcm_cycle_search_restart(mrcm_cycle_search *search);

/* Hands out a component of waiting nodes that no other waiting node feeds, or returns 0 if none waits. The caller may
 * reorder `nodes`, and must take them out of the search before asking again. */
int mrcm_cycle_search_next(mrcm_cycle_search *search, int **nodes);

#endif
