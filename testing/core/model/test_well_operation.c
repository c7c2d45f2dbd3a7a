/* One well under its limits, in layers that are each fed from afar through a resistance. */
#include "model/wells/operation.h"
#include "support/well_models.h"

#include <stdio.h>

enum { LAYERS = 5 };

#define WELL "P declare i=1 j=1\nP connect i=1 j=1 factor=10\nP "

static const double SHRINKAGE[MRCM_PHASES] = {0.98, 0.8}, WEIGHT[MRCM_PHASES] = {1.03, 1.2};
static const double DENSITY[MRCM_PHASES] = {1000, 700};

typedef struct layers {
    mrcm_arena arena;
    mrcm_model *model;
    mrcm_operation operation;
    mrcm_well_conditions conditions;
    mrcm_sandface face[LAYERS];
    double far_pressure[LAYERS], resistance[LAYERS];
    double wetting; /* what transport adds to the cut of all that is drawn */

    /* Of the last step. Rates are at the surface, and positive for production. */
    double pressure, inflow[LAYERS], water_inflow[LAYERS], water, oil;
    int solves;
} layers;

/* All at 200 bar, each with a water mobility of 0.1 times its number from zero, and the rest of 1 for oil. */
static void start(layers *rock, const char *settings, const char *wells)
{
    *rock = (layers){.model = model_with_wells(NULL, settings, wells)};
    rock->conditions = (mrcm_well_conditions){rock->face, {WEIGHT[0], WEIGHT[1]}, {0.99, 0.75}};
    for (int layer = 0; layer < LAYERS; layer++) {
        rock->face[layer] = (mrcm_sandface){
            200, {0.1 * layer, 1 - 0.1 * layer}, {SHRINKAGE[0], SHRINKAGE[1]}, {DENSITY[0], DENSITY[1]}, {1, 1}};
        rock->far_pressure[layer] = 200;
        rock->resistance[layer] = 0.2;
    }
    assert_ok(mrcm_operation_init(&rock->operation, rock->model, &rock->arena, &error));
}

static void end(layers *rock)
{
    mrcm_model_destroy(rock->model);
    mrcm_arena_release(&rock->arena);
}

static void solve(layers *rock)
{
    const mrcm_well_setting setting = *rock->operation.setting;
    const mrcm_perforation *hole = rock->operation.perforation;
    double through[LAYERS], conductance = 0.0, pull = 0.0;
    for (int layer = 0; layer < LAYERS; layer++) {
        through[layer] = hole[layer].conductance / (1.0 + hole[layer].conductance * rock->resistance[layer]);
        conductance += through[layer];
        pull += through[layer] * (rock->far_pressure[layer] - hole[layer].head);
    }
    assert_int_equal(conductance > 0.0, setting.mode != MRCM_WELL_CLOSED);
    rock->pressure = setting.mode == MRCM_WELL_BY_RATE ? (setting.value + pull) / conductance : setting.value;
    for (int layer = 0; layer < LAYERS; layer++) {
        rock->inflow[layer] =
            hole[layer].rate + through[layer] * (rock->pressure + hole[layer].head - rock->far_pressure[layer]);
        rock->face[layer].pressure = rock->far_pressure[layer] + rock->resistance[layer] * rock->inflow[layer];
    }
    rock->solves++;
}

static void transport(layers *rock)
{
    double cut[LAYERS], drawn = 0.0, drawn_water = 0.0, net = 0.0;
    for (int layer = 0; layer < LAYERS; layer++) {
        const double *mobility = rock->face[layer].mobility, water = WEIGHT[0] * SHRINKAGE[0] * mobility[0];
        cut[layer] = water / (water + WEIGHT[1] * SHRINKAGE[1] * mobility[1]) + rock->wetting;
        drawn += fmax(-rock->inflow[layer], 0.0);
        drawn_water += fmax(-rock->inflow[layer], 0.0) * cut[layer];
        net += rock->inflow[layer];
    }
    rock->water = 0.0;
    for (int layer = 0; layer < LAYERS; layer++) {
        const double inflow = rock->inflow[layer];
        rock->water_inflow[layer] =
            inflow * (inflow > 0.0 ? (drawn_water + fmax(net, 0.0)) / (drawn + fmax(net, 0.0)) : cut[layer]);
        rock->water -= rock->water_inflow[layer] / WEIGHT[0];
    }
    rock->oil = (-net - rock->water * WEIGHT[0]) / WEIGHT[1];
}

