/* A resumed run is the unbroken one, and no other run is resumed. */
#include "support/saved_runs.h"

#include "base/text.h"
#include "model/rock/rock.h"

#include <hdf5.h>

#define SAVED "ResultFileName = run.h5;"
#define RESUMED SAVED "Resume = 1;"
#define STORED_FILE "result-format-1.h5"

/* 6 report steps whose tolerances are so tight that any correct version of the solvers gives the same answer. */
#define EXACT_CASE                                                                                                     \
    EVENTFUL_CASE "Scheme = SI; StepControl = Fixed; OutputFaceFlux = 0; FlowTolerance = 1e-8; NewtonTolerance = "     \
                  "1e-10; EndTime = 0.18; ReportSteps = 6;"

static const char *const cases[] = {
    EVENTFUL_CASE,
    EVENTFUL_CASE "Scheme = SI; StepControl = CFL; CFLMultiple = 3; TransportSolver = InflectionPoint;",
    EVENTFUL_CASE "Cells = 16 12 3; Subdomains = 3 2 2; Gravity = 0 0 0.01; Scheme = SI; PressureSpace = Physics;"
                  "FluxSpace = Physics; Robin = Adaptive;",
    EVENTFUL_CASE "FlowSolver = Fine; Acceleration = Aitken; TimeUnit = Time;",
    EVENTFUL_CASE "FlowInformed = 0; Scheme = SI; StepControl = Fixed; TransportSolver = Explicit;",
};

static double last_value(const mrcm_results *results, const char *column)
{
    return mrcm_results_column(results, column)[mrcm_results_row_count(results) - 1];
}

static void the_eventful_case_has_something_to_remember(void **state)
{
    (void)state;
    mrcm_results *whole = results_of(options_with(EVENTFUL_CASE));
    assert_in_range(mrcm_results_row_count(whole), 12, 60);
    assert_true(last_value(whole, "OuterIterations") > 1);
    assert_in_range(last_value(whole, "FineSolves"), 3, mrcm_results_row_count(whole) - 3);
    mrcm_results_destroy(whole);
}

static void a_run_stopped_at_every_frame_equals_an_unbroken_one(void **state)
{
    (void)state;
    for (size_t index = 0; index < sizeof cases / sizeof *cases; index++) {
        mrcm_results *whole = results_of(options_with("%s", cases[index])), *part;
        for (int frame = 0; frame < 8; frame++) {
            char cue[32];
            mrcm_format(cue, sizeof cue, "Saved frame %d ", frame);
            mrcm_options *options =
                options_with("%s" RESUMED "Threads = %d; MemoryLimit = %d", cases[index], 1 + frame % 2, frame % 3);
            assert_refused(run_options(options, &(watcher){.cue = cue}, &part, &error), "cancelled");
            assert_start_of(part, whole, frame + 1, 0.0);
        }
        assert_start_of(results_of(options_with("%s" RESUMED, cases[index])), whole, 9, 0.0);
        assert_start_of(results_in("run.h5"), whole, 9, 0.0);
        mrcm_results_destroy(whole);
        empty_folder();
    }
}

static void a_run_goes_on_to_a_later_end(void **state)
{
    (void)state;
    mrcm_results *whole = results_of(options_with(EVENTFUL_CASE));
    mrcm_results *start = results_of(options_with(EVENTFUL_CASE SAVED "EndTime = 0.09; ReportSteps = 3"));
    assert_start_of(results_of(options_with(EVENTFUL_CASE RESUMED "EndTime = 0.21; ReportSteps = 7")), whole, 8, 0.0);
    assert_start_of(results_of(options_with(EVENTFUL_CASE RESUMED "MemoryLimit = 0")), whole, 9, 0.0);
    assert_start_of(results_in("run.h5"), whole, 9, 0.0);
    assert_start_of(start, whole, 4, 0.0);
    mrcm_results_destroy(whole);
}

