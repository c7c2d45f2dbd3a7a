/* Aquifers by themselves: their text, their cells, and their flow against given pressures. */
#include "model/aquifers/aquifers.h"
#include "model/aquifers/influx.h"
#include "simulation/case.h"
#include "support/saved_runs.h"

#include <stdio.h>

#define BOX "Rock = Uniform; Cells = 3 2 2; DomainSize = 30 40 10; InitialPressure = 100;"
#define TANK "A fetkovich volume=1000 compressibility=0.01 index=2"
#define RING "A carter-tracy permeability=1 porosity=0.5 compressibility=2 radius=1 thickness=1"

enum { CELLS = 12 };

typedef struct trial {
    mrcm_arena arena;
    mrcm_model *model;
    mrcm_influx influx;
    double pressure[CELLS];
} trial;

/* Cell (2, 1, 1) is inactive. */
static mrcm_status make_model(const char *settings, const char *aquifers, mrcm_model **model, mrcm_error *refusal)
{
    mrcm_options *options = options_with(BOX "%s", settings);
    mrcm_rock *rock;
    assert_ok(mrcm_options_set(options, "Aquifers", aquifers, &error));
    assert_ok(mrcm_rock_from_options(options, NULL, &rock, &error));
    assert_ok(mrcm_rock_set_active(rock, (unsigned char[CELLS]){1, 0, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1}, &error));
    const mrcm_status status = mrcm_load_model(rock, options, NULL, model, refusal);
    mrcm_rock_destroy(rock);
    mrcm_options_destroy(options);
    return status;
}

static void begin(trial *run, const char *settings, const char *aquifers)
{
    *run = (trial){0};
    assert_ok(make_model(settings, aquifers, &run->model, &error));
    assert_ok(mrcm_influx_init(&run->influx, run->model, &run->arena, &error));
    memcpy(run->pressure, run->model->initial_pressure, sizeof run->pressure);
    assert_ok(mrcm_influx_start(&run->influx, run->pressure, &error));
}

static void end(trial *run)
{
    mrcm_model_destroy(run->model);
    mrcm_arena_release(&run->arena);
}

/* The volume that flows in a step, in which all pressures fall by `fall`. */
static double step(trial *run, double duration, double fall)
{
    double rates[2 * CELLS];
    assert_ok(mrcm_influx_linearise(&run->influx, run->pressure, duration, &error));
    for (int tap = 0; tap < run->influx.count; tap++)
        rates[tap] = run->influx.taps[tap].rate + run->influx.taps[tap].conductance * fall;
    for (int cell = 0; cell < CELLS; cell++)
        run->pressure[cell] -= fall;
    assert_ok(mrcm_influx_advance(&run->influx, rates, duration, &error));
    return duration * run->influx.total_rate;
}

/* `areas` are in proportion. */
static void assert_shares(const char *connections, const double areas[CELLS])
{
    char text[256];
    snprintf(text, sizeof text, "%s\n" TANK, connections);
    trial run;
    begin(&run, "", text);
    double shares[CELLS] = {0}, total = 0;
    for (int index = 0; index < run.model->aquifers->link_count; index++)
        shares[run.model->aquifers->links[index].cell] += run.model->aquifers->links[index].share;
    for (int cell = 0; cell < CELLS; cell++)
        total += areas[cell];
    for (int cell = 0; cell < CELLS; cell++)
        assert_near(shares[cell], areas[cell] / total, 1e-15);
    end(&run);
}

static void outer_faces_share_by_area(void **state)
{
    (void)state;
    assert_shares("A connect face=I-", (double[CELLS]){1, 0, 1, 1, 0, 0, 1, 0, 0, 1, 0, 0});
    assert_shares("a CONNECT Face = x+ i=2:3 k=1 inner=yes # c\r", (double[CELLS]){0, 0, 1, 0, 1, 1});
    assert_shares("# c\rA connect face=I+ i=3 k=1\r\n\nA connect face=K+ i=1 j=1",
                  (double[CELLS]){0, 0, 1, 0, 0, 1, 2});
    assert_shares("A connect face=J+ k=1 area=2\nA connect face=J+ i=1 k=1 area=1 multiplier=3",
                  (double[CELLS]){0, 0, 0, 9, 2, 2});
}

