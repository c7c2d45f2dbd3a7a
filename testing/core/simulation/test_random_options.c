/* Seeded combinations of all the options, on small and often broken-up rock. Each must run conservatively, or be
 * refused with a reason. `test_random_options FIRST COUNT` tries other seeds; a count of 1 shows the settings. */
#include "support/saved_runs.h"

#include "base/text.h"

#include <stdio.h>
#include <stdlib.h>

enum { MAX_CELLS = 24 * 24 * 5, MOST_WORK = 300 };

static int first_seed = 1, seed_count = 100;

typedef struct trial {
    int seed, cells[3], cell_count;
    uint64_t state;
    mrcm_options *options;
    mrcm_rock *rock;
    const double *saturation;
    bool has_well[24 * 24];
} trial;

/* Spread evenly, or evenly in the logarithm if it starts above zero. */
static const struct {
    const char *name;
    double low, high;
} ranges[] = {
    {"DomainSize", 0.3, 5},         {"Permeability", 0.1, 10},
    {"Contrast", 1, 1e8},           {"Seed", 0, 1e6},
    {"Porosity", 0.05, 1},          {"InitialSaturation", 0, 1},
    {"WaterViscosity", 0.2, 5},     {"OilViscosity", 0.2, 200},
    {"WaterDensity", 0, 1200},      {"OilDensity", 0, 1200},
    {"WaterExponent", 1, 5},        {"OilExponent", 1, 5},
    {"ResidualWater", 0, 0.55},     {"ResidualOil", 0, 0.55},
    {"WaterEndPoint", 0.1, 1},      {"OilEndPoint", 0.1, 1},
    {"InjectedSaturation", 0, 1},   {"Subdomains", 0, 5},
    {"FlowTolerance", 1e-4, 1},     {"Alpha", 1e-6, 1e6},
    {"AlphaChannel", 1e-6, 1e6},    {"AlphaBackground", 1e-6, 1e6},
    {"HighPermeability", 0.3, 100}, {"LowPermeability", 0.01, 3},
    {"PatchWidth", 1, 8},           {"NewtonTolerance", 1e-10, 1e-3},
    {"OuterTolerance", 1e-6, 0.1},  {"EndTime", 1e-3, 2},
    {"StepsPerReport", 1, 4},       {"CFLMultiple", 2, 500},
    {"SaturationChange", 0.1, 1},   {"MemoryLimit", 0, 0.05},
};

static double between(trial *run, double low, double high)
{
    const double share = random_uniform(&run->state);
    return low > 0 ? low * pow(high / low, share) : low + (high - low) * share;
}

static int pick(trial *run, int count)
{
    return (int)between(run, 0, count);
}

static double number(const trial *run, const char *name)
{
    double value;
    assert_ok(mrcm_options_get_numbers(run->options, name, &value, 1, &error));
    return value;
}

static bool is_chosen(const trial *run, const char *name, const char *choice)
{
    return strcmp(mrcm_options_get_text(run->options, name), choice) == 0;
}

__attribute__((format(printf, 3, 4))) static void set(trial *run, const char *name, const char *format, ...)
{
    char text[1024];
    va_list arguments;
    va_start(arguments, format);
    mrcm_format_list(text, sizeof text, format, arguments);
    va_end(arguments);
    assert_ok(mrcm_options_set(run->options, name, text, &error));
}

static void choose_plain_options(trial *run)
{
    const mrcm_option_info *info;
    for (int index = 0; (info = mrcm_option_at(index)); index++)
        if (info->type == MRCM_OPTION_CHOICE || info->type == MRCM_OPTION_SWITCH)
            assert_ok(mrcm_options_set_numbers(run->options, info->name, &(double){pick(run, (int)info->maximum + 1)},
                                               1, &error));
    for (size_t index = 0; index < sizeof ranges / sizeof *ranges; index++) {
        info = mrcm_option_named(ranges[index].name);
        double values[3];
        for (int part = 0; part < info->count; part++) {
            const double value = between(run, ranges[index].low, ranges[index].high);
            values[part] = info->type == MRCM_OPTION_INTEGER ? round(value) : value;
        }
        if (pick(run, 3) > 0)
            assert_ok(mrcm_options_set_numbers(run->options, info->name, values, info->count, &error));
    }
    set(run, "ReportSteps", "%d", 1 + pick(run, 3));
    set(run, "Threads", "1");
    set(run, "Resume", "0");
    set(run, "WholeTable", "0");
    set(run, "Equilibrium", "0");
    set(run, "TableFileName", "curves.txt");
    if (pick(run, 2))
        set(run, "FlowSolver", "MRCM");
    if (is_chosen(run, "Upwinding", "PhasePotential") && pick(run, 10) > 0) /* which the others refuse */
        set(run, "TransportSolver", "Reordered");
}

