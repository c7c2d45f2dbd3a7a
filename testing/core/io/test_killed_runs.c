/* Runs killed from outside, at random moments. They use one thread, since OpenMP's threads do not survive a fork. */
#include "support/saved_runs.h"

#include <signal.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

/* Its history outgrows the first file, so that moving to a larger one is among the things interrupted. */
#define RUN EVENTFUL_CASE "Scheme = SI; SaturationChange = 0.1;"
#define RESUMED RUN "ResultFileName = run.h5; Resume = 1"

enum { KILLS = 50, FRAMES = 9 };

typedef struct informer {
    watcher seen;
    int channel;
} informer;

static bool pass_on(void *context, double fraction, const char *text)
{
    informer *state = context;
    const int before = state->seen.saved;
    watch(&state->seen).progress(&state->seen, fraction, text);
    return state->seen.saved == before || write(state->channel, &(char){(char)state->seen.saved}, 1) == 1;
}

/* Sends the number of frames saved each time that it grows, and waits to be killed. */
static void run_as_victim(int channel)
{
    alarm(60);
    const mrcm_monitor monitor = {.context = &(informer){.channel = channel}, .progress = pass_on};
    const mrcm_options *options = options_with(RESUMED);
    mrcm_rock *rock;
    mrcm_results *results;
    if (mrcm_rock_from_options(options, NULL, &rock, NULL) == MRCM_OK &&
        mrcm_simulate(rock, NULL, options, &monitor, &results, NULL) == MRCM_OK)
        pause();
    _exit(1);
}

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

/* Kills a run `delay` seconds after it has saved `frames`. Returns how many it had reported by then. */
static int kill_a_run(int frames, double delay)
{
    int channel[2], status;
    assert_int_equal(pipe(channel), 0);
    const pid_t victim = fork();
    if (victim < 0)
        stop_test("cannot start a process");
    if (victim == 0)
        run_as_victim(channel[1]);
    close(channel[1]);
    char saved = 0;
    while (saved < frames && read(channel[0], &saved, 1) == 1)
        continue;
    usleep((useconds_t)(1e6 * delay));
    kill(victim, SIGKILL);
    assert_int_equal(waitpid(victim, &status, 0), victim);
    assert_true(WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL);
    while (read(channel[0], &saved, 1) == 1)
        continue;
    close(channel[0]);
    return saved;
}

static void saved_frames_outlast_a_kill_and_the_run_resumes(void **state)
{
    (void)state;
    const double start = now();
    mrcm_results *whole = results_of(options_with(RESUMED));
    const double frame_seconds = (now() - start) / FRAMES;
    assert_true(mrcm_results_row_count(whole) > 2 * FRAMES);
    uint64_t seed = 6;
    int unfinished = 0;
    for (int trial = 0; trial < KILLS; trial++) {
        empty_folder();
        const int frames = (int)(FRAMES * random_uniform(&seed));
        const int reported = kill_a_run(frames, frame_seconds * random_uniform(&seed));
        unfinished += reported < FRAMES;
        if (reported > 0 || access("run.h5", F_OK) == 0) {
            mrcm_results *left = results_in("run.h5");
            assert_in_range(mrcm_results_frame_count(left), reported, reported + 1);
            assert_start_of(left, whole, mrcm_results_frame_count(left), 0.0);
        }
        assert_start_of(results_of(options_with(RESUMED)), whole, FRAMES, 0.0);
        assert_start_of(results_in("run.h5"), whole, FRAMES, 0.0);
        assert_string_equal(folder_listing(), "run.h5 run.xdmf ");
    }
    print_message("%d of %d kills came before the last frame was reported\n", unfinished, KILLS);
    assert_true(unfinished > 0);
    mrcm_results_destroy(whole);
}

int main(void)
{
    const struct CMUnitTest tests[] = {test_in_folder(saved_frames_outlast_a_kill_and_the_run_resumes)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
