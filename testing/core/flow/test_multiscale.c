/* MRCM against the fine grid, and against conservation, on seeded random problems. */
#include "base/text.h"
#include "support/flows.h"

#include <stdlib.h>

static const char *const SPACES[] = {"Constant", "Linear", "Quadratic", "Physics", "Full"};

static void compare_full_with_fine(const flow_case *problem, double alpha, const char *downscaling)
{
    mrcm_flow_solver *fine = flow_solver_for(problem, "FlowSolver = Fine");
    mrcm_flow_solver *full = flow_solver_for(
        problem, "FlowInformed = 0; PressureSpace = Full; FluxSpace = Full; Alpha = %g; Downscaling = %s", alpha,
        downscaling);
    const mrcm_flow_state *expected = update_flow(fine, problem, MRCM_SPACES_ADAPT);
    const mrcm_flow_state *actual = update_flow(full, problem, MRCM_SPACES_ADAPT);
    assert_int_equal(actual->fine_solves, 0);
    assert_at_most(largest_flux_difference(problem->model, &actual->fluxes, &expected->fluxes), 1e-8);
    for (int well = 0; well < problem->model->wells->count; well++)
        assert_near(actual->well_pressure[well], expected->well_pressure[well],
                    1e-8 * (1.0 + fabs(expected->well_pressure[well])));
    mrcm_flow_solver_destroy(fine);
    mrcm_flow_solver_destroy(full);
}

static void full_spaces_give_the_fine_solution(void **state)
{
    (void)state;
    for (int seed = 0; seed < 60; seed++) {
        flow_case problem =
            random_flow_case((flow_recipe){seed, 2 + (seed % 4 == 3), 1e6, seed % 3 == 2 ? 0.25 : 0.0, false});
        compare_full_with_fine(&problem, pow(10.0, seed % 5 - 2), seed % 7 ? "Stitch" : "Mean");
        release_flow_case(&problem);
    }
}

static void subdomains_may_be_one_cell_wide(void **state)
{
    (void)state;
    flow_case problem = named_flow_case("Cells = 9 7 3; Contrast = 1e4; Gravity = 0 0 1e-3");
    const char *const partitions[] = {"Subdomains = 9 7 3", "Subdomains = 6 1 2", "Subdomains = 1 1 1",
                                      "Subdomains = 1 7 1"};
    for (int index = 0; index < 4; index++) {
        mrcm_format(problem.subdomains, sizeof problem.subdomains, "%s", partitions[index]);
        compare_full_with_fine(&problem, 1.0, "Stitch");
    }
    release_flow_case(&problem);
}

static void every_choice_of_method_balances_every_cell(void **state)
{
    (void)state;
    for (int seed = 0; seed < 200; seed++) {
        const int pressure = seed % 5, flux = seed / 5 % 5, flat = pressure == 4 || flux == 4 || seed % 3;
        flow_case problem =
            random_flow_case((flow_recipe){1000 + seed, flat ? 2 : 3, 1e8, seed % 7 < 3 ? 0.3 : 0.0, false});
        mrcm_flow_solver *solver = flow_solver_for(
            &problem,
            "FlowInformed = 0; PressureSpace = %s; FluxSpace = %s; Robin = %s; Downscaling = %s; PatchWidth = %d",
            SPACES[pressure], SPACES[flux], seed / 25 % 2 ? "Adaptive" : "Constant", seed / 50 % 2 ? "Mean" : "Stitch",
            1 + seed % 11);
        assert_at_most(largest_imbalance(problem.model, &update_flow(solver, &problem, MRCM_SPACES_ADAPT)->fluxes),
                       1e-9);
        mrcm_flow_solver_destroy(solver);
        release_flow_case(&problem);
    }
}

/* The exact pressure is linear along the flow and the exact flux constant, so Linear spaces hold both. */
static void linear_spaces_are_exact_in_uniform_rock(void **state)
{
    (void)state;
    flow_case problem = named_flow_case("Rock = Uniform; Cells = 23 17 11; DomainSize = 3 2 0.5");
    mrcm_flow_solver *solver = flow_solver_for(&problem, "FlowInformed = 0; Subdomains = 4 3 2");
    const mrcm_flow_state *flow = update_flow(solver, &problem, MRCM_SPACES_ADAPT);
    for (int cell = 0; cell < 23 * 17 * 11; cell++) {
        assert_near(flow->fluxes.face[0][cell], cell % 23 < 22 ? 1.0 / (17 * 11) : 0.0, 1e-12);
        assert_near(flow->fluxes.face[1][cell], 0.0, 1e-12);
    }
    assert_at_most(flow->error_bound, 1e-10);
    mrcm_flow_solver_destroy(solver);
    release_flow_case(&problem);
}

