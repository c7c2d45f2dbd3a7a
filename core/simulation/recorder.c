#include "simulation/recorder.h"

#include "base/text.h"
#include "io/results/parts.h"
#include "model/rock/rock.h"

#include <math.h>
#include <string.h>

enum { ROWS_AT_ONCE = 256 };

/* The steps to come are not known, and more room means copying the file. So a large file gets ample room at once. */
static int64_t history_room(const mrcm_results *results)
{
    const double frames = results->options->report_steps + 1.0;
    const double frame_bytes = mrcm_frame_bytes(results->frames.cell_count, results->frames.face_flux);
    const double cheap_rows = frames * frame_bytes / 32 / sizeof(double) / results->history.column_count;
    const double expected_rows = fmax(2 * frames, 4.0 * results->history.row_count);
    return (int64_t)fmin(fmax(expected_rows, fmin(cheap_rows, 16384)), INT32_MAX);
}

static int components_of(const mrcm_fields *fields, const char *name)
{
    int components;
    mrcm_fields_values(fields, name, &components);
    return components;
}

static mrcm_result_shape plan_shape(const mrcm_recorder *recorder, const char *settings)
{
    const mrcm_results *results = recorder->results;
    const int *cells = results->rock->grid.whole;
    size_t longest_name = 0;
    for (int column = 0; column < results->history.column_count; column++)
        if (strlen(results->history.names[column]) > longest_name)
            longest_name = strlen(results->history.names[column]);
    return (mrcm_result_shape){
        .cells = {cells[0], cells[1], cells[2]},
        .frame_capacity = results->options->report_steps + 1,
        .row_capacity = history_room(results),
        .column_count = results->history.column_count,
        .curve_rows = recorder->model->fluid.table.rows,
        .checkpoint_size = (int64_t)mrcm_stepper_checkpoint_places(recorder->stepper, NULL),
        .permeability_components = results->rock->components,
        .subdomain_components = components_of(&results->constants, "Subdomain"),
        .class_components = components_of(&results->constants, "InterfaceClass"),
        .face_flux_components = results->frames.face_flux ? 6 : 0,
        .settings_size = (int64_t)strlen(settings) + 1,
        .name_size = (int64_t)longest_name + 1,
    };
}

static mrcm_status write_curves(const mrcm_result_file *file, const mrcm_curve_table *table, mrcm_error *error)
{
    MRCM_TRY(mrcm_result_write(file, MRCM_DATA_CURVES, 0, 1, table->saturation, error));
    MRCM_TRY(mrcm_result_write(file, MRCM_DATA_CURVES, 1, 1, table->water, error));
    return mrcm_result_write(file, MRCM_DATA_CURVES, 2, 1, table->oil, error);
}

/* Collective. The arrays of `fields`, as one record of the data sets from `first` to `last`. */
static mrcm_status write_fields(const mrcm_result_file *file, const mrcm_grid *grid, mrcm_data first, mrcm_data last,
                                int record, const mrcm_fields *fields, mrcm_error *error)
{
    for (mrcm_data data = first; data <= last; data++) {
        int components;
        const double *values =
            mrcm_fields_values(fields, mrcm_result_dataset(&(mrcm_result_shape){0}, data).name, &components);
        if (values)
            MRCM_TRY(mrcm_write_cells(file, grid, data, record, values, components, error));
    }
    return MRCM_OK;
}

/* Collective. */
static mrcm_status write_constants(const mrcm_result_file *file, const mrcm_results *results, mrcm_arena *scratch,
                                   mrcm_error *error)
{
    const mrcm_rock *rock = results->rock;
    const mrcm_grid *grid = &rock->grid;
    double *active;
    MRCM_NEW(scratch, active, grid->cell_count, error);
    for (int cell = 0; cell < grid->cell_count; cell++)
        active[cell] = mrcm_rock_is_active(rock, cell);
    MRCM_TRY(mrcm_write_cells(file, grid, MRCM_DATA_ACTIVE, 0, active, 1, error));
    MRCM_TRY(mrcm_write_cells(file, grid, MRCM_DATA_PERMEABILITY, 0, rock->permeability, rock->components, error));
    MRCM_TRY(mrcm_write_cells(file, grid, MRCM_DATA_POROSITY, 0, rock->porosity, 1, error));
    return write_fields(file, grid, MRCM_DATA_SUBDOMAIN, MRCM_DATA_INTERFACE_CLASS, 0, &results->constants, error);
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
        times[index] = index < frames->count ? frames->times[index] : NAN;
    return mrcm_result_write(file, MRCM_DATA_TIME, 0, file->shape.frame_capacity, times, error);
}

