/* Wells beyond a column with one rate or pressure: their connections, paths and limits as the text gives them. */
#include "support/complaints.h"
#include "support/geometries.h"
#include "support/well_models.h"

#include <stdio.h>

static const int CELLS[3] = {4, 3, 5};
static const double SPACING[3] = {30, 20, 5};

/* Of the first well, in a cell counted from 1. */
static double index_at(const mrcm_model *model, int i, int j, int k, double time)
{
    const mrcm_well *well = model->wells->well;
    double index = 0.0;
    for (int change = 0; change < well->change_count && well->changes[change].from <= time; change++)
        if (memcmp(well->cells[well->changes[change].cell].at, (int[]){i - 1, j - 1, k - 1}, 3 * sizeof(int)) == 0)
            index = well->changes[change].index;
    return index;
}

static double first_index(mrcm_rock *rock, const char *wells)
{
    mrcm_model *model = model_with_wells(rock, "", wells);
    const double index = index_at(model, 1, 1, 1, 0.0);
    mrcm_model_destroy(model);
    return index;
}

/* The figures are OPM Flow 2022.10's CTFAC for the same COMPDAT records. */
static void connection_factors_are_those_of_opm(void **state)
{
    (void)state;
    const struct {
        const char *data;
        double net_to_gross, factor;
    } connections[] = {{"direction=x", 1, 15.296706},   {"direction=Y skin=1.5", 1, 13.312739},
                       {"kh=750", 1, 10.455974},        {"r0=12", 1, 11.191002},
                       {"direction=x", 0.5, 16.600246}, {"direction=y", 0.5, 23.134510},
                       {"direction=z", 0.5, 6.9706488}, {"factor=3.5 kh=1 skin=-20", 1, 3.5}};
    for (size_t index = 0; index < sizeof connections / sizeof *connections; index++) {
        mrcm_rock *rock = even_rock();
        rock->permeability[0] *= connections[index].net_to_gross;
        rock->permeability[1] *= connections[index].net_to_gross;
        char text[128];
        snprintf(text, sizeof text, "P declare\nP connect i=1 j=1 k=1 radius=0.1 ntg=%g %s",
                 connections[index].net_to_gross, connections[index].data);
        assert_near(first_index(rock, text) / connections[index].factor, 1.0, 1e-6);
    }
}

static void connections_change_in_time(void **state)
{
    (void)state;
    mrcm_rock *rock = even_rock();
    memset(rock->permeability + 3 * 4 * 3 * 4, 0, 3 * sizeof(double)); /* in cell (1, 1, 5) */
    mrcm_model *model = model_with_wells(rock, "",
                                         "P declare i=1 j=1\n"
                                         "P connect i=1 j=1 k=1:2 factor=2\n"
                                         "P connect i=1 j=1 k=3 factor=3 status=shut\n"
                                         "P scale from=1 by=10 k=2:5\n"
                                         "P open from=2\n"
                                         "P close from=3 i=1 k=1\n"
                                         "P close from=3 j=2\n"
                                         "P connect from=4 i=1 j=1 k=2:5 factor=7\n"
                                         "Q declare");
    const double expected[][5] = {
        {2, 2, 0, 0, 0}, {2, 20, 0, 0, 0}, {2, 20, 30, 0, 0}, {0, 20, 30, 0, 0}, {0, 7, 7, 7, 0}};
    for (int time = 0; time < 5; time++) {
        for (int k = 1; k <= 5; k++)
            assert_near(index_at(model, 1, 1, k, time), expected[time][k - 1], 0.0);
        assert_true(mrcm_wells_next_change(model->wells, time) == (time < 4 ? time + 1 : INFINITY));
    }
    assert_int_equal(model->opening_count, 4);
    assert_int_equal(model->completions[1].top, -1);
    mrcm_model_destroy(model);
}

