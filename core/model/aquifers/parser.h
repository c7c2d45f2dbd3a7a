/* The text of the option `Aquifers`, which docs/aquifers.md describes. */
#ifndef MRCM_MODEL_AQUIFERS_PARSER_H
#define MRCM_MODEL_AQUIFERS_PARSER_H

#include "model/aquifers/aquifers.h"

/* One `connect`: the same face of a box of cells. */
typedef struct mrcm_aquifer_patch {
    int aquifer, side;
    mrcm_box cells; /* in the whole grid */
    bool takes_inner_faces;
    double area, multiplier; /* the area is NaN unless given */
} mrcm_aquifer_patch;

/* The aquifers are not connected yet. */
typedef struct mrcm_aquifer_text {
    int count, patch_count;
    mrcm_aquifer *aquifers;
    mrcm_aquifer_patch *patches; /* in the order of their lines */
} mrcm_aquifer_text;

mrcm_status mrcm_parse_aquifers(const char *text, const int cells[3], const mrcm_units *units, mrcm_arena *arena,
                                mrcm_aquifer_text *said, mrcm_error *error);

#endif
