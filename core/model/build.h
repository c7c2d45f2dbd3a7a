/* Making a model from a rock and options. */
#ifndef MRCM_MODEL_BUILD_H
#define MRCM_MODEL_BUILD_H

#include "model/model.h"
#include "model/rock/rock.h"

/* Collective. `tables` is what Tables and TableFileName hold; NULL stands for nothing. Needs none of its arguments
 * afterwards. */
mrcm_status mrcm_model_create(const mrcm_rock *rock, const mrcm_options *options, const mrcm_fluid_tables *tables,
                              mrcm_model **model, mrcm_error *error);

#endif
