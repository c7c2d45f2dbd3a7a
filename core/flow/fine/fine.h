/* Solving the pressure equation on the fine grid with a sparse library. */
#ifndef MRCM_FLOW_FINE_FINE_H
#define MRCM_FLOW_FINE_FINE_H

#include "flow/fine/multigrid.h"

typedef struct mrcm_fine mrcm_fine;

typedef enum mrcm_fine_method { MRCM_FINE_SIMPLICIAL, MRCM_FINE_SUPERNODAL, MRCM_FINE_MULTIGRID } mrcm_fine_method;

typedef struct mrcm_fine_settings {
    mrcm_fine_method method;
    mrcm_multigrid_settings multigrid;
} mrcm_fine_settings;

/* In proportion to the arithmetic, for each cell, of a direct solve by nested dissection. It is m on m x m cells. */
double mrcm_dissection_cost(const mrcm_grid *grid);

/* The fastest method for a grid. Only multigrid works on several ranks. */
mrcm_fine_settings mrcm_fine_settings_for(const mrcm_grid *grid);

/* `darcy` must outlive the solver. */
mrcm_status mrcm_fine_create(const mrcm_darcy *darcy, mrcm_fine_settings settings, mrcm_fine **fine, mrcm_error *error);
void mrcm_fine_destroy(mrcm_fine *fine);

mrcm_status mrcm_fine_solve(mrcm_fine *fine, mrcm_solution *solution, mrcm_error *error);

#endif
