/* What result files hold, and that nothing in or around them is lost. */
#include "support/saved_runs.h"

#include <fcntl.h>
#include <hdf5.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#define SAVED PLAIN_CASE "ResultFileName = run.h5;"
#define NO_RESULT NULL, NULL, &error

static void a_file_holds_the_whole_run(void **state)
{
    (void)state;
    watcher seen = {0};
    mrcm_results *whole = results_of(options_with(EVENTFUL_CASE)), *saved;
    assert_ok(run_options(options_with(EVENTFUL_CASE "ResultFileName = run.h5"), &seen, &saved, &error));
    assert_int_equal(seen.saved, 9);
    assert_string_equal(seen.warning, "");
    assert_string_equal(folder_listing(), "run.h5 run.xdmf ");
    assert_true(mrcm_results_recognises("run.h5"));

    mrcm_results *opened = results_in("run.h5");
    char *settings, *expected;
    assert_ok(mrcm_options_format(mrcm_results_options(opened), MRCM_GROUP_ALL, &settings, &error));
    assert_ok(mrcm_options_format(mrcm_results_options(saved), MRCM_GROUP_ALL, &expected, &error));
    assert_string_equal(settings, expected);
    assert_non_null(mrcm_results_column(opened, "I/<&>\xc3\xa9:BHP"));
    const mrcm_fields *frame;
    assert_refused(mrcm_results_frame(opened, 9, &frame, &error), "there is no frame 9");
    assert_start_of(opened, whole, 9, 0.0);
    assert_start_of(saved, whole, 9, 0.0);
    mrcm_text_destroy(settings);
    mrcm_text_destroy(expected);
    mrcm_results_destroy(whole);
}

static void a_file_holds_the_rock(void **state)
{
    (void)state;
    enum { CELLS = 4 * 3 * 2 };
    const double spacing[3] = {0.5, 0.25, 2}, origin[3] = {-1, 2, 30};
    double permeability[3 * CELLS], porosity[CELLS], stored_spacing[3], stored_origin[3];
    unsigned char active[CELLS];
    for (int index = 0; index < 3 * CELLS; index++) {
        permeability[index] = 1 + index;
        porosity[index / 3] = 0.1 + 0.01 * index;
        active[index / 3] = index / 3 != 5;
    }
    mrcm_rock *rock;
    mrcm_results *results;
    mrcm_options *options = options_with(SAVED "Subdomains = 2 1 1");
    assert_ok(mrcm_rock_create((int[]){4, 3, 2}, spacing, origin, &rock, &error));
    assert_ok(mrcm_rock_set_active(rock, active, &error));
    assert_ok(mrcm_rock_set_permeability(rock, permeability, 3, &error));
    assert_ok(mrcm_rock_set_porosity(rock, porosity, &error));
    assert_ok(mrcm_simulate(rock, NULL, options, NULL, &results, &error));

    mrcm_results *opened = results_in("run.h5");
    const mrcm_rock *stored = mrcm_results_rock(opened);
    mrcm_rock_get_grid(stored, NULL, stored_spacing, stored_origin);
    assert_memory_equal(stored_spacing, spacing, sizeof spacing);
    assert_memory_equal(stored_origin, origin, sizeof origin);
    assert_memory_equal(mrcm_rock_permeability(stored, NULL), permeability, sizeof permeability);
    assert_memory_equal(mrcm_rock_porosity(stored), porosity, sizeof porosity);
    for (int cell = 0; cell < CELLS; cell++)
        assert_int_equal(mrcm_rock_is_active(stored, cell), active[cell]);
    assert_start_of(opened, results, 7, 0.0);
    mrcm_results_destroy(results);
    mrcm_options_destroy(options);
    mrcm_rock_destroy(rock);
}

static void a_name_that_xdmf_cannot_hold_gets_a_warning(void **state)
{
    (void)state;
    watcher seen = {0};
    assert_ok(run_options(options_with(SAVED "ResultFileName = 12:30.h5"), &seen, NULL, &error));
    assert_non_null(strstr(seen.warning, "12:30.xdmf' is not written"));
    assert_string_equal(folder_listing(), "12:30.h5 ");
}

static void a_long_history_gets_room(void **state)
{
    (void)state;
    mrcm_results *whole = results_of(options_with(PLAIN_CASE "StepsPerReport = 60"));
    assert_start_of(results_of(options_with(SAVED "StepsPerReport = 60; MemoryLimit = 0")), whole, 7, 0.0);
    assert_start_of(results_in("run.h5"), whole, 7, 0.0);
    assert_string_equal(folder_listing(), "run.h5 run.xdmf ");
    mrcm_results_destroy(whole);
}

