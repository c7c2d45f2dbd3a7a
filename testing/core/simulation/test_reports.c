/* Report times, dates, and the summary under Eclipse's names. */
#include "support/saved_runs.h"

#include <stdio.h>
#include <stdlib.h>

#define DATED "Units = Metric; TimeUnit = Time; StartDate = 2023-12-31;"
#define FLOOD                                                                                                          \
    DATED "Rock = Uniform; Cells = 5 1 1; DomainSize = 50 1 1; Threads = 1; XMinCondition = NoFlow;"                   \
          "XMaxCondition = NoFlow; Wells = I i=1 rate=0.5\nP,1 i=5 bhp=100 radius=0.1;"

static void assert_times(const char *settings, const double *expected, int expected_count)
{
    mrcm_options *options = options_with("%s", settings);
    double times[8];
    int count;
    assert_ok(mrcm_report_times(options, NULL, &count, &error));
    assert_int_equal(count, expected_count);
    assert_ok(mrcm_report_times(options, times, &count, &error));
    for (int index = 0; index < expected_count; index++)
        assert_true(times[index] == expected[index] && mrcm_report_time(options, index) == expected[index]);
    mrcm_options_destroy(options);
}

static void frames_run_from_zero_to_the_end(void **state)
{
    (void)state;
    assert_times("EndTime = 1; ReportSteps = 2", (double[]){0, 0.5, 1}, 3);
    assert_times("EndTime = 10; ReportTimes = 1, 2.5\n4", (double[]){0, 1, 2.5, 4, 10}, 5);
    assert_times("EndTime = 3; ReportTimes = 0 1 2.5 4 9", (double[]){0, 1, 2.5, 3}, 4);
    assert_times("EndTime = 0.30000000000000004; ReportTimes = 0.1 0.3", (double[]){0, 0.1, 0.1 + 0.2}, 3);
    assert_times(DATED "EndTime = 99; ReportTimes = 2024-01-01T12:00 2024-03-01", (double[]){0, 1.5, 61, 99}, 4);
    assert_times(DATED "Units = Lab; EndTime = 99; ReportTimes = 2024-01-02", (double[]){0, 48, 99}, 3);
}

static void bad_times_and_dates_are_refused(void **state)
{
    (void)state;
    const char *const cases[][2] = {{"ReportTimes = 1 3 2", "must rise, but 2 follows 3"},
                                    {"ReportTimes = 1 1", "must rise"},
                                    {"ReportTimes = 1 0", "must rise"},
                                    {"ReportTimes = -1", "-1 lies before the start"},
                                    {"ReportTimes = 1 nan", "found 'nan'"},
                                    {"ReportTimes = 3*30", "found '3*30'"},
                                    {"ReportTimes = 2024-01-01", "needs a StartDate"},
                                    {"StartDate = 2024-01-01", "needs TimeUnit to be Time"},
                                    {DATED "ReportTimes = 2023-01-01", "before the start"},
                                    {DATED "StartDate = 2023-02-29", "StartDate: expected a date"},
                                    {DATED "StartDate = 2023-01-01T24:00", "StartDate: expected a date"},
                                    {DATED "StartDate = 1 JAN 2023", "found '1 JAN 2023'"}};
    for (size_t index = 0; index < sizeof cases / sizeof *cases; index++)
        assert_refused(run_options(options_with("%s", cases[index][0]), NULL, NULL, &error), cases[index][1]);
}

static void times_become_dates(void **state)
{
    (void)state;
    char date[MRCM_DATE_SIZE];
    mrcm_options *options = options_with(DATED "StartDate = 1899-12-31 18:00");
    assert_true(mrcm_date_at(options, 60.25, date));
    assert_string_equal(date, "1900-03-02");
    assert_true(mrcm_date_at(options, 1.0 / 3, date));
    assert_string_equal(date, "1900-01-01T02:00:00");
    assert_false(mrcm_date_at(options, 1e300, date) || mrcm_date_at(options, NAN, date));
    assert_ok(mrcm_options_set(options, "StartDate", "", &error));
    assert_false(mrcm_date_at(options, 1, date) || *date);
    mrcm_options_destroy(options);
}

