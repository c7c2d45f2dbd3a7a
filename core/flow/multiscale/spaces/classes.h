/* Which skeleton faces lie in channels, and which in barriers. */
#ifndef MRCM_FLOW_MULTISCALE_SPACES_CLASSES_H
#define MRCM_FLOW_MULTISCALE_SPACES_CLASSES_H

#include "flow/multiscale/partition.h"

/* Flags, as `InterfaceClass` shows them. */
enum { MRCM_CHANNEL = 1, MRCM_BARRIER = 2 };

/* Collective. Fills the flags of each skeleton face, from the permeability along its normal. A closed face has none. */
mrcm_status mrcm_classify_faces(const mrcm_partition *partition, const mrcm_model *model, const mrcm_options *options,
                                unsigned char *flags, mrcm_error *error);

/* Gives each cell the flags of its skeleton faces. `cell_class` starts as zeros. */
void mrcm_classify_cells(const mrcm_partition *partition, const mrcm_grid *grid, const unsigned char *flags,
                         double *cell_class);

#endif
