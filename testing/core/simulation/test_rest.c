/* A state in equilibrium stays so, in steps of any length. */
#include "support/fluid_cases.h"
#include "support/geometries.h"

static void an_equilibrium_on_a_faulted_grid_stays_for_ten_years(void **state)
{
    (void)state;
    const char *const ways[] = {"FlowSolver = Fine",       "Scheme = SFI",      "", "Upwinding = Hybrid",
                                "StepControl = Automatic", "StepsPerReport = 3"};
    const char *const liquids[] = {"", "PVTW\n200 1.02 4e-5 0.5 /\nPVDO\n100 1.2 2 400 1.1 3 /\nROCK\n200 5e-5 /"};
    for (size_t trial = 0; trial < 2 * sizeof ways / sizeof *ways; trial++) {
        fluid_case made = start_case(options_with(
            CLOSED_BOX "Rock = Gaussian; Units = Metric; Cells = 8 4 8; DomainSize = 400 200 30; Permeability = 200;"
                       "Contrast = 100; Subdomains = 2 1 2; Gravity = 0 0 9.80665; TimeUnit = Time; EndTime = 3652;"
                       "Upwinding = PhasePotential; ReportSteps = 1; StepsPerReport = 120; %s;"
                       "Tables = EQUIL\n1000 200 1030 0 4* 0 /\n%s\nSWOF\n"
                       "0.1 0 1 0.4\n0.3 0.05 0.5 0.1\n0.8 0.5 0 0.02\n1 1 0 0 /\n"
                       "0.3 0 0.8 1.5\n0.5 0.03 0.3 0.3\n0.75 0.2 0 0.15\n1 1 0 0.1 /",
            ways[trial / 2], liquids[trial % 2]));
        fault_and_fold(made.rock, 3 + trial);
        SET_RUNS(&made, ROCK_TYPE, 1, 2, 1, 1, 2, 1, 2);
        assert_ok(load_case(&made, &error));
        const double *start = made.model->initial_saturations;
        int mobile = 0;
        for (int cell = 0; cell < made.cell_count; cell++)
            mobile += start[cell] > 0.31 && start[cell] < 0.74;
        assert_true(mobile > made.cell_count / 10);
        run_fluid_case(&made);
        assert_at_most(largest_difference(last_array(&made, "Saturation"), start, made.cell_count), 1e-6);
        if (trial % 2)
            assert_at_most(
                largest_difference(last_array(&made, "Pressure"), made.model->initial_pressure, made.cell_count), 1e-5);
        end_case(&made);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(an_equilibrium_on_a_faulted_grid_stays_for_ten_years)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
