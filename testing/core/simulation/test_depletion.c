/* A closed, compressible reservoir, against its material balance. */
#include "support/fluid_cases.h"

#define RESERVOIR CLOSED_BOX "Units = Metric; Porosity = 0.2; TimeUnit = Time; InitialPressure = 300;"

static double expansion(double exponent)
{
    return 1.0 + exponent + 0.5 * exponent * exponent;
}

/* The pores that the water leaves, filled with oil, at the surface. */
static double oil_held(double pressure)
{
    const double rise = pressure - 300.0, pores = 2e5 * expansion(6e-5 * rise);
    return (pores - 0.2 * 2e5 / expansion(4e-5 * rise)) * expansion(2e-4 * rise) / 1.25;
}

static void a_closed_tank_follows_its_material_balance(void **state)
{
    (void)state;
    const char *const ways[] = {"FlowSolver = Fine", "Scheme = SFI", "StepControl = Automatic", ""};
    for (int way = 0; way < 4; way++) {
        fluid_case made = start_case(options_with(
            RESERVOIR "Cells = 10 10 1; DomainSize = 200 200 25; Permeability = 1e5; Subdomains = 2 2 1; %s;"
                      "ReferencePressure = 300; WaterCompressibility = 4e-5; OilCompressibility = 2e-4;"
                      "RockCompressibility = 6e-5; OilVolumeFactor = 1.25; WaterVolumeFactor = 1.03;"
                      "InitialSaturation = 0.2; ResidualWater = 0.25; EndTime = 100; ReportSteps = 20;"
                      "Wells = P i=3 j=4 rate=-70 radius=0.1",
            ways[way]));
        run_fluid_case(&made);
        const double *time = mrcm_results_column(made.results, "Time");
        const double *pressure = mrcm_results_column(made.results, "AveragePressure");
        const double *oil = mrcm_results_column(made.results, "OilProduced");
        const int rows = mrcm_results_row_count(made.results);
        for (int row = 0; row < rows; row++) {
            assert_near(oil[row], 70.0 * time[row], 1e-3 * 7000.0);
            assert_near(oil_held(300.0) - oil_held(pressure[row]), oil[row], 1e-3 * 7000.0);
        }
        assert_at_most(pressure[rows - 1], 120.0);
        end_case(&made);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_closed_tank_follows_its_material_balance)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
