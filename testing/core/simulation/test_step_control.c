/* Where steps end, and how a run stops when it cannot go on. */
#include "simulation/step_control.h"
#include "support/paper.h"

#include <stdio.h>

#define SMALL "Cells = 16 16 1; Contrast = 1e3; FlowSolver = Fine; "
#define CLOSED "XMinCondition = NoFlow; XMaxCondition = NoFlow; "

static int row_at(const mrcm_results *results, double time)
{
    for (int row = 0; row < mrcm_results_row_count(results); row++)
        if (history_of(results, "Time")[row] == time)
            return row;
    stop_test("no step ends at %.17g", time);
}

/* Takes over `options`. Returns what the run left, and its message. */
static mrcm_results *run_to_failure(mrcm_options *options, const mrcm_monitor *monitor, mrcm_error *failure)
{
    mrcm_rock *rock;
    mrcm_results *results;
    assert_ok(mrcm_rock_from_options(options, NULL, &rock, &error));
    assert_int_not_equal(mrcm_simulate(rock, NULL, options, monitor, &results, failure), MRCM_OK);
    mrcm_rock_destroy(rock);
    mrcm_options_destroy(options);
    return results;
}

static void assert_says(const mrcm_error *failure, const char *words)
{
    if (!strstr(failure->message, words))
        stop_test("expected '%s' in '%s'", words, failure->message);
}

static void fixed_steps_are_equal(void **state)
{
    (void)state;
    mrcm_results *results = run_case(NULL, SMALL "EndTime = 0.7; ReportSteps = 7; StepsPerReport = 9");
    assert_int_equal(mrcm_results_row_count(results), 64);
    for (int row = 0; row < 64; row++)
        assert_near(history_of(results, "Time")[row], 0.7 * row / 63, 1e-15);
    mrcm_results_destroy(results);
}

/* The second change falls on a report, but for rounding. */
static void steps_land_on_reports_and_changes_of_control(void **state)
{
    (void)state;
    const char *const controls[] = {"Fixed", "CFL", "Adaptive", "Adaptive; Scheme = SFI"};
    for (int index = 0; index < 4; index++) {
        mrcm_results *results =
            run_case(NULL,
                     SMALL "XMinCondition = NoFlow; XMaxCondition = Pressure; TimeUnit = Time; EndTime = 0.7; "
                           "ReportSteps = 7; StepControl = %s; Wells = I i=2 j=8 rate=1\nI from=0.137 rate=0\n"
                           "I from=0.30000000000000010 rate=0.5",
                     controls[index]);
        for (int frame = 0; frame <= 7; frame++)
            row_at(results, mrcm_results_frame_time(results, frame));
        const int shut = row_at(results, 0.137), last = mrcm_results_row_count(results) - 1;
        assert_near(history_of(results, "I:WaterRate")[shut], -1.0, 1e-12);
        assert_near(history_of(results, "I:WaterRate")[shut + 1], 0.0, 1e-12);
        assert_near(history_of(results, "WaterInjected")[last], 0.137 + 0.4 * 0.5, 1e-12);
        for (int row = 1; row <= last; row++)
            assert_at_most(1e-5, history_of(results, "Time")[row] - history_of(results, "Time")[row - 1]);
        mrcm_results_destroy(results);
    }
}

/* With straight curves and equal viscosities, the explicit limit is the time to cross a cell: 0.01 PVI here. */
static void cfl_steps_are_the_asked_multiple(void **state)
{
    (void)state;
    mrcm_results *results = run_case(NULL, "Rock = Uniform; Cells = 100 1 1; DomainSize = 7 2 1; FlowSolver = Fine; "
                                           "WaterExponent = 1; OilExponent = 1; OilViscosity = 1; EndTime = 0.5; "
                                           "ReportSteps = 2; StepControl = CFL; CFLMultiple = 3");
    assert_int_equal(mrcm_results_row_count(results), 1 + 2 * 9);
    for (int row = 1; row <= 18; row++)
        assert_near(history_of(results, "CFL")[row], 25.0 / 9.0, 1e-6);
    mrcm_results_destroy(results);
}

static int adaptive_steps_with_least_porosity(double least)
{
    mrcm_options *options = options_with(SMALL "ReportSteps = 1; StepControl = Adaptive; SaturationChange = 0.1");
    double porosity[16 * 16];
    for (int cell = 0; cell < 16 * 16; cell++)
        porosity[cell] = cell % 37 == 0 ? least : 1.0;
    mrcm_rock *rock;
    mrcm_results *results;
    assert_ok(mrcm_rock_from_options(options, NULL, &rock, &error));
    assert_ok(mrcm_rock_set_porosity(rock, porosity, &error));
    assert_ok(mrcm_simulate(rock, NULL, options, NULL, &results, &error));
    const int steps = mrcm_results_row_count(results) - 1;
    assert_true(history_sum(results, "StepCuts") == 0.0);
    mrcm_results_destroy(results);
    mrcm_rock_destroy(rock);
    mrcm_options_destroy(options);
    return steps;
}

