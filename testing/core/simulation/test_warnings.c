/* The warnings of a run and of a single solve: given where they are due, once, and nowhere else. */
#include "support/complaints.h"
#include "support/saved_runs.h"

#define FIELD                                                                                                          \
    "Rock = Uniform; Permeability = 100; Cells = 10 1 4; DomainSize = 500 100 20; Units = Metric; Porosity = 0.2;"     \
    "OilViscosity = 3; TimeUnit = Time; EndTime = 400; ReportSteps = 8; Threads = 1;"
#define CLOSED FIELD "XMinCondition = NoFlow; XMaxCondition = NoFlow;"
#define GRAVITY "Gravity = 0 0 9.81;"
#define PAIR "Wells = I i=1 rate=100 radius=0.1\nP i=10 bhp=200 radius=0.1\n"
#define SIDES(condition, high)                                                                                         \
    "XMinCondition = " condition "; XMinValue = " #high "; XMaxCondition = " condition "; XMaxValue = 200;"

/* Both destroy `options`. */
static complaints of_run(mrcm_options *options)
{
    complaints heard = {0};
    const mrcm_monitor monitor = listen_for(&heard);
    mrcm_rock *rock;
    mrcm_results *results;
    assert_ok(mrcm_rock_from_options(options, NULL, &rock, &error));
    assert_ok(mrcm_simulate(rock, NULL, options, &monitor, &results, &error));
    mrcm_results_destroy(results);
    mrcm_rock_destroy(rock);
    mrcm_options_destroy(options);
    return heard;
}

static complaints of_solves(mrcm_options *options)
{
    complaints heard = {0};
    const mrcm_monitor monitor = listen_for(&heard);
    mrcm_rock *rock;
    mrcm_flow *flow;
    assert_ok(mrcm_rock_from_options(options, NULL, &rock, &error));
    assert_ok(mrcm_flow_create(rock, options, &monitor, &flow, &error));
    mrcm_rock_destroy(rock);
    mrcm_options_destroy(options);
    for (int time = 400; time >= 0; time -= 50) {
        const mrcm_fields *fields;
        assert_ok(mrcm_flow_solve(flow, NULL, time, &fields, &error));
        mrcm_flow_warn(flow, &monitor);
    }
    mrcm_flow_destroy(flow);
    return heard;
}

/* Each case is settings, and the words of its one warning, or "" for none. */
static void assert_cases(const char *const (*cases)[2], size_t count)
{
    for (size_t index = 0; index < count; index++) {
        const char *settings = cases[index][0], *words = cases[index][1];
        assert_complaints(of_run(options_with("%s", settings)), *words != '\0', words);
        assert_complaints(of_solves(options_with("%s", settings)), *words != '\0', words);
    }
}

static void a_producer_that_injects_is_named(void **state)
{
    (void)state;
    const char *const cases[][2] = {
        {CLOSED PAIR, ""},
        {CLOSED GRAVITY PAIR "Q i=5 bhp=260 radius=0.1", "well Q injects"},
        {CLOSED PAIR "Q i=5 bhp=200 radius=0.1\nQ from=150 bhp=260\nQ from=200 bhp=200", "well Q injects at time 150"},
        {CLOSED PAIR "WILDCAT i=5 bhp=260 radius=0.1", "well WILDCAT injects"},
        {CLOSED PAIR "Q i=5 bhp=260 radius=0.1 kind=injector\nQ from=100 bhp=270", ""},
        {CLOSED PAIR "Q i=5 rate=-1 radius=0.1\nQ from=100 bhp=270 KIND=Injector", ""},
        {CLOSED PAIR "Q i=5 bhp=260 radius=0.1 kind=injector\nQ from=50 rate=-1\nQ from=100 bhp=270", "well Q"},
        {CLOSED PAIR "Q i=5 rate=5 radius=0.1\nQ from=50 rate=0\nQ from=100 bhp=270", ""},
        {CLOSED PAIR "w-inj2 i=3 bhp=260 radius=0.1\nI1 i=4 bhp=260 radius=0.1\nWI_3 i=5 bhp=260 radius=0.1", ""},
        {CLOSED "Wells = A i=1 bhp=250 radius=0.1\nB i=10 bhp=200 radius=0.1", ""},
        {CLOSED "Wells = PROD2 i=1 bhp=250 radius=0.1\nB i=10 bhp=200 radius=0.1", "well PROD2 injects"},
        {CLOSED "Wells = A i=1 bhp=250 radius=0.1\nC i=9 bhp=249 radius=0.1\nB i=10 bhp=200 radius=0.1", "well C"},
        {CLOSED "XMaxCondition = Pressure; XMaxValue = 200; Wells = A i=1 bhp=250 radius=0.1", ""},
        {FIELD SIDES("Pressure", 260) "Wells = A i=9 bhp=250 radius=0.1", "well A injects"},
        /* Alone, a well has a net rate of rounding, even while fluid crosses through it. */
        {CLOSED GRAVITY "InitialSaturation = 0.5; Wells = P i=3 bhp=200.3 radius=0.1", ""},
        {CLOSED GRAVITY "Wells = P i=3 bhp=200.3 radius=0.1\nP2 i=8 bhp=200.3 radius=0.1", ""}};
    assert_cases(cases, sizeof cases / sizeof *cases);
}

