/* A model's cells and connections: from the rock's geometry where it has any, and otherwise from its box. */
#ifndef MRCM_MODEL_CELLS_H
#define MRCM_MODEL_CELLS_H

#include "model/model.h"
#include "model/rock/rock.h"

/* Collective. Needs the model's grid, units and gravity. `porosity` serves if the rock has none. */
mrcm_status mrcm_take_cells(mrcm_model *model, const mrcm_rock *rock, double porosity, mrcm_error *error);

#endif