static void tiny_cells_do_not_slow_adaptive_steps(void **state)
{
    (void)state;
    const int steps = adaptive_steps_with_least_porosity(1.0);
    assert_in_range(steps, 5, 100);
    assert_in_range(adaptive_steps_with_least_porosity(1e-7), steps - 2, steps + 2);
}

static void smaller_saturation_change_gives_smaller_error(void **state)
{
    (void)state;
    mrcm_results *reference = run_case(NULL, SMALL "ReportSteps = 1; StepsPerReport = 1000");
    const char *const adaptive = SMALL "ReportSteps = 1; StepControl = Adaptive";
    const double coarse = error_of_run(run_case(NULL, "%s; SaturationChange = 0.1", adaptive), reference);
    const double fine = error_of_run(run_case(NULL, "%s; SaturationChange = 0.025", adaptive), reference);
    assert_at_most(fine, coarse / 3.0);
    mrcm_results_destroy(reference);
}

static void check_saving(mrcm_results *(*run)(const char *settings))
{
    mrcm_results *reference = run("StepsPerReport = 150"), *adaptive = run("StepControl = Adaptive");
    char twice_as_many[40];
    snprintf(twice_as_many, sizeof twice_as_many, "StepsPerReport = %d", 2 * (mrcm_results_row_count(adaptive) - 1));
    assert_at_most(history_largest(adaptive, "MassError"), 1e-9);
    assert_at_most(error_of_run(adaptive, reference), error_of_run(run(twice_as_many), reference));
    mrcm_results_destroy(reference);
}

static mrcm_results *run_layer_36(const char *settings)
{
    return run_case(NULL, "%s; ReportSteps = 1; %s", layer_36_case(), settings);
}

static void adaptive_steps_beat_twice_as_many_equal_ones(void **state)
{
    (void)state;
    check_saving(run_finger);
    check_saving(run_layer_36);
}

/* The grid is large enough for every pass to be shared. */
static void threads_do_not_change_the_steps(void **state)
{
    (void)state;
    const char *const cases[] = {"StepControl = Adaptive; SaturationChange = 0.1",
                                 "Scheme = SFI; OuterTolerance = 0.01"};
    for (int index = 0; index < 2; index++) {
        mrcm_results *runs[2];
        for (int threads = 1; threads <= 2; threads++)
            runs[threads - 1] = run_case(NULL,
                                         "Cells = 20 3400 1; DomainSize = 1 170 1; Contrast = 1e3; FlowSolver = Fine; "
                                         "EndTime = 0.04; ReportSteps = 1; Threads = %d; %s",
                                         threads, cases[index]);
        assert_at_most(3.0, history_sum(runs[0], "OuterIterations"));
        assert_true(error_of_run(runs[1], runs[0]) == 0.0);
        mrcm_results_destroy(runs[0]);
    }
}

static void pvi_without_injection_is_refused(void **state)
{
    (void)state;
    const char *const cases[] = {
        CLOSED,
        CLOSED "InitialSaturation = 0.5; Gravity = 0 -1 0",
        "XMinCondition = Pressure; XMinValue = 250; XMaxCondition = Pressure; XMaxValue = 250",
        "XMinCondition = Pressure; XMinValue = 250; XMaxCondition = NoFlow; FlowSolver = MRCM",
        CLOSED "YMaxCondition = Pressure; Gravity = 0 -9.8 0",
        CLOSED "Wells = P i=3 j=3 bhp=100 radius=0.001",
    };
    for (size_t index = 0; index < sizeof cases / sizeof *cases; index++) {
        mrcm_error failure;
        assert_null(run_to_failure(options_with(SMALL "%s", cases[index]), NULL, &failure));
        assert_says(&failure, "TimeUnit is PVI, but there is no injection");
    }
}

static void a_run_that_cannot_go_on_keeps_its_frames(void **state)
{
    (void)state;
    const struct {
        const char *settings, *words;
        int frames;
    } cases[] = {
        {"XMinCondition = NoFlow; XMaxCondition = Pressure; Wells = I i=1 j=1 rate=1\nI from=0.035 rate=0",
         "at time 0.035: TimeUnit is PVI, but there is no injection", 4},
        {"StepControl = CFL; CFLMultiple = 1e-300", "at time 0: CFLMultiple 1e-300 gives a step of", 1},
        {"TransportSolver = Dogleg; NewtonTolerance = 1e-14; TimeUnit = Time; XMinCondition = NoFlow; "
         "XMaxCondition = Pressure; Wells = I i=1 j=1 rate=1e-6\nI from=0.05 rate=1e12",
         "the step did not converge, even when cut from 0.01 to", 6},
    };
    for (size_t index = 0; index < sizeof cases / sizeof *cases; index++) {
        mrcm_error failure;
        mrcm_results *results = run_to_failure(options_with(SMALL "%s", cases[index].settings), NULL, &failure);
        assert_says(&failure, cases[index].words);
        assert_int_equal(mrcm_results_frame_count(results), cases[index].frames);
        mrcm_results_destroy(results);
    }
}

