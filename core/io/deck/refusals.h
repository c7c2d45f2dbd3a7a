/* What a deck asks for and is not modelled. Reading goes on past it, so that one message can name all of it. */
#ifndef MRCM_IO_DECK_REFUSALS_H
#define MRCM_IO_DECK_REFUSALS_H

#include "io/deck/deck_file.h"

/* Each speaks once of a keyword and a `reason`, which is a clause such as "gas is not modelled". */

/* A warning. */
void mrcm_note_keyword(mrcm_deck_file *file, mrcm_span keyword, mrcm_deck_place place, const char *reason);

/* The deck will be refused, or with IgnoreUnsupported there is a warning. */
void mrcm_refuse_keyword(mrcm_deck_file *file, mrcm_span keyword, mrcm_deck_place place, const char *reason);

/* The same, for an item of the record just read. */
void mrcm_refuse_item(mrcm_deck_file *file, const char *reason);

/* For the current keyword, which the deck cannot do without. Always fails. */
mrcm_status mrcm_refuse_deck(mrcm_deck_file *file, const char *reason, mrcm_error *error);

/* The outcome of reading that ended with `status`. A refusal comes before other faults, which may follow from it. */
mrcm_status mrcm_report_refusals(const mrcm_deck_file *file, mrcm_status status, mrcm_error *error);

#endif
