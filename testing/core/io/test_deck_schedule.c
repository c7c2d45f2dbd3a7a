/* What a deck's SCHEDULE becomes. The defaults are those of OPM's keyword definitions. */
#include "support/deck_files.h"

#define PRODUCE "WCONPROD;P OPEN ORAT 50 /;/;"

static void assert_wells(const char *schedule, const char *lines)
{
    assert_ok(read_deck_with(.schedule = schedule));
    assert_deck_says("Wells", lines);
    mrcm_wells *wells;
    assert_ok(mrcm_wells_create((int[]){4, 3, 2}, (double[]){10, 20, 5}, NULL, deck_options, &wells, &error));
    mrcm_wells_destroy(wells);
}

static void steps_and_dates_become_report_times(void **state)
{
    (void)state;
    assert_ok(read_deck_with(.runspec = "START;28 'FEB' 2024 /",
                             .schedule = "DATES;28 FEB 2024 /;1 MAR 2024 /;1 JLY 2024 12:00:00 /;/;TSTEP;2*0.25 0 /;"
                                         "TIME;200 /"));
    assert_deck_says("ReportTimes", "2 124.5 124.75 125 200 210 ");
    assert_deck_says("StartDate", "2024-02-28");
    assert_ok(read_deck_with(.schedule = "TSTEP;0.1 0.1 0.1 0.7 /;DATES;2 JAN 1983 /;/"));
    assert_deck_says("ReportTimes", "0.1 0.2 0.3 1 11 ");
    assert_ok(read_deck_with(.runspec = "LAB;START;1 1 2000 06:00 /", .schedule = "DATES;2 JAN 2000 /;/"));
    assert_deck_says("ReportTimes", "18 28 ");
    assert_deck_says("StartDate", "2000-01-01T06:00:00");
}

static void connections_are_given_or_computed(void **state)
{
    (void)state;
    assert_wells("", "P connect i=1 j=1 k=2 radius=0.1;I connect i=4 j=3 k=1 radius=0.1;");
    assert_deck_lacks("Wells", "i=4 j=3 k=2");
    assert_wells("COMPDAT;P 2 0 1 1 SHUT 1 7.5 /;P 3 2 2 2 OPEN 1* 0 1* 40 -1 1* Y 3 /;/;COMPORD;P INPUT /;/",
                 "P connect i=2 j=1 k=1 factor=7.5 status=shut;"
                 "P connect i=3 j=2 k=2 radius=0.1524 skin=-1 kh=40 r0=3 direction=y;");
    assert_deck_says("Wells", "P declare i=1 j=1 order=input stalled=close;I declare i=4 j=3 order=track ");
    assert_ok(read_deck_with(.runspec = "FIELD;TABDIMS;2 /", .grid = "NTG;24*0.5 /",
                             .schedule = "COMPDAT;P 2 1 1 1 1* 2 5* X /;/"));
    assert_deck_says("Wells", "P connect i=2 j=1 k=1 radius=0.5 direction=x ntg=0.5 table=2;");
}

static void connections_open_close_and_scale(void **state)
{
    (void)state;
    assert_wells("TSTEP;5 /;WELOPEN;P SHUT 0 0 2 /;/", "P close from=5 i=1 j=1 k=2;");
    assert_wells("COMPLUMP;P 2* 1 1 7 /;/;WPIMULT;P 3 3* 5 9 /;/", "P scale i=1 j=1 k=1 by=3;");
    assert_deck_lacks("Wells", "k=2 by");
    assert_wells("WPIMULT;P 2 /;P 4 /;/", "P scale by=4;");
    assert_deck_lacks("Wells", "by=2");
    assert_wells(PRODUCE "TSTEP;1 /;WELOPEN;P SHUT 0 0 0 /;/;TSTEP;1 /;WELOPEN;P OPEN 0 0 1 /;/",
                 "P from=1 kind=producer oil=50 bhp=1.01325 status=shut;P open from=2 i=1 j=1 k=1;");
    assert_deck_lacks("Wells", "P from=2");
}

