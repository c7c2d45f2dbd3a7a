/* A rock's sizes, depths, pore volumes and transmissibilities, from its corners. */
#ifndef MRCM_MODEL_CORNERS_DERIVATION_H
#define MRCM_MODEL_CORNERS_DERIVATION_H

#include "model/rock/rock.h"

typedef enum mrcm_grid_kind {
    MRCM_ANY_HEXAHEDRA, /* thickness is measured along k */
    MRCM_CORNER_POINTS, /* thickness is measured vertically */
    MRCM_BLOCKS, /* likewise, and cells meet their neighbours in the box wherever those lie: Eclipse's OLDTRANR */
} mrcm_grid_kind;

/* As mrcm_rock_derive_geometry, but leaves the values to be edited, and then checked by mrcm_check_derived. */
mrcm_status mrcm_derive_from_corners(mrcm_rock *rock, mrcm_grid_kind kind, const mrcm_monitor *monitor,
                                     mrcm_error *error);

/* Refuses what the rock's setters would, drops connections that are shut, and sets the typical spacing. */
mrcm_status mrcm_check_derived(mrcm_rock *rock, mrcm_error *error);

#endif
