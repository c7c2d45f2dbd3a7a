/* A short, repeatable run of the fuzz target, on random edits of the seeds. */
#include "io/text/input_file.h"
#include "support/saved_runs.h"
#include "target.h"

#include <glob.h>

enum { EDITED_FILES = 3600, MOST_SEEDS = 32, LONGEST = 4096 };

static size_t below(size_t limit, uint64_t *seed)
{
    return (size_t)(random_uniform(seed) * (double)limit);
}

/* Replaces a few bytes with nothing, with one byte, or with a piece of `donor`. Returns the new size. */
static size_t edit(uint8_t *bytes, size_t size, const mrcm_input_file *donor, uint64_t *seed)
{
    static const char marks[] = "0123456789 \t\r\n,;.*/-'\"#=:(e\xff";
    const size_t at = below(size + 1, seed), most_cut = below(2, seed) ? 2 : 24;
    const size_t cut = below(size - at < most_cut ? size - at + 1 : most_cut, seed);
    const size_t kind = below(3, seed), from = below(donor->size, seed);
    const char *piece = kind == 1 ? &marks[below(sizeof marks, seed)] : donor->bytes + from;
    const size_t length = kind < 2 ? kind : below(donor->size - from, seed) % 40;
    memmove(bytes + at + length, bytes + at + cut, size - at - cut);
    memcpy(bytes + at, piece, length);
    return size + length - cut;
}

static void edited_files_are_read_or_refused(void **state)
{
    (void)state;
    glob_t paths;
    mrcm_arena arena = {0};
    mrcm_input_file seeds[MOST_SEEDS] = {0};
    assert_int_equal(glob(SEEDS "/*", 0, NULL, &paths), 0);
    const size_t count = paths.gl_pathc;
    assert_in_range(count, 1, MOST_SEEDS);
    for (size_t index = 0; index < count; index++) {
        assert_ok(mrcm_load_file(paths.gl_pathv[index], &arena, &seeds[index], &error));
        assert_in_range(seeds[index].size, 1, LONGEST / 2);
        if (parse_in_every_way((const uint8_t *)seeds[index].bytes, seeds[index].size) == 0)
            stop_test("no parser accepts %s", seeds[index].path);
    }

    uint64_t seed = 1;
    for (int trial = 0; trial < EDITED_FILES; trial++) {
        uint8_t bytes[LONGEST];
        const mrcm_input_file *original = &seeds[below(count, &seed)];
        size_t size = original->size;
        memcpy(bytes, original->bytes, size); /* NOLINT(clang-analyzer-core.NonNullParamChecker) */
        for (int edits = 0; edits <= trial % 5; edits++)
            size = edit(bytes, size, trial % 2 ? original : &seeds[below(count, &seed)], &seed);
        parse_in_every_way(bytes, size);
    }
    mrcm_arena_release(&arena);
    globfree(&paths);
}

int main(void)
{
    const struct CMUnitTest tests[] = {test_in_folder(edited_files_are_read_or_refused)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
