/* The open faces between a rank's own cells and other ranks'. */
#ifndef MRCM_TRANSPORT_RANK_BOUNDARY_H
#define MRCM_TRANSPORT_RANK_BOUNDARY_H

#include "model/model.h"

/* Empty on one rank. No cell is outside twice. */
typedef struct mrcm_rank_boundary {
    int count;
    int *inside, *outside; /* each face's two cells */
} mrcm_rank_boundary;

mrcm_status mrcm_rank_boundary_init(mrcm_rank_boundary *boundary, const mrcm_model *model, mrcm_arena *arena,
                                    mrcm_error *error);

#endif
