/* A face that is moved into the list of connections changes nothing. */
#include "support/flooding.h"
#include "support/geometries.h"
#include "support/well_cases.h"

enum { CELLS = 8 * 6 * 6 };

#define FULL_SPACES "FlowInformed = 0; PressureSpace = Full; FluxSpace = Full; Subdomains = 2 2 2"

typedef struct outcome {
    double saturation[CELLS], diagnostics[4][CELLS], lorenz, cfl;
} outcome;

static outcome flood_box(const mrcm_options *options, double moved_share, uint64_t seed)
{
    static const char *const names[] = {"ForwardTimeOfFlight", "BackwardTimeOfFlight", "SweepRegion", "DrainageRegion"};
    mrcm_rock *rock = NULL;
    mrcm_results *results = NULL;
    mrcm_flow *flow = NULL;
    const mrcm_fields *fields = NULL;
    outcome found;
    assert_ok(mrcm_rock_from_options(options, NULL, &rock, &error));
    if (moved_share > 0.0)
        move_faces_to_connections(rock, moved_share, seed);
    assert_ok(mrcm_simulate(rock, NULL, options, NULL, &results, &error));
    assert_ok(mrcm_results_frame(results, mrcm_results_frame_count(results) - 1, &fields, &error));
    memcpy(found.saturation, mrcm_fields_values(fields, "Saturation", NULL), sizeof found.saturation);
    found.cfl = mrcm_results_column(results, "CFL")[mrcm_results_row_count(results) - 1];
    assert_ok(mrcm_flow_create(rock, options, NULL, &flow, &error));
    assert_ok(mrcm_flow_solve(flow, found.saturation, 0.0, &fields, &error));
    assert_ok(mrcm_flow_diagnose(flow, &fields, &found.lorenz, &error));
    for (int index = 0; index < 4; index++)
        memcpy(found.diagnostics[index], mrcm_fields_values(fields, names[index], NULL), sizeof *found.diagnostics);
    mrcm_flow_destroy(flow);
    mrcm_results_destroy(results);
    mrcm_rock_destroy(rock);
    return found;
}

static void every_solver_gives_the_same_answers(void **state)
{
    (void)state;
    for (int index = 0; index < 4 * TRANSPORT_SOLVER_COUNT; index++) {
        mrcm_options *options =
            options_with("Cells = 8 6 6; Contrast = 100; Seed = %d; Threads = 1; EndTime = 0.4; ReportSteps = 4;"
                         "NewtonTolerance = 1e-10; TransportSolver = %s; Gravity = %s; %s;"
                         "Wells = X i=3 j=2 rate=0.01 radius=0.003\nY i=6 j=4 rate=-0.01 radius=0.003",
                         index, TRANSPORT_SOLVERS[index / 4], index % 2 ? "0.001 -0.002 0.005" : "0 0 0",
                         index / 2 % 2 ? FULL_SPACES : "FlowSolver = Fine");
        const outcome box = flood_box(options, 0.0, 0), moved = flood_box(options, index == 1 ? 1.0 : 1.0 / 3.0, index);
        assert_at_most(largest_difference(moved.saturation, box.saturation, CELLS), 1e-8);
        for (int array = 0; array < 4; array++)
            assert_at_most(relative_difference(moved.diagnostics[array], box.diagnostics[array], CELLS), 1e-8);
        assert_near(moved.lorenz, box.lorenz, 1e-8);
        assert_near(moved.cfl, box.cfl, 1e-8 * box.cfl);
        mrcm_options_destroy(options);
    }
}

/* Large enough for several bands, with arcs and bores that reach across them. */
static void threads_change_nothing(void **state)
{
    (void)state;
    mrcm_options *options =
        options_with("Cells = 60 2 600; Contrast = 100; FlowSolver = Fine; Threads = 1; DomainSize = 2 0.1 10;"
                     "XMaxCondition = Pressure; XMaxValue = 0;"
                     "Wells = X i=15 j=1 rate=0.01 radius=0.001\nY i=45 j=2 rate=-0.01 radius=0.001");
    mrcm_rock *rock = NULL;
    assert_ok(mrcm_rock_from_options(options, NULL, &rock, &error));
    fault_and_fold(rock, 1);
    flooding flood = start_flooding(options, rock, NULL, NULL);
    add_vortices(&flood, 0.002, 4.0, 1);
    mrcm_transport *threaded = NULL;
    mrcm_transport_report report;
    double *after = NULL;
    assert_ok(mrcm_options_set(options, "Threads", "3", &error));
    assert_ok(mrcm_transport_create(flood.model, options, &threaded, &error));
    assert_ok(mrcm_grid_new_padded(&flood.model->grid, &flood.arena, &after, &error));
    for (int repeat = 0; repeat < 2; repeat++) {
        const double step = 0.2 * flood.model->total_pore_volume / flood.fluxes.injection;
        assert_ok(transport_step(threaded, &flood.fluxes, step, flood.saturation, after, NULL, &report, &error));
        move_water(&flood, step);
        assert_memory_equal(after, flood.saturation, flood.cell_count * sizeof *after);
    }
    mrcm_transport_destroy(threaded);
    end_flooding(&flood);
}

static void a_connection_that_is_not_a_number_fails_the_step(void **state)
{
    (void)state;
    for (int solver = 0; solver < TRANSPORT_SOLVER_COUNT; solver++) {
        mrcm_options *options =
            options_with("Cells = 6 5 1; FlowSolver = Fine; TransportSolver = %s", TRANSPORT_SOLVERS[solver]);
        mrcm_rock *rock = NULL;
        assert_ok(mrcm_rock_from_options(options, NULL, &rock, &error));
        move_faces_to_connections(rock, 0.5, 1);
        flooding flood = start_flooding(options, rock, NULL, NULL);
        mrcm_transport_report report;
        flood.fluxes.connection[7] = NAN;
        assert_ok(
            transport_step(flood.transport, &flood.fluxes, 0.1, flood.saturation, flood.next, NULL, &report, &error));
        assert_non_null(report.failure);
        solve_flow(&flood);
        move_water(&flood, 0.1);
        end_flooding(&flood);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_solver_gives_the_same_answers),
        cmocka_unit_test(threads_change_nothing),
        cmocka_unit_test(a_connection_that_is_not_a_number_fails_the_step),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
