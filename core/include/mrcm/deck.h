/* An Eclipse deck of oil and water, as a rock and options. See docs/decks.md. */
#ifndef MRCM_DECK_H
#define MRCM_DECK_H

#include "mrcm/parallel.h"

/* A quick look at a file: whether it is a whole deck, rather than a grid alone. */
MRCM_API bool mrcm_deck_recognises(const char *path);

/* Reads the deck `FileName`, changed as the options of the Deck group say, ready for mrcm_simulate or mrcm_run_create
 * with no saturation array. It replaces the whole Model group, and `TimeUnit`, `EndTime`, `ReportTimes` and
 * `StartDate`, and leaves every other option alone: set `StepControl` to Automatic, or there is one step a report.
 * mrcm_rock_account tells what was read. A failure leaves `rock` NULL. */
MRCM_API mrcm_status mrcm_deck_read(mrcm_options *options, const mrcm_monitor *monitor, mrcm_rock **rock,
                                    mrcm_error *error);

/* The same, and collective. Rank 0 reads, and hands out the rock as mrcm_rock_hand_out does. All get the options. */
MRCM_API mrcm_status mrcm_deck_read_part(mrcm_ranks *ranks, mrcm_options *options, const mrcm_monitor *monitor,
                                         mrcm_layout **layout, mrcm_rock **rock, mrcm_error *error);

#endif
