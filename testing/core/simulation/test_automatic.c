/* Automatic steps, against equal steps extrapolated to none, and against what must hold in any step. */
#include "support/fluid_cases.h"
#include "support/geometries.h"
#include "support/paper.h"
#include "support/saved_runs.h"

#include <stdlib.h>

#define AUTOMATIC "StepControl = Automatic; "
#define CLOSED "XMinCondition = NoFlow; XMaxCondition = NoFlow; "
#define FIVE_SPOT "Cells = 16 16 1; Contrast = 1e3; Seed = 31; " CLOSED "Wells = I i=1 j=1 rate=1\nP i=16 j=16 rate=-1"

/* Frame after frame, without the first. The caller frees them. */
static double *frames_in_vanishing_steps(const char *settings, int steps)
{
    mrcm_results *coarse = run_case(NULL, "%s; FlowSolver = Fine; StepsPerReport = %d", settings, steps);
    mrcm_results *fine = run_case(NULL, "%s; FlowSolver = Fine; StepsPerReport = %d", settings, 2 * steps);
    const int cells = cells_of_run(fine), frames = mrcm_results_frame_count(fine);
    double *truth = calloc((size_t)cells * frames, sizeof *truth), *next = truth;
    for (int frame = 1; frame < frames; frame++) {
        const double *rough = array_in_frame(coarse, frame, "Saturation");
        const double *better = array_in_frame(fine, frame, "Saturation");
        for (int cell = 0; cell < cells; cell++)
            *next++ = 2.0 * better[cell] - rough[cell];
    }
    mrcm_results_destroy(coarse);
    mrcm_results_destroy(fine);
    return truth;
}

static double worst_error(mrcm_results *results, const double *truth)
{
    const int cells = cells_of_run(results);
    double worst = 0.0;
    for (int frame = 1; frame < mrcm_results_frame_count(results); frame++, truth += cells)
        worst = fmax(worst, relative_difference(array_in_frame(results, frame, "Saturation"), truth, cells));
    return worst;
}

static double worst_estimate(const mrcm_results *results)
{
    double worst = 0.0;
    for (int row = 0, frame = 0; row < mrcm_results_row_count(results); row++) {
        if (history_of(results, "Time")[row] == mrcm_results_frame_time(results, frame)) {
            worst = fmax(worst, history_of(results, "ErrorEstimate")[row]);
            frame++;
        }
    }
    return worst;
}

static void assert_meets_tolerance(const char *settings, int steps)
{
    const double tolerances[] = {0.01, 0.002};
    double *truth = frames_in_vanishing_steps(settings, steps);
    for (int index = 0; index < 2; index++) {
        mrcm_results *results = run_case(NULL, AUTOMATIC "Tolerance = %g; %s", tolerances[index], settings);
        const double found = worst_error(results, truth);
        assert_at_most(found, tolerances[index]);
        assert_at_most(found, 3.0 * worst_estimate(results));
        assert_at_most(worst_estimate(results), 3.0 * found);
        assert_at_most(mrcm_results_row_count(results), steps);
        mrcm_results_destroy(results);
    }
    free(truth);
}

static void buckley_leverett_is_within_tolerance(void **state)
{
    (void)state;
    assert_meets_tolerance("Rock = Uniform; Cells = 120 1 1; OilViscosity = 3; EndTime = 0.5; ReportSteps = 2", 300);
}

static void a_five_spot_whose_wells_change_is_within_tolerance(void **state)
{
    (void)state;
    assert_meets_tolerance(FIVE_SPOT "\nP from=0.2 rate=0\nQ i=16 j=1 from=0.2 rate=-1; EndTime = 0.6; ReportSteps = 2",
                           150);
}

static void two_reports_agree_with_many(void **state)
{
    (void)state;
    mrcm_results *many = run_case(NULL, AUTOMATIC FIVE_SPOT "; EndTime = 0.5; ReportSteps = 200");
    mrcm_results *few = run_case(NULL, AUTOMATIC FIVE_SPOT "; EndTime = 0.5; ReportSteps = 2");
    assert_at_most(relative_difference(array_in_frame(few, 1, "Saturation"), array_in_frame(many, 100, "Saturation"),
                                       cells_of_run(many)),
                   0.01);
    assert_at_most(error_of_run(few, many), 0.01);
    mrcm_results_destroy(many);
}

