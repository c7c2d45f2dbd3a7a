/* Turning MRCM's two fluxes on each skeleton face into one that balances in every cell.
 *
 * Both methods solve the fine equations in boxes, with the present fluxes on each box's boundary and in all
 * connections. Stitch takes a patch
 * across each interface, one axis after another. Mean takes the subdomains, with the mean flux on their sides. */
#ifndef MRCM_FLOW_MULTISCALE_DOWNSCALING_H
#define MRCM_FLOW_MULTISCALE_DOWNSCALING_H

#include "flow/multiscale/robin_coupling.h"

/* Patches that do not overlap. */
typedef struct mrcm_stitch_pass {
    mrcm_batches batches;
    int *interface; /* for each patch */
} mrcm_stitch_pass;

typedef struct mrcm_downscaler {
    const mrcm_robin_coupling *coupling;
    mrcm_downscaling method;
    int patch_width, pass_count;
    mrcm_stitch_pass passes[6];
} mrcm_downscaler;

mrcm_status mrcm_downscaler_init(mrcm_downscaler *downscaler, const mrcm_robin_coupling *coupling,
                                 const mrcm_options *options, mrcm_workspace *workspace, mrcm_error *error);

/* Collective; a patch between two ranks is solved by both. `fluxes` are as mrcm_recover_subdomains left them. */
mrcm_status mrcm_downscale(const mrcm_downscaler *downscaler, const mrcm_workspace *workspace, mrcm_fluxes *fluxes,
                           mrcm_error *error);

#endif