/* Returns the miss. */
static double try_step(layers *rock, double time)
{
    rock->solves = 0;
    assert_ok(mrcm_operation_plan(&rock->operation, time, &rock->conditions, &error));
    for (bool changed = true; changed;) {
        solve(rock);
        assert_at_most(rock->solves, 9);
        assert_ok(mrcm_operation_revise(&rock->operation, &rock->conditions, &rock->pressure, rock->inflow, &changed,
                                        &error));
    }
    transport(rock);
    double miss;
    assert_ok(
        mrcm_operation_miss(&rock->operation, &rock->conditions, rock->inflow, rock->water_inflow, &miss, &error));
    return miss;
}

static void accept(layers *rock)
{
    assert_ok(mrcm_operation_accept(&rock->operation, &rock->conditions, rock->inflow, rock->water_inflow, &error));
}

static void step(layers *rock, double time)
{
    try_step(rock, time);
    accept(rock);
}

static void set_far_pressure(layers *rock, double pressure)
{
    for (int layer = 0; layer < LAYERS; layer++)
        rock->far_pressure[layer] = pressure;
}

/* Whatever the layers, no limit is broken, and one is met unless the well cannot flow. */
static void the_tightest_limit_holds(void **state)
{
    (void)state;
    uint64_t seed = 1;
    int met[6] = {0}, solves = 0;
    const int trials = 600;
    for (int trial = 0; trial < trials; trial++) {
        const bool injects = trial % 3 == 0, bars = trial % 2;
        const double sign = injects ? -1.0 : 1.0, bhp = 200 - sign * (80 * random_uniform(&seed) - 15);
        double limit[4];
        for (int index = 0; index < 4; index++)
            limit[index] = 20 * pow(100, random_uniform(&seed));
        char text[512], phases[128] = "";
        if (!injects)
            snprintf(phases, sizeof phases, "oil=%.17g water=%.17g", limit[0], limit[1]);
        snprintf(text, sizeof text, WELL "%s rate=%.17g reservoir=%.17g bhp=%.17g crossflow=%s", phases,
                 -sign * limit[2], limit[3], bhp, bars ? "no" : "yes");
        layers rock;
        start(&rock, trial % 5 ? "Gravity = 0 0 9.8" : "", text);
        for (int layer = 0; layer < LAYERS; layer++) {
            rock.far_pressure[layer] = 185 + 30 * random_uniform(&seed);
            rock.resistance[layer] = 0.01 * pow(100, random_uniform(&seed));
            rock.face[layer].mobility[0] = fmax(3 * random_uniform(&seed) - 1, 0.0);
        }
        step(&rock, 0);
        solves += rock.solves;
        const double use[] = {rock.oil / limit[0], rock.water / limit[1], sign * (rock.oil + rock.water) / limit[2],
                              sign * (rock.oil / 0.75 + rock.water / 0.99) / limit[3]};
        const bool flows = fabs(rock.oil + rock.water) > 1e-9;
        int tight = !flows ? 5 : rock.pressure == bhp ? 4 : -1;
        for (int index = injects ? 2 : 0; index < 4; index++) {
            assert_at_most(use[index], 1.01);
            tight = tight < 0 && use[index] > 0.99 ? index : tight;
        }
        assert_true(tight >= 0);
        met[tight]++;
        assert_at_most(-use[2], 1e-9);
        assert_at_most(flows ? sign * (bhp - rock.pressure) : 0.0, 0.1);
        for (int layer = 0; layer < LAYERS && bars; layer++)
            assert_at_most(sign * rock.inflow[layer], 0.025 * fabs(rock.oil + rock.water) + 1e-9);
        if (!flows && !bars) /* it would have to pass its limit to flow */
            assert_at_most(sign * (rock.pressure - bhp), 0.1);
        step(&rock, 1);
        step(&rock, 2);
        assert_at_most(rock.solves, 2);
        end(&rock);
    }
    for (int index = 0; index < 6; index++)
        assert_true(met[index] >= 10);
    assert_at_most(solves, 3 * trials);
}

/* Each layer gives 50 / (0.2 + 1 / (10 * 1.2 * 0.8)) standard volumes, and takes them at the water's 1.03 * 0.98. */
static void rates_are_those_of_resistances_in_series(void **state)
{
    (void)state;
    layers rock;
    start(&rock, "", WELL "bhp=150\nP from=1 bhp=250\nP from=2 bhp=150 efficiency=0.5\nP from=3 oil=100");
    for (int layer = 0; layer < LAYERS; layer++)
        memcpy(rock.face[layer].mobility, (double[]){0, 1}, sizeof(double[2]));
    const double expected[] = {5 * 50 / (0.2 + 1 / 9.6) / 1.2, -5 * 50 / (0.2 + 1 / 10.094) / 1.03,
                               5 * 50 / (0.2 + 1 / 4.8) / 1.2, 50};
    for (int time = 0; time < 4; time++) {
        step(&rock, time);
        assert_near(rock.oil + rock.water, expected[time], 1e-9);
    }
    end(&rock);
}

