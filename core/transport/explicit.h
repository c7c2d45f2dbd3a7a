/* `Explicit`: forward Euler, in as many equal sub-steps as stability needs. */
#ifndef MRCM_TRANSPORT_EXPLICIT_H
#define MRCM_TRANSPORT_EXPLICIT_H

#include "transport/ordered/flow_order.h"
#include "transport/ordered/gauss_seidel.h"
#include "transport/stability.h"

typedef struct mrcm_explicit {
    mrcm_coupled *coupled;
    const mrcm_stability *stability;
    int *cells, tiny_count; /* the tiny ones come first, and are solved implicitly in each sub-step */
    double *loss;           /* of water, for each row */
} mrcm_explicit;

mrcm_status mrcm_explicit_init(mrcm_explicit *solver, mrcm_coupled *coupled, const mrcm_stability *stability,
                               mrcm_arena *arena, mrcm_error *error);

/* Collective. `order` has the owned cells. Counts sub-steps as iterations, and gives each opening's mean water rate. */
mrcm_status mrcm_explicit_solve(mrcm_explicit *solver, const mrcm_flow_order *order, double *water_inflow,
                                mrcm_outcome *outcome, mrcm_error *error);

#endif
