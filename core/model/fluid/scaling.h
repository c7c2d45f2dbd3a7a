/* Giving each cell its rock type, and stretching that type's curves to the cell's end points. */
#ifndef MRCM_MODEL_FLUID_SCALING_H
#define MRCM_MODEL_FLUID_SCALING_H

#include "model/model.h"
#include "model/rock/rock.h"

/* Collective. Fills model->curves, whose rock types are made. */
mrcm_status mrcm_scale_curves(mrcm_model *model, const mrcm_rock *rock, const mrcm_options *options,
                              const mrcm_fluid_tables *tables, mrcm_error *error);

/* Gives the cells factors on their capillary pressure, all 1, unless they have them. */
mrcm_status mrcm_need_pc_factors(mrcm_model *model, mrcm_error *error);

#endif
