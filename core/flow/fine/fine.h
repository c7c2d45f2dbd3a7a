/* Solving the pressure equation on the fine grid, to a proven accuracy of the fluxes. */
#ifndef MRCM_FLOW_FINE_FINE_H
#define MRCM_FLOW_FINE_FINE_H

#include "flow/darcy.h"

typedef struct mrcm_fine mrcm_fine;

/* Takes the fastest method for the grid. MRCM's exact limit is among them only `for_multiscale`, so that `FlowSolver`
 * Fine stays an independent check of that code. `darcy` must outlive the solver. */
mrcm_status mrcm_fine_create(const mrcm_darcy *darcy, bool for_multiscale, mrcm_fine **fine, mrcm_error *error);
void mrcm_fine_destroy(mrcm_fine *fine);

/* Collective. No flux is off by more than 5e-7 of the largest, or else it fails. */
mrcm_status mrcm_fine_solve(mrcm_fine *fine, mrcm_solution *solution, mrcm_error *error);

/* The same, starting from pressures that are right but for rounding. */
mrcm_status mrcm_fine_refine(mrcm_fine *fine, mrcm_solution *solution, mrcm_error *error);

/* On one rank. Improves any pressures until all cells' imbalances add up to no more than `leak`, as a part of the flow
 * through the openings. Balancing the fluxes then sends that much a wrong way, at worst. */
mrcm_status mrcm_fine_improve(mrcm_fine *fine, double leak, mrcm_solution *solution, mrcm_error *error);

/* Whether it solves by an iteration on one rank, which gains by a good start and an early end. */
bool mrcm_fine_iterates(const mrcm_fine *fine);

#endif
