/* Taking up a run from its result file. */
#ifndef MRCM_SIMULATION_RESUME_H
#define MRCM_SIMULATION_RESUME_H

#include "simulation/recorder.h"

/* Checks that the file in the recorder's place holds the start of this very run, and gives its frames and history to
 * the recorder's results. If frames remain to be computed, claims the place and sets `stepper` to go on.
 * `saturation` is the initial one, as for mrcm_simulate. */
mrcm_status mrcm_resume(mrcm_recorder *recorder, mrcm_stepper *stepper, const double *saturation, mrcm_error *error);

#endif
