/* The state at rest, against columns that have a formula. */
#include "support/fluid_cases.h"
#include "support/geometries.h"

/* Ten cells, with centres at the depths 5 to 95. Water weighs 1 a unit of length, and oil 0.8. */
#define COLUMN CLOSED_BOX "Cells = 1 1 10; DomainSize = 1 1 100; Gravity = 0 0 0.001;"
#define LINEAR_PC "SWOF\n0.2 0 1 8\n1 1 0 0 /\n"
#define NO_PC "SWOF\n0.2 0 1 0\n1 1 0 0 /\n"

static void assert_state(const fluid_case *made, int cell, double saturation, double pressure)
{
    assert_near(made->model->initial_saturations[cell], saturation, 1e-10);
    assert_near(made->model->initial_pressure[cell], pressure, 1e-9);
}

static void the_transition_zone_inverts_the_capillary_pressure(void **state)
{
    (void)state;
    /* One state, from a datum in the oil, from one in the water, and from a contact above the free water level. */
    const char *const records[] = {"0 100 70 0", "90 176 70 0", "-500 -300 60 2"};
    for (int index = 0; index < 3; index++) {
        fluid_case made = start_case(options_with(COLUMN "Tables = " LINEAR_PC "EQUIL\n%s 4* 0 /", records[index]));
        assert_ok(load_case(&made, &error));
        for (int cell = 0; cell < 10; cell++) {
            const double depth = 5 + 10 * cell;
            assert_state(&made, cell, fmin(fmax(1.0 - 0.02 * (70 - depth), 0.2), 1.0),
                         fmax(100 + 0.8 * depth, 86 + depth));
        }
        end_case(&made);
    }
}

static void a_typed_equilibrium_may_point_any_way(void **state)
{
    (void)state;
    fluid_case made = start_case(options_with(
        CLOSED_BOX "Cells = 10 1 1; DomainSize = 100 1 1; Gravity = -0.001 0 0; Equilibrium = 1; DatumDepth = -100;"
                   "InitialPressure = 100; ContactDepth = -20; EntryPressure = 2; ResidualWater = 0.1"));
    assert_ok(load_case(&made, &error));
    assert_state(&made, 2, 1.0, 144.0 + 15.0 + 2.0);
    for (int cell = 3; cell < 10; cell++) {
        const double pc = 0.2 * (10 * cell + 5 - 20);
        assert_near(made.model->initial_saturations[cell], 0.1 + 0.9 * pow(2.0 / pc, 2.0), 1e-5);
        assert_near(made.model->potential[cell], mrcm_model_potential_at(made.model, -5.0 - 10 * cell), 1e-15);
    }
    end_case(&made);
    assert_refused(try_settings("Equilibrium = 1", &error), "needs Gravity");
}

static void slices_share_a_cell_that_the_contact_cuts(void **state)
{
    (void)state;
    fluid_case made = start_case(options_with(COLUMN "Tables = " NO_PC "EQUIL\n0 100 43 /\n0 200 500 /"));
    SET_RUNS(&made, EQUILIBRIUM_REGION, 1, 1, 1, 1, 2);
    assert_ok(load_case(&made, &error));
    assert_true(made.model->initial_saturations[3] == 0.2 && made.model->initial_saturations[5] == 1.0);
    assert_state(&made, 4, 0.3 * 0.2 + 0.7, 136.0 + 0.2 * 0.7 * 3.5);
    assert_state(&made, 9, 0.2, 276.0);
    end_case(&made);
}

static void corners_give_the_depth_and_the_thickness(void **state)
{
    (void)state;
    fluid_case made = start_case(options_with(CLOSED_BOX "Cells = 2 1 5; DomainSize = 2 1 50; Gravity = 0 0 -0.001;"
                                                         "Tables = " NO_PC "EQUIL\n0 100 22 /"));
    shear_and_throw(made.rock, (double[3][3]){{1, 0, 0}, {0, 1, 0}, {0, 0, -1}}, 0.5);
    assert_ok(load_case(&made, &error));
    assert_near(made.model->initial_saturations[4], 0.2 * 0.2 + 0.8, 1e-14);
    assert_near(made.model->initial_saturations[3], 0.7 * 0.2 + 0.3, 1e-14);
    assert_state(&made, 1, 0.2, 108.0);
    end_case(&made);
}

/* With 1 / B = 1 + p / 1000, the oil's pressure plus 1000 grows exponentially. */
static void a_compressible_column_follows_its_equation(void **state)
{
    (void)state;
    fluid_case made =
        start_case(options_with(COLUMN "Tables = " NO_PC "PVDO\n0 1 1 1000 0.5 1 /\nEQUIL\n-300 100 5000 0 4* 0 /"));
    assert_ok(load_case(&made, &error));
    for (int cell = 0; cell < 10; cell++)
        assert_state(&made, cell, 0.2, 1100.0 * exp(0.8e-3 * (305 + 10 * cell)) - 1000.0);
    end_case(&made);
}

static void swatinit_rescales_the_capillary_pressure(void **state)
{
    (void)state;
    const char *const limits[] = {"", "PPCWMAX\n20 /", "PPCWMAX\n20 YES /"};
    for (int limit = 0; limit < 3; limit++) {
        fluid_case made =
            start_case(options_with(COLUMN "Tables = " LINEAR_PC "EQUIL\n0 100 70 0 4* 0 /\n%s", limits[limit]));
        SET_RUNS(&made, SWATINIT, 0.8, 0.1, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5);
        SET_RUNS(&made, SWL, 0.2, 0.3);
        assert_ok(load_case(&made, &error));
        const mrcm_cell_curves *curves = &made.model->curves;
        assert_state(&made, 0, limit == 2 ? 1.0 - 0.8 * 13 / 20 : 0.8, 104.0);
        assert_near(mrcm_curves_at(curves, 0, 0.2).pc, limit ? 20.0 : 52.0, 1e-9);
        for (int cell = 1; cell < 7; cell++) {
            assert_state(&made, cell, cell == 1 ? 0.2 : 0.5, 104.0 + 8 * cell);
            assert_near(mrcm_curves_at(curves, cell, made.model->initial_saturations[cell]).pc, 13.0 - 2 * cell, 1e-9);
        }
        assert_state(&made, 7, 1.0, 161.0);
        assert_ok(mrcm_options_set(made.options, "Tables", LINEAR_PC, &error));
        assert_refused(load_case(&made, &error), "SWATINIT needs an equilibrium");
        end_case(&made);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_transition_zone_inverts_the_capillary_pressure),
                                       cmocka_unit_test(a_typed_equilibrium_may_point_any_way),
                                       cmocka_unit_test(slices_share_a_cell_that_the_contact_cuts),
                                       cmocka_unit_test(corners_give_the_depth_and_the_thickness),
                                       cmocka_unit_test(a_compressible_column_follows_its_equation),
                                       cmocka_unit_test(swatinit_rescales_the_capillary_pressure)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