static void listed_times_resume_where_they_agree(void **state)
{
    (void)state;
#define SAVED FLOOD "ResultFileName = run.h5; Resume = 1;"
    mrcm_results *whole = results_of(options_with(FLOOD "ReportTimes = 1 2 7; EndTime = 30"));
    assert_near(mrcm_results_frame_time(whole, 3), 7, 0);
    mrcm_results_destroy(results_of(options_with(SAVED "ReportSteps = 2; EndTime = 2")));
    assert_refused(run_options(options_with(SAVED "ReportTimes = 1 3; EndTime = 30"), NULL, NULL, &error),
                   "put frame 2 at 3, but the file has it at 2");
    assert_start_of(results_of(options_with(SAVED "ReportTimes = 1 2 7; EndTime = 30")), whole, 5, 0.0);
    assert_start_of(results_of(options_with(SAVED "ReportTimes = 1 2 7; EndTime = 7")), whole, 4, 0.0);
    mrcm_results_destroy(whole);
}

/* Valid until the next call; empty past the last line. */
static const char *summary_line(int index)
{
    static char line[1024];
    FILE *file = fopen("summary.csv", "r");
    assert_non_null(file);
    for (int count = 0; count <= index; count++)
        if (!fgets(line, sizeof line, file))
            *line = '\0';
    fclose(file);
    return line;
}

/* Before breakthrough, as much oil is produced as water is injected. */
static void the_summary_has_eclipses_names_and_signs(void **state)
{
    (void)state;
    mrcm_results_destroy(results_of(options_with(FLOOD "ReportTimes = 1; EndTime = 3; SummaryFileName = summary.csv")));
    assert_non_null(strstr(summary_line(0), "DATE,TIME,FOPR,FWPR,FLPR,FWIR,FOPT,FWPT,FLPT,FWIT,FWCT,FOE,WOPR:I,"));
    assert_non_null(strstr(summary_line(0), ",\"WWCT:P,1\",\"WBHP:P,1\"\n"));
    assert_non_null(strstr(summary_line(1), "2023-12-31,0,0,0,0,0,0,"));
    assert_string_equal(summary_line(4), "");
    const double expected[] = {3,   0.5, 0,   0.5, 0.5, 1.5, 0,   1.5, 1.5, 0,   0.03, /* time and field */
                               0,   0,   0,   0.5, 0,   0,   0,   1.5, 0,   NAN,       /* I */
                               0.5, 0,   0.5, 0,   1.5, 0,   1.5, 0,   0,   100};
    char *rest = (char *)summary_line(3);
    assert_string_equal(strsep(&rest, ","), "2024-01-03");
    for (size_t index = 0; index < sizeof expected / sizeof *expected; index++) {
        const double value = strtod(strsep(&rest, ","), NULL);
        assert_true(isnan(expected[index]) ? value > 100 : fabs(value - expected[index]) < 1e-9);
    }
    assert_null(rest);
}

static void a_cancelled_run_leaves_its_summary_and_harms_no_other_file(void **state)
{
    (void)state;
    assert_refused(run_options(options_with(PLAIN_CASE "SummaryFileName = summary.csv"),
                               &(watcher){.cue = "Finished frame 2"}, NULL, &error),
                   "cancelled");
    assert_non_null(strstr(summary_line(0), "PVI,FOPR,FWPR,FLPR,FOPT,"));
    assert_true(*summary_line(3) && !*summary_line(4));
    write_text("notes.csv", "Time,Oil\n");
    const uint64_t before = fingerprint("notes.csv");
    assert_refused(run_options(options_with(PLAIN_CASE "SummaryFileName = notes.csv"), NULL, NULL, &error),
                   "SummaryFileName: 'notes.csv' is some other file");
    assert_int_equal(fingerprint("notes.csv"), before);
    watcher seen = {0};
    assert_refused(run_options(options_with(PLAIN_CASE "SummaryFileName = no/such.csv"), &seen, NULL, &error),
                   "SummaryFileName: cannot write 'no/such.csv'");
    assert_in_range(seen.reports, 0, 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(frames_run_from_zero_to_the_end),
        cmocka_unit_test(bad_times_and_dates_are_refused),
        cmocka_unit_test(times_become_dates),
        test_in_folder(listed_times_resume_where_they_agree),
        test_in_folder(the_summary_has_eclipses_names_and_signs),
        test_in_folder(a_cancelled_run_leaves_its_summary_and_harms_no_other_file),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
