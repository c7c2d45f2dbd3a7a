/* Result files among other programs: a file system without locks, a host that has the file open, and programs that
 * change it. */
#include "support/saved_runs.h"

#include <errno.h>
#include <fcntl.h>
#include <hdf5.h>
#include <stdio.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#define RUN PLAIN_CASE "StepsPerReport = 5;" /* its history outgrows the first file */
#define SAVED RUN "ResultFileName = run.h5; MemoryLimit = 0;"

enum { FRAMES = 7 };

static int lock_error;
static int countdown; /* `meddle` is called before the write that brings it to zero */
static void (*meddle)(void);

/* HDF5's calls come here too. */
int flock(int descriptor, int operation)
{
    errno = lock_error;
    return lock_error ? -1 : (int)syscall(SYS_flock, descriptor, operation);
}

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names. */
ssize_t __real_pwrite(int descriptor, const void *bytes, size_t count, off_t offset);
ssize_t __wrap_pwrite(int descriptor, const void *bytes, size_t count, off_t offset);
int __wrap_fdatasync(int descriptor);
int __wrap_fsync(int descriptor) __attribute__((alias("__wrap_fdatasync")));

ssize_t __wrap_pwrite(int descriptor, const void *bytes, size_t count, off_t offset)
{
    if (countdown > 0 && access("run.h5", F_OK) == 0 && --countdown == 0)
        meddle();
    return __real_pwrite(descriptor, bytes, count, offset);
}

int __wrap_fdatasync(int descriptor)
{
    (void)descriptor;
    return 0;
}
/* NOLINTEND(bugprone-reserved-identifier) */

static void a_run_needs_no_locks(void **state)
{
    (void)state;
    const int errors[] = {ENOLCK, ENOSYS, EOPNOTSUPP};
    mrcm_results *whole = results_of(options_with(RUN));
    for (int index = 0; index < 3; index++) {
        lock_error = errors[index];
        assert_start_of(results_of(options_with(SAVED "EndTime = 0.1; ReportSteps = 2")), whole, 3, 0.0);
        assert_start_of(results_of(options_with(SAVED "Resume = 1")), whole, FRAMES, 0.0);
        assert_start_of(results_of(options_with(SAVED)), whole, FRAMES, 0.0);
        assert_start_of(results_in("run.h5"), whole, FRAMES, 0.0);
        assert_string_equal(folder_listing(), "run.h5 run.xdmf ");
    }
    lock_error = 0;
    mrcm_results_destroy(whole);
}

static void start_a_second_run(void)
{
    assert_ok(run_options(options_with(SAVED "Seed = 2"), NULL, NULL, &error));
}

static void runs_that_meet_where_there_are_no_locks_do_not_mix(void **state)
{
    (void)state;
    mrcm_results *whole = results_of(options_with(RUN)), *other = results_of(options_with(RUN "Seed = 2")), *first;
    watcher meddler = {.cue = "Saved frame 2", .act = start_a_second_run};
    lock_error = ENOLCK;
    assert_refused(run_options(options_with(SAVED), &meddler, &first, &error), "has been replaced");
    lock_error = 0;
    assert_start_of(first, whole, 3, 0.0);
    assert_start_of(results_in("run.h5"), other, FRAMES, 0.0);
    mrcm_results_destroy(whole);
    mrcm_results_destroy(other);
}

static hid_t open_as_host(const char *path, unsigned mode, H5F_close_degree_t degree)
{
    const hid_t access = H5Pcreate(H5P_FILE_ACCESS);
    H5Pset_fclose_degree(access, degree);
    const hid_t file = H5Fopen(path, mode, access);
    H5Pclose(access);
    assert_true(file >= 0);
    return file;
}

static bool is_locked(const char *path)
{
    const int descriptor = open(path, O_RDONLY);
    const bool locked = flock(descriptor, LOCK_EX | LOCK_NB) != 0;
    close(descriptor);
    return locked;
}

static void the_hosts_handle_is_no_obstacle_and_stays_as_it_was(void **state)
{
    (void)state;
    mrcm_results *whole = results_of(options_with(SAVED));
    for (int variant = 0; variant < 8; variant++) {
        const hid_t file = open_as_host("run.h5", variant % 2 ? H5F_ACC_RDWR : H5F_ACC_RDONLY, variant / 2);
        const hid_t porosity = H5Dopen2(file, "rock/Porosity", H5P_DEFAULT);
        const bool was_locked = is_locked("run.h5");
        assert_true(mrcm_results_recognises("run.h5"));
        assert_start_of(results_in("run.h5"), whole, FRAMES, 0.0);
        assert_start_of(results_of(options_with(SAVED "Resume = 1")), whole, FRAMES, 0.0);
        assert_int_equal(is_locked("run.h5"), was_locked);
        assert_start_of(results_of(options_with(SAVED)), whole, FRAMES, 0.0);
        assert_true(H5Dclose(porosity) >= 0 && H5Fclose(file) >= 0);
    }
    assert_int_equal(H5Fget_obj_count(H5F_OBJ_ALL, H5F_OBJ_ALL), 0);
    mrcm_results_destroy(whole);
}

