/* Removing what rounding, or an iterative solver's residual, leaves of each cell's imbalance.
 *
 * A flux is a transmissibility times a difference of pressures, so at a contrast of 1e8 it may keep only eight digits.
 * Transport would turn the rest into water made or lost. */
#ifndef MRCM_FLOW_BALANCE_H
#define MRCM_FLOW_BALANCE_H

#include "flow/spanning_tree.h"

typedef struct mrcm_balance {
    mrcm_arena arena;         /* release it to destroy the balance */
    double *excess;           /* for each cell: inflow less outflow */
    double *region_sums;      /* for each region: the inflow of its openings, and their conductance */
    double *bore_conductance; /* for each well */
    mrcm_spanning_tree tree;  /* grown when first needed */
} mrcm_balance;

mrcm_status mrcm_balance_init(mrcm_balance *balance, const mrcm_model *model, mrcm_error *error);

/* Collective. For fluxes that are out of balance by more than rounding, and before the next: gives each well on rate
 * control its rate, and lets the known pressures and the storage make up the difference. */
mrcm_status mrcm_balance_wells(mrcm_balance *balance, const mrcm_darcy *darcy, mrcm_fluxes *fluxes, mrcm_error *error);

/* Collective. Sums the intakes, and otherwise does nothing if every cell is within 1e-12 of the largest flux. Fails if
 * a flux is not finite. */
mrcm_status mrcm_balance_fluxes(mrcm_balance *balance, const mrcm_darcy *darcy, bool is_fine, mrcm_fluxes *fluxes,
                                mrcm_error *error);

#endif