static void frames_past_the_limit_go_to_a_nameless_file(void **state)
{
    mrcm_results *whole = results_of(options_with(PLAIN_CASE)), *results;
    const int open_files = open_file_count();
    setenv("TMPDIR", *state, 1);
    for (int limit = 0; limit < 3; limit++) {
        results = results_of(options_with(PLAIN_CASE "MemoryLimit = %g", 0.007 * limit));
        assert_int_equal(open_file_count(), open_files + 1);
        assert_string_equal(folder_listing(), "");
        assert_start_of(results, whole, 7, 0.0);
        assert_int_equal(open_file_count(), open_files);
    }
    setenv("TMPDIR", "missing", 1);
    assert_refused(run_options(options_with(PLAIN_CASE "MemoryLimit = 0.014"), NULL, &results, &error),
                   "frame 3 is past MemoryLimit");
    unsetenv("TMPDIR");
    assert_start_of(results, whole, 3, 0.0);
    mrcm_results_destroy(whole);
}

static void cancelling_keeps_the_finished_frames(void **state)
{
    (void)state;
    mrcm_results *whole = results_of(options_with(PLAIN_CASE)), *results;
    assert_int_equal(run_options(options_with(PLAIN_CASE), &(watcher){.cue = ""}, &results, NULL), MRCM_CANCELLED);
    assert_null(results);
    assert_refused(run_options(options_with(PLAIN_CASE), &(watcher){.cue = "Finished frame 2"}, &results, &error),
                   "cancelled");
    assert_start_of(results, whole, 3, 0.0);
    assert_refused(run_options(options_with(SAVED), &(watcher){.cue = "Time 0.2 "}, &results, &error), "cancelled");
    assert_start_of(results, whole, 5, 0.0);
    assert_start_of(results_in("run.h5"), whole, 5, 0.0);
    assert_string_equal(folder_listing(), "run.h5 run.xdmf ");
    mrcm_results_destroy(whole);
}

/* Reading, resuming and overwriting are each refused, and leave the file as it was. */
static void assert_left_alone(const char *words)
{
    const uint64_t before = fingerprint("run.h5");
    mrcm_results *results;
    assert_refused(mrcm_results_open("run.h5", NULL, &results, &error), words);
    assert_null(results);
    assert_refused(run_options(options_with(SAVED), NO_RESULT), words);
    assert_refused(run_options(options_with(SAVED "Resume = 1"), NO_RESULT), words);
    assert_int_equal(fingerprint("run.h5"), before);
    assert_null(strstr(folder_listing(), "mrcm"));
    assert_int_equal(H5Fget_obj_count(H5F_OBJ_ALL, H5F_OBJ_ALL), 0);
}

static void foreign_files_are_left_alone(void **state)
{
    (void)state;
    write_text("run.h5", "my thesis\n");
    assert_left_alone("run.h5' is not an MRCM result file");
    write_text("run.h5", "");
    assert_left_alone("run.h5' is not an MRCM result file");
    H5Fclose(H5Fcreate("run.h5", H5F_ACC_TRUNC, H5P_DEFAULT, H5P_DEFAULT));
    assert_left_alone("some other HDF5 file");
    assert_false(mrcm_results_recognises("run.h5"));

    assert_int_equal(rename("run.h5", "run.xdmf"), 0);
    assert_refused(run_options(options_with(SAVED), NO_RESULT), "run.xdmf' was not written by MRCM");
    assert_int_equal(mkfifo("pipe", 0600), 0);
    assert_refused(run_options(options_with(SAVED "ResultFileName = pipe"), NO_RESULT), "not an MRCM result file");
    assert_refused(run_options(options_with(SAVED "ResultFileName = ."), NO_RESULT), "not an MRCM result file");
    assert_refused(run_options(options_with(SAVED "ResultFileName = no/run.h5"), NO_RESULT), "'no/run.h5'");
    assert_string_equal(folder_listing(), "pipe run.xdmf ");
}

static void truncated_files_are_left_alone(void **state)
{
    (void)state;
    assert_ok(run_options(options_with(SAVED), NO_RESULT));
    mrcm_results *opened = results_in("run.h5");
    struct stat facts;
    assert_int_equal(stat("run.h5", &facts), 0);
    for (off_t size = facts.st_size - 1; size > 16; size /= 3) {
        assert_int_equal(truncate("run.h5", size), 0);
        assert_left_alone("run.h5' is truncated");
    }
    const mrcm_fields *frame;
    assert_refused(mrcm_results_frame(opened, 1, &frame, &error), "run.h5' is truncated");
    mrcm_results_destroy(opened);
}

