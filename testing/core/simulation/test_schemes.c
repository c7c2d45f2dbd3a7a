/* SI and SFI on the paper's cases: order in time, gravity, and the viscous finger. */
#include "support/paper.h"

#include <stdio.h>
#include <stdlib.h>

#define SMALL "Cells = 16 16 1; Contrast = 1e4; FlowSolver = Fine; EndTime = 0.1; ReportSteps = 1; "

/* Halving the step halves the difference between successive runs. Returns the largest CFL number among them. */
static double check_first_order(const char *settings, int steps)
{
    mrcm_results *runs[3];
    for (int level = 0; level < 3; level++)
        runs[level] = run_case(NULL, SMALL "%s; StepsPerReport = %d", settings, steps << level);
    const double cfl = history_largest(runs[0], "CFL");
    const double coarse = error_of_run(runs[0], runs[1]), fine = error_of_run(runs[1], runs[2]);
    print_message("%s: order %.3f from CFL %.3g\n", settings, log2(coarse / fine), cfl);
    assert_near(log2(coarse / fine), 1.0, 0.1);
    mrcm_results_destroy(runs[2]);
    return cfl;
}

static void error_is_first_order_in_time(void **state)
{
    (void)state;
    check_first_order("Scheme = SI", 16);
    check_first_order("Scheme = SFI; OuterTolerance = 1e-6", 16);
    assert_at_most(check_first_order("TransportSolver = Explicit", 100), 1.0);
    assert_at_most(check_first_order("TransportSolver = InflectionPoint", 100), 1.0);
}

static void gravity_case_matches_its_reference(void **state)
{
    (void)state;
    mrcm_results *results =
        run_case(NULL, "%s; FlowSolver = Fine; ReportSteps = 21; " GRAVITY_WELLS(18.3135), gravity_case());
    static double reference[60 * 60];
    FILE *file = fopen(data_file("reference/gravity_fine_saturation.txt"), "r");
    assert_non_null(file);
    char line[64];
    for (int cell = 0; cell < 60 * 60 && fgets(line, sizeof line, file); cell++)
        reference[cell] = strtod(line, NULL);
    fclose(file);
    const double difference = largest_difference(saturation_at_end(results), reference, 60 * 60);
    print_message("largest difference %.3g\n", difference);
    assert_at_most(difference, 1e-5);
    assert_true(history_sum(results, "StepCuts") == 0.0);
    mrcm_results_destroy(results);
}

enum { BOX = 24 };

/* A closed box whose rows from `first` to `last` hold water. Gravity points to row 0. */
static mrcm_results *run_box(int first, int last, const char *settings)
{
    double saturation[BOX * BOX];
    for (int cell = 0; cell < BOX * BOX; cell++)
        saturation[cell] = cell / BOX >= first && cell / BOX <= last;
    return run_case(saturation,
                    "Cells = %d %d 1; Contrast = 1e3; Gravity = 0 -1 0; XMinCondition = NoFlow; "
                    "XMaxCondition = NoFlow; TimeUnit = Time; Subdomains = 3 3 1; FlowInformed = 0; %s",
                    BOX, BOX, settings);
}

static double water_in_rows(const double *saturation, int first, int last)
{
    double sum = 0.0;
    for (int cell = first * BOX; cell < (last + 1) * BOX; cell++)
        sum += saturation[cell];
    return sum / (BOX * BOX);
}

static void water_above_oil_sinks_in_steps_of_1000_cfl(void **state)
{
    (void)state;
    const char *const cases[] = {"FlowSolver = Fine", "FlowSolver = MRCM", "FlowInformed = 1"};
    for (int index = 0; index < 3; index++) {
        char settings[200];
        snprintf(settings, sizeof settings, "%s; StepControl = CFL; CFLMultiple = 1000; EndTime = 1; ReportSteps = 1",
                 cases[index]);
        mrcm_results *results = run_box(BOX / 2, BOX - 1, settings);
        const double *saturation = saturation_at_end(results);
        print_message("%s: %d steps, %g cuts, CFL %.0f, lower half holds %.4f\n", cases[index],
                      mrcm_results_row_count(results) - 1, history_sum(results, "StepCuts"),
                      history_largest(results, "CFL"), water_in_rows(saturation, 0, BOX / 2 - 1) / 0.5);
        assert_at_most(900.0, history_largest(results, "CFL"));
        assert_near(water_in_rows(saturation, 0, BOX - 1), 0.5, 1e-9);
        assert_at_most(0.45, water_in_rows(saturation, 0, BOX / 2 - 1));
        for (int cell = 0; cell < BOX * BOX; cell++)
            assert_near(saturation[cell], 0.5, 0.5);
        mrcm_results_destroy(results);
    }
}

