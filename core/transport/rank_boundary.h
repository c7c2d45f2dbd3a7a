/* Where fluid can pass between a rank's own cells and what it does not own: other ranks' cells, and shared bores. */
#ifndef MRCM_TRANSPORT_RANK_BOUNDARY_H
#define MRCM_TRANSPORT_RANK_BOUNDARY_H

#include "transport/flux_graph.h"

/* An open face or an arc. A node may lie at several. */
typedef struct mrcm_crossing {
    int inside, outside;
} mrcm_crossing;

/* Empty on one rank. */
typedef struct mrcm_rank_boundary {
    int count;
    mrcm_crossing *crossings;
    int outside_count, *outside; /* the nodes beyond them, each once */
} mrcm_rank_boundary;

mrcm_status mrcm_rank_boundary_init(mrcm_rank_boundary *boundary, const mrcm_flux_graph *graph, mrcm_arena *arena,
                                    mrcm_error *error);

/* Whether the ranks must mix a bore together, under the present fluxes. It is the same on all. */
bool mrcm_ranks_share_cross_flow(const mrcm_flux_graph *graph);

#endif
