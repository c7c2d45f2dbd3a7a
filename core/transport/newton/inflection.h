/* `InflectionPoint`: each cell's saturation has trust regions, and an update that leaves its region is halved (Jenny,
 * Tchelepi and Lee, 2009; Wang and Tchelepi, 2013). */
#ifndef MRCM_TRANSPORT_NEWTON_INFLECTION_H
#define MRCM_TRANSPORT_NEWTON_INFLECTION_H

#include "transport/newton/system.h"

typedef struct mrcm_inflection {
    int border_count;
    double *borders; /* those that all cells share, rising: end points, inflection points and kinks */
    /* For each row: how often it has turned back across a border or been clipped, signed as it last went. */
    signed char *swings;
} mrcm_inflection;

mrcm_status mrcm_inflection_init(mrcm_inflection *rule, const mrcm_system *system, mrcm_arena *arena,
                                 mrcm_error *error);

/* Before a time step's first iteration. */
void mrcm_inflection_restart(mrcm_inflection *rule, const mrcm_system *system);

void mrcm_inflection_update(mrcm_inflection *rule, mrcm_system *system);

#endif
