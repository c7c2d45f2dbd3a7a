/* Each cell's curves: rock types, Brooks and Corey's capillary pressure, and scaling, against values worked by hand. */
#include "support/fluid_cases.h"

/* Water is connate at 0.1 and moves from 0.2; oil stops at 0.8. */
#define SAND "0.1 0 1 4\n0.2 0 0.8 2\n0.5 0.2 0.3 1\n0.8 0.5 0 0.5\n1 0.9 0 0 /\n"
#define SHALE "0.4 0 0.5 9\n0.7 0.1 0 3 /\n"

static void assert_curves(const fluid_case *made, int cell, double saturation, double water, double oil, double pc)
{
    const mrcm_curve_point point = mrcm_curves_at(&made->model->curves, cell, saturation);
    assert_near(point.kr[MRCM_WATER], water, 1e-13);
    assert_near(point.kr[MRCM_OIL], oil, 1e-13);
    assert_near(point.pc, pc, 1e-12);
}

static void each_cell_has_its_types_table(void **state)
{
    (void)state;
    fluid_case made = start_case(options_with(CLOSED_BOX "Cells = 3 1 1; Tables = SWOF\n" SAND SHALE "/"));
    SET_RUNS(&made, ROCK_TYPE, 1, 2, 3);
    assert_ok(load_case(&made, &error));
    assert_true(made.model->is_black_oil && made.model->has_capillarity && !made.model->is_compressible);
    assert_curves(&made, 0, -1.0, 0.0, 1.0, 4.0);
    assert_curves(&made, 0, 0.35, 0.1, 0.55, 1.5);
    assert_curves(&made, 0, 0.9, 0.7, 0.0, 0.25);
    for (int cell = 1; cell < 3; cell++) {
        assert_curves(&made, cell, 0.55, 0.05, 0.25, 6.0);
        assert_curves(&made, cell, 2.0, 0.1, 0.0, 3.0);
    }
    assert_true(mrcm_curves_lowest(&made.model->curves, 0) == 0.2 &&
                mrcm_curves_highest(&made.model->curves, 0) == 0.8);
    double range[2];
    assert_ok(mrcm_curves_range(made.options, range, &error));
    assert_true(range[0] == 0.2 && range[1] == 0.8);
    SET_RUNS(&made, ROCK_TYPE, 1, 4, 3);
    assert_refused(load_case(&made, &error), "cell (2, 1, 1): RockType is 4, but there are only 3");
    end_case(&made);
}

static void a_level_capillary_pressure_counts_only_if_cells_differ(void **state)
{
    (void)state;
    fluid_case made =
        start_case(options_with(CLOSED_BOX "Cells = 2 1 1; Tables = SWOF\n0 0 1 2 1 1 0 2 /\n0 0 1 3 1 1 0 3 /"));
    assert_ok(load_case(&made, &error));
    assert_false(made.model->has_capillarity);
    SET_RUNS(&made, ROCK_TYPE, 1, 2);
    assert_ok(load_case(&made, &error));
    assert_true(made.model->has_capillarity);
    end_case(&made);
}

static void the_defaults_are_the_papers_model(void **state)
{
    (void)state;
    fluid_case made = start_case(options_with(CLOSED_BOX "Cells = 2 1 1; Tables = \n; PoreSizeIndex = 3"));
    SET_RUNS(&made, SATURATION, 0.25, 0.5);
    assert_ok(load_case(&made, &error));
    assert_false(made.model->is_black_oil);
    double saturation[2];
    assert_ok(mrcm_model_take_saturation(made.model, NULL, saturation, &error));
    assert_true(saturation[0] == 0.25 && saturation[1] == 0.5);
    end_case(&made);
}

