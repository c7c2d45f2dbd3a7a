#include "io/grid/read.h"

#include "io/eclipse/binary.h"
#include "io/eclipse/lines.h"
#include "io/grid/build.h"
#include "io/grid/egrid.h"
#include "io/grid/sections.h"
#include "io/rock/rock_account.h"
#include "model/units.h"

#include <math.h>
#include <string.h>

/* The rock has the properties, pore volumes and depths already. */
static bool is_worth_keeping(const mrcm_eclipse_reader *reader, int array)
{
    const mrcm_deck_array *source = &reader->arrays[array];
    if (!source->values || array == MRCM_ACTIVE || mrcm_find_word(mrcm_span_of(source->keyword), "PORV DEPTH") >= 0)
        return false;
    for (int cell = 0; cell < mrcm_volume(reader->rock->cells); cell++)
        if (!isnan(source->values[cell]))
            return true;
    return false;
}

static mrcm_status keep_other_arrays(mrcm_eclipse_reader *reader, mrcm_rock *rock, mrcm_error *error)
{
    const size_t count = rock->grid.cell_count;
    mrcm_name_list names = {0};
    for (int array = MRCM_NET_TO_GROSS; array < MRCM_ARRAY_COUNT + reader->further_count; array++) {
        mrcm_deck_array *source = &reader->arrays[array];
        if (!is_worth_keeping(reader, array))
            continue;
        char *name = mrcm_copy_text(&rock->arena, source->keyword, strlen(source->keyword), error);
        if (!name)
            return MRCM_NO_MEMORY;
        for (char *letter = name; *letter; letter++)
            *letter = mrcm_upper(*letter);
        mrcm_field other = {.name = name, .components = 1};
        MRCM_NEW(&rock->arena, other.values, count, error);
        memcpy(other.values, source->values, count * sizeof *other.values);
        MRCM_APPEND(&rock->arena, rock->others, rock->other_count, other, error);
        mrcm_release(reader->rock->arena, source->values);
        mrcm_list_name(&names, "%s", name);
    }
    mrcm_account_add(&reader->rock->account, "Other arrays: %s", names.count > 0 ? names.text : "none");
    return MRCM_OK;
}

static void describe(const mrcm_grid_file *grid, const mrcm_rock *rock)
{
    mrcm_account *account = &grid->reader.rock->account;
    const mrcm_eclipse_geometry *geometry = &grid->geometry;
    static const char *const systems[] = {"", "METRIC", "FIELD", "LAB"};
    const bool is_converted = grid->grid_unit > 0.0 && grid->grid_unit != mrcm_units_of(rock->stated_units).metres;
    mrcm_account_add(account, "Shape: %s",
                     geometry->pillars       ? "corner points"
                     : geometry->node_depths ? "blocks under DEPTHZ"
                     : geometry->tops        ? "blocks"
                                             : "blocks, from depth 0 since there is no TOPS");
    mrcm_account_add(account, "Units: %s%s", systems[rock->stated_units],
                     is_converted ? ", to which the lengths in GRIDUNIT were converted"
                     : grid->units == MRCM_UNITS_CONSISTENT && grid->grid_unit == 0.0 ? ", since the file names none"
                                                                                      : "");
    mrcm_account_add(account, "Connections besides the faces: %d", rock->connection_count);
}

mrcm_status mrcm_finish_grid(mrcm_grid_file *grid, mrcm_rock *rock, mrcm_error *error)
{
    describe(grid, rock);
    MRCM_TRY(keep_other_arrays(&grid->reader, rock, error));
    return mrcm_write_rock_account(grid->reader.rock, NULL, rock, error);
}

mrcm_rock_file mrcm_file_in_true_shape(const char *path, const mrcm_monitor *monitor, mrcm_arena *arena)
{
    static const mrcm_options as_written = {
        .file_scale = 1.0, .file_porosity_scale = 1.0, .file_transform = MRCM_TRANSFORM_NONE};
    return (mrcm_rock_file){.path = path,
                            .wanted = "",
                            .in_true_shape = true,
                            .options = &as_written,
                            .monitor = monitor,
                            .arena = arena,
                            .format = "Eclipse input"};
}

static mrcm_status read_grid(mrcm_grid_file *grid, mrcm_rock **rock, mrcm_error *error)
{
    mrcm_rock_file *file = grid->reader.rock;
    mrcm_input_file input;
    MRCM_TRY(mrcm_load_file_start(file->path, file->arena, &input, error));
    const bool is_binary = mrcm_is_binary_eclipse(&input);
    if (!is_binary)
        MRCM_TRY(mrcm_load_text(file->path, file->arena, &input, error));
    mrcm_deck_open(&grid->reader.deck, &input, file->monitor, file->arena);
    MRCM_TRY((is_binary ? mrcm_read_egrid_and_init : mrcm_read_grid_sections)(grid, error));
    MRCM_TRY(mrcm_build_grid(grid, rock, error));
    MRCM_TRY(mrcm_read_later_sections(grid, error));
    return mrcm_finish_grid(grid, *rock, error);
}

mrcm_status mrcm_rock_read_grid(const char *path, const mrcm_monitor *monitor, mrcm_rock **rock, mrcm_error *error)
{
    *rock = NULL;
    if (!path || !*path)
        return mrcm_fail(error, MRCM_BAD_INPUT, "FileName is empty: choose a deck, or a GRDECL or EGRID file");
    mrcm_arena arena = {0};
    mrcm_rock_file file = mrcm_file_in_true_shape(path, monitor, &arena);
    mrcm_grid_file *grid;
    MRCM_NEW(&arena, grid, 1, error);
    grid->reader.rock = &file;
    const mrcm_status status = read_grid(grid, rock, error);
    mrcm_rock_destroy(grid->draft);
    mrcm_arena_release(&arena);
    if (status != MRCM_OK) {
        mrcm_rock_destroy(*rock);
        *rock = NULL;
    }
    return status;
}

static bool recognises(const char *path, mrcm_arena *arena)
{
    mrcm_input_file start;
    if (mrcm_load_file_start(path, arena, &start, NULL) != MRCM_OK)
        return false;
    if (mrcm_is_binary_eclipse(&start))
        return memmem(start.bytes, start.size, "GRIDHEAD", 8) || memmem(start.bytes, start.size, "SPECGRID", 8) ||
               (memmem(start.bytes, start.size, "INTEHEAD", 8) && memmem(start.bytes, start.size, "PORV    ", 8));
    if (mrcm_decode_text(&start, arena, NULL) != MRCM_OK)
        return false;
    const mrcm_span text = mrcm_span_of(start.bytes);
    return mrcm_is_deck(text) && (mrcm_mentions_keyword(text, "RUNSPEC GDFILE") ||
                                  (mrcm_mentions_keyword(text, "DIMENS SPECGRID") &&
                                   mrcm_mentions_keyword(text, "COORD ZCORN DX DY DZ DXV DYV DZV TOPS INCLUDE")));
}

bool mrcm_grid_recognises(const char *path)
{
    mrcm_arena arena = {0};
    const bool is_grid = path && recognises(path, &arena);
    mrcm_arena_release(&arena);
    return is_grid;
}
