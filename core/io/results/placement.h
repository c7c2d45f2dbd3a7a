/* Where a result file lies: one run at a time may write there, and files appear there whole or not at all. */
#ifndef MRCM_IO_RESULTS_PLACEMENT_H
#define MRCM_IO_RESULTS_PLACEMENT_H

#include "io/results/file.h"

/* Unclaimed when zeroed. The paths are absolute and free of links. */
typedef struct mrcm_result_place {
    mrcm_arena arena;
    const char *folder, *path, *xdmf_path, *draft_path, *xdmf_draft_path, *lock_path;
    bool claimed;
    int lock;
} mrcm_result_place;

mrcm_status mrcm_place_find(mrcm_result_place *place, const char *path, mrcm_error *error);

/* Whether anything lies at its path. */
bool mrcm_place_is_taken(const mrcm_result_place *place);

/* Keeps other runs out. Refuses a place that cannot be written, or where a file lies that must not be replaced. */
mrcm_status mrcm_place_claim(mrcm_result_place *place, mrcm_error *error);

/* Starts a new file beside the place. Close `file` even if this fails. */
mrcm_status mrcm_place_draft(const mrcm_result_place *place, const mrcm_result_shape *shape,
                             const mrcm_monitor *monitor, mrcm_result_file **file, mrcm_error *error);

/* Moves that draft into the place. Whoever has the earlier file open can go on reading it. */
mrcm_status mrcm_place_publish(const mrcm_result_place *place, const mrcm_result_file *draft, mrcm_error *error);

/* Writes the XDMF file for the complete frames of `file`, which lies in the place. */
mrcm_status mrcm_place_describe(const mrcm_result_place *place, const mrcm_result_file *file, mrcm_error *error);

/* Removes the drafts and the lock. */
void mrcm_place_release(mrcm_result_place *place);

#endif
