/* Fluid that enters a well in one layer and leaves it in another. */
#include "diagnostics/diagnostics.h"
#include "support/flooding.h"
#include "support/well_cases.h"

enum { LENGTH = 20, CELLS = 2 * LENGTH, PORES = 100, BORE = 5 };

/* Two sealed layers of 100 m3 cells. A feeds the upper one at 20 m3/day, and P drains the lower; only X joins them. */
static mrcm_options *joined_layers(double rate, const char *solver)
{
    return options_with("XMinCondition = NoFlow; XMaxCondition = NoFlow; Units = Metric; Porosity = 0.2;"
                        "OilViscosity = 5; TimeUnit = Time; EndTime = 100; Threads = 1; TransportSolver = %s;"
                        "Wells = A i=1 k=1 rate=20 radius=0.1\nX i=6 rate=%g radius=0.1\nP i=20 k=2 bhp=200 radius=0.1",
                        solver, rate);
}

static mrcm_rock *sealed_layers(void)
{
    double permeability[3 * CELLS];
    for (int index = 0; index < 3 * CELLS; index++)
        permeability[index] = index % 3 == 2 ? 0.0 : 100.0;
    mrcm_rock *rock = NULL;
    assert_ok(mrcm_rock_create((int[]){LENGTH, 1, 2}, (double[]){10, 10, 5}, NULL, &rock, &error));
    assert_ok(mrcm_rock_set_permeability(rock, permeability, 3, &error));
    return rock;
}

static mrcm_results *flood_layers(double rate, const char *solver, const double *saturation)
{
    mrcm_options *options = joined_layers(rate, solver);
    mrcm_rock *rock = sealed_layers();
    mrcm_results *results = NULL;
    assert_ok(mrcm_simulate(rock, saturation, options, NULL, &results, &error));
    mrcm_rock_destroy(rock);
    mrcm_options_destroy(options);
    return results;
}

static double last_of(const mrcm_results *results, const char *column)
{
    return mrcm_results_column(results, column)[mrcm_results_row_count(results) - 1];
}

static void an_injector_adds_only_water_to_what_crosses(void **state)
{
    (void)state;
    for (int solver = 0; solver < TRANSPORT_SOLVER_COUNT; solver++) {
        mrcm_results *results = flood_layers(2, TRANSPORT_SOLVERS[solver], NULL);
        const mrcm_fields *frame = NULL;
        assert_ok(mrcm_results_frame(results, mrcm_results_frame_count(results) - 1, &frame, &error));
        double oil_gone = 0.0;
        for (int cell = 0; cell < CELLS; cell++)
            oil_gone += PORES * mrcm_fields_values(frame, "Saturation", NULL)[cell];
        assert_near(last_of(results, "WaterInjected"), 2200.0, 1e-8);
        assert_near(last_of(results, "OilProduced"), oil_gone, 1e-8);
        for (int row = 0; row < mrcm_results_row_count(results); row++)
            assert_near(mrcm_results_column(results, "X:OilRate")[row], 0.0, 1e-12);
        mrcm_results_destroy(results);
    }
}

static void a_producer_gives_the_mixture_in_its_bore(void **state)
{
    (void)state;
    double saturation[CELLS] = {[BORE] = 0.5};
    for (int solver = 0; solver < TRANSPORT_SOLVER_COUNT; solver++) {
        mrcm_results *results = flood_layers(-2, TRANSPORT_SOLVERS[solver], saturation);
        const double *oil = mrcm_results_column(results, "X:OilRate");
        assert_near(oil[0], 2.0 / 6.0, 1e-12); /* the water is five times as mobile */
        for (int row = 0; row < mrcm_results_row_count(results); row++) {
            assert_near(oil[row], 1.0, 1.0 + 1e-12);
            assert_near(oil[row] + mrcm_results_column(results, "X:WaterRate")[row], 2.0, 1e-12);
        }
        mrcm_results_destroy(results);
    }
}

static bool is_region(const mrcm_flow *flow, const mrcm_fields *fields, const char *array, int cell, const char *well)
{
    const char *name = mrcm_flow_region_name(flow, (int)mrcm_fields_values(fields, array, NULL)[cell]);
    return name && strcmp(name, well) == 0;
}

