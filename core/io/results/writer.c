#include "io/results/writer.h"

#include "base/text.h"
#include "io/results/rank_parts.h"
#include "io/results/stored_rock.h"

#include <math.h>
#include <string.h>

enum { ROWS_AT_ONCE = 256 };

/* The steps to come are not known, and more room means copying the file. So a large file gets ample room at once. */
static int64_t history_room(const mrcm_store *store)
{
    const double frames = store->frames.capacity;
    const double frame_bytes = mrcm_frame_bytes(store->frames.cell_count, store->frames.face_flux);
    const double cheap_rows = frames * frame_bytes / 32 / sizeof(double) / store->history.column_count;
    const double expected_rows = fmax(2 * frames, 4.0 * store->history.row_count);
    return (int64_t)fmin(fmax(expected_rows, fmin(cheap_rows, 16384)), INT32_MAX);
}

static int components_of(const mrcm_fields *fields, const char *name)
{
    int components;
    mrcm_fields_values(fields, name, &components);
    return components;
}

static mrcm_result_shape plan_shape(const mrcm_writer *writer, const mrcm_checkpoint *checkpoint, const char *settings)
{
    const mrcm_store *store = writer->store;
    size_t longest_name = 0;
    for (int column = 0; column < store->history.column_count; column++)
        if (strlen(store->history.names[column]) > longest_name)
            longest_name = strlen(store->history.names[column]);
    mrcm_result_shape shape = {
        .frame_capacity = store->frames.capacity,
        .row_capacity = history_room(store),
        .column_count = store->history.column_count,
        .curve_rows = writer->curves->rows,
        .checkpoint_size = (int64_t)checkpoint->size,
        .subdomain_components = components_of(&store->constants, "Subdomain"),
        .class_components = components_of(&store->constants, "InterfaceClass"),
        .face_flux_components = store->frames.face_flux ? 6 : 0,
        .settings_size = (int64_t)strlen(settings) + 1,
        .name_size = (int64_t)longest_name + 1,
        .has_checksums = true,
        .has_seal = true,
    };
    mrcm_plan_rock_shape(store->rock, &shape);
    return shape;
}

static mrcm_status write_curves(const mrcm_result_file *file, const mrcm_curve_table *table, mrcm_error *error)
{
    MRCM_TRY(mrcm_result_write(file, MRCM_DATA_CURVES, 0, 1, table->saturation, error));
    MRCM_TRY(mrcm_result_write(file, MRCM_DATA_CURVES, 1, 1, table->water, error));
    return mrcm_result_write(file, MRCM_DATA_CURVES, 2, 1, table->oil, error);
}

/* Collective. The arrays of `fields`, as one record of the data sets from `first` to `last`. */
static mrcm_status write_fields(const mrcm_result_file *file, const mrcm_grid *grid, mrcm_data first, mrcm_data last,
                                int record, const mrcm_fields *fields, mrcm_checksum *checksum, mrcm_error *error)
{
    for (mrcm_data data = first; data <= last; data++) {
        int components;
        const double *values =
            mrcm_fields_values(fields, mrcm_result_dataset(&(mrcm_result_shape){0}, data).name, &components);
        if (values)
            MRCM_TRY(mrcm_write_cells(file, grid, data, record, values, components, checksum, error));
    }
    return MRCM_OK;
}

static mrcm_status write_column_names(const mrcm_result_file *file, const mrcm_history *history, mrcm_arena *scratch,
                                      mrcm_error *error)
{
    const size_t size = file->shape.name_size;
    char *names;
    MRCM_NEW(scratch, names, size * history->column_count, error);
    for (int column = 0; column < history->column_count; column++)
        mrcm_format(names + column * size, size, "%s", history->names[column]);
    return mrcm_result_write(file, MRCM_DATA_COLUMN_NAMES, 0, history->column_count, names, error);
}

/* The rows from `first` up to `end`. Those that the history does not have yet are NaN, which no reader can mistake
 * for a result. */
