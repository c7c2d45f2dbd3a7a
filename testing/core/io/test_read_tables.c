/* The option Tables, and a TableFileName that is read whole. */
#include "base/text.h"
#include "simulation/case.h"
#include "support/fluid_cases.h"
#include "support/saved_runs.h"

#define WHOLE_FILE "RelativePermeability = Table; TableFileName = curves; WholeTable = 1;"

/* Every form below writes the same table. */
static void assert_the_table(fluid_case *made)
{
    assert_ok(load_case(made, &error));
    assert_complaints(made->heard, 0, "");
    const mrcm_cell_curves *curves = &made->model->curves;
    const mrcm_curve_point point = mrcm_curves_at(curves, 0, 0.3);
    assert_near(point.kr[MRCM_WATER], 0.125, 1e-15);
    assert_near(point.kr[MRCM_OIL], 0.75, 1e-15);
    assert_near(point.pc, 2.5, 1e-15);
    assert_true(mrcm_curves_connate(curves, 0) == 0.2 && mrcm_curves_flooded(curves, 0) == 0.8);
}

static void every_form_gives_the_same_table(void **state)
{
    (void)state;
    const struct {
        const char *text;
        bool is_keywords;
    } forms[] = {{"SWOF\n0.2 0 1 3\n0.4 0.25 0.5 2\n0.8 0.75 0 0\n/\n", true},
                 {"\xef\xbb\xbfPROPS\r\nswof -- Sw/krw\r\n.2 1e-7 1 3 .4 .25 5D-1 1*\r\n.8,.75,2*0/ the end\r\n", true},
                 {"SWFN\n0.2 0 3\n0.8 0.75 0 /\nSOF2\n0 0\n0.2 0\n0.6 0.5\n0.8 1\n1 1 /\n/\n", true},
                 {"SOF3\n0.2 0 0\n0.6 0.5 1*\n0.8 1 1 /\nSWFN 0.2 0 3 0.8 0.75 0 /", true},
                 {"0.2 0 1 3\n0.4 0.25 0.5 2\n0.8 0.75 0 0\n", false},
                 {"Pc (bar);So;Kro;Krw\n0;0,2;0;0,75\n;0,6;0,5;0,25\n3;0,8;1;0\n", false}};
    for (size_t index = 0; index < sizeof forms / sizeof *forms; index++) {
        write_text("curves", forms[index].text);
        fluid_case made = start_case(options_with(CLOSED_BOX "Cells = 1 1 1;" WHOLE_FILE));
        assert_the_table(&made);
        assert_ok(mrcm_settle_tables(made.options, NULL, &error));
        write_text("curves", "gone");
        assert_the_table(&made);
        if (forms[index].is_keywords) {
            assert_ok(mrcm_options_set(made.options, "Tables", forms[index].text, &error));
            assert_the_table(&made);
        }
        end_case(&made);
    }
}

static void a_file_gives_its_fluids_unless_tables_does(void **state)
{
    (void)state;
    write_text("curves", "RUNSPEC\nENDSCALE\n/\nPROPS\nSWOF\n0 0 1 0 1 1 0 0 /\n/\nPVDO\n1 2 1 /\nDENSITY\n700 /\n");
    fluid_case made = start_case(options_with(CLOSED_BOX "Cells = 1 1 1;" WHOLE_FILE "Tables = PVCDO\n1 1.4 0 1 /"));
    assert_ok(load_case(&made, &error));
    assert_complaints(made.heard, 1, "not ENDSCALE");
    assert_near(mrcm_pvt_phase(&made.model->pvt, 0, MRCM_OIL, 1.0).density, 500.0, 1e-12);
    char *account;
    assert_ok(mrcm_curves_account(made.options, &account, &error));
    assert_non_null(strstr(account, "SWOF: 2 record(s)"));
    mrcm_text_destroy(account);
    end_case(&made);
    write_text("curves", "Sw,krw,kro,Pc\n0,0,1,1\n0.5,0.5,0.5,2\n1,1,0,0\n");
    assert_refused(try_settings(WHOLE_FILE, &error), "curves, line 3: SWOF, table 1, row 2: Pc must not rise");
    assert_refused(try_settings(WHOLE_FILE "Tables = SWOF\n0 0 1 0 1 1 0 0 /", &error), "both give the curves");
}

