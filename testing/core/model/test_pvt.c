/* Water, oil and pores under pressure, against their formulas. */
#include "support/fluid_cases.h"

#define PRESSED CLOSED_BOX "Cells = 2 1 1; InitialPressure = 200;"

static mrcm_phase_state phase_at(const fluid_case *made, int cell, int phase, double pressure)
{
    return mrcm_pvt_phase(&made->model->pvt, cell, phase, pressure);
}

static void typed_liquids_shrink_exponentially(void **state)
{
    (void)state;
    fluid_case made = start_case(options_with(PRESSED "ReferencePressure = 100; OilCompressibility = 1e-4;"
                                                      "OilVolumeFactor = 1.25; RockCompressibility = 5e-5"));
    assert_ok(load_case(&made, &error));
    assert_true(made.model->is_compressible && made.model->is_black_oil && made.model->initial_pressure[1] == 200.0);
    const mrcm_phase_state oil = phase_at(&made, 0, MRCM_OIL, 200), water = phase_at(&made, 0, MRCM_WATER, 200);
    assert_near(oil.shrinkage, 0.8 * exp(0.01), 2e-7);
    assert_near(oil.shrinkage_slope, 0.8e-4 * exp(0.01), 1e-8);
    assert_near(oil.density, 800 * oil.shrinkage, 1e-12);
    assert_near(oil.fluidity, 0.1, 1e-16);
    assert_true(water.shrinkage == 1.0 && water.shrinkage_slope == 0.0 && water.density == 1000.0);
    double slope;
    assert_near(mrcm_pvt_pore_scale(&made.model->pvt, 0, 200, &slope), exp(0.005), 3e-8);
    assert_near(slope, 5e-5 * 1.005, 1e-18);
    end_case(&made);
    assert_refused(try_settings("WaterCompressibility = 1e-5", &error), "set InitialPressure");
}

static void each_region_has_its_records(void **state)
{
    (void)state;
    fluid_case made = start_case(
        options_with(PRESSED "Units = Metric; Tables = PVTW\n200 1.02 4e-5 0.4 1e-4 /\n100 /\nPVCDO\n200 1.2 1e-4 3 /\n"
                             "DENSITY\n850 1020 /\n1* 1100 /\nROCK\n200 1e-5 /\n100 3e-5 /"));
    SET_RUNS(&made, FLUID_REGION, 1, 2);
    assert_ok(load_case(&made, &error));
    assert_near(1.0 / phase_at(&made, 0, MRCM_WATER, 300).fluidity, 0.4 * exp(0.01), 1e-7);
    assert_near(phase_at(&made, 0, MRCM_WATER, 300).density, 1000 * exp(0.004), 1e-4);
    assert_near(phase_at(&made, 1, MRCM_WATER, 200).density, 1100 * exp(0.004), 1e-4);
    assert_near(phase_at(&made, 1, MRCM_WATER, 200).fluidity, 2.0, 1e-15);
    assert_near(phase_at(&made, 1, MRCM_OIL, 200).density, 500.0, 1e-12);
    double slope;
    assert_near(mrcm_pvt_pore_scale(&made.model->pvt, 1, 200, &slope), exp(0.003), 1e-8);
    SET_RUNS(&made, ROCK_REGION, 2, 1);
    assert_ok(load_case(&made, &error));
    assert_true(mrcm_pvt_pore_scale(&made.model->pvt, 1, 200, &slope) == 1.0);
    SET_RUNS(&made, FLUID_REGION, 3, 1);
    assert_refused(load_case(&made, &error), "cell (1, 1, 1): FluidRegion is 3");
    end_case(&made);
}

static void defaults_and_gravities_are_in_the_cases_units(void **state)
{
    (void)state;
    fluid_case made = start_case(options_with(PRESSED "Units = Field; Tables = PVTW\n200 /\nGRAVITY\n10 1.1 /"));
    assert_ok(load_case(&made, &error));
    assert_near(phase_at(&made, 0, MRCM_WATER, 200).shrinkage_slope, 4e-5 / 14.5038, 1e-11);
    assert_near(phase_at(&made, 0, MRCM_WATER, 200).density, 1.1 * 62.428, 1e-3);
    assert_near(phase_at(&made, 0, MRCM_OIL, 200).density, 62.428, 1e-3);
    end_case(&made);
}

static void only_a_record_with_no_value_repeats_the_one_before(void **state)
{
    (void)state;
    fluid_case made = start_case(options_with(PRESSED "Cells = 3 1 1; Tables = DENSITY\n850 /\n3* /\n2* 1 /"));
    SET_RUNS(&made, FLUID_REGION, 1, 2, 3);
    assert_ok(load_case(&made, &error));
    assert_true(phase_at(&made, 1, MRCM_OIL, 0).density == 850.0 && phase_at(&made, 2, MRCM_OIL, 0).density == 600.0);
    end_case(&made);
}

static void a_table_is_linear_in_the_reciprocals(void **state)
{
    (void)state;
    fluid_case made = start_case(options_with(
        PRESSED "Tables = PVTW\n1 1 1e-3 1 0.1 /\nPVDO\n100 2 1\n200 1.25 2\n400 1 5\n500 1* 8\n600 1 10 /"));
    assert_ok(load_case(&made, &error));
    const double expected[][4] = {
        {50, 0.35, 0.003, 0.55}, {150, 0.65, 0.003, 0.45}, {300, 0.9, 0.001, 0.3}, {700, 1.0, 0.0, 0.075}};
    for (int index = 0; index < 4; index++) {
        const mrcm_phase_state oil = phase_at(&made, 0, MRCM_OIL, expected[index][0]);
        assert_near(oil.shrinkage, expected[index][1], 1e-15);
        assert_near(oil.shrinkage_slope, expected[index][2], 1e-17);
        assert_near(oil.shrinkage * oil.fluidity, expected[index][3], 1e-15);
    }
    const double wild[] = {-INFINITY, -1e300, -1e4, 1e4, 1e300, INFINITY, NAN};
    for (int index = 0; index < 14; index++) {
        const mrcm_phase_state at = phase_at(&made, 0, index % 2, wild[index / 2]);
        assert_true(at.shrinkage > 0.0 && at.fluidity > 0.0 && at.shrinkage_slope >= 0.0);
        assert_true(isfinite(at.shrinkage + at.fluidity + at.shrinkage_slope + at.density));
    }
    end_case(&made);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(typed_liquids_shrink_exponentially),
                                       cmocka_unit_test(each_region_has_its_records),
                                       cmocka_unit_test(defaults_and_gravities_are_in_the_cases_units),
                                       cmocka_unit_test(only_a_record_with_no_value_repeats_the_one_before),
                                       cmocka_unit_test(a_table_is_linear_in_the_reciprocals)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
