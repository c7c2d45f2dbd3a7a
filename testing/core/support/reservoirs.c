#include "support/reservoirs.h"

#include "base/text.h"
#include "model/rock/rock.h"
#include "support/geometries.h"

enum { TYPES = 2, MOST_CELLS = 9 * 5 * 5 };

typedef struct draft {
    uint64_t random;
    int cells[3];
    bool has_faults, has_gravity, has_capillarity, is_compressible, has_end_points, has_aquifers, is_at_rest;
    size_t length;
    char text[4096];
} draft;

static double between(draft *plan, double least, double greatest)
{
    return least + (greatest - least) * random_uniform(&plan->random);
}

static int pick(draft *plan, int least, int greatest)
{
    return (int)between(plan, least, greatest + 1);
}

static draft start_draft(int seed)
{
    draft plan = {.random = 977 * (uint64_t)seed + 1};
    plan.cells[0] = pick(&plan, 6, 9);
    plan.cells[1] = pick(&plan, 1, 5);
    plan.cells[2] = pick(&plan, 3, 5);
    bool *const terms[] = {&plan.has_faults,     &plan.has_gravity,  &plan.has_capillarity, &plan.is_compressible,
                           &plan.has_end_points, &plan.has_aquifers, &plan.is_at_rest};
    for (size_t term = 0; term < sizeof terms / sizeof *terms; term++)
        *terms[term] = between(&plan, 0, 1) < 0.7 || seed < 3;
    plan.cells[1] += plan.has_faults && plan.cells[1] == 1; /* one fault runs across j */
    return plan;
}

/* Each number is drawn in a call of its own, since C leaves the order of arguments open. */
static void say(draft *plan, const char *text)
{
    plan->length += mrcm_format(plan->text + plan->length, sizeof plan->text - plan->length, "%s", text);
}

static void say_number(draft *plan, const char *before, double value)
{
    plan->length += mrcm_format(plan->text + plan->length, sizeof plan->text - plan->length, "%s%.4g", before, value);
}

static void say_between(draft *plan, const char *before, double least, double greatest)
{
    say_number(plan, before, between(plan, least, greatest));
}

static void say_curves(draft *plan)
{
    const double connate = between(plan, 0.1, 0.25), residual = between(plan, 0.1, 0.25);
    const double power = between(plan, 1.5, 3.5), end_point = between(plan, 0.3, 1);
    const double greatest_pc = plan->has_capillarity * pow(10, between(plan, -1, 0.5));
    for (int row = 0; row <= 8; row++) {
        const double share = row / 8.0;
        say_number(plan, "\n", connate + share * (1 - connate - residual));
        say_number(plan, " ", end_point * pow(share, power));
        say_number(plan, " ", pow(1 - share, 5 - power));
        say_number(plan, " ", greatest_pc * (0.1 + pow(1 - share, 3)));
    }
    say(plan, "\n1 1 0 0 /");
}

static void say_tables(draft *plan)
{
    const double give = plan->is_compressible;
    say(plan, ";Tables = SWOF");
    for (int type = 0; type < TYPES; type++)
        say_curves(plan);
    say_between(plan, "\nPVTW\n200 1.02 ", 2e-5 * give, 6e-5 * give);
    say_between(plan, " 0.5 0 /\nPVCDO\n200 ", 1, 1.4);
    say_between(plan, " ", 5e-5 * give, 3e-4 * give);
    say_number(plan, " ", pow(10, between(plan, -0.3, 1.5)));
    say_between(plan, " 0 /\nROCK\n200 ", 0, 1e-4 * give);
    say_between(plan, " /\nDENSITY\n", 750, 950);
    say(plan, " 1020 1 /");
    if (plan->is_at_rest && plan->has_gravity) {
        const double top = plan->has_faults ? 1000 : 0;
        say_number(plan, "\nEQUIL\n", top);
        say_between(plan, " 200 ", top + 10, top + 60);
        say(plan, " /");
    }
}

static void say_place(draft *plan, const char *name, int first_i, int last_i)
{
    say(plan, name);
    say_number(plan, " radius=0.1 i=", pick(plan, first_i, last_i));
    say_number(plan, " j=", pick(plan, 1, plan->cells[1]));
    say_number(plan, " k=1:", pick(plan, 1, plan->cells[2]));
}

