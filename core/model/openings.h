/* Finding a model's openings: its open boundary faces and its wells' cells. */
#ifndef MRCM_MODEL_OPENINGS_H
#define MRCM_MODEL_OPENINGS_H

#include "model/model.h"

/* Collective. Needs the model's cells, sides and wells. */
mrcm_status mrcm_find_openings(mrcm_model *model, mrcm_error *error);

#endif
