/* The lines of `Wells`, what their coordinates count from, and their places on another grid. */
#include "model/wells/wells.h"
#include "support/complaints.h"
#include "support/saved_runs.h"

#include <stdio.h>

#define CLOSED "XMinCondition = NoFlow; XMaxCondition = NoFlow; Threads = 1; EndTime = 0.02; ReportSteps = 2;"
#define RESUMED "ResultFileName = run.h5; Resume = 1;"

enum { SIDE = 10 };
static const int CELLS[3] = {SIDE, SIDE, 4};
static const double SPACING[3] = {10, 10, 2};

static mrcm_status parse(const char *text, mrcm_wells **wells, mrcm_error *error)
{
    mrcm_options *options = options_with("Threads = 1");
    assert_int_equal(mrcm_options_set(options, "Wells", text, NULL), MRCM_OK);
    const mrcm_status status = mrcm_wells_create(CELLS, SPACING, NULL, options, wells, error);
    mrcm_options_destroy(options);
    return status;
}

static void every_line_end_ends_a_comment(void **state)
{
    (void)state;
    const char *const ends[] = {"\n", "\r", "\r\n", "\v", "\f", "\xc2\x85", "\u2028", "\u2029"};
    for (size_t index = 0; index < sizeof ends / sizeof *ends; index++) {
        char text[128];
        snprintf(text, sizeof text, "# wells%1$sI i=1 j=1 rate=1 # one%1$sP\u200b\u00a0i=4 j=4 k=2: 3 rate=-1%1$s",
                 ends[index]);
        mrcm_wells *wells;
        assert_ok(parse(text, &wells, &error));
        assert_int_equal(wells->count, 2);
        assert_string_equal(wells->well[1].name, "P");
        assert_int_equal(wells->well[1].line, 3);
        assert_int_equal(wells->well[1].column.size[2], 2);
        mrcm_wells_destroy(wells);
    }
}

static void names_and_kinds_that_cannot_be_kept_are_refused(void **state)
{
    (void)state;
    const char *const faults[][2] = {{"a\x01 i=1 j=1 rate=1", "control character 0x01"},
                                     {"=1+1 i=1 j=1 rate=1", "must start with the well's name"},
                                     {"P#1 i=1 j=1 rate=1", "a # starts a comment"},
                                     {"A i=1 j=1 rate=1 kind=gas", "kind: expected producer or injector, found 'gas'"},
                                     {"A i=1 j=1 rate=-1 kind=injector", "rate=-1 produces"},
                                     {"A i=1 j=1 rate=", "rate: expected a number"}};
    mrcm_wells *wells;
    for (size_t index = 0; index < sizeof faults / sizeof *faults; index++)
        assert_refused(parse(faults[index][0], &wells, &error), faults[index][1]);
}

/* A flat grid at (corner, corner), which is all or part of a file's at `file_corner`, unless that is zero. Its second
 * cell along x is inactive in the second row. */
static mrcm_rock *rock_at(double corner, double file_corner)
{
    double permeability[SIDE * SIDE];
    for (int cell = 0; cell < SIDE * SIDE; cell++)
        permeability[cell] = cell != SIDE + 1;
    mrcm_rock *rock;
    assert_ok(mrcm_rock_create((int[]){SIDE, SIDE, 1}, SPACING, (double[]){corner, corner, 0}, &rock, &error));
    assert_ok(mrcm_rock_set_permeability(rock, permeability, 1, &error));
    if (file_corner != 0.0)
        mrcm_rock_set_file_origin(rock, (double[]){file_corner, file_corner, 0});
    return rock;
}

static mrcm_options *injector_at(double place, const char *more)
{
    return options_with(CLOSED "%s Wells = I x=%g y=%g rate=1\nP i=10 j=1 rate=-1", more, place, place);
}

