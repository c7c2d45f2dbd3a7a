/* Going through a deck's sections, and doing with each keyword what its rule says. */
#ifndef MRCM_IO_DECK_SECTIONS_H
#define MRCM_IO_DECK_SECTIONS_H

#include "io/deck/deck_file.h"

/* Builds file->rock on the way. */
mrcm_status mrcm_read_deck_sections(mrcm_deck_file *file, mrcm_error *error);

#endif
