/* Putting a set of nodes in flow order, as nearly as its cycles allow. */
#ifndef MRCM_TRANSPORT_ORDERED_CYCLE_ORDER_H
#define MRCM_TRANSPORT_ORDERED_CYCLE_ORDER_H

#include "transport/flux_graph.h"

typedef struct mrcm_ordering {
    struct mrcm_waiting *waiting; /* for each node, after a head for each list */
    int *place;                   /* each node's place in `waiting` while it waits; otherwise 0 */
} mrcm_ordering;

mrcm_status mrcm_ordering_init(mrcm_ordering *ordering, const mrcm_flux_graph *graph, mrcm_arena *arena,
                               mrcm_error *error);

/* Reorders `nodes`. Each comes after those that feed it; where none can, the one that waits for the least share of its
 * inflow goes next, so that a cycle is cut where it is weak. */
void mrcm_order_by_flow(mrcm_ordering *ordering, const mrcm_flux_graph *graph, int *nodes, int count);

#endif
