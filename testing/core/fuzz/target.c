#include "target.h"

#include "io/curves/curve_table.h"
#include "io/curves/tables.h"
#include "io/eclipse/include_paths.h"
#include "io/rock/recognition.h"
#include "mrcm/deck.h"
#include "mrcm/geometry.h"
#include "mrcm/wells.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* The linker sends the core's calls to these two. */
/* NOLINTBEGIN(bugprone-reserved-identifier) */
mrcm_status __wrap_mrcm_check_memory(double bytes, const char *what, mrcm_error *error);
mrcm_status __wrap_mrcm_find_included_file(mrcm_span name, const mrcm_path_alias *aliases, const char *main_file,
                                           const char *including_file, mrcm_arena *arena, const char **path,
                                           mrcm_error *error);

/* A few bytes can describe a vast grid, and filling it would find nothing. */
mrcm_status __wrap_mrcm_check_memory(double bytes, const char *what, mrcm_error *error)
{
    return bytes < 1e6 ? MRCM_OK : mrcm_fail(error, MRCM_NO_MEMORY, "%s is too large", what);
}

/* Random names must not lead out of the folder. */
mrcm_status __wrap_mrcm_find_included_file(mrcm_span name, const mrcm_path_alias *aliases, const char *main_file,
                                           const char *including_file, mrcm_arena *arena, const char **path,
                                           mrcm_error *error)
{
    (void)aliases, (void)main_file, (void)including_file, (void)arena, (void)error;
    *path = mrcm_span_is(name, "input") ? "input" : "absent";
    return MRCM_OK;
}
/* NOLINTEND(bugprone-reserved-identifier) */

static void require(bool holds, const char *what)
{
    if (holds)
        return;
    fprintf(stderr, "expected %s\n", what);
    abort();
}

static bool succeeded(mrcm_status status, const mrcm_error *error)
{
    require(status == error->status && (status == MRCM_OK) == !*error->message,
            "a message with a failure, and only then");
    return status == MRCM_OK;
}

static bool check_progress(void *context, double fraction, const char *text)
{
    (void)context, (void)text;
    require(fraction >= 0.0 && fraction <= 1.0, "progress from 0 to 1");
    return true;
}

static void check_warning(void *context, const char *text)
{
    (void)context;
    require(*text != '\0', "words in a warning");
}

static const mrcm_monitor monitor = {.progress = check_progress, .warning = check_warning};

static const char *const ways[] = {
    "FileName = input", "FileName = input\nFileCells = 2 2 2\nFileTransform = Exp",
    "FileName = input\nFileArray = 2\nFileSwapXY = 1",
    "FileName = input\nFileArray = perm\nPorosityFileName = input\nFileWindow = 2 2 1 2 1 1"};

enum { WAYS = sizeof ways / sizeof *ways };

/* Made once, since that takes longer than reading a small file. */
static mrcm_options *options_for(int way)
{
    static mrcm_options *made[WAYS];
    if (!made[way])
        require(mrcm_options_create(&made[way], NULL) == MRCM_OK &&
                    mrcm_options_parse(made[way], MRCM_GROUP_ALL, ways[way], NULL) == MRCM_OK,
                "valid settings");
    return made[way];
}

static bool read_rock(int way)
{
    mrcm_rock *rock;
    mrcm_error error = {0};
    const bool is_read = succeeded(mrcm_rock_read(options_for(way), &monitor, &rock, &error), &error);
    require(is_read == (rock != NULL), "a rock with success, and only then");
    require(!is_read || strstr(mrcm_rock_account(rock), "Passed over: "), "an account of a rock");
    mrcm_rock_destroy(rock);
    return is_read;
}

/* Whatever is read must be fit for the rock's own setters. */
static bool read_grid(void)
{
    mrcm_rock *rock;
    mrcm_error error = {0};
    const bool is_read = succeeded(mrcm_rock_read_grid("input", &monitor, &rock, &error), &error);
    require(is_read == (rock != NULL), "a grid with success, and only then");
    for (mrcm_geometry array = 0; is_read && array <= MRCM_GEOMETRY_CORNERS; array++) {
        const double *values = mrcm_rock_geometry(rock, array, NULL);
        require(!values || mrcm_rock_set_geometry(rock, array, values, NULL) == MRCM_OK, "a valid geometry");
    }
    long long count;
    require(!is_read || mrcm_rock_transmissibilities(rock, &count, NULL, NULL, NULL, NULL) == MRCM_OK,
            "its connections");
    mrcm_rock_destroy(rock);
    return is_read;
}