/* Each rate is about a fifth of the pore volume over the run, and has a pressure limit that it may well meet. */
static void say_wells(draft *plan)
{
    static const char *const targets[] = {" oil=", " liquid=", " reservoir="};
    const int last = plan->cells[0];
    const double rate = 0.2 * last * plan->cells[1] * plan->cells[2] * (20 * 20 * 4 * 0.2) / 400;
    say(plan, ";Wells = ");
    say_place(plan, "I", 1, 2);
    say_between(plan, " rate=", 0.5 * rate, 2 * rate);
    say_between(plan, " bhp=", 205, 260);
    say_place(plan, "\nP", last - 1, last);
    say_between(plan, targets[pick(plan, 0, 2)], 0.5 * rate, 2 * rate);
    say_between(plan, " kind=producer bhp=", 140, 195);
    say_place(plan, "\nQ", 3, last - 2);
    say(plan, pick(plan, 0, 1) ? " crossflow=no" : " efficiency=0.8");
    say_between(plan, " kind=producer max_cut=0.9 from=100 liquid=", 0.2 * rate, rate);
    say_between(plan, " bhp=", 170, 199);
    say_between(plan, "\nI from=", 120, 380);
    say(plan, pick(plan, 0, 1) ? " status=stop" : " kind=injector bhp=215");
}

static void say_aquifers(draft *plan)
{
    say_between(plan, ";Aquifers = A fetkovich compressibility=1e-4 volume=", 1e5, 3e6);
    say_between(plan, " index=", 0.01, 2);
    say_between(plan,
                "\nB carter-tracy porosity=0.2 compressibility=1e-4 thickness=4 angle=20 radius=200 permeability=", 1,
                50);
    say_between(plan, " pressure=", 197, 204);
    say(plan, "\nA connect face=K+\nB connect face=I-");
}

static mrcm_options *draft_options(draft *plan, int seed)
{
    static const char *const ways[] = {"StepsPerReport = 3", "Scheme = SFI; StepControl = Adaptive",
                                       "StepControl = Automatic; Tolerance = 0.03"};
    say(plan, ways[seed % 3]);
    say(plan, plan->has_gravity ? ";Gravity = 0 0 9.80665" : "");
    say(plan, pick(plan, 0, 3) ? ";Subdomains = 3 1 1" : ";FlowSolver = Fine");
    say(plan, pick(plan, 0, 3) ? ";Upwinding = PhasePotential" : "");
    say_number(plan, ";Contrast = ", pow(10, between(plan, 0, 4)));
    say_between(plan, ";InitialSaturation = ", 0.1, 0.4);
    say_tables(plan);
    say_wells(plan);
    if (plan->has_aquifers)
        say_aquifers(plan);
    const int *cells = plan->cells;
    return options_with("Units = Metric; Cells = %d %d %d; DomainSize = %d %d %d; Seed = %d; Permeability = 100;"
                        "Porosity = 0.2; InitialPressure = 200; XMinCondition = NoFlow; XMaxCondition = NoFlow;"
                        "TimeUnit = Time; EndTime = 400; ReportTimes = 10 100 200; Threads = 1; %s",
                        cells[0], cells[1], cells[2], 20 * cells[0], 20 * cells[1], 4 * cells[2], seed, plan->text);
}

mrcm_options *reservoir_options(int seed, const char *changes)
{
    draft plan = start_draft(seed);
    mrcm_options *options = draft_options(&plan, seed);
    assert_ok(mrcm_options_parse(options, MRCM_GROUP_ALL, changes, &error));
    return options;
}

static void set_array(draft *plan, mrcm_rock *rock, mrcm_rock_array which, double least, double greatest)
{
    double values[MOST_CELLS];
    for (int cell = 0; cell < rock->grid.cell_count; cell++)
        values[cell] = which == MRCM_ARRAY_ROCK_TYPE ? pick(plan, 1, TYPES) : between(plan, least, greatest);
    assert_ok(mrcm_rock_set_array(rock, which, values, &error));
}

mrcm_rock *reservoir_rock(int seed)
{
    draft plan = start_draft(seed);
    mrcm_options *options = draft_options(&plan, seed);
    mrcm_rock *rock;
    assert_ok(mrcm_rock_from_options(options, NULL, &rock, &error));
    mrcm_options_destroy(options);
    if (plan.has_faults)
        fault_and_fold(rock, seed);
    set_array(&plan, rock, MRCM_ARRAY_ROCK_TYPE, 1, TYPES);
    if (plan.has_end_points) {
        set_array(&plan, rock, MRCM_ARRAY_SWL, 0.05, 0.15);
        set_array(&plan, rock, MRCM_ARRAY_SWCR, 0.15, 0.3);
        set_array(&plan, rock, MRCM_ARRAY_SOWCR, 0.05, 0.3);
        set_array(&plan, rock, MRCM_ARRAY_KRO, 0.6, 1);
    }
    return rock;
}
