/* `StepControl` Automatic: how long a flow may stand, in which parts transport crosses that time, and what error that
 * leaves. Times are in `TimeUnit`, and errors are sums over cells of saturations without their signs.
 *
 * The flow is solved for the saturation that is forecast for a step's middle, and a step is as long as keeps the flow's
 * change small. A part is as long as keeps the smearing of fronts small. All that returns a status is collective. */
#ifndef MRCM_SIMULATION_AUTOMATIC_H
#define MRCM_SIMULATION_AUTOMATIC_H

#include "simulation/changes.h"
#include "simulation/step.h"

/* Checkpoints store this as it is. */
typedef struct mrcm_record {
    double part;    /* the length that the next one may have */
    double horizon; /* how far the trend looks ahead; zero if it is not worth its cost */
    double settles; /* 1 while the fluid comes to rest, where steps need SFI's iteration not to slosh */

    double flow_time; /* for which the remembered flow was solved */
    double flow_rate; /* at which it was changing, relative to its size */
    double flow_sum;  /* of that size over time */

    double pressure_rate, pressure_scale; /* of the mean pressure */
    double pressure_bend;                 /* the change of that rate in unit time, over the scale */

    double water, growth;        /* the sum of the saturations, and its rate of rise */
    double moved, motion;        /* the sum of their changes, and its rate */
    double smearing, misplacing; /* errors of transport and relative ones of the flow, each summed by what they moved */
} mrcm_record;

typedef struct mrcm_automatic {
    const mrcm_model *model;
    const mrcm_options *options;
    int threads;
    double amplification, tolerance; /* of errors by the flood itself, and `Tolerance` over that */
    double next_report;
    mrcm_record record, attempt; /* up to now, and up to where the latest attempt has come */
    double *trend;               /* of each cell's saturation */
    mrcm_last_flow last_flow;
} mrcm_automatic;

mrcm_status mrcm_automatic_init(mrcm_automatic *control, const mrcm_model *model, const mrcm_options *options,
                                int threads, mrcm_keepsakes *keepsakes, mrcm_arena *arena, mrcm_error *error);

/* The length of the first step. */
double mrcm_automatic_start(mrcm_automatic *control, double first_report);

/* Fills the saturation that is expected in the middle of a step of `length`. */
void mrcm_automatic_forecast(const mrcm_automatic *control, const double *saturation, double length, double *forecast);

/* For a step of `length` to come: sets the horizon, and returns it. If that is not zero, the saturation there is to be
 * found, and shown. */
double mrcm_automatic_set_horizon(mrcm_automatic *control, double length);
void mrcm_automatic_show(mrcm_automatic *control, const double *saturation, const double *ahead);

/* How a flow differs from the remembered one. */
typedef struct mrcm_flow_change {
    double size;     /* its 1-norm */
    double relative; /* to that or to the run's mean, less what the solver's error explains */
    bool reverses, fades;
} mrcm_flow_change;

/* `saturation` is padded, and shows where the fronts are. */
mrcm_status mrcm_automatic_compare(const mrcm_automatic *control, const mrcm_flow_state *flow, const double *saturation,
                                   double time, mrcm_flow_change *change, mrcm_error *error);

/* Remembers a flow that was solved for `time`. Unless the controls are new, its change says how fast flows change. */
mrcm_status mrcm_automatic_remember(mrcm_automatic *control, const mrcm_flow_state *flow, double time,
                                    const mrcm_flow_change *change, mrcm_error *error);

/* A shorter length, if the step's flow has changed too much or its pressure has left its course; otherwise zero. Some
 * attempts at it have been `rejected` already. */
double mrcm_automatic_shorten(const mrcm_automatic *control, const mrcm_step *step, const mrcm_flow_change *change,
                              int rejected);

/* Returns whether it has just done so, because the fluid sloshes. */
bool mrcm_automatic_turn_to_iteration(mrcm_automatic *control, const mrcm_step *step, const mrcm_flow_change *change);

/* The length of the next step, after one of `length` up to `time` that could have been `allowed`. */
double mrcm_automatic_next_step(const mrcm_automatic *control, double time, double length, double allowed);

/* Books a part of the attempt, which ends at `time`, and chooses the length of the next. */
void mrcm_automatic_book_part(mrcm_automatic *control, double time, double length, const mrcm_movement *movement);

/* The attempt stands. */
mrcm_status mrcm_automatic_accept(mrcm_automatic *control, const mrcm_step *step, const mrcm_flow_change *change,
                                  mrcm_error *error);

/* `ErrorEstimate`, at `time`. */
double mrcm_automatic_estimate(const mrcm_automatic *control, double time);

#endif