static void a_file_that_goes_far_enough_is_only_read(void **state)
{
    (void)state;
    mrcm_results *whole = results_of(options_with(PLAIN_CASE SAVED));
    const uint64_t before = fingerprint("run.h5");
    watcher no_steps = {.cue = "Time"};
    assert_ok(run_options(options_with(PLAIN_CASE RESUMED), &no_steps, NULL, &error));
    mrcm_results *start = results_of(options_with(PLAIN_CASE RESUMED "EndTime = 0.1; ReportSteps = 2"));
    assert_true(last_value(start, "Time") == 0.1);
    assert_start_of(start, whole, 3, 0.0);
    assert_int_equal(fingerprint("run.h5"), before);
    mrcm_results_destroy(whole);
}

static void report_times_depend_on_their_spacing_alone(void **state)
{
    (void)state;
    uint64_t seed = 1;
    for (int trial = 0; trial < 2000; trial++) {
        const int digits = 1 + (int)(9999 * random_uniform(&seed)), exponent = (int)(14 * random_uniform(&seed)) - 7;
        const int steps = 1 + (int)(200 * random_uniform(&seed)), times = 2 + (int)(30 * random_uniform(&seed));
        mrcm_options *first = options_with("EndTime = %de%d; ReportSteps = %d", digits, exponent, steps);
        mrcm_options *longer =
            options_with("EndTime = %de%d; ReportSteps = %d", digits * times, exponent, steps * times);
        for (int index = 0; index <= steps; index++) {
            const double time = mrcm_report_time(first, index);
            assert_true(time == mrcm_report_time(longer, index));
            assert_near(time, digits * pow(10, exponent) * index / steps, 1e-15 * time);
        }
        mrcm_options_destroy(first);
        mrcm_options_destroy(longer);
    }
}

static void assert_not_resumed(const char *change, const char *words)
{
    const uint64_t before = fingerprint("run.h5");
    mrcm_results *results;
    assert_refused(run_options(options_with(PLAIN_CASE RESUMED "%s", change), NULL, &results, &error), words);
    assert_null(results);
    assert_int_equal(fingerprint("run.h5"), before);
}

static void other_settings_and_rock_are_refused_by_name(void **state)
{
    (void)state;
    assert_refused(run_options(options_with(PLAIN_CASE "Resume = 1"), NULL, NULL, &error), "needs a ResultFileName");
    watcher seen = {0};
    assert_ok(run_options(options_with(PLAIN_CASE RESUMED), &seen, NULL, &error));
    assert_non_null(strstr(seen.warning, "the run starts at time 0"));

    assert_not_resumed("OilViscosity = 5; Scheme = SFI",
                       "OilViscosity is '5', but the file has '10'; Scheme is 'SFI', but the file has 'SI'");
    assert_not_resumed("Wells = A i=2 j=2 rate=0", "Wells is 'A i=2 j=2 rate=0', but the file has ''");
    assert_not_resumed("FlowTolerance = 0.1", "FlowTolerance");
    assert_not_resumed("OutputFaceFlux = 1", "OutputFaceFlux");
    assert_not_resumed("EndTime = 0.6", "EndTime / ReportSteps, is 0.1, but the file has 0.3 / 6 = 0.05");
    assert_not_resumed("Seed = 2", "Permeability in cell (1, 1, 1)");
    assert_not_resumed("Seed = 2", "Seed is '2', but the file has '1'");
    assert_not_resumed("Cells = 7 9 1", "7 x 9 x 1 cells, but the file has 9 x 7 x 1");
    assert_not_resumed("DomainSize = 1 1 2", "cell size along z is 2, but the file has 1");
    assert_not_resumed("Porosity = 0.5", "Porosity in cell (1, 1, 1) is 0.5, but the file has 1");
    assert_not_resumed("InitialSaturation = 0.25", "InitialSaturation in cell (1, 1, 1) is 0.25, but the file has 0");
}

static void another_initial_array_is_refused(void **state)
{
    (void)state;
    mrcm_results *first = results_of(options_with(PLAIN_CASE SAVED)), *second;
    mrcm_options *options = options_with(PLAIN_CASE RESUMED);
    const double saturation[9 * 7] = {[11] = 0.5};
    assert_refused(mrcm_simulate(mrcm_results_rock(first), saturation, options, NULL, &second, &error),
                   "the initial Saturation in cell (3, 2, 1) is 0.5");
    mrcm_options_destroy(options);
    mrcm_results_destroy(first);
}