static mrcm_status write_rows(const mrcm_result_file *file, const mrcm_history *history, int64_t first, int64_t end,
                              mrcm_arena *scratch, mrcm_error *error)
{
    double *block;
    MRCM_NEW(scratch, block, (size_t)ROWS_AT_ONCE * history->column_count, error);
    for (; first < end; first += ROWS_AT_ONCE) {
        const int64_t count = end - first < ROWS_AT_ONCE ? end - first : ROWS_AT_ONCE;
        double *next = block;
        for (int64_t row = first; row < first + count; row++)
            for (int column = 0; column < history->column_count; column++)
                *next++ = row < history->row_count ? history->columns[column][row] : NAN;
        MRCM_TRY(mrcm_result_write(file, MRCM_DATA_HISTORY, first, count, block, error));
    }
    return MRCM_OK;
}

/* Likewise, the frames to come have no time. */
static mrcm_status write_times(const mrcm_result_file *file, const mrcm_frames *frames, mrcm_arena *scratch,
                               mrcm_error *error)
{
    double *times;
    MRCM_NEW(scratch, times, file->shape.frame_capacity, error);
    for (int index = 0; index < file->shape.frame_capacity; index++)
        times[index] = index < frames->count ? frames->entries[index].time : NAN;
    return mrcm_result_write(file, MRCM_DATA_TIME, 0, file->shape.frame_capacity, times, error);
}

mrcm_status mrcm_writer_check_frames(const mrcm_writer *writer, mrcm_result_file *copy, mrcm_error *error)
{
    const mrcm_frames *frames = &writer->store->frames;
    for (int index = 0; index < frames->count; index++) {
        if (*writer->is_cancelled)
            return mrcm_fail(error, MRCM_CANCELLED, "cancelled");
        MRCM_TRY(mrcm_check_frame(frames->file, index, copy, error));
    }
    return MRCM_OK;
}

static mrcm_status copy_frames(const mrcm_writer *writer, mrcm_result_file *file, mrcm_arena *scratch,
                               mrcm_error *error)
{
    const mrcm_frames *frames = &writer->store->frames;
    int64_t *row_counts;
    if (frames->count == 0)
        return MRCM_OK;
    MRCM_NEW(scratch, row_counts, frames->count, error);
    MRCM_TRY(mrcm_result_read(frames->file, MRCM_DATA_ROW_COUNTS, 0, frames->count, row_counts, error));
    MRCM_TRY(mrcm_result_write(file, MRCM_DATA_ROW_COUNTS, 0, frames->count, row_counts, error));
    MRCM_TRY(mrcm_writer_check_frames(writer, file, error));
    return mrcm_result_write(file, MRCM_DATA_CHECKSUMS, 0, frames->count, file->checksums, error);
}

/* All that the store holds so far, but for the rock and the constant cell arrays. */
static mrcm_status fill_draft(const mrcm_writer *writer, mrcm_result_file *file, const char *settings,
                              mrcm_arena *scratch, mrcm_error *error)
{
    const mrcm_store *store = writer->store;
    MRCM_TRY(mrcm_result_write(file, MRCM_DATA_SETTINGS, 0, 1, settings, error));
    MRCM_TRY(write_curves(file, writer->curves, error));
    MRCM_TRY(write_column_names(file, &store->history, scratch, error));
    MRCM_TRY(write_rows(file, &store->history, 0, file->shape.row_capacity, scratch, error));
    MRCM_TRY(write_times(file, &store->frames, scratch, error));
    return copy_frames(writer, file, scratch, error);
}

/* Close `draft` even if this fails. */
static mrcm_status make_draft(const mrcm_writer *writer, const mrcm_checkpoint *checkpoint, mrcm_arena *scratch,
                              mrcm_result_file **draft, mrcm_error *error)
{
    char *settings;
    MRCM_TRY(mrcm_options_format(writer->store->options, MRCM_GROUP_ALL, &settings, error));
    const mrcm_result_shape shape = plan_shape(writer, checkpoint, settings);
    mrcm_status status = mrcm_place_draft(&writer->place, &shape, writer->monitor, draft, error);
    if (status == MRCM_OK)
        status = fill_draft(writer, *draft, settings, scratch, error);
    mrcm_text_destroy(settings);
    MRCM_TRY(status);
    return mrcm_result_write(*draft, MRCM_DATA_CHECKPOINT_VERSION, 0, 1, &checkpoint->version, error);
}

