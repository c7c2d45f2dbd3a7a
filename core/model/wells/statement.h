/* One line of the option `Wells`, read and written. */
#ifndef MRCM_MODEL_WELLS_STATEMENT_H
#define MRCM_MODEL_WELLS_STATEMENT_H

#include "base/memory.h"

#include <stdbool.h>
#include <stdint.h>

/* The word after the name. From the third on, but for the last, they are in the order of mrcm_job_kind. */
typedef enum mrcm_verb {
    MRCM_VERB_NONE,
    MRCM_VERB_DECLARE,
    MRCM_VERB_CONNECT,
    MRCM_VERB_OPEN,
    MRCM_VERB_CLOSE,
    MRCM_VERB_SCALE,
    MRCM_VERB_ATTACH,
    MRCM_VERB_SEGMENT,
    MRCM_VERBS
} mrcm_verb;

/* In the order in which they are written. */
typedef enum mrcm_key {
    /* Places. */
    MRCM_KEY_I,
    MRCM_KEY_J,
    MRCM_KEY_K,
    MRCM_KEY_X,
    MRCM_KEY_Y,
    MRCM_KEY_PATH,
    MRCM_KEY_RADIUS,
    MRCM_KEY_SKIN,

    MRCM_KEY_FROM,

    /* Limits. */
    MRCM_KEY_RATE,
    MRCM_KEY_BHP,
    MRCM_KEY_OIL,
    MRCM_KEY_WATER,
    MRCM_KEY_LIQUID,
    MRCM_KEY_RESERVOIR,
    MRCM_KEY_VOIDAGE,

    /* The rest of a control. */
    MRCM_KEY_KIND,
    MRCM_KEY_STATUS,
    MRCM_KEY_CROSSFLOW,
    MRCM_KEY_DEPTH,
    MRCM_KEY_EFFICIENCY,
    MRCM_KEY_MIN_OIL,
    MRCM_KEY_MIN_LIQUID,
    MRCM_KEY_MAX_CUT,
    MRCM_KEY_WORKOVER,
    MRCM_KEY_STALLED,
    MRCM_KEY_IDLE,

    /* Only after a verb. */
    MRCM_KEY_FACTOR,
    MRCM_KEY_DIRECTION,
    MRCM_KEY_KH,
    MRCM_KEY_R0,
    MRCM_KEY_NTG,
    MRCM_KEY_TABLE,
    MRCM_KEY_BY,
    MRCM_KEY_ORDER,
    MRCM_KEY_N,
    MRCM_KEY_OUTLET,
    MRCM_KEY_LENGTH,
    MRCM_KEY_DIAMETER,
    MRCM_KEY_ROUGHNESS,
    MRCM_KEY_ACCELERATION,
    MRCM_KEYS
} mrcm_key;

/* A set of keys has a bit for each. */
#define MRCM_KEY_BIT(key) (UINT64_C(1) << (key))
#define MRCM_KEY_RANGE(first, last) (2 * MRCM_KEY_BIT(last) - MRCM_KEY_BIT(first))
#define MRCM_PLACE_KEYS MRCM_KEY_RANGE(MRCM_KEY_I, MRCM_KEY_SKIN)
#define MRCM_LIMIT_KEYS MRCM_KEY_RANGE(MRCM_KEY_RATE, MRCM_KEY_VOIDAGE)
#define MRCM_CONTROL_KEYS MRCM_KEY_RANGE(MRCM_KEY_RATE, MRCM_KEY_IDLE)

typedef struct mrcm_statement {
    const char *name; /* NULL if the line is blank, or says OVERRIDE */
    bool is_override;
    int line;
    mrcm_verb verb;
    uint64_t keys;
    double value[MRCM_KEYS];  /* a number; a word's place among its choices; or a path's count of points */
    double second[MRCM_KEYS]; /* of a range or a pair */
    const char *path;         /* its text, up to a blank */
    double path_shift[3];     /* what is added to its points when it is written */
} mrcm_statement;

static inline bool mrcm_says(const mrcm_statement *said, int key)
{
    return said->keys & MRCM_KEY_BIT(key);
}

static inline double mrcm_said_or(const mrcm_statement *said, int key, double otherwise)
{
    return mrcm_says(said, key) ? said->value[key] : otherwise;
}

const char *mrcm_key_name(int key);

/* Of the first key in a set that is not empty. */
const char *mrcm_first_key_name(uint64_t keys);

/* Text pasted from documents brings every kind of line end, byte-order marks, and spaces that only look plain. */
void mrcm_make_text_plain(char *text);

/* Checks each value by itself. `said` points into `text`, which is changed; it has the name even on failure. */
mrcm_status mrcm_read_statement(char *text, int line, mrcm_statement *said, mrcm_error *error);

/* Fills as many points as the statement's path has. */
void mrcm_read_path(const mrcm_statement *said, double (*points)[3]);

/* As snprintf. */
size_t mrcm_write_statement(char *text, size_t size, const mrcm_statement *said);

#endif
