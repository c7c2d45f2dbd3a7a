#include "io/grid/egrid.h"

#include "io/eclipse/binary.h"
#include "io/grid/items.h"
#include "io/rock/formats/eclipse_arrays.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

/* The three lists that make up the connections. */
static const char PAIR_LISTS[] = "NNC1 NNC2 TRANNNC";

/* Arrays that may by chance be as long as the grid. */
static const char NOT_OF_CELLS[] =
    "LOGIHEAD DOUBHEAD TABDIMS TAB CON ENDGRID COORDSYS CORSNUM HOSTNUM NNCHEAD NNCL NNCG NNA1 NNA2 "
    "TRANGL TRANLL DIFFNNC HEATNNC AQUIFERA LGRHEADI LGRHEADD";

typedef struct reading {
    mrcm_grid_file *grid;
    mrcm_binary_file binary;
    int active_count; /* as an INIT file says; or -1 before there is one */
    bool is_in_local_grid, has_local_grid;
    double *pair_list[3];
    int pair_count[3];
} reading;

static bool is_named(const reading *state, const char *names)
{
    return mrcm_find_word(mrcm_span_of(state->binary.name), names) >= 0;
}

static mrcm_status take_list(const reading *state, size_t count, double **values, mrcm_error *error)
{
    const mrcm_rock_file *file = state->grid->reader.rock;
    if (count != (size_t)state->binary.count)
        return mrcm_binary_fail(&state->binary, error, "expected %zu values for %d x %d x %d cells, found %d", count,
                                file->cells[0], file->cells[1], file->cells[2], state->binary.count);
    if (mrcm_binary_has_numbers(&state->binary)) /* which the file is known to hold */
        MRCM_NEW(file->arena, *values, count, error);
    return mrcm_binary_numbers(&state->binary, *values, count, error);
}

static mrcm_status take_cells(const reading *state, const double cells[3], const char *source, mrcm_error *error)
{
    for (int axis = 0; axis < 3; axis++)
        if (!(cells[axis] >= 1.0) || cells[axis] != floor(cells[axis]))
            return mrcm_binary_fail(&state->binary, error, "expected three numbers of cells, found %g", cells[axis]);
    return mrcm_set_file_cells(state->grid->reader.rock, cells, source, 0, error);
}

static mrcm_status read_heading(reading *state, mrcm_error *error)
{
    const mrcm_binary_file *binary = &state->binary;
    double item[27] = {0};
    MRCM_TRY(mrcm_binary_numbers(binary, item, binary->count < 27 ? binary->count : 27, error));
    if (is_named(state, "FILEHEAD"))
        return item[5] == 0.0 ? MRCM_OK : mrcm_binary_fail(binary, error, "dual porosity is not supported");
    if (is_named(state, "SPECGRID"))
        return take_cells(state, item, "SPECGRID", error);
    if (is_named(state, "GRIDHEAD")) {
        if (item[0] == 2.0 || item[26] > 0.0 || item[24] > 1.0)
            return mrcm_binary_fail(binary, error, "%s are not supported",
                                    item[0] == 2.0   ? "unstructured grids"
                                    : item[26] > 0.0 ? "radial grids"
                                                     : "several reservoirs");
        return take_cells(state, item + 1, "GRIDHEAD", error);
    }
    if (item[2] != 1.0 && item[2] != 2.0 && item[2] != 3.0)
        return mrcm_binary_fail(binary, error, "%s units are not supported, only METRIC, FIELD and LAB",
                                item[2] == 4.0 ? "PVT-M" : "its");
    state->grid->units = item[2] == 1.0 ? MRCM_UNITS_METRIC : item[2] == 2.0 ? MRCM_UNITS_FIELD : MRCM_UNITS_LAB;
    state->active_count = item[11] >= 0.0 && item[11] <= MRCM_MAX_CELLS ? (int)item[11] : 0;
    return take_cells(state, item + 8, "the INIT file", error);
}

static mrcm_status read_unit(const reading *state, double *unit, mrcm_error *error)
{
    const mrcm_span word = mrcm_binary_word(&state->binary, 0);
    *unit = mrcm_length_of_unit(word);
    return *unit > 0.0 || mrcm_is_empty(word) ? MRCM_OK
                                              : mrcm_binary_fail(&state->binary, error, "expected METRES, FEET or CM");
}

