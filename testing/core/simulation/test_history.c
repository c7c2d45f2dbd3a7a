/* The history's columns, against balances worked out from the frames and by hand. */
#include "io/results/history.h"
#include "support/paper.h"

#include <stdio.h>

#define CLOSED "XMinCondition = NoFlow; XMaxCondition = NoFlow; "

static void table_keeps_its_values_as_it_grows(void **state)
{
    (void)state;
    enum { COLUMNS = 70, ROWS = 300 };
    mrcm_history history = {0};
    double row[COLUMNS];
    for (int column = 0; column < COLUMNS; column++) {
        char name[16];
        snprintf(name, sizeof name, "c%d", column);
        assert_ok(mrcm_history_add_column(&history, name, &error));
    }
    for (int index = 0; index < ROWS; index++) {
        for (int column = 0; column < COLUMNS; column++)
            row[column] = 1000 * column + index;
        assert_ok(mrcm_history_add_row(&history, row, &error));
    }
    for (int index = 0; index < ROWS; index++) {
        assert_true(mrcm_history_column(&history, "c0")[index] == index);
        assert_true(mrcm_history_column(&history, "c69")[index] == 69000 + index);
    }
    assert_null(mrcm_history_column(&history, "c70"));
    mrcm_arena_release(&history.arena);
}

static double mean_saturation(mrcm_results *results, int frame)
{
    const double *saturation = array_in_frame(results, frame, "Saturation");
    double sum = 0.0;
    for (int cell = 0; cell < cells_of_run(results); cell++)
        sum += saturation[cell];
    return sum / cells_of_run(results);
}

/* The pore volume is 6 and the rate 3, so a pore volume takes two units of time. */
static void accounts_of_a_linear_flood(void **state)
{
    (void)state;
    const char *const times[] = {"EndTime = 1.5", "EndTime = 3; TimeUnit = Time", "EndTime = 1.5; Scheme = SFI",
                                 "EndTime = 1.5; TransportSolver = Explicit",
                                 "EndTime = 1.5; StepControl = Adaptive; SaturationChange = 1"};
    for (int index = 0; index < 5; index++) {
        mrcm_results *results = run_case(NULL,
                                         "Cells = 16 12 1; DomainSize = 8 2 1.5; Porosity = 0.25; FlowSolver = Fine; "
                                         "InitialSaturation = 0.2; ReportSteps = 10; %s",
                                         times[index]);
        assert_int_equal(mrcm_results_row_count(results), 11);
        assert_near(history_of(results, "WaterCut")[0], 0.04 / (0.04 + 0.064), 1e-12);
        for (int row = 0; row <= 10; row++) {
            const double water_rate = history_of(results, "WaterRate")[row];
            const double displaced = 6.0 * (mean_saturation(results, row) - 0.2);
            assert_true(history_of(results, "Time")[row] == mrcm_results_frame_time(results, row));
            assert_near(history_of(results, "PVI")[row], 0.15 * row, 1e-9);
            assert_near(history_of(results, "WaterInjected")[row], 0.9 * row, 1e-9);
            assert_near(history_of(results, "OilRate")[row] + water_rate, 3.0, 1e-9);
            assert_near(history_of(results, "WaterCut")[row], water_rate / 3.0, 1e-9);
            assert_near(history_of(results, "OilProduced")[row], displaced, 1e-8);
            assert_near(history_of(results, "WaterProduced")[row], 0.9 * row - displaced, 1e-8);
            assert_near(history_of(results, "Recovery")[row], displaced / 4.8, 1e-8);
        }
        assert_near(0.3 * (history_sum(results, "OilRate") - history_of(results, "OilRate")[0]),
                    history_of(results, "OilProduced")[10], 1e-9);
        assert_near(history_of(results, "FineSolves")[10], 1.0 + history_sum(results, "OuterIterations"), 0.0);
        assert_at_most(history_largest(results, "MassError"), 1e-9);
        mrcm_results_destroy(results);
    }
}

static void wells_are_net_over_their_layers(void **state)
{
    (void)state;
    mrcm_results *results =
        run_case(NULL, CLOSED "Cells = 8 8 4; Contrast = 100; Gravity = 0 0 -0.01; FlowSolver = Fine; TimeUnit = Time; "
                              "EndTime = 0.5; ReportSteps = 10; Wells = I i=1 j=1 rate=2 radius=0.005\n"
                              "P i=8 j=8 bhp=7 radius=0.005\nQ i=1 j=8 rate=-0.5\nSHUT i=4 j=3 rate=0 radius=0.005");
    for (int row = 0; row <= 10; row++) {
        assert_near(history_of(results, "I:WaterRate")[row] + history_of(results, "I:OilRate")[row], -2.0, 1e-9);
        assert_near(history_of(results, "P:WaterRate")[row] + history_of(results, "P:OilRate")[row], 1.5, 1e-9);
        assert_near(history_of(results, "Q:WaterRate")[row] + history_of(results, "Q:OilRate")[row], 0.5, 1e-9);
        assert_near(history_of(results, "OilRate")[row] + history_of(results, "WaterRate")[row], 2.0, 1e-9);
        assert_near(history_of(results, "P:BHP")[row], 7.0, 1e-9);
        assert_at_most(7.0, history_of(results, "I:BHP")[row]);
    }
    assert_at_most(0.5, history_of(results, "P:WaterRate")[10]);
    assert_near(history_of(results, "PVI")[10], 1.0, 1e-9);
    assert_near(history_of(results, "WaterInjected")[10] - history_of(results, "WaterProduced")[10],
                mean_saturation(results, 10), 1e-9);
    mrcm_results_destroy(results);
}

/* Water is the more mobile, so the rate rises, and steps that are equal in PVI take less and less time. */
static void pvi_follows_a_changing_rate(void **state)
{
    (void)state;
    for (int scheme = 0; scheme < 2; scheme++) {
        mrcm_results *results = run_case(NULL,
                                         "Rock = Uniform; Cells = 50 1 1; XMinCondition = Pressure; XMinValue = 1; "
                                         "XMaxCondition = Pressure; XMaxValue = 0; FlowSolver = Fine; EndTime = 0.1; "
                                         "ReportSteps = 10; Scheme = %s",
                                         scheme ? "SFI" : "SI");
        const double *rate = history_of(results, "OilRate");
        assert_near(rate[0], 0.1, 1e-12);
        assert_at_most(1.05 * rate[0], rate[10]);
        assert_near(mean_saturation(results, 10), 0.1, 1e-9);
        mrcm_results_destroy(results);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(table_keeps_its_values_as_it_grows),
        cmocka_unit_test(accounts_of_a_linear_flood),
        cmocka_unit_test(wells_are_net_over_their_layers),
        cmocka_unit_test(pvi_follows_a_changing_rate),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
