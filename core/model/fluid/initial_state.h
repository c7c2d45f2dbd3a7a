/* The saturation and the pressure at time 0. */
#ifndef MRCM_MODEL_FLUID_INITIAL_STATE_H
#define MRCM_MODEL_FLUID_INITIAL_STATE_H

#include "model/model.h"
#include "model/rock/rock.h"

/* Collective. An equilibrium goes before the rock's arrays, and those before the options' single values. */
mrcm_status mrcm_find_initial_state(mrcm_model *model, const mrcm_rock *rock, const mrcm_options *options,
                                    const mrcm_fluid_tables *tables, mrcm_error *error);

#endif
