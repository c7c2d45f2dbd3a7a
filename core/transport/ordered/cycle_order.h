/* Putting a set of cells in flow order, as nearly as its cycles allow. */
#ifndef MRCM_TRANSPORT_ORDERED_CYCLE_ORDER_H
#define MRCM_TRANSPORT_ORDERED_CYCLE_ORDER_H

#include "transport/stencil.h"

typedef struct mrcm_ordering {
    struct mrcm_waiting *waiting; /* for each cell, after a head for each list */
    int *place;                   /* padded: each cell's place in `waiting` while it waits; otherwise 0 */
} mrcm_ordering;

mrcm_status mrcm_ordering_init(mrcm_ordering *ordering, const mrcm_grid *grid, mrcm_arena *arena, mrcm_error *error);

/* Reorders `cells`. Each comes after those that feed it; where none can, the one that waits for the least share of its
 * inflow goes next, so that a cycle is cut where it is weak. */
void mrcm_order_by_flow(mrcm_ordering *ordering, const mrcm_stencil *stencil, int *cells, int count);

#endif