static void choose_grid(trial *run)
{
    const bool is_thick = pick(run, 3) == 0;
    for (int axis = 0; axis < 3; axis++)
        run->cells[axis] = 1 + pick(run, axis == 2 ? (is_thick ? 5 : 1) : (is_thick ? 9 : 24));
    run->cell_count = run->cells[0] * run->cells[1] * run->cells[2];
    set(run, "Cells", "%d %d %d", run->cells[0], run->cells[1], run->cells[2]);
    if (is_chosen(run, "Rock", "File"))
        set(run, "Rock", "Gaussian");

    double subdomains[3];
    assert_ok(mrcm_options_get_numbers(run->options, "Subdomains", subdomains, 3, &error));
    for (int axis = 0; axis < 3 && pick(run, 30) > 0; axis++)
        subdomains[axis] = fmin(subdomains[axis], run->cells[axis]);
    assert_ok(mrcm_options_set_numbers(run->options, "Subdomains", subdomains, 3, &error));
}

/* The scales keep viscous forces, gravity and the pore volume comparable in every system of units. */
static void choose_drive(trial *run)
{
    const double pressure = is_chosen(run, "Units", "Consistent") ? 3 : 500;
    const bool is_closed = pick(run, 3) == 0;
    const double velocity = between(run, -2, 2);
    for (int side = 0; side < 6; side++) {
        char condition[16], value[16];
        mrcm_format(condition, sizeof condition, "%c%sCondition", "XYZ"[side / 2], side % 2 ? "Max" : "Min");
        mrcm_format(value, sizeof value, "%.4sValue", condition);
        if (is_closed || pick(run, 3) == 0)
            set(run, condition, "NoFlow");
        set(run, value, "%.3g",
            is_chosen(run, condition, "Pressure") ? between(run, 0, pressure) : (side % 2 ? velocity : -velocity));
    }
    if (pick(run, 2)) {
        const double size = between(run, 1e-4, 3e-2) * (pressure == 3 ? 1 : 1e6), x = pick(run, 3) - 1;
        const double y = pick(run, 3) - 1, z = pick(run, 2);
        set(run, "Gravity", "%.3g %.3g %.3g", size * x, size * y, size * z);
    }

    char wells[1024] = "";
    int length = 0;
    const double rate = between(run, 0.1, 3);
    for (int well = 0, count = is_closed ? 2 + pick(run, 3) : pick(run, 3); well < count; well++) {
        const int i = pick(run, run->cells[0]), j = pick(run, run->cells[1]), kind = pick(run, 3);
        const int top = 1 + pick(run, run->cells[2]), bottom = 1 + pick(run, run->cells[2]);
        const double control = kind == 2 ? between(run, 0, pressure) : well % 2 ? -rate : rate;
        run->has_well[i + j * run->cells[0]] = true;
        length += mrcm_format(wells + length, sizeof wells - length, "W%d i=%d j=%d k=%d:%d %s=%.3g %s\n", well, i + 1,
                              j + 1, top, bottom, kind == 2 ? "bhp" : "rate", control, kind ? "radius=0.001" : "");
        if (pick(run, 5) == 0)
            length += mrcm_format(wells + length, sizeof wells - length, "W%d from=%.3g rate=%.3g\n", well,
                                  between(run, 0, number(run, "EndTime")), pick(run, 2) ? 0.0 : -rate);
    }
    set(run, "Wells", "%s", wells);
}

