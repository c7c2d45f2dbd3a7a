/* Flow and transport together over one step. SI predicts with the flow at the step's start; SFI then corrects. */
#ifndef MRCM_SIMULATION_SEQUENTIAL_H
#define MRCM_SIMULATION_SEQUENTIAL_H

#include "simulation/acceleration.h"
#include "simulation/step.h"
#include "transport/transport.h"

typedef struct mrcm_change mrcm_change;

typedef struct mrcm_sequential {
    const mrcm_model *model;
    const mrcm_options *options;
    mrcm_flow_solver *solver;
    mrcm_transport *transport;
    int threads;
    int parts;              /* the equal steps in which transport crosses one of ours */
    double least_injection; /* a smaller rate is rounding */

    double *saturation, *next; /* now, and at the end of the latest attempt */
    double *midway;            /* between the parts of a step */
    double *water_inflow;      /* of the latest attempt */
    mrcm_flow_state flow;      /* now; under SFI a copy, which outlasts the outer iterations of a failed attempt */
    double *iterate;           /* SFI's */
    mrcm_accelerator accelerator;
    mrcm_change *block_change;
    mrcm_work work; /* grows with every solve */
} mrcm_sequential;

/* `scheme` must be zeroed. Release it also if this fails. */
mrcm_status mrcm_sequential_init(mrcm_sequential *scheme, const mrcm_model *model, const mrcm_options *options,
                                 mrcm_arena *arena, mrcm_error *error);
void mrcm_sequential_release(mrcm_sequential *scheme);

/* Solves `flow` for `saturation`. */
mrcm_status mrcm_sequential_solve_flow(mrcm_sequential *scheme, double time, mrcm_error *error);

/* The flow for `saturation` under the controls of an earlier `time`, from which the solver learns nothing. It holds
 * until the next solve, which must be one of `flow`. */
mrcm_status mrcm_sequential_look_back(mrcm_sequential *scheme, double time, const mrcm_flow_state **flow,
                                      mrcm_error *error);

/* The physical time that one `TimeUnit` takes under `flow`. Refuses PVI if nothing is injected. */
mrcm_status mrcm_sequential_time_scale(const mrcm_sequential *scheme, double *scale, mrcm_error *error);

/* Both fill `next` and the rest of `step`, from the step's start and end. Not converging is no error. */
mrcm_status mrcm_sequential_predict(mrcm_sequential *scheme, mrcm_step *step, const mrcm_monitor *monitor,
                                    mrcm_error *error);
mrcm_status mrcm_sequential_correct(mrcm_sequential *scheme, mrcm_step *step, const mrcm_monitor *monitor,
                                    mrcm_error *error);

/* Makes `next` the present saturation. */
void mrcm_sequential_accept(mrcm_sequential *scheme);

#endif
