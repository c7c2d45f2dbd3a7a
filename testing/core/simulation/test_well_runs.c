/* Whole runs of wells with limits, against what is known of them. */
#include "support/complaints.h"
#include "support/well_models.h"

#include <stdio.h>

#define ROCK "Rock = Uniform; Permeability = 100; Porosity = 0.2; OilViscosity = 2; WaterViscosity = 1;"
#define DEPLETING ROCK "InitialPressure = 300; ReferencePressure = 300; RockCompressibility = 1e-4;"
#define FLOOD ROCK "Cells = 12 5 3; DomainSize = 240 100 15; Subdomains = 3 1 1; EndTime = 400; ReportSteps = 40;"

static const double DARCY = 0.00852702;
static const char *const WAYS[] = {"StepsPerReport = 2", "Scheme = SFI", "StepControl = Automatic"};

static mrcm_status try_run(const char *settings, const char *way, const char *wells, complaints *heard,
                           mrcm_results **results, mrcm_error *error)
{
    char both[1024];
    snprintf(both, sizeof both, "%s %s", settings, way);
    mrcm_options *options = options_with_wells(both, wells);
    const mrcm_monitor monitor = listen_for(heard);
    mrcm_rock *rock;
    assert_int_equal(mrcm_rock_from_options(options, NULL, &rock, NULL), MRCM_OK);
    const mrcm_status status = mrcm_simulate(rock, NULL, options, &monitor, results, error);
    mrcm_rock_destroy(rock);
    mrcm_options_destroy(options);
    return status;
}

static mrcm_results *run(const char *settings, const char *way, const char *wells)
{
    mrcm_results *results;
    complaints heard = {0};
    assert_ok(try_run(settings, way, wells, &heard, &results, &error));
    assert_complaints(heard, 0, "");
    return results;
}

static double entry(const mrcm_results *results, const char *column, int row)
{
    const double *values = mrcm_results_column(results, column);
    if (!values || row >= mrcm_results_row_count(results))
        stop_test("the history has no %s in row %d", column, row);
    return values[row];
}

/* In the row that ends at `time`. */
static double at(const mrcm_results *results, const char *column, double time)
{
    int row = 0;
    while (entry(results, "Time", row) < time * (1.0 - 1e-9))
        row++;
    return entry(results, column, row);
}

/* At 0.1 m from a line that has drawn a unit rate from 10 m of rock. So near, the exponential integral is a logarithm.
 */
static double theis_drawdown(double time)
{
    const double conductivity = DARCY * 100 / 2, diffusivity = conductivity / (0.2 * 1e-4);
    return (log(4.0 * diffusivity * time / 0.01) - 0.5772156649) / (4.0 * M_PI * conductivity * 10.0);
}

/* A drawdown, and the build-up in the stopped well, before the sides are felt. Both are over the last drawdown. */
static void find_well_test_errors(int across, double errors[2])
{
    char settings[256];
    snprintf(settings, sizeof settings, "Cells = %d %d 2; DomainSize = 600 600 10; StepsPerReport = %d;", across,
             across, across / 2);
    mrcm_results *results = run(DEPLETING "EndTime = 0.3; ReportSteps = 3; FlowSolver = Fine;", settings,
                                "P x=300 y=300 radius=0.1 oil=10 bhp=1\nP from=0.2 status=stop");
    const double drawdown = 10 * theis_drawdown(0.2), left = 10 * (theis_drawdown(0.3) - theis_drawdown(0.1));
    errors[0] = fabs(300 - at(results, "P:BHP", 0.2) - drawdown) / drawdown;
    errors[1] = fabs(300 - at(results, "P:BHP", 0.3) - left) / drawdown;
    mrcm_results_destroy(results);
}

static void a_well_test_converges_to_theiss(void **state)
{
    (void)state;
    double errors[3][2];
    for (int level = 0; level < 3; level++)
        find_well_test_errors(((int[]){9, 17, 33})[level], errors[level]);
    for (int part = 0; part < 2; part++) {
        assert_at_most(errors[1][part], 0.7 * errors[0][part]);
        assert_at_most(errors[2][part], 0.7 * errors[1][part]);
        assert_at_most(errors[2][part], 0.003);
    }
}

