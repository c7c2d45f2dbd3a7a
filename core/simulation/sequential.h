/* Flow and transport together over one step. SI predicts with the flow at the step's start, or with one that is
 * forecast; SFI then corrects. */
#ifndef MRCM_SIMULATION_SEQUENTIAL_H
#define MRCM_SIMULATION_SEQUENTIAL_H

#include "simulation/acceleration.h"
#include "simulation/automatic.h"
#include "simulation/black_oil.h"
#include "transport/transport.h"

typedef struct mrcm_sequential {
    const mrcm_model *model;
    const mrcm_options *options;
    mrcm_flow_solver *solver;
    mrcm_transport *transport;
    int threads;
    int parts;              /* the equal steps in which transport crosses one of ours, unless `automatic` chooses */
    double least_injection; /* a smaller rate is rounding */

    double *saturation, *next; /* now, and at the end of the latest attempt */
    double *midway;            /* between the parts of a step */
    double *water_inflow;      /* of the latest attempt */
    double *iterate;           /* for which the attempt's flow is solved, if that is not the present saturation */

    /* The latest flow to be solved for the present saturation, or to have moved water. It is a copy if attempts solve
     * flows of their own. */
    mrcm_flow_state flow;
    bool is_copy, is_present;
    struct {
        double time_scale; /* the physical time that one `TimeUnit` takes */
        double cfl_step;   /* the explicit limit, in `TimeUnit` */
    } pace;

    mrcm_black_oil *black_oil; /* NULL unless the model is */
    mrcm_automatic *automatic; /* NULL unless `StepControl` is */
    mrcm_survey survey;        /* of the latest attempt */
    mrcm_keepsakes keepsakes;
    mrcm_accelerator accelerator;
    mrcm_work work; /* grows with every solve */
} mrcm_sequential;

/* `scheme` must be zeroed. Release it also if this fails. */
mrcm_status mrcm_sequential_init(mrcm_sequential *scheme, const mrcm_model *model, const mrcm_options *options,
                                 mrcm_arena *arena, mrcm_error *error);
void mrcm_sequential_release(mrcm_sequential *scheme);

/* Finds `flow` at time 0, once `saturation` is set, and describes that instant, of a very short `duration`.
 */
mrcm_status mrcm_sequential_start(mrcm_sequential *scheme, double duration, mrcm_step *instant, mrcm_error *error);

/* Solves `flow` for `saturation`. Neither this nor the next is for a black-oil model, whose flow belongs to a step. */
mrcm_status mrcm_sequential_solve_flow(mrcm_sequential *scheme, double time, mrcm_error *error);

/* The flow for `saturation` under the controls of an earlier `time`, from which the solver learns nothing. It holds
 * until the next solve, which must be one of `flow`. */
mrcm_status mrcm_sequential_look_back(mrcm_sequential *scheme, double time, const mrcm_flow_state **flow,
                                      mrcm_error *error);

/* Brings `pace` up to date with `flow`. Refuses PVI if nothing is injected. */
mrcm_status mrcm_sequential_gauge(mrcm_sequential *scheme, mrcm_error *error);

/* Begins an attempt, from the step's start and end: finds its flow. Not converging is no error. */
mrcm_status mrcm_sequential_begin(mrcm_sequential *scheme, mrcm_step *step, mrcm_error *error);

/* The saturation for which it was found. */
const double *mrcm_sequential_flowing(const mrcm_sequential *scheme);

/* Both fill `next` and the rest of `step`. */
mrcm_status mrcm_sequential_predict(mrcm_sequential *scheme, mrcm_step *step, const mrcm_monitor *monitor,
                                    mrcm_error *error);
mrcm_status mrcm_sequential_correct(mrcm_sequential *scheme, mrcm_step *step, const mrcm_monitor *monitor,
                                    mrcm_error *error);

/* Whether steps are to be corrected. */
bool mrcm_sequential_iterates(const mrcm_sequential *scheme);

/* Makes the end of the attempt the present. */
mrcm_status mrcm_sequential_accept(mrcm_sequential *scheme, const mrcm_step *step, mrcm_error *error);

#endif