static void rock_is_read_on_the_same_terms(void **state)
{
    (void)state;
    const double values[6] = {1, 2, 3, 4, 5, 6};
    hid_t file = H5Fcreate("rock.h5", H5F_ACC_TRUNC, H5P_DEFAULT, H5P_DEFAULT);
    const hid_t space = H5Screate_simple(3, (hsize_t[]){1, 2, 3}, NULL);
    const hid_t set = H5Dcreate2(file, "Permeability", H5T_NATIVE_DOUBLE, space, H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT);
    assert_true(H5Dwrite(set, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values) >= 0);
    assert_true(H5Dclose(set) >= 0 && H5Sclose(space) >= 0 && H5Fclose(file) >= 0);
    mrcm_options *options = options_with("FileName = rock.h5");
    mrcm_rock *rock;
    for (int variant = 0; variant < 16; variant++) {
        file = open_as_host("rock.h5", variant % 2 ? H5F_ACC_RDWR : H5F_ACC_RDONLY, variant / 4);
        lock_error = variant / 2 % 2 ? ENOLCK : 0;
        assert_true(mrcm_rock_recognises("rock.h5"));
        assert_ok(mrcm_rock_read(options, NULL, &rock, &error));
        lock_error = 0;
        assert_memory_equal(mrcm_rock_permeability(rock, NULL), values, sizeof values);
        mrcm_rock_destroy(rock);
        assert_true(H5Fclose(file) >= 0);
    }
    const int writer = open("rock.h5", O_RDWR);
    assert_int_equal(flock(writer, LOCK_EX), 0);
    assert_refused(mrcm_rock_read(options, NULL, &rock, &error), "is open for writing in another program");
    close(writer);
    mrcm_options_destroy(options);
}

static off_t size_of_file(void)
{
    struct stat facts;
    assert_int_equal(stat("run.h5", &facts), 0);
    return facts.st_size;
}

static void empty_it(void)
{
    assert_int_equal(truncate("run.h5", 0), 0);
}

static void shorten_it(void)
{
    assert_int_equal(truncate("run.h5", size_of_file() - 12000), 0);
}

static void leave_a_hole(void)
{
    const off_t size = size_of_file();
    shorten_it();
    assert_int_equal(truncate("run.h5", size), 0);
}

static void copy_another_over_it(void)
{
    copy_file("other.h5", "run.h5");
}

static void put_another_in_its_place(void)
{
    copy_file("other.h5", "new.h5");
    assert_int_equal(rename("new.h5", "run.h5"), 0);
}

/* The first velocity of frame 0; the velocities and the seal end the file. */
static void change_a_value(void)
{
    const int file = open("run.h5", O_WRONLY);
    assert_int_equal(__real_pwrite(file, &(double){42}, 8, size_of_file() - 8 - (off_t)FRAMES * 9 * 7 * 3 * 8), 8);
    close(file);
}

static const struct {
    void (*act)(void);
    const char *words;
} meddlers[] = {{empty_it, "run.h5' is truncated"},
                {shorten_it, "run.h5' is truncated"},
                {leave_a_hole, "overwritten"},
                {copy_another_over_it, "overwritten"},
                {put_another_in_its_place, "run.h5' has been replaced"},
                {change_a_value, "frame 0 is not the one that was saved"}};

enum { MEDDLERS = sizeof meddlers / sizeof *meddlers };

/* Each frame is right, or refused with the file's name. Returns how many are refused, and destroys `results`. */
static int count_refused(mrcm_results *results, mrcm_results *whole)
{
    int refused = 0;
    for (int index = 0; index < mrcm_results_frame_count(results); index++) {
        const mrcm_fields *frame, *expected;
        mrcm_error refusal;
        assert_ok(mrcm_results_frame(whole, index, &expected, &error));
        if (mrcm_results_frame(results, index, &frame, &refusal) != MRCM_OK) {
            assert_true(refusal.status == MRCM_FILE_ERROR && strstr(refusal.message, "run.h5") && !frame);
            refused++;
            continue;
        }
        for (int array = 0, components; array < mrcm_fields_count(expected); array++) {
            const char *name = mrcm_fields_name(expected, array);
            const double *values = mrcm_fields_values(expected, name, &components);
            assert_memory_equal(mrcm_fields_values(frame, name, NULL), values, sizeof(double) * components * 9 * 7);
        }
    }
    mrcm_results_destroy(results);
    return refused;
}

static uint64_t as_left;

static void meddle_and_remember(void)
{
    meddle();
    as_left = fingerprint("run.h5");
}

