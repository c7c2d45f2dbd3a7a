/* Visiting the nodes in flow order. A traversal spreads from the sources, and takes each node once all that feed it are
 * behind it. The cells that are ready together do not depend on each other. Where it halts at a cycle, it takes the
 * cycle whole. */
#ifndef MRCM_TRANSPORT_ORDERED_FLOW_ORDER_H
#define MRCM_TRANSPORT_ORDERED_FLOW_ORDER_H

#include "transport/ordered/cycle_order.h"
#include "transport/ordered/cycles.h"

enum { MRCM_MOST_READY = 128 }; /* the most cells handed out at once */

typedef struct mrcm_visitor {
    void *context;
    /* Independent cells, active or not. Several threads may call it at once. Returns a measure of its effort. */
    int (*take_cells)(void *context, const int *cells, int count);
    /* A cycle, as nearly in flow order as it allows, or a lone bore. Called on the caller's thread, while no other
     * works. */
    mrcm_status (*take_cycle)(void *context, const int *nodes, int count, mrcm_error *error);
} mrcm_visitor;

typedef struct mrcm_traversal {
    const mrcm_flux_graph *graph;

    /* For each node. */
    unsigned char *waiting; /* how many of its faces still have their feeder ahead, plus 1 if any arc has */
    int *arcs_waiting;      /* how many arcs have */

    int *posted, posted_count; /* an entry for each arc's node that is yet to hear that its feeder is behind */
    int band_size, band_count;
    struct mrcm_band *bands;
    int *busy_bands;
    int most_effort; /* that `take_cells` reported in the last run */
    mrcm_cycle_search search;
    mrcm_ordering ordering;
} mrcm_traversal;

mrcm_status mrcm_traversal_init(mrcm_traversal *traversal, const mrcm_flux_graph *graph, mrcm_arena *arena,
                                mrcm_error *error);

mrcm_status mrcm_traversal_run(mrcm_traversal *traversal, int threads, const mrcm_visitor *visitor, mrcm_error *error);

typedef struct mrcm_flow_order {
    int *nodes, count;           /* the active cells, and the bores with cross-flow, that the rank owns */
    int *first, component_count; /* optional: where each cycle or single node starts, and then `count` */
} mrcm_flow_order;

/* Fills the arrays of `order`. */
void mrcm_traversal_list(mrcm_traversal *traversal, mrcm_flow_order *order);

#endif