/* An INIT file has most arrays for the active cells only. Its pore volumes, of all cells, say which those are. */
static mrcm_status spread_over_active(const reading *state, double *values, mrcm_error *error)
{
    const mrcm_eclipse_reader *reader = &state->grid->reader;
    const double *marks[2] = {reader->arrays[MRCM_ACTIVE].values, mrcm_deck_values(reader, "PORV")};
    const int cell_count = mrcm_volume(reader->rock->cells);
    for (int choice = 0; choice < 2; choice++) {
        int count = 0;
        for (int cell = 0; marks[choice] && marks[choice] != values && cell < cell_count; cell++)
            count += marks[choice][cell] > 0.0;
        if (count != state->active_count || count == 0)
            continue;
        for (int cell = cell_count - 1; cell >= 0; cell--)
            values[cell] = marks[choice][cell] > 0.0 ? values[--count] : NAN;
        return MRCM_OK;
    }
    return mrcm_binary_fail(&state->binary, error,
                            "its %d active cells are not those of the EGRID file: are both from one run?",
                            state->active_count);
}

static mrcm_status read_cell_array(const reading *state, mrcm_error *error)
{
    mrcm_eclipse_reader *reader = &state->grid->reader;
    const mrcm_binary_file *binary = &state->binary;
    const mrcm_span name = mrcm_span_of(binary->name);
    const int cell_count = mrcm_volume(reader->rock->cells);
    const bool fits = binary->count > 0 && (binary->count == cell_count ||
                                            (binary->count == state->active_count && binary->count < cell_count));
    if (!fits && (mrcm_array_of_keyword(reader, name) >= 0 || is_named(state, "PORV DEPTH TRANX TRANY TRANZ")))
        return mrcm_binary_fail(binary, error, "expected a value for each of %d cells, found %d", cell_count,
                                binary->count);
    if (!fits || !mrcm_binary_has_numbers(binary) || !mrcm_is_letter(*name.start) || is_named(state, NOT_OF_CELLS))
        return MRCM_OK;
    int array;
    MRCM_TRY(mrcm_name_deck_array(reader, name, &array, error));
    MRCM_TRY(mrcm_open_deck_array(reader, array, name, error));
    reader->arrays[array].path = binary->file.path;
    MRCM_TRY(mrcm_binary_numbers(binary, reader->arrays[array].values, binary->count, error));
    for (double *value = reader->arrays[array].values, *end = value + binary->count; value < end; value++)
        *value = *value <= -1e20 ? NAN : *value; /* Eclipse's mark for a default */
    return binary->count < cell_count ? spread_over_active(state, reader->arrays[array].values, error) : MRCM_OK;
}

/* Local grids follow the main one, and so do their connections, after a heading with their number. */
static mrcm_status note_local_grid(reading *state, mrcm_error *error)
{
    double heading[2] = {0.0, 0.0};
    if (is_named(state, "NNCHEAD"))
        MRCM_TRY(mrcm_binary_numbers(&state->binary, heading, 2, error));
    state->is_in_local_grid = is_named(state, "LGR") || heading[1] != 0.0;
    if (state->is_in_local_grid && !state->has_local_grid)
        mrcm_warn(state->grid->reader.rock->monitor, "%s: LGR is ignored, although local grids would change the flow",
                  state->binary.file.path);
    state->has_local_grid |= state->is_in_local_grid;
    return MRCM_OK;
}