static void cuts_halve_the_step_and_then_give_up(void **state)
{
    (void)state;
    mrcm_options *options = options_with("StepsPerReport = 2");
    const mrcm_wells no_wells = {0};
    mrcm_step_planner planner = {.options = options, .wells = &no_wells, .last_report = 2.0, .next_report = 4.0};
    mrcm_step step = {.start = 2.0, .failure = "the reason"};
    for (int cuts = 0; cuts < 12; cuts++) {
        assert_ok(mrcm_plan_step(&planner, 1.0, &step, &error));
        assert_true(step.end == 2.0 + ldexp(1.0, -cuts));
        assert_ok(mrcm_plan_cut(&planner, &step, &error));
    }
    assert_ok(mrcm_plan_step(&planner, 1.0, &step, &error));
    assert_refused(mrcm_plan_cut(&planner, &step, &error), "the reason");

    int steps = 0; /* as they succeed they grow again, and rejoin the equal steps */
    for (; step.start < 3.0; step.start = step.end, steps++) {
        assert_ok(mrcm_plan_step(&planner, 1.0, &step, &error));
        mrcm_plan_accept(&planner, &step, &(mrcm_work){.outer_iterations = 1});
    }
    assert_true(step.start == 3.0);
    assert_in_range(steps, 12, 14);
    mrcm_options_destroy(options);
}

typedef struct watcher {
    double fraction;
    int outer_calls;
} watcher;

static bool cancel_in_an_outer_iteration(void *context, double fraction, const char *text)
{
    watcher *seen = context;
    assert_true(fraction >= seen->fraction - 1e-15 && fraction <= 1.0);
    seen->fraction = fraction;
    const bool outer = strstr(text, "outer iteration");
    seen->outer_calls += outer;
    return !(outer && fraction > 0.42);
}

static void cancelling_works_within_a_step(void **state)
{
    (void)state;
    watcher seen = {0};
    const mrcm_monitor monitor = {.context = &seen, .progress = cancel_in_an_outer_iteration};
    mrcm_error failure;
    mrcm_results *results = run_to_failure(options_with(SMALL "Scheme = SFI"), &monitor, &failure);
    assert_int_equal(failure.status, MRCM_CANCELLED);
    assert_int_equal(mrcm_results_frame_count(results), 10);
    assert_int_equal(seen.outer_calls, history_sum(results, "OuterIterations") - 9 + 1);
    mrcm_results_destroy(results);
}

static bool cancel_in_flow(void *asked, double fraction, const char *text)
{
    (void)fraction;
    return !strstr(text, "Solving flow") || ++*(int *)asked < 2;
}

static void a_large_flow_solve_can_be_cancelled(void **state)
{
    (void)state;
    mrcm_options *options = options_with("Rock = Uniform; Cells = 60 60 60; FlowSolver = Fine; Threads = 1");
    mrcm_rock *rock;
    mrcm_results *results;
    int asked = 0;
    assert_ok(mrcm_rock_from_options(options, NULL, &rock, &error));
    const mrcm_monitor monitor = {.context = &asked, .progress = cancel_in_flow};
    assert_refused(mrcm_simulate(rock, NULL, options, &monitor, &results, &error), "cancelled");
    assert_int_equal(asked, 2);
    assert_null(results);
    mrcm_rock_destroy(rock);
    mrcm_options_destroy(options);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fixed_steps_are_equal),
        cmocka_unit_test(steps_land_on_reports_and_changes_of_control),
        cmocka_unit_test(cfl_steps_are_the_asked_multiple),
        cmocka_unit_test(tiny_cells_do_not_slow_adaptive_steps),
        cmocka_unit_test(smaller_saturation_change_gives_smaller_error),
        cmocka_unit_test(adaptive_steps_beat_twice_as_many_equal_ones),
        cmocka_unit_test(threads_do_not_change_the_steps),
        cmocka_unit_test(pvi_without_injection_is_refused),
        cmocka_unit_test(a_run_that_cannot_go_on_keeps_its_frames),
        cmocka_unit_test(cuts_halve_the_step_and_then_give_up),
        cmocka_unit_test(cancelling_works_within_a_step),
        cmocka_unit_test(a_large_flow_solve_can_be_cancelled),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
