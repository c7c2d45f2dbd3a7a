/* The keywords that connect a deck's wells to cells, and open, close and scale those connections. */
#ifndef MRCM_IO_DECK_SCHEDULE_CONNECTIONS_H
#define MRCM_IO_DECK_SCHEDULE_CONNECTIONS_H

#include "io/deck/schedule/schedule.h"

mrcm_well_reader mrcm_read_compdat, mrcm_read_compord, mrcm_read_complump, mrcm_read_welopen, mrcm_read_wpimult;

/* At a report step, before the well's control is settled. */
void mrcm_settle_connections(mrcm_deck_schedule *schedule, mrcm_deck_well *well);

#endif
