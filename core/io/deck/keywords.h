/* What becomes of each keyword of a deck. docs/decks.md has the same table. */
#ifndef MRCM_IO_DECK_KEYWORDS_H
#define MRCM_IO_DECK_KEYWORDS_H

#include "io/deck/schedule/schedule.h"

typedef enum mrcm_treatment {
    MRCM_USED,
    MRCM_IGNORED, /* since it cannot change the answer */
    MRCM_WARNED,  /* ignored, with a warning */
    MRCM_REFUSED, /* unless IgnoreUnsupported is set */
    MRCM_FATAL    /* refused in any case */
} mrcm_treatment;

/* Of the data that follow it. */
typedef enum mrcm_keyword_form {
    MRCM_OWN_FORM, /* none, or only numbers, or whatever its reader takes */
    MRCM_ONE_RECORD,
    MRCM_RECORD_LIST, /* up to an empty record */
    MRCM_ANY_RECORDS, /* up to the next keyword */
    MRCM_BLOCK,       /* lines up to the keyword `end` */
    MRCM_CELL_ARRAY   /* or an operation on such arrays */
} mrcm_keyword_form;

typedef struct mrcm_keyword_rule {
    const char *keywords; /* with spaces between them; a final asterisk stands for any further letters */
    mrcm_treatment treatment;
    mrcm_keyword_form form;
    mrcm_section first, last; /* where one that is used may stand */
    int most_items;           /* of a record; zero if that is not known */
    mrcm_keyword_reader *read;
    mrcm_well_reader *read_for_well;
    const char *reason, *end;
} mrcm_keyword_rule;

/* NULL past the last. */
const mrcm_keyword_rule *mrcm_keyword_rule_at(int index);

/* The first that fits, or NULL. */
const mrcm_keyword_rule *mrcm_find_keyword_rule(mrcm_span keyword);

#endif
