/* Wells on a rock that has corners. */
#ifndef MRCM_MODEL_WELLS_COLUMNS_H
#define MRCM_MODEL_WELLS_COLUMNS_H

#include "model/rock/rock.h"

/* Collective. Finds the column of each well that has x= or y=, and then rewrites the wells in `options` by i and j. */
mrcm_status mrcm_find_columns(const mrcm_rock *rock, mrcm_options *options, mrcm_error *error);

#endif
