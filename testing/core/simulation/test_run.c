/* A run as an object: advanced by hand, and read and cancelled from other threads. testing/races runs this program
 * under ThreadSanitizer. */
#include "support/saved_runs.h"

#include "base/threads.h"

#include <cblas.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <unistd.h>

/* Its history outgrows its arrays and its file, twice each. The fine solver is the cheapest under ThreadSanitizer. */
#define LONG_CASE PLAIN_CASE "FlowSolver = Fine; ReportSteps = 12; StepsPerReport = 13; OutputFaceFlux = 1;"
#define SAVED "ResultFileName = run.h5;"

enum { FRAMES = 13, STEPS = 13, CELLS = 9 * 7 };

/* Destroys the options, and the rock that it makes. */
static mrcm_run *run_of(mrcm_options *options)
{
    mrcm_rock *rock;
    mrcm_run *run;
    assert_ok(mrcm_rock_from_options(options, NULL, &rock, &error));
    assert_ok(mrcm_run_create(rock, NULL, options, &run, &error));
    mrcm_rock_destroy(rock);
    mrcm_options_destroy(options);
    return run;
}

static mrcm_results *results_so_far(const mrcm_run *run)
{
    mrcm_results *results;
    assert_ok(mrcm_run_results(run, &results, &error));
    return results;
}

static void each_advance_gives_a_frame_and_results_stay_as_they_were(void **state)
{
    (void)state;
    mrcm_results *whole = results_of(options_with(LONG_CASE)), *taken[FRAMES];
    mrcm_run *run = run_of(options_with(LONG_CASE SAVED "MemoryLimit = 0.02"));
    assert_string_equal(folder_listing(), "");
    assert_refused(mrcm_run_results(run, &taken[0], &error), "has not finished a frame");
    for (int index = 0; index < FRAMES; index++) {
        assert_false(mrcm_run_has_ended(run));
        assert_ok(mrcm_run_advance(run, NULL, &error));
        assert_int_equal(mrcm_run_frame_count(run), index + 1);
        taken[index] = results_so_far(run);
    }
    assert_true(mrcm_run_has_ended(run));
    assert_string_equal(folder_listing(), "run.h5 run.xdmf ");
    mrcm_run_cancel(run);
    assert_ok(mrcm_run_advance(run, NULL, &error));
    mrcm_run_destroy(run);
    for (int index = 0; index < FRAMES; index++) {
        assert_int_equal(mrcm_results_row_count(taken[index]), 1 + STEPS * index);
        assert_start_of(taken[index], whole, index + 1, 0.0);
    }
    mrcm_results_destroy(whole);
}

static void the_initial_saturation_is_copied_and_a_failure_is_repeated(void **state)
{
    (void)state;
    double saturation[CELLS] = {[11] = 2.0};
    mrcm_options *options = options_with(PLAIN_CASE);
    mrcm_rock *rock;
    mrcm_run *run;
    assert_ok(mrcm_rock_from_options(options, NULL, &rock, &error));
    assert_ok(mrcm_run_create(rock, saturation, options, &run, &error));
    saturation[11] = 0.0;
    for (int attempt = 0; attempt < 2; attempt++) {
        assert_refused(mrcm_run_advance(run, NULL, &error), "cell (3, 2, 1): saturation 2");
        assert_true(mrcm_run_has_ended(run));
    }
    mrcm_run_destroy(run);
    mrcm_rock_destroy(rock);
    mrcm_options_destroy(options);
}

static void a_run_that_is_destroyed_midway_resumes(void **state)
{
    (void)state;
    mrcm_results *whole = results_of(options_with(LONG_CASE));
    const int open_files = open_file_count();
    mrcm_run_destroy(run_of(options_with(LONG_CASE SAVED)));
    for (int frames = 3; frames <= 9; frames += 2) {
        mrcm_run *run = run_of(options_with(LONG_CASE SAVED "Resume = 1"));
        for (int advance = 0; advance < 3; advance++)
            assert_ok(mrcm_run_advance(run, NULL, &error));
        assert_start_of(results_so_far(run), whole, frames, 0.0);
        mrcm_run_destroy(run);
        assert_string_equal(folder_listing(), "run.h5 run.xdmf ");
    }
    assert_int_equal(open_file_count(), open_files);
    mrcm_results_destroy(whole);
}

