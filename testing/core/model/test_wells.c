/* Wells: their text, Peaceman's index, the weight of their fluid, and their controls in time. */
#include "support/check.h"

#define SEALED "XMinCondition = NoFlow; XMaxCondition = NoFlow; Threads = 1;"
#define ONE_FLUID "WaterExponent = 1; OilExponent = 1; WaterViscosity = 2; OilViscosity = 2;"
#define ONE_STEP "TimeUnit = Time; EndTime = 1; ReportSteps = 1;"

/* Each layer has one Kx, Ky and Kz. */
static mrcm_rock *layered_rock(const int cells[3], const double spacing[3], const double (*layers)[3])
{
    mrcm_rock *rock;
    const int count = cells[0] * cells[1] * cells[2];
    double *values = test_malloc(count * sizeof *layers);
    for (int cell = 0; cell < count; cell++)
        memcpy(&values[3 * cell], layers[cell / (cells[0] * cells[1])], sizeof *layers);
    assert_ok(mrcm_rock_create(cells, spacing, NULL, &rock, &error));
    assert_ok(mrcm_rock_set_permeability(rock, values, 3, &error));
    test_free(values);
    return rock;
}

/* Destroys `options`, and `*results` too if the run fails. */
static mrcm_status simulate(const mrcm_rock *rock, mrcm_options *options, mrcm_results **results, mrcm_error *error)
{
    const mrcm_status status = mrcm_simulate(rock, NULL, options, NULL, results, error);
    mrcm_options_destroy(options);
    if (status != MRCM_OK)
        mrcm_results_destroy(*results);
    return status;
}

static double entry(const mrcm_results *results, const char *column, int row)
{
    const double *values = mrcm_results_column(results, column);
    if (!values || row >= mrcm_results_row_count(results))
        stop_test("the history has no %s in row %d", column, row);
    return values[row];
}

static double production(const mrcm_results *results, int row)
{
    return entry(results, "P:OilRate", row) + entry(results, "P:WaterRate", row);
}

static const double *first_field(mrcm_results *results, const char *name)
{
    const mrcm_fields *frame;
    assert_ok(mrcm_results_frame(results, 0, &frame, &error));
    return mrcm_fields_values(frame, name, NULL);
}

/* The figures are the connection factors that OPM Flow 2022.10 reports for the same cell and wells. */
static void the_index_is_peacemans(void **state)
{
    (void)state;
    mrcm_rock *rock = layered_rock((int[]){2, 1, 1}, (double[]){30, 20, 5}, (double[][3]){{400, 100, 7}});
    const struct {
        const char *units;
        double skin, index;
    } wells[] = {{"Metric", 0, 13.941298}, {"Metric", 2.5, 8.4465666}, {"Field", -1, 2.4909618}};
    for (int index = 0; index < 3; index++) {
        mrcm_results *results;
        assert_ok(simulate(rock,
                           options_with(SEALED ONE_FLUID ONE_STEP "Units = %s; Wells = I i=1 rate=50\n"
                                                                  "P i=2 bhp=100 radius=0.1 skin=%g",
                                        wells[index].units, wells[index].skin),
                           &results, &error));
        const double drawdown = first_field(results, "Pressure")[1] - 100;
        assert_near(50 * 2 / drawdown / wells[index].index, 1, 1e-6);
        mrcm_results_destroy(results);
    }
    mrcm_rock_destroy(rock);
}

/* Muskat's solution for a well at the centre of a square of side L, held at one pressure, is that of a circle of
 * radius 0.53935 L. Stretching x by the root of Kx / Ky keeps the square, and makes the bore an ellipse. */
static void a_well_gives_the_analytic_rate(void **state)
{
    (void)state;
    for (int stretch = 1; stretch <= 3; stretch += 2) {
        mrcm_rock *rock =
            layered_rock((int[]){41, 41, 1}, (double[]){stretch, 1, 3}, (double[][3]){{5.0 * stretch * stretch, 5, 1}});
        mrcm_results *results;
        assert_ok(simulate(rock,
                           options_with(ONE_FLUID ONE_STEP
                                        "XMinCondition = Pressure; XMaxCondition = Pressure; YMinCondition = Pressure;"
                                        "YMaxCondition = Pressure; XMinValue = 0; XMaxValue = 0; Threads = 1;"
                                        "Wells = P i=21 j=21 bhp=-7 radius=0.01"),
                           &results, &error));
        const double radius = 0.01 * (1 + 1.0 / stretch) / 2;
        const double rate = 2 * M_PI * 5 * stretch * 3 * 7 / (2 * log(0.53935 * 41 / radius));
        assert_near(production(results, 0) / rate, 1, 1e-3);
        mrcm_results_destroy(results);
        mrcm_rock_destroy(rock);
    }
}

