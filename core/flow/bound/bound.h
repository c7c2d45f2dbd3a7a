/* An upper bound on the error of a flux, against the fine grid's, in the energy norm.
 *
 * For a flux u that balances in every cell, and any pressure p with two-point flux u(p), Prager and Synge's identity
 * gives |u - u_fine| <= |u - u(p)|, where |v|^2 sums v^2 / conductance over faces, connections and links. The bound is
 * the tighter the better p is, so p is smoothed first. It holds however that goes. */
#ifndef MRCM_FLOW_BOUND_BOUND_H
#define MRCM_FLOW_BOUND_BOUND_H

#include "flow/bound/smoother.h"
#include "flow/darcy.h"

typedef struct mrcm_bound {
    const mrcm_darcy *darcy;
    mrcm_smoother smoother;
    double scale;             /* brings the conductances into the range of a float */
    double *pressure;         /* smoothed; padded */
    struct mrcm_energy *sums; /* for each block of cells */
} mrcm_bound;

mrcm_status mrcm_bound_init(mrcm_bound *bound, const mrcm_darcy *darcy, mrcm_arena *arena, mrcm_error *error);

/* Collective. Relative to the norm of the solution's flux. */
mrcm_status mrcm_bound_error(const mrcm_bound *bound, const mrcm_solution *solution, double *relative,
                             mrcm_error *error);

#endif
