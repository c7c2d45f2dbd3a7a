/* What drives the flow between two changes of the wells' controls. */
#ifndef MRCM_FLOW_DRIVE_H
#define MRCM_FLOW_DRIVE_H

#include "model/wells/operation.h"

/* How the openings of one side or well take part in the pressure equation. */
typedef enum mrcm_drive_kind {
    MRCM_DRIVE_RATES,    /* each has a known rate, which may be zero */
    MRCM_DRIVE_PRESSURE, /* they have a known pressure */
    MRCM_DRIVE_BORE      /* they share an unknown pressure, and their rates have a known sum */
} mrcm_drive_kind;

/* A compartment is a set of regions that wells on rate control join. Without a pressure condition or storage it floats:
 * its rates must balance, and one anchor fixes its pressure. */
typedef struct mrcm_drive {
    double end;            /* when these controls end, which tells them from any others; NaN if none are set */
    int changes;           /* of control, since time 0 */
    mrcm_drive_kind *kind; /* for each owner */
    double *value;         /* for each owner: the pressure, the rate, or for a side the inward velocity */
    double datum;          /* a pressure amid the known ones, or zero */

    int *compartment;              /* for each region: the first region of its compartment */
    int *stores;                   /* for each region: whether it has storage */
    bool *floating;                /* for each region */
    int *first_region;             /* for each owner, while checking */
    double *net_rate, *gross_rate; /* for each region, while checking */
} mrcm_drive;

mrcm_status mrcm_drive_init(mrcm_drive *drive, const mrcm_model *model, mrcm_arena *arena, mrcm_error *error);

/* Takes the controls in force from `time` on, and refuses rates that cannot balance. */
mrcm_status mrcm_drive_set_time(mrcm_drive *drive, const mrcm_model *model, double time, mrcm_error *error);

/* The same for a black-oil model, whose wells `operation` sets. It lets them fall back on their pressure limits before
 * it refuses, and leaves the datum alone. `time` is for messages. */
mrcm_status mrcm_drive_follow(mrcm_drive *drive, const mrcm_model *model, mrcm_operation *operation, double time,
                              mrcm_error *error);

/* The known rate into an opening's cell; zero unless its owner's kind is MRCM_DRIVE_RATES. */
double mrcm_drive_rate(const mrcm_drive *drive, const mrcm_opening *opening);

#endif
