/* An upper bound on the error of a flux, against the fine grid's, in the energy norm.
 *
 * For a flux u that balances in every cell, and any pressure p with two-point flux u(p), Prager and Synge's identity
 * gives |u - u_fine| <= |u - u(p)|, where |v|^2 sums v^2 / conductance over faces, connections and links. The bound is
 * the tighter the better p is, so p is smoothed first. It holds however that goes.
 *
 * A well in a tight cell can hold nearly all the energy, and then hides the error everywhere else. So the same gap is
 * also measured in the 1-norm, in which a face counts by what it carries, as it does in transport. That is no bound. */
#ifndef MRCM_FLOW_BOUND_BOUND_H
#define MRCM_FLOW_BOUND_BOUND_H

#include "flow/bound/smoother.h"
#include "flow/darcy.h"

typedef struct mrcm_bound {
    const mrcm_darcy *darcy;
    mrcm_smoother smoother;
    double scale;            /* brings the conductances into the range of a float */
    double *pressure;        /* smoothed; padded */
    struct mrcm_norms *sums; /* for each block of cells */
} mrcm_bound;

mrcm_status mrcm_bound_init(mrcm_bound *bound, const mrcm_darcy *darcy, mrcm_arena *arena, mrcm_error *error);

/* |u - u(p)| over |u|. */
typedef struct mrcm_flux_error {
    double bound, mismatch; /* in the energy norm, and in the 1-norm */
} mrcm_flux_error;

/* Both are collective. The second does not smooth p: that gains little if multigrid has just done so. */
mrcm_status mrcm_bound_error(const mrcm_bound *bound, const mrcm_solution *solution, mrcm_flux_error *relative,
                             mrcm_error *error);
mrcm_status mrcm_bound_error_quickly(const mrcm_bound *bound, const mrcm_solution *solution, mrcm_flux_error *relative,
                                     mrcm_error *error);

#endif
