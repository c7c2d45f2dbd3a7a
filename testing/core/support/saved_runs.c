#include "support/saved_runs.h"

#include "base/text.h"

#include <dirent.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

static bool note_progress(void *context, double fraction, const char *text)
{
    watcher *state = context;
    assert_true(fraction >= 0.0 && fraction <= 1.0);
    state->reports++;
    if (starts_with(text, "Saved frame "))
        state->saved = 1 + (int)strtol(text + strlen("Saved frame "), NULL, 10);
    if (!state->cue || !starts_with(text, state->cue))
        return true;
    state->cue = NULL;
    if (state->act)
        state->act();
    return state->act != NULL;
}

static void note_warning(void *context, const char *text)
{
    watcher *state = context;
    mrcm_format(state->warning, sizeof state->warning, "%s", text);
}

mrcm_monitor watch(watcher *state)
{
    return (mrcm_monitor){state, note_progress, note_warning};
}

mrcm_status run_on(mrcm_rock *rock, mrcm_options *options, watcher *state, mrcm_results **results, mrcm_error *error)
{
    const mrcm_monitor monitor = state ? watch(state) : (mrcm_monitor){0};
    mrcm_results *made = NULL;
    const mrcm_status status = mrcm_simulate(rock, NULL, options, &monitor, &made, error);
    mrcm_rock_destroy(rock);
    mrcm_options_destroy(options);
    if (results)
        *results = made;
    else
        mrcm_results_destroy(made);
    return status;
}

mrcm_status run_options(mrcm_options *options, watcher *state, mrcm_results **results, mrcm_error *error)
{
    mrcm_rock *rock = NULL;
    const mrcm_status status = mrcm_rock_from_options(options, NULL, &rock, error);
    if (status == MRCM_OK)
        return run_on(rock, options, state, results, error);
    mrcm_options_destroy(options);
    if (results)
        *results = NULL;
    return status;
}

mrcm_results *results_of(mrcm_options *options)
{
    mrcm_results *results;
    assert_ok(run_options(options, NULL, &results, &error));
    return results;
}

mrcm_results *results_in(const char *path)
{
    mrcm_results *results;
    assert_ok(mrcm_results_open(path, NULL, &results, &error));
    return results;
}

static void assert_same_values(const char *name, const double *values, const double *expected, size_t count,
                               double tolerance)
{
    if (!values)
        stop_test("%s is missing", name);
    if (memcmp(values, expected, count * sizeof *values) == 0)
        return;
    const double difference = relative_difference(values, expected, count);
    if (tolerance == 0.0 || !(difference <= tolerance))
        stop_test("%s differs by %.3g", name, difference);
}

static void assert_same_fields(const mrcm_fields *fields, const mrcm_fields *expected, size_t cell_count,
                               double tolerance)
{
    assert_int_equal(mrcm_fields_count(fields), mrcm_fields_count(expected));
    const char *name;
    for (int index = 0; (name = mrcm_fields_name(expected, index)); index++) {
        int components;
        const double *values = mrcm_fields_values(expected, name, &components);
        assert_same_values(name, mrcm_fields_values(fields, name, NULL), values, components * cell_count, tolerance);
    }
}

/* With a tolerance, only what has a physical meaning: counts and rounding errors differ between machines. */
static bool is_compared(const char *column, double tolerance)
{
    if (tolerance == 0.0)
        return !strstr(column, "Seconds");
    return strstr(column, "Produced") || strstr(column, "Injected") || strstr(column, "BHP") || strstr(column, "Time");
}

static void assert_same_history(const mrcm_results *results, const mrcm_results *whole, double end, double tolerance)
{
    const double *times = mrcm_results_column(whole, "Time");
    int rows = 0;
    while (rows < mrcm_results_row_count(whole) && times[rows] <= end)
        rows++;
    assert_in_range(mrcm_results_row_count(results), rows, mrcm_results_row_count(whole));
    const char *name;
    for (int index = 0; (name = mrcm_results_column_name(whole, index)); index++)
        if (is_compared(name, tolerance))
            assert_same_values(name, mrcm_results_column(results, name), mrcm_results_column(whole, name),
                               mrcm_results_row_count(results), tolerance);
}

