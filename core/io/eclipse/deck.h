/* The syntax of Eclipse input: keywords, records, repeat counts, comments and included files. */
#ifndef MRCM_IO_ECLIPSE_DECK_H
#define MRCM_IO_ECLIPSE_DECK_H

#include "io/eclipse/include_paths.h"
#include "io/eclipse/lines.h"
#include "io/text/input_file.h"

enum { MRCM_MAX_INCLUDE_DEPTH = 16, MRCM_MAX_INCLUDES = 1000 };

typedef struct mrcm_deck_source {
    mrcm_input_file file;
    const char *at;
    int line;
} mrcm_deck_source;

typedef struct mrcm_deck {
    mrcm_arena *arena;
    const mrcm_monitor *monitor;                                   /* hears of lines that belong to no keyword */
    mrcm_deck_source sources[MRCM_MAX_INCLUDE_DEPTH + 1], *source; /* the main file, down to the one being read */
    int includes;
    bool keeps_files; /* once they are read, so that a copy of the deck can be put back to read on from there */
    const mrcm_path_alias *aliases;
    mrcm_span word;    /* the keyword as it is written; empty at the end of the deck */
    mrcm_span keyword; /* its first eight letters */
    bool is_alone;     /* on its line */
    const char *data;  /* where the keyword's data start */
} mrcm_deck;

/* One value, `repeat` times. The slash that ends a record has a `repeat` of zero; a default has no text. */
typedef struct mrcm_deck_item {
    mrcm_span text;
    int repeat;
} mrcm_deck_item;

/* Fails at the line being read, naming the keyword. */
#define mrcm_deck_fail(deck, error, ...)                                                                               \
    (mrcm_set_error(error, MRCM_BAD_INPUT, __VA_ARGS__), mrcm_deck_add_place(deck, error), MRCM_BAD_INPUT)
void mrcm_deck_add_place(const mrcm_deck *deck, mrcm_error *error);

/* The deck reads `file` in place, and must not be moved. */
void mrcm_deck_open(mrcm_deck *deck, const mrcm_input_file *file, const mrcm_monitor *monitor, mrcm_arena *arena);

/* Passes over what is left of this keyword's data, and follows INCLUDE. Spans from before are no longer valid. */
mrcm_status mrcm_deck_next_keyword(mrcm_deck *deck, mrcm_error *error);

/* How far the main file has been read. */
mrcm_status mrcm_deck_report_progress(const mrcm_deck *deck, mrcm_error *error);

/* Whether the file being read has nothing more. */
bool mrcm_deck_is_at_end(mrcm_deck *deck);

/* The next line that has anything on it, as a keyword's. It is left unread. */
mrcm_keyword_line mrcm_deck_peek(mrcm_deck *deck);

/* Passes over lines up to one that starts with `keyword`. False if the file being read has none. */
bool mrcm_deck_skip_to(mrcm_deck *deck, const char *keyword);

mrcm_status mrcm_deck_next_item(mrcm_deck *deck, mrcm_deck_item *item, mrcm_error *error);
mrcm_status mrcm_deck_number(const mrcm_deck *deck, mrcm_span text, double *value, mrcm_error *error);

/* The first `capacity` items of a record, empty where it has defaults or ends. `is_last` says that it has no items, as
 * the record that ends a list; it may be NULL. */
mrcm_status mrcm_deck_read_record(mrcm_deck *deck, mrcm_span *items, int capacity, bool *is_last, mrcm_error *error);

/* Reads a record of EQUALS, COPY or their like only for the array that it changes, which is empty after the last. */
mrcm_status mrcm_deck_next_target(mrcm_deck *deck, mrcm_span *target, mrcm_error *error);

#endif
