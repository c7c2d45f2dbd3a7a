/* Finding a model's openings: its open boundary faces and its wells' cells. */
#ifndef MRCM_MODEL_OPENINGS_H
#define MRCM_MODEL_OPENINGS_H

#include "model/model.h"
#include "model/rock/rock.h"

/* Collective. Needs the model's cells, sides and wells. `gravity` is the option's. */
mrcm_status mrcm_find_openings(mrcm_model *model, const mrcm_rock *rock, const double gravity[3], mrcm_error *error);

#endif
