/* Whole floods by MRCM, against the same floods on the fine grid. */
#include "support/paper.h"

#define PHYSICS "FlowInformed = 0; PressureSpace = Physics; FluxSpace = Physics; Robin = Adaptive"

static void layer_36(void **state)
{
    (void)state;
#define RUN(settings) run_case(NULL, "%s; ReportSteps = 1; StepsPerReport = 32; " settings, layer_36_case())
    mrcm_results *fine = RUN("FlowSolver = Fine");
    assert_at_most(
        error_of_run(RUN(PHYSICS "; Subdomains = 11 3 1; HighPermeability = 10; LowPermeability = 0.1"), fine), 0.03);
    assert_at_most(error_of_run(RUN(PHYSICS "; Subdomains = 11 3 1"), fine), 0.05);
    assert_at_most(error_of_run(RUN(""), fine), 0.005);
#undef RUN
    mrcm_results_destroy(fine);
}

static void physics_spaces_beat_linear_ones_under_gravity(void **state)
{
    (void)state;
#define RUN(settings)                                                                                                  \
    run_case(NULL, "%s; ReportSteps = 21; Subdomains = 3 3 1; " settings "; " GRAVITY_WELLS(18.3135), gravity_case())
    mrcm_results *fine = RUN("FlowSolver = Fine");
    const double physics = error_of_run(RUN(PHYSICS), fine);
    assert_at_most(physics, 0.03);
    assert_at_most(2.0 * physics, error_of_run(RUN("FlowInformed = 0; Robin = Adaptive"), fine));
#undef RUN
    mrcm_results_destroy(fine);
}

static void the_error_falls_with_the_tolerance(void **state)
{
    (void)state;
    mrcm_results *fine = run_case(NULL, "FlowSolver = Fine");
    const double tolerances[] = {0.2, 0.02, 0.005};
    double previous = 1.0;
    for (int index = 0; index < 3; index++) {
        mrcm_results *results = run_case(NULL, "FlowTolerance = %g", tolerances[index]);
        assert_at_most(history_largest(results, "FlowErrorBound"), tolerances[index]);
        assert_at_most(history_largest(results, "FineSolves"), 10);
        const double error = error_of_run(results, fine);
        assert_at_most(error, 0.5 * previous);
        previous = error;
    }
    assert_at_most(previous, 1e-3);
    mrcm_results_destroy(fine);
}

static void channels_and_barriers_are_shown(void **state)
{
    (void)state;
    /* Two subdomains side by side. Row 2 is a channel and row 5 a barrier; row 7 is one left of the cut, one right. */
    double permeability[10 * 8];
    for (int cell = 0; cell < 80; cell++)
        permeability[cell] = cell / 8 == 2   ? 1e4
                             : cell / 8 == 5 ? 1e-4
                             : cell / 8 != 7 ? 1.0
                             : cell % 8 < 4  ? 1e4
                                             : 1e-4;
    mrcm_options *options = options_with(PHYSICS "; Subdomains = 2 1 1");
    mrcm_rock *rock;
    mrcm_flow *flow;
    assert_ok(mrcm_rock_create((int[]){8, 10, 1}, (double[]){1, 1, 1}, NULL, &rock, &error));
    assert_ok(mrcm_rock_set_permeability(rock, permeability, 1, &error));
    assert_ok(mrcm_flow_create(rock, options, NULL, &flow, &error));
    const double *classes = mrcm_fields_values(mrcm_flow_constants(flow), "InterfaceClass", NULL);
    const double *subdomains = mrcm_fields_values(mrcm_flow_constants(flow), "Subdomain", NULL);
    static const int row_class[10] = {[2] = 1, [5] = 2, [7] = 3};
    for (int cell = 0; cell < 80; cell++) {
        assert_int_equal(classes[cell], cell % 8 == 3 || cell % 8 == 4 ? row_class[cell / 8] : 0);
        assert_int_equal(subdomains[cell], cell % 8 / 4);
    }
    mrcm_flow_destroy(flow);
    mrcm_rock_destroy(rock);
    mrcm_options_destroy(options);
}

static void a_wall_between_two_pressures_lets_nothing_in(void **state)
{
    (void)state;
    double permeability[40 * 40];
    uint64_t seed = 3;
    for (int cell = 0; cell < 1600; cell++)
        permeability[cell] = cell % 40 == 17 ? 0.0 : exp(10.0 * random_uniform(&seed));
    mrcm_rock *rock;
    assert_ok(mrcm_rock_create((int[]){40, 40, 1}, (double[]){1, 1, 1}, NULL, &rock, &error));
    assert_ok(mrcm_rock_set_permeability(rock, permeability, 1, &error));
    for (int solver = 0; solver < 3; solver++) {
        mrcm_options *options =
            options_with("XMinCondition = Pressure; XMaxCondition = Pressure; FlowSolver = %s; FlowInformed = %d",
                         solver == 2 ? "Fine" : "MRCM", solver % 2);
        mrcm_results *results;
        assert_refused(mrcm_simulate(rock, NULL, options, NULL, &results, &error), "PVI");
        mrcm_results_destroy(results);
        mrcm_options_destroy(options);
    }
    mrcm_rock_destroy(rock);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(layer_36),
        cmocka_unit_test(physics_spaces_beat_linear_ones_under_gravity),
        cmocka_unit_test(the_error_falls_with_the_tolerance),
        cmocka_unit_test(channels_and_barriers_are_shown),
        cmocka_unit_test(a_wall_between_two_pressures_lets_nothing_in),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
