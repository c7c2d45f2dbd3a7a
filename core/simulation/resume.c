#include "simulation/resume.h"

#include "base/text.h"
#include "io/results/parts.h"
#include "model/rock/rock.h"

#include <math.h>
#include <string.h>

enum { ROCK_GROUPS = MRCM_GROUP_ROCK | MRCM_GROUP_FILE, LONGEST_QUOTE = 150 };

/* These cannot change the result, or are compared by what they lead to. */
static bool may_differ(const char *line)
{
    static const char *const starts[] = {
        "Threads =",     "MemoryLimit =",   "ResultFileName =", "Resume =",           "EndTime =",
        "ReportSteps =", "TableFileName =", "Porosity =",       "InitialSaturation ="};
    for (size_t index = 0; index < sizeof starts / sizeof *starts; index++)
        if (strncmp(line, starts[index], strlen(starts[index])) == 0)
            return true;
    return false;
}

/* Both texts have the same names on the same lines. */
static mrcm_status compare_lines(char *now, char *then, mrcm_error *error)
{
    char list[sizeof error->message];
    size_t length = 0;
    while (now && then && length < sizeof list) {
        const char *line = strsep(&now, "\n"), *stored = strsep(&then, "\n");
        if (strcmp(line, stored) == 0 || may_differ(line))
            continue;
        const int name = (int)strcspn(line, " "), value = name + (int)strlen(" = ");
        length +=
            mrcm_format(list + length, sizeof list - length, "%s%.*s is '%.*s', but the file has '%.*s'",
                        length ? "; " : "", name, line, LONGEST_QUOTE, line + value, LONGEST_QUOTE, stored + value);
    }
    return length == 0 ? MRCM_OK : mrcm_fail(error, MRCM_BAD_INPUT, "%s", list);
}

static mrcm_status compare_settings(const mrcm_options *options, const mrcm_options *stored, int groups,
                                    mrcm_error *error)
{
    char *now = NULL, *then = NULL;
    mrcm_status status = mrcm_options_format(options, groups, &now, error);
    if (status == MRCM_OK)
        status = mrcm_options_format(stored, groups, &then, error);
    if (status == MRCM_OK)
        status = compare_lines(now, then, error);
    mrcm_text_destroy(now);
    mrcm_text_destroy(then);
    return status;
}

static mrcm_status compare_report_spacing(const mrcm_options *options, const mrcm_options *stored, mrcm_error *error)
{
    const double now = options->end_time / options->report_steps, then = stored->end_time / stored->report_steps;
    if (fabs(now - then) <= 1e-12 * then)
        return MRCM_OK;
    return mrcm_fail(error, MRCM_BAD_INPUT,
                     "the report spacing, EndTime / ReportSteps, is %.14g, but the file has %.14g / %d = %.14g", now,
                     stored->end_time, stored->report_steps, then);
}

static mrcm_status compare_grids(const mrcm_grid *grid, const mrcm_outline *stored, mrcm_error *error)
{
    if (memcmp(grid->whole, stored->cells, sizeof grid->whole) != 0)
        return mrcm_fail(error, MRCM_BAD_INPUT, "the rock has %d x %d x %d cells, but the file has %d x %d x %d",
                         grid->whole[0], grid->whole[1], grid->whole[2], stored->cells[0], stored->cells[1],
                         stored->cells[2]);
    for (int axis = 0; axis < 3; axis++) {
        if (grid->spacing[axis] != stored->spacing[axis])
            return mrcm_fail(error, MRCM_BAD_INPUT, "the rock's cell size along %c is %.17g, but the file has %.17g",
                             "xyz"[axis], grid -> spacing[axis], stored -> spacing[axis]);
        if (grid->origin[axis] != stored->origin[axis])
            return mrcm_fail(error, MRCM_BAD_INPUT, "the rock's origin along %c is %.17g, but the file has %.17g",
                             "xyz"[axis], grid -> origin[axis], stored -> origin[axis]);
    }
    return MRCM_OK;
}

/* In the active cells of `rock`. */
static mrcm_status compare_cells(const mrcm_rock *rock, const char *what, int components, const double *values,
                                 const double *stored, mrcm_error *error)
{
    for (size_t index = 0; index < (size_t)components * rock->grid.cell_count; index++) {
        const int cell = (int)(index / components);
        if (values[index] != stored[index] && mrcm_rock_is_active(rock, cell))
            return mrcm_fail(error, MRCM_BAD_INPUT, "%s in " MRCM_CELL_FORMAT " is %.17g, but the file has %.17g", what,
                             MRCM_CELL(&rock->grid, cell), values[index], stored[index]);
    }
    return MRCM_OK;
}

