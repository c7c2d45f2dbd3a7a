/* Transport's half of the sequential scheme: crossing a step through a given flow, in one part or several. */
#ifndef MRCM_SIMULATION_CROSSING_H
#define MRCM_SIMULATION_CROSSING_H

#include "simulation/sequential.h"

/* The physical time that one `TimeUnit` takes. Infinite if that is PVI and nothing is injected. */
double mrcm_time_scale(const mrcm_sequential *scheme, const mrcm_flow_state *flow);

void mrcm_copy_saturation(const mrcm_sequential *scheme, const double *saturation, double *restrict copy);

mrcm_status mrcm_load_transport(mrcm_sequential *scheme, const mrcm_flow_state *flow, mrcm_error *error);

/* Through the step's flow, into `next`, which holds the first guess. Fills the rest of the step. */
mrcm_status mrcm_move_water(mrcm_sequential *scheme, mrcm_step *step, const mrcm_monitor *monitor, mrcm_error *error);

/* Lets `automatic` see where the scheme's `flow` leads, before a step of about `length`. */
mrcm_status mrcm_look_ahead(mrcm_sequential *scheme, double length, const mrcm_monitor *monitor, mrcm_error *error);

#endif
