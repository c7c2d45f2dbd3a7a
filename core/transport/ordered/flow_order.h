/* Visiting the cells in flow order: a traversal spreads from the sources, and takes each cell once all that feed it are
 * behind it. The cells that are ready together do not depend on each other. Where it halts at a cycle, it takes the
 * cycle whole.
 */
#ifndef MRCM_TRANSPORT_ORDERED_FLOW_ORDER_H
#define MRCM_TRANSPORT_ORDERED_FLOW_ORDER_H

#include "transport/ordered/cycle_order.h"
#include "transport/ordered/cycles.h"

enum { MRCM_MOST_READY = 128 }; /* the most cells handed out at once */

typedef struct mrcm_visitor {
    void *context;
    /* Independent cells, active or not. Several threads may call it at once. Returns a measure of its effort. */
    int (*take_cells)(void *context, const int *cells, int count);
    /* A cycle, as nearly in flow order as it allows. Called on the caller's thread, while no other works. */
    mrcm_status (*take_cycle)(void *context, const int *cells, int count, mrcm_error *error);
} mrcm_visitor;

typedef struct mrcm_traversal {
    const mrcm_model *model;
    const mrcm_stencil *stencil;
    unsigned char *waiting; /* padded: for each cell, how many of its feeders are still ahead */
    int band_size, band_count;
    struct mrcm_band *bands;
    int *busy_bands;
    int most_effort; /* that `take_cells` reported in the last run */
    mrcm_cycle_search search;
    mrcm_ordering ordering;
} mrcm_traversal;

mrcm_status mrcm_traversal_init(mrcm_traversal *traversal, const mrcm_model *model, mrcm_arena *arena,
                                mrcm_error *error);

mrcm_status mrcm_traversal_run(mrcm_traversal *traversal, const mrcm_stencil *stencil, int threads,
                               const mrcm_visitor *visitor, mrcm_error *error);

typedef struct mrcm_flow_order {
    int *cells, count;           /* the active ones that the rank owns */
    int *first, component_count; /* optional: where each cycle or single cell starts, and then `count` */
} mrcm_flow_order;

/* Fills the arrays of `order`. */
void mrcm_traversal_list(mrcm_traversal *traversal, const mrcm_stencil *stencil, mrcm_flow_order *order);

#endif
