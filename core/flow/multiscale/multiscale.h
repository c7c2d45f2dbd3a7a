/* The Multiscale Robin Coupled Method. All its functions are collective. */
#ifndef MRCM_FLOW_MULTISCALE_MULTISCALE_H
#define MRCM_FLOW_MULTISCALE_MULTISCALE_H

#include "flow/multiscale/downscaling.h"
#include "flow/stopwatch.h"

/* Must not move once made. Release `arena` to destroy it, also if making it failed. */
typedef struct mrcm_multiscale {
    mrcm_arena arena;
    mrcm_partition partition;
    mrcm_spaces spaces;
    mrcm_workspace workspace;
    mrcm_robin_coupling coupling;
    mrcm_downscaler downscaler;
} mrcm_multiscale;

/* `method` starts zeroed. `darcy` must outlive it. */
mrcm_status mrcm_multiscale_init(mrcm_multiscale *method, const mrcm_darcy *darcy, const mrcm_options *options,
                                 const mrcm_kernel *kernel, mrcm_error *error);

/* The method's limit, with a pressure unknown on every skeleton face: a direct solver of the fine problem. */
mrcm_status mrcm_multiscale_init_exact(mrcm_multiscale *method, const mrcm_darcy *darcy, const mrcm_kernel *kernel,
                                       mrcm_error *error);

/* Solves with the spaces as they are. The fluxes balance in every cell; the pressure is each subdomain's own. */
mrcm_status mrcm_multiscale_solve(mrcm_multiscale *method, mrcm_solution *solution, mrcm_stopwatch *watch,
                                  mrcm_error *error);

#endif