static void typed_curves_follow_brooks_and_corey(void **state)
{
    (void)state;
    fluid_case made = start_case(options_with(
        CLOSED_BOX "Cells = 1 1 1; ResidualWater = 0.2; ResidualOil = 0.3; WaterExponent = 3.5; WaterEndPoint = 0.4;"
                   "EntryPressure = 0.7; PoreSizeIndex = 1.5"));
    assert_ok(load_case(&made, &error));
    for (int sample = 0; sample < 100; sample++) {
        const double share = 0.011 + 0.01 * sample, mobile = fmin(share, 1.0);
        const mrcm_curve_point point = mrcm_curves_at(&made.model->curves, 0, 0.2 + 0.5 * share);
        assert_near(point.kr[MRCM_WATER], 0.4 * pow(mobile, 3.5), 3e-6);
        assert_near(point.kr[MRCM_OIL], pow(1.0 - mobile, 2.0), 3e-6);
        assert_near(point.pc / (0.7 * pow(mobile, -1.0 / 1.5)), 1.0, 1e-3);
    }
    assert_near(mrcm_curves_at(&made.model->curves, 0, 0.0).pc, 0.7 * pow(0.01, -1.0 / 1.5) * (1.0 + 1.0 / 1.5), 1e-12);
    end_case(&made);
}

static fluid_case scaled_sand(const char *more)
{
    fluid_case made = start_case(options_with(CLOSED_BOX "Cells = 2 1 1; Tables = SWOF\n" SAND "%s", more));
    SET_RUNS(&made, SWL, 0.2, NAN);
    SET_RUNS(&made, SWCR, 0.4, NAN);
    SET_RUNS(&made, SOWCR, 0.4, NAN);
    SET_RUNS(&made, SWU, 0.8, NAN);
    return made;
}

static void two_points_stretch_each_curve_between_its_ends(void **state)
{
    (void)state;
    fluid_case made = scaled_sand("");
    SET_RUNS(&made, KRW, 0.45, NAN);
    SET_RUNS(&made, PCW, 8.0, NAN);
    assert_ok(load_case(&made, &error));
    /* 0.5 stands for the table's 0.4 in krw, 0.625 in kro, and 0.55 in Pc. */
    assert_curves(&made, 0, 0.5, 0.5 * 0.2 * 2 / 3, 0.175, 2.0 * (1.0 - 0.5 / 6));
    assert_curves(&made, 0, 0.9, 0.45, 0.0, 0.0);
    assert_curves(&made, 1, 0.35, 0.1, 0.55, 1.5);
    end_case(&made);
}

static void three_points_also_fix_where_the_other_phase_stops(void **state)
{
    (void)state;
    fluid_case made = scaled_sand("SCALECRS\nYES /");
    assert_ok(load_case(&made, &error));
    assert_curves(&made, 0, 0.3, 0.0, 0.9, 2.0 - 1.0 / 6);
    assert_curves(&made, 0, 0.5, 0.2, 0.3, 1.0 - 0.5 / 6);
    assert_curves(&made, 0, 0.7, 0.7, 0.0, 0.375);
    SET_RUNS(&made, KRWR, 0.25, NAN);
    SET_RUNS(&made, KRORW, 0.4, NAN);
    SET_RUNS(&made, KRO, 0.6, NAN);
    assert_ok(load_case(&made, &error));
    assert_curves(&made, 0, 0.3, 0.0, 0.5, 2.0 - 1.0 / 6);
    assert_curves(&made, 0, 0.5, 0.1, 0.15, 1.0 - 0.5 / 6);
    assert_curves(&made, 0, 0.7, 0.575, 0.0, 0.375);
    assert_curves(&made, 1, 0.9, 0.7, 0.0, 0.25);
    end_case(&made);
}

static void leverett_scales_by_porosity_and_permeability(void **state)
{
    (void)state;
    fluid_case made = start_case(options_with(CLOSED_BOX "Cells = 1 1 1; Units = Field; Permeability = 100;"
                                                         "Porosity = 0.25; Tables = JFUNC\nWATER 30 /\nSWOF\n" SAND));
    assert_ok(load_case(&made, &error));
    assert_near(mrcm_curves_at(&made.model->curves, 0, 0.2).pc, 2.0 * 4.61678 * 30 * 0.05, 1e-4);
    end_case(&made);
}