static void bad_text_is_refused_by_line(void **state)
{
    (void)state;
    const char *const cases[][2] = {
        {"\nB connect face=I-", "Aquifers: line 2, aquifer B: no line defines it"},
        {TANK "\n" RING, "line 2, aquifer A: it is defined twice"},
        {"A tank", "found 'tank'"},
        {"=", "line 1"},
        {"A fetkovich volume=1 index=1", "fetkovich needs compressibility="},
        {TANK " radius=1", "expected one of volume= index= compressibility= pressure= depth= region=, found 'radius'"},
        {TANK " index=1", "index is given twice"},
        {TANK " pressure=", "pressure: expected a number"},
        {TANK " pressure=nan", "found 'nan'"},
        {RING " angle=400", "angle: expected a number from 1e-30 to 360, found '400'"},
        {TANK "\nA connect i=1", "connect needs face="},
        {TANK "\nA connect face=L+", "face: expected I-"},
        {TANK "\nA connect face=I+ j=1:3", "j: expected a cell from 1 to 2, or first:last, found '1:3'"},
        {TANK "\nA influence 1 1 2 2", "only a carter-tracy"},
        {RING "\nA influence 1 1", "two rows or more"},
        {RING "\nA influence 1 1 2", "found '2 '"},
        {RING "\nA influence 1 1\nA influence 1 2", "line 3, aquifer A: influence: time and pressure must rise"}};
    mrcm_model *model;
    for (size_t index = 0; index < sizeof cases / sizeof *cases; index++)
        assert_refused(make_model("", cases[index][0], &model, &error), cases[index][1]);
    assert_refused(make_model("InitialPressure = 0", TANK, &model, &error), "need a pressure to start from");
    assert_refused(make_model("Tables = PVTW\n1 1 0 1 0 /\n1 1 0 2 0 /", TANK " region=3", &model, &error),
                   "its region is 3, but the fluids' tables cover only 2");
    assert_ok(make_model("", TANK "\nA connect face=I- i=2 j=2", &model, &error));
    watcher seen = {0};
    const mrcm_monitor monitor = watch(&seen);
    mrcm_warn_of_idle_aquifers(model, &monitor);
    assert_non_null(strstr(seen.warning, "A feeds no cell"));
    mrcm_model_destroy(model);
}

static void edited_text_is_refused_or_gives_finite_flow(void **state)
{
    (void)state;
    static const char marks[] = "0123456789  \t\r\n,.-+=:#eE\xff";
    uint64_t seed = 1;
    int accepted = 0;
    for (int attempt = 0; attempt < 1500; attempt++) {
        char text[] = RING " depth=3 angle=90\nA influence 0.5 0.6 2 1.0 9 1.6\nA connect face=I- i=1:3 inner=yes\n"
                           "B fetkovich volume=1e10 compressibility=1e-05 index=200 pressure=1e02 region=1\n"
                           "B connect face=K+ j=2 area=1e01 multiplier=2";
        for (int edits = 0; edits <= attempt % 3; edits++) {
            const char mark = marks[(int)(random_uniform(&seed) * sizeof marks)];
            text[(int)(random_uniform(&seed) * (sizeof text - 1))] = mark;
        }
        mrcm_model *model;
        mrcm_error refusal;
        if (make_model("", text, &model, &refusal) != MRCM_OK) {
            assert_non_null(strstr(refusal.message, "Aquifers: "));
            continue;
        }
        mrcm_model_destroy(model);
        trial run;
        begin(&run, "Gravity = 0 0 1", text);
        assert_true(isfinite(step(&run, 0, 0) + step(&run, 1, 1) + step(&run, 1e9, 1)));
        end(&run);
        accepted++;
    }
    assert_in_range(accepted, 20, 1000);
}

/* Against a steady pressure, in steps of any length. */
static void a_tank_empties_exponentially(void **state)
{
    (void)state;
    trial run;
    begin(&run, "", TANK " pressure=103\nA connect face=I-");
    double time = 0, volume = 0;
    for (int index = 0; index < 6; index++) {
        volume += step(&run, index, 0);
        time += index;
        assert_near(volume, 10 * 3 * (1 - exp(-2 * time / 10)), 1e-12);
    }
    end(&run);
}

/* The tank's own pressure stays, so its index holds in full even for a step as long as its time constant. */
static void water_passes_through_a_tank_in_a_long_step(void **state)
{
    (void)state;
    trial run;
    begin(&run, "", TANK "\nA connect face=I- i=1 k=1");
    run.pressure[0] += 1;
    run.pressure[3] -= 1;
    assert_ok(mrcm_influx_linearise(&run.influx, run.pressure, 5, &error));
    assert_near(run.influx.taps[0].rate, -1, 1e-13);
    assert_near(run.influx.taps[1].rate, 1, 1e-13);
    end(&run);
}

