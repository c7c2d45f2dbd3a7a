/* Where and when a well is open to the rock. */
#ifndef MRCM_MODEL_WELLS_COMPLETIONS_H
#define MRCM_MODEL_WELLS_COMPLETIONS_H

#include "model/model.h"
#include "model/rock/rock.h"

/* Collective. Fills in each well's cells and their changes. `gravity` is the option's. */
mrcm_status mrcm_drill_wells(mrcm_model *model, const mrcm_rock *rock, const double gravity[3], mrcm_error *error);

/* Appends the well's openings in this rank's cells to the model's. Each has the greatest index that it ever has. */
void mrcm_open_well(mrcm_model *model, int well);

/* Collective, once all openings are listed. Fills the well's completion, and shares out a point source's rate. */
mrcm_status mrcm_complete_well(mrcm_model *model, int well, mrcm_error *error);

#endif