static mrcm_status read_array(reading *state, mrcm_error *error)
{
    mrcm_grid_file *grid = state->grid;
    const size_t nx = grid->reader.rock->cells[0], ny = grid->reader.rock->cells[1], nz = grid->reader.rock->cells[2];
    const int list = mrcm_find_word(mrcm_span_of(state->binary.name), PAIR_LISTS);
    if (is_named(state, "LGR LGRSGONE NNCHEAD"))
        return note_local_grid(state, error);
    if (state->is_in_local_grid)
        return MRCM_OK;
    if (is_named(state, "FILEHEAD GRIDHEAD SPECGRID INTEHEAD"))
        return read_heading(state, error);
    if (is_named(state, "DIMENS COORDS"))
        return mrcm_binary_fail(&state->binary, error,
                                "this is the old GRID format: write an EGRID file, with GRIDFILE 0 1");
    if (is_named(state, "CORSNUM"))
        mrcm_warn(grid->reader.rock->monitor, "%s: CORSNUM is ignored, although coarsening would change the flow",
                  state->binary.file.path);
    if (is_named(state, "MAPUNITS"))
        return read_unit(state, &grid->map_unit, error);
    if (is_named(state, "GRIDUNIT")) {
        grid->is_on_map = mrcm_span_is(mrcm_binary_word(&state->binary, 1), "MAP");
        return read_unit(state, &grid->grid_unit, error);
    }
    if (is_named(state, "MAPAXES")) {
        grid->has_map_axes = true;
        return mrcm_binary_numbers(&state->binary, grid->map_axes, 6, error);
    }
    if (is_named(state, "COORD ZCORN")) {
        const bool is_coord = is_named(state, "COORD");
        double *values = NULL;
        if (nx == 0)
            return mrcm_binary_fail(&state->binary, error, "expected GRIDHEAD before it, found none");
        MRCM_TRY(take_list(state, is_coord ? 6 * (nx + 1) * (ny + 1) : 8 * nx * ny * nz, &values, error));
        *(is_coord ? &grid->geometry.pillars : &grid->geometry.corner_depths) = values;
        return MRCM_OK;
    }
    if (list >= 0) {
        state->pair_count[list] = state->binary.count;
        return take_list(state, state->binary.count, &state->pair_list[list], error);
    }
    return read_cell_array(state, error);
}

static mrcm_status read_file(reading *state, const char *path, mrcm_error *error)
{
    const mrcm_rock_file *rock = state->grid->reader.rock;
    mrcm_input_file file;
    MRCM_TRY(mrcm_load_file(path, rock->arena, &file, error));
    state->binary = mrcm_binary_open(&file);
    state->is_in_local_grid = false;
    for (;;) {
        MRCM_TRY(mrcm_binary_next(&state->binary, error));
        if (!*state->binary.name)
            break;
        MRCM_TRY(read_array(state, error));
        MRCM_TRY(mrcm_report_progress(rock->monitor, (double)(state->binary.next - file.bytes) / (double)file.size,
                                      "Reading arrays", error));
    }
    mrcm_release(rock->arena, file.bytes);
    return MRCM_OK;
}

mrcm_status mrcm_import_arrays(mrcm_grid_file *grid, const char *path, mrcm_error *error)
{
    return read_file(&(reading){.grid = grid, .active_count = -1}, path, error);
}

static mrcm_status add_pair(mrcm_grid_file *grid, int first, int second, double value, mrcm_error *error)
{
    const mrcm_cell_pair pair = {.keyword = MRCM_NNC, .cell = {first, second}, .value = value};
    MRCM_APPEND(grid->reader.rock->arena, grid->pairs, grid->pair_count, pair, error);
    return MRCM_OK;
}

static mrcm_status take_pairs(const reading *state, mrcm_error *error)
{
    const mrcm_rock_file *file = state->grid->reader.rock;
    const int *count = state->pair_count, cell_count = mrcm_volume(file->cells);
    if (count[0] != count[2] || count[1] != count[2])
        return mrcm_fail_at(
            error, file->path, 0,
            "NNC1, NNC2 and TRANNNC have %d, %d and %d values: are the EGRID and INIT files from one run?", count[0],
            count[1], count[2]);
    for (int index = 0; index < count[2]; index++) {
        const double first = state->pair_list[0][index], second = state->pair_list[1][index],
                     value = state->pair_list[2][index];
        if (!(first >= 1.0 && first <= cell_count && second >= 1.0 && second <= cell_count && value >= 0.0 &&
              isfinite(value)))
            return mrcm_fail_at(error, file->path, 0,
                                "connection %d: expected two cells from 1 to %d and a transmissibility of 0 or more, "
                                "found %.0f, %.0f and %g",
                                index + 1, cell_count, first, second, value);
        if ((int)first != (int)second)
            MRCM_TRY(add_pair(state->grid, (int)first - 1, (int)second - 1, value, error));
    }
    return MRCM_OK;
}

/* OPM writes the transmissibility across a pinch-out as TRANZ of the cell above it. */
static mrcm_status take_pinch_outs(mrcm_grid_file *grid, const double *vertical, mrcm_error *error)
{
    const int *cells = grid->reader.rock->cells, layer = cells[0] * cells[1], count = mrcm_volume(cells);
    for (int cell = 0; cell < count; cell++) {
        int below = cell + layer;
        while (vertical[cell] > 0.0 && below < count && isnan(vertical[below]))
            below += layer;
        if (below > cell + layer && below < count)
            MRCM_TRY(add_pair(grid, cell, below, vertical[cell], error));
    }
    return MRCM_OK;
}

