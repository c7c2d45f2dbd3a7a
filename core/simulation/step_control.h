/* Where each step ends. All times and lengths here are in `TimeUnit`. */
#ifndef MRCM_SIMULATION_STEP_CONTROL_H
#define MRCM_SIMULATION_STEP_CONTROL_H

#include "simulation/step.h"

/* What earlier steps have taught. Each is a length, or zero for none. Checkpoints store this as it is. */
typedef struct mrcm_step_limits {
    double accurate;   /* expected to change the saturation by `SaturationChange` */
    double convergent; /* since a cut */
} mrcm_step_limits;

typedef struct mrcm_step_planner {
    const mrcm_options *options;
    const mrcm_wells *wells;
    double last_report, next_report;
    mrcm_step_limits limits;
    double least_length; /* of an Automatic step */
} mrcm_step_planner;

/* Sets the step's end from its start: never past a report or a change of control, and exactly on them. */
mrcm_status mrcm_plan_step(const mrcm_step_planner *planner, double cfl_step, mrcm_step *step, mrcm_error *error);

/* Sets the length that Automatic steps are to have, unless that is too short ever to reach the report. Returns it. */
double mrcm_plan_length(mrcm_step_planner *planner, double length);

/* True if an adaptive step changed the saturation too much, and a shorter one is to be planned. */
bool mrcm_plan_rejects(mrcm_step_planner *planner, const mrcm_step *step);

/* After the step has failed: halves it, or gives up. */
mrcm_status mrcm_plan_cut(mrcm_step_planner *planner, const mrcm_step *step, mrcm_error *error);

/* After the step has been taken. */
void mrcm_plan_accept(mrcm_step_planner *planner, const mrcm_step *step, const mrcm_work *work);

#endif
