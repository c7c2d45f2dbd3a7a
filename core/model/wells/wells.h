/* The wells, and the schedule of their controls. */
#ifndef MRCM_MODEL_WELLS_WELLS_H
#define MRCM_MODEL_WELLS_WELLS_H

#include "model/grid/grid.h"
#include "mrcm/wells.h"

typedef struct mrcm_control {
    int well, line;
    double from; /* in `TimeUnit` */
    bool by_pressure;
    bool is_injector; /* as kind= declares */
    double value;     /* the bottom-hole pressure, or the rate, which injects if positive */
} mrcm_control;

/* It runs along k. */
typedef struct mrcm_well {
    const char *name;
    int line;
    mrcm_box cells;        /* in the whole grid */
    double position[2];    /* its x and y as given, or else those of its cells' centres */
    bool by_coordinate[2]; /* whether each was given */
    double radius, skin;   /* a radius of zero makes it a point source */
} mrcm_well;

struct mrcm_wells {
    mrcm_arena arena;
    mrcm_outline grid;
    bool has_coordinates; /* whether any is placed by x= or y= */
    int count, control_count;
    mrcm_well *well;
    mrcm_control *controls; /* in the order of their lines; those of one well are in the order of time */
};

/* The control in force from `time` on. A well whose first control comes later is shut: its rate is zero. */
mrcm_control mrcm_wells_control(const mrcm_wells *wells, int well, double time);

/* The first time after `time` at which a control changes, or infinity. */
double mrcm_wells_next_change(const mrcm_wells *wells, double time);

#endif