static void the_bore_follows_its_order(void **state)
{
    (void)state;
    const struct {
        const char *order, *columns;
        double depth;
    } orders[] = {{"track", "11234", 7.5}, {"depth", "41231", 2.5}, {"input", "34112", 17.5}};
    for (size_t index = 0; index < sizeof orders / sizeof *orders; index++) {
        char text[256];
        snprintf(text, sizeof text,
                 "P declare i=1 j=1 order=%s\nP connect i=3 j=1 k=4 factor=1\nP connect i=4 j=1 k=1 factor=1\n"
                 "P connect i=1 j=1 k=2 factor=1\nP connect i=1 j=1 k=4 factor=1\nP connect i=2 j=1 k=3 factor=1",
                 orders[index].order);
        mrcm_model *model = model_with_wells(NULL, "", text);
        char columns[6] = "";
        for (int cell = 0; cell < 5; cell++)
            columns[cell] = (char)('1' + model->wells->well->cells[cell].at[0]);
        assert_string_equal(columns, orders[index].columns);
        assert_near(model->wells->well->depth, orders[index].depth, 1e-12);
        mrcm_model_destroy(model);
    }
}

static void a_path_along_an_axis_is_peacemans_well(void **state)
{
    (void)state;
    const char *const twins[][2] = {{"15,10,-50;15,10,50", "direction=z"},
                                    {"0,0,0;0,0,2;0,0,5", "direction=z"}, /* on an edge, in two parts */
                                    {"120,10,2.5;0,10,2.5", "direction=x"},
                                    {"3,0,1;3,60,1", "direction=y"}};
    for (size_t index = 0; index < sizeof twins / sizeof *twins; index++) {
        char path[128], connection[128];
        snprintf(path, sizeof path, "P path=%s radius=0.1 skin=1 bhp=1", twins[index][0]);
        snprintf(connection, sizeof connection, "P declare\nP connect i=1 j=1 k=1 radius=0.1 skin=1 %s",
                 twins[index][1]);
        assert_near(first_index(NULL, path) / first_index(NULL, connection), 1.0, 1e-6);
    }
    assert_near(first_index(NULL, "P path=0,10,0;15,10,5 radius=0.1 bhp=1"), hypot(0.5 * 15.296706, 13.941298), 1e-4);
}

/* In a grid that is a linear image of the box, a path's spans add up to its run in the box's own cells. */
static void a_path_loses_no_length_in_any_grid(void **state)
{
    (void)state;
    static const double map[3][3] = {{0.8, 0.5, 0.3}, {-0.6, 0.9, 0}, {0.05, 0.1, -1}};
    uint64_t seed = 5;
    for (int trial = 0; trial < 40; trial++) {
        const bool is_sheared = trial % 2;
        double place[3][3], point[3][3] = {{0}}, run[3] = {0};
        for (int corner = 0; corner < 3; corner++) {
            for (int axis = 0; axis < 3; axis++) {
                place[corner][axis] = CELLS[axis] * random_uniform(&seed);
                run[axis] += corner > 0 ? fabs(place[corner][axis] - place[corner - 1][axis]) : 0.0;
                for (int row = 0; row < 3; row++)
                    point[corner][row] +=
                        (is_sheared ? map[row][axis] : row == axis) * place[corner][axis] * SPACING[axis];
            }
        }
        char text[512];
        snprintf(text, sizeof text, "P radius=0.01 bhp=1 path=%.9f,%.9f,%.9f;%.9f,%.9f,%.9f;%.9f,%.9f,%.9f",
                 point[0][0], point[0][1], point[0][2], point[1][0], point[1][1], point[1][2], point[2][0], point[2][1],
                 point[2][2]);
        mrcm_rock *rock = even_rock();
        if (is_sheared)
            shear_and_throw(rock, map, 0.0);
        mrcm_model *model = model_with_wells(rock, "", text);
        const mrcm_well *well = model->wells->well;
        for (int axis = 0; axis < 3; axis++) {
            for (int cell = 0; cell < well->cell_count; cell++)
                run[axis] -= well->cells[cell].span[axis];
            assert_near(run[axis], 0.0, 1e-4);
            assert_int_equal(well->cells[0].at[axis], (int)place[0][axis]);
        }
        mrcm_model_destroy(model);
    }
}

