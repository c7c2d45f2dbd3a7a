/* Whole decks, run as they are written. */
#include "support/deck_files.h"
#include "support/paper.h"

#include <stdio.h>

/* How many of a system's units make one of METRIC's. */
typedef struct unit_factors {
    const char *keyword;
    double length, pressure, volume, density, time;
} unit_factors;

static mrcm_results *run_deck(const char *path, const char *settings)
{
    mrcm_results *results;
    assert_ok(read_deck_file(path, settings, &error));
    assert_complaints(deck_complaints, 0, "");
    assert_ok(mrcm_simulate(deck_rock, NULL, deck_options, NULL, &results, &error));
    return results;
}

static double at_end(const mrcm_results *results, const char *column)
{
    return history_of(results, column)[mrcm_results_row_count(results) - 1];
}

/* The figures are OPM Flow 2022.10's, in steps of 8 days. */
static void the_example_gives_flows_totals(void **state)
{
    (void)state;
    mrcm_results *results =
        run_deck(STORED_DATA "/../../../examples/faulted/FAULTED.DATA", "StepControl = Automatic; Threads = 1");
    assert_int_equal(mrcm_results_frame_count(results), 19);
    assert_near(at_end(results, "OilProduced") / 1202875, 1.0, 0.01);
    assert_near(at_end(results, "WaterProduced") / 1854632, 1.0, 0.01);
    assert_near(at_end(results, "WaterInjected") / 3152078, 1.0, 0.01);
    assert_near(at_end(results, "AveragePressure") / 200.47, 1.0, 0.01);
    mrcm_results_destroy(results);
}

/* It leaves to their defaults all the values that have a unit and a default. */
static mrcm_results *run_in(unit_factors to)
{
    const double m = to.length, bar = to.pressure, rate = to.volume / to.time;
    FILE *file = fopen("A.DATA", "w");
    assert_non_null(file);
    fprintf(file, "RUNSPEC\n%s\nDIMENS\n5 1 3 /\nOIL\nWATER\nGRID\nDX\n15*%.15g /\nDY\n15*%.15g /\nDZ\n15*%.15g /\n",
            to.keyword, 30 * m, 20 * m, 4 * m);
    fprintf(file, "TOPS\n5*%.15g /\nPERMX\n15*50 /\nPORO\n15*0.2 /\n", 1000 * m);
    fprintf(file, "PROPS\nSWOF\n0.2 0 1 %.15g\n1 1 0 0 /\nPVTW\n%.15g /\nPVCDO\n%.15g 1.1 %.15g 3 /\n", 0.3 * bar,
            100 * bar, 100 * bar, 1e-4 / bar);
    fprintf(file, "DENSITY\n%.15g /\nROCK\n1* %.15g /\nSOLUTION\nEQUIL\n%.15g %.15g %.15g /\n", 800 * to.density,
            5e-5 / bar, 1000 * m, 100 * bar, 1011 * m);
    fprintf(file, "AQUCT\n1 %.15g 1* 20 0.2 %.15g %.15g %.15g /\n/\nAQUANCON\n1 1 5 1 1 3 3 K+ /\n/\n", 1010 * m,
            1e-4 / bar, 100 * m, 2 * m);
    fprintf(file, "SCHEDULE\nWELSPECS\nP G 1 1 /\nI G 5 1 /\n/\nCOMPDAT\nP 2* 1 1 /\nI 2* 3 3 2* %.15g /\n/\n",
            2 * rate / bar);
    fprintf(file, "WCONPROD\nP OPEN BHP /\n/\nWCONINJE\nI WATER OPEN RATE %.15g /\n/\nTSTEP\n%.15g /\n", 40 * rate,
            5 * to.time);
    fprintf(file, "DATES\n21 JAN 1983 /\n/\n");
    assert_int_equal(fclose(file), 0);
    return run_deck("A.DATA", "StepsPerReport = 5; FlowSolver = Fine; Threads = 1");
}

static void each_system_of_units_gives_the_same_flood(void **state)
{
    (void)state;
    static const unit_factors others[] = {{"FIELD", 1 / 0.3048, 14.50377377, 6.28981077, 0.0624279606, 1.0},
                                          {"LAB", 100.0, 1 / 1.01325, 1e6, 1e-3, 24.0}};
    mrcm_results *metric = run_in((unit_factors){"METRIC", 1.0, 1.0, 1.0, 1.0, 1.0});
    assert_at_most(100.0, at_end(metric, "AquiferInflux"));
    for (int system = 0; system < 2; system++) {
        const unit_factors to = others[system];
        mrcm_results *other = run_in(to);
        assert_near(at_end(other, "Time") / to.time, 20.0, 1e-9);
        assert_near(at_end(other, "OilProduced") / to.volume / at_end(metric, "OilProduced"), 1.0, 1e-4);
        assert_near(at_end(other, "AquiferInflux") / to.volume / at_end(metric, "AquiferInflux"), 1.0, 1e-4);
        assert_near(at_end(other, "I:BHP") / to.pressure / at_end(metric, "I:BHP"), 1.0, 1e-4);
        assert_at_most(error_of_run(other, metric), 1e-4);
    }
    mrcm_results_destroy(metric);
}

static void a_stopped_deck_resumes_to_its_end(void **state)
{
    (void)state;
    deck_parts parts = {.schedule = "WCONPROD;P OPEN LRAT 3* 9 /;/;WCONINJE;I WATER OPEN RATE 10 /;/;TSTEP;5 5 /"};
    mrcm_results *whole, *resumed;
    assert_ok(read_deck_parts(parts, &error));
    assert_ok(mrcm_simulate(deck_rock, NULL, deck_options, NULL, &whole, &error));
    assert_ok(read_deck_file("A.DATA", "ResultFileName = run.h5; StopTime = 10", &error));
    assert_ok(mrcm_simulate(deck_rock, NULL, deck_options, NULL, &resumed, &error));
    mrcm_results_destroy(resumed);
    resumed = run_deck("A.DATA", "ResultFileName = run.h5; Resume = 1");
    assert_int_equal(mrcm_results_frame_count(resumed), 4);
    assert_near(at_end(resumed, "OilProduced") / at_end(whole, "OilProduced"), 1.0, 0.01);
    assert_at_most(error_of_run(resumed, whole), 0.01);
    mrcm_results_destroy(whole);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_example_gives_flows_totals),
                                       test_in_folder(each_system_of_units_gives_the_same_flood),
                                       test_in_folder(a_stopped_deck_resumes_to_its_end)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
