/* The frames of a run: the first ones in memory, and the rest on disk. */
#ifndef MRCM_SIMULATION_FRAMES_H
#define MRCM_SIMULATION_FRAMES_H

#include "base/fields.h"
#include "io/results/file.h"
#include "model/grid/grid.h"

/* Empty when zeroed. */
typedef struct mrcm_frames {
    mrcm_arena arena;
    mrcm_box box; /* the cells of each, in the whole grid */
    int count, cell_count;
    bool face_flux;
    double *times;

    int kept_count;     /* the frames that may stay in memory */
    mrcm_fields *kept;  /* each is empty unless it is there */
    mrcm_fields buffer; /* the others pass through here */

    mrcm_result_file *file; /* owned, or NULL. On a rank that does not write it, it lacks the latest frames */
    const char *spill_name; /* NULL until a run without such a file needs a temporary one */
    int spill;
} mrcm_frames;

double mrcm_frame_bytes(int cell_count, bool face_flux);

/* For up to `capacity` frames, of which as many stay in memory as fit in `budget` bytes. */
mrcm_status mrcm_frames_init(mrcm_frames *frames, int capacity, const mrcm_grid *grid, bool face_flux, double budget,
                             mrcm_error *error);
void mrcm_frames_release(mrcm_frames *frames);

/* The arrays of the next frame, to be filled in place. The frame counts once it is finished. */
mrcm_status mrcm_frames_begin(mrcm_frames *frames, mrcm_fields **frame, mrcm_error *error);
mrcm_status mrcm_frames_finish(mrcm_frames *frames, double time, mrcm_error *error);

/* Valid until the next frame is begun or asked for. */
mrcm_status mrcm_frames_get(mrcm_frames *frames, int index, const mrcm_fields **frame, mrcm_error *error);

#endif
