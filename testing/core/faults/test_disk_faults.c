/* Fills the disk at each write in turn. That write is torn, and none succeeds after it, so the file is also left as
 * a crash at that moment would leave it. */
#include "support/saved_runs.h"

#include <errno.h>
#include <unistd.h>

static int countdown = -1; /* the disk is full at zero */

static bool is_full(void)
{
    if (countdown > 0)
        countdown--;
    if (countdown == 0)
        errno = ENOSPC;
    return countdown == 0;
}

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names. */
ssize_t __real_pwrite(int descriptor, const void *bytes, size_t count, off_t offset);
int __real_ftruncate(int descriptor, off_t size);
int __real_rename(const char *from, const char *to);
ssize_t __wrap_pwrite(int descriptor, const void *bytes, size_t count, off_t offset);
int __wrap_ftruncate(int descriptor, off_t size);
int __wrap_rename(const char *from, const char *to);
int __wrap_fdatasync(int descriptor);
int __wrap_fsync(int descriptor) __attribute__((alias("__wrap_fdatasync")));

ssize_t __wrap_pwrite(int descriptor, const void *bytes, size_t count, off_t offset)
{
    const bool is_torn = countdown == 1 && count > sizeof(int64_t);
    if (is_full() && !is_torn)
        return -1;
    return __real_pwrite(descriptor, bytes, is_torn ? count / 2 : count, offset);
}

int __wrap_ftruncate(int descriptor, off_t size)
{
    return is_full() ? -1 : __real_ftruncate(descriptor, size);
}

int __wrap_rename(const char *from, const char *to)
{
    return is_full() ? -1 : __real_rename(from, to);
}

int __wrap_fdatasync(int descriptor)
{
    (void)descriptor;
    return is_full() ? -1 : 0;
}
/* NOLINTEND(bugprone-reserved-identifier) */

/* Its history outgrows the first file. */
#define RUN PLAIN_CASE "ReportSteps = 3; StepsPerReport = 3; MemoryLimit = 0;"
#define RESUMED RUN "ResultFileName = run.h5; Resume = 1;"

/* Runs until write number `failing`. Returns the frames reported as saved, or -1 if there was no such write. */
static int run_until_full(const char *settings, int failing, mrcm_results *whole)
{
    watcher seen = {0};
    mrcm_error error = {0};
    mrcm_results *results;
    countdown = failing;
    const mrcm_status status = run_options(options_with("%s", settings), &seen, &results, &error);
    const bool has_filled = countdown == 0;
    countdown = -1;
    if (has_filled && !strstr(status == MRCM_OK ? seen.warning : error.message, "No space left on device"))
        stop_test("failing write %d gives status %d: '%s'", failing, status, error.message);
    assert_true(has_filled || status == MRCM_OK);
    if (results || seen.saved > 0) {
        assert_in_range(mrcm_results_frame_count(results), seen.saved, 4);
        assert_start_of(results, whole, mrcm_results_frame_count(results), 0.0);
    }
    assert_null(strstr(folder_listing(), "mrcm"));
    if (!has_filled)
        print_message("%d writes\n", failing - 1);
    return has_filled ? seen.saved : -1;
}

static void assert_kept_and_resumed(int saved, mrcm_results *whole)
{
    if (saved > 0) {
        mrcm_results *left = results_in("run.h5");
        assert_in_range(mrcm_results_frame_count(left), saved, saved + 1);
        assert_start_of(left, whole, mrcm_results_frame_count(left), 0.0);
    }
    assert_start_of(results_of(options_with(RESUMED)), whole, 4, 0.0);
    assert_string_equal(folder_listing(), "run.h5 run.xdmf ");
    empty_folder();
}

static void a_new_run_loses_no_saved_frame(void **state)
{
    (void)state;
    mrcm_results *whole = results_of(options_with(RUN));
    for (int failing = 1, saved; (saved = run_until_full(RUN "ResultFileName = run.h5", failing, whole)) >= 0;
         failing++)
        assert_kept_and_resumed(saved, whole);
    mrcm_results_destroy(whole);
}

static void an_extended_run_loses_no_saved_frame(void **state)
{
    (void)state;
    mrcm_results *whole = results_of(options_with(RUN));
    for (int failing = 1, saved = 0; saved >= 0; failing++) {
        mrcm_results_destroy(results_of(options_with(RESUMED "EndTime = 0.1; ReportSteps = 1")));
        saved = run_until_full(RESUMED, failing, whole);
        assert_int_not_equal(saved, 0);
        assert_kept_and_resumed(saved, whole);
    }
    mrcm_results_destroy(whole);
}

static void a_full_temporary_folder_loses_no_frame(void **state)
{
    (void)state;
    mrcm_results *whole = results_of(options_with(RUN));
    int failing = 1;
    while (run_until_full(RUN, failing, whole) >= 0)
        failing++;
    assert_true(failing > 4);
    mrcm_results_destroy(whole);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        test_in_folder(a_new_run_loses_no_saved_frame),
        test_in_folder(an_extended_run_loses_no_saved_frame),
        test_in_folder(a_full_temporary_folder_loses_no_frame),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
