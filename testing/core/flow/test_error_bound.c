/* The error bound, and how it steers the informed spaces. */
#include "support/flows.h"

#include <stdlib.h>

static int compare_numbers(const void *first, const void *second)
{
    return (*(const double *)first > *(const double *)second) - (*(const double *)first < *(const double *)second);
}

/* As if the water had moved on. */
static void shift_saturation(flow_case *problem)
{
    for (int cell = problem->model->grid.cell_count - 1; cell > 0; cell--)
        problem->saturation[cell] = 0.5 * (problem->saturation[cell] + problem->saturation[cell - 1]) * 0.9;
}

/* The bound over the true error; NaN where there is no flow, or no error, to speak of. */
static double overestimate(flow_recipe recipe, const char *settings)
{
    flow_case problem = random_flow_case(recipe);
    mrcm_flow_solver *solver = flow_solver_for(&problem, "FlowTolerance = 1e9; %s", settings);
    mrcm_flow_solver *fine = flow_solver_for(&problem, "FlowSolver = Fine");
    update_flow(solver, &problem, MRCM_SPACES_ADAPT);
    update_flow(fine, &problem, MRCM_SPACES_ADAPT);
    shift_saturation(&problem);
    /* Held, so that both keep the wells' directions that they have. */
    const mrcm_flow_state *flow = update_flow(solver, &problem, MRCM_SPACES_HOLD);
    const mrcm_fluxes *expected = &update_flow(fine, &problem, MRCM_SPACES_HOLD)->fluxes;
    const double error = energy_error(&problem, &flow->fluxes, expected);
    const bool flows = expected->injection > 0.0 && error > 1e-6;
    const double factor = flows ? flow->error_bound / error : NAN;
    assert_true(isfinite(flow->error_bound));
    mrcm_flow_solver_destroy(solver);
    mrcm_flow_solver_destroy(fine);
    release_flow_case(&problem);
    return factor;
}

static void the_bound_holds_and_is_close(void **state)
{
    (void)state;
    enum { CASES = 120 };
    const char *const settings[] = {"FlowInformed = 1", "FlowInformed = 0; Downscaling = Mean; FluxSpace = Constant",
                                    "FlowInformed = 0; PressureSpace = Physics; Robin = Adaptive"};
    for (int setting = 0; setting < 3; setting++) {
        double factors[CASES];
        int count = 0;
        for (int seed = 0; seed < (setting ? CASES / 3 : CASES); seed++) {
            const flow_recipe recipe = {2000 + seed, 2 + (seed % 3 == 0), pow(100.0, 1 + seed % 4),
                                        seed % 5 ? 0.0 : 0.15, false};
            factors[count] = overestimate(recipe, settings[setting]);
            count += !isnan(factors[count]);
        }
        qsort(factors, count, sizeof *factors, compare_numbers);
        print_message("%d cases: from %.4f to %.1f times the error, median %.2f\n", count, factors[0],
                      factors[count - 1], factors[count / 2]);
        assert_true(count >= (setting ? CASES / 4 : 100));
        assert_at_most(1.0, factors[0]);
        if (setting == 0)
            assert_at_most(factors[count * 9 / 10], 3.0);
    }
}

static void informed_spaces_are_exact_for_the_saturation_that_informed_them(void **state)
{
    (void)state;
    for (int seed = 0; seed < 24; seed++) {
        flow_case problem =
            random_flow_case((flow_recipe){3000 + seed, 2 + seed % 2, 1e4, seed % 3 ? 0.0 : 0.1, false});
        mrcm_flow_solver *solver = flow_solver_for(&problem, "FlowTolerance = 1e-4");
        mrcm_flow_solver *fine = flow_solver_for(&problem, "FlowSolver = Fine");
        const mrcm_fluxes *expected = &update_flow(fine, &problem, MRCM_SPACES_ADAPT)->fluxes;
        for (int update = 0; update < 2; update++) {
            const mrcm_flow_state *flow = update_flow(solver, &problem, MRCM_SPACES_ADAPT);
            assert_int_equal(flow->fine_solves > 0, update == 0);
            assert_at_most(largest_flux_difference(problem.model, &flow->fluxes, expected), 1e-8);
        }
        mrcm_flow_solver_destroy(solver);
        mrcm_flow_solver_destroy(fine);
        release_flow_case(&problem);
    }
}

static void each_policy_solves_and_learns_as_it_says(void **state)
{
    (void)state;
    flow_case problem = named_flow_case("Cells = 48 48 1");
    mrcm_flow_solver *solver = flow_solver_for(&problem, "FlowTolerance = 1e-3");
    update_flow(solver, &problem, MRCM_SPACES_ADAPT);
    for (int cell = 0; cell < 48 * 48; cell++)
        problem.saturation[cell] = cell % 48 < cell / 96;
    const mrcm_space_policy policies[] = {MRCM_SPACES_HOLD, MRCM_SPACES_KEEP, MRCM_SPACES_KEEP, MRCM_SPACES_ADAPT,
                                          MRCM_SPACES_ADAPT};
    for (int update = 0; update < 5; update++) {
        const mrcm_flow_state *flow = update_flow(solver, &problem, policies[update]);
        assert_int_equal(flow->fine_solves, update >= 1 && update <= 3);
        assert_int_equal(flow->error_bound > 1e-3, update == 0);
    }
    mrcm_flow_solver_destroy(solver);
    release_flow_case(&problem);
}