static void controls_have_all_their_limits(void **state)
{
    (void)state;
    assert_wells("WCONPROD;P OPEN LRAT 1 2 3 4 5 6 0 /;/;WCONINJE;I WAT STOP RESV 7 8 /;/",
                 "P kind=producer oil=1 water=2 liquid=4 reservoir=5 bhp=6 status=open;"
                 "I kind=injector rate=7 reservoir=8 bhp=6895 status=stop;");
    assert_wells(PRODUCE "TSTEP;1 /;WELTARG;P LRAT 70 /;P BHP 20 /;/;WTMULT;P ORAT 0.5 /;/",
                 "P from=1 kind=producer oil=25 liquid=70 bhp=20;");
    assert_wells(PRODUCE "TSTEP;1 /;WCONINJE;P WATER 1* BHP 2* 300 /;/", "P from=1 kind=injector bhp=300 status=open;");
    assert_wells("FBHPDEF;30 /;" PRODUCE, "oil=50 bhp=30 ");
    assert_ok(read_deck_with(.runspec = "FIELD", .schedule = PRODUCE));
    assert_deck_says("Wells", "bhp=14.69594877");
}

static void a_history_keeps_the_limit_that_weltarg_gave(void **state)
{
    (void)state;
    assert_wells("WCONHIST;P OPEN RESV 30 10 99 /;/;WELTARG;P BHP 40 /;/;WCONINJH;I WATER OPEN 25 /;/;TSTEP;1 /;"
                 "WCONHIST;P OPEN LRAT 30 10 /;/;TSTEP;1 /;WCONHIST;P OPEN BHP 6* 60 /;/;TSTEP;1 /;"
                 "WHISTCTL;ORAT /;WCONHIST;P OPEN LRAT 30 10 /;/;TSTEP;1 /;WCONHIST;P OPEN ORAT /;/",
                 "P kind=producer voidage=30,10 bhp=40 status=open;I kind=injector rate=25 bhp=6891.2 status=open;"
                 "P from=1 kind=producer liquid=40 bhp=40 status=open;P from=2 kind=producer bhp=60 status=open;"
                 "P from=3 kind=producer oil=30 bhp=1.01325 status=open;"
                 "P from=4 kind=producer liquid=0 bhp=1.01325 status=stop;");
    assert_wells("WELSPECS;I G 4 3 1003 WATER 2* STOP NO /;/;WCONINJH;I WATER OPEN 0 /;/",
                 "I depth=1003 crossflow=no idle=stop;I kind=injector rate=0 bhp=6891.2 status=shut;");
}

static void efficiencies_and_economic_limits_follow_wells_and_groups(void **state)
{
    (void)state;
    assert_wells("GRUPTREE;G NORTH /;/;GEFAC;NORTH 0.5 /;/;WEFAC;P 0.8 /;/", "P efficiency=0.4;I efficiency=0.5;");
    assert_wells("WECON;P 5 1* 0.9 2* +CON 6* 8 /;/", "P min_oil=5 min_liquid=8 max_cut=0.9 workover=below;");
    assert_wells("WECON;P 2* 0.9 /;/;WTEST;P 30 E /;/", "max_cut=0.9 workover=none;");
    assert_wells("WTEST;P 30 P /;/", "P stalled=wait;");
}

static void patterns_and_lists_name_wells(void **state)
{
    (void)state;
    assert_wells("WELSPECS;'P #2' G 2 2 /;/;COMPDAT;'P?#*' 2* 1 1 /;/;WEFAC;'P*' 0.5 /;/",
                 "P efficiency=0.5;name=\"P #2\" efficiency=0.5;");
    assert_wells("WLIST;'*A' NEW P I /;'*B' NEW /;'*B' MOV I /;/;WEFAC;'*A' 0.5 /;'*B' 0.25 /;/",
                 "P efficiency=0.5;I efficiency=0.25;");
    assert_ok(read_deck_with(.schedule = "WELOPEN;'Q*' SHUT /;/"));
    assert_complaints(deck_complaints, 1, "WELOPEN: 'Q*' names no well");
    assert_ok(read_deck_with(.schedule = "WELSPECS;Q G 2 2 /;/;WCONPROD;Q OPEN BHP /;/"));
    assert_complaints(deck_complaints, 1, "Q stays shut, since it has no connection");
}

static void a_multisegment_well_runs_as_a_plain_one(void **state)
{
    (void)state;
    assert_wells("WELSEGS;P 990 0 1* INC /;2 2 1 1 10 10 0.1 0.001 /;/;COMPSEGS;P /;1 1 1 1 0 5 /;/;" PRODUCE,
                 "P depth=990;P segment n=2 outlet=1 length=10 diameter=0.1 roughness=0.001;P attach i=1 j=1 k=1 n=1;");
    assert_complaints(deck_complaints, 1, "WELSEGS: a multisegment well runs as a plain one");
    assert_wells("WELSEGS;P 990 100 1* ABS HF- /;2 3 1 1 120 0 0.1 0 /;7 7 2 2 135 0 0.05 0 /;/;"
                 "COMPSEGS;P /;1 1 1 1 112 120 /;1 1 2 1 0 0 4* 7 /;/;",
                 "P segment n=3 outlet=2 length=10 diameter=0.1 roughness=0 acceleration=no;"
                 "P segment n=7 outlet=2 length=25 diameter=0.05 roughness=0 acceleration=no;"
                 "P attach i=1 j=1 k=1 n=3;P attach i=1 j=1 k=2 n=7;");
}

