/* What has been read of a deck's rock so far, and what each keyword means for it. */
#ifndef MRCM_IO_ROCK_FORMATS_ECLIPSE_READER_H
#define MRCM_IO_ROCK_FORMATS_ECLIPSE_READER_H

#include "io/eclipse/deck.h"
#include "io/rock/arrays/file.h"

/* The properties come first, numbered by their roles. */
enum {
    MRCM_ARRAY_DX = MRCM_PROPERTY_COUNT,
    MRCM_ARRAY_DY,
    MRCM_ARRAY_DZ,
    MRCM_ARRAY_TOPS,
    MRCM_ARRAY_WANTED, /* any other keyword that FileArray names */
    MRCM_ARRAY_COUNT,
    MRCM_MOST_ARRAYS = 256 /* with the further ones that a grid in its true shape keeps */
};

typedef struct mrcm_deck_array {
    double *values; /* NULL until a keyword sets some; NaN in the cells that none has set */
    int *lines;     /* in `path`, where each was set; zero if that was in another file */
    const char *path;
    char keyword[48];    /* as it was last written */
    bool is_copied_down; /* from the top layer */
    bool defaults_to_one;
} mrcm_deck_array;

typedef struct mrcm_eclipse_reader {
    mrcm_rock_file *rock;
    mrcm_deck deck;
    mrcm_box box; /* of no size for the whole grid */
    mrcm_deck_array arrays[MRCM_MOST_ARRAYS];
    int further_count; /* of arrays, from MRCM_ARRAY_COUNT on */
    enum {
        MRCM_NO_SECTION,
        MRCM_RUNSPEC_SECTION,
        MRCM_GRID_SECTION,
        MRCM_LATER_SECTION
    } section;       /* EDIT counts as GRID */
    bool has_room;   /* memory has been checked */
    bool is_in_edit; /* told only for a grid in its true shape */
    /* Unless NULL, gives a new array its defaults: TRANX or PORV from the grid, SWL from the tables. */
    mrcm_status (*calculate)(struct mrcm_eclipse_reader *reader, mrcm_deck_array *array, mrcm_error *error);
} mrcm_eclipse_reader;

/* The array that a keyword stands for, or -1. */
int mrcm_array_of_keyword(const mrcm_eclipse_reader *reader, mrcm_span word);

/* The same, but a grid in its true shape takes any name, as a further array with no values yet. */
mrcm_status mrcm_name_deck_array(mrcm_eclipse_reader *reader, mrcm_span word, int *array, mrcm_error *error);

/* NULL if it has none. */
double *mrcm_deck_values(const mrcm_eclipse_reader *reader, const char *keyword);

/* For a keyword that is not read: warns, once, if it may change the flow, and refuses off-diagonal permeability. */
mrcm_status mrcm_pass_over_keyword(mrcm_eclipse_reader *reader, mrcm_span word, mrcm_error *error);

/* Whether an array would have changed the grid, had it come before its sections were over. Warns of that, once. */
bool mrcm_comes_too_late(mrcm_eclipse_reader *reader, mrcm_span word);

/* Whether the grid's sections are over. */
bool mrcm_is_past_grid(const mrcm_deck *deck);

/* Call it before the first array is made. Refuses a deck whose arrays would not all fit in memory. */
mrcm_status mrcm_check_room_for_deck(mrcm_eclipse_reader *reader, mrcm_error *error);

#endif