static void a_change_between_frames_ends_the_run_and_spares_the_rest(void **state)
{
    (void)state;
    mrcm_results *whole = results_of(options_with(RUN)), *results;
    mrcm_results_destroy(results_of(options_with(RUN "Seed = 2; ResultFileName = other.h5")));
    for (int variant = 0; variant < 2 * MEDDLERS; variant++) {
        const int in_memory = variant % 2;
        meddle = meddlers[variant / 2].act;
        remove("run.h5");
        watcher meddler = {.cue = "Saved frame 4", .act = meddle_and_remember};
        assert_refused(run_options(options_with(SAVED "MemoryLimit = %d", in_memory), &meddler, &results, &error),
                       meddlers[variant / 2].words);
        assert_int_equal(fingerprint("run.h5"), as_left);
        assert_int_equal(mrcm_results_frame_count(results), 5);
        const int refused = count_refused(results, whole);
        assert_int_equal(refused > 0, !in_memory && meddle != put_another_in_its_place);
        assert_true(meddle != change_a_value || refused <= 1);
        assert_null(strstr(folder_listing(), "mrcm"));
    }
    mrcm_results_destroy(whole);
}

static void a_truncation_at_any_write_leaves_no_hole_that_looks_whole(void **state)
{
    (void)state;
    mrcm_results *whole = results_of(options_with(RUN)), *results;
    meddle = shorten_it;
    int failures = 0;
    for (int write = 1; countdown == 0; write++) {
        empty_folder();
        countdown = write;
        failures += run_options(options_with(SAVED), NULL, &results, NULL) != MRCM_OK;
        count_refused(results, whole);
        if (countdown == 0)
            assert_refused(mrcm_results_open("run.h5", NULL, &results, &error), "run.h5' is truncated");
    }
    countdown = 0;
    assert_true(failures > 50);
    mrcm_results_destroy(whole);
}

static void a_reader_is_never_served_a_changed_frame(void **state)
{
    (void)state;
    mrcm_results *whole = results_of(options_with(RUN));
    mrcm_results_destroy(results_of(options_with(RUN "Seed = 2; ResultFileName = other.h5")));
    for (int index = 0; index < MEDDLERS; index++) {
        remove("run.h5");
        mrcm_results_destroy(results_of(options_with(SAVED)));
        mrcm_results *opened = results_in("run.h5");
        meddlers[index].act();
        assert_int_equal(count_refused(opened, whole) == 0, meddlers[index].act == put_another_in_its_place);
    }
    assert_int_equal(count_refused(results_in("run.h5"), whole), 1);
    assert_refused(run_options(options_with(SAVED "Resume = 1; EndTime = 0.6; ReportSteps = 12"), NULL, NULL, &error),
                   "frame 0 is not the one that was saved");
    mrcm_results *results;
    leave_a_hole();
    assert_refused(mrcm_results_open("run.h5", NULL, &results, &error), "run.h5' is truncated");
    mrcm_results_destroy(whole);
}

static void touch_it(void)
{
    assert_int_equal(utimensat(AT_FDCWD, "run.h5", (struct timespec[]){{.tv_sec = 1}, {.tv_sec = 1}}, 0), 0);
}

static void touching_a_file_does_no_harm(void **state)
{
    (void)state;
    mrcm_results *whole = results_of(options_with(RUN)), *results;
    assert_ok(run_options(options_with(SAVED), &(watcher){.cue = "Saved frame 4", .act = touch_it}, &results, &error));
    mrcm_results *opened = results_in("run.h5");
    touch_it();
    assert_start_of(results, whole, FRAMES, 0.0);
    assert_start_of(opened, whole, FRAMES, 0.0);
    mrcm_results_destroy(whole);
}

/* As version 1.0 wrote it, or as a user leaves it who means to edit its frames. */
static void a_file_without_checksums_is_served_only_as_it_was_opened(void **state)
{
    (void)state;
    mrcm_results *whole = results_of(options_with(RUN));
    mrcm_results_destroy(results_of(options_with(RUN "Seed = 2; ResultFileName = other.h5")));
    mrcm_results_destroy(results_of(options_with(SAVED)));
    const hid_t file = H5Fopen("run.h5", H5F_ACC_RDWR, H5P_DEFAULT);
    assert_true(H5Ldelete(file, "integrity", H5P_DEFAULT) >= 0 && H5Fclose(file) >= 0);
    touch_it();
    assert_start_of(results_in("run.h5"), whole, FRAMES, 0.0);
    mrcm_results *opened = results_in("run.h5");
    copy_another_over_it();
    assert_int_equal(count_refused(opened, whole), FRAMES);
    mrcm_results_destroy(whole);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        test_in_folder(a_run_needs_no_locks),
        test_in_folder(runs_that_meet_where_there_are_no_locks_do_not_mix),
        test_in_folder(the_hosts_handle_is_no_obstacle_and_stays_as_it_was),
        test_in_folder(rock_is_read_on_the_same_terms),
        test_in_folder(a_change_between_frames_ends_the_run_and_spares_the_rest),
        test_in_folder(a_truncation_at_any_write_leaves_no_hole_that_looks_whole),
        test_in_folder(a_reader_is_never_served_a_changed_frame),
        test_in_folder(touching_a_file_does_no_harm),
        test_in_folder(a_file_without_checksums_is_served_only_as_it_was_opened),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