/* cmocka's assertions belong to the main thread, so the others only take notes. */
typedef struct worker {
    mrcm_run *run;
    pthread_t thread;
    mrcm_status status;
    atomic_int *looks; /* unless NULL, each frame waits until a reader has had another look */
} worker;

static void *work(void *context)
{
    worker *own = context;
    while (!mrcm_run_has_ended(own->run)) {
        own->status = mrcm_run_advance(own->run, NULL, NULL);
        const int before = own->looks ? atomic_load_explicit(own->looks, memory_order_relaxed) : 0;
        while (own->looks && !mrcm_run_has_ended(own->run) &&
               atomic_load_explicit(own->looks, memory_order_relaxed) == before)
            usleep(100);
    }
    return NULL;
}

static void start_work(worker *own)
{
    assert_int_equal(pthread_create(&own->thread, NULL, work, own), 0);
}

static mrcm_status finish_work(const worker *own)
{
    assert_int_equal(pthread_join(own->thread, NULL), 0);
    return own->status;
}

typedef struct reader {
    const mrcm_run *run;
    mrcm_results *whole; /* in memory, and its own */
    atomic_int *looks;
    pthread_t thread;
    int mistakes, sizes_seen;
} reader;

static int count_mistakes(mrcm_results *results, mrcm_results *whole)
{
    const int frames = mrcm_results_frame_count(results), rows = mrcm_results_row_count(results);
    int mistakes = rows < 1 + STEPS * (frames - 1);
    for (int index = 0; index < frames; index++) {
        const mrcm_fields *frame, *expected;
        if (mrcm_results_frame(results, index, &frame, NULL) || mrcm_results_frame(whole, index, &expected, NULL))
            return 1;
        mistakes += mrcm_results_frame_time(results, index) != mrcm_results_frame_time(whole, index);
        for (int array = 0, components; array < mrcm_fields_count(expected); array++) {
            const char *name = mrcm_fields_name(expected, array);
            const double *values = mrcm_fields_values(expected, name, &components);
            mistakes += largest_difference(mrcm_fields_values(frame, name, NULL), values, components * CELLS) != 0.0;
        }
    }
    const char *column = "OilProduced";
    mistakes += mrcm_rock_porosity(mrcm_results_rock(results))[0] != 1.0;
    return mistakes +
           (largest_difference(mrcm_results_column(results, column), mrcm_results_column(whole, column), rows) != 0.0);
}

/* The count of looks is relaxed, so that it hides no race by ordering the threads. */
static void *read_along(void *context)
{
    reader *own = context;
    for (int frames = 0; !mrcm_run_has_ended(own->run); usleep(50)) {
        mrcm_results *results;
        if (mrcm_run_results(own->run, &results, NULL) != MRCM_OK)
            continue;
        own->mistakes += count_mistakes(results, own->whole) + (mrcm_results_frame_count(results) < frames);
        own->sizes_seen += mrcm_results_frame_count(results) > frames;
        frames = mrcm_results_frame_count(results);
        mrcm_results_destroy(results);
        atomic_fetch_add_explicit(own->looks, 1, memory_order_relaxed);
    }
    return NULL;
}

static void assert_read_while_it_runs(const mrcm_run *finished, const char *settings)
{
    atomic_int looks = 0;
    worker runner = {.run = run_of(options_with(LONG_CASE "%s", settings)), .looks = &looks};
    reader readers[2];
    for (reader *own = readers; own < readers + 2; own++) {
        *own = (reader){.run = runner.run, .whole = results_so_far(finished), .looks = &looks};
        assert_int_equal(pthread_create(&own->thread, NULL, read_along, own), 0);
    }
    start_work(&runner);
    assert_int_equal(finish_work(&runner), MRCM_OK);
    for (reader *own = readers; own < readers + 2; own++)
        assert_int_equal(pthread_join(own->thread, NULL), 0);
    assert_int_equal(readers[0].mistakes + readers[1].mistakes, 0);
    assert_true(readers[0].sizes_seen + readers[1].sizes_seen >= 3);
    assert_start_of(results_so_far(runner.run), readers[0].whole, FRAMES, 0.0);
    mrcm_run_destroy(runner.run);
    mrcm_results_destroy(readers[0].whole);
    mrcm_results_destroy(readers[1].whole);
}

