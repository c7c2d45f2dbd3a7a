#include "model/fluid/scaling.h"

#include "model/fluid/regions.h"

#include <math.h>

/* The least range of saturation in which both phases move. */
static const double NARROWEST = 1e-3;

/* Of Leverett's function: pascals from dyn/cm, over the root of millidarcies. */
static const double LEVERETT = 31831.6;

static double own_or(const mrcm_rock *rock, mrcm_rock_array which, int cell, double otherwise)
{
    return rock->arrays[which] && !isnan(rock->arrays[which][cell]) ? rock->arrays[which][cell] : otherwise;
}

static mrcm_end_points end_points_of(const mrcm_rock *rock, int cell, const mrcm_end_points *tabled)
{
    static const mrcm_rock_array greatest[] = {MRCM_ARRAY_KRW, MRCM_ARRAY_KRO};
    static const mrcm_rock_array displacing[] = {MRCM_ARRAY_KRWR, MRCM_ARRAY_KRORW};
    const double residual = own_or(rock, MRCM_ARRAY_SOWCR, cell, NAN);
    mrcm_end_points ends = {.least = own_or(rock, MRCM_ARRAY_SWL, cell, tabled->least),
                            .most = own_or(rock, MRCM_ARRAY_SWU, cell, tabled->most),
                            .immobile = {own_or(rock, MRCM_ARRAY_SWCR, cell, tabled->immobile[MRCM_WATER]),
                                         isnan(residual) ? tabled->immobile[MRCM_OIL] : 1.0 - residual}};
    for (int phase = 0; phase < MRCM_PHASES; phase++) {
        ends.greatest[phase] = own_or(rock, greatest[phase], cell, tabled->greatest[phase]);
        ends.displacing[phase] = rock->arrays[displacing[phase]]
                                     ? own_or(rock, displacing[phase], cell, tabled->displacing[phase])
                                     : tabled->displacing[phase] * (ends.greatest[phase] / tabled->greatest[phase]);
        ends.greatest[phase] = fmax(ends.greatest[phase], ends.displacing[phase]);
    }
    return ends;
}

/* Field models often have a few tight cells whose end points cross. Whether this one was such a cell. */
static bool mend(mrcm_end_points *ends)
{
    const double start = fmax(ends->least, ends->immobile[MRCM_WATER]);
    if (fmin(ends->most, ends->immobile[MRCM_OIL]) - start >= NARROWEST)
        return false;
    const double mended = fmin(start, 1.0 - NARROWEST), end = fmin(mended + NARROWEST, 1.0);
    ends->least = fmin(ends->least, mended);
    ends->immobile[MRCM_WATER] = fmin(ends->immobile[MRCM_WATER], mended);
    ends->most = fmax(ends->most, end);
    ends->immobile[MRCM_OIL] = fmax(ends->immobile[MRCM_OIL], end);
    return true;
}

/* A phase's curve has an inner leg, from where it is immobile to where the other phase is, and an outer one beyond. The
 * inner one is measured from its zero, which so stays exact. */
static mrcm_scaled_curve scale_curve(int phase, const mrcm_end_points *own, const mrcm_end_points *tabled,
                                     bool by_three_points)
{
    const bool is_water = phase == MRCM_WATER;
    const double zero = own->immobile[phase], far = is_water ? own->most : own->least;
    const double tabled_zero = tabled->immobile[phase], tabled_middle = tabled->immobile[1 - phase];
    const double tabled_far = is_water ? tabled->most : tabled->least;
    const double middle = by_three_points
                              ? own->immobile[1 - phase]
                              : zero + (far - zero) * ((tabled_middle - tabled_zero) / (tabled_far - tabled_zero));
    const mrcm_scaled_leg inner = {{zero, tabled_zero, (tabled_middle - tabled_zero) / (middle - zero)},
                                   .gain = own->displacing[phase] / tabled->displacing[phase]};
    mrcm_scaled_leg outer = inner;
    if ((is_water ? far - middle : middle - far) > 1e-12) {
        const double rise = own->greatest[phase] - own->displacing[phase];
        const double tabled_rise = tabled->greatest[phase] - tabled->displacing[phase];
        const bool is_level = tabled_rise <= 1e-12 * tabled->greatest[phase];
        outer.stretch = (mrcm_stretch){middle, tabled_middle, (tabled_far - tabled_middle) / (far - middle)};
        outer.gain = is_level ? 0.0 : rise / tabled_rise;
        outer.tilt = is_level ? rise / (far - middle) : 0.0;
        outer.base = own->displacing[phase] - outer.gain * tabled->displacing[phase];
    }
    return is_water ? (mrcm_scaled_curve){zero, middle, far, {inner, outer}}
                    : (mrcm_scaled_curve){far, middle, zero, {outer, inner}};
}

