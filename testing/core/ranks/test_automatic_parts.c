/* Automatic steps on two ranks. */
#include "parts.h"

#include "support/paper.h"
#include "support/reservoirs.h"

/* Takes over the rock and the options. Two ranks round and stop iterating otherwise than one. */
static void assert_two_agree_with_one(mrcm_rock *rock, mrcm_options *options)
{
    mrcm_results *whole;
    participant own = start_part(2);
    assert_ok(mrcm_simulate(rock, NULL, options, NULL, &whole, &error));
    if (world_rank() != 0) {
        mrcm_rock_destroy(rock);
        rock = NULL;
    }
    assert_ok(mrcm_rock_hand_out(own.ranks, rock, options, NULL, &own.layout, &own.rock, &error));
    assert_ok(simulate_part(&own, NULL, options, NULL, &error));
    mrcm_options_destroy(options);

    const int rows = mrcm_results_row_count(whole);
    if (own.results) {
        assert_in_range(mrcm_results_row_count(own.results), rows - 1, rows + 1);
        assert_at_most(history_largest(own.results, "MassError"), 1e-7);
        const double estimate = history_largest(whole, "ErrorEstimate");
        assert_near(history_largest(own.results, "ErrorEstimate"), estimate, 0.05 * estimate);
        for (int index = 0; index < mrcm_results_frame_count(own.results); index++)
            assert_at_most(part_difference(&own, array_in_frame(own.results, index, "Saturation"),
                                           array_in_frame(whole, index, "Saturation"), 1),
                           0.005);
    }
    end_part(&own);
    mrcm_results_destroy(whole);
}

static void plain_floods_agree(void **state)
{
    (void)state;
    const char *const cases[] = {"Cells = 24 16 1; Subdomains = 4 2 1; Gravity = 0 -0.01 0",
                                 "Cells = 12 11 10; Subdomains = 2 2 2"};
    for (int index = 0; index < 2; index++) {
        mrcm_options *options = options_with(
            "StepControl = Automatic; Threads = 1; Contrast = 1e3; EndTime = 0.4; ReportSteps = 2; %s", cases[index]);
        mrcm_rock *rock;
        assert_ok(mrcm_rock_from_options(options, NULL, &rock, &error));
        assert_two_agree_with_one(rock, options);
    }
}

static void a_reservoir_agrees(void **state)
{
    (void)state;
    assert_two_agree_with_one(reservoir_rock(2), reservoir_options(2, "StepControl = Automatic\nSubdomains = 2 1 1"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(plain_floods_agree), cmocka_unit_test(a_reservoir_agrees)};
    return cmocka_run_group_tests(tests, start_mpi, end_mpi);
}
