/* The weight of the fluid, summed along an interface. With it in the pressure space, fluid at rest stays at rest. */
#ifndef MRCM_FLOW_MULTISCALE_SPACES_HYDROSTATIC_H
#define MRCM_FLOW_MULTISCALE_SPACES_HYDROSTATIC_H

#include "flow/multiscale/spaces/interface_grid.h"

/* One step of a path that reaches every face of an interface from one reached before. */
typedef struct mrcm_path_step {
    int face, from; /* `from` is -1 where a run starts */
} mrcm_path_step;

/* Whether gravity has a part along the interface. */
bool mrcm_interface_grid_slopes(const mrcm_interface_grid *plane);

/* Fills one step for each face. `seen` has a false for each face. */
void mrcm_plan_path(const mrcm_interface_grid *plane, mrcm_path_step *path, bool *seen);

/* Fills the reduced pressure that each face would have at rest, from zero where its run starts. */
void mrcm_sum_weight(const mrcm_interface_grid *plane, const mrcm_darcy *darcy, const mrcm_path_step *path,
                     double *weight);

#endif
