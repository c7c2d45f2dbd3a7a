#include "io/results/comparison.h"

#include "base/text.h"
#include "io/results/reader.h"
#include "io/results/stored_rock.h"

#include <math.h>
#include <string.h>

enum { ROCK_GROUPS = MRCM_GROUP_ROCK | MRCM_GROUP_FILE | MRCM_GROUP_DECK, LONGEST_QUOTE = 150 };

/* These cannot change the result, or are compared by what they lead to. */
static bool may_differ(const char *line)
{
    static const char *const starts[] = {
        "Threads =",       "MemoryLimit =", "ResultFileName =",    "Resume =",      "EndTime =",        "ReportSteps =",
        "TableFileName =", "Porosity =",    "InitialSaturation =", "ReportTimes =", "SummaryFileName ="};
    for (size_t index = 0; index < sizeof starts / sizeof *starts; index++)
        if (strncmp(line, starts[index], strlen(starts[index])) == 0)
            return true;
    return false;
}

/* Where to quote two texts from, so that their first difference shows. */
static size_t quote_start(const char *text, const char *other, size_t first)
{
    size_t same = first;
    while (text[same] && text[same] == other[same])
        same++;
    return same - first < LONGEST_QUOTE - 20 ? first : same - LONGEST_QUOTE / 2;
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
        const size_t name = strcspn(line, " "), value = name + strlen(" = "), from = quote_start(line, stored, value);
        const char *gap = from > value ? "..." : "";
        length += mrcm_format(list + length, sizeof list - length, "%s%.*s is '%s%.*s', but the file has '%s%.*s'",
                              length ? "; " : "", (int)name, line, gap, LONGEST_QUOTE, line + from, gap, LONGEST_QUOTE,
                              stored + from);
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

/* Of the frames that both have. */
static mrcm_status compare_report_times(const mrcm_store *run, const double *times, const mrcm_store *stored,
                                        mrcm_error *error)
{
    if (!*run->options->report_times && !*stored->options->report_times)
        return compare_report_spacing(run->options, stored->options, error);
    for (int index = 0; index < run->frames.capacity && index < stored->frames.count; index++) {
        const double then = stored->frames.entries[index].time;
        if (fabs(times[index] - then) > 1e-12 * then)
            return mrcm_fail(error, MRCM_BAD_INPUT,
                             "ReportTimes and EndTime put frame %d at %.14g, but the file has it at %.14g", index,
                             times[index], then);
    }
    return MRCM_OK;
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

static mrcm_status compare_connections(const mrcm_rock *rock, const mrcm_connection *stored, int64_t count,
                                       mrcm_error *error)
{
    if (rock->connection_count != count)
        return mrcm_fail(error, MRCM_BAD_INPUT, "the rock has %d connection(s), but the file has %lld",
                         rock->connection_count, (long long)count);
    for (int index = 0; index < count; index++) {
        const mrcm_connection *now = &rock->connections[index], *then = &stored[index];
        if (now->cell[0] != then->cell[0] || now->cell[1] != then->cell[1])
            return mrcm_fail(error, MRCM_BAD_INPUT,
                             "the rock's connection %d joins cells %lld and %lld, but the file has %lld and %lld",
                             index, now->cell[0], now->cell[1], then->cell[0], then->cell[1]);
        for (int end = 0; end < 2; end++)
            if (now->half_transmissibility[end] != then->half_transmissibility[end])
                return mrcm_fail(error, MRCM_BAD_INPUT,
                                 "a half transmissibility of the rock's connection %d is %.17g, but the file has %.17g",
                                 index, now->half_transmissibility[end], then->half_transmissibility[end]);
    }
    return MRCM_OK;
}

/* In the active cells of `rock`. */
static mrcm_status compare_cells(const mrcm_rock *rock, const char *what, int components, const double *values,
                                 const double *stored, mrcm_error *error)
{
    for (size_t index = 0; index < (size_t)components * rock->grid.cell_count; index++) {
        const int cell = (int)(index / components);
        const bool is_same = values[index] == stored[index] || (isnan(values[index]) && isnan(stored[index]));
        if (!is_same && mrcm_rock_is_active(rock, cell))
            return mrcm_fail(error, MRCM_BAD_INPUT, "%s in " MRCM_CELL_FORMAT " is %.17g, but the file has %.17g", what,
                             MRCM_CELL(&rock->grid, cell), values[index], stored[index]);
    }
    return MRCM_OK;
}

/* Either may be NULL. */
static mrcm_status compare_optional(const mrcm_rock *rock, mrcm_data data, int components, const double *now,
                                    const double *then, mrcm_error *error)
{
    const char *name = mrcm_result_dataset(&(mrcm_result_shape){0}, data).name;
    if (!now != !then)
        return mrcm_fail(error, MRCM_BAD_INPUT, "the %s has %s, but the %s has not", now ? "rock" : "file", name,
                         now ? "file" : "rock");
    return now ? compare_cells(rock, name, components, now, then, error) : MRCM_OK;
}

static mrcm_status compare_optional_arrays(const mrcm_rock *rock, const mrcm_rock *stored, mrcm_error *error)
{
    for (int array = 0, components; array < MRCM_GEOMETRY_ARRAYS; array++) {
        const double *now = mrcm_rock_geometry(rock, array, &components);
        MRCM_TRY(compare_optional(rock, MRCM_DATA_CELL_SIZE + array, components, now, stored->geometry[array], error));
    }
    for (int which = 0; which < MRCM_ROCK_ARRAYS; which++)
        MRCM_TRY(compare_optional(rock, MRCM_DATA_FIRST_ARRAY + which, 1, rock->arrays[which], stored->arrays[which],
                                  error));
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
    MRCM_TRY(compare_cells(rock, "the rock's Porosity", 1, rock->porosity, stored->porosity, error));
    return compare_optional_arrays(rock, stored, error);
}

/* Only the values count, so a rock file may be moved. But where they differ, the settings may tell why. */
static mrcm_status read_same_rock(const mrcm_store *run, mrcm_store *stored, const mrcm_outline *grid,
                                  mrcm_error *error)
{
    mrcm_error difference, cause;
    const mrcm_result_file *file = stored->frames.file;
    mrcm_connection *connections;
    MRCM_TRY(mrcm_read_stored_connections(file, &stored->arena, &connections, error));
    if (compare_grids(&run->rock->grid, grid, &difference) == MRCM_OK &&
        compare_connections(run->rock, connections, file->shape.connection_count, &difference) == MRCM_OK) {
        MRCM_TRY(mrcm_store_finish_reading(stored, &run->rock->grid, error));
        if (compare_rocks(run->rock, stored->rock, &difference) == MRCM_OK)
            return MRCM_OK;
    }
    if (compare_settings(run->options, stored->options, ROCK_GROUPS, &cause) != MRCM_BAD_INPUT)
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

static mrcm_status compare_starts(const mrcm_model *model, const double *given, mrcm_store *stored, mrcm_arena *scratch,
                                  mrcm_error *error)
{
    double *now;
    const mrcm_fields *first;
    mrcm_fields buffer = {0};
    MRCM_NEW(scratch, now, model->grid.cell_count, error);
    MRCM_TRY(mrcm_model_take_saturation(model, given, now, error));
    MRCM_TRY(mrcm_frames_get(&stored->frames, 0, scratch, &buffer, &first, error));
    return compare_cells(stored->rock, given ? "the initial Saturation" : "InitialSaturation", 1, now,
                         mrcm_fields_values(first, "Saturation", NULL), error);
}

mrcm_status mrcm_compare_runs(const mrcm_store *run, const mrcm_model *model, const double *saturation,
                              const double *report_times, mrcm_store *stored, const mrcm_outline *outline,
                              mrcm_error *error)
{
    mrcm_arena *scratch = &stored->arena;
    if (stored->unknown_setting)
        return mrcm_fail(error, MRCM_BAD_INPUT, "the file has the setting '%.*s', which MRCM %s does not know",
                         LONGEST_QUOTE, stored->unknown_setting, mrcm_version());
    MRCM_TRY(read_same_rock(run, stored, outline, error));
    MRCM_TRY(compare_settings(run->options, stored->options, MRCM_GROUP_ALL & ~ROCK_GROUPS, error));
    MRCM_TRY(compare_report_times(run, report_times, stored, error));
    if (run->frames.face_flux != stored->frames.face_flux)
        return mrcm_result_damaged(stored->frames.file, MRCM_DATA_FACE_FLUX, error);
    MRCM_TRY(compare_curves(&model->fluid.table, stored->frames.file, scratch, error));
    return compare_starts(model, saturation, stored, scratch, error);
}
