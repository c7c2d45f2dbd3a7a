/* A table of named columns that grows by rows. One thread adds them, while any may take a view. */
#ifndef MRCM_IO_RESULTS_HISTORY_H
#define MRCM_IO_RESULTS_HISTORY_H

#include "base/memory.h"

#include <pthread.h>

/* Empty when zeroed; release its arena to destroy it. */
typedef struct mrcm_history {
    mrcm_arena arena;
    int column_count, row_count, capacity;
    char **names;
    double **columns;
    pthread_mutex_t lock;
    bool is_viewed; /* so the arrays that it outgrows must stay */
} mrcm_history;

/* Only while there are no rows. Copies the name. */
mrcm_status mrcm_history_add_column(mrcm_history *history, const char *name, mrcm_error *error);

/* The same, with the name "well:quantity". */
mrcm_status mrcm_history_add_well_column(mrcm_history *history, const char *well, const char *quantity,
                                         mrcm_error *error);

/* `row` has a value for each column. */
mrcm_status mrcm_history_add_row(mrcm_history *history, const double *row, mrcm_error *error);

/* Forgets the rows from `row_count` on. None may be added afterwards. */
void mrcm_history_shorten(mrcm_history *history, int row_count);

/* Makes `view`, which is empty, show the rows so far, for as long as `history` lives. */
mrcm_status mrcm_history_view(mrcm_history *history, mrcm_history *view, mrcm_error *error);

/* NULL if there is no such column. */
const double *mrcm_history_column(const mrcm_history *history, const char *name);

#endif
