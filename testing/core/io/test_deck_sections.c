/* A deck up to its SCHEDULE, and what becomes of each keyword. */
#include "io/deck/keywords.h"
#include "support/deck_files.h"

#include <stdio.h>

#define TWO_TYPES "SWOF;0.2 0 1 0  1 1 0 0 /;0.1 0 1 0  0.4 0 0.5 0  1 0.6 0 0 /;"

static double value_of(mrcm_rock_array which, int cell)
{
    const double *values = mrcm_rock_get_array(deck_rock, which);
    return values ? values[cell] : NAN;
}

static void the_deck_replaces_the_model_and_leaves_the_solvers(void **state)
{
    (void)state;
    double gravity[3];
    assert_ok(read_deck_with(.runspec = "FIELD", .settings = "InjectedSaturation = 0.5; FlowSolver = Fine"));
    assert_complaints(deck_complaints, 0, "");
    assert_deck_says("Units", "Field");
    assert_deck_says("XMinCondition", "NoFlow");
    assert_deck_says("FlowSolver", "Fine");
    assert_near(deck_options->injected_saturation, 1.0, 0.0);
    assert_ok(mrcm_options_get_numbers(deck_options, "Gravity", gravity, 3, &error));
    assert_near(gravity[2], -32.174, 1e-3);
    assert_true(mrcm_deck_recognises("A.DATA"));
    write_text("grid", "DIMENS\n1 1 1 /\nPERMX\n1 /\n");
    assert_false(mrcm_deck_recognises("grid"));
    assert_refused(read_deck_file("grid", "", &error), "expected a whole deck");
}

/* Eclipse's constant is 3.6 there. */
static void lab_units_are_centimetres_and_hours(void **state)
{
    (void)state;
    long long count, from[64], to[64];
    double transmissibility[64];
    assert_ok(read_deck_with(.runspec = "LAB"));
    assert_ok(mrcm_rock_transmissibilities(deck_rock, &count, from, to, transmissibility, &error));
    assert_near(transmissibility[0], 3.6 * 100 * 20 * 5 / 10, 1e-9);
    assert_near(mrcm_rock_geometry(deck_rock, MRCM_GEOMETRY_PORE_VOLUME, NULL)[0], 200.0, 1e-9);
}

static void end_points_start_from_the_tables_that_satnum_chooses_later(void **state)
{
    (void)state;
    assert_ok(read_deck_with(.runspec = "TABDIMS;2 /;ENDSCALE;/",
                             .props = "COPY;SWCR SWL /;/;BOX;1 1 1 3 1 2 /;MULTIPLY;KRW 0.5 /;/;" TWO_TYPES,
                             .regions = "SATNUM;12*1 12*2 /", .solution = "EQUALS;PRESSURE 90 /;/;COPY;SWL SWAT /;/"));
    assert_complaints(deck_complaints, 0, "");
    assert_near(value_of(MRCM_ARRAY_SWL, 0), 0.2, 0.0);
    assert_near(value_of(MRCM_ARRAY_SWL, 12), 0.4, 0.0);
    assert_near(value_of(MRCM_ARRAY_KRW, 12), 0.3, 0.0);
    assert_near(value_of(MRCM_ARRAY_KRW, 13), 0.6, 0.0);
    assert_near(value_of(MRCM_ARRAY_SATURATION, 13), 0.4, 0.0);
    assert_near(value_of(MRCM_ARRAY_PRESSURE, 13), 90.0, 0.0);
}

static void arrays_that_have_no_effect_are_warned_of(void **state)
{
    (void)state;
    assert_ok(read_deck_with(.props = "SWL;24*0.1 /"));
    assert_complaints(deck_complaints, 1, "SWL: RUNSPEC has no ENDSCALE");
    assert_null(mrcm_rock_get_array(deck_rock, MRCM_ARRAY_SWL));
    assert_ok(read_deck_with(.solution = "SWAT;24*0.5 /;EQUIL;1000 100 /"));
    assert_complaints(deck_complaints, 1, "SWAT: EQUIL gives the initial state");
    assert_ok(read_deck_with(.solution = "SOIL;24*0.75 /;PRESSURE;24*100 /"));
    assert_near(value_of(MRCM_ARRAY_SATURATION, 0), 0.25, 0.0);
}

