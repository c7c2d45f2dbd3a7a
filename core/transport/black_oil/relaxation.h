/* Solving the balances of a black-oil model over one step. Whatever returns a status is collective. */
#ifndef MRCM_TRANSPORT_BLACK_OIL_RELAXATION_H
#define MRCM_TRANSPORT_BLACK_OIL_RELAXATION_H

#include "base/algebra/sparse.h"
#include "transport/black_oil/balances.h"
#include "transport/ordered/flow_order.h"
#include "transport/outcome.h"
#include "transport/problem.h"

/* All that a cell's neighbours change or ask when they move. */
typedef struct mrcm_standing {
    double residual;
    mrcm_range settled; /* the residuals that the cell can take up itself */
    int place;          /* in the order; past its end for a cell that is not owned */
} mrcm_standing;

typedef struct mrcm_relaxation {
    const mrcm_problem *problem;
    const mrcm_flow_order *order;
    mrcm_balances balances;
    double usual_tolerance, tolerance; /* on z; the latter under the present load */
    double step;

    /* For each cell. */
    mrcm_standing *standing;
    double *traded;

    /* For each place. */
    unsigned char *stale;   /* whether it is to be solved */
    unsigned char *stirred; /* whether a recent sweep has changed its residual */

    mrcm_fan_flow *flows[2]; /* of one cell, before and after it moves */
    double *water_inflow;    /* for each opening */

    /* Of Newton's method. */
    int *column, *cells; /* each cell's column plus 1, and each column's cell */
    double *change;
    mrcm_sparse jacobian;
    mrcm_krylov krylov;
} mrcm_relaxation;

mrcm_status mrcm_relaxation_init(mrcm_relaxation *solver, const mrcm_problem *problem, const mrcm_flow_order *order,
                                 int threads, double tolerance, mrcm_arena *arena, mrcm_error *error);

/* The problem's graph has the fluxes, and the order follows them. */
void mrcm_relaxation_load(mrcm_relaxation *solver, const mrcm_cargo *cargo);

/* Goes on from where the last step or the load left the cells, and fills the problem's `after`, halo aside. Unless it
 * is NULL, `reach` asks for the weighting of weighting.h, and gets each cell's. Both phases are conserved to rounding,
 * whatever the tolerance. */
mrcm_status mrcm_relaxation_solve(mrcm_relaxation *solver, double *reach, mrcm_outcome *outcome, mrcm_error *error);

/* Fills `water_inflow` for the instant that the cells are at. */
mrcm_status mrcm_relaxation_look(mrcm_relaxation *solver, mrcm_error *error);

/* The surface volumes that the cells hold now. */
mrcm_status mrcm_relaxation_unload(const mrcm_relaxation *solver, const double weight[MRCM_PHASES],
                                   double *const content[MRCM_PHASES], mrcm_error *error);

#endif
