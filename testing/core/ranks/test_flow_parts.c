/* One flow solve on three and four ranks against one, on faulted grids and with the fluid's weight outside the rock. */
#include "parts.h"

#include "model/rock/rock.h"
#include "support/geometries.h"

#include <stdlib.h>

enum { CELLS = 1728 };

static mrcm_rock *rock_of(const mrcm_options *options, int seed)
{
    mrcm_rock *rock;
    assert_ok(mrcm_rock_from_options(options, NULL, &rock, &error));
    if (seed % 5 == 1)
        move_faces_to_connections(rock, 1.0 / 3.0, seed);
    else if (seed % 5 > 1)
        fault_and_fold(rock, seed);
    return rock;
}

static void compare_part(const participant *own, const mrcm_options *options, const double *saturation,
                         const mrcm_fields *expected, double bound)
{
    const mrcm_grid *grid = &own->rock->grid;
    const mrcm_box all = {.size = {grid->whole[0], grid->whole[1], grid->whole[2]}}, held = mrcm_grid_held(grid);
    double part[CELLS], size = 1e-3;
    mrcm_flow *flow;
    const mrcm_fields *fields;
    assert_ok(mrcm_ranks_move(NULL, &all, saturation, &held, part, 1, &error));
    assert_ok(mrcm_flow_create(own->rock, options, NULL, &flow, &error));
    assert_ok(mrcm_flow_solve(flow, part, 0.0, &fields, &error));
    const double *flux = mrcm_fields_values(expected, "FaceFlux", NULL);
    for (int index = 0; index < 6 * CELLS; index++)
        size = fmax(size, fabs(flux[index]));
    assert_at_most(part_difference(own, mrcm_fields_values(fields, "FaceFlux", NULL), flux, 6), 1e-8 * size);
    assert_near(mrcm_flow_error_bound(flow), bound, 1e-3 * bound + 1e-5);
    mrcm_flow_destroy(flow);
}

static void flows_agree(void **state)
{
    (void)state;
    static const char *const grids[] = {"Cells = 12 12 12; Subdomains = 3 2 2", "Cells = 48 36 1; Subdomains = 4 3 1",
                                        "Cells = 12 6 24; Subdomains = 1 1 4"};
    static const char *const solvers[] = {"FlowInformed = 0", "FlowSolver = Fine", "FlowTolerance = 0",
                                          "FlowInformed = 0; PressureSpace = Physics; Downscaling = Mean"};
    static const char *const drives[] = {
        "XMinCondition = Hydrostatic; XMaxCondition = Hydrostatic",
        "XMinCondition = NoFlow; XMaxCondition = NoFlow; Wells = Q i=4 j=1 bhp=3 radius=0.001",
        ("XMinCondition = NoFlow; XMaxCondition = NoFlow; Wells = I i=2 j=1 bhp=3 radius=0.001\nP i=11 j=1 rate=-1 "
         "radius=0.001")};
    for (int seed = 0; seed < 36; seed++) {
        mrcm_options *options =
            options_with("Threads = 1; OutputFaceFlux = 1; Contrast = %g; Seed = %d; Gravity = 0 0 0.01; %s; %s; %s",
                         seed % 7 ? 1e3 : 1e6, seed, grids[seed % 3], solvers[seed % 4], drives[seed / 12]);
        mrcm_rock *rock = rock_of(options, seed);
        double saturation[CELLS];
        uint64_t draws = seed;
        for (int cell = 0; cell < CELLS; cell++)
            saturation[cell] = random_uniform(&draws);
        mrcm_flow *flow;
        const mrcm_fields *expected;
        assert_ok(mrcm_flow_create(rock, options, NULL, &flow, &error));
        assert_ok(mrcm_flow_solve(flow, saturation, 0.0, &expected, &error));

        participant own = start_part(3 + seed / 2 % 2);
        if (own.ranks)
            assert_ok(mrcm_rock_hand_out(own.ranks, world_rank() == 0 ? rock_of(options, seed) : NULL, options, NULL,
                                         &own.layout, &own.rock, &error));
        if (own.rock)
            compare_part(&own, options, saturation, expected, mrcm_flow_error_bound(flow));
        end_part(&own);
        mrcm_flow_destroy(flow);
        mrcm_rock_destroy(rock);
        mrcm_options_destroy(options);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(flows_agree)};
    return cmocka_run_group_tests(tests, start_mpi, end_mpi);
}