/* Cells that the simulator removed have no values, whatever ACTNUM says. */
static mrcm_status switch_off_removed(mrcm_eclipse_reader *reader, mrcm_error *error)
{
    const double *pore_volume = mrcm_deck_values(reader, "PORV");
    if (pore_volume && !reader->arrays[MRCM_ACTIVE].values)
        MRCM_TRY(mrcm_open_deck_array(reader, MRCM_ACTIVE, mrcm_span_of("ACTNUM"), error));
    for (int cell = 0; pore_volume && cell < mrcm_volume(reader->rock->cells); cell++)
        if (pore_volume[cell] == 0.0)
            reader->arrays[MRCM_ACTIVE].values[cell] = 0.0;
    return MRCM_OK;
}

/* The file of the same name with one of `extensions`, or NULL. */
static mrcm_status find_beside(const mrcm_rock_file *file, const char *extensions, const char **found,
                               mrcm_error *error)
{
    const char *dot = strrchr(file->path, '.');
    const size_t length = dot && !strchr(dot, '/') ? (size_t)(dot - file->path) : strlen(file->path);
    char *path;
    MRCM_NEW(file->arena, path, length + strlen(extensions) + 1, error);
    memcpy(path, file->path, length);
    *found = NULL;
    for (mrcm_span rest = mrcm_span_of(extensions), extension; !*found && mrcm_next_field(&rest, ' ', &extension);) {
        *(char *)mempcpy(path + length, extension.start, extension.end - extension.start) = '\0';
        if (access(path, F_OK) == 0 && strcmp(path, file->path) != 0)
            *found = path;
    }
    return MRCM_OK;
}

static mrcm_status find_both_files(const mrcm_grid_file *grid, const char **shape, const char **values,
                                   mrcm_error *error)
{
    const mrcm_rock_file *file = grid->reader.rock;
    const mrcm_input_file *start = &grid->reader.deck.source->file;
    const bool is_formatted = mrcm_binary_open(start).is_formatted;
    *shape = *values = file->path;
    if (!memmem(start->bytes, start->size < 24 ? start->size : 24, "INTEHEAD", 8))
        return find_beside(file, is_formatted ? ".FINIT .finit .INIT .init" : ".INIT .init .FINIT .finit", values,
                           error);
    MRCM_TRY(find_beside(file, is_formatted ? ".FEGRID .fegrid .EGRID .egrid" : ".EGRID .egrid .FEGRID .fegrid", shape,
                         error));
    return *shape ? MRCM_OK
                  : mrcm_fail_at(error, file->path, 0, "expected an EGRID file of the same name beside it, found none");
}

mrcm_status mrcm_read_egrid_and_init(mrcm_grid_file *grid, mrcm_error *error)
{
    mrcm_eclipse_reader *reader = &grid->reader;
    reading state = {.grid = grid, .active_count = -1};
    const char *shape, *values;
    MRCM_TRY(find_both_files(grid, &shape, &values, error));
    reader->rock->format = values ? "EGRID and INIT" : "EGRID, with no INIT file beside it";
    reader->section = MRCM_LATER_SECTION; /* whatever an array did to the flow, the transmissibilities have it */
    MRCM_TRY(read_file(&state, shape, error));
    if (!values)
        return MRCM_OK;
    MRCM_TRY(read_file(&state, values, error));
    MRCM_TRY(switch_off_removed(reader, error));
    const double *vertical = mrcm_deck_values(reader, "TRANZ");
    grid->has_only_stated_pairs = state.pair_list[2] || (vertical && state.pair_count[0] == 0);
    if (!grid->has_only_stated_pairs && mrcm_deck_values(reader, "PERMX"))
        mrcm_warn(reader->rock->monitor, "%s has no %s, so connections are calculated from the cells' shapes", values,
                  vertical ? "TRANNNC" : "transmissibilities");
    if (grid->has_only_stated_pairs)
        MRCM_TRY(take_pairs(&state, error));
    return vertical ? take_pinch_outs(grid, vertical, error) : MRCM_OK;
}