static void only_plain_wells_leave_the_model_plain(void **state)
{
    (void)state;
    const char *const texts[] = {"A i=1 j=1 rate=1 kind=injector radius=0.1\nA from=1 bhp=2\nOVERRIDE\nA from=3 rate=0",
                                 "A i=1 j=1 radius=0.1 rate=1 bhp=2",
                                 "A i=1 j=1 radius=0.1 bhp=2 kind=producer",
                                 "A i=1 j=1 radius=0.1 bhp=2 depth=0",
                                 "A i=1 j=1 radius=0.1 bhp=2\nA from=1 status=shut",
                                 "A i=1 j=1 radius=0.1 bhp=2\nA close k=1",
                                 "A path=1,1,1;2,2,2 radius=0.1 bhp=2"};
    for (size_t index = 0; index < sizeof texts / sizeof *texts; index++) {
        mrcm_model *model = model_with_wells(NULL, "", texts[index]);
        assert_int_equal(model->is_black_oil, index > 0);
        mrcm_model_destroy(model);
    }
}

static void limits_are_replaced_and_settings_last(void **state)
{
    (void)state;
    mrcm_model *model = model_with_wells(NULL, "",
                                         "A i=1 j=1 radius=0.1 from=1 oil=5 liquid=9 bhp=100 efficiency=0.5\n"
                                         "A from=2 status=shut max_cut=0.9\n"
                                         "A from=3 bhp=90\n"
                                         "A from=4 rate=7 bhp=300\n"
                                         "A from=5 rate=-3\n"
                                         "A from=6 bhp=200");
    const struct {
        mrcm_well_kind kind;
        mrcm_well_status status;
        double oil, liquid;
    } expected[] = {{MRCM_KIND_UNSAID, MRCM_WELL_SHUT, INFINITY, INFINITY},
                    {MRCM_KIND_PRODUCER, MRCM_WELL_OPEN, 5, 9},
                    {MRCM_KIND_PRODUCER, MRCM_WELL_SHUT, 5, 9},
                    {MRCM_KIND_PRODUCER, MRCM_WELL_OPEN, INFINITY, INFINITY},
                    {MRCM_KIND_INJECTOR, MRCM_WELL_OPEN, INFINITY, 7},
                    {MRCM_KIND_PRODUCER, MRCM_WELL_OPEN, INFINITY, 3},
                    {MRCM_KIND_UNSAID, MRCM_WELL_OPEN, INFINITY, INFINITY}};
    for (int time = 0; time < 7; time++) {
        const mrcm_control control = mrcm_wells_control(model->wells, 0, time);
        assert_int_equal(control.kind, expected[time].kind);
        assert_int_equal(control.status, expected[time].status);
        assert_true(control.limits.oil == expected[time].oil && control.limits.liquid == expected[time].liquid);
        assert_near(control.efficiency, time < 1 ? 1.0 : 0.5, 0.0);
        assert_near(control.economics.greatest_cut, time < 2 ? 0.0 : 0.9, 0.0);
        assert_int_equal(mrcm_wells_kind(model->wells, 0, time), time == 4 ? MRCM_KIND_INJECTOR : MRCM_KIND_PRODUCER);
    }
    mrcm_model_destroy(model);
}

#define DECK                                                                                                           \
    "name=\"P \"\"1\"\" #=\" declare i=2 j=2 depth=3 # a comment\n"                                                    \
    "name=\"P \"\"1\"\" #=\" connect i=2:4 j=2 k=2 direction=x radius=0.1\n"                                           \
    "name=\"P \"\"1\"\" #=\" from=5 voidage=4,1 bhp=100\n"                                                             \
    "name=\"P \"\"1\"\" #=\" from=9 oil=2\n"                                                                           \
    "I x=1 y=1 radius=0.1 rate=1 bhp=300\n"                                                                            \
    "I from=8 rate=2\n"

static void later_lines_override_a_list(void **state)
{
    (void)state;
    mrcm_model *model = model_with_wells(NULL, "",
                                         DECK "override\n"
                                              "name=\"P \"\"1\"\" #=\" bhp=80\n"
                                              "I i=4 j=3 k=5 radius=0.2\n"
                                              "N i=1 j=3 from=2 rate=-1");
    const mrcm_wells *wells = model->wells;
    assert_string_equal(mrcm_wells_name(wells, 0), "P \"1\" #=");
    const mrcm_control control = mrcm_wells_control(wells, 0, 20);
    assert_int_equal(control.kind, MRCM_KIND_PRODUCER);
    assert_true(control.limits.pressure == 80 && isinf(control.limits.oil) && control.depth == 3);
    assert_int_equal(wells->well[0].cell_count, 3);
    assert_int_equal(wells->well[1].cell_count, 1);
    assert_memory_equal(wells->well[1].cells->at, ((int[]){3, 2, 4}), sizeof(int[3]));
    assert_near(mrcm_wells_control(wells, 1, 8).limits.liquid, 2.0, 0.0);
    assert_int_equal(wells->count, 3);
    assert_int_equal(wells->time_count, 3);
    mrcm_model_destroy(model);
}

