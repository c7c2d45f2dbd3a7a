/* Wells in a small box of even rock: 4 by 3 by 5 cells of 30 by 20 by 5 m, with 400, 100 and 7 mD. */
#ifndef MRCM_TESTING_WELL_MODELS_H
#define MRCM_TESTING_WELL_MODELS_H

#include "model/build.h"
#include "support/check.h"

mrcm_rock *even_rock(void);

/* In metric units, with closed sides. `settings` are as for options_with, which cannot hold a path. */
mrcm_options *options_with_wells(const char *settings, const char *wells);

/* Destroys `rock`; NULL stands for the even one. */
mrcm_status try_wells(mrcm_rock *rock, const char *settings, const char *wells, mrcm_model **model, mrcm_error *error);
mrcm_model *model_with_wells(mrcm_rock *rock, const char *settings, const char *wells);

#endif
