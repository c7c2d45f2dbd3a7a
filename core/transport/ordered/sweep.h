/* `Reordered` without gravity: each cell is solved once, after the cells that feed it. */
#ifndef MRCM_TRANSPORT_ORDERED_SWEEP_H
#define MRCM_TRANSPORT_ORDERED_SWEEP_H

#include "transport/ordered/flow_order.h"
#include "transport/ordered/gauss_seidel.h"

typedef struct mrcm_sweep {
    const mrcm_problem *problem;
    mrcm_coupled *coupled; /* for cycles and bores */
    double precision;      /* of a lone cell's last Newton step, whose error is about its square */
    double *fraction;      /* of water in what leaves each solved node */
    mrcm_outcome *outcome; /* of the solve under way */
} mrcm_sweep;

mrcm_status mrcm_sweep_init(mrcm_sweep *sweep, mrcm_coupled *coupled, mrcm_arena *arena, mrcm_error *error);

/* The two halves of a mrcm_visitor, with a sweep as their context, and what to do with the effort that the first
 * returns. */
int mrcm_sweep_cells(void *context, const int *cells, int count);
mrcm_status mrcm_sweep_cycle(void *context, const int *nodes, int count, mrcm_error *error);
void mrcm_sweep_note_effort(const mrcm_sweep *sweep, int effort);

/* Fills the `cell_fraction` of the graph's bores. */
void mrcm_sweep_fill_bores(const mrcm_sweep *sweep);

/* On one rank. Its iterations are the most that one cell or one cycle needed. */
mrcm_status mrcm_sweep_solve(mrcm_sweep *sweep, mrcm_traversal *traversal, int threads, mrcm_outcome *outcome,
                             mrcm_error *error);

#endif
