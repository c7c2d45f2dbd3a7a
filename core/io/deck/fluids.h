/* A deck's fluids and initial state: its tables, as the text of `Tables`, and the cell arrays that go with them. */
#ifndef MRCM_IO_DECK_FLUIDS_H
#define MRCM_IO_DECK_FLUIDS_H

#include "io/deck/deck_file.h"

mrcm_keyword_reader mrcm_read_deck_table;

/* Once the tables and SATNUM are known: from then on, a new array of end points starts from its cells' tables. */
mrcm_status mrcm_prepare_end_points(mrcm_deck_file *file, mrcm_error *error);

/* Sets `Tables` and the rock's arrays. */
mrcm_status mrcm_write_deck_fluids(mrcm_deck_file *file, mrcm_options *options, mrcm_error *error);

#endif
