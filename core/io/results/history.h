/* A table of named columns that grows by rows. */
#ifndef MRCM_IO_RESULTS_HISTORY_H
#define MRCM_IO_RESULTS_HISTORY_H

#include "base/memory.h"

/* Empty when zeroed; release its arena to destroy it. */
typedef struct mrcm_history {
    mrcm_arena arena;
    int column_count, row_count, capacity;
    char **names;
    double **columns;
} mrcm_history;

/* Only while there are no rows. Copies the name. */
mrcm_status mrcm_history_add_column(mrcm_history *history, const char *name, mrcm_error *error);

/* `row` has a value for each column. */
mrcm_status mrcm_history_add_row(mrcm_history *history, const double *row, mrcm_error *error);

/* NULL if there is no such column. */
const double *mrcm_history_column(const mrcm_history *history, const char *name);

#endif
