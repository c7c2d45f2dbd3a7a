/* The functions that `PressureSpace` and `FluxSpace` put on an interface. */
#ifndef MRCM_FLOW_MULTISCALE_SPACES_FUNCTIONS_H
#define MRCM_FLOW_MULTISCALE_SPACES_FUNCTIONS_H

#include "flow/multiscale/spaces/basis.h"
#include "flow/multiscale/spaces/interface_grid.h"

typedef enum mrcm_quantity { MRCM_FLUX, MRCM_PRESSURE, MRCM_QUANTITIES } mrcm_quantity;

/* Fills `basis`, whose `faces` and `weight` are set, with room for `spare` functions more. A pressure space always has
 * the constant on each run, without which downscaling would lose mass. `flags` are needed for Physics only. */
mrcm_status mrcm_add_functions(mrcm_basis *basis, mrcm_quantity quantity, mrcm_space_kind kind,
                               const mrcm_interface_grid *plane, const unsigned char *flags, int spare, mrcm_pool *pool,
                               mrcm_error *error);

#endif
