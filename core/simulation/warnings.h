/* What is likely wrong with a case that runs. Checks take note, alike on all ranks, and each warning is given once. */
#ifndef MRCM_SIMULATION_WARNINGS_H
#define MRCM_SIMULATION_WARNINGS_H

#include "simulation/side_faults.h"

typedef struct mrcm_well_watch mrcm_well_watch;

typedef struct mrcm_warnings {
    const mrcm_model *model;
    const mrcm_options *run;
    mrcm_well_watch *wells;
    unsigned side_faults, given_side_faults;
    bool has_begun;
} mrcm_warnings;

/* `run` is a run's options, or NULL for single solves. It and `model` must outlive the warnings. */
mrcm_status mrcm_warnings_init(mrcm_warnings *warnings, const mrcm_model *model, const mrcm_options *run,
                               mrcm_arena *arena, mrcm_error *error);

/* With the controls at `time`, the well gives the rock a net `intake`, while `throughput` passes through the field. */
void mrcm_warnings_check_well(mrcm_warnings *warnings, int well, double time, double intake, double throughput);

/* Collective. */
mrcm_status mrcm_warnings_check_sides(mrcm_warnings *warnings, const double *saturation, const mrcm_fluxes *fluxes,
                                      mrcm_error *error);

/* Those that have not been given yet. */
void mrcm_warnings_give(mrcm_warnings *warnings, const mrcm_monitor *monitor);

#endif
