/* Runs and their result files on three ranks. */
#include "parts.h"

#include "model/rock/rock.h"
#include "support/geometries.h"

#include <mpi.h>
#include <pthread.h>
#include <stdlib.h>
#include <unistd.h>

/* Its history outgrows the first file. */
#define RUN PLAIN_CASE "Cells = 36 10 1; StepsPerReport = 8; XMaxCondition = Pressure;"
#define SAVED RUN "ResultFileName = run.h5; MemoryLimit = 0;"

/* Destroys the options. */
static mrcm_run *start_run(participant *own, mrcm_options *options)
{
    mrcm_run *run;
    *own = start_part(3);
    assert_ok(mrcm_rock_part_from_options(own->ranks, options, NULL, &own->layout, &own->rock, &error));
    assert_ok(mrcm_run_create(own->rock, NULL, options, &run, &error));
    mrcm_options_destroy(options);
    return run;
}

static void assert_frames(participant *own, const mrcm_run *run, mrcm_results *whole, int frame_count)
{
    mrcm_results_destroy(own->results);
    assert_ok(mrcm_run_results(run, &own->results, &error));
    assert_part_of(own, whole, frame_count, 1e-8);
}

/* A new file, one that replaces it, one that goes on in place, and one that goes on in a copy. */
static void no_rank_needs_a_temporary_file(void **state)
{
    (void)state;
    const struct {
        const char *settings;
        int frames;
    } legs[] = {{"", 7}, {"", 3}, {"Resume = 1", 7}, {"Resume = 1; EndTime = 0.4; ReportSteps = 8", 9}};
    mrcm_results *whole = results_of(options_with(RUN "EndTime = 0.4; ReportSteps = 8"));
    setenv("TMPDIR", "missing", 1);
    for (int leg = 0; leg < 4; leg++) {
        participant own;
        mrcm_run *run = start_run(&own, options_with(SAVED "%s", legs[leg].settings));
        while (mrcm_run_frame_count(run) < legs[leg].frames) {
            assert_ok(mrcm_run_advance(run, NULL, &error));
            assert_frames(&own, run, whole, mrcm_run_frame_count(run));
        }
        mrcm_run_destroy(run);
        end_part(&own);
    }
    unsetenv("TMPDIR");
    assert_start_of(results_in("run.h5"), whole, 9, 1e-6);
    mrcm_results_destroy(whole);
}

static void no_rank_is_served_an_overwritten_frame(void **state)
{
    (void)state;
    if (world_rank() == 0)
        mrcm_results_destroy(results_of(options_with(RUN "Seed = 2; ResultFileName = other.h5")));
    participant own, reader = start_part(3);
    mrcm_run *run = start_run(&own, options_with(SAVED));
    for (int frame = 0; frame < 5; frame++)
        assert_ok(mrcm_run_advance(run, NULL, &error));
    assert_ok(mrcm_results_open_part(reader.ranks, "run.h5", NULL, &reader.layout, &reader.results, &error));
    if (world_rank() == 0)
        copy_file("other.h5", "run.h5");
    assert_refused(mrcm_run_advance(run, NULL, &error), "overwritten");
    assert_ok(mrcm_run_results(run, &own.results, &error));
    const mrcm_fields *frame;
    assert_refused(mrcm_results_frame(own.results, 2, &frame, &error), "run.h5' is");
    if (reader.results)
        assert_refused(mrcm_results_frame(reader.results, 2, &frame, &error), "run.h5' is");
    mrcm_run_destroy(run);
    end_part(&own);
    end_part(&reader);
}

static mrcm_rock *faulted_rock(const mrcm_options *options)
{
    mrcm_rock *rock;
    assert_ok(mrcm_rock_from_options(options, NULL, &rock, &error));
    fault_and_fold(rock, 3);
    shear_and_throw(rock, (const double[3][3]){{1, 0.2, 0}, {0, 1, 0}, {-0.1, 0, -1}}, 1.5);
    return rock;
}

