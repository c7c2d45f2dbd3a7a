/* Histories that earlier releases wrote. */
#ifndef MRCM_IO_RESULTS_OLDER_HISTORY_H
#define MRCM_IO_RESULTS_OLDER_HISTORY_H

#include "io/results/history.h"

/* Gives a history of version 1.0 its last column, `OilInjected`, and takes that oil out of its `Recovery`. Leaves any
 * other as it is. No view of it may exist yet. */
mrcm_status mrcm_complete_history(mrcm_history *history, mrcm_error *error);

#endif
