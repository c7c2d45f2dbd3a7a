/* Floods that capillarity or gravity rules, against OPM Flow 2022.10 on the same decks. Its steps were of at most 1 day
 * in LAYERED.DATA, 2 days without its capillary pressure, and 5 days in THICK.DATA. */
#include "mrcm/deck.h"
#include "support/fluid_cases.h"

enum { REPORTS = 5 };

static void assert_oil(const char *deck, bool has_capillarity, const double expected[REPORTS])
{
    const char *const ways[] = {"FlowSolver = Fine; StepsPerReport = 50", "StepsPerReport = 50",
                                "StepControl = Automatic"};
    for (int way = 0; way < 3; way++) {
        fluid_case made = {.options = options_with("FileName = " STORED_DATA "/%s; Threads = 1; %s", deck, ways[way])};
        assert_ok(mrcm_deck_read(made.options, NULL, &made.rock, &error));
        made.cell_count = made.rock->grid.cell_count;
        if (!has_capillarity)
            SET_RUNS(&made, PCW, 0.0);
        run_fluid_case(&made);
        const double *time = mrcm_results_column(made.results, "Time");
        const double *oil = mrcm_results_column(made.results, "OilProduced");
        for (int report = 0, row = 0; report < REPORTS; report++) {
            while (time[row] < mrcm_results_frame_time(made.results, report + 1) - 1e-6)
                row++;
            assert_near(oil[row] / expected[report], 1.0, 0.02);
        }
        end_case(&made);
    }
}

static void capillarity_draws_water_into_tight_layers(void **state)
{
    (void)state;
    assert_oil("LAYERED.DATA", true, (double[]){739.8, 1337.6, 1583.4, 1714.0, 1799.7});
    assert_oil("LAYERED.DATA", false, (double[]){662.3, 794.0, 884.8, 962.5, 1029.3});
}

static void water_slumps_in_thick_layers(void **state)
{
    (void)state;
    assert_oil("THICK.DATA", true, (double[]){50997, 101631, 135334, 153626, 165609});
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(capillarity_draws_water_into_tight_layers),
                                       cmocka_unit_test(water_slumps_in_thick_layers)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
