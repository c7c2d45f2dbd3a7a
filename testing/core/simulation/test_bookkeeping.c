/* Oil that is injected, the balance of both phases, and the wells' pressures, against the frames. */
#include "io/results/older_history.h"
#include "simulation/bookkeeping.h"
#include "support/flooding.h"
#include "support/paper.h"

#define CLOSED "XMinCondition = NoFlow; XMaxCondition = NoFlow; Threads = 1; "

/* The inflow is 5/13 water, and in the end the rock holds just the injected saturation. */
static void injected_oil_is_no_recovery(void **state)
{
    (void)state;
    mrcm_results *results = run_case(NULL, "Rock = Uniform; Cells = 20 1 1; InjectedSaturation = 0.2; EndTime = 5");
    const double water = 0.04 / (0.04 + 0.064);
    assert_near(history_of(results, "WaterInjected")[20], 5 * water, 1e-12);
    assert_near(history_of(results, "OilInjected")[20], 5 * (1 - water), 1e-12);
    assert_near(history_of(results, "Recovery")[20], 0.2, 1e-4);
    assert_at_most(history_largest(results, "MassError"), 1e-12);
    mrcm_results_destroy(results);
}

/* A step whose bore gives the rock a tenth less water than was injected, as if it had turned into oil. */
static void water_lost_in_a_bore_shows_in_the_mass_error(void **state)
{
    (void)state;
    flooding flood = start_flooding(
        options_with(CLOSED "Rock = Uniform; Cells = 4 1 1; Wells = I i=1 rate=1\nP i=4 rate=-1"), NULL, NULL, NULL);
    mrcm_history history = {0};
    mrcm_books books;
    const mrcm_flow_state flow = {.fluxes = flood.fluxes};
    const mrcm_step step = {.end = 0.1,
                            .duration = 0.1,
                            .flow = &flow,
                            .water_inflow = (double[]){0.9, 0},
                            .weight = {1, 1},
                            .water_gain = 0.09};
    assert_ok(mrcm_books_init(&books, flood.model, flood.options, &history, &flood.arena, &error));
    assert_ok(mrcm_books_name_columns(&books, &error));
    assert_ok(mrcm_books_book_step(&books, &step, 1, &error));
    assert_ok(mrcm_books_close_row(&books, &(mrcm_work){0}, 0, &(mrcm_survey){0}, &error));
    assert_near(*mrcm_history_column(&history, "MassError"), 0.01, 1e-15);
    assert_near(*mrcm_history_column(&history, "OilInjected"), 0, 0);
    mrcm_arena_release(&history.arena);
    end_flooding(&flood);
}

/* Peaceman's relation holds between each row and its frame. At a change of control it holds for the old rate, which
 * scales all differences of pressure. */
static void the_bhp_is_that_of_the_rows_frame(void **state)
{
    (void)state;
    const double index = 2 * M_PI / log(0.14 * M_SQRT2 / 0.01);
    for (int scheme = 0; scheme < 2; scheme++) {
        mrcm_results *results =
            run_case(NULL,
                     CLOSED "Rock = Uniform; Cells = 10 1 1; DomainSize = 10 1 1; TimeUnit = Time; EndTime = 3; "
                            "ReportSteps = 6; Scheme = %s; Wells = I i=1 rate=1 radius=0.01\n"
                            "P i=10 bhp=0 radius=0.01\nI from=1.5 rate=2",
                     scheme ? "SFI" : "SI");
        for (int row = 0; row <= 6; row++) {
            const double water = array_in_frame(results, row, "Saturation")[0], rate = row < 3 ? 1 : 2;
            const double mobility = water * water + (1 - water) * (1 - water) / 10;
            const double of_frame = array_in_frame(results, row, "Pressure")[0] + rate / (index * mobility);
            assert_near(history_of(results, "I:BHP")[row], row == 3 ? of_frame / 2 : of_frame, 1e-8);
        }
        mrcm_results_destroy(results);
    }
}

/* One well takes the other's water until it turns into an injector. */
static void the_wells_totals_add_up_to_the_fields(void **state)
{
    (void)state;
    mrcm_results *results =
        run_case(NULL, CLOSED "Cells = 8 8 1; Contrast = 10; EndTime = 1; Wells = I i=1 j=1 rate=3\n"
                              "P i=8 j=8 bhp=0 radius=0.001\nQ i=3 j=3 rate=-1\nQ from=0.5 rate=1");
    const char *const names[][4] = {{"OilProduced", "I:OilProduced", "P:OilProduced", "Q:OilProduced"},
                                    {"WaterProduced", "I:WaterProduced", "P:WaterProduced", "Q:WaterProduced"},
                                    {"WaterInjected", "I:WaterInjected", "P:WaterInjected", "Q:WaterInjected"}};
    for (int total = 0; total < 3; total++) {
        double sum = 0;
        for (int well = 1; well < 4; well++)
            sum += history_of(results, names[total][well])[20];
        assert_near(sum, history_of(results, names[total][0])[20], 1e-13);
    }
    assert_near(history_of(results, "Q:WaterInjected")[20], 0.5 / 4, 1e-12);
    assert_near(history_of(results, "Q:OilProduced")[20] + history_of(results, "Q:WaterProduced")[20], 0.5 / 3, 1e-12);
    assert_near(history_of(results, "Q:WaterCut")[10], history_of(results, "Q:WaterRate")[10], 1e-12);
    assert_near(history_of(results, "Q:WaterCut")[11], 0, 0);
    mrcm_results_destroy(results);
}

static void an_older_history_gets_its_injected_oil(void **state)
{
    (void)state;
    mrcm_history history = {0};
    const char *const names[] = {"Recovery", "OilProduced", "WaterProduced", "WaterInjected"};
    const double rows[][4] = {{0, 0, 0, 0}, {0.03, 0.3, 0, 0.1 + 0.2}, {0.5, 5, 1, 2}};
    for (int column = 0; column < 4; column++)
        assert_ok(mrcm_history_add_column(&history, names[column], &error));
    for (int row = 0; row < 3; row++)
        assert_ok(mrcm_history_add_row(&history, rows[row], &error));
    assert_ok(mrcm_complete_history(&history, &error));
    assert_near(largest_difference(mrcm_history_column(&history, "OilInjected"), (double[]){0, 0, 4}, 3), 0, 0);
    assert_near(largest_difference(mrcm_history_column(&history, "Recovery"), (double[]){0, 0.03, 0.1}, 3), 0, 1e-15);
    mrcm_arena_release(&history.arena);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(injected_oil_is_no_recovery),
        cmocka_unit_test(water_lost_in_a_bore_shows_in_the_mass_error),
        cmocka_unit_test(the_bhp_is_that_of_the_rows_frame),
        cmocka_unit_test(the_wells_totals_add_up_to_the_fields),
        cmocka_unit_test(an_older_history_gets_its_injected_oil),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
