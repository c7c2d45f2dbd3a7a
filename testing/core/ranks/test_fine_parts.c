/* Fine solves by hypre and by the spread exact limit. The program runs on three ranks. */
#include "parts.h"

#include "model/grid/layout.h"
#include "support/slabs.h"

#include <_hypre_utilities.h>

static void assert_right_flux(slab_case slab, const char *solver)
{
    mrcm_rock *whole = slab_rock(slab);
    mrcm_options *options = slab_options(slab, solver);
    participant own = start_part(3);
    share_rock(&own, whole, options);
    assert_int_equal(own.layout->teams.count > 0, own.rock && strcmp(solver, "MRCM") == 0);
    double worst = 0.0;
    if (own.rock)
        assert_ok(find_slab_error(slab, own.rock, options, &worst, &error));
    assert_at_most(worst, 1e-6);
    end_part(&own);
    mrcm_options_destroy(options);
    mrcm_rock_destroy(whole);
}

static void every_face_carries_the_flow_through_slabs(void **state)
{
    (void)state;
    for (int index = 0; index < 6; index++) {
        const slab_case slab = {{12, 11, 13},          index % 3, 1 + index / 2, index == 1 ? 1e8 : 1e11, index % 2,
                                index > 2 ? 0.37 : 0.0};
        assert_right_flux(slab, "Fine");
    }
    for (int by_rate = 0; by_rate < 2; by_rate++)
        assert_right_flux((slab_case){{50, 60, 1}, .axis = 1, .slabs = 2, .contrast = 1e11, .by_rate = by_rate},
                          "MRCM");
}

static void the_hosts_hypre_errors_are_left_alone(void **state)
{
    (void)state;
    const int flags[] = {HYPRE_ERROR_GENERIC | HYPRE_ERROR_CONV, 0};
    for (int index = 0; index < 2; index++) {
        hypre_error_flag = flags[index];
        assert_right_flux((slab_case){{8, 8, 8}, .slabs = 1, .contrast = 10}, "Fine");
        assert_int_equal(HYPRE_GetError(), flags[index]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_face_carries_the_flow_through_slabs),
        cmocka_unit_test(the_hosts_hypre_errors_are_left_alone),
    };
    return cmocka_run_group_tests(tests, start_mpi, end_mpi);
}