static mrcm_status copy_frames(const mrcm_results *results, const mrcm_result_file *file, mrcm_arena *scratch,
                               mrcm_error *error)
{
    const mrcm_frames *frames = &results->frames;
    int64_t *row_counts;
    if (frames->count == 0)
        return MRCM_OK;
    MRCM_NEW(scratch, row_counts, frames->count, error);
    MRCM_TRY(mrcm_result_read(frames->file, MRCM_DATA_ROW_COUNTS, 0, frames->count, row_counts, error));
    MRCM_TRY(mrcm_result_write(file, MRCM_DATA_ROW_COUNTS, 0, frames->count, row_counts, error));
    for (mrcm_data data = MRCM_DATA_SATURATION; data <= MRCM_DATA_FACE_FLUX; data++)
        MRCM_TRY(mrcm_copy_cells(frames->file, file, results->rock->grid.whole, data, frames->count, error));
    return MRCM_OK;
}

/* All that the results hold so far, but for the constant cell arrays and a checkpoint. */
static mrcm_status fill_draft(const mrcm_recorder *recorder, const mrcm_result_file *file, const char *settings,
                              mrcm_arena *scratch, mrcm_error *error)
{
    const mrcm_results *results = recorder->results;
    const mrcm_frames *frames = &results->frames;
    MRCM_TRY(mrcm_result_write(file, MRCM_DATA_SETTINGS, 0, 1, settings, error));
    MRCM_TRY(mrcm_result_write(file, MRCM_DATA_CHECKPOINT_VERSION, 0, 1, &(int64_t){MRCM_CHECKPOINT_VERSION}, error));
    MRCM_TRY(mrcm_result_write(file, MRCM_DATA_SPACING, 0, 1, results->rock->grid.spacing, error));
    MRCM_TRY(mrcm_result_write(file, MRCM_DATA_ORIGIN, 0, 1, results->rock->grid.origin, error));
    MRCM_TRY(write_curves(file, &recorder->model->fluid.table, error));
    MRCM_TRY(write_column_names(file, &results->history, scratch, error));
    MRCM_TRY(write_rows(file, &results->history, 0, file->shape.row_capacity, scratch, error));
    MRCM_TRY(write_times(file, frames, scratch, error));
    return copy_frames(results, file, scratch, error);
}

/* Close `draft` even if this fails. */
static mrcm_status make_draft(const mrcm_recorder *recorder, mrcm_arena *scratch, mrcm_result_file **draft,
                              mrcm_error *error)
{
    char *settings;
    MRCM_TRY(mrcm_options_format(recorder->results->options, MRCM_GROUP_ALL, &settings, error));
    const mrcm_result_shape shape = plan_shape(recorder, settings);
    mrcm_status status = mrcm_place_draft(&recorder->place, &shape, recorder->monitor, draft, error);
    if (status == MRCM_OK)
        status = fill_draft(recorder, *draft, settings, scratch, error);
    mrcm_text_destroy(settings);
    return status;
}

/* Collective. A file's sizes never change. A run that needs more room goes on in a larger copy. */
static mrcm_status start_draft(mrcm_recorder *recorder, mrcm_arena *scratch, mrcm_error *error)
{
    mrcm_results *results = recorder->results;
    mrcm_result_file *draft = NULL;
    mrcm_status status = recorder->writes ? make_draft(recorder, scratch, &draft, error) : MRCM_OK;
    if (status == MRCM_OK)
        status = write_constants(draft, results, scratch, error);
    if (status != MRCM_OK || !recorder->writes) {
        mrcm_result_file_close(draft);
        return status;
    }
    mrcm_result_file_close(results->frames.file);
    results->frames.file = draft;
    draft->frame_count = results->frames.count;
    recorder->is_draft = true;
    recorder->saved_rows = results->history.row_count;
    recorder->described_frames = 0;
    return MRCM_OK;
}

/* A file that has been deleted or moved during the run is of no use either. */
static bool can_take_frame(const mrcm_recorder *recorder)
{
    const mrcm_results *results = recorder->results;
    const mrcm_result_file *file = results->frames.file;
    return file && file->writable && file->shape.frame_capacity > results->frames.count &&
           file->shape.row_capacity >= results->history.row_count &&
           (recorder->is_draft || mrcm_result_file_is_in_place(file));
}

