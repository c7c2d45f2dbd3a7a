/* Whether a well on pressure control is meant to inject. Its pressure alone does not say. */
#ifndef MRCM_MODEL_WELLS_INTENT_H
#define MRCM_MODEL_WELLS_INTENT_H

#include "model/model.h"

/* By its name, by its last rate before `time`, or because nothing else could feed the case. */
bool mrcm_well_seems_injector(const mrcm_model *model, int well, double time);

#endif
