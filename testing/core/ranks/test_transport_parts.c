/* Transport on three ranks against one, with connections and bores that cross between them. */
#include "parts.h"

#include "support/geometries.h"
#include "support/well_cases.h"

/* Takes over `rock`. */
static participant simulate_in_parts(mrcm_rock *rock, const mrcm_options *options)
{
    participant own = start_part(3);
    if (world_rank() > 0)
        mrcm_rock_destroy(rock);
    assert_ok(
        mrcm_rock_hand_out(own.ranks, world_rank() == 0 ? rock : NULL, options, NULL, &own.layout, &own.rock, &error));
    assert_non_null(own.rock);
    assert_ok(simulate_part(&own, NULL, options, NULL, &error));
    return own;
}

static void assert_last_saturation(const participant *own, mrcm_results *whole, double tolerance)
{
    const mrcm_fields *frame = NULL, *expected = NULL;
    const int last = mrcm_results_frame_count(whole) - 1;
    assert_ok(mrcm_results_frame(own->results, last, &frame, &error));
    assert_ok(mrcm_results_frame(whole, last, &expected, &error));
    assert_at_most(part_difference(own, mrcm_fields_values(frame, "Saturation", NULL),
                                   mrcm_fields_values(expected, "Saturation", NULL), 1),
                   tolerance);
}

static void faces_moved_to_connections_change_nothing(void **state)
{
    (void)state;
    for (int index = 0; index < 16; index++) {
        mrcm_options *options = options_with(
            "Cells = %s; Contrast = 100; Seed = %d; Threads = 1; EndTime = 0.2; ReportSteps = 2;"
            "NewtonTolerance = 1e-10; TransportSolver = %s; Gravity = %s; %s;"
            "Wells = X i=3 j=2 rate=0.01 radius=0.003\nY i=5 j=4 rate=-0.01 radius=0.003",
            index < 8 ? "6 4 12; Subdomains = 1 1 3" : "12 6 4; Subdomains = 3 2 1", index,
            TRANSPORT_SOLVERS[index / 4 % 2], index % 2 ? "0.001 -0.002 0.005" : "0 0 0",
            index / 2 % 2 ? "FlowInformed = 0; PressureSpace = Full; FluxSpace = Full" : "FlowSolver = Fine");
        mrcm_rock *rock = NULL;
        mrcm_results *box = NULL;
        assert_ok(mrcm_rock_from_options(options, NULL, &rock, &error));
        assert_ok(mrcm_simulate(rock, NULL, options, NULL, &box, &error));
        move_faces_to_connections(rock, 1.0 / 3.0, index);
        participant own = simulate_in_parts(rock, options);
        assert_last_saturation(&own, box, 1e-8);
        end_part(&own);
        mrcm_results_destroy(box);
        mrcm_options_destroy(options);
    }
}

static void both_phases_balance_with_wells_across_ranks(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < 12; seed++) {
        const bool is_strict = seed % 2;
        mrcm_options *options = random_well_case(seed, is_strict ? "FlowSolver = Fine; NewtonTolerance = 1e-10" : "");
        if (seed >= 8) { /* SFI would repeat all the sub-steps */
            assert_ok(mrcm_options_set(options, "TransportSolver", "Explicit", &error));
            assert_ok(mrcm_options_set(options, "Scheme", "SI", &error));
        }
        mrcm_rock *rock = rock_for_well_case(options, seed);
        mrcm_results *whole = NULL;
        if (is_strict)
            assert_ok(mrcm_simulate(rock, NULL, options, NULL, &whole, &error));
        participant own = simulate_in_parts(rock, options);
        assert_phases_balance(own.results, own.rock);
        if (is_strict)
            assert_last_saturation(&own, whole, 1e-7);
        end_part(&own);
        mrcm_results_destroy(whole);
        mrcm_options_destroy(options);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(faces_moved_to_connections_change_nothing),
                                       cmocka_unit_test(both_phases_balance_with_wells_across_ranks)};
    return cmocka_run_group_tests(tests, start_mpi, end_mpi);
}
