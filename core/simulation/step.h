/* What the parts of the time loop tell each other about one step. */
#ifndef MRCM_SIMULATION_STEP_H
#define MRCM_SIMULATION_STEP_H

#include "flow/solver.h"

/* One attempt at a step. The pointers hold until the next solve. */
typedef struct mrcm_step {
    double start, end;           /* in `TimeUnit` */
    double asked;                /* its length, had nothing been cut */
    double duration;             /* in physical time */
    const char *failure;         /* NULL if the attempt converged */
    const mrcm_flow_state *flow; /* that moved the water */
    const double *water_inflow;  /* for each opening, as a mean rate */
    double water_gain;           /* the volume by which the water in place grew */
    double saturation_change;    /* typical of the cells that took or lost that water */
} mrcm_step;

/* The cost of a step, with all of its attempts. */
typedef struct mrcm_work {
    double newton_iterations;
    int outer_iterations, cuts, fine_solves;
    double flow_seconds, transport_seconds;
} mrcm_work;

/* Times this close, relative to their size, are one moment: rounding in a report time must not leave a sliver of a
 * step between it and a change of control. */
#define MRCM_SAME_TIME 1e-12

/* The time at which to look up the controls that hold from `time` on. */
static inline double mrcm_just_after(double time)
{
    return time * (1.0 + MRCM_SAME_TIME);
}

#endif
