#include "model/fluid/fluid.h"

#include <math.h>
#include <string.h>

static mrcm_status init_corey(mrcm_fluid *fluid, const mrcm_options *options, mrcm_error *error)
{
    fluid->lowest = options->residual_water;
    fluid->highest = 1.0 - options->residual_oil;
    if (!(fluid->highest - fluid->lowest > 1e-6))
        return mrcm_fail(error, MRCM_BAD_INPUT,
                         "ResidualWater (%g) and ResidualOil (%g) leave no saturation at which both phases move: "
                         "their sum must be below 1",
                         options->residual_water, options->residual_oil);
    fluid->water_scale *= options->water_end_point;
    fluid->oil_scale *= options->oil_end_point;
    fluid->water_exponent = options->water_exponent;
    fluid->oil_exponent = options->oil_exponent;
    const bool quadratic = fluid->water_exponent == 2.0 && fluid->oil_exponent == 2.0;
    fluid->kind = quadratic ? MRCM_FLUID_QUADRATIC : MRCM_FLUID_POWER;
    return MRCM_OK;
}

static mrcm_status check_row(const mrcm_curve_table *table, int row, mrcm_error *error)
{
    const double saturation = table->saturation[row], water = table->water[row], oil = table->oil[row];
    if (!(saturation >= 0.0 && saturation <= 1.0))
        return mrcm_fail(error, MRCM_BAD_INPUT, "the saturation %g is outside [0, 1]", saturation);
    if (!(water >= 0.0 && oil >= 0.0 && isfinite(water + oil)))
        return mrcm_fail(error, MRCM_BAD_INPUT, "krw is %g and kro is %g, but both must be finite and not negative",
                         water, oil);
    if (water + oil == 0.0)
        return mrcm_fail(error, MRCM_BAD_INPUT, "krw and kro are both zero, so nothing could flow at the saturation %g",
                         saturation);
    if (row == 0)
        return MRCM_OK;
    if (!(saturation > table->saturation[row - 1]))
        return mrcm_fail(error, MRCM_BAD_INPUT, "the saturation must rise, but %g follows %g", saturation,
                         table->saturation[row - 1]);
    if (water < table->water[row - 1])
        return mrcm_fail(error, MRCM_BAD_INPUT, "krw must not fall as the water saturation rises, but %g follows %g",
                         water, table->water[row - 1]);
    if (oil > table->oil[row - 1])
        return mrcm_fail(error, MRCM_BAD_INPUT, "kro must not rise with the water saturation, but %g follows %g", oil,
                         table->oil[row - 1]);
    return MRCM_OK;
}

static mrcm_status check_table(const mrcm_curve_table *table, mrcm_error *error)
{
    if (table->rows < 2)
        return mrcm_fail(error, MRCM_BAD_INPUT, "TableFileName: the table needs at least 2 rows, but has %d",
                         table->rows);
    for (int row = 0; row < table->rows; row++)
        if (check_row(table, row, error) != MRCM_OK) {
            mrcm_add_context(error, "TableFileName: row %d of the table", row + 1);
            return MRCM_BAD_INPUT;
        }
    if (table->water[0] != 0.0)
        return mrcm_fail(error, MRCM_BAD_INPUT,
                         "TableFileName: krw is %g in the first row, but must start at 0, or water could leave a cell "
                         "that holds none",
                         table->water[0]);
    if (table->oil[table->rows - 1] != 0.0)
        return mrcm_fail(error, MRCM_BAD_INPUT,
                         "TableFileName: kro is %g in the last row, but must end at 0, or oil could leave a cell that "
                         "holds none",
                         table->oil[table->rows - 1]);
    return MRCM_OK;
}

static mrcm_status copy_column(const double *values, int rows, mrcm_arena *arena, double **copy, mrcm_error *error)
{
    MRCM_NEW(arena, *copy, rows, error);
    memcpy(*copy, values, rows * sizeof *values);
    return MRCM_OK;
}

static void cut_into_pieces(mrcm_fluid *fluid)
{
    const mrcm_curve_table *table = &fluid->table;
    fluid->pieces[0] = (mrcm_curve_piece){0.0, table->saturation[0], {.oil = fluid->oil_scale * table->oil[0]}};
    for (int row = 0; row < table->rows; row++) {
        mrcm_curve_piece *piece = &fluid->pieces[row + 1];
        piece->start = table->saturation[row];
        piece->end = INFINITY;
        piece->at_start.water = fluid->water_scale * table->water[row];
        piece->at_start.oil = fluid->oil_scale * table->oil[row];
        if (row + 1 == table->rows)
            break;
        piece->end = table->saturation[row + 1];
        const double width = piece->end - piece->start;
        piece->at_start.water_slope = fluid->water_scale * (table->water[row + 1] - table->water[row]) / width;
        piece->at_start.oil_slope = fluid->oil_scale * (table->oil[row + 1] - table->oil[row]) / width;
    }
    for (int bin = 0, piece = 0; bin <= MRCM_CURVE_BINS; bin++) {
        while ((double)bin / MRCM_CURVE_BINS >= fluid->pieces[piece].end)
            piece++;
        fluid->first_piece[bin] = piece;
    }
}

