/* Telling a rock file's format, and reading it with its file of porosity. */
#include "io/eclipse/deck.h"
#include "io/rock/assembly.h"
#include "model/rock/rock.h"

#include <string.h>

static mrcm_status read_by_content(mrcm_rock_file *rock, mrcm_error *error)
{
    mrcm_input_file file;
    MRCM_TRY(mrcm_load_file_start(rock->path, rock->arena, &file, error));
    if (mrcm_is_hdf5(&file))
        return mrcm_read_hdf5_rock(rock, error);
    MRCM_TRY(mrcm_load_file(rock->path, rock->arena, &file, error));
    if (mrcm_is_npy(&file))
        return mrcm_read_npy_rock(rock, &file, error);
    MRCM_TRY(mrcm_decode_text(&file, rock->arena, error));
    if (mrcm_is_deck((mrcm_span){file.bytes, file.bytes + file.size}))
        return mrcm_read_eclipse_rock(rock, &file, error);
    return mrcm_read_text_rock(rock, &file, error);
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

static mrcm_status read_porosity(const mrcm_options *options, const mrcm_rock_file *rock, const int cells[3],
                                 mrcm_rock_file *porosity, mrcm_error *error)
{
    *porosity = (mrcm_rock_file){.path = options->porosity_file_name,
                                 .wanted = "",
                                 .for_porosity = true,
                                 .monitor = rock->monitor,
                                 .arena = rock->arena,
                                 .cells = {cells[0], cells[1], cells[2]},
                                 .cells_source = "the grid of FileName"};
    return read_by_content(porosity, error);
}

/* The second file covers the whole grid, or else just the window. Its other arrays count where the first has none. */
static mrcm_status add_porosity(const mrcm_options *options, const mrcm_box *window, mrcm_rock_file *rock,
                                mrcm_error *error)
{
    mrcm_rock_file second;
    mrcm_error first_error = {0};
    const mrcm_status status = read_porosity(options, rock, rock->cells, &second, &first_error);
    const bool covers_window = status == MRCM_BAD_INPUT && mrcm_volume(window->size) < mrcm_volume(rock->cells) &&
                               read_porosity(options, rock, window->size, &second, NULL) == MRCM_OK;
    if (status != MRCM_OK && !covers_window)
        return mrcm_fail(error, status, "PorosityFileName: %s", first_error.message);
    for (int role = MRCM_POROSITY; role < MRCM_PROPERTY_COUNT; role++) {
        if (role != MRCM_POROSITY && rock->property[role].values)
            continue;
        rock->property[role] = second.property[role];
        if (covers_window)
            memcpy(rock->property[role].start, window->start, sizeof window->start);
    }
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
                           .window = options->file_window,
                           .monitor = monitor,
                           .arena = arena};
    if (!*rock.path)
        return mrcm_fail(error, MRCM_BAD_INPUT, "FileName is empty: choose a rock file");
    mrcm_box window;
    MRCM_TRY(take_cells_from_options(options, &rock, error));
    MRCM_TRY(read_by_content(&rock, error));
    MRCM_TRY(mrcm_file_window(&rock, &window, error));
    if (has_main_file && *options->porosity_file_name)
        MRCM_TRY(add_porosity(options, &window, &rock, error));
    MRCM_TRY(mrcm_assemble_rock(options, &rock, &window, result, error));
    note_units(options, &rock, *result);
    return MRCM_OK;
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