/* The tank stores 200 m3 a bar, and the well gives 5 m3 a day for each bar. Its plateau ends 20 bar above its limit. */
static void a_plateau_ends_in_exponential_decline(void **state)
{
    (void)state;
    for (int way = 0; way < 3; way++) {
        mrcm_results *results =
            run(DEPLETING "Cells = 1 1 1; DomainSize = 1000 1000 10; EndTime = 120; ReportSteps = 120;", WAYS[way],
                "P declare\nP connect factor=10\nP oil=100 bhp=260");
        for (int time = 10; time <= 120; time += 10) {
            const double produced = time < 40 ? 100 * time : 8000 - 4000 * exp((40 - time) / 40.0);
            assert_near(at(results, "P:OilProduced", time), produced, 0.006 * 8000);
            assert_near(at(results, "P:BHP", time), fmax(280 - 0.5 * time, 260), 0.5);
        }
        mrcm_results_destroy(results);
    }
}

static void limits_that_never_bind_change_nothing(void **state)
{
    (void)state;
    const char *const settings = FLOOD "Gravity = 0 0 9.8; FlowSolver = Fine; StepsPerReport = 2;";
    mrcm_results *plain = run(settings, "", "I i=1 j=1 radius=0.1 rate=100\nP i=12 j=5 radius=0.1 bhp=100");
    mrcm_results *limited = run(settings, "",
                                "I i=1 j=1 radius=0.1 rate=100 bhp=900\n"
                                "P path=230,90,0;230,90,15 radius=0.1 oil=200 water=200 bhp=100");
    assert_near(at(limited, "OilProduced", 400) / at(plain, "OilProduced", 400), 1.0, 0.005);
    /* One has the pressure of its step's flow, and the other that of the step's end. */
    assert_near(at(limited, "I:BHP", 400), at(plain, "I:BHP", 395), 0.05);
    mrcm_results_destroy(plain);
    mrcm_results_destroy(limited);
}

/* Nothing is stored, so the injector gives just what the producer may take: first oil, then liquid, then water. */
static void a_flood_passes_from_limit_to_limit(void **state)
{
    (void)state;
    for (int way = 0; way < 3; way++) {
        mrcm_results *results = run(FLOOD, WAYS[way],
                                    "I i=1 j=1 radius=0.1 rate=500 bhp=300\n"
                                    "P i=12 j=5 radius=0.1 oil=150 liquid=220 water=170 bhp=100");
        int rows_at[3] = {0};
        for (int row = 1; row < mrcm_results_row_count(results); row++) {
            const double oil = entry(results, "P:OilRate", row), water = entry(results, "P:WaterRate", row);
            const double use[3] = {oil / 150, (oil + water) / 220, water / 170};
            assert_near(fmax(use[0], fmax(use[1], use[2])), 1.0, 0.03);
            assert_near(entry(results, "I:WaterRate", row), -oil - water, 1e-4);
            assert_near(entry(results, "I:BHP", row), 300, 1e-9);
            for (int limit = 0; limit < 3; limit++)
                rows_at[limit] += use[limit] > 0.99;
        }
        assert_true(rows_at[0] > 0 && rows_at[1] > 0 && rows_at[2] > 0);
        mrcm_results_destroy(results);
    }
}

