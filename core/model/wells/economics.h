/* Closing a producer, or some of its connections, that no longer pays. */
#ifndef MRCM_MODEL_WELLS_ECONOMICS_H
#define MRCM_MODEL_WELLS_ECONOMICS_H

#include "model/wells/wells.h"

/* Surface rates out of the rock, while the well flows. */
typedef struct mrcm_output {
    double water, oil;
} mrcm_output;

/* By how much of itself the nearest limit is passed. It is negative within all, and NaN if there is none. */
double mrcm_economic_excess(const mrcm_economics *limits, mrcm_output total);

/* `output` is each connection's. Returns whether the well is to be closed, and if not, sets `is_closed` for the
 * connections that are. */
bool mrcm_apply_economics(const mrcm_economics *limits, const mrcm_output *output, int count, bool *is_closed);

#endif
