/* Algebraic multigrid by aggregation, as a preconditioner on one rank. */
#ifndef MRCM_FLOW_FINE_MULTIGRID_H
#define MRCM_FLOW_FINE_MULTIGRID_H

#include "flow/fine/gradients.h"

typedef struct mrcm_multigrid mrcm_multigrid;

/* Every node of `network` must have a path to the ground. The network must outlive the result. */
mrcm_status mrcm_multigrid_create(const mrcm_network *network, mrcm_multigrid **multigrid, mrcm_arena *arena,
                                  mrcm_error *error);

/* Its context is the multigrid. */
mrcm_preconditioner mrcm_multigrid_cycle;

/* After the first, the second takes new conductances from the network, and keeps the aggregates. */
mrcm_status mrcm_multigrid_trace_edges(mrcm_multigrid *multigrid, mrcm_arena *arena, mrcm_error *error);
void mrcm_multigrid_refresh(mrcm_multigrid *multigrid);

#endif
