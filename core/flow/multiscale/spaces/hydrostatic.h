/* The weight of the fluid, summed along an interface. With it in the pressure space, fluid at rest stays at rest. */
#ifndef MRCM_FLOW_MULTISCALE_SPACES_HYDROSTATIC_H
#define MRCM_FLOW_MULTISCALE_SPACES_HYDROSTATIC_H

#include "flow/multiscale/spaces/sheet.h"

/* One step of a walk that reaches every face of a sheet from one reached before. */
typedef struct mrcm_walk_step {
    int face, from; /* `from` is -1 where a run starts */
} mrcm_walk_step;

/* Whether gravity has a part along the sheet. */
bool mrcm_sheet_slopes(const mrcm_sheet *sheet);

/* Fills one step for each face. `seen` has a false for each face. */
void mrcm_plan_walk(const mrcm_sheet *sheet, mrcm_walk_step *walk, bool *seen);

/* Fills the reduced pressure that each face would have at rest, from zero where its run starts. */
void mrcm_sum_weight(const mrcm_sheet *sheet, const mrcm_darcy *darcy, const mrcm_walk_step *walk, double *weight);

#endif
