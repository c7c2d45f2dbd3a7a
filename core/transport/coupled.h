/* Solving cells that depend on each other: a cycle of the flow or, with gravity, the whole grid. */
#ifndef MRCM_TRANSPORT_COUPLED_H
#define MRCM_TRANSPORT_COUPLED_H

#include "transport/equations.h"
#include "transport/ordering.h"
#include "transport/outcome.h"

/* Has room for the whole grid, but touches memory only for the sets that it is given. */
typedef struct mrcm_coupled {
    mrcm_equations *equations;
    double tolerance;
    mrcm_ordering ordering;

    const int *cells;
    int count;
    unsigned char *stale,
        *stirred; /* by rank: whether to look at a cell again, and whether it was since Newton's step */

    int *newton_cells;
    double *newton_step;
    mrcm_sparse jacobian;
    mrcm_krylov krylov;
} mrcm_coupled;

mrcm_status mrcm_coupled_init(mrcm_coupled *coupled, mrcm_equations *equations, double tolerance, mrcm_arena *arena,
                              mrcm_error *error);

/* Solves for `cells`, best given in flow order, starting from their state and holding that of all others. Counts its
 * sweeps as iterations. The saturation that it leaves is the one that the fluxes of the final state give, so water is
 * conserved to rounding whatever the tolerance. */
mrcm_status mrcm_solve_coupled(mrcm_coupled *coupled, const int *cells, int count, mrcm_outcome *outcome,
                               mrcm_error *error);

#endif
