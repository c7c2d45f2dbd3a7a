/* The connected sets of active cells within each rank's own box, and where they touch across ranks. */
#ifndef MRCM_MODEL_PIECES_H
#define MRCM_MODEL_PIECES_H

#include "model/model.h"

/* The most conductive face or connection between two pieces. */
typedef struct mrcm_crossing {
    int piece[2];
    long long cell[2]; /* in the whole grid */
    int way;           /* out of the first cell: a side, or MRCM_SIDES plus an end in the whole grid's connections */
    double transmissibility;
} mrcm_crossing;

/* Numbered alike on all ranks. On one rank they are the regions, and have no crossings. */
typedef struct mrcm_pieces {
    int count, crossing_count;
    int *label; /* for each cell; -1 if it is inactive */
    mrcm_crossing *crossings;
} mrcm_pieces;

/* Collective. Needs only the model's cells and connections. */
mrcm_status mrcm_find_pieces(const mrcm_model *model, mrcm_arena *arena, mrcm_pieces *pieces, mrcm_error *error);

#endif
