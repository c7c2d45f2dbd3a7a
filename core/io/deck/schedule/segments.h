/* The keywords of multisegment wells. */
#ifndef MRCM_IO_DECK_SCHEDULE_SEGMENTS_H
#define MRCM_IO_DECK_SCHEDULE_SEGMENTS_H

#include "io/deck/schedule/schedule.h"

/* Each is given the first record, and reads the others. */
mrcm_keyword_reader mrcm_read_welsegs;
mrcm_keyword_reader mrcm_read_compsegs;

#endif