/* The layers are sealed from each other, so only the bores join them. */
static void layers_share_a_rate_by_their_permeability(void **state)
{
    (void)state;
    mrcm_rock *rock =
        layered_rock((int[]){6, 1, 4}, (double[]){1, 1, 1}, (double[][3]){{1, 1, 0}, {0, 0, 0}, {3, 3, 0}, {9, 9, 0}});
    mrcm_results *results;
    assert_ok(
        simulate(rock,
                 options_with(SEALED ONE_FLUID ONE_STEP
                              "Subdomains = 2 1 2; Wells = I i=1 k=1:3 rate=8 radius=0.1\nP i=6 rate=-8 radius=0.1"),
                 &results, &error));
    const double *velocity = first_field(results, "Velocity");
    for (int layer = 0; layer < 4; layer++)
        assert_near(velocity[3 * (6 * layer + 2)], ((double[]){2, 0, 6, 0})[layer], 1e-10);
    const double resistance = 5 + 2 * log(0.14 * M_SQRT2 / 0.1) / (2 * M_PI);
    assert_near(entry(results, "I:BHP", 0) - entry(results, "P:BHP", 0), 2 * 2 * resistance, 1e-9);
    mrcm_results_destroy(results);
    mrcm_rock_destroy(rock);
}

/* A bore full of the reservoir's own fluid draws every layer down alike, and its pressure is that at the top. */
static void the_fluid_in_a_well_has_weight(void **state)
{
    (void)state;
    mrcm_rock *rock =
        layered_rock((int[]){4, 1, 3}, (double[]){10, 10, 20}, (double[][3]){{50, 50, 5}, {50, 50, 5}, {50, 50, 5}});
    for (int up = 0; up < 2; up++) {
        mrcm_results *results;
        assert_ok(simulate(rock,
                           options_with(SEALED ONE_STEP "Units = Metric; InitialSaturation = 1; Gravity = 0 0 %d;"
                                                        "Wells = I i=1 rate=600 radius=0.1\nP i=4 bhp=200 radius=0.1",
                                        up ? -10 : 10),
                           &results, &error));
        const double *velocity = first_field(results, "Velocity"), *pressure = first_field(results, "Pressure");
        const double drawdown = 200 * log(1.4 * M_SQRT2 / 0.1) / (0.00852702 * 2 * M_PI * 50 * 20);
        for (int layer = 0; layer < 3; layer++) {
            assert_at_most(largest_difference(&velocity[3 * (4 * layer + 1)], (double[]){1, 0, 0}, 3), 1e-10);
            assert_near(pressure[4 * layer + 3], 200 + drawdown + 2.0 * (up ? 2 - layer : layer), 1e-4);
        }
        mrcm_results_destroy(results);
    }
    mrcm_rock_destroy(rock);
}

static void controls_change_between_reports(void **state)
{
    (void)state;
    mrcm_rock *rock = layered_rock((int[]){8, 1, 1}, (double[]){1, 1, 1}, (double[][3]){{1, 1, 1}});
    mrcm_results *results;
    assert_ok(simulate(rock,
                       options_with(SEALED "TimeUnit = Time; EndTime = 4; ReportSteps = 2; Wells = # two injectors\r\n"
                                           "I x=0.2 RATE = 1 radius=0.1\r\n\r\nP\ti=8 bhp=5 radius=0.1 # the producer\n"
                                           "I from=0.5 rate=0\nLate i=3 from=1.25 rate=0.5\nP from=3 bhp=2"),
                       &results, &error));
    const double times[] = {0, 0.5, 1.25, 2, 3, 4}, rates[] = {1, 1, 0, 0.5, 0.5, 0.5};
    assert_int_equal(mrcm_results_row_count(results), 6);
    for (int row = 0; row < 6; row++) {
        assert_near(entry(results, "Time", row), times[row], 1e-14);
        assert_near(production(results, row), rates[row], 1e-10);
        assert_near(entry(results, "P:BHP", row), row < 5 ? 5 : 2, 0);
    }
    assert_near(entry(results, "WaterInjected", 5), 0.5 + 2.75 * 0.5, 1e-10);
    mrcm_results_destroy(results);
    mrcm_rock_destroy(rock);
}

