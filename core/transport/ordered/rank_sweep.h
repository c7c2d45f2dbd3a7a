/* The sweep on several ranks. Each sweeps its box with a guess of what flows in from the others. Then they pass on what
 * really crosses, and solve again only the cells that this upsets, until nothing that crosses changes. */
#ifndef MRCM_TRANSPORT_ORDERED_RANK_SWEEP_H
#define MRCM_TRANSPORT_ORDERED_RANK_SWEEP_H

#include "transport/ordered/sweep.h"

typedef struct mrcm_rank_sweep {
    mrcm_sweep *sweep;
    double *received; /* for each crossing of the rank boundary: the fraction outside it, as last seen */

    bool *is_near; /* for each node: whether it lies near the boundary */
    bool is_full_pass;

    /* The owned nodes, in the groups in which the traversal handed them out. */
    int count, *nodes;
    int *place;           /* of each node in `nodes`; -1 if it is not owned */
    unsigned char *opens; /* for each place: the kind of group that starts there, or 0 */
    unsigned char *stale; /* for each place: whether what flows in has changed */
} mrcm_rank_sweep;

mrcm_status mrcm_rank_sweep_init(mrcm_rank_sweep *self, mrcm_sweep *sweep, mrcm_arena *arena, mrcm_error *error);

/* Collective. Its iterations are at least the rounds of passing on. */
mrcm_status mrcm_rank_sweep_solve(mrcm_rank_sweep *self, mrcm_traversal *traversal, int threads, mrcm_outcome *outcome,
                                  mrcm_error *error);

#endif
