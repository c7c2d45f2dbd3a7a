/* The rules that docs/c-api.md gives for every call. */
#include "support/saved_runs.h"

#include <pthread.h>

static void a_failed_call_gives_null_and_needs_no_error(void **state)
{
    (void)state;
    mrcm_options *options = options_with("Rock = File; FileName = missing.txt; Wells = W");
    mrcm_rock *bare, *rock = (void *)options;
    mrcm_flow *flow = (void *)options;
    mrcm_wells *wells = (void *)options;
    mrcm_results *results = (void *)options;
    const double spacing[3] = {1, 1, 1};
    assert_int_equal(mrcm_rock_create((int[]){2, 0, 1}, spacing, NULL, &rock, NULL), MRCM_BAD_INPUT);
    assert_null(rock);
    rock = (void *)options;
    assert_int_equal(mrcm_rock_from_options(options, NULL, &rock, NULL), MRCM_FILE_ERROR);
    assert_null(rock);

    assert_ok(mrcm_rock_create((int[]){2, 2, 1}, spacing, NULL, &bare, &error));
    assert_int_equal(mrcm_flow_create(bare, options, NULL, &flow, NULL), MRCM_BAD_INPUT);
    assert_null(flow);
    assert_int_equal(mrcm_wells_create((int[]){2, 2, 1}, spacing, NULL, options, &wells, NULL), MRCM_BAD_INPUT);
    assert_null(wells);
    assert_int_equal(mrcm_simulate(bare, NULL, options, NULL, &results, NULL), MRCM_BAD_INPUT);
    assert_null(results);
    results = (void *)options;
    assert_int_equal(mrcm_results_open("missing.h5", NULL, &results, NULL), MRCM_FILE_ERROR);
    assert_null(results);

    mrcm_results_destroy(results);
    mrcm_wells_destroy(wells);
    mrcm_flow_destroy(flow);
    mrcm_rock_destroy(rock);
    mrcm_rock_destroy(bare);
    mrcm_options_destroy(options);
}

static void what_is_not_there_is_null_or_nan(void **state)
{
    (void)state;
    mrcm_results *results = results_of(options_with(PLAIN_CASE "Wells = W i=1 j=1 rate=0"));
    const mrcm_rock *rock = mrcm_results_rock(results);
    const mrcm_fields *constants = mrcm_results_constants(results), *frame;
    mrcm_wells *wells;
    assert_ok(
        mrcm_wells_create((int[]){9, 7, 1}, (double[]){1, 1, 1}, NULL, mrcm_results_options(results), &wells, &error));
    for (int index = -1000000; index <= 1000000; index += 2000000) {
        double first[3] = {0}, last[3] = {0};
        mrcm_wells_get_ends(wells, index, first, last);
        assert_true(isnan(first[0]) && isnan(last[2]));
        assert_null(mrcm_wells_name(wells, index));
        assert_null(mrcm_option_at(index));
        assert_null(mrcm_fields_name(constants, index));
        assert_null(mrcm_results_column_name(results, index));
        assert_false(mrcm_rock_is_active(rock, index));
        assert_true(isnan(mrcm_results_frame_time(results, index)));
        assert_int_equal(mrcm_results_frame(results, index, &frame, NULL), MRCM_BAD_INPUT);
    }
    assert_null(mrcm_fields_values(constants, "Pressure", NULL));
    assert_null(mrcm_results_column(results, "X:BHP"));
    assert_null(mrcm_options_get_text(mrcm_results_options(results), "Nothing"));
    mrcm_wells_destroy(wells);
    mrcm_results_destroy(results);
}

typedef struct job {
    mrcm_options *options;
    mrcm_results *results;
    mrcm_error error;
    pthread_t thread;
} job;

static void *work_on(void *argument)
{
    job *task = argument;
    run_options(task->options, NULL, &task->results, &task->error);
    return NULL;
}

static void simulations_can_run_on_several_threads_at_once(void **state)
{
    (void)state;
    enum { JOBS = 3 };
    const char *const settings[JOBS] = {"ResultFileName = run.h5", "Seed = 2; MemoryLimit = 0; Threads = 2",
                                        "Seed = 3; MemoryLimit = 0; FlowSolver = Fine; TransportSolver = Dogleg"};
    job jobs[JOBS];
    for (int index = 0; index < JOBS; index++) {
        jobs[index] = (job){.options = options_with(EVENTFUL_CASE "%s", settings[index])};
        assert_int_equal(pthread_create(&jobs[index].thread, NULL, work_on, &jobs[index]), 0);
    }
    for (int index = 0; index < JOBS; index++)
        pthread_join(jobs[index].thread, NULL);
    for (int index = 0; index < JOBS; index++) {
        assert_string_equal(jobs[index].error.message, "");
        mrcm_results *alone = results_of(options_with(EVENTFUL_CASE "%s", settings[index]));
        assert_start_of(jobs[index].results, alone, 9, 0.0);
        mrcm_results_destroy(alone);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        test_in_folder(a_failed_call_gives_null_and_needs_no_error),
        cmocka_unit_test(what_is_not_there_is_null_or_nan),
        test_in_folder(simulations_can_run_on_several_threads_at_once),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