static void newer_files_are_left_alone(void **state)
{
    (void)state;
    assert_ok(run_options(options_with(SAVED), NO_RESULT));
    const hid_t file = H5Fopen("run.h5", H5F_ACC_RDWR, H5P_DEFAULT);
    const hid_t version = H5Aopen(file, "format_version", H5P_DEFAULT);
    assert_true(H5Awrite(version, H5T_NATIVE_INT, &(int){99}) >= 0);
    H5Aclose(version);
    H5Fclose(file);
    assert_left_alone("format version 99, from a newer MRCM");
    assert_true(mrcm_results_recognises("run.h5"));
}

static void a_file_with_a_part_missing_is_refused(void **state)
{
    (void)state;
    assert_ok(run_options(options_with(SAVED), NO_RESULT));
    const hid_t file = H5Fopen("run.h5", H5F_ACC_RDWR, H5P_DEFAULT);
    assert_true(H5Ldelete(file, "frames/Pressure", H5P_DEFAULT) >= 0);
    H5Fclose(file);
    mrcm_results *results;
    assert_refused(mrcm_results_open("run.h5", NULL, &results, &error), "damaged: the data set /frames/Pressure");
    assert_refused(mrcm_results_open("other.h5", NULL, &results, &error), "cannot read 'other.h5'");
}

static void change_byte(const char *path, off_t offset, int mask)
{
    unsigned char byte = 0;
    const int file = open(path, O_RDWR);
    assert_int_equal(pread(file, &byte, 1, offset), 1);
    byte ^= mask;
    assert_int_equal(pwrite(file, &byte, 1, offset), 1);
    close(file);
}

/* HDF5's structures have checksums and the values have none, so a changed byte may pass unseen. */
static void a_changed_byte_is_refused_or_harmless(void **state)
{
    (void)state;
    assert_ok(
        run_options(options_with(PLAIN_CASE "Cells = 3 2 1; ResultFileName = start.h5; ReportSteps = 1"), NO_RESULT));
    struct stat facts;
    assert_int_equal(stat("start.h5", &facts), 0);
    enum { TRIALS = 300 };
    uint64_t seed = 1;
    int refused = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        remove("run.h5");
        copy_file("start.h5", "run.h5");
        const off_t offset = (off_t)(random_uniform(&seed) * (double)facts.st_size);
        change_byte("run.h5", offset, 1 + (int)(255 * random_uniform(&seed)));
        mrcm_error error = {0};
        const mrcm_status status =
            run_options(options_with(SAVED "Cells = 3 2 1; EndTime = 0.6; ReportSteps = 2; Resume = 1"), NO_RESULT);
        refused += status != MRCM_OK;
        assert_true(status == MRCM_OK || *error.message);
        assert_int_equal(H5Fget_obj_count(H5F_OBJ_ALL, H5F_OBJ_ALL), 0);
    }
    assert_in_range(refused, TRIALS / 10, TRIALS);
}

static void a_run_that_fails_to_start_spares_the_earlier_result(void **state)
{
    (void)state;
    assert_ok(run_options(options_with(SAVED), NO_RESULT));
    const uint64_t file = fingerprint("run.h5"), description = fingerprint("run.xdmf");
    assert_refused(run_options(options_with(SAVED "Wells = W i=99 j=1 rate=1"), NO_RESULT), "outside the grid");
    assert_int_not_equal(run_options(options_with(SAVED "XMaxValue = 2"), NULL, NULL, NULL), MRCM_OK);
    watcher first_step = {.cue = "Time 0 "};
    assert_refused(run_options(options_with(SAVED "Seed = 2"), &first_step, NULL, &error), "cancelled");
    assert_int_equal(first_step.saved, 0);

    struct rlimit usual;
    getrlimit(RLIMIT_FSIZE, &usual);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){20000, usual.rlim_max});
    const mrcm_status status = run_options(options_with(SAVED "Seed = 2"), NULL, NULL, NULL);
    setrlimit(RLIMIT_FSIZE, &usual);
    assert_int_equal(status, MRCM_FILE_ERROR);

    assert_int_equal(fingerprint("run.h5"), file);
    assert_int_equal(fingerprint("run.xdmf"), description);
    assert_string_equal(folder_listing(), "run.h5 run.xdmf ");
}

/* Permissions do not bind root, which therefore takes an unprivileged user's identity meanwhile. */
static void a_read_only_folder_is_only_read(void **state)
{
    (void)state;
    enum { NOBODY = 65534 };
    umask(022);
    mrcm_results *whole = results_of(options_with(SAVED)), *finished, *partial;
    const bool is_root = geteuid() == 0;
    if (is_root && setresuid(NOBODY, NOBODY, 0) != 0)
        skip();
    assert_true(!is_root || setresuid(0, 0, 0) == 0);
    assert_int_equal(chmod(".", 0555), 0);
    assert_true(!is_root || setresuid(NOBODY, NOBODY, 0) == 0);
    mrcm_error errors[3] = {0};
    run_options(options_with(SAVED "ResultFileName = new.h5"), NULL, NULL, &errors[0]);
    run_options(options_with(SAVED), NULL, NULL, &errors[1]);
    run_options(options_with(SAVED "Resume = 1; EndTime = 0.6; ReportSteps = 12"), NULL, &partial, &errors[2]);
    const mrcm_status status = run_options(options_with(SAVED "Resume = 1"), NULL, &finished, NULL);
    assert_true(!is_root || setresuid(0, 0, 0) == 0);
    assert_int_equal(chmod(".", 0700), 0);

    for (int attempt = 0; attempt < 3; attempt++)
        assert_non_null(strstr(errors[attempt].message, ".h5': Permission denied"));
    assert_int_equal(status, MRCM_OK);
    assert_start_of(finished, whole, 7, 0.0);
    assert_start_of(partial, whole, 7, 0.0);
    mrcm_results_destroy(whole);
}

