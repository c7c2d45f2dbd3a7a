#include "simulation/resume.h"

#include "io/results/comparison.h"
#include "io/results/rank_parts.h"
#include "io/results/reader.h"

#include <math.h>
#include <string.h>

/* Version 1.0 put every rock from a file at zero, and so placed its wells from there. Such a run goes on there. */
static bool keep_origin_of(const mrcm_outline *stored, mrcm_rock *rock)
{
    bool is_older = rock->origin_from_file, moves = false;
    for (int axis = 0; axis < 3; axis++) {
        const double rounding = 1e-6 * rock->grid.spacing[axis];
        is_older &= fabs(stored->origin[axis] - rock->origin_from_corner[axis]) <= rounding;
        moves |= axis < 2 && stored->origin[axis] != rock->grid.origin[axis];
    }
    if (!is_older)
        return false;
    memcpy(rock->grid.origin, stored->origin, sizeof rock->grid.origin);
    rock->origin_from_file = false;
    return moves;
}

/* The place is claimed before the file is read, so that it cannot change in between. But a finished run is only read,
 * so it may lie where nothing can be written. */
mrcm_status mrcm_open_earlier_run(mrcm_writer *writer, mrcm_earlier_run *earlier, mrcm_error *error)
{
    mrcm_rock *rock = writer->store->rock;
    if (writer->writes)
        earlier->refusal.status = mrcm_place_claim(&writer->place, &earlier->refusal);
    MRCM_TRY(mrcm_ranks_check(rock->grid.ranks, error));
    MRCM_TRY(mrcm_store_begin_reading(writer->place.path, &earlier->stored, &earlier->outline, error));
    earlier->counts_from_zero = keep_origin_of(&earlier->outline, rock);
    return MRCM_OK;
}

/* Collective. A file that goes on past this run's EndTime gives only its first frames. They do not count yet. */
static mrcm_status take_over(mrcm_store *store, mrcm_store *stored, int *count, mrcm_error *error)
{
    mrcm_result_file *file = stored->frames.file;
    const int wanted = store->frames.capacity;
    *count = file->frame_count < wanted ? file->frame_count : wanted;
    int rows = 0, counts[2] = {*count, -*count};
    MRCM_TRY(mrcm_result_rows_at_frame(file, *count - 1, &rows, error));
    if (rows > stored->history.row_count)
        return mrcm_result_damaged(file, MRCM_DATA_ROW_COUNTS, error);
    MRCM_TRY(mrcm_ranks_reduce_integers(store->rock->grid.ranks, MRCM_LEAST, counts, 2, error));
    if (counts[0] != -counts[1])
        return mrcm_fail(error, MRCM_FILE_ERROR, "the ranks do not all see the same '%s'", file->path);
    store->history = stored->history;
    store->history.row_count = rows;
    stored->history = (mrcm_history){0};
    store->frames.file = file;
    stored->frames.file = NULL;
    memcpy(store->frames.entries, stored->frames.entries, *count * sizeof *store->frames.entries);
    return MRCM_OK;
}

/* The flow solver's memory only saves work, so where another version has laid it out differently it starts empty, and
 * the checkpoint is not `whole`. */
static mrcm_status read_checkpoint(const mrcm_result_file *file, const mrcm_stepper *stepper, mrcm_arena *scratch,
                                   double **checkpoint, bool *whole, mrcm_error *error)
{
    const size_t stored_size = file->shape.checkpoint_size, size = mrcm_stepper_checkpoint_size(stepper);
    if (stored_size < MRCM_CHECKPOINT_HEAD)
        return mrcm_result_damaged(file, MRCM_DATA_CHECKPOINT, error);
    int64_t version;
    size_t *places;
    MRCM_NEW(scratch, *checkpoint, size, error);
    MRCM_NEW(scratch, places, size, error);
    MRCM_TRY(mrcm_result_read(file, MRCM_DATA_CHECKPOINT_VERSION, 0, 1, &version, error));
    *whole = mrcm_stepper_checkpoint_places(stepper, places) == stored_size && version == MRCM_CHECKPOINT_VERSION;
    MRCM_TRY(mrcm_read_checkpoint(file, (file->frame_count - 1) % 2, places, *whole ? size : MRCM_CHECKPOINT_HEAD,
                                  *checkpoint, error));
    for (size_t index = 0; index < size; index++)
        if (!isfinite((*checkpoint)[index]))
            return mrcm_result_damaged(file, MRCM_DATA_CHECKPOINT, error);
    return MRCM_OK;
}

/* Nothing is added to a file with a damaged frame. */
static mrcm_status restore(mrcm_writer *writer, mrcm_stepper *stepper, mrcm_arena *scratch, mrcm_error *error)
{
    mrcm_frames *frames = &writer->store->frames;
    const int last = frames->count - 1;
    if (writer->writes)
        MRCM_TRY(mrcm_writer_check_frames(writer, NULL, error));
    const mrcm_fields *frame;
    mrcm_fields buffer = {0};
    double *checkpoint;
    bool whole;
    MRCM_TRY(mrcm_frames_get(frames, last, scratch, &buffer, &frame, error));
    MRCM_TRY(read_checkpoint(frames->file, stepper, scratch, &checkpoint, &whole, error));
    if (checkpoint[0] != frames->entries[last].time) /* its head starts with the time */
        return mrcm_result_damaged(frames->file, MRCM_DATA_CHECKPOINT, error);
    if (!whole)
        mrcm_warn(writer->monitor,
                  "Resume: '%s' is from another version of MRCM. Its informed spaces are built anew, so the run will "
                  "match an unbroken one closely but not exactly",
                  frames->file->path);
    mrcm_writer_take_up(writer, whole);
    return mrcm_stepper_resume(stepper, mrcm_fields_values(frame, "Saturation", NULL), checkpoint, error);
}

/* A finished run is only read, but it is no more right than it was. It has no need of a sound checkpoint. */
static mrcm_status repeat_warnings(mrcm_writer *writer, mrcm_stepper *stepper, mrcm_arena *scratch, mrcm_error *error)
{
    double *checkpoint;
    bool whole;
    mrcm_error cause;
    const mrcm_status status =
        read_checkpoint(writer->store->frames.file, stepper, scratch, &checkpoint, &whole, &cause);
    if (status == MRCM_NO_MEMORY)
        return mrcm_fail(error, status, "%s", cause.message);
    return mrcm_stepper_repeat_warnings(stepper, status == MRCM_OK ? checkpoint : NULL, writer->monitor, error);
}

mrcm_status mrcm_resume(mrcm_writer *writer, mrcm_earlier_run *earlier, const mrcm_model *model,
                        const double *saturation, const double *report_times, mrcm_stepper *stepper, mrcm_error *error)
{
    mrcm_store *store = writer->store;
    int count;
    MRCM_TRY(mrcm_compare_runs(store, model, saturation, report_times, earlier->stored, &earlier->outline, error));
    MRCM_TRY(take_over(store, earlier->stored, &count, error));
    store->frames.count = count;
    if (earlier->counts_from_zero && model->wells->has_coordinates)
        mrcm_warn(writer->monitor,
                  "Wells: x= and y= are counted from zero, as they were in the run that is resumed, and not from the "
                  "origin of the rock's file");
    const bool is_finished = count == store->frames.capacity;
    if (!is_finished && earlier->refusal.status != MRCM_OK)
        return mrcm_fail(error, earlier->refusal.status, "%s", earlier->refusal.message);
    mrcm_arena scratch = {0};
    const mrcm_status status = (is_finished ? repeat_warnings : restore)(writer, stepper, &scratch, error);
    mrcm_arena_release(&scratch);
    return status;
}
