/* The keywords that set a deck's phases, start, numbers of tables and choices of physics. */
#ifndef MRCM_IO_DECK_RUNSPEC_H
#define MRCM_IO_DECK_RUNSPEC_H

#include "io/deck/deck_file.h"

mrcm_runspec mrcm_default_runspec(void);

/* OIL, WATER and NOGRAV */
mrcm_keyword_reader mrcm_read_switch;
mrcm_keyword_reader mrcm_read_start, mrcm_read_tabdims, mrcm_read_eqldims, mrcm_read_aqudims, mrcm_read_endscale,
    mrcm_read_satopts, mrcm_read_eqlopts, mrcm_read_rockopts;

#endif
