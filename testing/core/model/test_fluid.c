/* Mobilities against their formulas, and curves that must be refused. */
#include "model/fluid/fluid.h"
#include "support/check.h"

static mrcm_status make_fluid(const char *settings, const mrcm_curve_table *table, mrcm_arena *arena, mrcm_fluid *fluid,
                              mrcm_error *error)
{
    mrcm_options *options = options_with("%s", settings);
    const mrcm_status status = mrcm_fluid_init(fluid, options, table, arena, error);
    mrcm_options_destroy(options);
    return status;
}

static void assert_mobility(const mrcm_fluid *fluid, double saturation, double water, double oil)
{
    const mrcm_mobility at = mrcm_fluid_mobility(fluid, saturation);
    const mrcm_mobility below = mrcm_fluid_mobility(fluid, saturation - 1e-6);
    const mrcm_mobility above = mrcm_fluid_mobility(fluid, saturation + 1e-6);
    assert_near(at.water, water, 1e-14);
    assert_near(at.oil, oil, 1e-14);
    assert_near(at.water_slope, (above.water - below.water) / 2e-6, 1e-7);
    assert_near(at.oil_slope, (above.oil - below.oil) / 2e-6, 1e-7);
    double total = 0.0, fraction = 0.0;
    mrcm_fluid_evaluate(fluid, 1, &saturation, &total, &fraction);
    assert_near(total, water + oil, 1e-14);
    assert_near(fraction, water / (water + oil), 1e-14);
}

static void corey_curves_follow_their_formula(void **state)
{
    (void)state;
    const double exponents[][2] = {{2, 2}, {1, 3}, {2.5, 1.2}};
    for (int index = 0; index < 3; index++) {
        const double *exponent = exponents[index];
        mrcm_options *options = options_with(
            "WaterExponent = %g; OilExponent = %g; ResidualWater = 0.2; ResidualOil = 0.3; WaterEndPoint = 0.4;"
            "OilEndPoint = 0.9; WaterViscosity = 0.5; OilViscosity = 3",
            exponent[0], exponent[1]);
        mrcm_fluid fluid;
        assert_ok(mrcm_fluid_init(&fluid, options, NULL, NULL, &error));
        for (int sample = 0; sample < 20; sample++) {
            const double saturation = (sample + 0.5) / 20, mobile = fmin(fmax((saturation - 0.2) / 0.5, 0.0), 1.0);
            assert_mobility(&fluid, saturation, 0.8 * pow(mobile, exponent[0]), 0.3 * pow(1.0 - mobile, exponent[1]));
        }
        mrcm_options_destroy(options);
    }
}

static void tables_are_linear_between_rows_and_constant_outside(void **state)
{
    (void)state;
    const mrcm_curve_table table = {5, (double[]){0.1, 0.2, 0.5, 0.501, 0.8}, (double[]){0, 0, 0.3, 0.301, 0.6},
                                    (double[]){1, 0.8, 0.2, 0.1, 0}};
    mrcm_arena arena = {0};
    mrcm_fluid fluid;
    assert_ok(make_fluid("OilViscosity = 2", &table, &arena, &fluid, &error));
    assert_mobility(&fluid, 0.05, 0.0, 0.5);
    assert_mobility(&fluid, 0.15, 0.0, 0.45);
    assert_mobility(&fluid, 0.3, 0.1, 0.3);
    assert_mobility(&fluid, 0.5005, 0.3005, 0.075);
    assert_mobility(&fluid, 0.9, 0.6, 0.0);
    assert_true(fluid.lowest == 0.2 && fluid.highest == 0.8);
    mrcm_arena_release(&arena);
}

static void impossible_curves_are_refused(void **state)
{
    (void)state;
    struct {
        double saturation[3], water[3], oil[3];
        const char *words;
    } tables[] = {
        {{0, 50, 100}, {0, 0.5, 1}, {1, 0.5, 0}, "row 2 of the table: the saturation 50 is outside"},
        {{0, 0.5, 0.5}, {0, 0.5, 1}, {1, 0.5, 0}, "row 3 of the table: the saturation must rise"},
        {{0, 0.5, 1}, {0, NAN, 1}, {1, 0.5, 0}, "finite"},
        {{0, 0.5, 1}, {0, 0.5, 0.4}, {1, 0.5, 0}, "krw must not fall"},
        {{0, 0.5, 1}, {0, 0.5, 1}, {0.4, 0.5, 0}, "kro must not rise"},
        {{0, 0.5, 1}, {0, 0, 1}, {1, 0, 0}, "both zero"},
        {{0, 0.5, 1}, {0.1, 0.5, 1}, {1, 0.5, 0}, "must start at 0"},
        {{0, 0.5, 1}, {0, 0.5, 1}, {1, 0.5, 0.1}, "must end at 0"},
    };
    mrcm_fluid fluid;
    for (size_t index = 0; index < sizeof tables / sizeof *tables; index++) {
        const mrcm_curve_table table = {3, tables[index].saturation, tables[index].water, tables[index].oil};
        assert_refused(make_fluid("", &table, NULL, &fluid, &error), tables[index].words);
    }
    assert_refused(make_fluid("ResidualWater = 0.6; ResidualOil = 0.4", NULL, NULL, &fluid, &error),
                   "ResidualOil (0.4)");
    assert_refused(make_fluid("OilViscosity = 1e200", NULL, NULL, &fluid, &error), "OilViscosity");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(corey_curves_follow_their_formula),
        cmocka_unit_test(tables_are_linear_between_rows_and_constant_outside),
        cmocka_unit_test(impossible_curves_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
