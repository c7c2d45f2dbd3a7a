/* Steady linear transport, with the flow or against it, by one sweep in flow order:
 *
 *     throughput x - sum of inflow x_upstream = source */
#ifndef MRCM_DIAGNOSTICS_TRACING_H
#define MRCM_DIAGNOSTICS_TRACING_H

#include "base/algebra/sparse.h"
#include "transport/ordered/flow_order.h"

typedef enum { MRCM_DOWNSTREAM = 1, MRCM_UPSTREAM = -1 } mrcm_direction;

typedef struct mrcm_tracing {
    mrcm_flux_graph graph;
    double *throughput; /* for each node; positive wherever there is pore volume or cross-flow */
    mrcm_flow_order order;

    /* For the cycle being solved. */
    int *row;
    double *vector;
    mrcm_sparse matrix;
    mrcm_krylov krylov;
} mrcm_tracing;

/* `time_scale` is the time that it takes to inject a pore volume. What is traced decays over a vastly longer time, so
 * that stagnant cells and closed vortices have an answer too. */
mrcm_status mrcm_tracing_init(mrcm_tracing *tracing, const mrcm_model *model, const mrcm_fluxes *fluxes,
                              double time_scale, mrcm_arena *arena, mrcm_error *error);

/* Overwrites the nodes' sources in `values` with the solution. */
mrcm_status mrcm_trace(mrcm_tracing *tracing, mrcm_direction direction, double *values, mrcm_error *error);

#endif
