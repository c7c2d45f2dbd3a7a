/* The items of a deck's records, beyond those of its grid. An empty one is a default, and leaves the result as it is,
 * unless it is said to be needed. `name` is for messages. */
#ifndef MRCM_IO_DECK_ITEMS_H
#define MRCM_IO_DECK_ITEMS_H

#include "io/grid/items.h"

/* A whole number from 1 to `most`. Zero and negative numbers are defaults too. */
mrcm_status mrcm_item_index(const mrcm_deck *deck, mrcm_span item, const char *name, int most, int *index,
                            mrcm_error *error);

/* These are needed. */
mrcm_status mrcm_needed_index(const mrcm_deck *deck, mrcm_span item, const char *name, int most, int *index,
                              mrcm_error *error);
mrcm_status mrcm_needed_amount(const mrcm_deck *deck, mrcm_span item, const char *name, double *value,
                               mrcm_error *error);
mrcm_status mrcm_needed_choice(const mrcm_deck *deck, mrcm_span item, const char *words, int *choice,
                               mrcm_error *error);

/* YES or NO. */
mrcm_status mrcm_item_switch(const mrcm_deck *deck, mrcm_span item, bool *is_on, mrcm_error *error);

/* Whether it is anything but a default or zero. */
bool mrcm_item_is_set(mrcm_span item);

/* Day, month, year and time of day, in seconds from 1970. */
mrcm_status mrcm_items_date(const mrcm_deck *deck, const mrcm_span items[4], double *seconds, mrcm_error *error);

#endif
