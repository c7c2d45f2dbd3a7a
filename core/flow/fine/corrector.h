/* Rough corrections of the pressure, on one rank. They take so few iterations that building a multigrid would cost more
 * than using it. So this one's aggregates come from the rock alone, once, and only its conductances follow the fluid.
 */
#ifndef MRCM_FLOW_FINE_CORRECTOR_H
#define MRCM_FLOW_FINE_CORRECTOR_H

#include "flow/darcy.h"
#include "flow/fine/multigrid.h"

/* Its nodes are the active cells, and then the wells. */
typedef struct mrcm_corrector {
    const mrcm_darcy *darcy;
    mrcm_network network;
    int *node, *cell; /* each cell's, and each node's */
    int first_well;
    const double **conductance; /* for each edge: where to find it */
    double *to_bore;            /* for each opening: its conductance, or zero if its well has no unknown */
    mrcm_multigrid *multigrid;
    mrcm_gradients gradients;
    double *inflow, *pressure; /* for each node */
    mrcm_solution change;      /* only its pressures */
} mrcm_corrector;

mrcm_status mrcm_corrector_init(mrcm_corrector *corrector, const mrcm_darcy *darcy, mrcm_arena *arena,
                                mrcm_error *error);

/* After the equation has changed. */
void mrcm_corrector_refresh(mrcm_corrector *corrector);

/* Fills `change` with what takes away all but the part `tolerance` of `excess`, which is mrcm_find_imbalance's. */
mrcm_status mrcm_corrector_solve(mrcm_corrector *corrector, const double *excess, double tolerance, mrcm_error *error);

#endif