static void history_gives_a_reservoir_rate(void **state)
{
    (void)state;
    layers rock;
    start(&rock, "", WELL "voidage=60,9.9 bhp=1");
    step(&rock, 0);
    assert_near(rock.oil / 0.75 + rock.water / 0.99, 80 + 10, 0.02);
    end(&rock);
}

static void a_producer_waits_for_the_pressure_to_return(void **state)
{
    (void)state;
    layers rock;
    start(&rock, "", WELL "liquid=100 bhp=180");
    const double far[] = {200, 182, 170, 170, 182, 200};
    double rate[6];
    for (int time = 0; time < 6; time++) {
        set_far_pressure(&rock, far[time]);
        step(&rock, time);
        rate[time] = rock.oil + rock.water;
    }
    assert_true(rate[1] > 20 && rate[1] < 40);
    assert_near(largest_difference(rate, (double[]){100, rate[1], 0, 0, rate[1], 100}, 6), 0.0, 0.05);
    assert_true(mrcm_operation_fall_back(&rock.operation, 0));
    assert_true(rock.operation.setting->mode == MRCM_WELL_BY_PRESSURE && rock.operation.setting->value == 180);
    assert_false(mrcm_operation_fall_back(&rock.operation, 0));
    end(&rock);
}

static void only_a_stopped_well_joins_its_layers(void **state)
{
    (void)state;
    const char *const wells[] = {WELL "status=stop",
                                 WELL "oil=0",
                                 WELL "rate=0 kind=injector bhp=900",
                                 WELL "rate=0",
                                 WELL "oil=5 status=shut",
                                 WELL "status=stop crossflow=no"};
    for (int index = 0; index < 6; index++) {
        layers rock;
        start(&rock, "", wells[index]);
        rock.far_pressure[0] = 220;
        step(&rock, 0);
        assert_int_equal(rock.inflow[0] < -10, index < 3);
        assert_near(fabs(rock.oil) + fabs(rock.water), 0.0, 1e-9);
        assert_false(mrcm_operation_fall_back(&rock.operation, 0));
        end(&rock);
    }
}

/* The two lowest layers give water alone, and the others oil alone. */
static void each_stretch_holds_what_enters_below_it(void **state)
{
    (void)state;
    layers rock;
    start(&rock, "Gravity = 0 0 10", WELL "kind=producer bhp=100 depth=-7.5\nP from=5 rate=100 bhp=400");
    for (int layer = 0; layer < LAYERS; layer++)
        memcpy(rock.face[layer].mobility, (double[]){layer >= 3, layer < 3}, sizeof(double[2]));
    for (int time = 0; time < 4; time++)
        step(&rock, time);
    double mass = 0.0, volume = 0.0;
    const mrcm_perforation *hole = rock.operation.perforation;
    for (int layer = LAYERS - 1; layer >= 0; layer--) {
        const int phase = layer >= 3 ? MRCM_WATER : MRCM_OIL;
        volume += rock.inflow[layer] / (WEIGHT[phase] * SHRINKAGE[phase]);
        mass += rock.inflow[layer] / (WEIGHT[phase] * SHRINKAGE[phase]) * DENSITY[phase];
        assert_near(hole[layer].head - (layer > 0 ? hole[layer - 1].head : 0.0),
                    1e-4 * mass / volume * (layer > 0 ? 5 : 10), 1e-6);
    }
    step(&rock, 5);
    assert_near(hole[4].head, 1e-4 * 1000 * 30, 1e-12);
    end(&rock);
}

static void a_missed_target_is_met_at_the_next_try(void **state)
{
    (void)state;
    layers rock;
    start(&rock, "", WELL "oil=100 bhp=1");
    rock.wetting = 0.2;
    const double miss = try_step(&rock, 0);
    assert_true(miss > 0.2);
    assert_near(miss, 1 - rock.oil / 100, 1e-12);
    assert_at_most(try_step(&rock, 0), 1e-3);
    accept(&rock);
    assert_at_most(try_step(&rock, 1), 1e-3);
    assert_near(rock.oil, 100, 0.1);
    end(&rock);
}

