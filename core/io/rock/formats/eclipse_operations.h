/* BOX, and the keywords that set or change an array within a box: EQUALS, COPY, MULTIPLY and their like. */
#ifndef MRCM_IO_ROCK_FORMATS_ECLIPSE_OPERATIONS_H
#define MRCM_IO_ROCK_FORMATS_ECLIPSE_OPERATIONS_H

#include "io/rock/formats/eclipse_reader.h"

/* Whether the current keyword is one for mrcm_read_deck_operations. */
bool mrcm_is_deck_operation(const mrcm_eclipse_reader *reader);

/* Each reads the data of the deck's current keyword. */
mrcm_status mrcm_read_deck_box(mrcm_eclipse_reader *reader, mrcm_error *error);
mrcm_status mrcm_read_deck_operations(mrcm_eclipse_reader *reader, mrcm_error *error);

#endif
