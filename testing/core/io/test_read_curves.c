/* Tables of relative permeability. */
#include "io/curves/curve_table.h"
#include "support/saved_runs.h"

static watcher user;

/* Compares the table, if it is read, with the one that every test here writes. */
static mrcm_status read_curves(const char *text, mrcm_error *error)
{
    write_text("curves", text);
    user = (watcher){0};
    const mrcm_monitor monitor = watch(&user);
    mrcm_arena arena = {0};
    mrcm_curve_table table;
    const mrcm_status status = mrcm_read_curve_table("curves", &monitor, &arena, &table, NULL, error);
    if (status == MRCM_OK) {
        assert_int_equal(table.rows, 3);
        assert_at_most(largest_difference(table.saturation, (double[]){0.2, 0.4, 0.8}, 3), 0.0);
        assert_at_most(largest_difference(table.water, (double[]){0, 0.25, 0.75}, 3), 1e-16);
        assert_at_most(largest_difference(table.oil, (double[]){1, 0.5, 0}, 3), 0.0);
    }
    mrcm_arena_release(&arena);
    return status;
}

static void every_form_gives_the_same_table(void **state)
{
    (void)state;
    const char *const forms[] = {
        "SWOF\n0.2 0 1 0\n0.4 0.25 0.5 0\n0.8 0.75 0 0\n/\n",
        "PROPS\r\nPVTW\r\n1 1 0 1 /\r\nswof -- Sw/krw\r\n.2 0 1 0 .4 1* 5D-1 1*\r\n.8 .75 2*0/",
        "0.2 0 1\n0.4 0.25 0.5\n0.8 0.75 0\n",
        "-- Sw krw kro Pc\n0.2 0 1 0\n0.4 0.25 0.5 0\n0.8 0.75 0 0\n/\n",
        "\xef\xbb\xbfSample 7;;\nKro;Sw (-);Krw\n1;0,2;0\n0,5;0,4;0,25\n0;0,8;0,75\n",
        "SWFN\n0.2 0 0\n0.8 0.75 0 /\nSOF2\n0.2 0\n0.6 0.5\n0.8 1 /\n",
        "SOF3\n0.2 0 0\n0.6 0.5 1*\n0.8 1 1 /\n/\nSWFN METRIC\n0.2 0 0\n0.4 1* 0\n0.8 0.75 0 /\n/\n",
        "So,Kro,Krw\n0.2,0,0.75\n0.6,0.5,0.25\n0.8,1,0\n",
        "Soil,krw,kro\n0.8,0,1\n0.6,0.25,0.5\n0.2,0.75,0\n",
        "Sw,So,krw,kro\n0.8,0.2,0.75,0\n0.4,0.6,0.25,0.5\n0.2,0.8,0,1\n",
        "s,note,krw,kro\n0.2,,0,1\n0.4,measured,0.25,0.5\n0.8,,0.75,0\n"};
    for (size_t index = 0; index < sizeof forms / sizeof *forms; index++) {
        assert_ok(read_curves(forms[index], &error));
        assert_string_equal(user.warning, "");
    }
}

static void what_is_left_out_is_reported(void **state)
{
    (void)state;
    assert_ok(read_curves("SWOF\n0.2 0 1 7\n0.4 0.25 0.5 2\n0.8 0.75 0 0 /\n", &error));
    assert_string_equal(user.warning, "curves, line 2: capillary pressure is ignored, since WholeTable is off");
    assert_ok(read_curves("Sw,krw,kro,Pc\n0.2,0,1,0\n0.4,0.25,0.5,-2\n0.8,0.75,0,-3\n", &error));
    assert_string_equal(user.warning, "curves, line 3: capillary pressure is ignored, since WholeTable is off");
    assert_ok(read_curves("SWOF\n0.2 0 1 0\n0.4 0.25 0.5 0\n0.8 0.75 0 0 /\n0 0 1 0\n1 1 0 0 /\n", &error));
    assert_string_equal(user.warning, "curves: SWOF has several tables; the first is used in every cell");
}

