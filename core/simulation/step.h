/* What the parts of the time loop tell each other about one step. */
#ifndef MRCM_SIMULATION_STEP_H
#define MRCM_SIMULATION_STEP_H

#include "flow/solver.h"

/* One attempt at a step. The pointers hold until the next solve. */
typedef struct mrcm_step {
    double start, end;           /* in `TimeUnit` */
    double asked;                /* its length, had nothing been cut */
    double duration;             /* in physical time */
    bool has_new_controls;       /* under which no flow has been solved yet */
    const char *failure;         /* NULL if the attempt converged */
    const mrcm_flow_state *flow; /* that moved the water */
    const double *water_inflow;  /* for each opening, as a mean rate */
    double weight[MRCM_PHASES];  /* those rates and the flow's, over the same at the surface; 1 without black oil */
    double water_gain;           /* the surface volume by which the water in place grew */
    double saturation_change;    /* typical of the cells that took or lost that water */
    double pressure[2];          /* the mean at its start and end, where the fluid is compressible */
    double overrun;              /* by how much a well would then have passed its pressure limit */
    double aquifer_influx;       /* of water from all aquifers, as a mean surface rate */
} mrcm_step;

/* The whole reservoir at one moment. All but the estimate are read only for a black-oil model. */
typedef struct mrcm_survey {
    double oil_in_place;     /* at the surface, summed from the cells: the oil's `MassError` is measured by it */
    double average_pressure; /* weighted by the oil's pore volume */
    double volume_error;     /* by how much the fluids fail to fill the pores, relative to those */
    double error_estimate;   /* of an Automatic run */
} mrcm_survey;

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
