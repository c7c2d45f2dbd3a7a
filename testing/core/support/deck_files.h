/* For the tests of whole decks. They share one: 4 x 3 x 2 blocks of 10 x 20 x 5 under a depth of 1000, with the cell
 * (4, 3, 2) inactive. In its texts, a semicolon is a new line. */
#ifndef MRCM_TESTING_DECK_FILES_H
#define MRCM_TESTING_DECK_FILES_H

#include "support/complaints.h"
#include "support/saved_runs.h"

/* What a test adds to each section. */
typedef struct deck_parts {
    const char *runspec, *grid, *props, *regions;
    const char *solution; /* in place of an equilibrium */
    const char *schedule; /* after the wells P at (1, 1) and I at (4, 3), and before a last step of 10 days */
    const char *settings; /* as for options_with */
} deck_parts;

/* What the last read gave. */
extern mrcm_options *deck_options;
extern mrcm_rock *deck_rock;
extern complaints deck_complaints;

mrcm_status read_deck_file(const char *path, const char *settings, mrcm_error *error);

/* Writes the file "A.DATA", and reads it. */
mrcm_status read_deck_parts(deck_parts parts, mrcm_error *error);
#define read_deck_with(...) read_deck_parts((deck_parts){__VA_ARGS__}, &error)

/* That the text of an option has, or lacks, these lines in a row. */
void assert_deck_says(const char *option, const char *lines);
void assert_deck_lacks(const char *option, const char *words);

#endif
