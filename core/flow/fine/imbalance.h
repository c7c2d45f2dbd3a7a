/* The residual of the pressure equation, taken from a solution's fluxes rather than from its pressures.
 *
 * Behind a tight layer, a flux in good rock is a difference of pressures that agree in nearly all their digits. So a
 * correction's fluxes are added to the solution's, and these are never found from the summed pressures again. */
#ifndef MRCM_FLOW_FINE_IMBALANCE_H
#define MRCM_FLOW_FINE_IMBALANCE_H

#include "flow/darcy.h"

/* Over the whole grid. */
typedef struct mrcm_imbalance {
    double total;        /* of all cells and bores, without their signs; no flux is off by more */
    double largest_flux; /* through a face, a connection or an opening */
    double throughput;   /* half of what passes through all openings */
    bool has_rates;      /* whether any flux is prescribed, so that the fluid cannot be at rest */
} mrcm_imbalance;

/* Collective. Fills the net inflow of the rank's own cells, in the order of the matrix's rows. It is followed by that
 * of each well's bore, on all ranks. `excess` has room for all held cells and the wells. */
mrcm_status mrcm_find_imbalance(const mrcm_darcy *darcy, const mrcm_solution *solution, double *excess,
                                mrcm_imbalance *imbalance, mrcm_error *error);

/* Adds pressures, and the fluxes that they drive. */
void mrcm_add_correction(const mrcm_darcy *darcy, const double *pressure, const double *bore, mrcm_solution *solution);

#endif