void assert_start_of(mrcm_results *results, mrcm_results *whole, int frame_count, double tolerance)
{
    assert_non_null(results);
    assert_int_equal(mrcm_results_frame_count(results), frame_count);
    int cells[3];
    mrcm_rock_get_grid(mrcm_results_rock(whole), cells, NULL, NULL);
    const size_t cell_count = (size_t)cells[0] * cells[1] * cells[2];
    assert_same_fields(mrcm_results_constants(results), mrcm_results_constants(whole), cell_count, tolerance);
    for (int index = frame_count - 1; index >= 0; index--) {
        const mrcm_fields *frame, *expected;
        assert_true(mrcm_results_frame_time(results, index) == mrcm_results_frame_time(whole, index));
        assert_ok(mrcm_results_frame(results, index, &frame, &error));
        assert_ok(mrcm_results_frame(whole, index, &expected, &error));
        assert_same_fields(frame, expected, cell_count, tolerance);
    }
    assert_same_history(results, whole, mrcm_results_frame_time(whole, frame_count - 1), tolerance);
    mrcm_results_destroy(results);
}

int enter_empty_folder(void **state)
{
    char *path = strdup("/tmp/mrcm-test-XXXXXX");
    *state = path;
    return path && mkdtemp(path) ? chdir(path) : -1;
}

static int is_not_a_dot(const struct dirent *entry)
{
    return strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0;
}

/* Lists `folder` into `listing`, and returns the number of its entries. */
static int list(const char *folder, char *listing, size_t size)
{
    struct dirent **entries = NULL;
    const int count = scandir(folder, &entries, is_not_a_dot, alphasort);
    size_t length = 0;
    for (int index = 0; index < count; index++) {
        if (length < size)
            length += mrcm_format(listing + length, size - length, "%s ", entries[index]->d_name);
        free(entries[index]);
    }
    free(entries);
    return count;
}

static char listing[4096];

const char *folder_listing(void)
{
    return list(".", listing, sizeof listing) > 0 ? listing : "";
}

static int remove_entry(const char *path, const struct stat *facts, int kind, struct FTW *place)
{
    (void)facts, (void)kind;
    return place->level > 0 ? remove(path) : 0;
}

void empty_folder(void)
{
    nftw(".", remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

int leave_folder(void **state)
{
    int status = chdir(*state);
    if (status == 0) {
        empty_folder();
        status = chdir("/") || rmdir(*state);
    }
    free(*state);
    return status;
}

int open_file_count(void)
{
    return list("/proc/self/fd", NULL, 0);
}

static FILE *must_open(const char *path, const char *mode)
{
    FILE *file = fopen(path, mode);
    if (!file)
        stop_test("cannot open %s", path);
    return file;
}

uint64_t fingerprint(const char *path)
{
    FILE *file = must_open(path, "rb");
    uint64_t hash = 1;
    for (int byte; (byte = getc_unlocked(file)) != EOF;)
        hash = (hash ^ (uint64_t)byte) * 0x100000001b3U;
    fclose(file);
    return hash;
}

void copy_file(const char *source, const char *copy)
{
    FILE *from = must_open(source, "rb"), *to = must_open(copy, "wb");
    char block[16384];
    for (size_t count; (count = fread(block, 1, sizeof block, from)) > 0;)
        assert_int_equal(fwrite(block, 1, count, to), count);
    fclose(from);
    assert_int_equal(fclose(to), 0);
}

void write_text(const char *path, const char *text)
{
    FILE *file = must_open(path, "w");
    fputs(text, file);
    assert_int_equal(fclose(file), 0);
}