static void connections_keep_their_places_in_a_part_of_the_grid(void **state)
{
    (void)state;
    mrcm_options *options = options_with_wells(
        "", DECK "OVERRIDE\nH path=1,2,3;4,25,6.5 radius=1 status=stop\nG path=1,2,3;4,5,6 radius=1 bhp=1");
    complaints heard = {0};
    const mrcm_monitor monitor = listen_for(&heard);
    assert_refused(
        mrcm_wells_regrid(options, CELLS, SPACING, NULL, (int[]){2, 3, 5}, (double[]){60, 20, 5}, NULL, NULL, &error),
        "cannot be placed in cells of another size");
    assert_ok(mrcm_wells_regrid(options, CELLS, SPACING, NULL, (int[]){3, 2, 5}, SPACING, (double[]){0, 20, 0},
                                &monitor, &error));
    assert_ok(mrcm_wells_shift_paths(options, (double[]){1, 0, -3}, &error));
    assert_string_equal(mrcm_options_get_text(options, "Wells"),
                        "name=\"P \"\"1\"\" #=\" declare i=2 j=1 from=0 depth=3\n"
                        "name=\"P \"\"1\"\" #=\" connect i=2:3 j=1 k=2:2 radius=0.10000000000000001 direction=x\n"
                        "name=\"P \"\"1\"\" #=\" from=5 bhp=100 voidage=4,1\n"
                        "name=\"P \"\"1\"\" #=\" from=9 oil=2\n\n\n"
                        "OVERRIDE\n"
                        "H path=2,2,0;5,25,3.5 radius=1 skin=0 from=0 status=stop");
    assert_complaints(heard, 4, "has connections outside this part");
    assert_complaints(heard, 4, "well H has layers outside");
    assert_complaints(heard, 4, "well G lies outside");
    mrcm_options_destroy(options);
}

static void any_well_has_a_line_to_draw(void **state)
{
    (void)state;
    mrcm_options *options = options_with_wells("", DECK "H path=1,2,3;4,5,6 radius=1 bhp=1\nE declare");
    mrcm_wells *wells;
    assert_ok(mrcm_wells_create(CELLS, SPACING, NULL, options, &wells, &error));
    const struct {
        int count;
        double heel[3], toe[3];
    } lines[] = {{5, {30, 30, 7.5}, {120, 30, 7.5}}, {7, {15, 10, 0}, {15, 10, 25}}, {2, {1, 2, 3}, {4, 5, 6}}};
    int count;
    for (int well = 0; well < 3; well++) {
        double points[7][3];
        assert_ok(mrcm_wells_get_trajectory(wells, well, NULL, NULL, 0, &count, &error));
        assert_int_equal(count, lines[well].count);
        assert_ok(mrcm_wells_get_trajectory(wells, well, NULL, (double *)points, count, &count, &error));
        assert_near(largest_difference(points[0], lines[well].heel, 3), 0.0, 1e-12);
        assert_near(largest_difference(points[count - 1], lines[well].toe, 3), 0.0, 1e-12);
        assert_int_equal(mrcm_wells_is_column(wells, well), well == 1);
    }
    assert_ok(mrcm_wells_get_trajectory(wells, 3, NULL, NULL, 0, &count, &error));
    assert_int_equal(count, 0);
    assert_refused(mrcm_wells_get_trajectory(wells, 4, NULL, NULL, 0, &count, &error), "no well 4");
    mrcm_wells_destroy(wells);
    mrcm_options_destroy(options);
}

#define WELL "A i=1 j=1 radius=0.1 "