/* The wells that a deck writes must be read again, but for names that `Wells` refuses. */
static bool read_deck(bool ignores_unsupported)
{
    static mrcm_options *options;
    mrcm_rock *rock;
    mrcm_wells *wells = NULL;
    mrcm_error error = {0};
    require((options || mrcm_options_create(&options, NULL) == MRCM_OK) &&
                mrcm_options_set(options, "FileName", "input", NULL) == MRCM_OK &&
                mrcm_options_set(options, "IgnoreUnsupported", ignores_unsupported ? "1" : "0", NULL) == MRCM_OK,
            "options");
    const bool is_read = succeeded(mrcm_deck_read(options, &monitor, &rock, &error), &error);
    require(is_read == (rock != NULL), "a deck's rock with success, and only then");
    if (is_read) {
        int cells[3];
        mrcm_rock_get_grid(rock, cells, NULL, NULL);
        require(mrcm_wells_create(cells, (double[]){1, 1, 1}, NULL, options, &wells, &error) == MRCM_OK ||
                    strstr(error.message, "control character"),
                error.message);
    }
    mrcm_wells_destroy(wells);
    mrcm_rock_destroy(rock);
    return is_read;
}

static bool read_curves(void)
{
    mrcm_arena arena = {0};
    mrcm_curve_table table;
    char account[MRCM_ACCOUNT_SIZE];
    mrcm_error error = {0};
    const bool is_read = succeeded(mrcm_read_curve_table("input", &monitor, &arena, &table, account, &error), &error);
    mrcm_arena_release(&arena);
    return is_read;
}

/* Whatever is read must be written as text that reads as the same. */
static bool read_tables(const char *text, const char *settings)
{
    mrcm_arena arena = {0};
    mrcm_options *options = NULL;
    mrcm_fluid_tables tables = {.arena = &arena}, again = {.arena = &arena};
    mrcm_error error = {0};
    char *first = NULL, *second = NULL;
    double range[2];
    require(mrcm_options_create(&options, NULL) == MRCM_OK &&
                mrcm_options_parse(options, MRCM_GROUP_MODEL, settings, NULL) == MRCM_OK,
            "options");
    const bool is_read = succeeded(mrcm_options_set(options, "Tables", text, &error), &error) &&
                         succeeded(mrcm_read_tables(options, &monitor, &tables, &error), &error);
    if (is_read) {
        require(mrcm_format_tables(&tables, &first, NULL) == MRCM_OK &&
                    mrcm_options_parse(options, MRCM_GROUP_MODEL, "RelativePermeability = Corey", NULL) == MRCM_OK &&
                    mrcm_options_set(options, "Tables", first, NULL) == MRCM_OK &&
                    mrcm_read_tables(options, NULL, &again, NULL) == MRCM_OK &&
                    mrcm_format_tables(&again, &second, NULL) == MRCM_OK && strcmp(first, second) == 0,
                "tables that read back");
        require(mrcm_curves_range(options, range, NULL) != MRCM_OK || range[0] < range[1], "a range of saturation");
    }
    mrcm_options_destroy(options);
    mrcm_arena_release(&arena);
    return is_read;
}

static bool read_all_tables(const uint8_t *bytes, size_t size)
{
    mrcm_arena arena = {0};
    const char *text = mrcm_copy_text(&arena, (const char *)bytes, size, NULL);
    require(text, "a copy");
    const bool is_read = read_tables(text, "");
    mrcm_arena_release(&arena);
    return read_tables("", "RelativePermeability = Table\nTableFileName = input\nWholeTable = 1") || is_read;
}

static bool read_wells(const uint8_t *bytes, size_t size)
{
    mrcm_arena arena = {0};
    mrcm_options *options = options_for(0);
    mrcm_wells *wells = NULL;
    mrcm_error error = {0};
    const char *text = mrcm_copy_text(&arena, (const char *)bytes, size, NULL);
    require(text, "a copy");
    const bool is_read =
        succeeded(mrcm_options_set(options, "Wells", text, &error), &error) &&
        succeeded(mrcm_wells_create((int[]){2, 3, 4}, (double[]){1, 1, 1}, NULL, options, &wells, &error), &error);
    mrcm_wells_destroy(wells);
    for (int pass = 0; is_read && pass < 2; pass++)
        require(mrcm_wells_regrid(options, (int[]){2, 3, 4}, (double[]){1, 1, 1}, NULL, (int[]){2, 3, 4},
                                  (double[]){1, 1, 1}, NULL, NULL, &error) == MRCM_OK,
                "wells that can be read as they are written");
    mrcm_arena_release(&arena);
    return is_read;
}

int parse_in_every_way(const uint8_t *bytes, size_t size)
{
    remove("input"); /* some file systems wait for the disk when a file is overwritten */
    FILE *file = fopen("input", "wb");
    require(file && fwrite(bytes, 1, size, file) == size && fclose(file) == 0, "a folder to write in");
    require(symlink("input", "input.INIT") == 0 || errno == EEXIST,
            "an INIT file"); /* a seed holds the arrays of both */
    int accepted = mrcm_looks_like_rock("input") + mrcm_grid_recognises("input") + read_grid();
    for (int way = 0; way < WAYS; way++)
        accepted += read_rock(way);
    accepted += mrcm_deck_recognises("input") && read_deck(false) + read_deck(true) > 0;
    accepted += read_curves() + read_all_tables(bytes, size);
    return accepted + read_wells(bytes, size);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    parse_in_every_way(bytes, size);
    return 0;
}