static mrcm_status compare_rocks(const mrcm_rock *rock, const mrcm_rock *stored, mrcm_error *error)
{

    if (rock->components != stored->components)
        return mrcm_fail(error, MRCM_BAD_INPUT, "the rock's Permeability has %d component(s), but the file has %d",
                         rock->components, stored->components);
    for (int cell = 0; cell < rock->grid.cell_count; cell++)
        if (mrcm_rock_is_active(rock, cell) != mrcm_rock_is_active(stored, cell))
            return mrcm_fail(error, MRCM_BAD_INPUT, "the rock's " MRCM_CELL_FORMAT " is %s, but not in the file",
                             MRCM_CELL(&rock->grid, cell), mrcm_rock_is_active(rock, cell) ? "active" : "inactive");
    MRCM_TRY(compare_cells(rock, "the rock's Permeability", rock->components, rock->permeability, stored->permeability,
                           error));
    return compare_cells(rock, "the rock's Porosity", 1, rock->porosity, stored->porosity, error);
}

/* Only the values count, so a rock file may be moved. But where they differ, the settings may tell why. */
static mrcm_status read_same_rock(const mrcm_results *results, mrcm_results *stored, const mrcm_outline *grid,
                                  mrcm_error *error)
{
    mrcm_error difference, cause;
    if (compare_grids(&results->rock->grid, grid, &difference) == MRCM_OK) {
        MRCM_TRY(mrcm_results_finish_reading(stored, &results->rock->grid, error));
        if (compare_rocks(results->rock, stored->rock, &difference) == MRCM_OK)
            return MRCM_OK;
    }
    if (compare_settings(results->options, stored->options, ROCK_GROUPS, &cause) != MRCM_BAD_INPUT)
        return mrcm_fail(error, MRCM_BAD_INPUT, "%s", difference.message);
    return mrcm_fail(error, MRCM_BAD_INPUT, "%s (%s)", difference.message, cause.message);
}

static mrcm_status compare_curves(const mrcm_curve_table *table, const mrcm_result_file *file, mrcm_arena *scratch,
                                  mrcm_error *error)
{
    const int rows = table->rows;
    if (rows != file->shape.curve_rows)
        return mrcm_fail(error, MRCM_BAD_INPUT, "the table in TableFileName has %d rows, but the file has %d", rows,
                         (int)file->shape.curve_rows);
    double *stored;
    MRCM_NEW(scratch, stored, 3 * (size_t)rows, error);
    MRCM_TRY(mrcm_result_read(file, MRCM_DATA_CURVES, 0, 3, stored, error));
    for (int row = 0; row < rows; row++)
        if (table->saturation[row] != stored[row] || table->water[row] != stored[rows + row] ||
            table->oil[row] != stored[2 * rows + row])
            return mrcm_fail(error, MRCM_BAD_INPUT, "row %d of the table in TableFileName is not the file's", row + 1);
    return MRCM_OK;
}

static mrcm_status compare_starts(const mrcm_model *model, const double *given, const mrcm_results *stored,
                                  mrcm_arena *scratch, mrcm_error *error)
{
    double *now, *then;
    MRCM_NEW(scratch, now, model->grid.cell_count, error);
    MRCM_NEW(scratch, then, model->grid.cell_count, error);
    MRCM_TRY(mrcm_model_take_saturation(model, given, now, error));
    MRCM_TRY(mrcm_result_read_box(stored->frames.file, MRCM_DATA_SATURATION, 0, &stored->frames.box, then, error));
    return compare_cells(stored->rock, given ? "the initial Saturation" : "InitialSaturation", 1, now, then, error);
}

static mrcm_status compare_runs(const mrcm_recorder *recorder, const double *saturation, mrcm_results *stored,
                                const mrcm_outline *grid, mrcm_error *error)
{
    const mrcm_results *results = recorder->results;
    mrcm_arena *scratch = &stored->arena;
    if (stored->unknown_setting)
        return mrcm_fail(error, MRCM_BAD_INPUT, "the file has the setting '%.*s', which MRCM %s does not know",
                         LONGEST_QUOTE, stored->unknown_setting, mrcm_version());
    MRCM_TRY(read_same_rock(results, stored, grid, error));
    MRCM_TRY(compare_settings(results->options, stored->options, MRCM_GROUP_ALL & ~ROCK_GROUPS, error));
    MRCM_TRY(compare_report_spacing(results->options, stored->options, error));
    if (results->frames.face_flux != stored->frames.face_flux)
        return mrcm_result_damaged(stored->frames.file, MRCM_DATA_FACE_FLUX, error);
    MRCM_TRY(compare_curves(&recorder->model->fluid.table, stored->frames.file, scratch, error));
    return compare_starts(recorder->model, saturation, stored, scratch, error);
}

