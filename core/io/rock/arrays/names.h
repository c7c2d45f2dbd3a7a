/* What the name of a column or data set says that it holds. */
#ifndef MRCM_IO_ROCK_ARRAYS_NAMES_H
#define MRCM_IO_ROCK_ARRAYS_NAMES_H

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
    MRCM_INDEX_K,
    MRCM_NO_ROLE
} mrcm_role;

typedef enum { MRCM_NOT_LOGARITHM, MRCM_ANY_LOGARITHM, MRCM_NATURAL_LOGARITHM, MRCM_DECIMAL_LOGARITHM } mrcm_logarithm;

typedef enum {
    MRCM_UNSTATED,
    MRCM_MILLIDARCY,
    MRCM_DARCY,
    MRCM_SQUARE_METRE,
    MRCM_PER_CENT,
    MRCM_METRE,
    MRCM_FOOT,
    MRCM_OTHER_UNIT /* or a product, such as mD ft or m/day */
} mrcm_stated_unit;

typedef struct mrcm_meaning {
    mrcm_role role;
    mrcm_logarithm logarithm;
    bool leads_with_logarithm; /* as log(K) does; K_log may come from a well log */
    mrcm_stated_unit unit;
    bool has_remark; /* in brackets, that is neither a unit nor a direction */
} mrcm_meaning;

mrcm_meaning mrcm_meaning_of(mrcm_span name);

/* The same, where a row of units or an attribute says what the name does not. */
mrcm_meaning mrcm_meaning_with_unit(mrcm_span name, mrcm_span unit);

/* Case, punctuation, units and a "log" or "ln" make no difference. */
mrcm_role mrcm_role_of(mrcm_span name);

/* The property that a name of no role may have to do with, as Kv/Kh or PORO_EFF; otherwise MRCM_NO_ROLE. */
mrcm_role mrcm_role_resembled(mrcm_span name);

/* Whether it names something that is plainly no permeability, as Pressure or Facies. */
bool mrcm_names_other_quantity(mrcm_span name);

/* Whether one of the words of `text` is among `words`. */
bool mrcm_has_word(mrcm_span text, const char *words);

/* Whether a title or a file name has `word` in it, and does not speak of permeability too. */
bool mrcm_speaks_only_of(mrcm_span text, const char *word);

#endif