static void a_table_counts_by_its_contents(void **state)
{
    (void)state;
    write_text("first.txt", "0 0 1\n0.5 0.2 0.3\n1 1 0\n");
    write_text("moved.txt", "0.0 0.0 1.0\n0.5 0.2 0.3\n1.0 1.0 0.0\n");
    const char *table = "RelativePermeability = Table; TableFileName = first.txt;";
    mrcm_results *whole = results_of(options_with(PLAIN_CASE "%s", table));
    assert_ok(
        run_options(options_with(PLAIN_CASE SAVED "%s EndTime = 0.1; ReportSteps = 2", table), NULL, NULL, &error));
    write_text("first.txt", "0 0 1\n0.5 0.25 0.3\n1 1 0\n");
    assert_not_resumed(table, "row 2 of the table in TableFileName");
    assert_start_of(results_of(options_with(PLAIN_CASE RESUMED "%s TableFileName = moved.txt", table)), whole, 7, 0.0);
    mrcm_results_destroy(whole);
}

static void overwrite(const char *dataset, const void *values)
{
    const hid_t file = H5Fopen("run.h5", H5F_ACC_RDWR, H5P_DEFAULT);
    const hid_t handle = H5Dopen2(file, dataset, H5P_DEFAULT), type = H5Dget_type(handle);
    assert_true(H5Dwrite(handle, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values) >= 0);
    H5Tclose(type);
    H5Dclose(handle);
    H5Fclose(file);
}

static void a_checkpoint_of_another_version_resumes_without_its_spaces(void **state)
{
    (void)state;
    mrcm_results *whole = results_of(options_with(EXACT_CASE)), *results;
    watcher seen = {.cue = "Saved frame 2"};
    assert_refused(run_options(options_with(EXACT_CASE SAVED), &seen, NULL, &error), "cancelled");
    overwrite("checkpoint/version", &(int64_t){99});
    seen = (watcher){.cue = "Saved frame 4"};
    assert_refused(run_options(options_with(EXACT_CASE RESUMED), &seen, NULL, &error), "cancelled");
    assert_non_null(strstr(seen.warning, "from another version of MRCM"));
    seen = (watcher){0};
    assert_ok(run_options(options_with(EXACT_CASE RESUMED), &seen, &results, &error));
    assert_string_equal(seen.warning, "");
    assert_start_of(results, whole, 7, 1e-5);
    mrcm_results_destroy(whole);
}

/* As if the file were from a release with fewer options, and then from one with more. */
static void missing_settings_are_defaults_and_unknown_ones_are_only_read(void **state)
{
    (void)state;
    mrcm_results *whole = results_of(options_with(PLAIN_CASE)), *results;
    assert_ok(run_options(options_with(PLAIN_CASE SAVED "EndTime = 0.1; ReportSteps = 2"), NULL, NULL, &error));
    overwrite("settings", (char[8192]){"Subdomains = 3 2 1\nEndTime = 0.1\nReportSteps = 2\n"});
    assert_start_of(results_of(options_with(PLAIN_CASE RESUMED)), whole, 7, 0.0);

    overwrite("settings", (char[8192]){"Capillarity = 1\nOilViscosity = 7\nScheme = FullyImplicit\n"});
    watcher seen = {0};
    const mrcm_monitor monitor = watch(&seen);
    double viscosity;
    assert_ok(mrcm_results_open("run.h5", &monitor, &results, &error));
    assert_non_null(strstr(seen.warning, "'Capillarity = 1'"));
    assert_ok(mrcm_options_get_numbers(mrcm_results_options(results), "OilViscosity", &viscosity, 1, &error));
    assert_true(viscosity == 7);
    assert_start_of(results, whole, 7, 0.0);
    assert_not_resumed("", "the setting 'Capillarity = 1'");
    mrcm_results_destroy(whole);
}