static void assert_sound(const mrcm_cell_curves *curves, int cell)
{
    const double lowest = mrcm_curves_lowest(curves, cell), highest = mrcm_curves_highest(curves, cell);
    assert_true(0.0 <= lowest && lowest < highest && highest <= 1.0);
    assert_true(mrcm_curves_at(curves, cell, lowest).kr[MRCM_WATER] == 0.0);
    assert_true(mrcm_curves_at(curves, cell, highest).kr[MRCM_OIL] == 0.0);
    enum { STEPS = 200 };
    for (int step = 0; step < STEPS; step++) {
        const double saturation = (step + 0.371) / STEPS;
        const mrcm_curve_point at = mrcm_curves_at(curves, cell, saturation);
        const mrcm_curve_point near = mrcm_curves_at(curves, cell, saturation + 1e-9);
        const mrcm_curve_point next = mrcm_curves_at(curves, cell, saturation + 1.0 / STEPS);
        assert_true(at.kr[MRCM_WATER] >= 0.0 && at.kr[MRCM_OIL] >= 0.0 && at.kr[MRCM_WATER] + at.kr[MRCM_OIL] > 0.0);
        assert_at_most(at.kr[MRCM_WATER], next.kr[MRCM_WATER] + 1e-14);
        assert_at_most(next.kr[MRCM_OIL], at.kr[MRCM_OIL] + 1e-14);
        assert_at_most(next.pc, at.pc + 1e-14);
        for (int phase = 0; phase < MRCM_PHASES; phase++)
            assert_near(at.kr_slope[phase], (near.kr[phase] - at.kr[phase]) / 1e-9, 1e-3);
        assert_near(at.pc_slope, (near.pc - at.pc) / 1e-9, 1e-3);
    }
    for (int phase = 0; phase < MRCM_PHASES; phase++) {
        const double middle = curves->scaling[cell].kr[phase].middle;
        assert_near(mrcm_curves_at(curves, cell, middle - 1e-13).kr[phase],
                    mrcm_curves_at(curves, cell, middle).kr[phase], 1e-7);
    }
}

static void any_end_points_give_continuous_monotone_curves(void **state)
{
    (void)state;
    enum { CELLS = 60 };
    uint64_t seed = 5;
    int mended = 0;
    for (int trial = 0; trial < 24; trial++) {
        fluid_case made = start_case(options_with(
            CLOSED_BOX "Cells = %d 1 1; Tables = SCALECRS\n%s /\nSWOF\n" SAND SHALE, CELLS, trial % 2 ? "Y" : "N"));
        SET_RUNS(&made, ROCK_TYPE, 1, 2);
        for (int which = MRCM_ARRAY_SWL; which <= MRCM_ARRAY_PCW; which++) {
            double values[CELLS];
            for (int cell = 0; cell < CELLS; cell++)
                values[cell] = random_uniform(&seed) < 0.2 ? NAN : ceil(20 * random_uniform(&seed)) / 20;
            if (which == MRCM_ARRAY_SWL || random_uniform(&seed) < 0.6)
                set_runs(&made, which, CELLS, values);
        }
        assert_ok(load_case(&made, &error));
        for (int cell = 0; cell < CELLS; cell++)
            assert_sound(&made.model->curves, cell);
        mended += strstr(made.heard.text, "SWL or SWCR is not below") != NULL;
        end_case(&made);
    }
    assert_true(mended > 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(each_cell_has_its_types_table),
                                       cmocka_unit_test(a_level_capillary_pressure_counts_only_if_cells_differ),
                                       cmocka_unit_test(the_defaults_are_the_papers_model),
                                       cmocka_unit_test(typed_curves_follow_brooks_and_corey),
                                       cmocka_unit_test(two_points_stretch_each_curve_between_its_ends),
                                       cmocka_unit_test(three_points_also_fix_where_the_other_phase_stops),
                                       cmocka_unit_test(leverett_scales_by_porosity_and_permeability),
                                       cmocka_unit_test(any_end_points_give_continuous_monotone_curves)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
