/* Writing a run to its result file, frame by frame. */
#ifndef MRCM_SIMULATION_RECORDER_H
#define MRCM_SIMULATION_RECORDER_H

#include "io/results/place.h"
#include "simulation/results.h"
#include "simulation/stepper.h"

/* Set the first five members and find the place; the rest start at zero. The open file belongs to the results. */
typedef struct mrcm_recorder {
    mrcm_results *results;
    const mrcm_model *model;
    const mrcm_stepper *stepper;
    const mrcm_monitor *monitor;
    bool writes; /* only rank 0 does, and only it claims the place */

    mrcm_result_place place;
    bool is_draft;        /* the file has not been moved into its place yet */
    int saved_rows;       /* of the history */
    int described_frames; /* in the XDMF file */
} mrcm_recorder;

/* Collective. Saves `frame`, which the results have begun but not finished, with the history and a checkpoint. Once
 * this returns with `is_draft` false, the frame outlasts any crash. */
mrcm_status mrcm_recorder_save(mrcm_recorder *recorder, const mrcm_fields *frame, double time, mrcm_error *error);

/* Brings the XDMF file up to date, and gives up the place. */
void mrcm_recorder_finish(mrcm_recorder *recorder);

#endif
