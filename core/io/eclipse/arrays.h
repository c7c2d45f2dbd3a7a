/* A deck's cell arrays, and the keywords that fill and change them within a box. */
#ifndef MRCM_IO_ECLIPSE_ARRAYS_H
#define MRCM_IO_ECLIPSE_ARRAYS_H

#include "io/eclipse/deck.h"
#include "io/rock/file.h"

/* The properties come first, numbered by their roles. */
enum {
    MRCM_ARRAY_DX = MRCM_PROPERTY_COUNT,
    MRCM_ARRAY_DY,
    MRCM_ARRAY_DZ,
    MRCM_ARRAY_TOPS,
    MRCM_ARRAY_WANTED, /* any other keyword that FileArray names */
    MRCM_ARRAY_COUNT
};

typedef struct mrcm_deck_array {
    double *values; /* NULL until a keyword sets some; NaN in the cells that none has set */
    int *lines;     /* in `path`, where each was set; zero if that was in another file */
    const char *path;
} mrcm_deck_array;

typedef struct mrcm_eclipse_reader {
    mrcm_rock_file *rock;
    mrcm_deck deck;
    mrcm_box box; /* of no size for the whole grid */
    mrcm_deck_array arrays[MRCM_ARRAY_COUNT];
    unsigned long long warned; /* a bit for each keyword that is ignored */
} mrcm_eclipse_reader;

/* The array that a keyword stands for, or -1. */
int mrcm_array_of_keyword(const mrcm_eclipse_reader *reader, mrcm_span word);
const char *mrcm_keyword_of_array(const mrcm_eclipse_reader *reader, int array);

/* For a keyword that is not read: warns, once, if it would change the flow, and refuses off-diagonal permeability. */
mrcm_status mrcm_pass_over_keyword(mrcm_eclipse_reader *reader, mrcm_span word, mrcm_error *error);

/* Each reads the data of the deck's current keyword. */
mrcm_status mrcm_read_deck_array(mrcm_eclipse_reader *reader, int array, mrcm_error *error);
mrcm_status mrcm_read_deck_box(mrcm_eclipse_reader *reader, mrcm_error *error);
mrcm_status mrcm_read_deck_operations(mrcm_eclipse_reader *reader, mrcm_error *error);

/* Exactly `count` numbers, which belong to no cell. */
mrcm_status mrcm_read_deck_list(mrcm_eclipse_reader *reader, size_t count, const double **values, mrcm_error *error);

/* Whether the current keyword is one for mrcm_read_deck_operations. */
bool mrcm_is_deck_operation(const mrcm_eclipse_reader *reader);

#endif