/* Gravity, faults, and an injector that slows down between two reports. Every 23rd cell has the `least` porosity. */
static fluid_case run_rough_case(int seed, double least)
{
    enum { CELLS = 9 * 4 * 6 };
    fluid_case made = start_case(options_with(
        AUTOMATIC CLOSED "Threads = 1; Units = Metric; Cells = 9 4 6; DomainSize = 180 80 24; Permeability = 300;"
                         "Contrast = 1e3; Seed = %d; Gravity = 0 0 9.80665; ResidualWater = 0.2; ResidualOil = 0.15;"
                         "InitialSaturation = 0.2; TimeUnit = Time; EndTime = 900; ReportSteps = 3; Tolerance = %g;"
                         "Wells = I i=1 j=1 rate=100 radius=0.1\nP i=9 j=4 bhp=100 radius=0.1\nI from=410 rate=20",
        seed, seed % 2 ? 0.1 : 0.01));
    double porosity[CELLS];
    for (int cell = 0; cell < CELLS; cell++)
        porosity[cell] = cell % 23 == 0 ? least : 0.2;
    assert_ok(mrcm_rock_set_porosity(made.rock, porosity, &error));
    fault_and_fold(made.rock, seed);
    assert_ok(load_case(&made, &error));
    run_fluid_case(&made);
    return made;
}

static void water_is_conserved_and_within_its_end_points(void **state)
{
    (void)state;
    for (int seed = 0; seed < 8; seed++) {
        fluid_case made = run_rough_case(seed, 1e-7);
        double gained = 0.0;
        for (int frame = 1; frame <= 3; frame++) {
            const double *saturation = array_in_frame(made.results, frame, "Saturation");
            gained = 0.0;
            for (int cell = 0; cell < made.cell_count; cell++) {
                assert_true(made.model->pore_volume[cell] == 0.0 ||
                            (saturation[cell] >= 0.2 - 1e-9 && saturation[cell] <= 0.85 + 1e-9));
                gained += made.model->pore_volume[cell] * (saturation[cell] - 0.2);
            }
        }
        const int last = mrcm_results_row_count(made.results) - 1;
        const double injected = 100 * 410 + 20 * 490;
        assert_near(history_of(made.results, "WaterInjected")[last], injected, 1e-9 * injected);
        assert_near(gained, injected - history_of(made.results, "WaterProduced")[last], 1e-7 * injected);
        end_case(&made);
    }
}

static void tiny_cells_do_not_slow_the_steps(void **state)
{
    (void)state;
    fluid_case even = run_rough_case(2, 0.2), tiny = run_rough_case(2, 1e-7);
    assert_at_most(mrcm_results_row_count(tiny.results), 1.5 * mrcm_results_row_count(even.results));
    assert_at_most(history_sum(tiny.results, "NewtonIterations"), 2.0 * history_sum(even.results, "NewtonIterations"));
    end_case(&even);
    end_case(&tiny);
}

/* Half of it is water, which has sunk to the lower half by the first frame, and must stay there. */
static void a_closed_box_settles(void **state)
{
    (void)state;
    enum { SIDE = 10, CELLS = SIDE * SIDE };
    mrcm_results *results =
        run_case(NULL, AUTOMATIC CLOSED "Cells = 10 10 1; Contrast = 30; Seed = 32; Gravity = 0 -0.01 0;"
                                        "InitialSaturation = 0.5; TimeUnit = Time; EndTime = 4000; ReportSteps = 5");
    for (int frame = 1; frame <= 5; frame++) {
        const double *saturation = array_in_frame(results, frame, "Saturation");
        double above = 0.0, all = 0.0;
        for (int cell = 0; cell < CELLS; cell++) {
            all += saturation[cell] / CELLS;
            above += cell >= CELLS / 2 ? saturation[cell] / CELLS : 0.0;
        }
        assert_near(all, 0.5, 1e-9);
        assert_at_most(2.0 * above / all, 0.01); /* as much is missing below */
    }
    mrcm_results_destroy(results);
}

