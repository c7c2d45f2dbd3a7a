#include "io/results/frames.h"

#include "base/text.h"
#include "io/results/rank_parts.h"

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
    frames->capacity = capacity;
    frames->face_flux = face_flux;
    MRCM_NEW(&frames->arena, frames->entries, capacity, error);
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

void mrcm_frames_replace_file(mrcm_frames *frames, mrcm_result_file *file)
{
    pthread_mutex_lock(&frames->file_lock);
    mrcm_result_file_close(frames->file);
    frames->file = file;
    pthread_mutex_unlock(&frames->file_lock);
}

/* Gives `frame` all its arrays, in the order of their data sets, or none. */
static mrcm_status allocate_frame(const mrcm_frames *frames, mrcm_arena *arena, mrcm_fields *frame, mrcm_error *error)
{
    const mrcm_result_shape shape = {.face_flux_components = frames->face_flux ? 6 : 0};
    mrcm_fields arrays = {0};
    for (mrcm_data data = MRCM_DATA_SATURATION; data <= MRCM_DATA_FACE_FLUX; data++) {
        const mrcm_dataset dataset = mrcm_result_dataset(&shape, data);
        if (dataset.components > 0 &&
            !mrcm_fields_add(&arrays, arena, dataset.name, dataset.components, frames->cell_count, error))
            return MRCM_NO_MEMORY;
    }
    *frame = arrays;
    return MRCM_OK;
}

static uint64_t checksum_of(const mrcm_frames *frames, const mrcm_fields *frame)
{
    mrcm_checksum checksum = {0};
    for (const mrcm_field *field = frame->field; field < frame->field + frame->count; field++)
        mrcm_checksum_add(&checksum, field->values, (size_t)field->components * frames->cell_count);
    return checksum.sum;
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

/* Moves frame `index` to or from the temporary file. */
static mrcm_status transfer(const mrcm_frames *frames, int index, const mrcm_fields *frame, bool writing,
                            mrcm_error *error)
{
    int64_t offset = (index - frames->kept_count) * (int64_t)mrcm_frame_bytes(frames->cell_count, frames->face_flux);
    for (const mrcm_field *field = frame->field; field < frame->field + frame->count; field++) {
        const size_t bytes = sizeof(double) * field->components * frames->cell_count;
        MRCM_TRY(writing ? mrcm_disk_write(frames->spill, frames->spill_name, offset, field->values, bytes, error)
                         : mrcm_disk_read(frames->spill, frames->spill_name, offset, field->values, bytes, error));
        offset += (int64_t)bytes;
    }
    return MRCM_OK;
}

static mrcm_status spill(mrcm_frames *frames, const mrcm_fields *frame, mrcm_error *error)
{
    mrcm_status status = frames->spill_name ? MRCM_OK : open_spill(frames, error);
    if (status == MRCM_OK)
        status = transfer(frames, frames->count, frame, true, error);
    if (status != MRCM_OK)
        mrcm_add_context(error, "frame %d is past MemoryLimit and needs a temporary file (see TMPDIR)", frames->count);
    return status;
}

mrcm_status mrcm_frames_begin(mrcm_frames *frames, mrcm_arena *scratch, mrcm_fields *frame, mrcm_error *error)
{
    return allocate_frame(frames, frames->count < frames->kept_count ? &frames->arena : scratch, frame, error);
}

mrcm_status mrcm_frames_finish(mrcm_frames *frames, mrcm_ranks *ranks, const mrcm_fields *frame, double time,
                               mrcm_error *error)
{
    const int index = frames->count;
    mrcm_frame_entry entry = {.time = time};
    if (index < frames->kept_count) {
        frames->kept[index] = *frame;
    } else if (frames->file && index < frames->file->frame_count) {
        entry.checksum = checksum_of(frames, frame);
    } else {
        MRCM_TRY(spill(frames, frame, error));
        entry.is_spilled = true;
    }
    MRCM_TRY(mrcm_ranks_check(ranks, error));
    frames->entries[index] = entry;
    frames->count = index + 1;
    return MRCM_OK;
}

/* A rank has no checksum for its part of a frame that it did not make. It reads the whole only if there is a doubt. */
static mrcm_status read_from_file(const mrcm_frames *frames, int index, const mrcm_fields *frame, mrcm_error *error)
{
    const mrcm_result_file *file = frames->file;
    const uint64_t checksum = frames->entries[index].checksum;
    for (int array = 0; array < frame->count; array++)
        MRCM_TRY(mrcm_result_read_box(file, MRCM_DATA_SATURATION + array, index, &frames->box,
                                      frame->field[array].values, error));
    if (checksum)
        return checksum == checksum_of(frames, frame) ? MRCM_OK : mrcm_result_frame_changed(file, index, error);
    return mrcm_disk_has_changed(file->descriptor, &file->stamp) ? mrcm_check_frame(file, index, NULL, error) : MRCM_OK;
}

/* A network file system may serve what it cached before another machine wrote the frame, hence the second attempt. */
static mrcm_status fetch(mrcm_frames *frames, int index, const mrcm_fields *frame, mrcm_error *error)
{
    mrcm_error first;
    pthread_mutex_lock(&frames->file_lock);
    mrcm_status status = read_from_file(frames, index, frame, &first);
    if (status == MRCM_NO_MEMORY) {
        mrcm_set_error(error, status, "%s", first.message);
    } else if (status != MRCM_OK) {
        posix_fadvise(frames->file->descriptor, 0, 0, POSIX_FADV_DONTNEED);
        status = read_from_file(frames, index, frame, error);
    }
    pthread_mutex_unlock(&frames->file_lock);
    return status;
}

mrcm_status mrcm_frames_get(mrcm_frames *frames, int index, mrcm_arena *arena, mrcm_fields *buffer,
                            const mrcm_fields **frame, mrcm_error *error)
{
    if (index < frames->kept_count && frames->kept[index].count > 0) {
        *frame = &frames->kept[index];
        return MRCM_OK;
    }
    if (buffer->count == 0)
        MRCM_TRY(allocate_frame(frames, arena, buffer, error));
    MRCM_TRY(frames->entries[index].is_spilled ? transfer(frames, index, buffer, false, error)
                                               : fetch(frames, index, buffer, error));
    *frame = buffer;
    return MRCM_OK;
}
