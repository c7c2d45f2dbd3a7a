/* What only a build without MPI does. */
#include "support/check.h"

#include <dlfcn.h>
#include <stdlib.h>

static void the_library_loads_no_mpi(void **state)
{
    (void)state;
    void *library = dlopen(getenv("MRCM_LIBRARY"), RTLD_NOW);
    assert_non_null(library);
    assert_non_null(dlsym(library, "mrcm_ranks_create"));
    const char *const foreign[] = {"MPI_Init", "HYPRE_Init", "pdpotrf_"};
    for (size_t index = 0; index < sizeof foreign / sizeof *foreign; index++)
        assert_null(dlsym(library, foreign[index]));
}

static void ranks_are_refused(void **state)
{
    (void)state;
    mrcm_ranks *ranks;
    assert_refused(mrcm_ranks_create(0, &ranks, &error), "built without it");
    assert_null(ranks);
}

static void one_rank_owns_the_whole_layout(void **state)
{
    (void)state;
    mrcm_options *options = options_with("Cells = 9 7 2");
    mrcm_layout *layout;
    mrcm_rock *rock;
    mrcm_box own;
    assert_ok(mrcm_rock_part_from_options(NULL, options, NULL, &layout, &rock, &error));
    assert_true(mrcm_layout_get_boxes(layout, &own, NULL));
    assert_memory_equal(own.size, ((int[]){9, 7, 2}), sizeof own.size);

    double values[9 * 7 * 2], result[2];
    for (int cell = 0; cell < 9 * 7 * 2; cell++)
        values[cell] = cell;
    assert_ok(mrcm_ranks_move(NULL, &own, values, &(mrcm_box){{1, 2, 0}, {1, 1, 2}}, result, 1, &error));
    assert_true(result[0] == 19 && result[1] == 82);
    mrcm_rock_destroy(rock);
    mrcm_layout_destroy(layout);
    mrcm_options_destroy(options);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_library_loads_no_mpi),
        cmocka_unit_test(ranks_are_refused),
        cmocka_unit_test(one_rank_owns_the_whole_layout),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
