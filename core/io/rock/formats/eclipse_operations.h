/* BOX, and the keywords that set or change an array within a box: EQUALS, COPY, MULTIPLY and their like. */
#ifndef MRCM_IO_ROCK_FORMATS_ECLIPSE_OPERATIONS_H
#define MRCM_IO_ROCK_FORMATS_ECLIPSE_OPERATIONS_H

#include "io/rock/formats/eclipse_reader.h"

/* Of the value r that a cell has, and its value x in the source. The first five are keywords, and x is their number;
 * the others are OPERATE's. */
typedef enum mrcm_deck_function {
    MRCM_COPY_X,
    MRCM_R_PLUS_X,
    MRCM_R_TIMES_X,
    MRCM_R_AT_LEAST_X,
    MRCM_R_AT_MOST_X,
    MRCM_MULTA,
    MRCM_POLY,
    MRCM_SLOG,
    MRCM_LOG10,
    MRCM_LOGE,
    MRCM_INV,
    MRCM_MULTX,
    MRCM_ADDX,
    MRCM_MAXLIM,
    MRCM_MINLIM,
    MRCM_MULTP,
    MRCM_ABS
} mrcm_deck_function;

typedef struct mrcm_deck_operation {
    mrcm_deck_function function;
    mrcm_span target, source; /* without a source, x is `number` */
    mrcm_span number;
    double a, b;
    mrcm_box box;
    const double *regions; /* unless NULL, only cells with the value `region` are changed */
    int region;
} mrcm_deck_operation;

mrcm_status mrcm_apply_deck_operation(mrcm_eclipse_reader *reader, const mrcm_deck_operation *operation,
                                      mrcm_error *error);

/* With all six limits defaulted `box` stays as it is. Otherwise a defaulted limit is the grid's, as in OPM. */
mrcm_status mrcm_read_deck_limits(const mrcm_eclipse_reader *reader, const mrcm_span items[6], mrcm_box *box,
                                  mrcm_error *error);

/* Whether the current keyword is one for mrcm_read_deck_operations. */
bool mrcm_is_deck_operation(const mrcm_eclipse_reader *reader);

/* Each reads the data of the deck's current keyword. */
mrcm_status mrcm_read_deck_box(mrcm_eclipse_reader *reader, mrcm_error *error);
mrcm_status mrcm_read_deck_operations(mrcm_eclipse_reader *reader, mrcm_error *error);

#endif
