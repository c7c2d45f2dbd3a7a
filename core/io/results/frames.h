/* The frames of a run: the first ones in memory, and the rest on disk. One thread adds them, while any may read. */
#ifndef MRCM_IO_RESULTS_FRAMES_H
#define MRCM_IO_RESULTS_FRAMES_H

#include "base/fields.h"
#include "io/results/file.h"
#include "model/grid/grid.h"

#include <pthread.h>
#include <stdatomic.h>

typedef struct mrcm_frame_entry {
    double time;
    uint64_t checksum; /* of this rank's cells, if it is known */
    bool is_spilled;   /* to the temporary file */
} mrcm_frame_entry;

/* Empty when zeroed. */
typedef struct mrcm_frames {
    mrcm_arena arena;
    mrcm_box box; /* the cells of each, in the whole grid */
    int cell_count, capacity;
    bool face_flux;

    atomic_int count; /* raising it shows frames to other threads, and nothing about those changes afterwards */
    mrcm_frame_entry *entries;
    int kept_count;    /* the frames that may stay in memory */
    mrcm_fields *kept; /* each is empty unless it is there */

    pthread_mutex_t file_lock; /* held to read frames from the file, and to replace it */
    mrcm_result_file *file;    /* owned, or NULL */
    const char *spill_name;    /* NULL until a frame that is in no such file needs a temporary one */
    int spill;
} mrcm_frames;

double mrcm_frame_bytes(int cell_count, bool face_flux);

/* For up to `capacity` frames, of which as many stay in memory as fit in `budget` bytes. */
mrcm_status mrcm_frames_init(mrcm_frames *frames, int capacity, const mrcm_grid *grid, bool face_flux, double budget,
                             mrcm_error *error);
void mrcm_frames_release(mrcm_frames *frames);

/* Takes over `file`, which holds every frame that the present one does, and closes that. */
void mrcm_frames_replace_file(mrcm_frames *frames, mrcm_result_file *file);

/* Gives `frame` the arrays of the next one, to be filled in place. They lie in `scratch` unless they stay in memory. */
mrcm_status mrcm_frames_begin(mrcm_frames *frames, mrcm_arena *scratch, mrcm_fields *frame, mrcm_error *error);

/* Collective. The frame then counts, on all ranks or on none. */
mrcm_status mrcm_frames_finish(mrcm_frames *frames, mrcm_ranks *ranks, const mrcm_fields *frame, double time,
                               mrcm_error *error);

/* A frame that counts. One on disk is read into `buffer`, which gets its arrays from `arena` if it has none yet. */
mrcm_status mrcm_frames_get(mrcm_frames *frames, int index, mrcm_arena *arena, mrcm_fields *buffer,
                            const mrcm_fields **frame, mrcm_error *error);

#endif
