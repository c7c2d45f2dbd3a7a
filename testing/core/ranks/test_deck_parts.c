#include "parts.h"

#define EXAMPLE "FileName = " STORED_DATA "/../../../examples/faulted/FAULTED.DATA; "

static void a_deck_runs_on_ranks_as_on_one(void **state)
{
    (void)state;
    static const char settings[] = EXAMPLE "StopTime = 181; StepsPerReport = 2; FlowSolver = Fine; Threads = 1";
    mrcm_options *serial = options_with("%s", settings), *options = options_with("%s", settings);
    mrcm_rock *rock;
    mrcm_results *whole;
    assert_ok(mrcm_deck_read(serial, NULL, &rock, &error));
    assert_ok(run_on(rock, serial, NULL, &whole, &error));

    participant own = start_part(2);
    assert_ok(mrcm_deck_read_part(own.ranks, options, NULL, &own.layout, &own.rock, &error));
    assert_ok(simulate_part(&own, NULL, options, NULL, &error));
    assert_at_most(assert_part_of(&own, whole, 3, 1e-3), 1e-3);
    end_part(&own);
    mrcm_results_destroy(whole);
    mrcm_options_destroy(options);
}

static void all_ranks_hear_of_a_refusal(void **state)
{
    (void)state;
    mrcm_options *options = options_with("FileName = absent.DATA");
    participant own = start_part(2);
    assert_refused(mrcm_deck_read_part(own.ranks, options, NULL, &own.layout, &own.rock, &error), "absent.DATA");
    assert_null(own.layout);
    end_part(&own);
    mrcm_options_destroy(options);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_deck_runs_on_ranks_as_on_one),
                                       cmocka_unit_test(all_ranks_hear_of_a_refusal)};
    return cmocka_run_group_tests(tests, start_mpi, end_mpi);
}