/* Whatever its name, once the well that fed it is shut. */
static void a_well_that_turns_is_named(void **state)
{
    (void)state;
    assert_complaints(of_run(options_with(CLOSED PAIR "INJ2 i=2 bhp=205 radius=0.1\nI from=125 rate=0")), 1,
                      "well INJ2 stops producing and injects at time 125");
}

static void default_sides_that_rival_the_wells_are_named(void **state)
{
    (void)state;
    const char *const cases[][2] = {
        {FIELD, ""},
        {FIELD PAIR, "set XMinCondition and XMaxCondition to NoFlow"},
        {FIELD "XMinCondition = NoFlow; Wells = I i=1 rate=2000", "set XMaxCondition to NoFlow"},
        {FIELD "XMinValue = -2; XMaxValue = 2; Wells = I i=1 rate=100\nP i=10 rate=-100", ""},
        {FIELD "Wells = I i=1 rate=1e5\nP i=10 rate=-1e5", ""},
        {FIELD "Wells = Gauge i=5 rate=0", ""}};
    assert_cases(cases, sizeof cases / sizeof *cases);
}

static void a_uniform_pressure_under_gravity_is_named(void **state)
{
    (void)state;
    const char *const cases[][2] = {
        {FIELD GRAVITY SIDES("Pressure", 210), "set XMinCondition and XMaxCondition to Hydrostatic"},
        {FIELD GRAVITY SIDES("Pressure", 200), "set XMinCondition and XMaxCondition to Hydrostatic"},
        {CLOSED GRAVITY "XMaxCondition = Pressure; Wells = I i=1 rate=10", "set XMaxCondition to Hydrostatic"},
        {FIELD GRAVITY SIDES("Hydrostatic", 210), ""},
        {FIELD GRAVITY SIDES("Pressure", 2000), ""},
        {FIELD GRAVITY SIDES("Pressure", 210) "Cells = 10 3 1", ""},
        {FIELD SIDES("Pressure", 210), ""},
        {CLOSED GRAVITY "ZMinCondition = Pressure; ZMinValue = 200; ZMaxCondition = Pressure; ZMaxValue = 200", ""}};
    assert_cases(cases, sizeof cases / sizeof *cases);
}

static void names_and_times_that_mislead_are_named(void **state)
{
    (void)state;
    const char *const cases[][2] = {{CLOSED PAIR "+A i=3 rate=0", "line 3, well +A: a spreadsheet"},
                                    {CLOSED PAIR "-A i=3 rate=0", "well -A: a spreadsheet"},
                                    {CLOSED PAIR "@A i=3 rate=0", "well @A: a spreadsheet"},
                                    {CLOSED PAIR "15/9-F-12 i=3 rate=0\nP-1 i=4 rate=0\nPo\xc3\xa7o i=5 rate=0", ""}};
    assert_cases(cases, sizeof cases / sizeof *cases);
    assert_complaints(of_run(options_with(CLOSED "TimeUnit = PVI; EndTime = 0.5;" PAIR "I from=365 rate=1")), 1,
                      "from=365 is never reached");
    assert_complaints(of_run(options_with(CLOSED PAIR "I from=3650 rate=1")), 0, "");
}

/* Both faults are over by the time that the first run stops. */
static void a_resumed_run_gives_the_same_warnings(void **state)
{
    (void)state;
    const char *const settings = FIELD "Wells = I i=1 rate=1\nP i=10 bhp=200 radius=0.1\nQ i=5 bhp=3000 radius=0.1\n"
                                       "Q from=60 rate=0\nI from=60 rate=1e6";
    const complaints whole = of_run(options_with("%s", settings));
    assert_complaints(whole, 2, "well Q injects");
    of_run(options_with("%s; ResultFileName = run.h5; EndTime = 200; ReportSteps = 4", settings));
    for (int finished = 0; finished < 2; finished++)
        assert_complaints(of_run(options_with("%s; ResultFileName = run.h5; Resume = 1", settings)), 2, whole.text);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_producer_that_injects_is_named),
        cmocka_unit_test(a_well_that_turns_is_named),
        cmocka_unit_test(default_sides_that_rival_the_wells_are_named),
        cmocka_unit_test(a_uniform_pressure_under_gravity_is_named),
        cmocka_unit_test(names_and_times_that_mislead_are_named),
        test_in_folder(a_resumed_run_gives_the_same_warnings),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