/* Collective. Checkpoints take turns in two places, so that the last complete frame's stays whole. */
static mrcm_status write_state(const mrcm_recorder *recorder, const mrcm_fields *frame, mrcm_arena *scratch,
                               mrcm_error *error)
{
    const mrcm_grid *grid = &recorder->results->rock->grid;
    const mrcm_result_file *file = recorder->writes ? recorder->results->frames.file : NULL;
    const int index = recorder->results->frames.count;
    const size_t count = mrcm_stepper_checkpoint_size(recorder->stepper);
    double *checkpoint;
    size_t *places;
    MRCM_NEW(scratch, checkpoint, count, error);
    MRCM_NEW(scratch, places, count, error);
    mrcm_stepper_save(recorder->stepper, checkpoint);
    const size_t size = mrcm_stepper_checkpoint_places(recorder->stepper, places);
    MRCM_TRY(write_fields(file, grid, MRCM_DATA_SATURATION, MRCM_DATA_FACE_FLUX, index, frame, error));
    return mrcm_write_checkpoint(file, grid->ranks, index % 2, size, places, count, checkpoint, error);
}

static mrcm_status commit_frame(mrcm_recorder *recorder, double time, mrcm_arena *scratch, mrcm_error *error)
{
    const mrcm_history *history = &recorder->results->history;
    mrcm_result_file *file = recorder->results->frames.file;
    const int index = recorder->results->frames.count;
    MRCM_TRY(write_rows(file, history, recorder->saved_rows, history->row_count, scratch, error));
    MRCM_TRY(mrcm_result_write(file, MRCM_DATA_ROW_COUNTS, index, 1, &(int64_t){history->row_count}, error));
    MRCM_TRY(mrcm_result_write(file, MRCM_DATA_TIME, index, 1, &time, error));
    recorder->saved_rows = history->row_count;
    return mrcm_result_commit(file, index + 1, error);
}

/* An earlier result makes way only for a run that has shown that it can advance. */
static mrcm_status publish_when_due(mrcm_recorder *recorder, mrcm_error *error)
{
    if (!recorder->is_draft || (recorder->results->frames.count == 0 && mrcm_place_is_taken(&recorder->place)))
        return MRCM_OK;
    MRCM_TRY(mrcm_place_publish(&recorder->place, error));
    recorder->is_draft = false;
    return MRCM_OK;
}

/* Nothing depends on the XDMF file, so trouble with it does not stop a run. */
static void describe(mrcm_recorder *recorder, int allowed_lag, const mrcm_monitor *monitor)
{
    const mrcm_result_file *file = recorder->results->frames.file;
    if (!file || recorder->is_draft || file->frame_count <= recorder->described_frames + allowed_lag)
        return;
    mrcm_error error;
    if (mrcm_place_describe(&recorder->place, file, &error) == MRCM_OK)
        recorder->described_frames = file->frame_count;
    else
        mrcm_warn(monitor, "%s", error.message);
}

static mrcm_status save(mrcm_recorder *recorder, const mrcm_fields *frame, double time, mrcm_arena *scratch,
                        mrcm_error *error)
{
    mrcm_ranks *ranks = recorder->results->rock->grid.ranks;
    bool fits = can_take_frame(recorder);
    MRCM_TRY(mrcm_ranks_share(ranks, recorder->writes, &fits, sizeof fits, error));
    if (!fits)
        MRCM_TRY(start_draft(recorder, scratch, error));
    MRCM_TRY(write_state(recorder, frame, scratch, error));
    if (recorder->writes) {
        MRCM_TRY(commit_frame(recorder, time, scratch, error));
        MRCM_TRY(publish_when_due(recorder, error));
        describe(recorder, recorder->described_frames / 32, NULL); /* it is written whole, so ever less often */
    }
    return mrcm_ranks_share(ranks, recorder->writes, &recorder->is_draft, sizeof recorder->is_draft, error);
}

mrcm_status mrcm_recorder_save(mrcm_recorder *recorder, const mrcm_fields *frame, double time, mrcm_error *error)
{
    mrcm_arena scratch = {0};
    const mrcm_status status = save(recorder, frame, time, &scratch, error);
    mrcm_arena_release(&scratch);
    return status;
}

void mrcm_recorder_finish(mrcm_recorder *recorder)
{
    if (recorder->place.claimed && recorder->results)
        describe(recorder, 0, recorder->monitor);
    mrcm_place_release(&recorder->place);
}