static void a_limit_that_cannot_bind_is_refused(void **state)
{
    (void)state;
    layers rock;
    start(&rock, "", WELL "water=100");
    for (int layer = 0; layer < LAYERS; layer++)
        rock.face[layer].mobility[MRCM_WATER] = 0.0;
    assert_refused(mrcm_operation_plan(&rock.operation, 0, &rock.conditions, &error),
                   "line 3, well P: at time 0 nothing limits its rate");
    end(&rock);
}

/* The layers' water cuts are 0, 0.12, 0.23, 0.34 and 0.45, unless the second and the last change places. */
static void economic_limits_close_until_the_text_opens(void **state)
{
    (void)state;
    const struct {
        const char *limits, *flowing;
    } cases[] = {{"max_cut=0.3", "11111"},
                 {"max_cut=0.2", "00000"},
                 {"max_cut=0.2 workover=none", "11111"},
                 {"max_cut=0.2 workover=connection", "10111"},
                 {"max_cut=0.15 workover=connection", "10101"},
                 {"max_cut=0.2 workover=below", "10000"},
                 {"min_oil=70", "11111"},
                 {"min_oil=85", "00000"},
                 {"min_oil=70 efficiency=0.5", "11111"},
                 {"min_liquid=101", "00000"}};
    for (size_t index = 0; index < sizeof cases / sizeof *cases; index++) {
        char text[256], flowing[LAYERS + 1] = "";
        snprintf(text, sizeof text, WELL "liquid=100 %s\nP from=1 liquid=99\nP from=3 status=open\nP open from=3",
                 cases[index].limits);
        layers rock;
        start(&rock, "", text);
        const mrcm_sandface second = rock.face[1];
        rock.face[1] = rock.face[4];
        rock.face[4] = second;
        for (int time = 0; time <= 3; time++) {
            step(&rock, time);
            for (int layer = 0; layer < LAYERS; layer++)
                flowing[layer] = (char)('0' + (rock.inflow[layer] < 0.0));
            assert_string_equal(flowing, time % 3 ? cases[index].flowing : "11111");
            assert_int_equal(rock.operation.has_closed, time % 3 == 0 && strchr(cases[index].flowing, '0'));
        }
        end(&rock);
    }
}

static void a_limit_is_passed_between_the_middles_of_steps(void **state)
{
    (void)state;
    layers rock;
    start(&rock, "", WELL "liquid=100 max_cut=0.5");
    double cut[2], closing[2];
    for (int time = 0; time < 2; time++) {
        rock.wetting = 0.1 * time;
        try_step(&rock, time);
        cut[time] = rock.water / (rock.water + rock.oil);
        closing[time] = mrcm_operation_closing_time(&rock.operation, time + 1);
        accept(&rock);
    }
    assert_true(isinf(closing[0]));
    assert_near(closing[1], 0.5 + (0.5 - cut[0]) / (cut[1] - cut[0]), 1e-9);
    end(&rock);
}

static void a_stalled_well_may_close_for_good(void **state)
{
    (void)state;
    for (int is_near = 0; is_near < 2; is_near++) {
        layers rock;
        start(&rock, "", WELL "liquid=100 bhp=180 stalled=close\nP from=3 status=open");
        for (int time = 0; time < 4; time++) {
            set_far_pressure(&rock, time != 1 ? 200 : is_near ? 179.9 : 179);
            step(&rock, time);
            assert_near(rock.oil + rock.water, time == 1 || (time == 2 && !is_near) ? 0 : 100, 0.05);
        }
        end(&rock);
    }
}

/* Water of 1 cP. The first two segments are in series, and the third, on a branch, is given nothing. */
static void friction_is_that_of_a_pipe(void **state)
{
    (void)state;
    const struct {
        double rate, factor; /* Darcy's: 64 / Re, and by Colebrook's equation */
    } flows[] = {{1, 64 / 751.956}, {400, 0.0206}, {-400, 0.0206}};
    for (size_t index = 0; index < sizeof flows / sizeof *flows; index++) {
        double pressure[2];
        for (int has_pipe = 0; has_pipe < 2; has_pipe++) {
            char text[512];
            snprintf(text, sizeof text,
                     WELL "rate=%g\nP segment n=2 outlet=1 length=30 diameter=0.02 roughness=2e-5\n"
                          "P segment n=3 outlet=2 length=20 diameter=0.02 roughness=2e-5\n"
                          "P segment n=4 outlet=2 length=90 diameter=0.01\nP attach n=%d",
                     -flows[index].rate, has_pipe ? 3 : 1);
            layers rock;
            start(&rock, "", text);
            for (int layer = 0; layer < LAYERS; layer++)
                memcpy(rock.face[layer].mobility, (double[]){1, 0}, sizeof(double[2]));
            step(&rock, 0);
            pressure[has_pipe] = rock.pressure;
            end(&rock);
        }
        const double speed = flows[index].rate / 0.98 / 86400 / (M_PI * 1e-4);
        const double loss = (0.5 * flows[index].factor * 50 / 0.02 + 1) * 1000 * speed * fabs(speed) / 1e5;
        assert_near((pressure[0] - pressure[1]) / loss, 1.0, index == 0 ? 1e-3 : 0.015);
    }
}