static void time_of_flight_and_tracers_pass_through_a_bore(void **state)
{
    (void)state;
    static const double RATES[] = {-2, -15, 2, 30};
    for (int index = 0; index < 4; index++) {
        const double rate = RATES[index], below = 20.0 + rate, through = fmax(20.0, below);
        mrcm_options *options = joined_layers(rate, "Reordered");
        mrcm_rock *rock = sealed_layers();
        mrcm_flow *flow = NULL;
        const mrcm_fields *fields = NULL;
        assert_ok(mrcm_flow_create(rock, options, NULL, &flow, &error));
        assert_ok(mrcm_flow_solve(flow, NULL, 0.0, &fields, &error));
        assert_ok(mrcm_flow_diagnose(flow, &fields, NULL, &error));
        /* Six cells lie before the bore, and fifteen after it. What passes the surface takes no time. */
        const double age = 6 * PORES / through, remaining = 15 * PORES / through;
        assert_near(mrcm_fields_values(fields, "ForwardTimeOfFlight", NULL)[LENGTH + BORE + 1],
                    age + 1.5 * PORES / below, 1e-8);
        assert_near(mrcm_fields_values(fields, "BackwardTimeOfFlight", NULL)[BORE - 1], remaining + 1.5 * PORES / 20.0,
                    1e-8);
        assert_true(is_region(flow, fields, "SweepRegion", CELLS - 1, rate > 20.0 ? "X" : "A"));
        assert_true(is_region(flow, fields, "DrainageRegion", 0, rate < -10.0 ? "X" : "P"));
        mrcm_flow_destroy(flow);
        mrcm_rock_destroy(rock);
        mrcm_options_destroy(options);
    }
}

/* Fluid circles down the bore and back up through the rock, a hundred times as fast as it is injected. */
static flooding circling(const char *solver)
{
    flooding flood = start_flooding(
        options_with("Rock = Uniform; Cells = 1 1 6; FlowSolver = Fine; Threads = 1; XMinCondition = NoFlow;"
                     "XMaxCondition = NoFlow; TransportSolver = %s; WaterExponent = 1; OilExponent = 1;"
                     "OilViscosity = 1; Wells = X i=1 rate=1 radius=0.01\nP i=1 k=1 rate=-1",
                     solver),
        NULL, NULL, NULL);
    const int first = flood.model->first_opening[MRCM_SIDES];
    for (int layer = 0; layer < 6; layer++) {
        flood.fluxes.inflow[first + layer] = layer == 0 ? -100.0 : layer == 5 ? 101.0 : 0.0;
        flood.fluxes.face[2][layer] = layer < 5 ? -101.0 : 0.0;
    }
    return flood;
}

static void a_bore_may_close_a_cycle(void **state)
{
    (void)state;
    for (int solver = 0; solver < TRANSPORT_SOLVER_COUNT; solver++) {
        flooding flood = circling(TRANSPORT_SOLVERS[solver]);
        const double storage = flood.model->pore_volume[0] / 0.5;
        move_water(&flood, 0.5);
        /* With straight curves each cell passes on this share, and 101 s = 1 + 100 s top gives the bore's. */
        const double share = 101.0 / (101.0 + storage), bore = 1.0 / (101.0 - 100.0 * pow(share, 6));
        const bool is_explicit = strcmp(TRANSPORT_SOLVERS[solver], "Explicit") == 0;
        for (int layer = 0; layer < 6; layer++) {
            if (is_explicit) /* in short steps it is a stirred tank */
                assert_near(flood.saturation[layer], 1.0 - exp(-1.0 / (6.0 * storage)), 0.01);
            else
                assert_near(flood.saturation[layer], bore * pow(share, 6 - layer), 1e-6);
        }
        end_flooding(&flood);
    }
}

/* However often it circles, fluid stays for the pore volume over the rate, on average. */
static void time_of_flight_follows_that_cycle(void **state)
{
    (void)state;
    flooding flood = circling("Reordered");
    mrcm_fields fields = {0};
    assert_ok(mrcm_diagnose(flood.model, &flood.fluxes, &fields, &flood.arena, NULL, &error));
    const double stay = flood.model->total_pore_volume, in_cell = stay / 6.0 / 101.0;
    assert_near(mrcm_fields_values(&fields, "ForwardTimeOfFlight", NULL)[0], stay - 0.5 * in_cell, 1e-7 * stay);
    assert_near(mrcm_fields_values(&fields, "BackwardTimeOfFlight", NULL)[5], stay - 0.5 * in_cell, 1e-7 * stay);
    end_flooding(&flood);
}

static void both_phases_balance_with_random_wells(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < 72; seed++) {
        mrcm_options *options = random_well_case(seed, seed / 18 % 2 ? "FlowSolver = Fine" : "");
        const char *solver = TRANSPORT_SOLVERS[seed / 3 % TRANSPORT_SOLVER_COUNT];
        assert_ok(mrcm_options_set(options, "TransportSolver", solver, &error));
        mrcm_rock *rock = rock_for_well_case(options, seed);
        mrcm_results *results = NULL;
        assert_ok(mrcm_simulate(rock, NULL, options, NULL, &results, &error));
        assert_phases_balance(results, rock);
        mrcm_results_destroy(results);
        mrcm_rock_destroy(rock);
        mrcm_options_destroy(options);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_injector_adds_only_water_to_what_crosses),
        cmocka_unit_test(a_producer_gives_the_mixture_in_its_bore),
        cmocka_unit_test(time_of_flight_and_tracers_pass_through_a_bore),
        cmocka_unit_test(a_bore_may_close_a_cycle),
        cmocka_unit_test(time_of_flight_follows_that_cycle),
        cmocka_unit_test(both_phases_balance_with_random_wells),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