static int peak_index(const mrcm_fields *fields)
{
    const double *pressure = mrcm_fields_values(fields, "Pressure", NULL);
    int peak = 0;
    for (int cell = 0; cell < SIDE * SIDE; cell++)
        peak = pressure[cell] > pressure[peak] ? cell : peak;
    return peak % SIDE + 1;
}

/* The injector's i in a run's last frame. Destroys the rock and the options. */
static int injector_of_run(mrcm_rock *rock, mrcm_options *options, complaints *heard)
{
    const mrcm_monitor monitor = listen_for(heard);
    mrcm_results *results;
    const mrcm_fields *frame;
    assert_ok(mrcm_simulate(rock, NULL, options, &monitor, &results, &error));
    assert_ok(mrcm_results_frame(results, mrcm_results_frame_count(results) - 1, &frame, &error));
    const int index = peak_index(frame);
    mrcm_results_destroy(results);
    mrcm_options_destroy(options);
    mrcm_rock_destroy(rock);
    return index;
}

static void coordinates_are_the_files_or_else_count_from_zero(void **state)
{
    (void)state;
    const struct {
        double corner, file_corner, place;
        int index;
        const char *words;
    } cases[] = {
        {1000, 1000, 1035, 4, ""},
        {1000, 1000, 35, 4, "counted from zero at the file's corner"},
        {20, 20, 55, 4, "That puts well I at i=4 j=4; counted from zero, as MRCM once did, it would be at i=6"},
        {20, 20, 35, 4, "counted from zero at the file's corner"}, /* the file's reading is inactive */
        {1, 1, 35, 4, ""},
        {1030, 1000, 65, 4, "counted from zero at the file's corner"},
        {20, 0, 55, 4, ""}};
    for (size_t index = 0; index < sizeof cases / sizeof *cases; index++) {
        mrcm_rock *rock = rock_at(cases[index].corner, cases[index].file_corner);
        mrcm_options *options = injector_at(cases[index].place, "");
        complaints of_flow = {0}, of_run = {0};
        const mrcm_monitor monitor = listen_for(&of_flow);
        mrcm_flow *flow;
        const mrcm_fields *fields;
        assert_ok(mrcm_flow_create(rock, options, &monitor, &flow, &error));
        assert_ok(mrcm_flow_solve(flow, NULL, 0, &fields, &error));
        assert_int_equal(peak_index(fields), cases[index].index);
        mrcm_flow_destroy(flow);
        assert_int_equal(injector_of_run(rock, options, &of_run), cases[index].index);
        assert_complaints(of_run, *cases[index].words != '\0', cases[index].words);
        assert_string_equal(of_flow.text, of_run.text);
    }
}

static void wells_that_fit_no_one_reading_are_refused(void **state)
{
    (void)state;
    mrcm_rock *rocks[] = {rock_at(1000, 1000), rock_at(1000, 0)};
    mrcm_options *options[] = {options_with(CLOSED "Wells = I x=35 y=35 rate=1\nP x=1095 y=1005 rate=-1"),
                               injector_at(35, "")};
    for (int index = 0; index < 2; index++) {
        mrcm_flow *flow;
        assert_refused(mrcm_flow_create(rocks[index], options[index], NULL, &flow, &error), "x=35 is outside the grid");
        mrcm_rock_destroy(rocks[index]);
        mrcm_options_destroy(options[index]);
    }
}

/* The first run has the rock where version 1.0 had it. Afterwards both readings fit. */
static void a_resumed_run_keeps_its_wells(void **state)
{
    (void)state;
    for (int cut = 0; cut <= 10; cut += 10) {
        empty_folder();
        injector_of_run(rock_at(cut, 0), injector_at(55 + cut, RESUMED), &(complaints){0});
        for (int steps = 3; steps <= 4; steps++) {
            char more[96];
            snprintf(more, sizeof more, RESUMED "EndTime = %g; ReportSteps = %d;", 0.01 * steps, steps);
            complaints heard = {0};
            assert_int_equal(injector_of_run(rock_at(20 + cut, 20), injector_at(55 + cut, more), &heard), 6);
            assert_complaints(heard, 1, "as they were in the run that is resumed");
        }
    }
}

