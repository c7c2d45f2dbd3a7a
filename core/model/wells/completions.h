/* Where a well is open to the rock, and how well it conducts there. */
#ifndef MRCM_MODEL_WELLS_COMPLETIONS_H
#define MRCM_MODEL_WELLS_COMPLETIONS_H

#include "model/model.h"

/* Appends the well's openings in this rank's cells to the model's. */
mrcm_status mrcm_open_well(mrcm_model *model, int well, mrcm_error *error);

/* Collective, once all openings are listed. Fills the well's completion, and shares out a point source's rate. */
mrcm_status mrcm_complete_well(mrcm_model *model, int well, mrcm_error *error);

#endif
