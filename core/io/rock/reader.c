/* Telling a rock file's format, and reading it with its file of porosity. */
#include "io/eclipse/lines.h"
#include "io/rock/assembly.h"
#include "io/rock/formats/formats.h"
#include "io/rock/rock_account.h"
#include "io/rock/stated_units.h"

#include <math.h>
#include <string.h>

static mrcm_status read_by_content(mrcm_rock_file *rock, mrcm_error *error)
{
    mrcm_input_file file;
    MRCM_TRY(mrcm_load_file_start(rock->path, rock->arena, &file, error));
    if (mrcm_is_hdf5(&file))
        return mrcm_read_hdf5_rock(rock, error);
    if (mrcm_is_npy(&file))
        return mrcm_read_npy_rock(rock, &file, error);
    MRCM_TRY(mrcm_load_text(rock->path, rock->arena, &file, error));
    const mrcm_span text = {file.bytes, file.bytes + file.size};
    if (mrcm_is_esri_grid(text))
        return mrcm_read_esri_rock(rock, text, error);
    if (mrcm_is_deck(text))
        return mrcm_read_eclipse_rock(rock, &file, error);
    return (mrcm_is_gslib(text) ? mrcm_read_gslib_rock : mrcm_read_text_rock)(rock, text, error);
}

static mrcm_status take_cells_from_options(const mrcm_options *options, mrcm_rock_file *rock, mrcm_error *error)
{
    const int *given = options->file_cells;
    const double cells[3] = {given[0], given[1], given[2]};
    if (cells[0] + cells[1] + cells[2] == 0.0)
        return MRCM_OK;
    if (cells[0] * cells[1] * cells[2] == 0.0)
        return mrcm_fail(error, MRCM_BAD_INPUT,
                         "FileCells is %d %d %d: give all three, with 1 for a single layer, or three zeros", given[0],
                         given[1], given[2]);
    return mrcm_set_file_cells(rock, cells, "FileCells", 0, error);
}

static mrcm_status read_porosity(const mrcm_rock_file *rock, const int cells[3], mrcm_rock_file *porosity,
                                 mrcm_error *error)
{
    *porosity = (mrcm_rock_file){.path = rock->options->porosity_file_name,
                                 .wanted = "",
                                 .for_porosity = true,
                                 .options = rock->options,
                                 .monitor = rock->monitor,
                                 .arena = rock->arena,
                                 .cells = {cells[0], cells[1], cells[2]},
                                 .cells_source = "the grid of FileName"};
    return read_by_content(porosity, error);
}

/* The lower side of a file's `cell`th cell, or NaN if the file does not say. */
static double side_of(const mrcm_rock_file *file, int axis, int cell)
{
    const mrcm_anchor anchor = file->anchor[axis];
    return anchor.kind == MRCM_NOWHERE
               ? NAN
               : anchor.place + (cell - (anchor.kind == MRCM_AT_CENTRE ? 0.5 : 0.0)) * file->spacing[axis];
}

static void warn_of_other_place(const mrcm_rock_file *rock, const mrcm_rock_file *second)
{
    for (int axis = 0; axis < 3; axis++) {
        const double size = rock->spacing[axis], other_size = second->spacing[axis];
        const double shift = side_of(second, axis, 0) - side_of(rock, axis, rock->property[MRCM_POROSITY].start[axis]);
        if (size > 0.0 && other_size > 0.0 && (fabs(other_size - size) > 0.01 * size || fabs(shift) > 0.01 * size)) {
            mrcm_warn(rock->monitor,
                      "PorosityFileName: %s has another cell size or origin along %c than %s, and is laid on its cells "
                      "in their order",
                      second->path, 'x' + axis, rock->path);
            return;
        }
    }
}

static double value_at(const mrcm_cell_values *array, const mrcm_box *window, const int at[3])
{
    size_t index = 0;
    for (int axis = 0; axis < 3; axis++)
        index += (window->start[axis] + at[axis] - array->start[axis]) * array->stride[axis];
    return array->values[index];
}

static bool are_equal(const mrcm_cell_values *first, const mrcm_cell_values *second, const mrcm_box *window)
{
    MRCM_FOR_BOX (at, window->size)
        if (value_at(first, window, at) != value_at(second, window, at))
            return false;
    return true;
}