/* On its pressure limit, a well has the rate at which it would have that pressure. */
static void friction_holds_back_a_well_at_its_limit(void **state)
{
    (void)state;
    for (int millimetres = 10; millimetres <= 160; millimetres *= 2) {
        char text[1024], *last = text + sprintf(text, WELL "kind=producer bhp=100");
        for (int layer = 1; layer <= LAYERS; layer++)
            last += sprintf(last, "\nP segment n=%d outlet=%d length=50 diameter=%g\nP attach k=%d n=%d", layer + 1,
                            layer, 1e-3 * millimetres, layer, layer + 1);
        layers rock;
        start(&rock, "Gravity = 0 0 10", text);
        step(&rock, 0);
        assert_true(millimetres > 20 || rock.inflow[0] < 1.5 * rock.inflow[4]);
        sprintf(last, "\nP from=1 liquid=%.17g", rock.oil + rock.water);
        end(&rock);
        start(&rock, "Gravity = 0 0 10", text);
        step(&rock, 1);
        assert_near(rock.pressure, 100, 1.0);
        end(&rock);
    }
}

static void a_point_source_has_its_rate_at_the_surface(void **state)
{
    (void)state;
    layers rock;
    start(&rock, "", "P i=1 j=1 rate=-40\nP from=1 rate=30\nP from=2 rate=0");
    for (int time = 0; time < 3; time++) {
        step(&rock, time);
        assert_near(rock.oil + rock.water, ((double[]){40, -30, 0})[time], 1e-12);
        assert_near(rock.inflow[0], rock.inflow[4], 1e-12);
    }
    end(&rock);
}

static void a_restored_well_goes_on_alike(void **state)
{
    (void)state;
    layers rocks[2];
    for (int copy = 0; copy < 2; copy++)
        start(&rocks[copy], "Gravity = 0 0 10",
              WELL "oil=300 bhp=150 max_cut=0.25 workover=connection\nP scale from=1 by=2 k=2");
    double memory[64];
    assert_at_most(mrcm_operation_memory_size(&rocks->operation), 64);
    for (int time = 0; time < 5; time++) {
        mrcm_operation_save(&rocks[0].operation, memory);
        try_step(&rocks[1], 4 - time);
        mrcm_operation_restore(&rocks[1].operation, memory);
        memcpy(rocks[1].face, rocks[0].face, sizeof rocks->face);
        for (int copy = 0; copy < 2; copy++) {
            rocks[copy].wetting = 0.02 * time;
            set_far_pressure(&rocks[copy], 200 - 8 * time);
            step(&rocks[copy], time);
        }
        assert_memory_equal(rocks[0].inflow, rocks[1].inflow, sizeof rocks->inflow);
    }
    assert_true(rocks->inflow[4] == 0.0 && rocks->pressure == 150);
    end(&rocks[0]);
    end(&rocks[1]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_tightest_limit_holds),
        cmocka_unit_test(rates_are_those_of_resistances_in_series),
        cmocka_unit_test(history_gives_a_reservoir_rate),
        cmocka_unit_test(a_producer_waits_for_the_pressure_to_return),
        cmocka_unit_test(only_a_stopped_well_joins_its_layers),
        cmocka_unit_test(each_stretch_holds_what_enters_below_it),
        cmocka_unit_test(a_missed_target_is_met_at_the_next_try),
        cmocka_unit_test(a_limit_that_cannot_bind_is_refused),
        cmocka_unit_test(economic_limits_close_until_the_text_opens),
        cmocka_unit_test(a_limit_is_passed_between_the_middles_of_steps),
        cmocka_unit_test(a_stalled_well_may_close_for_good),
        cmocka_unit_test(friction_is_that_of_a_pipe),
        cmocka_unit_test(friction_holds_back_a_well_at_its_limit),
        cmocka_unit_test(a_point_source_has_its_rate_at_the_surface),
        cmocka_unit_test(a_restored_well_goes_on_alike),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
