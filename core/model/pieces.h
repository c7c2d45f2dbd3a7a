/* The connected sets of active cells within each rank's own box, and where they touch across ranks. */
#ifndef MRCM_MODEL_PIECES_H
#define MRCM_MODEL_PIECES_H

#include "model/model.h"

/* The most conductive face between two pieces. */
typedef struct mrcm_crossing {
    int piece[2];    /* below and above it */
    int at[3], axis; /* the cell below it, in the whole grid */
    double transmissibility;
} mrcm_crossing;

/* Numbered alike on all ranks. On one rank they are the regions, and have no crossings. */
typedef struct mrcm_pieces {
    int count, crossing_count;
    int *label; /* for each cell; -1 if it is inactive */
    mrcm_crossing *crossings;
} mrcm_pieces;

/* Collective. Needs only the model's grid and rock. */
mrcm_status mrcm_find_pieces(const mrcm_model *model, mrcm_arena *arena, mrcm_pieces *pieces, mrcm_error *error);

#endif