static void what_if_adds_wells_and_shortens_the_run(void **state)
{
    (void)state;
    double end;
    assert_ok(read_deck_with(.schedule = PRODUCE, .settings = "StopTime = 4; ExtraWells = P from=2 oil=5"));
    assert_deck_says("Wells", "status=open;OVERRIDE;P from=2 oil=5");
    assert_ok(mrcm_options_get_numbers(deck_options, "EndTime", &end, 1, &error));
    assert_near(end, 4.0, 0.0);
    assert_ok(read_deck_with(.settings = "StopTime = 40"));
    assert_ok(mrcm_options_get_numbers(deck_options, "EndTime", &end, 1, &error));
    assert_near(end, 10.0, 0.0);
}

static void faults_are_named(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"WCONPROD;Q OPEN BHP /;/", "WCONPROD: no WELSPECS before it has a well named 'Q'"},
        {"WCONPROD;P OPEN ORAT /;/", "the rate that is to control the well is defaulted"},
        {"WCONPROD;P OPEN ORAT -5 /;/", "0 or more, found -5"},
        {"WCONPROD;P OPEN ORAT 5O /;/", "found '5O'"},
        {"WCONPROD;P AJAR /;/", "found 'AJAR'"},
        {"WCONPROD;P OPEN ORAT WUOPR /;/", "user-defined quantity"},
        {"WCONPROD;P OPEN ORAT 5 5* 20 1 /;/", "WCONPROD: tubing-head control is not modelled"},
        {"WCONINJE;I WATER OPEN GRUP /;/", "WCONINJE: group control is not modelled"},
        {"WCONINJE;I GAS OPEN RATE 5 /;/", "anything but water"},
        {"WCONHIST;P OPEN GRAT 1 1 1 /;/", "control of gas"},
        {"WECON;P 5 /;/;WTEST;P 30 PE /;/", "WTEST: reopening"},
        {"COMPDAT;P 5 1 1 1 /;/", "COMPDAT: expected I from 1 to 4, found '5'"},
        {"COMPDAT;P 1 1 2 1 /;/", "expected K2 of at least K1"},
        {"WELSPECS;Q G /;/", "expected I, which has no default"},
        {"WEFAC;P 1.5 /;/", "up to 1, found 1.5"},
        {"GRUPTREE;A B /;B A /;/", "part of itself"},
        {"DATES;30 FEB 2001 /;/", "FEB 2001 has no day 30"},
        {"DATES;1 JAN 1982 /;/", "DATES: expected a time after 0"},
        {"TSTEP;2000000*1 /", "at most 1000000 report steps"},
        {"WELTARG;P BHP 5;I BHP 6 /;/", "WELTARG: expected the record to end with '/' before 'BHP'"},
        {"DATES;1 FEB 1983;1 MAR 1983 /;/", "DATES: expected the record to end"},
        {"WCONHIST;P OPEN ORAT 1 2 3;I OPEN ORAT 4 5 6 /;/", "found 'I'"},
        {"RPTRST;BASIC=2;TSTEP;5 /", "RPTRST: expected the record to end with '/' before 'TSTEP'"},
        {"MULTZ;24*0.5 /", "MULTZ: a change of the rock"},
        {"END", "no time to run to"}};
    for (size_t index = 0; index < sizeof cases / sizeof *cases; index++)
        assert_refused(read_deck_with(.schedule = cases[index][0]), cases[index][1]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {test_in_folder(steps_and_dates_become_report_times),
                                       test_in_folder(connections_are_given_or_computed),
                                       test_in_folder(connections_open_close_and_scale),
                                       test_in_folder(controls_have_all_their_limits),
                                       test_in_folder(a_history_keeps_the_limit_that_weltarg_gave),
                                       test_in_folder(efficiencies_and_economic_limits_follow_wells_and_groups),
                                       test_in_folder(patterns_and_lists_name_wells),
                                       test_in_folder(a_multisegment_well_runs_as_a_plain_one),
                                       test_in_folder(what_if_adds_wells_and_shortens_the_run),
                                       test_in_folder(faults_are_named)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
