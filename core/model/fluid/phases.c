#include "model/fluid/phases.h"

#include "model/fluid/initial_state.h"
#include "model/fluid/scaling.h"

#include <math.h>

static bool is_beyond_paper(const mrcm_model *model, const mrcm_rock *rock, const mrcm_options *options,
                            const mrcm_fluid_tables *tables)
{
    bool is_beyond = model->is_compressible || model->initial_pressure || options->entry_pressure > 0.0 ||
                     options->volume_factor[MRCM_WATER] != 1.0 || options->volume_factor[MRCM_OIL] != 1.0 ||
                     model->curves.scaling || rock->arrays[MRCM_ARRAY_PCW];
    for (int kind = 0; kind < MRCM_TABLE_KINDS; kind++)
        is_beyond |= tables->of[kind].count > 0;
    return is_beyond;
}

/* Where tables overrule the options, model->fluid becomes the first rock type with the first region's liquids. */
static mrcm_status find_typical_fluid(mrcm_model *model, const mrcm_options *options, const mrcm_fluid_tables *tables,
                                      mrcm_error *error)
{
    const mrcm_liquid *liquids = model->pvt.liquids[0];
    const mrcm_phase_state water = mrcm_liquid_at(&liquids[MRCM_WATER], liquids[MRCM_WATER].reference);
    const mrcm_phase_state oil = mrcm_liquid_at(&liquids[MRCM_OIL], liquids[MRCM_OIL].reference);
    mrcm_options typical = *options;
    typical.water_viscosity = 1.0 / water.fluidity;
    typical.oil_viscosity = 1.0 / oil.fluidity;
    typical.water_density = water.density;
    typical.oil_density = oil.density;

    mrcm_curve_table table = tables->plain;
    if (tables->of[MRCM_TABLE_SWOF].count > 0) {
        const mrcm_rock_type *type = model->curves.types;
        double *values;
        MRCM_NEW(&model->arena, values, 3 * (size_t)type->rows, error);
        table = (mrcm_curve_table){type->rows, values, values + type->rows, values + 2 * (size_t)type->rows};
        for (int row = 0; row < type->rows; row++) {
            table.saturation[row] = type->pieces[row + 1].start;
            table.water[row] = type->pieces[row + 1].at_start[MRCM_WATER];
            table.oil[row] = type->pieces[row + 1].at_start[MRCM_OIL];
        }
    }
    return mrcm_fluid_init(&model->fluid, &typical, table.saturation ? &table : NULL, &model->arena, error);
}

static mrcm_status find_capillarity(mrcm_model *model, mrcm_error *error)
{
    const mrcm_cell_curves *curves = &model->curves;
    double least[2] = {INFINITY, INFINITY}; /* of the capillary pressure, and of its negative */
    for (int cell = 0; cell < model->grid.cell_count; cell++) {
        if (model->pore_volume[cell] > 0.0) {
            least[0] = fmin(least[0], mrcm_curves_at(curves, cell, 1.0).pc);
            least[1] = fmin(least[1], -mrcm_curves_at(curves, cell, 0.0).pc);
        }
    }
    MRCM_TRY(mrcm_ranks_reduce(model->grid.ranks, MRCM_LEAST, least, 2, error));
    model->has_capillarity = least[0] < -least[1];
    return MRCM_OK;
}

mrcm_status mrcm_take_phases(mrcm_model *model, const mrcm_rock *rock, const mrcm_options *options,
                             const mrcm_fluid_tables *tables, mrcm_error *error)
{
    mrcm_cell_curves *curves = &model->curves;
    MRCM_TRY(mrcm_fluid_init(&model->fluid, options, tables->plain.saturation ? &tables->plain : NULL, &model->arena,
                             error));
    MRCM_TRY(mrcm_make_rock_types(tables, &model->fluid, options, &model->arena, &curves->types, &curves->type_count,
                                  error));
    MRCM_TRY(mrcm_scale_curves(model, rock, options, tables, error));
    MRCM_TRY(mrcm_pvt_init(&model->pvt, rock, options, tables, &model->arena, error));
    model->is_compressible = model->pvt.is_compressible;
    MRCM_TRY(mrcm_find_initial_state(model, rock, options, tables, error));
    if (is_beyond_paper(model, rock, options, tables)) {
        model->is_black_oil = true;
        MRCM_TRY(find_typical_fluid(model, options, tables, error));
        MRCM_TRY(find_capillarity(model, error));
    }
    model->injected_fraction = mrcm_fluid_fraction(&model->fluid, options->injected_saturation);
    return MRCM_OK;
}