static void frames_are_read_during_the_run_wherever_they_lie(void **state)
{
    (void)state;
    worker alone = {.run = run_of(options_with(LONG_CASE))};
    work(&alone);
    assert_read_while_it_runs(alone.run, "");
    assert_read_while_it_runs(alone.run, "MemoryLimit = 0.02");
    assert_read_while_it_runs(alone.run, SAVED "MemoryLimit = 0");
    for (int in_a_copy = 0; in_a_copy < 2; in_a_copy++) {
        mrcm_options *start = options_with(LONG_CASE SAVED "%s", in_a_copy ? "EndTime = 0.1; ReportSteps = 4" : "");
        run_options(start, &(watcher){.cue = "Saved frame 3"}, NULL, NULL);
        assert_read_while_it_runs(alone.run, SAVED "Resume = 1; MemoryLimit = 0");
    }
    mrcm_run_destroy(alone.run);
}

static mrcm_run *_Atomic interrupted;

static void interrupt(int signal_number)
{
    (void)signal_number;
    mrcm_run_cancel(interrupted); /* NOLINT(bugprone-signal-handler): it only sets a flag */
}

/* The first report is 100000 steps away. */
static void a_thread_or_a_signal_cancels_between_two_frames(void **state)
{
    (void)state;
    for (int by_signal = 0; by_signal < 2; by_signal++) {
        worker runner = {.run = run_of(options_with(PLAIN_CASE SAVED "StepsPerReport = 100000"))};
        start_work(&runner);
        for (int rows = 0; rows < 5 && !mrcm_run_has_ended(runner.run); usleep(100)) {
            mrcm_results *results;
            if (mrcm_run_results(runner.run, &results, NULL) == MRCM_OK)
                rows = mrcm_results_row_count(results);
            mrcm_results_destroy(results);
        }
        interrupted = runner.run;
        signal(SIGINT, interrupt);
        if (by_signal)
            raise(SIGINT);
        else
            mrcm_run_cancel(runner.run);
        signal(SIGINT, SIG_DFL);
        mrcm_results *then = results_so_far(runner.run);
        assert_int_equal(finish_work(&runner), MRCM_CANCELLED);
        mrcm_results *last = results_so_far(runner.run);
        assert_int_equal(mrcm_results_frame_count(last), 1);
        assert_in_range(mrcm_results_row_count(last), 5, mrcm_results_row_count(then) + 1);
        assert_string_equal(folder_listing(), "run.h5 run.xdmf ");
        mrcm_run_destroy(runner.run);
        mrcm_results_destroy(then);
        mrcm_results_destroy(last);
    }
}

static void several_runs_work_at_once(void **state)
{
    (void)state;
    enum { RUNS = 4 };
    const char *const solvers[] = {"", "FlowSolver = Fine; TransportSolver = Dogleg"};
    worker pool[RUNS];
    for (int index = 0; index < RUNS; index++) {
        pool[index] = (worker){.run = run_of(options_with(PLAIN_CASE "Seed = %d; ResultFileName = %d.h5; %s", index,
                                                          index, solvers[index % 2]))};
        start_work(&pool[index]);
    }
    for (int index = 0; index < RUNS; index++) {
        mrcm_results *alone = results_of(options_with(PLAIN_CASE "Seed = %d; %s", index, solvers[index % 2]));
        assert_int_equal(finish_work(&pool[index]), MRCM_OK);
        assert_start_of(results_so_far(pool[index].run), alone, 7, 0.0);
        mrcm_run_destroy(pool[index].run);
        mrcm_results_destroy(alone);
    }
}

/* As when two threads' solves overlap. */
static void the_last_solve_to_end_gives_blas_its_threads_back(void **state)
{
    (void)state;
    const int usual = openblas_get_num_threads();
    openblas_set_num_threads(2);
    const int hosts = openblas_get_num_threads();
    mrcm_begin_serial_blas();
    mrcm_begin_serial_blas();
    mrcm_end_serial_blas();
    assert_int_equal(openblas_get_num_threads(), 1);
    mrcm_end_serial_blas();
    assert_int_equal(openblas_get_num_threads(), hosts);
    openblas_set_num_threads(usual);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        test_in_folder(each_advance_gives_a_frame_and_results_stay_as_they_were),
        cmocka_unit_test(the_initial_saturation_is_copied_and_a_failure_is_repeated),
        test_in_folder(a_run_that_is_destroyed_midway_resumes),
        test_in_folder(frames_are_read_during_the_run_wherever_they_lie),
        test_in_folder(a_thread_or_a_signal_cancels_between_two_frames),
        test_in_folder(several_runs_work_at_once),
        cmocka_unit_test(the_last_solve_to_end_gives_blas_its_threads_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
