/* The time loop: SI and SFI steps, their sizes and cuts, and the history that they leave. */
#ifndef MRCM_SIMULATION_STEPPER_H
#define MRCM_SIMULATION_STEPPER_H

#include "flow/solver.h"
#include "io/results/history.h"

typedef struct mrcm_stepper mrcm_stepper;

/* `model`, `options` and `history` must outlive the stepper. Solves nothing yet. */
mrcm_status mrcm_stepper_create(const mrcm_model *model, const mrcm_options *options, mrcm_history *history,
                                mrcm_stepper **stepper, mrcm_error *error);
void mrcm_stepper_destroy(mrcm_stepper *stepper);

/* Solves the flow at time 0 and writes the first row of the history, which must be empty. `saturation` is as for
 * mrcm_model_take_saturation. */
mrcm_status mrcm_stepper_start(mrcm_stepper *stepper, const double *saturation, double first_report,
                               const mrcm_monitor *monitor, mrcm_error *error);

/* Steps to exactly `time`, with a row for each step, and solves the flow there. Progress is time over `EndTime`. */
mrcm_status mrcm_stepper_advance(mrcm_stepper *stepper, double time, const mrcm_monitor *monitor, mrcm_error *error);

/* Fills a frame with the present state. */
mrcm_status mrcm_stepper_write(const mrcm_stepper *stepper, mrcm_fields *frame, mrcm_error *error);

const mrcm_flow_solver *mrcm_stepper_flow(const mrcm_stepper *stepper);

/* A checkpoint's head means the same in every release. Raise the version when the flow solver's memory or the
 * keepsakes, which follow the head, change their meaning. */
enum { MRCM_CHECKPOINT_HEAD = 16, MRCM_CHECKPOINT_VERSION = 1 };

/* A checkpoint is a fixed number of doubles. With the saturation and the history up to the same moment, it lets
 * mrcm_stepper_resume take the place of mrcm_stepper_start, and go on bit for bit. */
size_t mrcm_stepper_checkpoint_size(const mrcm_stepper *stepper);
void mrcm_stepper_save(const mrcm_stepper *stepper, double *checkpoint);
mrcm_status mrcm_stepper_resume(mrcm_stepper *stepper, const double *saturation, const double *checkpoint,
                                mrcm_error *error);

/* For a run that is not to go on: gives the warnings that its history, and its checkpoint unless that is NULL, call
 * for. An advance gives them as it goes. */
mrcm_status mrcm_stepper_repeat_warnings(mrcm_stepper *stepper, const double *checkpoint, const mrcm_monitor *monitor,
                                         mrcm_error *error);

/* A file stores the checkpoint that one rank would have. This gives its size and, unless `places` is NULL, the place
 * there of each of this rank's values. */
size_t mrcm_stepper_checkpoint_places(const mrcm_stepper *stepper, size_t *places);

#endif
