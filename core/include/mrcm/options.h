/* Every setting of a case, by name. The names are those of the ParaView properties. */
#ifndef MRCM_OPTIONS_H
#define MRCM_OPTIONS_H

#include "mrcm/status.h"

typedef struct mrcm_options mrcm_options;

typedef enum mrcm_option_type {
    MRCM_OPTION_REAL,
    MRCM_OPTION_INTEGER,
    MRCM_OPTION_SWITCH,
    MRCM_OPTION_CHOICE,
    MRCM_OPTION_TEXT,
    MRCM_OPTION_PATH
} mrcm_option_type;

/* Bits, so that several groups can be named at once. */
typedef enum mrcm_option_group {
    MRCM_GROUP_ROCK = 1,
    MRCM_GROUP_FILE = 2,
    MRCM_GROUP_MODEL = 4,
    MRCM_GROUP_FLOW = 8,
    MRCM_GROUP_TRANSPORT = 16,
    MRCM_GROUP_TIME = 32,
    MRCM_GROUP_OUTPUT = 64,
    MRCM_GROUP_DECK = 128,
    MRCM_GROUP_ALL = 0xffff
} mrcm_option_group;

/* Owned by the library, which may add members at the end. */
typedef struct mrcm_option_info {
    const char *name;
    mrcm_option_group group;
    mrcm_option_type type;
    int count;                  /* of numbers; 1 for the other types */
    const char *default_text;   /* as mrcm_options_set takes it */
    double minimum, maximum;    /* inclusive, of each number */
    const char *const *choices; /* ends with NULL; a choice's number is its position, which never changes */
    const char *unit;           /* "" if there is none */
    const char *help;
} mrcm_option_info;

/* The option table. Both return NULL where there is no such option. */
MRCM_API const mrcm_option_info *mrcm_option_at(int index);
MRCM_API const mrcm_option_info *mrcm_option_named(const char *name);

/* A new set of options at their defaults, or a copy. */
MRCM_API mrcm_status mrcm_options_create(mrcm_options **options, mrcm_error *error);
MRCM_API mrcm_status mrcm_options_copy(const mrcm_options *source, mrcm_options **copy, mrcm_error *error);
MRCM_API void mrcm_options_destroy(mrcm_options *options);

/* Any option from text: "0.2", "64 64 1", "Fine", a path. A refused value leaves the option as it was. */
MRCM_API mrcm_status mrcm_options_set(mrcm_options *options, const char *name, const char *text, mrcm_error *error);

/* Numbers, a switch, or a choice by its number. `count` must be the option's. */
MRCM_API mrcm_status mrcm_options_set_numbers(mrcm_options *options, const char *name, const double *values, int count,
                                              mrcm_error *error);
MRCM_API mrcm_status mrcm_options_get_numbers(const mrcm_options *options, const char *name, double *values, int count,
                                              mrcm_error *error);

/* A text, a path or the name of a choice, valid until the option changes. NULL for any other option. */
MRCM_API const char *mrcm_options_get_text(const mrcm_options *options, const char *name);

/* The options of `groups` as lines of `Name = value`, in ASCII: a backslash and any byte that is not printable are
 * written \xHH. Numbers read back exactly. Release `text` with mrcm_text_destroy. */
MRCM_API mrcm_status mrcm_options_format(const mrcm_options *options, int groups, char **text, mrcm_error *error);
MRCM_API void mrcm_text_destroy(char *text);

/* Sets the options of `groups` from such lines, and passes over those of other groups. Stops at the first line
 * that is refused; the earlier ones stay set. */
MRCM_API mrcm_status mrcm_options_parse(mrcm_options *options, int groups, const char *text, mrcm_error *error);

#endif