static mrcm_status init_table(mrcm_fluid *fluid, const mrcm_curve_table *table, mrcm_arena *arena, mrcm_error *error)
{
    MRCM_TRY(check_table(table, error));
    fluid->kind = MRCM_FLUID_TABLE;
    fluid->table.rows = table->rows;
    MRCM_TRY(copy_column(table->saturation, table->rows, arena, &fluid->table.saturation, error));
    MRCM_TRY(copy_column(table->water, table->rows, arena, &fluid->table.water, error));
    MRCM_TRY(copy_column(table->oil, table->rows, arena, &fluid->table.oil, error));
    MRCM_NEW(arena, fluid->pieces, table->rows + 1, error);
    MRCM_NEW(arena, fluid->first_piece, MRCM_CURVE_BINS + 1, error);
    cut_into_pieces(fluid);
    for (int row = 0; row < table->rows && table->water[row] == 0.0; row++)
        fluid->lowest = table->saturation[row];
    for (int row = table->rows - 1; row >= 0 && table->oil[row] == 0.0; row--)
        fluid->highest = table->saturation[row];
    return MRCM_OK;
}

/* Products and squares of mobilities must neither overflow nor vanish. */
static mrcm_status check_scale(double scale, const char *phase, mrcm_error *error)
{
    if (scale >= 1e-30 && scale <= 1e30)
        return MRCM_OK;
    return mrcm_fail(error, MRCM_BAD_INPUT, "%sEndPoint over %sViscosity is %g, but must lie between 1e-30 and 1e30",
                     phase, phase, scale);
}

mrcm_status mrcm_fluid_init(mrcm_fluid *fluid, const mrcm_options *options, const mrcm_curve_table *table,
                            mrcm_arena *arena, mrcm_error *error)
{
    *fluid = (mrcm_fluid){.water_density = options->water_density,
                          .oil_density = options->oil_density,
                          .water_scale = 1.0 / options->water_viscosity,
                          .oil_scale = 1.0 / options->oil_viscosity};
    MRCM_TRY(table ? init_table(fluid, table, arena, error) : init_corey(fluid, options, error));
    fluid->stretch = 1.0 / (fluid->highest - fluid->lowest);
    MRCM_TRY(check_scale(fluid->water_scale, "Water", error));
    return check_scale(fluid->oil_scale, "Oil", error);
}

/* Whole exponents are the usual ones, and multiplying is many times faster than pow. */
static double power(double base, double exponent)
{
    const int whole = (int)exponent;
    if (whole != exponent)
        return pow(base, exponent);
    double product = 1.0;
    for (int factor = 0; factor < whole; factor++)
        product *= base;
    return product;
}

mrcm_mobility mrcm_fluid_power(const mrcm_fluid *fluid, double saturation)
{
    const double mobile = mrcm_clamp(saturation, fluid->lowest, fluid->highest);
    const double water = (mobile - fluid->lowest) * fluid->stretch, oil = (fluid->highest - mobile) * fluid->stretch;
    const double slope = mobile == saturation ? fluid->stretch : 0.0;
    const double water_part = fluid->water_scale * power(water, fluid->water_exponent - 1.0);
    const double oil_part = fluid->oil_scale * power(oil, fluid->oil_exponent - 1.0);
    return (mrcm_mobility){water_part * water, oil_part * oil, slope * fluid->water_exponent * water_part,
                           -slope * fluid->oil_exponent * oil_part};
}

double mrcm_fluid_fraction(const mrcm_fluid *fluid, double saturation)
{
    const mrcm_mobility mobility = mrcm_fluid_mobility(fluid, saturation);
    return mobility.water / (mobility.water + mobility.oil);
}

double mrcm_fluid_sample(const mrcm_fluid *fluid, int index, int last)
{
    const double share = 0.5 - 0.5 * cos(M_PI * index / last);
    return (1.0 - share) * fluid->lowest + share * fluid->highest;
}

/* Inlined with each kind of curve, so that the quadratic loops vectorise. */
static inline void evaluate_with(mrcm_mobility (*curves)(const mrcm_fluid *, double), const mrcm_fluid *fluid,
                                 int count, const double *saturation, double *total, double *fraction)
{
    const mrcm_fluid constants = *fluid; /* a copy, which the stores cannot change */
    if (!fraction) {
        for (int index = 0; index < count; index++) {
            const mrcm_mobility mobility = curves(&constants, saturation[index]);
            total[index] = mobility.water + mobility.oil;
        }
        return;
    }
    for (int index = 0; index < count; index++) {
        const mrcm_mobility mobility = curves(&constants, saturation[index]);
        total[index] = mobility.water + mobility.oil;
        fraction[index] = mobility.water / (mobility.water + mobility.oil);
    }
}

void mrcm_fluid_evaluate(const mrcm_fluid *fluid, int count, const double *saturation, double *total, double *fraction)
{
    if (fluid->kind == MRCM_FLUID_QUADRATIC)
        evaluate_with(mrcm_fluid_quadratic, fluid, count, saturation, total, fraction);
    else
        evaluate_with(mrcm_fluid_mobility, fluid, count, saturation, total, fraction);
}
