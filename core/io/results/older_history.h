/* Histories that earlier releases wrote. */
#ifndef MRCM_IO_RESULTS_OLDER_HISTORY_H
#define MRCM_IO_RESULTS_OLDER_HISTORY_H

#include "io/results/history.h"

/* Adds the columns that it lacks: the wells' totals and water cuts and, from version 1.0, `OilInjected`, which is also
 * taken out of its `Recovery`. No view of it may exist yet. */
mrcm_status mrcm_complete_history(mrcm_history *history, mrcm_error *error);

#endif