static void richer_spaces_are_more_accurate(void **state)
{
    (void)state;
    flow_case problem = named_flow_case("Cells = 60 60 1; Contrast = 1e3");
    mrcm_flow_solver *fine = flow_solver_for(&problem, "FlowSolver = Fine");
    const mrcm_fluxes *expected = &update_flow(fine, &problem, MRCM_SPACES_ADAPT)->fluxes;
    double previous = 1.0;
    for (int degree = 0; degree < 3; degree++) {
        mrcm_flow_solver *solver = flow_solver_for(&problem, "FlowInformed = 0; PressureSpace = %s; FluxSpace = %s",
                                                   SPACES[degree], SPACES[degree]);
        const double error =
            energy_error(&problem, &update_flow(solver, &problem, MRCM_SPACES_ADAPT)->fluxes, expected);
        assert_at_most(error, 0.8 * previous);
        previous = error;
        mrcm_flow_solver_destroy(solver);
    }
    mrcm_flow_solver_destroy(fine);
    release_flow_case(&problem);
}

static void water_under_oil_stays_at_rest(void **state)
{
    (void)state;
    for (int index = 0; index < 8; index++) {
        flow_case problem =
            named_flow_case(index % 2 ? "Cells = 14 11 13; Gravity = 0 0 -10; XMinValue = 0; XMaxValue = 0"
                                      : "Cells = 40 37 1; Gravity = 0 -10 0; XMinValue = 0; XMaxValue = 0");
        const mrcm_grid *grid = &problem.model->grid;
        const int up = grid->axis_count - 1;
        for (int cell = 0; cell < grid->cell_count; cell++)
            problem.saturation[cell] = fmin(fmax(2.3 - 0.4 * mrcm_grid_index(grid, cell, up), 0.0), 1.0);
        mrcm_flow_solver *solver = flow_solver_for(
            &problem, "FlowInformed = %d; PressureSpace = %s; Subdomains = 3 2 %d", index >= 6, SPACES[index / 2], up);
        update_flow(solver, &problem, MRCM_SPACES_ADAPT);
        const mrcm_flow_state *flow = update_flow(solver, &problem, MRCM_SPACES_ADAPT);
        assert_int_equal(flow->fine_solves, 0);
        /* Upside down, the fluid would move at about 2000 times the permeability, which is 1 on the whole. */
        for (int axis = 0; axis <= up; axis++)
            for (int cell = 0; cell < grid->cell_count; cell++)
                assert_near(flow->fluxes.face[axis][cell] / mrcm_model_area(problem.model, axis, cell), 0.0, 1e-6);
        mrcm_flow_solver_destroy(solver);
        release_flow_case(&problem);
    }
}

static void threads_do_not_change_a_bit(void **state)
{
    (void)state;
    const char *const cases[] = {"Cells = 150 201 1; Gravity = 0 1e-3 0", "Cells = 17 16 70"};
    for (int index = 0; index < 2; index++) {
        flow_case problem = named_flow_case(cases[index]);
        mrcm_flow_solver *one = flow_solver_for(&problem, "FlowTolerance = 1"),
                         *three = flow_solver_for(&problem, "FlowTolerance = 1; Threads = 3");
        for (int update = 0; update < 2; update++) {
            const mrcm_flow_state *first = update_flow(one, &problem, MRCM_SPACES_ADAPT),
                                  *second = update_flow(three, &problem, MRCM_SPACES_ADAPT);
            assert_true(largest_flux_difference(problem.model, &first->fluxes, &second->fluxes) == 0.0);
            assert_true(first->error_bound == second->error_bound);
            for (int cell = 0; cell < problem.model->grid.cell_count; cell++)
                problem.saturation[cell] = 0.1 * (cell % 7);
        }
        mrcm_flow_solver_destroy(one);
        mrcm_flow_solver_destroy(three);
        release_flow_case(&problem);
    }
}

static void impossible_settings_are_refused_by_name(void **state)
{
    (void)state;
    flow_case problem = named_flow_case("Cells = 8 8 1");
    const char *const cases[][2] = {
        {"Subdomains = 2 9 1", "Subdomains: 9 along y"},
        {"Robin = Adaptive; LowPermeability = 2; HighPermeability = 1", "LowPermeability 2 is above"}};
    for (int index = 0; index < 2; index++) {
        mrcm_options *options = options_with("%s", cases[index][0]);
        mrcm_flow_solver *solver;
        assert_refused(mrcm_flow_solver_create(problem.model, options, &solver, &error), cases[index][1]);
        mrcm_options_destroy(options);
    }
    release_flow_case(&problem);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(full_spaces_give_the_fine_solution),
        cmocka_unit_test(subdomains_may_be_one_cell_wide),
        cmocka_unit_test(every_choice_of_method_balances_every_cell),
        cmocka_unit_test(linear_spaces_are_exact_in_uniform_rock),
        cmocka_unit_test(richer_spaces_are_more_accurate),
        cmocka_unit_test(water_under_oil_stays_at_rest),
        cmocka_unit_test(threads_do_not_change_a_bit),
        cmocka_unit_test(impossible_settings_are_refused_by_name),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