/* What only arrays can give: holes, anisotropy with sealed faces, and uneven porosity and saturation. */
static void roughen_rock(trial *run)
{
    static double permeability[3 * MAX_CELLS], porosity[MAX_CELLS], saturation[MAX_CELLS];
    static unsigned char active[MAX_CELLS];
    const double holes = between(run, 0.01, 0.4);
    for (int cell = 0; cell < run->cell_count; cell++) {
        active[cell] = between(run, 0, 1) > holes;
        porosity[cell] = between(run, 0.01, 0.4);
        saturation[cell] = fmin(fmax(between(run, -1, 2), 0), 1);
        for (int axis = 0; axis < 3; axis++)
            permeability[3 * cell + axis] =
                pick(run, 50) ? mrcm_rock_permeability(run->rock, NULL)[cell] * between(run, 0.1, 1) : 0;
    }
    if (pick(run, 3) == 0)
        assert_ok(mrcm_rock_set_active(run->rock, active, &error));
    if (pick(run, 3) == 0)
        assert_ok(mrcm_rock_set_permeability(run->rock, permeability, 3, &error));
    if (pick(run, 3) == 0)
        assert_ok(mrcm_rock_set_porosity(run->rock, porosity, &error));
    if (pick(run, 3) == 0)
        run->saturation = saturation;
}

static void print_settings(const trial *run)
{
    char *settings;
    assert_ok(mrcm_options_format(run->options, MRCM_GROUP_ALL & ~MRCM_GROUP_FILE, &settings, &error));
    fputs(settings, stderr);
    mrcm_text_destroy(settings);
}

static void require(const trial *run, const char *what, double value, double limit)
{
    if (value <= limit)
        return;
    stop_test("seed %d: %s: %g is above %g", run->seed, what, value, limit);
}

static void check_face_fluxes(const trial *run, const double *flux)
{
    double largest = 0.01; /* less than a typical well's rate, which may pass no face */
    for (int face = 0; face < 6 * run->cell_count; face++)
        largest = fmax(largest, fabs(flux[face]));
    for (int cell = 0; cell < run->cell_count; cell++) {
        double net = 0;
        for (int face = 0; face < 6; face++)
            net += flux[6 * cell + face];
        if (!run->has_well[cell % (run->cells[0] * run->cells[1])])
            require(run, "a cell's net flux", fabs(net), 1e-10 * largest);
    }
}

/* Checks the frame, and gives the volumes of its pores and its water. */
static void measure_frame(const trial *run, mrcm_results *results, int index, double *pores, double *water)
{
    const mrcm_fields *frame;
    assert_ok(mrcm_results_frame(results, index, &frame, &error));
    for (int array = 0, components; array < mrcm_fields_count(frame); array++) {
        const double *values = mrcm_fields_values(frame, mrcm_fields_name(frame, array), &components);
        for (int item = 0; item < components * run->cell_count; item++)
            require(run, mrcm_fields_name(frame, array), fabs(values[item]), 1e100);
    }
    if (number(run, "OutputFaceFlux") != 0)
        check_face_fluxes(run, mrcm_fields_values(frame, "FaceFlux", NULL));

    const mrcm_rock *rock = mrcm_results_rock(results);
    const double *saturation = mrcm_fields_values(frame, "Saturation", NULL);
    double size[3];
    mrcm_rock_get_grid(rock, NULL, size, NULL);
    const double volume = size[0] * size[1] * size[2] * (is_chosen(run, "Units", "Field") ? 1728.0 / 9702 : 1);
    *pores = *water = 0;
    for (int cell = 0; cell < run->cell_count; cell++) {
        require(run, "a saturation's distance from 1/2", fabs(saturation[cell] - 0.5), 0.5);
        const double pore = mrcm_rock_is_active(rock, cell) ? volume * mrcm_rock_porosity(rock)[cell] : 0;
        *pores += pore;
        *water += pore * saturation[cell];
    }
}

/* The water in the frames must be what the history says has come and gone. */
static void check_conservation(const trial *run, mrcm_results *results)
{
    double pores, initial, water;
    measure_frame(run, results, 0, &pores, &initial);
    for (int index = 1, row = 0; index < mrcm_results_frame_count(results); index++) {
        measure_frame(run, results, index, &pores, &water);
        while (mrcm_results_column(results, "Time")[row] != mrcm_results_frame_time(results, index))
            require(run, "the row of a frame", ++row, mrcm_results_row_count(results) - 1);
        const double injected = mrcm_results_column(results, "WaterInjected")[row];
        const double produced = mrcm_results_column(results, "WaterProduced")[row];
        require(run, "the water lost", fabs(water - initial - injected + produced) / (pores + injected + produced),
                1e-9);
    }
    const char *name;
    for (int column = 0; (name = mrcm_results_column_name(results, column)); column++)
        for (int row = 0; row < mrcm_results_row_count(results); row++)
            require(run, name, fabs(mrcm_results_column(results, name)[row]), 1e100);
}