static void faults_name_the_line_and_the_well(void **state)
{
    (void)state;
    const char *const faults[][2] = {
        {"\n# a comment\nA i=4 j=1 rate=1",
         "Wells, line 3, well A: i=4 is outside the grid, whose cells run from 1 to 3"},
        {"A i=1 j=0 rate=1", "j=0 is outside the grid"},
        {"A i=1 j=1 k=1:3 rate=1", "k=3 is outside the grid"},
        {"A x=31 y=0 rate=1", "x=31 is outside the grid, which runs from 0 to 30"},
        {"A i=1.5 j=1 rate=1", "i=1.5 is not a whole number"},
        {"A i=1 x=5 j=1 rate=1", "give i or x, not both"},
        {"A i=1 rate=1", "its position needs j= or y="},
        {"i=1 j=1 rate=1", "a line must start with the well's name"},
        {"A i=1 j=1 rat=1", "found 'rat=1'"},
        {"A i=1 j=1 rate=1,5", "rate: expected a number, found '1,5'"},
        {"A i=1 j=1 rate=nan", "rate: expected a number"},
        {"A i=1 j=1 k=1-2 rate=1", "k: expected a number or first:last"},
        {"A i=1 j=1 rate=1 rate=2", "rate is given twice"},
        {"A i=1 j=1", "it needs rate= or bhp="},
        {"A i=1 j=1 bhp=1", "bhp needs a radius"},
        {"A i=1 j=1 rate=1 skin=1", "skin needs a radius"},
        {"A i=1 j=1 bhp=1 radius=0", "radius=0 is not positive"},
        {"A i=1 j=1 bhp=1 radius=2", "well A: radius=2 is not below the equivalent radius, 1.9799, of cell (1, 1, 1)"},
        {"A i=1 j=1 bhp=1 radius=0.1 skin=-3", "well A: skin=-3 must be above -2.98563"},
        {"A i=1 j=1 k=2 bhp=1 radius=0.1", "well A: it lies wholly in inactive"},
        {"A i=1 j=1 k=2 rate=1", "well A: it lies wholly in inactive"},
        {"A i=1 j=1 rate=1\nA i=2 j=2 rate=-1", "line 2, well A: line 1 has this name already"},
        {"A i=1 j=1 rate=0\nA from=1 i=2 rate=0", "may change its control, but not i"},
        {"A i=1 j=1 rate=0\nA from=2 rate=0\nA from=1 rate=0", "from=1 is not after its previous control"},
        {"A i=1 j=1 rate=2\nB i=3 j=3 rate=-1", "the rates do not balance: 2 flows in and 1 out"},
        {"A i=1 j=1 rate=1\nB i=3 j=3 rate=-1\nA from=0.5 rate=3", "with the controls at time 0.5"}};
    mrcm_rock *rock = layered_rock((int[]){3, 3, 2}, (double[]){10, 10, 1}, (double[][3]){{1, 1, 1}, {0, 0, 0}});
    for (size_t index = 0; index < sizeof faults / sizeof *faults; index++) {
        mrcm_results *results;
        assert_refused(simulate(rock, options_with(SEALED ONE_STEP "Wells = %s", faults[index][0]), &results, &error),
                       faults[index][1]);
    }
    mrcm_rock_destroy(rock);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_index_is_peacemans),
        cmocka_unit_test(a_well_gives_the_analytic_rate),
        cmocka_unit_test(layers_share_a_rate_by_their_permeability),
        cmocka_unit_test(the_fluid_in_a_well_has_weight),
        cmocka_unit_test(controls_change_between_reports),
        cmocka_unit_test(faults_name_the_line_and_the_well),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
