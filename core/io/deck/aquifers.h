/* A deck's analytic aquifers, as the text of `Aquifers`. */
#ifndef MRCM_IO_DECK_AQUIFERS_H
#define MRCM_IO_DECK_AQUIFERS_H

#include "io/deck/deck_file.h"

mrcm_status mrcm_begin_deck_aquifers(mrcm_deck_file *file, mrcm_error *error);

mrcm_keyword_reader mrcm_read_aqufetp, mrcm_read_aquct, mrcm_read_aqutab, mrcm_read_aquancon;

mrcm_status mrcm_write_deck_aquifers(mrcm_deck_file *file, mrcm_options *options, mrcm_error *error);

#endif