static void wells_keep_their_places_on_another_grid(void **state)
{
    (void)state;
    const struct {
        int cells[3];
        double spacing[3], origin[3];
        const char *wells, *words;
    } grids[] = {
        {{10, 10, 4}, {10, 10, 2}, {0, 0, 0}, "A i=3 j=8 k=2:3 ", ""},
        {{6, 8, 3}, {10, 10, 2}, {20, 20, 2}, "A i=1 j=6 k=1:2 ", ""},
        {{5, 3, 2}, {20, 30, 4}, {0, 10, 0}, "A i=2 j=3 k=1:2 ", ""},
        {{30, 20, 8}, {10.0 / 3, 5, 1}, {0, 0, 0}, "A i=8 j=15 k=3:6 ", ""},
        {{10, 10, 2}, {10, 10, 2}, {0, 0, 4}, "A i=3 j=8 k=1:1 ", "well A has layers outside"},
        {{7, 10, 4}, {10, 10, 2}, {30, 0, 0}, "", "well A lies outside"},
        {{10, 10, 1}, {10, 10, 2}, {0, 0, 0}, "", "well A lies outside"},
    };
    for (size_t index = 0; index < sizeof grids / sizeof *grids; index++) {
        mrcm_options *options = options_with(CLOSED "Wells = A i=3 y=71 k=2:3 bhp=0.5 radius=0.25 skin=-1 kind=injector"
                                                    "\n\nA from=2 rate=-3");
        complaints heard = {0};
        const mrcm_monitor monitor = listen_for(&heard);
        assert_ok(mrcm_wells_regrid(options, CELLS, SPACING, NULL, grids[index].cells, grids[index].spacing,
                                    grids[index].origin, &monitor, &error));
        char expected[128] = "";
        if (*grids[index].wells)
            snprintf(expected, sizeof expected,
                     "%sradius=0.25 skin=-1 from=0 bhp=0.5 kind=injector\n\nA from=2 rate=-3", grids[index].wells);
        assert_string_equal(mrcm_options_get_text(options, "Wells"), expected);
        assert_complaints(heard, *grids[index].words != '\0', grids[index].words);
        mrcm_options_destroy(options);
    }
}

static void cut_sides_are_named_and_other_grids_refused(void **state)
{
    (void)state;
    mrcm_options *options = options_with("XMaxCondition = Hydrostatic; Gravity = 0 0 1; Wells = A i=5 j=5 k=3 rate=1");
    assert_refused(mrcm_wells_regrid(options, CELLS, SPACING, NULL, CELLS, SPACING, (double[]){10, 0, 0}, NULL, &error),
                   "along x, the grid runs from 10 to 110");
    complaints heard = {0};
    const mrcm_monitor monitor = listen_for(&heard);
    assert_ok(mrcm_wells_regrid(options, CELLS, SPACING, NULL, (int[]){9, 9, 3}, SPACING, (double[]){10, 0, 2},
                                &monitor, &error));
    assert_complaints(heard, 2, "XMinCondition now holds on faces that were inner ones");
    assert_complaints(heard, 2, "XMaxValue now holds at a lower level");
    mrcm_options_destroy(options);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_line_end_ends_a_comment),
        cmocka_unit_test(names_and_kinds_that_cannot_be_kept_are_refused),
        cmocka_unit_test(coordinates_are_the_files_or_else_count_from_zero),
        cmocka_unit_test(wells_that_fit_no_one_reading_are_refused),
        test_in_folder(a_resumed_run_keeps_its_wells),
        cmocka_unit_test(wells_keep_their_places_on_another_grid),
        cmocka_unit_test(cut_sides_are_named_and_other_grids_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