static void rockopts_chooses_the_rocks_regions(void **state)
{
    (void)state;
    assert_ok(read_deck_with(.runspec = "TABDIMS;2 /", .props = TWO_TYPES "ROCKOPTS;2* SATNUM /;ROCK;1 1e-5 /;1 2e-5 /",
                             .regions = "SATNUM;12*1 12*2 /"));
    assert_near(value_of(MRCM_ARRAY_ROCK_REGION, 12), 2.0, 0.0);
    assert_deck_says("Tables", "2e-05");
}

static void aquifers_take_their_defaults_and_tables(void **state)
{
    (void)state;
    assert_ok(read_deck_with(.runspec = "AQUDIMS;2* 3 /", .grid = "AQUANCON;7 1 1 1 3 1 2 I- /;/",
                             .props = "AQUTAB;0.1 0.3;1 0.8 /;/",
                             .solution = "EQUIL;1000 100 /;AQUFETP;7 1000 1* 1e6 1e-4 5 /;/;"
                                         "AQUCT;2 1010 101 50 1* 1e-4 200 10 2* 3 /;"
                                         "AQUANCON;2 1 4 1 3 2 2 Z+ 30 2 YES /;/"));
    assert_deck_says("Aquifers", "7 fetkovich depth=1000 volume=1000000 compressibility=0.0001 index=5 region=1;"
                                 "7 connect face=I- i=1:1 j=1:3 k=1:2 multiplier=1 inner=no;"
                                 "2 carter-tracy depth=1010 pressure=101 permeability=50 porosity=1 "
                                 "compressibility=0.0001 radius=200 thickness=10 angle=360 region=1;"
                                 "2 connect face=K+ i=1:4 j=1:3 k=2:2 area=30 multiplier=2 inner=yes;"
                                 "2 influence 0.1 0.3 1 0.8;");
    assert_refused(read_deck_with(.grid = "AQUANCON;7 1 1 1 3 1 2 I- /;/"), "no AQUFETP or AQUCT has aquifer 7");
    assert_refused(read_deck_with(.props = "AQUCT;2 1 1 1 1 1 1 1 2* 2 /;/"), "no influence table 2");
}

static void one_message_names_all_that_is_refused(void **state)
{
    (void)state;
    deck_parts parts = {.runspec = "POLYMER",
                        .grid = "CARFIN;FINE 1 1 1 1 1 1 2 2 2 /;PORO;8*0.1 /;ENDFIN;EQUALS;NOVEL 2 /;/",
                        .schedule = "GCONPROD;FIELD ORAT 5 /;/;WHATEVER;P;ACTIONX;A 1 /;/;WEFAC;P 0.5 /;/;ENDACTIO"};
    assert_refused(read_deck_parts(parts, &error),
                   "A.DATA, line 2: POLYMER: polymer is not modelled. Also refused: CARFIN (A.DATA, line 22), NOVEL");
    assert_refused(read_deck_parts(parts, &error), "ACTIONX (A.DATA, line 63). Set IgnoreUnsupported");
    parts.settings = "IgnoreUnsupported = 1";
    assert_ok(read_deck_parts(parts, &error));
    assert_complaints(deck_complaints, 7, "WHATEVER: this keyword is not known, and the deck runs without it");
    assert_near(mrcm_rock_porosity(deck_rock)[0], 0.2, 0.0);
    assert_deck_lacks("Wells", "efficiency");
    assert_refused(read_deck_with(.runspec = "SATOPTS;HYSTER /"), "line 3: SATOPTS: hysteresis is not modelled");
}

static void the_words_of_ignored_keywords_are_not_keywords(void **state)
{
    (void)state;
    assert_ok(read_deck_with(.runspec = "RPTRUNSP;FIELD", .props = "RPTPROPS;SWOF;PVTW /",
                             .schedule = "WRFTPLT;P YES /;I;YES /;/;TUNING;1 /;/;/;WGRUPCON;P YES /;/;TSTEP 5 /"));
    assert_complaints(deck_complaints, 0, "");
    assert_deck_says("Units", "Field");
    assert_deck_says("ReportTimes", "5 15 ");
    assert_refused(read_deck_with(.schedule = "WGRUPCON;P YES /;/;NOVELTY 5 /"), "NOVELTY: this keyword is not known");
}