/* The largest error of any frame's saturation against Fine's. Destroys the rock. */
static double saturation_error(mrcm_rock *rock, const char *settings, double *fine_solves)
{
    mrcm_results *results[2];
    for (int fine = 0; fine < 2; fine++) {
        mrcm_options *options = options_with(
            "XMinCondition = NoFlow; XMaxCondition = NoFlow; EndTime = 0.4; ReportSteps = 10; FlowSolver = %s; %s",
            fine ? "Fine" : "MRCM", settings);
        assert_ok(mrcm_simulate(rock, NULL, options, NULL, &results[fine], &error));
        mrcm_options_destroy(options);
    }
    double worst = 0.0;
    for (int index = 1; index <= 10; index++) {
        const mrcm_fields *frame[2];
        for (int fine = 0; fine < 2; fine++)
            assert_ok(mrcm_results_frame(results[fine], index, &frame[fine], &error));
        worst =
            fmax(worst, relative_difference(mrcm_fields_values(frame[0], "Saturation", NULL),
                                            mrcm_fields_values(frame[1], "Saturation", NULL), rock->grid.cell_count));
    }
    memcpy(fine_solves, mrcm_results_column(results[0], "FineSolves"), 11 * sizeof *fine_solves);
    mrcm_results_destroy(results[0]);
    mrcm_results_destroy(results[1]);
    mrcm_rock_destroy(rock);
    return worst;
}

static mrcm_rock *rock_with(mrcm_options *options)
{
    mrcm_rock *rock;
    assert_ok(mrcm_rock_from_options(options, NULL, &rock, &error));
    mrcm_options_destroy(options);
    return rock;
}

/* Thin, grainy cells, in which spaces that are never informed again go wrong. */
static void a_tight_producer_does_not_blind_the_trigger(void **state)
{
    (void)state;
    for (int trial = 0; trial < 4; trial++) {
        uint64_t seed = trial / 2;
        mrcm_rock *rock =
            rock_with(options_with("Cells = 20 20 6; DomainSize = 400 200 12; Contrast = 1e4; Seed = %d", (int)seed));
        for (int cell = 0; cell < rock->grid.cell_count; cell++)
            rock->permeability[cell] *= exp(8.0 * random_uniform(&seed));
        rock->permeability[17 + 20 * (15 + 20 * 3)] = 1e-7;
        double fine_solves[11];
#define TIGHT "Subdomains = 4 4 2; Wells = I i=3 j=2 k=1 rate=1\nP i=18 j=16 k=4 rate=-1"
        const double error = saturation_error(rock, trial % 2 ? "FlowTolerance = 1e9; " TIGHT : TIGHT, fine_solves);
        assert_int_equal(error > 0.02, trial % 2);
        assert_at_most(fine_solves[10], 8);
    }
}

static void a_tight_producer_in_spe10_does_not_either(void **state)
{
    (void)state;
    double fine_solves[11];
    mrcm_rock *rock =
        rock_with(options_with("Rock = File; FileName = %s; FileWindow = 1 30 1 55 1 10; FileCellSize = 20 10 2",
                               data_file("spe10/spe_perm.dat")));
    assert_at_most(
        saturation_error(
            rock,
            "Wells = I i=1 j=1 k=1 rate=1\nP i=29 j=41 k=2 rate=-1\nI from=0.1 rate=0\nJ i=30 j=1 k=5 from=0.1 rate=1",
            fine_solves),
        0.02);
}

/* The change is too small for the tolerance to notice. */
static void a_change_of_control_is_looked_at_closely(void **state)
{
    (void)state;
    double steady[11], changed[11];
#define TWO_WELLS "FlowTolerance = 0.1; Wells = I i=3 j=5 rate=1\nP i=40 j=36 bhp=0 radius=0.001"
    saturation_error(rock_with(options_with("Cells = 48 48 1")), TWO_WELLS, steady);
    saturation_error(rock_with(options_with("Cells = 48 48 1")), TWO_WELLS "\nJ i=45 j=2 from=0.2 rate=0.01", changed);
    assert_true(steady[5] == steady[4] && changed[4] == steady[4] && changed[5] == changed[4] + 1);
}

/* A grid this thick takes its fine solves from multigrid. */
static void an_iterative_fine_solve_is_bounded_and_balanced(void **state)
{
    (void)state;
    flow_case problem = named_flow_case("Cells = 24 22 20");
    mrcm_flow_solver *solver = flow_solver_for(&problem, "FlowTolerance = 0.02");
    const mrcm_flow_state *flow = update_flow(solver, &problem, MRCM_SPACES_ADAPT);
    assert_int_equal(flow->fine_solves, 1);
    assert_at_most(flow->error_bound, 1e-8);
    assert_at_most(largest_imbalance(problem.model, &flow->fluxes), 1e-11);
    mrcm_flow_solver_destroy(solver);
    release_flow_case(&problem);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_bound_holds_and_is_close),
        cmocka_unit_test(informed_spaces_are_exact_for_the_saturation_that_informed_them),
        cmocka_unit_test(each_policy_solves_and_learns_as_it_says),
        cmocka_unit_test(a_tight_producer_does_not_blind_the_trigger),
        cmocka_unit_test(a_tight_producer_in_spe10_does_not_either),
        cmocka_unit_test(a_change_of_control_is_looked_at_closely),
        cmocka_unit_test(an_iterative_fine_solve_is_bounded_and_balanced),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
