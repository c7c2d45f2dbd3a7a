#include "simulation/frames.h"

#include "base/text.h"
#include "flow/solver.h"
#include "io/disk.h"

#include <fcntl.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* What a frame in memory takes besides its values. It matters for many frames of few cells. */
enum { FRAME_OVERHEAD = 640 };

double mrcm_frame_bytes(int cell_count, bool face_flux)
{
    return (face_flux ? 11.0 : 5.0) * sizeof(double) * cell_count;
}

mrcm_status mrcm_frames_init(mrcm_frames *frames, int capacity, const mrcm_grid *grid, bool face_flux, double budget,
                             mrcm_error *error)
{
    const double fitting = floor(budget / (mrcm_frame_bytes(grid->cell_count, face_flux) + FRAME_OVERHEAD));
    frames->kept_count = fitting >= capacity ? capacity : (int)fmax(fitting - 1, 0); /* the buffer takes one place */
    frames->box = mrcm_grid_held(grid);
    frames->cell_count = grid->cell_count;
    frames->face_flux = face_flux;
    MRCM_NEW(&frames->arena, frames->times, capacity, error);
    MRCM_NEW(&frames->arena, frames->kept, frames->kept_count, error);
    return MRCM_OK;
}

void mrcm_frames_release(mrcm_frames *frames)
{
    mrcm_result_file_close(frames->file);
    if (frames->spill_name)
        close(frames->spill);
    mrcm_arena_release(&frames->arena);
}

/* Gives `frame` all its arrays, or none. */
static mrcm_status allocate_frame(mrcm_frames *frames, mrcm_fields *frame, mrcm_error *error)
{
    if (frame->count > 0)
        return MRCM_OK;
    mrcm_fields arrays = {0};
    if (!mrcm_fields_add(&arrays, &frames->arena, "Saturation", 1, frames->cell_count, error))
        return MRCM_NO_MEMORY;
    MRCM_TRY(mrcm_flow_add_fields(&arrays, &frames->arena, frames->cell_count, frames->face_flux, error));
    *frame = arrays;
    return MRCM_OK;
}

/* /tmp comes last because it often lies in memory. */
static const char *temporary_folder(void)
{
    const char *chosen = getenv("TMPDIR");
    if (chosen && *chosen)
        return chosen;
    return access("/var/tmp", W_OK) == 0 ? "/var/tmp" : "/tmp";
}

/* The file has no name, so it goes when it is closed, however the process ends. */
static mrcm_status open_spill(mrcm_frames *frames, mrcm_error *error)
{
    const char *folder = temporary_folder();
    const char *name = mrcm_copy_text(&frames->arena, folder, strlen(folder), error);
    if (!name)
        return MRCM_NO_MEMORY;
    frames->spill = open(folder, O_TMPFILE | O_RDWR | O_CLOEXEC, 0600);
    if (frames->spill < 0) { /* not every file system has O_TMPFILE */
        char path[PATH_MAX];
        mrcm_format(path, sizeof path, "%s/mrcm-XXXXXX", folder);
        frames->spill = mkostemp(path, O_CLOEXEC);
        if (frames->spill < 0)
            return mrcm_disk_failure("write in", folder, error);
        unlink(path);
    }
    frames->spill_name = name;
    return MRCM_OK;
}

/* Moves frame `index` between the buffer and the temporary file. */
static mrcm_status transfer(mrcm_frames *frames, int index, bool writing, mrcm_error *error)
{
    if (!frames->spill_name)
        MRCM_TRY(open_spill(frames, error));
    int64_t offset = (index - frames->kept_count) * (int64_t)mrcm_frame_bytes(frames->cell_count, frames->face_flux);
    for (int array = 0; array < frames->buffer.count; array++) {
        const mrcm_field *field = &frames->buffer.field[array];
        const size_t bytes = sizeof(double) * field->components * frames->cell_count;
        MRCM_TRY(writing ? mrcm_disk_write(frames->spill, frames->spill_name, offset, field->values, bytes, error)
                         : mrcm_disk_read(frames->spill, frames->spill_name, offset, field->values, bytes, error));
        offset += (int64_t)bytes;
    }
    return MRCM_OK;
}

static bool is_in_file(const mrcm_frames *frames, int index)
{
    return frames->file && index < frames->file->frame_count;
}

static mrcm_status read_from_file(mrcm_frames *frames, int index, mrcm_error *error)
{
    for (mrcm_data data = MRCM_DATA_SATURATION; data <= MRCM_DATA_FACE_FLUX; data++) {
        double *values = mrcm_fields_edit(&frames->buffer, mrcm_result_dataset(&frames->file->shape, data).name);
        MRCM_TRY(mrcm_result_read_box(frames->file, data, index, &frames->box, values, error));
    }
    return MRCM_OK;
}

mrcm_status mrcm_frames_begin(mrcm_frames *frames, mrcm_fields **frame, mrcm_error *error)
{
    *frame = frames->count < frames->kept_count ? &frames->kept[frames->count] : &frames->buffer;
    return allocate_frame(frames, *frame, error);
}

mrcm_status mrcm_frames_finish(mrcm_frames *frames, double time, mrcm_error *error)
{
    if (frames->count >= frames->kept_count && !is_in_file(frames, frames->count)) {
        const mrcm_status status = transfer(frames, frames->count, true, error);
        if (status != MRCM_OK) {
            mrcm_add_context(error, "frame %d is past MemoryLimit and needs a temporary file (see TMPDIR)",
                             frames->count);
            return status;
        }
    }
    frames->times[frames->count++] = time;
    return MRCM_OK;
}

mrcm_status mrcm_frames_get(mrcm_frames *frames, int index, const mrcm_fields **frame, mrcm_error *error)
{
    *frame = NULL;
    if (index < 0 || index >= frames->count)
        return mrcm_fail(error, MRCM_BAD_INPUT, "there is no frame %d: the frames are 0 to %d", index,
                         frames->count - 1);
    if (index < frames->kept_count && frames->kept[index].count > 0) {
        *frame = &frames->kept[index];
        return MRCM_OK;
    }
    MRCM_TRY(allocate_frame(frames, &frames->buffer, error));
    MRCM_TRY(is_in_file(frames, index) ? read_from_file(frames, index, error) : transfer(frames, index, false, error));
    *frame = &frames->buffer;
    return MRCM_OK;
}