/* The contact lies inside a row of subdomains. */
static void water_under_oil_stays_at_rest(void **state)
{
    (void)state;
    const char *const cases[] = {"FlowSolver = Fine", "FlowSolver = MRCM", "Scheme = SFI", "FlowInformed = 1"};
    for (int index = 0; index < 4; index++) {
        char settings[200];
        snprintf(settings, sizeof settings, "%s; EndTime = 1; ReportSteps = 5", cases[index]);
        mrcm_results *results = run_box(0, 10, settings);
        for (int cell = 0; cell < BOX * BOX; cell++)
            assert_near(saturation_at_end(results)[cell], cell / BOX <= 10, 1e-9);
        mrcm_results_destroy(results);
    }
}

enum { NX = FINGER_NX, NY = FINGER_NY, STEPS = 11 }; /* of about 16 CFL */

/* How many cells the front on the middle row leads that on the bottom row. */
static double finger_length(mrcm_results *results, int frame)
{
    const double *saturation = array_in_frame(results, frame, "Saturation");
    double length = 0.0;
    for (int i = 0; i < NX; i++)
        length += fmin(saturation[i + NX * (NY / 2)] / 0.3, 1.0) - fmin(saturation[i] / 0.3, 1.0);
    return length;
}

static double asymmetry(mrcm_results *results)
{
    const double *saturation = saturation_at_end(results);
    double largest = 0.0;
    for (int j = 0; j < NY; j++)
        largest = fmax(largest, largest_difference(&saturation[NX * j], &saturation[NX * (NY - 1 - j)], NX));
    return largest;
}

static double water_fraction(double saturation)
{
    return 4.0 * pow(saturation, 2) / (4.0 * pow(saturation, 2) + pow(1.0 - saturation, 2));
}

/* The largest residual, as a saturation, of backward Euler over the step to `frame`, with that frame's own flow. */
static double coupled_residual(mrcm_results *results, int frame)
{
    static double before[NX * NY];
    memcpy(before, array_in_frame(results, frame - 1, "Saturation"), sizeof before);
    const double *after = array_in_frame(results, frame, "Saturation"),
                 *flux = array_in_frame(results, frame, "FaceFlux");
    double injection = 0.0, largest = 0.0;
    for (int j = 0; j < NY; j++)
        injection -= flux[6 * NX * j];
    const double step_over_volume = 0.45 / STEPS * NX * NY / injection;
    const int offset[4] = {-1, 1, -NX, NX};
    for (int cell = 0; cell < NX * NY; cell++) {
        double outflow = 0.0;
        for (int face = 0; face < 4; face++) {
            const double out = flux[6 * cell + face];
            const bool inlet = face == 0 && cell % NX == 0;
            outflow += out * water_fraction(inlet ? 1.0 : after[out < 0.0 ? cell + offset[face] : cell]);
        }
        largest = fmax(largest, fabs(after[cell] - before[cell] + step_over_volume * outflow));
    }
    return largest;
}

static mrcm_results *checked_finger(const char *solver, bool sfi)
{
    char settings[200];
    snprintf(settings, sizeof settings, "FlowSolver = %s; Scheme = %s; ReportSteps = %d; OutputFaceFlux = 1", solver,
             sfi ? "SFI" : "SI", STEPS);
    mrcm_results *run = run_finger(settings);
    double residual = 0.0;
    for (int frame = 1; frame <= STEPS; frame++)
        residual = fmax(residual, coupled_residual(run, frame));
    print_message("finger from %.1f to %.1f cells, asymmetry %.2g, CFL %.1f, %g outer iterations, residual %.2g\n",
                  finger_length(run, 0), finger_length(run, STEPS), asymmetry(run), history_largest(run, "CFL"),
                  history_largest(run, "OuterIterations"), residual);
    assert_at_most(16.0, history_largest(run, "CFL"));
    assert_at_most(1.25 * finger_length(run, 0), finger_length(run, STEPS));
    assert_at_most(asymmetry(run), 1e-6);
    assert_at_most(history_largest(run, "OuterIterations"), 7.0);
    assert_true(sfi ? residual <= 1e-4 : residual > 1e-2);
    return run;
}