/* Stops at a frame, and goes on from the file with two threads. */
static void check_resuming(trial *run, mrcm_results *whole)
{
    char cue[32];
    mrcm_format(cue, sizeof cue, "Saved frame %d ", pick(run, mrcm_results_frame_count(whole) - 1));
    const mrcm_monitor monitor = watch(&(watcher){.cue = cue});
    mrcm_results *results;
    set(run, "ResultFileName", "run.h5");
    assert_refused(mrcm_simulate(run->rock, run->saturation, run->options, &monitor, &results, &error), "cancelled");
    mrcm_results_destroy(results);
    set(run, "Resume", "1");
    set(run, "Threads", "2");
    assert_ok(mrcm_simulate(run->rock, run->saturation, run->options, NULL, &results, &error));
    assert_start_of(results, whole, mrcm_results_frame_count(whole), 0.0);
    assert_int_equal(remove("run.h5"), 0);
}

/* Some combinations ask for very many steps. A report from within transport stands for much more work than a step's. */
static bool is_still_quick(void *work, double fraction, const char *text)
{
    (void)fraction;
    *(int *)work += strstr(text, "transport") ? 100 : 1;
    return *(int *)work < MOST_WORK;
}

static mrcm_status try_seed(int seed, mrcm_error *outcome)
{
    trial run = {.seed = seed, .state = seed * 0x9e3779b97f4a7c15U, .options = options_with(" ")};
    choose_plain_options(&run);
    choose_grid(&run);
    choose_drive(&run);
    if (seed_count == 1)
        print_settings(&run);
    mrcm_results *results = NULL;
    mrcm_status status = mrcm_rock_from_options(run.options, NULL, &run.rock, outcome);
    if (status == MRCM_OK) {
        roughen_rock(&run);
        const mrcm_monitor monitor = {.context = &(int){0}, .progress = is_still_quick};
        status = mrcm_simulate(run.rock, run.saturation, run.options, &monitor, &results, outcome);
    }
    if (status != MRCM_OK && status != MRCM_CANCELLED)
        require(&run, outcome->message,
                (status != MRCM_BAD_INPUT && status != MRCM_NOT_CONVERGED) || strlen(outcome->message) < 20, 0);
    if (results)
        check_conservation(&run, results);
    if (status == MRCM_OK && seed % 3 == 0 && mrcm_results_row_count(results) < 20)
        check_resuming(&run, results);
    mrcm_results_destroy(results);
    mrcm_rock_destroy(run.rock);
    mrcm_options_destroy(run.options);
    return status;
}

static void any_combination_runs_conservatively_or_is_refused(void **state)
{
    (void)state;
    write_text("curves.txt", "0.1 0 0.9\n0.2 0 0.8\n0.5 0.1 0.2\n0.6 0.5 0.2\n0.85 0.7 0\n1 1 0\n");
    int counts[MRCM_CANCELLED + 1] = {0};
    for (int seed = first_seed; seed < first_seed + seed_count; seed++) {
        mrcm_error outcome = {.message = "ran"};
        const mrcm_status status = try_seed(seed, &outcome);
        counts[status]++;
        if (seed_count == 1 || status == MRCM_NOT_CONVERGED)
            print_message("seed %d: %s\n", seed, outcome.message);
    }
    print_message("%d ran, %d were refused, %d did not converge, and %d were cut short\n", counts[MRCM_OK],
                  counts[MRCM_BAD_INPUT], counts[MRCM_NOT_CONVERGED], counts[MRCM_CANCELLED]);
    assert_true(seed_count < 100 ||
                (counts[MRCM_OK] > seed_count / 2 && counts[MRCM_NOT_CONVERGED] <= seed_count / 50));
}

int main(int count, char **arguments)
{
    if (count == 3) {
        first_seed = (int)strtol(arguments[1], NULL, 10);
        seed_count = (int)strtol(arguments[2], NULL, 10);
    }
    const struct CMUnitTest tests[] = {test_in_folder(any_combination_runs_conservatively_or_is_refused)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
