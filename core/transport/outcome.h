/* How a solve is going, and asking whether to go on. */
#ifndef MRCM_TRANSPORT_OUTCOME_H
#define MRCM_TRANSPORT_OUTCOME_H

#include "base/error.h"

#define MRCM_NOT_A_NUMBER "the transport equations hold a value that is not a finite number"

typedef struct mrcm_outcome {
    const char *failure;
    int iterations;
    const mrcm_monitor *monitor;
    double work; /* cell updates since the monitor was last asked */
} mrcm_outcome;

/* Counts `work` cell updates, and asks the monitor a few times a second. */
static inline mrcm_status mrcm_poll(mrcm_outcome *outcome, double work, mrcm_error *error)
{
    outcome->work += work;
    if (outcome->work < 1e6)
        return MRCM_OK;
    outcome->work = 0.0;
    return mrcm_report_progress(outcome->monitor, 0.0, "Solving transport", error);
}

#endif