/* The second file covers the whole grid, or else just the window. Its other arrays count where the first has none. */
static mrcm_status add_porosity(const mrcm_box *window, mrcm_rock_file *rock, mrcm_rock_file *second, mrcm_error *error)
{
    mrcm_error first_error = {0};
    const mrcm_status status = read_porosity(rock, rock->cells, second, &first_error);
    const bool covers_window = status == MRCM_BAD_INPUT && mrcm_volume(window->size) < mrcm_volume(rock->cells) &&
                               read_porosity(rock, window->size, second, NULL) == MRCM_OK;
    if (status != MRCM_OK && !covers_window)
        return mrcm_fail(error, status, "PorosityFileName: %s", first_error.message);
    if (covers_window)
        mrcm_account_add(&second->account, "Covers: only the window");
    if (rock->property[MRCM_POROSITY].values)
        mrcm_list_name(&rock->account.passed_over, "%s",
                       *rock->property[MRCM_POROSITY].name ? rock->property[MRCM_POROSITY].name : "its porosity");
    for (int role = 0; role < MRCM_PROPERTY_COUNT; role++) {
        mrcm_cell_values *own = &rock->property[role], *other = &second->property[role];
        if (!other->values)
            continue;
        if (covers_window)
            memcpy(other->start, window->start, sizeof window->start);
        if (role == MRCM_POROSITY || (role > MRCM_POROSITY && !own->values)) {
            *own = *other;
            continue;
        }
        mrcm_list_name(&second->account.passed_over, "%s", other->name);
        if (role > MRCM_POROSITY && !are_equal(own, other, window))
            mrcm_warn(rock->monitor, "PorosityFileName: '%s' in %s is passed over, although it differs from '%s' in %s",
                      other->name, second->path, own->name, rock->path);
    }
    warn_of_other_place(rock, second);
    return MRCM_OK;
}

/* Numbers are never converted. The rock remembers their units, for a warning if it is used in others. */
static void note_units(const mrcm_options *options, const mrcm_rock_file *file, mrcm_rock *rock)
{
    const char *unit = file->length_unit;
    const double *size = options->file_cell_size;
    if (!unit || (size[0] > 0.0 && size[1] > 0.0 && size[2] > 0.0))
        return;
    if (strcmp(unit, "cm") == 0)
        mrcm_warn(file->monitor, "%s has lengths in cm, which are not converted: set FileCellSize", file->path);
    else
        rock->stated_units = strcmp(unit, "m") == 0 ? MRCM_UNITS_METRIC : MRCM_UNITS_FIELD;
}

static mrcm_status read_rock(const mrcm_options *options, const mrcm_monitor *monitor, mrcm_arena *arena,
                             mrcm_rock **result, mrcm_error *error)
{
    const bool has_main_file = *options->file_name;
    mrcm_rock_file rock = {.path = has_main_file ? options->file_name : options->porosity_file_name,
                           .wanted = has_main_file ? options->file_array : "",
                           .for_porosity = !has_main_file,
                           .options = options,
                           .monitor = monitor,
                           .arena = arena};
    if (!*rock.path)
        return mrcm_fail(error, MRCM_BAD_INPUT, "FileName is empty: choose a rock file");
    mrcm_box window;
    MRCM_TRY(take_cells_from_options(options, &rock, error));
    MRCM_TRY(read_by_content(&rock, error));
    MRCM_TRY(mrcm_file_window(&rock, &window, error));
    mrcm_rock_file second;
    const bool has_second_file = has_main_file && *options->porosity_file_name;
    if (has_second_file)
        MRCM_TRY(add_porosity(&window, &rock, &second, error));
    MRCM_TRY(mrcm_check_stated_units(&rock, error));
    MRCM_TRY(mrcm_assemble_rock(options, &rock, &window, result, error));
    note_units(options, &rock, *result);
    return mrcm_write_rock_account(&rock, has_second_file ? &second : NULL, *result, error);
}

mrcm_status mrcm_rock_read(const mrcm_options *options, const mrcm_monitor *monitor, mrcm_rock **rock,
                           mrcm_error *error)
{
    *rock = NULL;
    mrcm_arena arena = {0};
    const mrcm_status status = read_rock(options, monitor, &arena, rock, error);
    mrcm_arena_release(&arena);
    if (status != MRCM_OK) {
        mrcm_rock_destroy(*rock);
        *rock = NULL;
    }
    return status;
}