/* Collective. A file's sizes never change. A run that needs more room goes on in a larger copy. */
static mrcm_status start_draft(mrcm_writer *writer, const mrcm_checkpoint *checkpoint, mrcm_arena *scratch,
                               mrcm_error *error)
{
    mrcm_store *store = writer->store;
    mrcm_result_file *draft = NULL;
    mrcm_status status = writer->writes ? make_draft(writer, checkpoint, scratch, &draft, error) : MRCM_OK;
    if (status == MRCM_OK)
        status = mrcm_write_rock(draft, store->rock, scratch, error);
    if (status == MRCM_OK)
        status = write_fields(draft, &store->rock->grid, MRCM_DATA_SUBDOMAIN, MRCM_DATA_INTERFACE_CLASS, 0,
                              &store->constants, NULL, error);
    if (status != MRCM_OK || !writer->writes) {
        mrcm_result_file_close(draft);
        return status;
    }
    mrcm_frames_replace_file(&store->frames, draft);
    writer->is_draft = true;
    writer->saved_rows = store->history.row_count;
    writer->described_frames = 0;
    return MRCM_OK;
}

void mrcm_writer_take_up(mrcm_writer *writer, bool fits)
{
    mrcm_frames *frames = &writer->store->frames;
    writer->stamp = frames->file->stamp;
    writer->saved_rows = writer->store->history.row_count;
    writer->is_current = true;
    if (!writer->writes || !fits || frames->file->shape.frame_capacity < frames->capacity)
        return;
    pthread_mutex_lock(&frames->file_lock);
    mrcm_result_file_reopen(frames->file);
    pthread_mutex_unlock(&frames->file_lock);
}

/* What another program has put in the file, or in its place, is neither added to nor overwritten. */
static mrcm_status check_file_is_ours(const mrcm_writer *writer, mrcm_error *error)
{
    const mrcm_result_file *file = writer->store->frames.file;
    if (!writer->is_draft && !mrcm_result_file_is_in_place(file) && mrcm_place_is_taken(&writer->place))
        return mrcm_fail(error, MRCM_FILE_ERROR, "'%s' has been replaced by another program", file->path);
    int64_t frame_count;
    MRCM_TRY(mrcm_result_check_seal(file, error));
    MRCM_TRY(mrcm_result_read(file, MRCM_DATA_FRAME_COUNT, 0, 1, &frame_count, error));
    if (frame_count != file->frame_count)
        return mrcm_fail(error, MRCM_FILE_ERROR, "'%s' has been overwritten by another program", file->path);
    return MRCM_OK;
}

/* A file that has been deleted, moved or written to is of no use either. Copying it checks every frame. */
static bool can_take_frame(const mrcm_writer *writer)
{
    const mrcm_store *store = writer->store;
    const mrcm_result_file *file = store->frames.file;
    return file->writable && file->shape.frame_capacity > store->frames.count &&
           file->shape.row_capacity >= store->history.row_count &&
           file->shape.column_count == store->history.column_count &&
           (writer->is_draft || mrcm_result_file_is_in_place(file)) &&
           !mrcm_disk_has_changed(file->descriptor, &writer->stamp);
}

static mrcm_status commit_frame(mrcm_writer *writer, double time, uint64_t checksum, mrcm_arena *scratch,
                                mrcm_error *error)
{
    const mrcm_history *history = &writer->store->history;
    mrcm_result_file *file = writer->store->frames.file;
    const int index = writer->store->frames.count;
    MRCM_TRY(check_file_is_ours(writer, error));
    MRCM_TRY(write_rows(file, history, writer->saved_rows, history->row_count, scratch, error));
    MRCM_TRY(mrcm_result_write(file, MRCM_DATA_ROW_COUNTS, index, 1, &(int64_t){history->row_count}, error));
    MRCM_TRY(mrcm_result_write(file, MRCM_DATA_TIME, index, 1, &time, error));
    MRCM_TRY(mrcm_result_write(file, MRCM_DATA_CHECKSUMS, index, 1, &checksum, error));
    MRCM_TRY(mrcm_result_commit(file, index + 1, error));
    file->checksums[index] = checksum;
    writer->saved_rows = history->row_count;
    mrcm_disk_backdate(file->descriptor);
    writer->stamp = mrcm_disk_stamp_of(file->descriptor);
    return MRCM_OK;
}

