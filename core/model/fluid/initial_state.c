#include "model/fluid/initial_state.h"

#include "model/fluid/equilibrium.h"

/* `given` may be NULL. */
static mrcm_status fill(mrcm_model *model, const double *given, double otherwise, double **values, mrcm_error *error)
{
    MRCM_TRY(mrcm_grid_new_padded(&model->grid, &model->arena, values, error));
    for (int cell = 0; cell < model->grid.cell_count; cell++)
        if (model->pore_volume[cell] > 0.0)
            (*values)[cell] = given ? given[cell] : otherwise;
    return MRCM_OK;
}

mrcm_status mrcm_find_initial_state(mrcm_model *model, const mrcm_rock *rock, const mrcm_options *options,
                                    const mrcm_fluid_tables *tables, mrcm_error *error)
{
    const double *saturation = rock->arrays[MRCM_ARRAY_SATURATION], *pressure = rock->arrays[MRCM_ARRAY_PRESSURE];
    double items[MRCM_EQUIL_ACCURACY + 1] = {[MRCM_EQUIL_DATUM] = options->datum_depth,
                                             [MRCM_EQUIL_PRESSURE] = options->initial_pressure,
                                             [MRCM_EQUIL_CONTACT] = options->contact_depth};
    const mrcm_table_list typed = {options->equilibrium, &(mrcm_table){1, MRCM_EQUIL_ACCURACY + 1, items}};
    const mrcm_table_list *records = tables->of[MRCM_TABLE_EQUIL].count > 0 ? &tables->of[MRCM_TABLE_EQUIL] : &typed;

    model->initial_saturation = options->initial_saturation;
    if (saturation || records->count > 0)
        MRCM_TRY(fill(model, saturation, 0.0, &model->initial_saturations, error));
    if (pressure || records->count > 0 || options->initial_pressure > 0.0)
        MRCM_TRY(fill(model, pressure, options->initial_pressure, &model->initial_pressure, error));
    if (model->is_compressible && !pressure && records == &typed && options->initial_pressure == 0.0)
        return mrcm_fail(error, MRCM_BAD_INPUT,
                         "a compressible case needs a pressure to start from: set InitialPressure, or give EQUIL in "
                         "Tables");
    if (records->count > 0)
        return mrcm_equilibrate(model, rock, options, tables, records, error);
    if (rock->arrays[MRCM_ARRAY_SWATINIT])
        return mrcm_fail(error, MRCM_BAD_INPUT,
                         "SWATINIT needs an equilibrium: switch Equilibrium on, or give EQUIL in Tables");
    return MRCM_OK;
}

mrcm_status mrcm_model_take_saturation(const mrcm_model *model, const double *given, double *saturation,
                                       mrcm_error *error)
{
    const double rounding = 1e-6; /* what single precision or a filter's arithmetic may add */
    given = given ? given : model->initial_saturations;
    for (int cell = 0; cell < model->grid.cell_count; cell++) {
        const double value = model->pore_volume[cell] == 0.0 ? 0.0 : given ? given[cell] : model->initial_saturation;
        if (!(value >= -rounding && value <= 1.0 + rounding))
            return mrcm_fail(error, MRCM_BAD_INPUT, MRCM_CELL_FORMAT ": saturation %g is outside [0, 1]",
                             MRCM_CELL(&model->grid, cell), value);
        saturation[cell] = value < 0.0 ? 0.0 : value > 1.0 ? 1.0 : value;
    }
    return MRCM_OK;
}
