/* Reading a whole deck into a rock and options. */
#include "io/grid/read.h"
#include "io/deck/aquifers.h"
#include "io/deck/fluids.h"
#include "io/deck/refusals.h"
#include "io/deck/runspec.h"
#include "io/deck/schedule/schedule.h"
#include "io/deck/sections.h"
#include "model/units.h"
#include "mrcm/deck.h"

static const double STANDARD_GRAVITY = 9.80665;

/* What holds for every deck, with nothing left of an earlier case. */
static mrcm_status set_model(const mrcm_deck_file *file, mrcm_options *options, mrcm_error *error)
{
    const mrcm_option_info *info;
    for (int index = 0; (info = mrcm_option_at(index)); index++)
        if (info->group == MRCM_GROUP_MODEL)
            MRCM_TRY(mrcm_options_set(options, info->name, info->default_text, error));
    options->units = file->grid.units;
    options->gravity[2] = file->runspec.has_gravity ? -STANDARD_GRAVITY / mrcm_units_of(options->units).metres : 0.0;
    options->upwinding = MRCM_UPWIND_PHASE_POTENTIAL;
    for (int side = 0; side < 6; side++) {
        options->side_condition[side] = MRCM_SIDE_NO_FLOW;
        options->side_value[side] = 0.0;
    }
    return MRCM_OK;
}

static bool mentions_runspec(const mrcm_input_file *input)
{
    return mrcm_mentions_keyword(mrcm_span_of(input->bytes), "RUNSPEC");
}

static mrcm_status read_deck(mrcm_deck_file *file, mrcm_options *options, mrcm_error *error)
{
    const char *path = file->grid.reader.rock->path;
    mrcm_input_file input;
    MRCM_TRY(mrcm_load_text(path, file->arena, &input, error));
    if (!mentions_runspec(&input) && !mrcm_mentions_keyword(mrcm_span_of(input.bytes), "INCLUDE"))
        return mrcm_fail_at(error, path, 0,
                            "expected a whole deck, from RUNSPEC on. A grid alone is for MRCMGridReader");
    mrcm_deck_open(file->deck, &input, file->monitor, file->arena);
    MRCM_TRY(mrcm_begin_deck_aquifers(file, error));
    MRCM_TRY(mrcm_begin_schedule(file, error));
    MRCM_TRY(mrcm_report_refusals(file, mrcm_read_deck_sections(file, error), error));
    MRCM_TRY(set_model(file, options, error));
    MRCM_TRY(mrcm_write_deck_fluids(file, options, error));
    MRCM_TRY(mrcm_write_deck_aquifers(file, options, error));
    MRCM_TRY(mrcm_write_schedule(file, options, error));
    return mrcm_finish_grid(&file->grid, file->rock, error);
}

mrcm_status mrcm_deck_read(mrcm_options *options, const mrcm_monitor *monitor, mrcm_rock **rock, mrcm_error *error)
{
    *rock = NULL;
    if (!*options->file_name)
        return mrcm_fail(error, MRCM_BAD_INPUT, "FileName is empty: choose a deck");
    mrcm_arena arena = {0};
    mrcm_rock_file source = mrcm_file_in_true_shape(options->file_name, monitor, &arena);
    mrcm_deck_file *file;
    MRCM_NEW(&arena, file, 1, error);
    source.format = "an Eclipse deck";
    file->grid.reader.rock = &source;
    file->grid.units = MRCM_UNITS_METRIC;
    file->arena = file->tables.arena = &arena;
    file->deck = &file->grid.reader.deck;
    file->monitor = monitor;
    file->runspec = mrcm_default_runspec();
    file->ignores_unsupported = options->ignore_unsupported;

    const mrcm_status status = read_deck(file, options, error);
    if (status == MRCM_OK)
        *rock = file->rock;
    else
        mrcm_rock_destroy(file->rock);
    mrcm_rock_destroy(file->grid.draft);
    mrcm_arena_release(&arena);
    return status;
}

bool mrcm_deck_recognises(const char *path)
{
    mrcm_arena arena = {0};
    mrcm_input_file start;
    const bool is_deck = path && mrcm_load_file_start(path, &arena, &start, NULL) == MRCM_OK &&
                         mrcm_decode_text(&start, &arena, NULL) == MRCM_OK && mentions_runspec(&start);
    mrcm_arena_release(&arena);
    return is_deck;
}