/* The second has enough cells for its fine solves to iterate, and the third for threads to share every pass. */
static const char *const PLAIN[] = {
    FIVE_SPOT "\nI from=0.13 rate=0.5\nP from=0.13 rate=-0.5; Gravity = 0 -0.01 0; Subdomains = 2 2 1",
    "Cells = 12 11 10; Contrast = 1e4; Tolerance = 0.03",
    "Cells = 20 3400 1; DomainSize = 1 170 1; Contrast = 1e4; EndTime = 0.01; Tolerance = 0.3"};

static mrcm_options *plain_options(int index, const char *changes)
{
    return options_with(AUTOMATIC "Threads = 1; EndTime = 0.3; ReportSteps = 3; %s; %s", PLAIN[index], changes);
}

static void threads_change_no_bit(void **state)
{
    (void)state;
    for (int index = 0; index < 3; index++) {
        mrcm_results *whole = results_of(plain_options(index, ""));
        assert_start_of(results_of(plain_options(index, "Threads = 2")), whole, 4, 0.0);
        mrcm_results_destroy(whole);
    }
}

static void resuming_changes_no_bit(void **state)
{
    (void)state;
    const char *const cues[] = {"Saved frame 0", "Saved frame 1", "Saved frame 2"};
    for (int index = 0; index < 2; index++) {
        mrcm_results *whole = results_of(plain_options(index, ""));
        for (int frame = 0; frame < 3; frame++) {
            empty_folder();
            assert_refused(run_options(plain_options(index, "ResultFileName = run.h5"), &(watcher){.cue = cues[frame]},
                                       NULL, &error),
                           "cancelled");
            assert_start_of(results_of(plain_options(index, "ResultFileName = run.h5; Resume = 1")), whole, 4, 0.0);
        }
        mrcm_results_destroy(whole);
    }
}

static bool warns(const char *settings)
{
    watcher seen = {0};
    mrcm_results *results;
    assert_ok(run_options(options_with(AUTOMATIC "Threads = 1; %s", settings), &seen, &results, &error));
    const bool warned = strstr(seen.warning, "Tolerance 0.01 is not met");
    assert_int_equal(warned, worst_estimate(results) > 0.01);
    mrcm_results_destroy(results);
    return warned;
}

static void a_run_warns_when_its_estimate_passes_tolerance(void **state)
{
    (void)state;
    assert_false(warns(""));
    assert_true(warns("Cells = 24 24 1; Subdomains = 4 4 1; FlowInformed = 0")); /* whose flow stays rough */
}

static void adaptive_steps_under_sfi_beat_as_many_equal_ones(void **state)
{
    (void)state;
    const char *const cases[] = {FIVE_SPOT "; EndTime = 0.4; ReportSteps = 1",
                                 "Cells = 30 12 1; Rock = Channels; EndTime = 0.2; ReportSteps = 1"};
    for (int index = 0; index < 2; index++) {
        double *truth = frames_in_vanishing_steps(cases[index], 100);
        mrcm_results *adaptive = run_case(
            NULL, "%s; FlowSolver = Fine; Scheme = SFI; StepControl = Adaptive; SaturationChange = 0.1", cases[index]);
        mrcm_results *equal = run_case(NULL, "%s; FlowSolver = Fine; Scheme = SFI; StepsPerReport = %d", cases[index],
                                       mrcm_results_row_count(adaptive) - 1);
        assert_at_most(worst_error(adaptive, truth), worst_error(equal, truth));
        mrcm_results_destroy(adaptive);
        mrcm_results_destroy(equal);
        free(truth);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(buckley_leverett_is_within_tolerance),
        cmocka_unit_test(a_five_spot_whose_wells_change_is_within_tolerance),
        cmocka_unit_test(two_reports_agree_with_many),
        cmocka_unit_test(water_is_conserved_and_within_its_end_points),
        cmocka_unit_test(tiny_cells_do_not_slow_the_steps),
        cmocka_unit_test(a_closed_box_settles),
        cmocka_unit_test(threads_change_no_bit),
        test_in_folder(resuming_changes_no_bit),
        cmocka_unit_test(a_run_warns_when_its_estimate_passes_tolerance),
        cmocka_unit_test(adaptive_steps_under_sfi_beat_as_many_equal_ones),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
