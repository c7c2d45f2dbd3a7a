#include "io/results/reader.h"

#include "io/results/older_history.h"
#include "io/results/stored_rock.h"
#include "model/grid/layout.h"

#include <math.h>
#include <string.h>

/* Points `values` at a copy of the first `count` records, with a zero byte after them. */
static mrcm_status load(const mrcm_result_file *file, mrcm_data data, int64_t count, mrcm_arena *arena, void **values,
                        mrcm_error *error)
{
    const mrcm_dataset dataset = mrcm_result_dataset(&file->shape, data);
    const size_t size = count * dataset.record_size + 1;
    MRCM_TRY(mrcm_check_memory((double)size, dataset.path, error));
    *values = mrcm_allocate(arena, size, 1, error);
    return *values ? mrcm_result_read(file, data, 0, count, *values, error) : MRCM_NO_MEMORY;
}

/* Options that the file lacks are newer than it, and keep their defaults. Those that are newer than this library do
 * not keep anyone from seeing the frames. */
static mrcm_status load_options(mrcm_store *store, mrcm_arena *scratch, mrcm_error *error)
{
    void *settings;
    MRCM_TRY(load(store->frames.file, MRCM_DATA_SETTINGS, 1, scratch, &settings, error));
    MRCM_TRY(mrcm_options_create(&store->options, error));
    for (char *rest = settings; rest;) {
        const char *line = strsep(&rest, "\n");
        mrcm_error refusal;
        const mrcm_status status = mrcm_options_parse(store->options, MRCM_GROUP_ALL, line, &refusal);
        if (status == MRCM_NO_MEMORY)
            return mrcm_fail(error, status, "%s", refusal.message);
        if (status != MRCM_OK && !store->unknown_setting) {
            store->unknown_setting = mrcm_copy_text(&store->arena, line, strlen(line), error);
            if (!store->unknown_setting)
                return MRCM_NO_MEMORY;
        }
    }
    return MRCM_OK;
}

static mrcm_status load_constants(mrcm_store *store, mrcm_error *error)
{
    const mrcm_result_file *file = store->frames.file;
    const mrcm_box held = mrcm_grid_held(&store->rock->grid);
    for (mrcm_data data = MRCM_DATA_SUBDOMAIN; data <= MRCM_DATA_INTERFACE_CLASS; data++) {
        const mrcm_dataset dataset = mrcm_result_dataset(&file->shape, data);
        if (dataset.components == 0)
            continue;
        double *values = mrcm_fields_add(&store->constants, &store->arena, dataset.name, dataset.components,
                                         store->rock->grid.cell_count, error);
        MRCM_TRY(values ? mrcm_result_read_box(file, data, 0, &held, values, error) : MRCM_NO_MEMORY);
    }
    return MRCM_OK;
}

static mrcm_status load_entries(mrcm_store *store, mrcm_arena *scratch, mrcm_error *error)
{
    mrcm_frames *frames = &store->frames;
    const mrcm_result_file *file = frames->file;
    MRCM_TRY(mrcm_frames_init(frames, file->frame_count, &store->rock->grid, file->shape.face_flux_components > 0, 0.0,
                              error));
    double *times;
    MRCM_NEW(scratch, times, file->frame_count, error);
    MRCM_TRY(mrcm_result_read(file, MRCM_DATA_TIME, 0, file->frame_count, times, error));
    for (int index = 0; index < file->frame_count; index++) {
        if (!isfinite(times[index]) || (index > 0 && times[index] <= times[index - 1]))
            return mrcm_result_damaged(file, MRCM_DATA_TIME, error);
        frames->entries[index].time = times[index];
        frames->entries[index].checksum = store->rock->grid.ranks ? 0 : file->checksums[index];
    }
    frames->count = file->frame_count;
    return MRCM_OK;
}

mrcm_status mrcm_result_rows_at_frame(const mrcm_result_file *file, int index, int *rows, mrcm_error *error)
{
    int64_t stored;
    MRCM_TRY(mrcm_result_read(file, MRCM_DATA_ROW_COUNTS, index, 1, &stored, error));
    if (stored <= index || stored > file->shape.row_capacity)
        return mrcm_result_damaged(file, MRCM_DATA_ROW_COUNTS, error);
    *rows = (int)stored;
    return MRCM_OK;
}

static mrcm_status load_history(mrcm_store *store, mrcm_arena *scratch, mrcm_error *error)
{
    const mrcm_result_file *file = store->frames.file;
    const int64_t columns = file->shape.column_count, name_size = file->shape.name_size;
    int rows = 0;
    void *names, *values;
    MRCM_TRY(mrcm_result_rows_at_frame(file, file->frame_count - 1, &rows, error));
    MRCM_TRY(load(file, MRCM_DATA_COLUMN_NAMES, columns, scratch, &names, error));
    MRCM_TRY(load(file, MRCM_DATA_HISTORY, rows, scratch, &values, error));
    for (int64_t column = 0; column < columns; column++) {
        const char *name = (const char *)names + column * name_size;
        if (!*name || !memchr(name, '\0', name_size))
            return mrcm_result_damaged(file, MRCM_DATA_COLUMN_NAMES, error);
        MRCM_TRY(mrcm_history_add_column(&store->history, name, error));
    }
    for (int row = 0; row < rows; row++)
        MRCM_TRY(mrcm_history_add_row(&store->history, (const double *)values + row * columns, error));
    return mrcm_complete_history(&store->history, error);
}

