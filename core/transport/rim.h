/* The open faces between a rank's own cells and other ranks'. */
#ifndef MRCM_TRANSPORT_RIM_H
#define MRCM_TRANSPORT_RIM_H

#include "model/model.h"

/* Empty on one rank. No cell is outside twice. */
typedef struct mrcm_rim {
    int count;
    int *inside, *outside; /* each face's two cells */
} mrcm_rim;

mrcm_status mrcm_rim_init(mrcm_rim *rim, const mrcm_model *model, mrcm_arena *arena, mrcm_error *error);

#endif