static void faults_say_their_cause(void **state)
{
    (void)state;
    const char *const faults[][2] = {
        {WELL "oil=-1", "oil=-1 is negative"},
        {WELL "oil=1 kind=injector", "oil= is for a producer"},
        {WELL "water=1 rate=2", "water= is for a producer"},
        {WELL "rate=1 kind=producer", "kind=producer, but rate=1 injects"},
        {WELL "reservoir=1", "need kind=producer or kind=injector"},
        {WELL "voidage=1", "voidage: expected the rates of oil and water"},
        {WELL "oil=1 max_cut=95", "max_cut=95 is above 1"},
        {WELL "oil=1 efficiency=0", "efficiency=0 is not positive"},
        {WELL "oil=1 status=closed", "status: expected open, shut or stop, found 'closed'"},
        {WELL "oil=1 factor=2", "found 'factor=2'"},
        {WELL "oil=1\nA from=1 kind=injector", "kind=injector needs new limits"},
        {WELL "oil=1\nA from=1", "it needs rate= or bhp="},
        {WELL "oil=1\nA declare", "line 1 has this name already"},
        {WELL "oil=1\nA segment n=2 outlet=1 length=1", "segment needs diameter="},
        {WELL "oil=1\nA segment n=1 outlet=1 length=1 diameter=1", "n=1 is the top"},
        {WELL "oil=1\nA segment n=2 outlet=2 length=1 diameter=1", "outlet=2 is neither 1"},
        {WELL "oil=1\nA segment n=2.5", "n=2.5 is not a whole number"},
        {WELL "oil=1\nA attach n=2", "attach needs n="},
        {WELL "oil=1\nA scale", "scale needs by="},
        {WELL "oil=1\nA scale by=1e300\nA scale by=1e300", "line 3, well A: a connection's index is too large"},
        {WELL "oil=1\nA close from=2\nA open from=1", "from=1 is before its previous change of connections"},
        {WELL "oil=1\nA connect i=2 k=1 factor=1", "connect needs j="},
        {WELL "oil=1\nA connect i=1:2 j=1 factor=1", "connect takes a row of cells"},
        {WELL "oil=1\nA connect i=2 j=1", "connect needs factor= or radius="},
        {WELL "oil=1\nA connect i=2 j=1 k=6 factor=1", "k=6 is outside the grid"},
        {WELL "oil=1\nA connect i=2 j=1 radius=9", "line 2, well A: radius=9 is not below the equivalent radius"},
        {WELL "oil=1\nOVERRIDE\n\nB bhp=1", "line 2 after OVERRIDE, well B: no earlier line places"},
        {WELL "oil=1\nOVERRIDE\nA i=2 j=2", "a well that is moved needs a radius"},
        {"A connect i=1 j=1 factor=1", "no earlier line places or declares"},
        {"A i=1:2 j=1 rate=1", "i must be one cell here"},
        {"A i=1 j=1 oil=1", "oil needs a radius"},
        {"A i=1 j=1 rate=1\nA close", "a point source has no connections"},
        {"A path=1,1,1 radius=0.1 bhp=1", "path: expected two or more points"},
        {"A path=1,1,1;2,2 radius=0.1 bhp=1", "path: expected two or more points"},
        {"A path=1,1,1;2,2,2 rate=1", "path needs a radius"},
        {"A path=1,1,1;2,2,2 k=1 radius=0.1 bhp=1", "give path or k, not both"},
        {"A path=1,1,-9;2,2,-1 radius=0.1 bhp=1", "it lies wholly outside the grid"},
        {"A path=-1e308,1,1;1e308,1,1 radius=0.1 bhp=1", "it lies wholly outside the grid"},
        {"name=\"A i=1 j=1 rate=1", "no closing quote"},
        {"name=\"\" i=1 j=1 rate=1", "the name is empty"}};
    for (size_t index = 0; index < sizeof faults / sizeof *faults; index++) {
        mrcm_model *model;
        assert_refused(try_wells(NULL, "", faults[index][0], &model, &error), faults[index][1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(connection_factors_are_those_of_opm),
        cmocka_unit_test(connections_change_in_time),
        cmocka_unit_test(the_bore_follows_its_order),
        cmocka_unit_test(a_path_along_an_axis_is_peacemans_well),
        cmocka_unit_test(a_path_loses_no_length_in_any_grid),
        cmocka_unit_test(only_plain_wells_leave_the_model_plain),
        cmocka_unit_test(limits_are_replaced_and_settings_last),
        cmocka_unit_test(later_lines_override_a_list),
        cmocka_unit_test(connections_keep_their_places_in_a_part_of_the_grid),
        cmocka_unit_test(any_well_has_a_line_to_draw),
        cmocka_unit_test(faults_say_their_cause),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
