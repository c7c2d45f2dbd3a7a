/* Which of its limits one well obeys in a step, found by turns with the flow solver. */
#ifndef MRCM_MODEL_WELLS_GOVERNOR_H
#define MRCM_MODEL_WELLS_GOVERNOR_H

#include "model/wells/inflow.h"

/* A stopped well is told to give nothing. A blocked one would flow against its kind at its pressure limit. */
typedef enum mrcm_regime { MRCM_SHUT, MRCM_STOPPED, MRCM_BLOCKED, MRCM_AT_PRESSURE, MRCM_AT_RATE } mrcm_regime;

typedef struct mrcm_decision {
    mrcm_regime regime;
    double pressure; /* NaN if nothing flows through a bore, or if no limit bounds it */
    double rate;     /* in the well's own direction */
} mrcm_decision;

/* After each call but mrcm_reconsider, the model's inlets have the conductances and heads that go with `now`. */
typedef struct mrcm_governor {
    mrcm_well_model model;
    mrcm_inlet *spare; /* room for a copy of the inlets */
    mrcm_decision now, next;
    bool is_fresh;               /* whether its bore has just been filled by a guess */
    double last_rate, last_wish; /* at the last revision, and the change of it that was asked for */
} mrcm_governor;

int mrcm_count_open_inlets(const mrcm_governor *well);

/* Whether it is well short of flowing at its pressure limit. */
bool mrcm_is_stalled(const mrcm_governor *well);

/* The cut that its sandfaces give under the present decision. */
double mrcm_governed_cut(const mrcm_governor *well);

/* The decision for a step's first solve. `ordered` is MRCM_AT_RATE unless it is shut or stopped. `before` is its last
 * regime under these limits, or MRCM_SHUT, and is kept if it `holds`. */
void mrcm_govern(mrcm_governor *well, mrcm_regime ordered, mrcm_regime before, bool holds);

/* Once the inlets have a solve's inflows and pressures, and `now` its pressure: decides what is `next`, and returns
 * whether that is worth another solve. `round` counts the solves before, and `field_rate` is all wells' gross rate. */
bool mrcm_reconsider(mrcm_governor *well, double field_rate, int round);
void mrcm_adopt_decision(mrcm_governor *well, int round);

/* Returns whether it could. */
bool mrcm_go_to_pressure_limit(mrcm_governor *well, int round);

#endif
