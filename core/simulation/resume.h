/* Taking up a run from its result file. */
#ifndef MRCM_SIMULATION_RESUME_H
#define MRCM_SIMULATION_RESUME_H

#include "io/results/writer.h"
#include "simulation/stepper.h"

/* The run in the file, half read. Release `stored` afterwards. */
typedef struct mrcm_earlier_run {
    mrcm_store *stored;
    mrcm_outline outline;
    bool counts_from_zero; /* although the rock's file has an origin */
    mrcm_error refusal;    /* why its place could not be claimed, if so */
} mrcm_earlier_run;

/* Collective. Opens the file in the writer's place. This comes before the model is made, since the file may decide
 * where the grid lies. */
mrcm_status mrcm_open_earlier_run(mrcm_writer *writer, mrcm_earlier_run *earlier, mrcm_error *error);

/* Collective. Checks that the file holds the start of this very run, and gives its frames and history to the writer's
 * store. If frames remain to be computed, sets `stepper` to go on. `saturation` is the initial one. */
mrcm_status mrcm_resume(mrcm_writer *writer, mrcm_earlier_run *earlier, const mrcm_model *model,
                        const double *saturation, const double *report_times, mrcm_stepper *stepper, mrcm_error *error);

#endif
