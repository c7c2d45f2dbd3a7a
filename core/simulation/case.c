#include "simulation/case.h"

#include "io/curves/curve_table.h"
#include "io/curves/table_keywords.h"
#include "io/curves/tables.h"

#include <math.h>
#include <stdlib.h>

mrcm_status mrcm_load_model(const mrcm_rock *rock, const mrcm_options *options, const mrcm_monitor *monitor,
                            mrcm_model **model, mrcm_error *error)
{
    *model = NULL;
    if (rock->stated_units != MRCM_UNITS_CONSISTENT && rock->stated_units != options->units)
        mrcm_warn(monitor, "the rock file's units are not converted: set Units to %s",
                  mrcm_option_named("Units")->choices[rock->stated_units]);
    mrcm_arena scratch = {0};
    mrcm_fluid_tables tables = {.arena = &scratch};
    mrcm_status status = mrcm_read_tables(options, monitor, &tables, error);
    if (status == MRCM_OK)
        status = mrcm_model_create(rock, options, &tables, model, error);
    mrcm_arena_release(&scratch);
    if (status == MRCM_OK && (*model)->curves.mended_count > 0)
        mrcm_warn(
            monitor,
            "in %d cells, SWL or SWCR is not below both SWU and 1 - SOWCR: these two are raised to 0.001 above it",
            (*model)->curves.mended_count);
    return status;
}

static mrcm_status find_range(const mrcm_options *options, mrcm_arena *arena, double range[2], mrcm_error *error)
{
    mrcm_fluid_tables tables = {.arena = arena};
    mrcm_fluid fluid;
    mrcm_rock_type *types;
    int count;
    MRCM_TRY(mrcm_read_tables(options, NULL, &tables, error));
    MRCM_TRY(mrcm_fluid_init(&fluid, options, tables.plain.saturation ? &tables.plain : NULL, arena, error));
    MRCM_TRY(mrcm_make_rock_types(&tables, &fluid, options, arena, &types, &count, error));
    range[0] = 1.0;
    range[1] = 0.0;
    for (int type = 0; type < count; type++) {
        range[0] = fmin(range[0], types[type].ends.immobile[MRCM_WATER]);
        range[1] = fmax(range[1], types[type].ends.immobile[MRCM_OIL]);
    }
    return MRCM_OK;
}

mrcm_status mrcm_curves_range(const mrcm_options *options, double range[2], mrcm_error *error)
{
    mrcm_arena scratch = {0};
    const mrcm_status status = find_range(options, &scratch, range, error);
    mrcm_arena_release(&scratch);
    return status;
}

static bool has_table_file(const mrcm_options *options)
{
    return options->relative_permeability == MRCM_CURVES_TABLE && (*options->table_file_name || !*options->tables);
}

static mrcm_status settle_tables(mrcm_options *options, const mrcm_monitor *monitor, mrcm_arena *arena,
                                 mrcm_error *error)
{
    mrcm_fluid_tables tables = {.arena = arena};
    char *text;
    MRCM_TRY(mrcm_read_tables(options, monitor, &tables, error));
    MRCM_TRY(mrcm_format_tables(&tables, &text, error));
    MRCM_TRY(mrcm_options_set(options, "Tables", text, error));
    return mrcm_options_set(options, "TableFileName", "", error);
}

mrcm_status mrcm_settle_tables(mrcm_options *options, const mrcm_monitor *monitor, mrcm_error *error)
{
    if (!has_table_file(options) || !options->whole_table)
        return MRCM_OK;
    mrcm_arena scratch = {0};
    const mrcm_status status = settle_tables(options, monitor, &scratch, error);
    mrcm_arena_release(&scratch);
    return status;
}

static mrcm_status write_account(const mrcm_options *options, mrcm_arena *arena, char *text, mrcm_error *error)
{
    mrcm_fluid_tables tables = {.arena = arena};
    if (!options->whole_table)
        return mrcm_read_curve_table(options->table_file_name, NULL, arena, &tables.plain, text, error);
    MRCM_TRY(mrcm_read_tables(options, NULL, &tables, error));
    mrcm_account account = {0};
    for (int kind = 0; kind < MRCM_TABLE_KINDS; kind++)
        if (tables.of[kind].count > 0)
            mrcm_account_add(&account, "%s: %d record(s)", mrcm_table_keyword_of(kind)->name, tables.of[kind].count);
    mrcm_account_write(&account, "Curves", options->table_file_name, *options->tables ? "with Tables" : "whole", text,
                       MRCM_ACCOUNT_SIZE);
    return MRCM_OK;
}

mrcm_status mrcm_curves_account(const mrcm_options *options, char **text, mrcm_error *error)
{
    *text = calloc(MRCM_ACCOUNT_SIZE, 1);
    if (!*text)
        return mrcm_fail(error, MRCM_NO_MEMORY, "out of memory while writing the account of TableFileName");
    if (!has_table_file(options))
        return MRCM_OK;
    mrcm_arena scratch = {0};
    const mrcm_status status = write_account(options, &scratch, *text, error);
    mrcm_arena_release(&scratch);
    if (status != MRCM_OK) {
        mrcm_text_destroy(*text);
        *text = NULL;
    }
    return status;
}
