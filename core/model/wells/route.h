/* The cells that a well passes, and their order along its bore. */
#ifndef MRCM_MODEL_WELLS_ROUTE_H
#define MRCM_MODEL_WELLS_ROUTE_H

#include "model/wells/wells.h"

/* Adds the cells of its column and of its connections to the well's list, each once, active or not. */
mrcm_status mrcm_list_well_cells(mrcm_well *well, mrcm_arena *arena, mrcm_error *error);

/* Leaves out the cells whose depth is NaN, and puts the others in the well's order. */
void mrcm_order_well_cells(mrcm_well *well);

#endif
