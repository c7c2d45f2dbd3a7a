/* What the name of a column or data set says that it holds. */
#ifndef MRCM_IO_ROCK_NAMES_H
#define MRCM_IO_ROCK_NAMES_H

#include "io/text/span.h"

/* An isotropic permeability is MRCM_KX. */
typedef enum mrcm_role {
    MRCM_KX,
    MRCM_KY,
    MRCM_KZ,
    MRCM_POROSITY,
    MRCM_NET_TO_GROSS,
    MRCM_ACTIVE,
    MRCM_PROPERTY_COUNT,
    MRCM_OFF_DIAGONAL,
    MRCM_POSITION_X,
    MRCM_POSITION_Y,
    MRCM_POSITION_Z,
    MRCM_INDEX_I,
    MRCM_INDEX_J,
    MRCM_NO_ROLE
} mrcm_role;

/* Case, punctuation, units and a "log" or "ln" make no difference. */
mrcm_role mrcm_role_of(mrcm_span name);

bool mrcm_name_says_logarithm(mrcm_span name);

/* Whether a title or a file name has `word` in it, and does not speak of permeability too. */
bool mrcm_speaks_only_of(const char *text, const char *word);

#endif
