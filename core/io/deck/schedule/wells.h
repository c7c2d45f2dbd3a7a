/* The wells of a deck, their groups and lists, and the patterns that name them. */
#ifndef MRCM_IO_DECK_SCHEDULE_WELLS_H
#define MRCM_IO_DECK_SCHEDULE_WELLS_H

#include "io/deck/schedule/schedule.h"

/* Marks the wells that `item` names, and no others. */
mrcm_status mrcm_select_wells(mrcm_deck_file *file, mrcm_span item, mrcm_error *error);

/* Applies a record to each well that its first item names. */
mrcm_status mrcm_for_named_wells(mrcm_deck_file *file, mrcm_well_reader *read, const mrcm_span *items,
                                 mrcm_error *error);

mrcm_keyword_reader mrcm_read_welspecs, mrcm_read_wlist, mrcm_read_gruptree, mrcm_read_gefac;
mrcm_well_reader mrcm_read_wefac;

/* With that of all the groups above it. */
double mrcm_whole_efficiency(const mrcm_deck_schedule *schedule, const mrcm_deck_well *well);

#endif