/* Collective. The other ranks open a draft before it moves, so as to read their frames back from it. One that cannot
 * see it, because the folder is not shared, falls back on a temporary file. */
static mrcm_status follow_draft(mrcm_writer *writer, mrcm_error *error)
{
    mrcm_frames *frames = &writer->store->frames;
    mrcm_ranks *ranks = writer->store->rock->grid.ranks;
    int64_t seal = writer->writes ? frames->file->seal : 0;
    MRCM_TRY(mrcm_ranks_share(ranks, writer->writes, &seal, sizeof seal, error));
    if (!writer->writes) {
        mrcm_result_file *draft = NULL;
        const char *path = writer->place.path;
        writer->is_current = mrcm_result_file_open(writer->place.draft_path, &draft, NULL) == MRCM_OK &&
                             draft->seal == seal &&
                             (draft->path = mrcm_copy_text(&draft->arena, path, strlen(path), NULL));
        if (writer->is_current)
            mrcm_frames_replace_file(frames, draft);
        else
            mrcm_result_file_close(draft);
    }
    return mrcm_ranks_check(ranks, error);
}

/* An earlier result makes way only for a run that has shown that it can advance. */
static mrcm_status publish_when_due(mrcm_writer *writer, mrcm_error *error)
{
    const mrcm_frames *frames = &writer->store->frames;
    if (!writer->is_draft || (frames->count == 0 && mrcm_place_is_taken(&writer->place)))
        return MRCM_OK;
    MRCM_TRY(mrcm_place_publish(&writer->place, frames->file, error));
    writer->is_draft = false;
    return MRCM_OK;
}

/* Nothing depends on the XDMF file, so trouble with it does not stop a run. */
static void describe(mrcm_writer *writer, int allowed_lag, const mrcm_monitor *monitor)
{
    const mrcm_result_file *file = writer->store->frames.file;
    if (!file || writer->is_draft || file->frame_count <= writer->described_frames + allowed_lag ||
        check_file_is_ours(writer, NULL) != MRCM_OK)
        return;
    mrcm_error error;
    if (mrcm_place_describe(&writer->place, file, &error) == MRCM_OK)
        writer->described_frames = file->frame_count;
    else
        mrcm_warn(monitor, "%s", error.message);
}

/* Checkpoints take turns in two places, so that the last complete frame's stays whole. */
mrcm_status mrcm_writer_save(mrcm_writer *writer, const mrcm_fields *frame, double time,
                             const mrcm_checkpoint *checkpoint, mrcm_arena *scratch, mrcm_error *error)
{
    mrcm_frames *frames = &writer->store->frames;
    const mrcm_grid *grid = &writer->store->rock->grid;
    const int index = frames->count;
    bool fits = false;
    if (writer->writes && frames->file) {
        MRCM_TRY(check_file_is_ours(writer, error));
        fits = can_take_frame(writer);
    }
    MRCM_TRY(mrcm_ranks_share(grid->ranks, writer->writes, &fits, sizeof fits, error));
    if (!fits)
        MRCM_TRY(start_draft(writer, checkpoint, scratch, error));

    const mrcm_result_file *file = writer->writes ? frames->file : NULL;
    mrcm_checksum checksum = {0};
    MRCM_TRY(write_fields(file, grid, MRCM_DATA_SATURATION, MRCM_DATA_FACE_FLUX, index, frame, &checksum, error));
    MRCM_TRY(mrcm_write_checkpoint(file, grid->ranks, index % 2, checkpoint, error));
    if (writer->writes)
        MRCM_TRY(commit_frame(writer, time, checksum.sum, scratch, error));
    if (!fits)
        MRCM_TRY(follow_draft(writer, error));
    if (writer->writes) {
        MRCM_TRY(publish_when_due(writer, error));
        describe(writer, writer->described_frames / 32, NULL); /* it is written whole, so ever less often */
    } else if (writer->is_current) {
        frames->file->frame_count = index + 1;
    }
    return mrcm_ranks_share(grid->ranks, writer->writes, &writer->is_draft, sizeof writer->is_draft, error);
}

void mrcm_writer_finish(mrcm_writer *writer)
{
    if (writer->place.claimed)
        describe(writer, 0, writer->monitor);
    mrcm_place_release(&writer->place);
}
