/* Wells whose paths, connections and segments run through the cells of three ranks, against one. */
#include "parts.h"

#include "support/well_models.h"

#define CASE                                                                                                           \
    "DomainSize = 120 60 60; Permeability = 100; Contrast = 10; Porosity = 0.2; Gravity = 0 0 9.8;"                    \
    "InitialPressure = 200; RockCompressibility = 1e-4; FlowSolver = Fine; NewtonTolerance = 1e-9;"                    \
    "EndTime = 120; ReportSteps = 12;"

static const char WELLS[] = "I path=5,5,0;15,50,30;110,55,58 radius=0.1 rate=300 bhp=240\n"
                            "P declare i=12 j=1 depth=-20 crossflow=no\n"
                            "P connect i=2:12 j=1 k=2 direction=x radius=0.1\n"
                            "P connect i=12 j=1 radius=0.1 status=shut\n"
                            "P segment n=2 outlet=1 length=100 diameter=0.04\n"
                            "P segment n=3 outlet=2 length=60 diameter=0.03\n"
                            "P attach n=2\nP attach i=1:6 n=3\n"
                            "P oil=200 liquid=260 bhp=150 max_cut=0.3 workover=connection\n"
                            "P open from=20 i=12\n"
                            "NONE declare";

static void three_ranks_give_the_wells_of_one(void **state)
{
    (void)state;
    const char *const cases[] = {CASE "Cells = 12 4 3; Subdomains = 3 1 1", CASE "Cells = 12 3 12; Subdomains = 1 1 3"};
    const char *const columns[] = {"P:OilRate", "P:WaterRate", "P:BHP", "I:WaterRate", "I:BHP"};
    for (int index = 0; index < 2; index++) {
        mrcm_options *options = options_with_wells(cases[index], WELLS);
        mrcm_rock *rock = NULL;
        mrcm_results *whole = NULL;
        assert_ok(mrcm_rock_from_options(options, NULL, &rock, &error));
        assert_ok(mrcm_simulate(rock, NULL, options, NULL, &whole, &error));
        participant own = start_part(3);
        share_rock(&own, rock, options);
        assert_ok(simulate_part(&own, NULL, options, NULL, &error));
        const int rows = mrcm_results_row_count(whole);
        assert_int_equal(mrcm_results_row_count(own.results), rows);
        assert_true(mrcm_results_column(whole, "P:WaterProduced")[rows - 1] > 100);
        for (size_t column = 0; column < sizeof columns / sizeof *columns; column++)
            assert_at_most(relative_difference(mrcm_results_column(own.results, columns[column]),
                                               mrcm_results_column(whole, columns[column]), rows),
                           1e-4);
        end_part(&own);
        mrcm_results_destroy(whole);
        mrcm_rock_destroy(rock);
        mrcm_options_destroy(options);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(three_ranks_give_the_wells_of_one)};
    return cmocka_run_group_tests(tests, start_mpi, end_mpi);
}
