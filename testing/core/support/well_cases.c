#include "support/well_cases.h"

#include "model/rock/rock.h"
#include "support/geometries.h"

#include <stdio.h>

enum { COLUMNS = 6, ROWS = 3, LAYERS = 12, CELLS = COLUMNS * ROWS * LAYERS };

const char *const TRANSPORT_SOLVERS[TRANSPORT_SOLVER_COUNT] = {"Reordered", "Explicit",   "InflectionPoint",
                                                               "Dogleg",    "Reflective", "UnderRelaxation"};

static int pick(uint64_t *seed, int count)
{
    return (int)(count * random_uniform(seed));
}

/* Weak, so that the flow around it drives more through its bore than the surface does. */
static int add_control(char *text, size_t size, uint64_t *seed)
{
    const int kind = pick(seed, 8);
    const double value = random_uniform(seed);
    return kind < 3 ? snprintf(text, size, "bhp=%g", 0.3 * value)
                    : snprintf(text, size, "rate=%g", kind == 3 ? 0.0 : 0.1 * (value - 0.5));
}

/* A strong pair drives the flow from the top of one end to the bottom of the other, past three long wells. */
static void write_wells(char *text, size_t size, uint64_t *seed)
{
    int length =
        snprintf(text, size, "I i=1 j=1 k=1 rate=1\nP i=%d j=%d k=%d bhp=0 radius=0.01", COLUMNS, ROWS, LAYERS);
    for (int well = 0; well < 3; well++) {
        const int column = 2 + pick(seed, COLUMNS - 2), row = 1 + pick(seed, ROWS);
        const int top = 1 + pick(seed, 3), bottom = pick(seed, 4) ? LAYERS - pick(seed, 3) : top + 1;
        length += snprintf(text + length, size - length, "\nW%d i=%d j=%d k=%d:%d radius=0.01 ", well, column, row, top,
                           bottom);
        length += add_control(text + length, size - length, seed);
        length += snprintf(text + length, size - length, "\nW%d from=%g ", well, 0.1 + 1.5 * random_uniform(seed));
        length += add_control(text + length, size - length, seed);
    }
}

mrcm_options *random_well_case(uint64_t seed, const char *settings)
{
    char wells[1024];
    write_wells(wells, sizeof wells, &seed);
    const int field = pick(&seed, 1000), has_gravity = pick(&seed, 2), is_sfi = pick(&seed, 2);
    const int has_residuals = pick(&seed, 2), injects_oil = pick(&seed, 3) == 0, tolerance = 1 + pick(&seed, 8);
    return options_with(
        "Cells = %d %d %d; DomainSize = 3 2 3; Contrast = 100; Seed = %d; Threads = 1; Subdomains = 1 1 3;"
        "XMinCondition = NoFlow; XMaxCondition = NoFlow; Gravity = 0 0 %g; Scheme = %s; ResidualWater = %g;"
        "ResidualOil = %g; InitialSaturation = 0.1; InjectedSaturation = %g; NewtonTolerance = 1e-%d; OilViscosity = 3;"
        "TimeUnit = Time; EndTime = 2; ReportSteps = 5; Wells = %s; %s",
        COLUMNS, ROWS, LAYERS, field, 5e-4 * has_gravity, is_sfi ? "SFI" : "SI", 0.1 * has_residuals,
        0.2 * has_residuals, injects_oil ? 0.5 : 1.0, tolerance, wells, settings);
}

mrcm_rock *rock_for_well_case(const mrcm_options *options, uint64_t seed)
{
    mrcm_rock *rock = NULL;
    assert_ok(mrcm_rock_from_options(options, NULL, &rock, &error));
    if (seed % 3 == 0) {
        fault_and_fold(rock, seed);
        return rock;
    }
    double volume[CELLS];
    for (int cell = 0; cell < CELLS; cell++)
        volume[cell] = pick(&seed, 30) ? 0.01 + 0.02 * random_uniform(&seed) : 1e-7;
    assert_ok(mrcm_rock_set_geometry(rock, MRCM_GEOMETRY_PORE_VOLUME, volume, &error));
    return rock;
}

static double history_at(const mrcm_results *results, const char *name, double time)
{
    int row = 0;
    while (mrcm_results_column(results, "Time")[row] < time * (1.0 - 1e-12))
        row++;
    return mrcm_results_column(results, name)[row];
}

void assert_phases_balance(mrcm_results *results, const mrcm_rock *rock)
{
    const double *volume = mrcm_rock_geometry(rock, MRCM_GEOMETRY_PORE_VOLUME, NULL);
    double water_at_start = 0.0;
    for (int index = 0; index < mrcm_results_frame_count(results); index++) {
        const mrcm_fields *frame = NULL;
        assert_ok(mrcm_results_frame(results, index, &frame, &error));
        const double *saturation = mrcm_fields_values(frame, "Saturation", NULL);
        double sums[2] = {0}; /* of pores and of water */
        for (int cell = 0; cell < rock->grid.cell_count; cell++) {
            if (volume[cell] > 0.0 && mrcm_grid_owns(&rock->grid, cell)) {
                assert_near(saturation[cell], 0.5, 0.5);
                sums[0] += volume[cell];
                sums[1] += volume[cell] * saturation[cell];
            }
        }
        assert_ok(mrcm_ranks_reduce(rock->grid.ranks, MRCM_SUM, sums, 2, &error));
        water_at_start = index == 0 ? sums[1] : water_at_start;
        const double time = mrcm_results_frame_time(results, index), gain = sums[1] - water_at_start;
        assert_near(history_at(results, "WaterInjected", time) - history_at(results, "WaterProduced", time), gain,
                    1e-9 * sums[0]);
        assert_near(history_at(results, "OilProduced", time) - history_at(results, "OilInjected", time), gain,
                    1e-9 * sums[0]);
        assert_at_most(history_at(results, "MassError", time), 1e-9);
    }
}
