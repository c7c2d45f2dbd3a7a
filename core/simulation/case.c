#include "simulation/case.h"

#include "io/curves/curve_table.h"

#include <stdlib.h>

mrcm_status mrcm_load_model(const mrcm_rock *rock, const mrcm_options *options, const mrcm_monitor *monitor,
                            mrcm_model **model, mrcm_error *error)
{
    *model = NULL;
    if (rock->stated_units != MRCM_UNITS_CONSISTENT && rock->stated_units != options->units)
        mrcm_warn(monitor, "the rock file's units are not converted: set Units to %s",
                  mrcm_option_named("Units")->choices[rock->stated_units]);
    if (options->relative_permeability == MRCM_CURVES_COREY)
        return mrcm_model_create(rock, options, NULL, model, error);
    if (!*options->table_file_name)
        return mrcm_fail(error, MRCM_BAD_INPUT, "RelativePermeability is Table, but TableFileName is empty");

    mrcm_arena scratch = {0};
    mrcm_curve_table table;
    mrcm_status status = mrcm_read_curve_table(options->table_file_name, monitor, &scratch, &table, NULL, error);
    if (status == MRCM_OK)
        status = mrcm_model_create(rock, options, &table, model, error);
    mrcm_arena_release(&scratch);
    return status;
}

mrcm_status mrcm_curves_account(const mrcm_options *options, char **text, mrcm_error *error)
{
    *text = calloc(MRCM_ACCOUNT_SIZE, 1);
    if (!*text)
        return mrcm_fail(error, MRCM_NO_MEMORY, "out of memory while writing the account of TableFileName");
    if (options->relative_permeability == MRCM_CURVES_COREY)
        return MRCM_OK;
    mrcm_arena scratch = {0};
    mrcm_curve_table table;
    const mrcm_status status = mrcm_read_curve_table(options->table_file_name, NULL, &scratch, &table, *text, error);
    mrcm_arena_release(&scratch);
    if (status != MRCM_OK) {
        mrcm_text_destroy(*text);
        *text = NULL;
    }
    return status;
}
