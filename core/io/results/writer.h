/* Writing a run to its result file, frame by frame. */
#ifndef MRCM_IO_RESULTS_WRITER_H
#define MRCM_IO_RESULTS_WRITER_H

#include "io/results/placement.h"
#include "io/results/store.h"
#include "model/fluid/fluid.h"

/* Set the first five members and find the place; the rest start at zero. The open file belongs to the store. */
typedef struct mrcm_writer {
    mrcm_store *store;
    const mrcm_curve_table *curves;
    const mrcm_monitor *monitor;
    const atomic_bool *is_cancelled;
    bool writes; /* only rank 0 does, and only it claims the place */

    mrcm_result_place place;
    bool is_draft;         /* the file has not been moved into its place yet */
    bool is_current;       /* on another rank: the file that it has open is the one that is being written */
    mrcm_disk_stamp stamp; /* of the file, as the latest frame left it */
    int saved_rows;        /* of the history */
    int described_frames;  /* in the XDMF file */
} mrcm_writer;

/* Checks each frame so far in the store's file, and writes it to `copy` unless that is NULL. It can be cancelled. */
mrcm_status mrcm_writer_check_frames(const mrcm_writer *writer, mrcm_result_file *copy, mrcm_error *error);

/* Goes on with the store's file, which has been opened for reading. It is written in place if it can take the rest of
 * the run as it is, and `fits` the checkpoints to come. Otherwise the next frame starts a copy. */
void mrcm_writer_take_up(mrcm_writer *writer, bool fits);

/* Collective. Saves `frame`, which the store has begun but not finished, with the history and `checkpoint`. Once this
 * returns with `is_draft` false, the frame outlasts any crash. */
mrcm_status mrcm_writer_save(mrcm_writer *writer, const mrcm_fields *frame, double time,
                             const mrcm_checkpoint *checkpoint, mrcm_arena *scratch, mrcm_error *error);

/* Brings the XDMF file up to date, and gives up the place. */
void mrcm_writer_finish(mrcm_writer *writer);

#endif