static mrcm_results *seen_meanwhile;

static void try_the_same_file(void)
{
    assert_refused(run_options(options_with(SAVED "Seed = 2"), NO_RESULT), "another simulation is writing");
    assert_refused(run_options(options_with(SAVED "Resume = 1"), NO_RESULT), "another simulation is writing");
    assert_ok(run_options(options_with(SAVED "Seed = 2; ResultFileName = other.h5"), NO_RESULT));
    seen_meanwhile = results_in("run.h5");
}

static void simulations_do_not_disturb_each_other(void **state)
{
    (void)state;
    mrcm_results *whole = results_of(options_with(PLAIN_CASE)), *first;
    mrcm_results *other = results_of(options_with(PLAIN_CASE "Seed = 2"));
    watcher meddler = {.cue = "Saved frame 2", .act = try_the_same_file};
    assert_ok(run_options(options_with(SAVED "MemoryLimit = 0"), &meddler, &first, &error));
    mrcm_results *reader = results_in("run.h5");

    assert_start_of(results_of(options_with(SAVED "Seed = 2; MemoryLimit = 0")), other, 7, 0.0);
    assert_start_of(results_in("run.h5"), other, 7, 0.0);
    assert_start_of(results_in("other.h5"), other, 7, 0.0);
    assert_start_of(first, whole, 7, 0.0);
    assert_start_of(reader, whole, 7, 0.0);
    assert_start_of(seen_meanwhile, whole, 3, 0.0);
    mrcm_results_destroy(whole);
    mrcm_results_destroy(other);
}

static void delete_the_file(void)
{
    assert_int_equal(unlink("run.h5"), 0);
}

static void a_file_deleted_during_the_run_comes_back(void **state)
{
    (void)state;
    mrcm_results *whole;
    assert_ok(
        run_options(options_with(SAVED), &(watcher){.cue = "Saved frame 3", .act = delete_the_file}, &whole, &error));
    assert_start_of(results_in("run.h5"), whole, 7, 0.0);
    mrcm_results_destroy(whole);
}

static void replacing_a_file_keeps_its_links_and_permissions(void **state)
{
    (void)state;
    assert_ok(run_options(options_with(SAVED), NO_RESULT));
    assert_int_equal(chmod("run.h5", 0600) || symlink("run.h5", "link.h5"), 0);
    mrcm_results *other = results_of(options_with(SAVED "Seed = 2; ResultFileName = link.h5"));
    assert_start_of(results_in("run.h5"), other, 7, 0.0);
    struct stat facts;
    assert_int_equal(stat("run.h5", &facts), 0);
    assert_int_equal(facts.st_mode & ACCESSPERMS, 0600);
    mrcm_results_destroy(other);
}

static herr_t complain(hid_t stack, void *context)
{
    (void)stack, (void)context;
    stop_test("HDF5 would have printed an error");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        test_in_folder(a_file_holds_the_whole_run),
        test_in_folder(a_file_holds_the_rock),
        test_in_folder(a_name_that_xdmf_cannot_hold_gets_a_warning),
        test_in_folder(a_long_history_gets_room),
        test_in_folder(frames_past_the_limit_go_to_a_nameless_file),
        test_in_folder(cancelling_keeps_the_finished_frames),
        test_in_folder(foreign_files_are_left_alone),
        test_in_folder(truncated_files_are_left_alone),
        test_in_folder(newer_files_are_left_alone),
        test_in_folder(a_file_with_a_part_missing_is_refused),
        test_in_folder(a_changed_byte_is_refused_or_harmless),
        test_in_folder(a_run_that_fails_to_start_spares_the_earlier_result),
        test_in_folder(a_read_only_folder_is_only_read),
        test_in_folder(simulations_do_not_disturb_each_other),
        test_in_folder(a_file_deleted_during_the_run_comes_back),
        test_in_folder(replacing_a_file_keeps_its_links_and_permissions),
    };
    H5Eset_auto2(H5E_DEFAULT, complain, NULL);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
