/* Black-oil runs on two ranks. Given a seed, it tests that case alone. */
#include "parts.h"

#include "support/paper.h"
#include "support/reservoirs.h"

#include <stdlib.h>

/* Ranks differ from one by rounding, and by where the iterations stop. Fixed steps keep that from choosing other ones.
 */
#define TIGHT                                                                                                          \
    "StepControl = Fixed\nStepsPerReport = 2\nSubdomains = 2 1 1\nFlowTolerance = 1e-8\nNewtonTolerance = 1e-10\n"

static int first_seed = 0, last_seed = 3;

static participant run_on_two(int seed, const char *changes)
{
    mrcm_options *options = reservoir_options(seed, changes);
    participant own = start_part(2);
    assert_ok(mrcm_rock_hand_out(own.ranks, world_rank() == 0 ? reservoir_rock(seed) : NULL, options, NULL, &own.layout,
                                 &own.rock, &error));
    assert_ok(simulate_part(&own, NULL, options, NULL, &error));
    mrcm_options_destroy(options);
    return own;
}

static void assert_agrees(const participant *own, mrcm_results *whole)
{
    if (!own->results)
        return;
    assert_at_most(history_largest(own->results, "MassError"), 1e-7);
    for (int index = 0; index < mrcm_results_frame_count(own->results); index++) {
        assert_at_most(part_difference(own, array_in_frame(own->results, index, "Saturation"),
                                       array_in_frame(whole, index, "Saturation"), 1),
                       1e-4);
        assert_at_most(part_difference(own, array_in_frame(own->results, index, "Pressure"),
                                       array_in_frame(whole, index, "Pressure"), 1),
                       1e-2);
    }
    const char *const totals[] = {"OilProduced", "P:WaterProduced", "WaterInjected", "AquiferInflux"};
    const int rows = mrcm_results_row_count(own->results);
    assert_in_range(rows, 1, mrcm_results_row_count(whole));
    for (size_t total = 0; total < sizeof totals / sizeof *totals; total++)
        assert_at_most(
            largest_difference(history_of(own->results, totals[total]), history_of(whole, totals[total]), rows),
            1e-5 * history_of(whole, "OilInPlace")[0] + 1e-6);
}

/* The run is broken off on two ranks, and taken up by them. */
static void two_ranks_agree_with_one(void **state)
{
    (void)state;
    for (int seed = first_seed; seed <= last_seed; seed++) {
        mrcm_results *whole;
        assert_ok(run_on(reservoir_rock(seed), reservoir_options(seed, TIGHT), NULL, &whole, &error));
        participant own = run_on_two(seed, TIGHT "ResultFileName = run.h5\nEndTime = 100");
        end_part(&own);
        own = run_on_two(seed, TIGHT "ResultFileName = run.h5\nResume = 1");
        assert_agrees(&own, whole);
        end_part(&own);
        mrcm_results_destroy(whole);
    }
}

int main(int count, char **arguments)
{
    if (count == 2)
        first_seed = last_seed = (int)strtol(arguments[1], NULL, 10);
    const struct CMUnitTest tests[] = {test_in_common_folder(two_ranks_agree_with_one)};
    return cmocka_run_group_tests(tests, start_mpi, end_mpi);
}
