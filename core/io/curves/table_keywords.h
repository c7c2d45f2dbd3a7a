/* Eclipse's keywords for curves, fluids and the equilibrium: what their items are, and which values they may have. */
#ifndef MRCM_IO_CURVES_TABLE_KEYWORDS_H
#define MRCM_IO_CURVES_TABLE_KEYWORDS_H

#include "io/text/span.h"
#include "model/fluid/tables.h"

typedef enum { MRCM_ANY_NUMBER, MRCM_NOT_NEGATIVE, MRCM_POSITIVE, MRCM_FRACTION, MRCM_SMALL_INTEGER } mrcm_item_range;
typedef enum { MRCM_ANY_TREND, MRCM_RISES, MRCM_NEVER_FALLS, MRCM_NEVER_RISES } mrcm_item_trend;
typedef enum { MRCM_NO_UNIT, MRCM_IN_BAR, MRCM_PER_BAR, MRCM_IN_KG_PER_M3 } mrcm_item_unit;

/* An item of a record, or a column of a table. One without a name is passed over. */
typedef struct mrcm_table_item {
    const char *name;
    mrcm_item_range range;
    mrcm_item_trend trend;
    bool has_default;
    double by_default;
    mrcm_item_unit unit; /* of the default */
    const char *words;   /* if it is one of these; its value is then the position among them */
} mrcm_table_item;

enum { MRCM_MOST_TABLE_ITEMS = 12 };

typedef struct mrcm_table_keyword {
    const char *name;
    mrcm_table_kind kind;
    bool has_rows;
    int count;
    mrcm_table_item item[MRCM_MOST_TABLE_ITEMS];
} mrcm_table_keyword;

/* NULL if there is none of that name. */
const mrcm_table_keyword *mrcm_find_table_keyword(mrcm_span name);

/* The one whose records a table of this kind holds as they are. */
const mrcm_table_keyword *mrcm_table_keyword_of(mrcm_table_kind kind);

#endif