static mrcm_status scale_end_points(mrcm_model *model, const mrcm_rock *rock, bool by_three_points, mrcm_error *error)
{
    mrcm_cell_curves *curves = &model->curves;
    MRCM_NEW(&model->arena, curves->scaling, model->grid.cell_count, error);
    for (int cell = 0; cell < model->grid.cell_count; cell++) {
        const mrcm_end_points *tabled = &curves->types[curves->type[cell]].ends;
        mrcm_end_points own = model->pore_volume[cell] > 0.0 ? end_points_of(rock, cell, tabled) : *tabled;
        curves->mended_count += mend(&own) && model->pore_volume[cell] > 0.0 && mrcm_grid_owns(&model->grid, cell);
        mrcm_cell_scaling *scaling = &curves->scaling[cell];
        for (int phase = 0; phase < MRCM_PHASES; phase++) {
            if (!(own.displacing[phase] > 0.0))
                return mrcm_fail(error, MRCM_BAD_INPUT, MRCM_CELL_FORMAT ": %s must be positive",
                                 MRCM_CELL(&model->grid, cell), phase == MRCM_WATER ? "KRW and KRWR" : "KRO and KRORW");
            scaling->kr[phase] = scale_curve(phase, &own, tabled, by_three_points);
        }
        scaling->pc = (mrcm_stretch){own.least, tabled->least, (tabled->most - tabled->least) / (own.most - own.least)};
        scaling->most = own.most;
    }
    return mrcm_ranks_reduce_integers(model->grid.ranks, MRCM_SUM, &curves->mended_count, 1, error);
}

mrcm_status mrcm_need_pc_factors(mrcm_model *model, mrcm_error *error)
{
    if (model->curves.pc_factor)
        return MRCM_OK;
    MRCM_NEW(&model->arena, model->curves.pc_factor, model->grid.cell_count, error);
    for (int cell = 0; cell < model->grid.cell_count; cell++)
        model->curves.pc_factor[cell] = 1.0;
    return MRCM_OK;
}

/* A table that starts at zero has nothing to scale. */
static mrcm_status scale_by_greatest_pc(mrcm_model *model, const mrcm_rock *rock, mrcm_error *error)
{
    mrcm_cell_curves *curves = &model->curves;
    MRCM_TRY(mrcm_need_pc_factors(model, error));
    for (int cell = 0; cell < model->grid.cell_count; cell++) {
        const double tabled = curves->types[curves->type[cell]].ends.greatest[MRCM_CAPILLARY];
        if (model->pore_volume[cell] == 0.0 || tabled == 0.0)
            continue;
        curves->pc_factor[cell] = own_or(rock, MRCM_ARRAY_PCW, cell, tabled) / tabled;
        if (curves->pc_factor[cell] < 0.0)
            return mrcm_fail(error, MRCM_BAD_INPUT,
                             MRCM_CELL_FORMAT ": PCW is %g, but must have the sign of its table's first Pc, %g",
                             MRCM_CELL(&model->grid, cell), rock->arrays[MRCM_ARRAY_PCW][cell], tabled);
    }
    return MRCM_OK;
}

static mrcm_status scale_by_leverett(mrcm_model *model, const mrcm_rock *rock, double porosity, const double *items,
                                     mrcm_error *error)
{
    const int direction = (int)items[MRCM_JFUNC_DIRECTION];
    MRCM_TRY(mrcm_need_pc_factors(model, error));
    for (int cell = 0; cell < model->grid.cell_count; cell++) {
        if (model->pore_volume[cell] == 0.0)
            continue;
        const double permeability = direction > 0 ? model->permeability[direction - 1][cell]
                                                  : 0.5 * (model->permeability[0][cell] + model->permeability[1][cell]);
        if (permeability == 0.0)
            return mrcm_fail(error, MRCM_BAD_INPUT,
                             MRCM_CELL_FORMAT ": JFUNC divides by the permeability, which is zero in its direction",
                             MRCM_CELL(&model->grid, cell));
        model->curves.pc_factor[cell] =
            LEVERETT / model->units.pascals * items[MRCM_JFUNC_TENSION] *
            pow(rock->porosity ? rock->porosity[cell] : porosity, items[MRCM_JFUNC_POROSITY_POWER]) /
            pow(permeability, items[MRCM_JFUNC_PERMEABILITY_POWER]);
    }
    return MRCM_OK;
}

mrcm_status mrcm_scale_curves(mrcm_model *model, const mrcm_rock *rock, const mrcm_options *options,
                              const mrcm_fluid_tables *tables, mrcm_error *error)
{
    MRCM_TRY(mrcm_take_regions(rock, MRCM_ARRAY_ROCK_TYPE, model->curves.type_count, "the tables of curves",
                               &model->arena, &model->curves.type, error));
    bool has_end_points = false;
    for (int which = MRCM_ARRAY_SWL; which < MRCM_ARRAY_PCW; which++)
        has_end_points |= rock->arrays[which] != NULL;
    if (has_end_points)
        MRCM_TRY(scale_end_points(model, rock, mrcm_tables_item(tables, MRCM_TABLE_SCALECRS, 0, 0.0) != 0.0, error));
    if (mrcm_tables_item(tables, MRCM_TABLE_JFUNC, MRCM_JFUNC_PHASES, 2.0) != 2.0)
        return scale_by_leverett(model, rock, options->porosity, tables->of[MRCM_TABLE_JFUNC].table->values, error);
    return rock->arrays[MRCM_ARRAY_PCW] ? scale_by_greatest_pc(model, rock, error) : MRCM_OK;
}