static void the_infinite_aquifer_has_its_two_limits(void **state)
{
    (void)state;
    const mrcm_influence infinite = {.is_infinite = true};
    double slope, other;
    const double early = 1e-6, late = 1e9, euler = 0.5772156649015329;
    assert_near(mrcm_influence_at(&infinite, early, &slope), 2 * sqrt(early / M_PI) - early / 2, 1e-9);
    assert_near(mrcm_influence_at(&infinite, late, &slope), (log(4 * late) - euler) / 2, 1e-7);
    assert_near(slope * late, 0.5, 1e-7);
    const double rise = mrcm_influence_at(&infinite, 1.0001, &other) - mrcm_influence_at(&infinite, 0.9999, &other);
    assert_near(mrcm_influence_at(&infinite, 1, &slope), 0.802, 5e-4); /* as van Everdingen and Hurst give it */
    assert_near(slope, rise / 0.0002, 1e-7);
    const double last = mrcm_influence_at(&infinite, 1000, &slope);
    assert_near(mrcm_influence_at(&(mrcm_influence){0}, 3000, &other), last + 2000 * slope, 1e-14);
}

/* At a constant rate the method is exact: the pressure falls by the influence function. The constants are those of the
 * textbooks in field units. */
static void a_ring_gives_a_constant_rate_along_its_influence_function(void **state)
{
    (void)state;
    const double time_constant = 0.5 * 0.2 * 1e-5 * 2000 * 2000 / (0.006328 * 50), rate = 700;
    const double beta = 1.1191 * 30 * 0.25 * 0.2 * 1e-5 * 2000 * 2000;
    const char *const tables[] = {"", "A influence 0 0, 1 0.8\nA influence 3 1.3 10 2"};
    for (int table = 0; table < 2; table++) {
        char text[256];
        snprintf(text, sizeof text,
                 "A carter-tracy permeability=50 porosity=0.2 compressibility=1e-5 radius=2000 thickness=30 angle=90\n"
                 "A connect face=K+\n%s",
                 tables[table]);
        trial run;
        begin(&run, "Units = Field; WaterViscosity = 0.5", text);
        double fallen = 0, slope;
        for (int index = 1; index <= 20; index++) {
            const double influence = mrcm_influence_at(&run.model->aquifers->aquifer->influence, index * 0.7, &slope);
            if (table == 1 && index >= 5)
                assert_near(influence, 1 + 0.07 * index, 1e-14);
            const double fall = rate * time_constant / beta * influence - fallen;
            assert_near(step(&run, 0.7 * time_constant, fall) / (0.7 * time_constant), rate, 1e-3 * rate);
            fallen += fall;
        }
        end(&run);
    }
}

static void an_aquifer_in_balance_is_at_rest_at_any_depth(void **state)
{
    (void)state;
    const char *const datums[] = {"", "depth=500", "depth=-20 pressure=98.0386700"};
    for (int index = 0; index < 3; index++) {
        char text[256];
        snprintf(text, sizeof text, TANK " %s\nA connect face=I-", datums[index]);
        trial run;
        begin(&run, "Units = Metric; Gravity = 0 0 9.80665; Equilibrium = 1; DatumDepth = 0; ContactDepth = -1", text);
        assert_ok(mrcm_influx_linearise(&run.influx, run.pressure, 1, &error));
        for (int tap = 0; tap < run.influx.count; tap++)
            assert_near(run.influx.taps[tap].rate, 0, 1e-10);
        end(&run);
    }
}

static void restored_memory_repeats_a_step(void **state)
{
    (void)state;
    trial run;
    begin(&run, "", RING "\nB fetkovich volume=1 compressibility=1 index=1\nA connect face=I-\nB connect face=I-");
    step(&run, 2, 1);
    double memory[6];
    assert_int_equal(mrcm_influx_memory_size(&run.influx), 6);
    mrcm_influx_save(&run.influx, memory);
    const double volume = step(&run, 3, 0);
    assert_ok(mrcm_influx_init(&run.influx, run.model, &run.arena, &error));
    mrcm_influx_restore(&run.influx, memory);
    assert_true(volume > 0 && step(&run, 3, 0) == volume);
    end(&run);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(outer_faces_share_by_area),
        cmocka_unit_test(bad_text_is_refused_by_line),
        cmocka_unit_test(edited_text_is_refused_or_gives_finite_flow),
        cmocka_unit_test(a_tank_empties_exponentially),
        cmocka_unit_test(water_passes_through_a_tank_in_a_long_step),
        cmocka_unit_test(the_infinite_aquifer_has_its_two_limits),
        cmocka_unit_test(a_ring_gives_a_constant_rate_along_its_influence_function),
        cmocka_unit_test(an_aquifer_in_balance_is_at_rest_at_any_depth),
        cmocka_unit_test(restored_memory_repeats_a_step),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
