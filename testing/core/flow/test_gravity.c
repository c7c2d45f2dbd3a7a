/* The weight of the fluid outside the rock: in the bores, and along Hydrostatic sides. */
#include "base/text.h"
#include "support/flows.h"
#include "support/geometries.h"

#define SECTION "Rock = Uniform; Permeability = 100; Units = Metric; Gravity = 0 0 9.81; Porosity = 0.2;"
#define THICK                                                                                                          \
    SECTION                                                                                                            \
    "Cells = 30 1 10; DomainSize = 300 10 100; OilViscosity = 5; XMinCondition = NoFlow; XMaxCondition = NoFlow;"

static double largest_flux(const flow_case *problem, const mrcm_fluxes *fluxes)
{
    double largest = 0.0;
    for (int axis = 0; axis < 3; axis++)
        for (int cell = 0; fluxes->face[axis] && cell < problem->model->grid.cell_count; cell++)
            largest = fmax(largest, fabs(fluxes->face[axis][cell]));
    return largest;
}

static void hydrostatic_sides_drive_a_level_flow(void **state)
{
    (void)state;
    for (int water = 0; water < 2; water++) {
        flow_case problem = named_flow_case(
            SECTION "Cells = 50 1 10; DomainSize = 500 100 20; OilViscosity = 1;"
                    "XMinCondition = Hydrostatic; XMinValue = 210; XMaxCondition = Hydrostatic; XMaxValue = 200");
        for (int cell = 0; cell < 500; cell++)
            problem.saturation[cell] = water;
        mrcm_flow_solver *solver = flow_solver_for(&problem, "FlowInformed = 0");
        const mrcm_fluxes *fluxes = &update_flow(solver, &problem, MRCM_SPACES_ADAPT)->fluxes;
        assert_near(fluxes->injection, 0.00852702 * 100 * 2000 * 10 / 500, 1e-4);
        for (int cell = 0; cell < 500; cell++)
            assert_near(fluxes->face[2][cell], 0.0, 1e-9);
        mrcm_flow_solver_destroy(solver);
        release_flow_case(&problem);
    }
}

/* A Pressure top agrees with them, since their value is that at the top of the grid. */
static void oil_on_water_rests_between_hydrostatic_sides(void **state)
{
    (void)state;
    flow_case problem = named_flow_case(
        SECTION "Rock = Gaussian; Cells = 12 10 9; DomainSize = 120 100 18;"
                "XMinCondition = Hydrostatic; XMinValue = 200; XMaxCondition = Hydrostatic; XMaxValue = 200;"
                "YMaxCondition = Hydrostatic; YMaxValue = 200; ZMinCondition = Pressure; ZMinValue = 200");
    for (int cell = 0; cell < 12 * 10 * 9; cell++)
        problem.saturation[cell] = fmin(0.2 + 0.15 * (int)(cell / 120), 1.0);
    for (int fine = 0; fine < 2; fine++) {
        mrcm_flow_solver *solver =
            flow_solver_for(&problem, fine ? "FlowSolver = Fine" : "FlowInformed = 0; Subdomains = 2 2 2");
        assert_at_most(largest_flux(&problem, &update_flow(solver, &problem, MRCM_SPACES_ADAPT)->fluxes), 1e-8);
        mrcm_flow_solver_destroy(solver);
    }
    release_flow_case(&problem);
}

/* Sloping layers and faults cut the contact anywhere. */
static void oil_on_water_rests_in_folded_rock(void **state)
{
    (void)state;
    static const char *const solvers[] = {"FlowSolver = Fine", "FlowInformed = 1", "FlowInformed = 0"};
    for (int seed = 0; seed < 12; seed++) {
        mrcm_options *options =
            options_with(SECTION "Rock = Gaussian; Cells = 12 10 9; DomainSize = 120 100 18; Subdomains = 2 2 2;"
                                 "XMinCondition = NoFlow; XMaxCondition = %s; TimeUnit = Time; EndTime = 1000; "
                                 "ReportSteps = 2; %s; Gravity = 0 0 %g",
                         seed % 4 < 2 ? "NoFlow" : "Hydrostatic", solvers[seed % 3], seed % 2 ? 9.81 : -9.81);
        mrcm_rock *rock;
        mrcm_results *results;
        const mrcm_fields *frame;
        double saturation[1080];
        assert_ok(mrcm_rock_from_options(options, NULL, &rock, &error));
        fault_and_fold(rock, seed);
        for (int cell = 0; cell < 1080; cell++)
            saturation[cell] = mrcm_rock_is_active(rock, cell) && rock->geometry[MRCM_GEOMETRY_DEPTH][cell] > 1011.3;
        assert_ok(mrcm_simulate(rock, saturation, options, NULL, &results, &error));
        assert_ok(mrcm_results_frame(results, 2, &frame, &error));
        assert_at_most(largest_difference(mrcm_fields_values(frame, "Saturation", NULL), saturation, 1080), 1e-7);
        assert_at_most(mrcm_results_column(results, "FineSolves")[2], seed % 3 ? 1 : 3);
        mrcm_results_destroy(results);
        mrcm_rock_destroy(rock);
        mrcm_options_destroy(options);
    }
}

