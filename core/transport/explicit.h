/* `Explicit`: forward Euler, in as many equal sub-steps as stability needs. */
#ifndef MRCM_TRANSPORT_EXPLICIT_H
#define MRCM_TRANSPORT_EXPLICIT_H

#include "transport/ordered/flow_order.h"
#include "transport/ordered/gauss_seidel.h"
#include "transport/stability.h"

typedef struct mrcm_explicit {
    mrcm_coupled *coupled;
    const mrcm_stability *stability;
    int *nodes, tiny_count; /* tiny cells and bores come first, and are solved implicitly in each sub-step */
    double *loss;           /* of water, for each row */
    double *fraction_sum;   /* for each opening */
} mrcm_explicit;

mrcm_status mrcm_explicit_init(mrcm_explicit *solver, mrcm_coupled *coupled, const mrcm_stability *stability,
                               mrcm_arena *arena, mrcm_error *error);

/* Collective. `order` has the owned nodes. Counts sub-steps as iterations, and fills the bores' `cell_fraction` with
 * its mean over them. */
mrcm_status mrcm_explicit_solve(mrcm_explicit *solver, const mrcm_flow_order *order, mrcm_outcome *outcome,
                                mrcm_error *error);

#endif