static void assert_same_geometry(const participant *own, const mrcm_rock *whole)
{
    const mrcm_rock *part = mrcm_results_rock(own->results);
    for (int array = 0, components; array < MRCM_GEOMETRY_ARRAYS; array++) {
        const double *values = mrcm_rock_geometry(part, array, &components);
        assert_true(values && part_difference(own, values, whole->geometry[array], components) == 0.0);
    }
    assert_int_equal(part->connection_count, whole->connection_count);
    assert_memory_equal(part->connections, whole->connections, whole->connection_count * sizeof *whole->connections);
}

static void a_faulted_grid_is_saved_resumed_and_opened_in_parts(void **state)
{
    (void)state;
    mrcm_options *options = options_with(RUN);
    mrcm_rock *rock = faulted_rock(options);
    mrcm_results *whole;
    assert_ok(mrcm_simulate(rock, NULL, options, NULL, &whole, &error));
    for (int leg = 1; leg <= 2; leg++) {
        mrcm_options *part = options_with(SAVED "Resume = 1; EndTime = %g; ReportSteps = %d", 0.15 * leg, 3 * leg);
        participant own = start_part(4 - leg);
        if (own.ranks)
            assert_ok(mrcm_rock_hand_out(own.ranks, world_rank() == 0 ? faulted_rock(options) : NULL, part, NULL,
                                         &own.layout, &own.rock, &error));
        assert_ok(simulate_part(&own, NULL, part, NULL, &error));
        assert_part_of(&own, whole, 3 * leg + 1, 1e-8);
        end_part(&own);
        mrcm_options_destroy(part);
    }
    participant own = start_part(3);
    assert_ok(mrcm_results_open_part(own.ranks, "run.h5", NULL, &own.layout, &own.results, &error));
    assert_part_of(&own, whole, 7, 1e-8);
    if (own.results)
        assert_same_geometry(&own, rock);
    end_part(&own);
    mrcm_results_destroy(whole);
    mrcm_rock_destroy(rock);
    mrcm_options_destroy(options);
}

static void *work(void *run)
{
    while (!mrcm_run_has_ended(run))
        mrcm_run_advance(run, NULL, NULL);
    return NULL;
}

static int thread_level = MPI_THREAD_SERIALIZED;

/* MPI starts only once, so this stands in for a host that has asked for less. */
int MPI_Query_thread(int *level)
{
    *level = thread_level;
    return MPI_SUCCESS;
}

static void work_on_a_thread(mrcm_results *whole)
{
    participant own;
    pthread_t worker;
    mrcm_run *run = start_run(&own, options_with(SAVED "EndTime = 5; ReportSteps = 100"));
    assert_int_equal(pthread_create(&worker, NULL, work, run), 0);
    while (!mrcm_run_has_ended(run) && mrcm_run_frame_count(run) < 3)
        usleep(1000);
    if (world_rank() == 2)
        mrcm_run_cancel(run);
    assert_int_equal(pthread_join(worker, NULL), 0);
    if (thread_level < MPI_THREAD_SERIALIZED) {
        assert_refused(mrcm_run_advance(run, NULL, &error), "needs MPI_THREAD_SERIALIZED");
    } else {
        assert_refused(mrcm_run_advance(run, NULL, &error), "cancelled");
        int frames = mrcm_run_frame_count(run);
        MPI_Bcast(&frames, 1, MPI_INT, 0, MPI_COMM_WORLD);
        assert_frames(&own, run, whole, frames);
    }
    mrcm_run_destroy(run);
    end_part(&own);
}

static void a_worker_thread_runs_if_mpi_allows_it(void **state)
{
    (void)state;
    mrcm_results *whole = results_of(options_with(RUN "EndTime = 5; ReportSteps = 100"));
    work_on_a_thread(whole);
    thread_level = MPI_THREAD_FUNNELED;
    work_on_a_thread(whole);
    thread_level = MPI_THREAD_SERIALIZED;
    mrcm_results_destroy(whole);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        test_in_common_folder(no_rank_needs_a_temporary_file),
        test_in_common_folder(no_rank_is_served_an_overwritten_frame),
        test_in_common_folder(a_faulted_grid_is_saved_resumed_and_opened_in_parts),
        test_in_common_folder(a_worker_thread_runs_if_mpi_allows_it),
    };
    return cmocka_run_group_tests(tests, start_mpi, end_mpi);
}
