/* The items of the grid's keywords. An empty one is a default, and leaves the result as it is. */
#ifndef MRCM_IO_GRID_ITEMS_H
#define MRCM_IO_GRID_ITEMS_H

#include "io/grid/grid_file.h"

/* Finite, and for an amount not negative. */
mrcm_status mrcm_item_number(const mrcm_deck *deck, mrcm_span item, double *value, mrcm_error *error);
mrcm_status mrcm_item_amount(const mrcm_deck *deck, mrcm_span item, double *value, mrcm_error *error);

/* -1 for a negative number, which stands for any region. */
mrcm_status mrcm_item_region(const mrcm_deck *deck, mrcm_span item, int *region, mrcm_error *error);

/* Its position among `words`, which have spaces between them. */
mrcm_status mrcm_item_choice(const mrcm_deck *deck, mrcm_span item, const char *words, int *choice, mrcm_error *error);

/* From M, F or O. */
mrcm_status mrcm_item_region_set(const mrcm_deck *deck, mrcm_span item, mrcm_region_set *set, mrcm_error *error);
const char *mrcm_region_keyword(mrcm_region_set set);

/* In metres; zero for a word that is not known. */
double mrcm_length_of_unit(mrcm_span word);

/* Hands each record of the current keyword to `read`, as its first MRCM_MOST_ITEMS items. */
enum { MRCM_MOST_ITEMS = 13 };
typedef mrcm_status mrcm_record_reader(mrcm_grid_file *grid, const mrcm_span *items, mrcm_error *error);
mrcm_status mrcm_read_records(mrcm_grid_file *grid, mrcm_record_reader *read, mrcm_error *error);

#endif