static void a_wet_producer_closes_and_turns_injector(void **state)
{
    (void)state;
    for (int way = 0; way < 3; way++) {
        mrcm_results *results = run(FLOOD, WAYS[way],
                                    "I i=1 j=3 radius=0.1 rate=150 bhp=900\n"
                                    "A i=5 j=3 radius=0.1 kind=producer bhp=100 max_cut=0.5\n"
                                    "B i=12 j=3 radius=0.1 kind=producer bhp=100\n"
                                    "HIGH i=9 j=1 radius=0.1 kind=producer bhp=800\n"
                                    "A from=300 rate=40 bhp=900");
        int row = 1;
        while (entry(results, "A:WaterCut", row) <= 0.5)
            assert_true(entry(results, "A:OilRate", row++) > 10);
        assert_at_most(entry(results, "A:WaterCut", row), 0.6);
        assert_near(at(results, "A:OilProduced", 400), entry(results, "A:OilProduced", row), 1e-6);
        assert_near(at(results, "A:WaterInjected", 400), 40 * 100, 1e-3);
        assert_near(at(results, "B:OilRate", 400) + at(results, "B:WaterRate", 400), 190, 1e-3);
        assert_near(at(results, "HIGH:WaterInjected", 400) + at(results, "HIGH:OilProduced", 400), 0.0, 1e-3);
        mrcm_results_destroy(results);
    }
}

/* Without gravity, a case that is turned on its side is the same case. */
static void level_wells_are_upright_ones_turned(void **state)
{
    (void)state;
    const char *const settings = ROCK "EndTime = 200; ReportSteps = 10; FlowSolver = Fine;";
    mrcm_results *upright = run(settings, "Cells = 6 5 3; DomainSize = 120 50 90",
                                "I i=1 j=1 k=1:2 radius=0.1 kind=injector bhp=150\n"
                                "P i=6 j=5 radius=0.1 skin=1 kind=producer bhp=100");
    mrcm_results *level = run(settings, "Cells = 3 5 6; DomainSize = 90 50 120",
                              "I declare kind=injector bhp=150\nI connect i=1:2 j=1 k=1 direction=x radius=0.1\n"
                              "P path=90,45,110;0,45,110 radius=0.1 skin=1 kind=producer bhp=100");
    assert_true(at(upright, "P:WaterCut", 200) > 0.1);
    assert_near(at(level, "OilProduced", 200) / at(upright, "OilProduced", 200), 1.0, 1e-5);
    mrcm_results_destroy(upright);
    mrcm_results_destroy(level);
}

static void wells_that_cannot_flow_are_harmless(void **state)
{
    (void)state;
    for (int way = 0; way < 3; way++) {
        mrcm_results *results = run(FLOOD, WAYS[way],
                                    "I i=1 j=1 radius=0.1 rate=100 bhp=300\n"
                                    "P declare liquid=80 bhp=100\nP connect from=100 i=12 j=5 radius=0.1\n"
                                    "P close from=200 k=1\nP close from=300\n"
                                    "NONE declare oil=5");
        assert_near(at(results, "WaterInjected", 100), 0.0, 1e-3);
        assert_near(at(results, "WaterInjected", 400), 80 * 200, 1e-2);
        mrcm_results_destroy(results);
    }
}

static void what_cannot_be_done_is_said(void **state)
{
    (void)state;
    mrcm_results *results;
    complaints heard = {0};
    assert_refused(try_run(FLOOD, "", "I i=1 j=1 radius=0.1 rate=100\nP i=12 j=5 radius=0.1 liquid=80 bhp=100", &heard,
                           &results, &error),
                   "the rates do not balance");
    mrcm_results_destroy(results);
    assert_ok(try_run(FLOOD, "EndTime = 1; ReportSteps = 1", "P declare oil=0\nP connect i=1 j=1 factor=1 table=2",
                      &heard, &results, &error));
    assert_complaints(heard, 1, "line 2, well P: a connection's table");
    mrcm_results_destroy(results);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_well_test_converges_to_theiss),
        cmocka_unit_test(a_plateau_ends_in_exponential_decline),
        cmocka_unit_test(limits_that_never_bind_change_nothing),
        cmocka_unit_test(a_flood_passes_from_limit_to_limit),
        cmocka_unit_test(a_wet_producer_closes_and_turns_injector),
        cmocka_unit_test(level_wells_are_upright_ones_turned),
        cmocka_unit_test(wells_that_cannot_flow_are_harmless),
        cmocka_unit_test(what_cannot_be_done_is_said),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