/* Version 1.0 put every rock from a file at zero. The well lies in the grid both from there and from the origin. */
static void a_run_at_zero_goes_on_there_when_its_rock_has_gained_an_origin(void **state)
{
    (void)state;
#define WITH_WELL PLAIN_CASE "Wells = W x=0.6 y=0.6 bhp=0 radius=0.002;"
    mrcm_results *whole = results_of(options_with(WITH_WELL)), *results;
    assert_ok(run_options(options_with(WITH_WELL SAVED "EndTime = 0.1; ReportSteps = 2"), NULL, NULL, &error));
    mrcm_options *options = options_with(WITH_WELL RESUMED);
    mrcm_rock *rock;
    assert_ok(mrcm_rock_from_options(options, NULL, &rock, &error));
    rock->grid.origin[0] = 0.25;
    assert_refused(mrcm_simulate(rock, NULL, options, NULL, &results, &error), "origin along x is 0.25");
    rock->origin_from_file = true;
    assert_ok(mrcm_simulate(rock, NULL, options, NULL, &results, &error));
    assert_start_of(results, whole, 7, 0.0);
    mrcm_rock_destroy(rock);
    mrcm_options_destroy(options);
    mrcm_results_destroy(whole);
}

/* Under SI, version 1.0 gave each row the BHP of the step's start. Checks that, and puts its figures in `whole`. */
static void adopt_lagging_pressures(mrcm_results *whole, const mrcm_results *stored, const char *column)
{
    const double *lagging = mrcm_results_column(stored, column), *times = mrcm_results_column(stored, "Time");
    double *pressure = (double *)mrcm_results_column(whole, column);
    for (int row = mrcm_results_row_count(stored) - 1; row > 0; row--) {
        if (fabs(times[row - 1] - 0.06) > 1e-9) /* the change of control */
            assert_near(lagging[row], pressure[row - 1], 1e-4 * fabs(lagging[row]));
        pressure[row] = lagging[row];
    }
}

/* The stored file is the start of a run, cancelled. Machines round differently, hence the tolerance. */
static void a_file_of_format_1_opens_and_resumes(void **state)
{
    (void)state;
    char path[4096];
    mrcm_format(path, sizeof path, "%s/" STORED_FILE, STORED_DATA);
    copy_file(path, "run.h5");
    mrcm_results *stored = results_in("run.h5"), *whole, *resumed;
    const mrcm_rock *rock = mrcm_results_rock(stored);
    mrcm_options *options;
    assert_ok(mrcm_options_copy(mrcm_results_options(stored), &options, &error));
    assert_ok(mrcm_options_set(options, "ResultFileName", "", &error));
    assert_ok(mrcm_simulate(rock, NULL, options, NULL, &whole, &error));
    assert_ok(mrcm_options_parse(options, MRCM_GROUP_ALL, "ResultFileName = run.h5\nResume = 1", &error));
    watcher seen = {0};
    const mrcm_monitor monitor = watch(&seen);
    assert_ok(mrcm_simulate(rock, NULL, options, &monitor, &resumed, &error));
    assert_null(strstr(seen.warning, "another version"));
    adopt_lagging_pressures(whole, stored, "I/<&>\xc3\xa9:BHP");
    adopt_lagging_pressures(whole, stored, "J:BHP");
    assert_start_of(resumed, whole, 7, 1e-4);
    assert_start_of(results_in("run.h5"), whole, 7, 1e-4);
    assert_start_of(stored, whole, 4, 1e-4);
    mrcm_results_destroy(whole);
    mrcm_options_destroy(options);
}

/* Given a path, writes such a file there instead of testing. */
int main(int count, char **arguments)
{
    if (count == 2) {
        mrcm_options *options = options_with(EXACT_CASE);
        assert_ok(mrcm_options_set(options, "ResultFileName", arguments[1], &error));
        return run_options(options, &(watcher){.cue = "Saved frame 3"}, NULL, NULL) != MRCM_CANCELLED;
    }
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_eventful_case_has_something_to_remember),
        test_in_folder(a_run_stopped_at_every_frame_equals_an_unbroken_one),
        test_in_folder(a_run_goes_on_to_a_later_end),
        test_in_folder(a_file_that_goes_far_enough_is_only_read),
        cmocka_unit_test(report_times_depend_on_their_spacing_alone),
        test_in_folder(other_settings_and_rock_are_refused_by_name),
        test_in_folder(another_initial_array_is_refused),
        test_in_folder(a_table_counts_by_its_contents),
        test_in_folder(a_checkpoint_of_another_version_resumes_without_its_spaces),
        test_in_folder(missing_settings_are_defaults_and_unknown_ones_are_only_read),
        test_in_folder(a_run_at_zero_goes_on_there_when_its_rock_has_gained_an_origin),
        test_in_folder(a_file_of_format_1_opens_and_resumes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
