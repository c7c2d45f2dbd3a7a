/* An Eclipse deck of oil and water, as a rock and options. See docs/decks.md. */
#ifndef MRCM_DECK_H
#define MRCM_DECK_H

#include "mrcm/rock.h"

/* A quick look at a file: whether it is a whole deck, rather than a grid alone. */
MRCM_API bool mrcm_deck_recognises(const char *path);

/* Reads the deck `FileName`, changed as the options of the Deck group say, ready for mrcm_simulate or mrcm_run_create
 * with no saturation array. It replaces the whole Model group, and `TimeUnit`, `EndTime`, `ReportTimes` and
 * `StartDate`, and leaves every other option alone: set `StepControl` to Automatic, or there is one step a report.
 * mrcm_rock_account tells what was read. A failure leaves `rock` NULL. */
MRCM_API mrcm_status mrcm_deck_read(mrcm_options *options, const mrcm_monitor *monitor, mrcm_rock **rock,
                                    mrcm_error *error);

#endif