static void faults_are_named(void **state)
{
    (void)state;
    assert_refused(read_deck_with(.solution = "SWAT;24*0.2 /"), "expected EQUIL, or PRESSURE and SWAT");
    assert_refused(read_deck_with(.solution = "SWAT;24*20 /;PRESSURE;24*1 /"), "A.DATA: SWAT: ");
    assert_refused(read_deck_with(.props = "PORO;24*0.1 /"), "PORO: expected it in RUNSPEC to EDIT, found it in PROPS");
    assert_refused(read_deck_with(.props = "GRID"), "GRID: this section must come before PROPS");
    assert_refused(read_deck_with(.props = "EQUALREG;SWL 0.1 1 /;/"), "expected FLUXNUM before it");
    assert_refused(read_deck_with(.props = "PVTW;100 -1 /"), "A.DATA, line 33: PVTW");
    write_text("water", "RUNSPEC\nWATER\nGRID\n");
    assert_refused(read_deck_file("water", "", &error), "found no OIL");
    assert_null(deck_rock);
}

static void assert_treated(const mrcm_keyword_rule *rule, mrcm_span name)
{
    char keyword[16], text[64];
    snprintf(keyword, sizeof keyword, "%.*s", MRCM_EXCERPT(name));
    if (name.end[-1] == '*')
        keyword[strlen(keyword) - 1] = 'Q';
    if (mrcm_find_keyword_rule(mrcm_span_of(keyword)) != rule)
        stop_test("an earlier rule takes %s", keyword);
    snprintf(text, sizeof text, "%s;/;%s", keyword, rule->end ? rule->end : "");
    if (rule->treatment >= MRCM_REFUSED)
        assert_refused(read_deck_with(.schedule = text), keyword);
    if (rule->treatment == MRCM_FATAL) {
        assert_refused(read_deck_with(.schedule = text, .settings = "IgnoreUnsupported = 1"), keyword);
    } else if (rule->treatment != MRCM_USED) {
        assert_ok(read_deck_with(.schedule = text, .settings = "IgnoreUnsupported = 1"));
        assert_complaints(deck_complaints, rule->treatment != MRCM_IGNORED, rule->reason ? keyword : "");
        assert_deck_says("ReportTimes", "10 ");
    }
}

/* Takes the keyword out of the manual's rows of that treatment. */
static void cross_off(char *table, mrcm_treatment treatment, mrcm_span name)
{
    static const char *const labels[] = {"| Used |", "| Ignored |", "| Warned |", "| Refused |", "| Always refused |"};
    char quoted[16];
    const int length = snprintf(quoted, sizeof quoted, "`%.*s`", MRCM_EXCERPT(name));
    char *found = strstr(table, quoted);
    if (!found ||
        strncmp((char *)memrchr(table, '\n', found - table) + 1, labels[treatment], strlen(labels[treatment])) != 0)
        stop_test("expected %s in a row of docs/decks.md that starts with %s", quoted, labels[treatment]);
    memset(found, ' ', length);
}

static void each_keyword_is_treated_as_the_manual_says(void **state)
{
    (void)state;
    mrcm_arena arena = {0};
    mrcm_input_file manual;
    assert_ok(mrcm_load_text(STORED_DATA "/../../../docs/decks.md", &arena, &manual, &error));
    char *table = strstr(manual.bytes, "\n| Treatment | For | Keywords |");
    if (!table)
        stop_test("docs/decks.md has no table of keywords");
    const mrcm_keyword_rule *rule;
    for (int index = 0; (rule = mrcm_keyword_rule_at(index)); index++) {
        for (mrcm_span rest = mrcm_span_of(rule->keywords), name; mrcm_next_field(&rest, ' ', &name);) {
            cross_off(table, rule->treatment, name);
            assert_treated(rule, name);
        }
    }
    if (strchr(table, '`'))
        stop_test("docs/decks.md lists %.12s, which has no rule", strchr(table, '`'));
    mrcm_arena_release(&arena);
}

int main(void)
{
    const struct CMUnitTest tests[] = {test_in_folder(the_deck_replaces_the_model_and_leaves_the_solvers),
                                       test_in_folder(lab_units_are_centimetres_and_hours),
                                       test_in_folder(end_points_start_from_the_tables_that_satnum_chooses_later),
                                       test_in_folder(arrays_that_have_no_effect_are_warned_of),
                                       test_in_folder(rockopts_chooses_the_rocks_regions),
                                       test_in_folder(aquifers_take_their_defaults_and_tables),
                                       test_in_folder(one_message_names_all_that_is_refused),
                                       test_in_folder(the_words_of_ignored_keywords_are_not_keywords),
                                       test_in_folder(faults_are_named),
                                       test_in_folder(each_keyword_is_treated_as_the_manual_says)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