static void a_run_resumes_only_with_the_same_tables(void **state)
{
    (void)state;
    const char *const settings = PLAIN_CASE WHOLE_FILE "ResultFileName = run.h5;";
    write_text("curves", "0 0 1 0.1\n1 1 0 0\n");
    assert_ok(run_options(options_with("%s EndTime = 0.1; ReportSteps = 2", settings), NULL, NULL, &error));
    assert_ok(run_options(options_with("%s EndTime = 0.2; ReportSteps = 4; Resume = 1", settings), NULL, NULL, &error));
    write_text("curves", "0 0 1 0.2\n1 1 0 0\n");
    assert_refused(run_options(options_with("%s Resume = 1", settings), NULL, NULL, &error), "Tables is");
}

static void a_curve_that_misses_zero_is_mended_with_a_warning(void **state)
{
    (void)state;
    fluid_case made = start_case(options_with(CLOSED_BOX "Cells = 1 1 1; Tables = SWOF\n0.2 0 1 0\n0.8 1 0.01 0 /"));
    assert_ok(load_case(&made, &error));
    assert_complaints(made.heard, 1, "Tables, line 3: SWOF, table 1: kro is 0.01");
    assert_true(mrcm_curves_at(&made.model->curves, 0, 0.8).kr[MRCM_OIL] == 0.0);
    end_case(&made);
}

static void a_bad_table_names_its_place_and_cause(void **state)
{
    (void)state;
    const char *const cases[][2] = {
        {"SWOF\n0 0 1 0 1 1 0 0 /\n0 0 1 0\n0 1 0 0 /", "Tables, line 4: SWOF, table 2, row 2: Sw must rise"},
        {"SWOF\n0 0 1 0\n50 1 0 0 /", "row 2: Sw is 50, but must lie between 0 and 1"},
        {"SWOF\n0 0 1 0\n0.5 0.6 0.5 0\n1 0.5 0 0 /", "row 3: krw must not fall from row to row, but 0.5 follows 0.6"},
        {"SWOF\n0 0 1 1*\n1 1 0 0 /", "row 1: Pc must be given"},
        {"SWOF\n0 0 1\n1 1 0 /", "rows of 4 values, found 6"},
        {"SWOF\n0 0 1 0\n1 1 0 0\nPVTW\n1 /", "found 'PVTW'"},
        {"SWOF\n0 0 1 0 0.4 0 0 0 1 1 0 0 /", "rock type 1 leave no saturation"},
        {"SWOF\n0 0 1 nan 1 1 0 0 /", "Pc is 'nan'"},
        {"SWOF\n2000000000*0 /", "at most 10000 rows"},
        {"SWOF\n0 0 1 0 1 1 0 0 /; EntryPressure = 1", "EntryPressure must be 0"},
        {"SWFN\n0 0 0 1 1 0 /", "SWFN needs SOF2"},
        {"PVDO\n100 1.1 1\n200 1.2 1 /", "row 2: Bo must not rise"},
        {"PVDO\n1 1 1 /\nPVCDO\n1 1 0 1 /", "both describe the oil"},
        {"PVTW\n1 1 0 0 /", "line 2: PVTW, record 1, item 4: the viscosity is 0, but must be positive"},
        {"PVTW\n1 1 0 1 0 7 /", "at most 5 items, found '7'"},
        {"ROCK\n1 inf /", "at most 1e30"},
        {"EQUIL\n2000 /", "item 2: the datum's pressure must be given"},
        {"SCALECRS\nPERHAPS /", "must be one of NO YES"},
        {"\nSGOF\n0 0 1 0 /", "found 'SGOF'"},
        {"INCLUDE\n'props.inc' /", "found 'INCLUDE'"}};
    for (size_t index = 0; index < sizeof cases / sizeof *cases; index++) {
        char settings[256];
        mrcm_format(settings, sizeof settings, "Tables = %s", cases[index][0]);
        assert_refused(try_settings(settings, &error), cases[index][1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {test_in_folder(every_form_gives_the_same_table),
                                       test_in_folder(a_file_gives_its_fluids_unless_tables_does),
                                       test_in_folder(a_run_resumes_only_with_the_same_tables),
                                       cmocka_unit_test(a_curve_that_misses_zero_is_mended_with_a_warning),
                                       cmocka_unit_test(a_bad_table_names_its_place_and_cause)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