static void finger_grows_symmetrically(void **state)
{
    (void)state;
    for (int sfi = 0; sfi < 2; sfi++) {
        mrcm_results *fine = checked_finger("Fine", sfi);
        assert_at_most(error_of_run(checked_finger("MRCM", sfi), fine), 0.01);
        mrcm_results_destroy(fine);
    }
}

/* The front is unstable only if oil is more than about 2.7 times as viscous as water. */
static void finger_needs_viscous_oil(void **state)
{
    (void)state;
    mrcm_results *viscous = run_finger("StepsPerReport = 44"),
                 *light = run_finger("StepsPerReport = 44; OilViscosity = 1");
    assert_at_most(1.75 * finger_length(viscous, 0), finger_length(viscous, 1));
    assert_at_most(finger_length(light, 1), 0.5 * finger_length(light, 0));
    mrcm_results_destroy(viscous);
    mrcm_results_destroy(light);
}

static mrcm_options *slow_gravity_case(const char *acceleration)
{
    return options_with(
        "%s; Threads = 1; FlowSolver = Fine; Scheme = SFI; Acceleration = %s; ReportSteps = 6; " GRAVITY_WELLS(
            0.915675),
        gravity_case(), acceleration);
}

static bool spend_outer_iteration(void *context, double fraction, const char *text)
{
    (void)fraction;
    int *budget = context;
    return !strstr(text, "outer iteration") || --*budget >= 0;
}

/* The outer iterations beyond the first of each attempt, or -1 if the run needs more than `budget`. */
static int outer_iterations_within(int budget, const char *acceleration)
{
    int left = budget;
    const mrcm_monitor monitor = {.context = &left, .progress = spend_outer_iteration};
    mrcm_options *options = slow_gravity_case(acceleration);
    mrcm_rock *rock;
    mrcm_results *results;
    assert_ok(mrcm_rock_from_options(options, NULL, &rock, &error));
    const mrcm_status status = mrcm_simulate(rock, NULL, options, &monitor, &results, NULL);
    assert_int_equal(status, left < 0 ? MRCM_CANCELLED : MRCM_OK);
    assert_at_most(history_largest(results, "MassError"), 1e-9);
    mrcm_results_destroy(results);
    mrcm_rock_destroy(rock);
    mrcm_options_destroy(options);
    return left < 0 ? -1 : budget - left;
}

/* Plain SFI is stopped as soon as it has spent twice as much, since it would go on for long. */
static void acceleration_halves_the_flow_solves_under_strong_gravity(void **state)
{
    (void)state;
    const int anderson = outer_iterations_within(200, "Anderson"), aitken = outer_iterations_within(200, "Aitken");
    assert_true(anderson > 0 && aitken > 0);
    assert_int_equal(outer_iterations_within(2 * (anderson > aitken ? anderson : aitken), "None"), -1);
}

/* Overturning fluid defeats the outer loop at steps that SI takes in its stride. */
static void sfi_cuts_steps_that_stall_and_goes_on(void **state)
{
    (void)state;
    mrcm_results *results =
        run_box(BOX / 2, BOX - 1, "FlowSolver = Fine; Scheme = SFI; EndTime = 0.02; ReportSteps = 2");
    assert_at_most(1.0, history_sum(results, "StepCuts"));
    assert_int_equal(mrcm_results_frame_count(results), 3);
    assert_near(water_in_rows(saturation_at_end(results), 0, BOX - 1), 0.5, 1e-9);
    assert_at_most(0.05, water_in_rows(saturation_at_end(results), 0, BOX / 2 - 1));
    mrcm_results_destroy(results);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(error_is_first_order_in_time),
        cmocka_unit_test(gravity_case_matches_its_reference),
        cmocka_unit_test(water_above_oil_sinks_in_steps_of_1000_cfl),
        cmocka_unit_test(water_under_oil_stays_at_rest),
        cmocka_unit_test(finger_grows_symmetrically),
        cmocka_unit_test(finger_needs_viscous_oil),
        cmocka_unit_test(acceleration_halves_the_flow_solves_under_strong_gravity),
        cmocka_unit_test(sfi_cuts_steps_that_stall_and_goes_on),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
