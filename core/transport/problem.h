/* What a transport step is given, node by node. */
#ifndef MRCM_TRANSPORT_PROBLEM_H
#define MRCM_TRANSPORT_PROBLEM_H

#include "transport/rank_boundary.h"

/* Water sinks through a face or a connection at the rate b w o / (w + o), with w the water's mobility above it and o
 * the oil's below. These are the coefficients b, with the sign that the water's rate has. */
typedef struct mrcm_buoyancy {
    bool acts;           /* anywhere, on any rank */
    mrcm_stencil faces;  /* has only the axes along which some face is not level */
    int flux_side[6];    /* the flux graph's number for each of that stencil's sides */
    double *through_arc; /* for each arc, into its node */
} mrcm_buoyancy;

typedef struct mrcm_problem {
    const mrcm_model *model;
    mrcm_flux_graph graph;
    mrcm_buoyancy buoyancy;
    mrcm_rank_boundary boundary;

    /* Of the step being solved, as the graph's fluxes are. */
    double per_step;      /* one over the step */
    const double *volume; /* the pores', or what weighting.h puts in their place */
    const double *before;
    double *after;
} mrcm_problem;

/* Collective. */
mrcm_status mrcm_problem_init(mrcm_problem *problem, const mrcm_model *model, mrcm_arena *arena, mrcm_error *error);

#endif