/* What is wrong in a file is no fault of the user's input. */
static mrcm_status blame_file(const mrcm_store *store, mrcm_status status, mrcm_error *error)
{
    if (status == MRCM_BAD_INPUT)
        mrcm_add_context(error, "'%s' is damaged", store->frames.file->path);
    return status;
}

mrcm_status mrcm_store_begin_reading(const char *path, mrcm_store **store, mrcm_outline *grid, mrcm_error *error)
{
    MRCM_TRY(mrcm_store_create(store, error));
    MRCM_TRY(mrcm_result_file_open(path ? path : "", &(*store)->frames.file, error));
    const mrcm_result_file *file = (*store)->frames.file;
    MRCM_TRY(load_options(*store, &(*store)->arena, error));
    for (int axis = 0; axis < 3; axis++)
        grid->cells[axis] = (int)file->shape.cells[axis];
    MRCM_TRY(mrcm_result_read(file, MRCM_DATA_SPACING, 0, 1, grid->spacing, error));
    MRCM_TRY(mrcm_result_read(file, MRCM_DATA_ORIGIN, 0, 1, grid->origin, error));
    return blame_file(*store, mrcm_check_grid(grid->cells, grid->spacing, grid->origin, error), error);
}

static mrcm_status load_rest(mrcm_store *store, const mrcm_grid *grid, mrcm_arena *scratch, mrcm_error *error)
{
    MRCM_TRY(mrcm_read_stored_rock(store->frames.file, grid, scratch, &store->rock, error));
    MRCM_TRY(load_constants(store, error));
    MRCM_TRY(load_entries(store, scratch, error));
    MRCM_TRY(load_history(store, scratch, error));
    return mrcm_result_check_seal(store->frames.file, error); /* or all this may be a mixture of two files */
}

mrcm_status mrcm_store_finish_reading(mrcm_store *store, const mrcm_grid *grid, mrcm_error *error)
{
    mrcm_arena scratch = {0};
    const mrcm_status status = load_rest(store, grid, &scratch, error);
    mrcm_arena_release(&scratch);
    return blame_file(store, status, error);
}

/* Any layout will do for reading, so it is the one of the default options. */
static mrcm_status open_part(mrcm_ranks *ranks, const char *path, mrcm_layout **layout, mrcm_store **store,
                             mrcm_error *error)
{
    mrcm_outline grid;
    mrcm_options *defaults;
    mrcm_connection *connections;
    MRCM_TRY(mrcm_store_begin_reading(path, store, &grid, error));
    const mrcm_result_file *file = (*store)->frames.file;
    MRCM_TRY(mrcm_read_stored_connections(file, &(*store)->arena, &connections, error));
    MRCM_TRY(mrcm_options_create(&defaults, error));
    const mrcm_status status =
        mrcm_layout_plan(ranks, grid, connections, (int)file->shape.connection_count, defaults, NULL, layout, error);
    mrcm_options_destroy(defaults);
    mrcm_release(&(*store)->arena, connections);
    MRCM_TRY(status);
    return mrcm_layout_get_boxes(*layout, NULL, NULL) ? mrcm_store_finish_reading(*store, &(*layout)->grid, error)
                                                      : MRCM_OK;
}

mrcm_status mrcm_results_open_part(mrcm_ranks *ranks, const char *path, const mrcm_monitor *monitor,
                                   mrcm_layout **layout, mrcm_results **results, mrcm_error *error)
{
    *layout = NULL;
    *results = NULL;
    mrcm_store *store = NULL;
    mrcm_status status = open_part(ranks, path, layout, &store, error);
    if (status == MRCM_OK && store->rock)
        status = mrcm_store_results(store, results, error);
    status = mrcm_ranks_agree(ranks, status, error);
    if (status == MRCM_OK && *results && store->unknown_setting)
        mrcm_warn(monitor, "'%s' has settings that MRCM %s does not know and passes over, such as '%s'", path,
                  mrcm_version(), store->unknown_setting);
    mrcm_store_release(store);
    if (status != MRCM_OK) {
        mrcm_results_destroy(*results);
        mrcm_layout_destroy(*layout);
        *results = NULL;
        *layout = NULL;
    }
    return status;
}

/* A whole grid does not refer to its layout. */
mrcm_status mrcm_results_open(const char *path, const mrcm_monitor *monitor, mrcm_results **results, mrcm_error *error)
{
    mrcm_layout *layout;
    const mrcm_status status = mrcm_results_open_part(NULL, path, monitor, &layout, results, error);
    mrcm_layout_destroy(layout);
    return status;
}

bool mrcm_results_recognises(const char *path)
{
    int64_t version;
    return path && mrcm_result_file_version(path, &version, NULL) == MRCM_OK;
}

bool mrcm_results_have_corners(const char *path)
{
    mrcm_result_file *file = NULL;
    const bool has =
        path && mrcm_result_file_open(path, &file, NULL) == MRCM_OK && mrcm_result_has_corners(&file->shape);
    mrcm_result_file_close(file);
    return has;
}