static void without_gravity_hydrostatic_is_pressure(void **state)
{
    (void)state;
    flow_case problem =
        named_flow_case("Rock = Uniform; Cells = 4 3 1; InitialSaturation = 1; XMinCondition = Hydrostatic;"
                        "XMinValue = 3; XMaxCondition = Hydrostatic; XMaxValue = 1");
    mrcm_flow_solver *solver = flow_solver_for(&problem, "FlowSolver = Fine");
    assert_near(update_flow(solver, &problem, MRCM_SPACES_ADAPT)->fluxes.injection, 2.0, 1e-12);
    mrcm_flow_solver_destroy(solver);
    release_flow_case(&problem);
}

/* Whatever was solved before, with three wells whose pressures lie close enough for their bores' weight to decide. */
static void a_bores_state_depends_on_the_frame_alone(void **state)
{
    (void)state;
    uint64_t seed = 5;
    int injecting = 0;
    for (int trial = 0; trial < 60; trial++) {
        char settings[600];
        double bhp[3];
        for (int well = 0; well < 3; well++)
            bhp[well] = 200.0 + 2.0 * random_uniform(&seed);
        mrcm_format(settings, sizeof settings,
                    THICK "Wells = A i=1 bhp=%g radius=0.1\nP i=30 bhp=%g radius=0.1\n"
                          "Q i=15 k=2:9 bhp=%g radius=0.1\n%s from=1 bhp=%d",
                    bhp[0], bhp[1], bhp[2], trial % 2 ? "P" : "Q", trial % 4 < 2 ? 150 : 250);
        flow_case problem = named_flow_case(settings);
        for (int cell = 0; cell < 300; cell++)
            problem.saturation[cell] = trial % 3 * 0.3 * random_uniform(&seed);
        mrcm_flow_solver *fresh = flow_solver_for(&problem, "FlowSolver = Fine");
        mrcm_flow_solver *used = flow_solver_for(&problem, "FlowSolver = Fine");
        const mrcm_fluxes *expected = &update_flow(fresh, &problem, MRCM_SPACES_ADAPT)->fluxes;
        const mrcm_flow_state *flow;
        assert_ok(mrcm_flow_solver_update(used, problem.saturation, 1.0, MRCM_SPACES_ADAPT, &flow, &error));
        for (int again = 0; again < 2; again++)
            assert_at_most(largest_flux_difference(problem.model,
                                                   &update_flow(used, &problem, MRCM_SPACES_ADAPT)->fluxes, expected),
                           1e-10);
        injecting += expected->intake[MRCM_SIDES + 2] > 0.0;
        mrcm_flow_solver_destroy(fresh);
        mrcm_flow_solver_destroy(used);
        release_flow_case(&problem);
    }
    assert_in_range(injecting, 10, 50);
}

/* Its net rate is rounding, of either sign. It holds the oil around it, so nothing moves. */
static void a_lone_well_is_never_filled(void **state)
{
    (void)state;
    for (int trial = 0; trial < 20; trial++) {
        char settings[400];
        mrcm_format(settings, sizeof settings, THICK "Rock = Gaussian; Seed = %d; Wells = Q i=%d bhp=200.3 radius=0.1",
                    trial, 1 + trial);
        flow_case problem = named_flow_case(settings);
        mrcm_flow_solver *solver = flow_solver_for(&problem, trial % 2 ? "FlowSolver = Fine" : "Subdomains = 3 1 2");
        for (int again = 0; again < 2; again++)
            assert_at_most(largest_flux(&problem, &update_flow(solver, &problem, MRCM_SPACES_ADAPT)->fluxes), 1e-8);
        mrcm_flow_solver_destroy(solver);
        release_flow_case(&problem);
    }
}

/* Water at the injector, and a clear drive: the guess is sure, and one solve is enough. */
static void a_plain_injector_costs_no_second_solve(void **state)
{
    (void)state;
    flow_case problem = named_flow_case(THICK "Wells = I i=1 bhp=260 radius=0.1\nP i=30 bhp=200 radius=0.1");
    for (int cell = 0; cell < 300; cell++)
        problem.saturation[cell] = cell % 30 < 3 ? 0.6 : 0.0;
    mrcm_flow_solver *solver = flow_solver_for(&problem, "FlowSolver = Fine");
    assert_int_equal(update_flow(solver, &problem, MRCM_SPACES_ADAPT)->fine_solves, 2);
    assert_int_equal(update_flow(solver, &problem, MRCM_SPACES_ADAPT)->fine_solves, 1);
    mrcm_flow_solver_destroy(solver);
    release_flow_case(&problem);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(hydrostatic_sides_drive_a_level_flow),
        cmocka_unit_test(oil_on_water_rests_between_hydrostatic_sides),
        cmocka_unit_test(oil_on_water_rests_in_folded_rock),
        cmocka_unit_test(without_gravity_hydrostatic_is_pressure),
        cmocka_unit_test(a_bores_state_depends_on_the_frame_alone),
        cmocka_unit_test(a_lone_well_is_never_filled),
        cmocka_unit_test(a_plain_injector_costs_no_second_solve),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
