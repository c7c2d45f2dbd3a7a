/* All that a run leaves, or that a result file holds. A run shares it with the results that were taken from it. */
#ifndef MRCM_IO_RESULTS_STORE_H
#define MRCM_IO_RESULTS_STORE_H

#include "io/results/frames.h"
#include "io/results/history.h"
#include "model/rock/rock.h"

/* Once the first frame counts, the frames and the history only grow, and the rest is constant. */
typedef struct mrcm_store {
    mrcm_arena arena;
    atomic_int owners;
    mrcm_rock *rock;
    mrcm_options *options;
    mrcm_fields constants;
    mrcm_frames frames;
    mrcm_history history;
    const char *unknown_setting; /* the first line of a file's settings that `options` could not take, or NULL */
} mrcm_store;

/* Empty, and with one owner. */
mrcm_status mrcm_store_create(mrcm_store **store, mrcm_error *error);

/* The last owner to let go destroys it. NULL is allowed. */
void mrcm_store_release(mrcm_store *store);

/* The public view of the frames and rows that it has now, which is a further owner. Any thread may ask, once there is
 * a frame. */
mrcm_status mrcm_store_results(mrcm_store *store, mrcm_results **results, mrcm_error *error);

#endif
