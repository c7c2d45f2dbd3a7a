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
        cmocka_unit_test(an_iterative_fine_solve_is_bounded_and_balanced),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
