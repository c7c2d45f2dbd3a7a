/* Giving a model its water and oil: their curves, how they change with pressure, and their state at time 0. */
#ifndef MRCM_MODEL_FLUID_PHASES_H
#define MRCM_MODEL_FLUID_PHASES_H

#include "model/model.h"
#include "model/rock/rock.h"

/* Collective. The model has its cells. Makes it a black-oil model if its fluids have any term beyond the paper's. */
mrcm_status mrcm_take_phases(mrcm_model *model, const mrcm_rock *rock, const mrcm_options *options,
                             const mrcm_fluid_tables *tables, mrcm_error *error);

#endif
