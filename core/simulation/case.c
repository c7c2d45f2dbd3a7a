#include "simulation/case.h"

#include "io/text/curve_table.h"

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
    mrcm_status status = mrcm_read_curve_table(options->table_file_name, monitor, &scratch, &table, error);
    if (status == MRCM_OK)
        status = mrcm_model_create(rock, options, &table, model, error);
    mrcm_arena_release(&scratch);
    return status;
}
