/* The steps of reading a deck's rock that a grid in its true shape shares with a box. */
#ifndef MRCM_IO_ROCK_FORMATS_ECLIPSE_H
#define MRCM_IO_ROCK_FORMATS_ECLIPSE_H

#include "io/eclipse/geometry.h"
#include "io/rock/formats/eclipse_reader.h"

/* Reads the deck's current keyword, or passes over it. */
mrcm_status mrcm_read_rock_keyword(mrcm_eclipse_reader *reader, mrcm_eclipse_geometry *geometry, mrcm_error *error);

/* Hands the arrays that have been read to the rock's file, as its properties, and to `geometry`. */
mrcm_status mrcm_place_deck_arrays(mrcm_eclipse_reader *reader, mrcm_eclipse_geometry *geometry, mrcm_error *error);

#endif