static void what_would_change_the_curves_is_reported(void **state)
{
    (void)state;
#define SWOF "SWOF\n0.2 0 1 0\n0.4 0.25 0.5 0\n0.8 0.75 0 0 /\n"
#define ROWS "0.2,0,1\n0.4,0.25,0.5\n0.8,0.75,0\n"
    const char *const cases[][2] = {
        {"RUNSPEC\nENDSCALE\n/\nPROPS\n" SWOF "SOWCR\n9*0.4 /\n", "ENDSCALE, SOWCR are ignored"},
        {SWOF "EQUALS\nKRWRX- 0.3 /\n/\nCOPY\nPORO ISWL /\n/\n", "KRWRX-, ISWL are ignored"},
        {SWOF "SGOF\n0 0 1 0\n1 1 0 0 /\n", "SGOF is ignored"},
        {SWOF "SWOF\n0 0 1 0\n1 1 0 0 /\n", "line 5: SWOF is passed over"},
        {SWOF "INCLUDE\nabsent /\n", "the rest of the deck is passed over"},
        {"Sw,first,second\n" ROWS, "'second' is taken as kro for its position alone"},
        {"Sw,krw_1,kro,krw_2\n0.2,0,1,0\n0.4,0.25,0.5,1\n0.8,0.75,0,1\n", "column 4, 'krw_2', is passed over"}};
    for (size_t index = 0; index < sizeof cases / sizeof *cases; index++) {
        assert_ok(read_curves(cases[index][0], &error));
        if (!strstr(user.warning, cases[index][1]))
            stop_test("%s\ngives the warning '%s'", cases[index][0], user.warning);
    }
    assert_refused(read_curves("Sg,krg,kro\n" ROWS, &error), "which is for gas");
}

static void the_account_names_the_tables(void **state)
{
    (void)state;
    write_text("curves", "PVTW\n1 1 /\nSWFN\n0.2 0 3\n0.8 1 0 /\nSOF2\n0.1 0\n0.8 1 /\n");
    mrcm_options *options = options_with("RelativePermeability = Table; TableFileName = curves");
    char *text;
    assert_ok(mrcm_curves_account(options, &text, &error));
    assert_string_equal(text, "Curves: curves, as Eclipse input\nkrw: SWFN, line 3\nkro: SOF2, line 6\n"
                              "Rows: 3, with Sw from 0.2 to 0.9\nPassed over: PVTW, capillary pressure\n");
    mrcm_text_destroy(text);
    mrcm_options_destroy(options);
}

static void faults_are_named_with_their_line(void **state)
{
    (void)state;
    assert_refused(read_curves("SWOF\n0.2 0 1\n0.8 1 0 /\n", &error),
                   "line 3: SWOF: expected rows of Sw, krw, kro and Pc");
    assert_refused(read_curves("SWOF\n2000000000*0 /\n", &error), "at most 10000 rows");
    assert_refused(read_curves("SWFN\n0.2 0 0\n1 1 0 /\n", &error), "SWFN: expected SWOF");
    assert_refused(read_curves("PERMX\n1 /\n", &error), "expected the keyword SWOF");
    assert_refused(read_curves("Sw krw kro\n20 0 1\n80 1 0\n", &error), "line 2: expected Sw as a fraction, found 20");
    assert_refused(read_curves("0.2 0\n0.8 1\n", &error), "found 2 columns");
    assert_refused(read_curves("Sw,krw,kro\n#REF!,0,1\n0.8,1,0\n", &error), "line 2: expected a number, found '#REF!'");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        test_in_folder(every_form_gives_the_same_table),          test_in_folder(what_is_left_out_is_reported),
        test_in_folder(what_would_change_the_curves_is_reported), test_in_folder(the_account_names_the_tables),
        test_in_folder(faults_are_named_with_their_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