/* A file that goes on past this run's EndTime gives only its first frames. */
static mrcm_status take_over(mrcm_results *results, mrcm_results *stored, mrcm_error *error)
{
    const int wanted = results->options->report_steps + 1;
    const int count = stored->frames.count < wanted ? stored->frames.count : wanted;
    int rows = 0;
    MRCM_TRY(mrcm_results_rows_at_frame(stored->frames.file, count - 1, &rows, error));
    if (rows > stored->history.row_count)
        return mrcm_result_damaged(stored->frames.file, MRCM_DATA_ROW_COUNTS, error);
    results->history = stored->history;
    results->history.row_count = rows;
    stored->history = (mrcm_history){0};
    results->frames.file = stored->frames.file;
    stored->frames.file = NULL;
    memcpy(results->frames.times, stored->frames.times, sizeof(double) * count);
    results->frames.count = count;
    return MRCM_OK;
}

/* The flow solver's memory only saves work, so where another version has laid it out differently
 * it starts empty, and the checkpoint is not `whole`. */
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

/* The file stays read-only unless it can take the rest of the run as it is. The recorder then goes on in a copy. */
static mrcm_status restore(mrcm_recorder *recorder, mrcm_stepper *stepper, mrcm_arena *scratch, mrcm_error *error)
{
    const mrcm_results *results = recorder->results;
    mrcm_result_file *file = results->frames.file;
    double *checkpoint, *saturation;
    bool whole;
    MRCM_NEW(scratch, saturation, results->frames.cell_count, error);
    MRCM_TRY(mrcm_result_read_box(file, MRCM_DATA_SATURATION, results->frames.count - 1, &results->frames.box,
                                  saturation, error));
    MRCM_TRY(read_checkpoint(file, stepper, scratch, &checkpoint, &whole, error));
    if (!whole)
        mrcm_warn(recorder->monitor,
                  "Resume: '%s' is from another version of MRCM. Its informed spaces are built anew, so the run will "
                  "match an unbroken one closely but not exactly",
                  file->path);
    else if (recorder->writes && file->shape.frame_capacity > results->options->report_steps)
        mrcm_result_file_reopen(file);
    recorder->saved_rows = results->history.row_count;
    return mrcm_stepper_resume(stepper, saturation, checkpoint, error);
}

static mrcm_status adopt_file(mrcm_recorder *recorder, const double *saturation, mrcm_error *error)
{
    mrcm_results *stored = NULL;
    mrcm_outline grid;
    mrcm_status status = mrcm_results_begin_reading(recorder->place.path, &stored, &grid, error);
    if (status == MRCM_OK)
        status = compare_runs(recorder, saturation, stored, &grid, error);
    if (status == MRCM_OK)
        status = take_over(recorder->results, stored, error);
    mrcm_results_destroy(stored);
    return status;
}

/* The place is claimed before the file is read, so that it cannot change in between. But a finished run is only read,
 * so it may lie where nothing can be written. */
mrcm_status mrcm_resume(mrcm_recorder *recorder, mrcm_stepper *stepper, const double *saturation, mrcm_error *error)
{
    const mrcm_results *results = recorder->results;
    mrcm_error refusal;
    mrcm_ranks *ranks = results->rock->grid.ranks;
    const mrcm_status claim = recorder->writes ? mrcm_place_claim(&recorder->place, &refusal) : MRCM_OK;
    MRCM_TRY(mrcm_ranks_check(ranks, error));
    MRCM_TRY(adopt_file(recorder, saturation, error));
    int counts[2] = {results->frames.count, -results->frames.count};
    MRCM_TRY(mrcm_ranks_reduce_integers(ranks, MRCM_LEAST, counts, 2, error));
    if (counts[0] != -counts[1])
        return mrcm_fail(error, MRCM_FILE_ERROR, "the ranks do not all see the same '%s'", recorder->place.path);
    if (results->frames.count > results->options->report_steps)
        return MRCM_OK;
    if (claim != MRCM_OK)
        return mrcm_fail(error, claim, "%s", refusal.message);
    mrcm_arena scratch = {0};
    const mrcm_status status = restore(recorder, stepper, &scratch, error);
    mrcm_arena_release(&scratch);
    return status;
}
