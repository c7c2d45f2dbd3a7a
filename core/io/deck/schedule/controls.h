/* The keywords that set the targets and limits of a deck's wells. */
#ifndef MRCM_IO_DECK_SCHEDULE_CONTROLS_H
#define MRCM_IO_DECK_SCHEDULE_CONTROLS_H

#include "io/deck/schedule/schedule.h"

mrcm_well_reader mrcm_read_wconprod, mrcm_read_wconhist, mrcm_read_wconinje, mrcm_read_wconinjh, mrcm_read_wecon,
    mrcm_read_wtest;
/* WELTARG, WELCNTL and WTMULT */
mrcm_well_reader mrcm_read_target;
mrcm_keyword_reader mrcm_read_whistctl, mrcm_read_fbhpdef;

/* The default is OPEN. */
mrcm_status mrcm_item_status(mrcm_deck_file *file, mrcm_span item, mrcm_deck_status *status, mrcm_error *error);
void mrcm_set_well_status(mrcm_deck_file *file, mrcm_deck_well *well, mrcm_deck_status status);

/* At a report step: writes what has changed since the last. */
void mrcm_settle_control(mrcm_deck_schedule *schedule, mrcm_deck_well *well);

#endif
