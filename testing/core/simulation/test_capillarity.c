/* Runs with capillary pressure, against solutions that are known. */
#include "support/fluid_cases.h"

#include <stdlib.h>

/* Quadratic curves, an oil twice as viscous as water, and Pc = s^(-1/2). */
#define ROD CLOSED_BOX "OilViscosity = 2; EntryPressure = 1; PoreSizeIndex = 2; TimeUnit = Time; ReportSteps = 1;"

enum { SAMPLES = 2000 };

static double water_mobility(double saturation)
{
    return saturation * saturation;
}

static double oil_mobility(double saturation)
{
    return (1.0 - saturation) * (1.0 - saturation) / 2.0;
}

static double pc_steepness(double saturation)
{
    return 0.5 * pow(saturation, -1.5);
}

/* McWhorter and Sunada (1990): where saturations lie at time 1, as water enters from a face held at `held` and as much
 * oil leaves. Their fraction F of the water flux solves an integral equation, here by iteration. */
static void solve_imbibition(double initial, double held, double place[SAMPLES])
{
    const double width = (held - initial) / SAMPLES;
    double fraction[SAMPLES], moment = 0.0;
    for (int sample = 0; sample < SAMPLES; sample++)
        fraction[sample] = (sample + 0.5) / SAMPLES;
    for (int iteration = 0; iteration < 30; iteration++) {
        double mass = 0.0;
        moment = 0.0;
        for (int sample = SAMPLES - 1; sample >= 0; sample--) {
            const double saturation = initial + (sample + 0.5) * width;
            const double diffusivity =
                pc_steepness(saturation) / (1.0 / water_mobility(saturation) + 1.0 / oil_mobility(saturation));
            const double part = diffusivity / fraction[sample] * width;
            place[sample] = mass + 0.5 * part;
            fraction[sample] = moment + 0.5 * width * (mass + 0.25 * part);
            moment += width * (mass + 0.5 * part);
            mass += part;
        }
        for (int sample = 0; sample < SAMPLES; sample++)
            fraction[sample] = 1.0 - fraction[sample] / moment;
    }
    for (int sample = 0; sample < SAMPLES; sample++)
        place[sample] *= sqrt(2.0 / moment);
}

/* Relative to the water that has entered. The first cell is so large and permeable that it holds the face. */
static double imbibition_error(int cells, const double place[SAMPLES], double initial, double held)
{
    const double length = 2.5, size = length / cells;
    fluid_case made =
        start_case(options_with(ROD "Cells = %d 1 1; DomainSize = %.17g 1 1; EndTime = 1; StepsPerReport = %d",
                                cells + 1, length + size, cells));
    double *values = calloc(3 * (size_t)made.cell_count, sizeof *values);
    double *volume = values + made.cell_count, *permeability = volume + made.cell_count;
    for (int cell = 0; cell <= cells; cell++) {
        values[cell] = cell == 0 ? held : initial;
        volume[cell] = cell == 0 ? 1e4 : size;
        permeability[cell] = cell == 0 ? 1e4 : 1.0;
    }
    set_runs(&made, MRCM_ARRAY_SATURATION, made.cell_count, values);
    assert_ok(mrcm_rock_set_permeability(made.rock, permeability, 1, &error));
    assert_ok(mrcm_rock_set_geometry(made.rock, MRCM_GEOMETRY_PORE_VOLUME, volume, &error));
    run_fluid_case(&made);
    for (int cell = 1; cell <= cells; cell++) {
        values[cell] = 0.0;
        for (int sample = 0; sample < SAMPLES; sample++)
            values[cell] += (held - initial) / SAMPLES * fmin(fmax(place[sample] / size - (cell - 1), 0.0), 1.0);
        volume[cell] = last_array(&made, "Saturation")[cell] - initial;
    }
    const double difference = relative_difference(volume + 1, values + 1, cells);
    free(values);
    end_case(&made);
    return difference;
}

static void assert_first_order(const double errors[3])
{
    assert_at_most(errors[1], 0.65 * errors[0]);
    assert_at_most(errors[2], 0.65 * errors[1]);
    assert_at_most(errors[2], 0.04);
}

static void imbibition_converges_to_mcwhorter_and_sunadas(void **state)
{
    (void)state;
    double place[SAMPLES], errors[3];
    solve_imbibition(0.05, 0.8, place);
    for (int level = 0; level < 3; level++)
        errors[level] = imbibition_error(50 << level, place, 0.05, 0.8);
    assert_first_order(errors);
}

/* In steady flow, Pc changes by the difference of the phases' pressure gradients. */
static double steady_slope(double saturation, double water_flux, double oil_flux)
{
    return (oil_flux / oil_mobility(saturation) - water_flux / water_mobility(saturation)) / pc_steepness(saturation);
}

/* Both phases pass from one rock into another whose Pc is `ratio` times as great. The second keeps the injected
 * saturation. In the first, the saturation bends to meet the second's Pc at their boundary. */
static double end_effect_error(int cells, double ratio)
{
    const double injected = 0.4, flux = 1.0;
    const double water = flux / (1.0 + oil_mobility(injected) / water_mobility(injected));
    fluid_case made = start_case(options_with(
        ROD "Cells = %d 1 1; DomainSize = 2 1 1; XMinCondition = Flux; XMinValue = %g; XMaxCondition = Pressure;"
            "InjectedSaturation = %g; InitialSaturation = %g; EndTime = 40; StepsPerReport = 60",
        2 * cells, -flux, injected, injected));
    assert_ok(load_case(&made, &error));
    const double greatest = mrcm_curves_at(&made.model->curves, 0, 0.0).pc;
    SET_RUNS(&made, PCW, greatest, ratio * greatest);
    run_fluid_case(&made);
    const double *saturation = last_array(&made, "Saturation");
    enum { PARTS = 50 };
    const double step = -1.0 / (cells * PARTS);
    double exact = injected / (ratio * ratio), difference = 0.0, effect = 0.0;
    for (int cell = cells - 1; cell >= 0; cell--) {
        double mean = 0.0;
        for (int part = 0; part < PARTS; part++) {
            const double halfway = exact + 0.5 * step * steady_slope(exact, water, flux - water);
            exact += step * steady_slope(halfway, water, flux - water);
            mean += halfway / PARTS;
        }
        difference += fabs(saturation[cell] - mean) + fabs(saturation[cells + cell] - injected);
        effect += fabs(mean - injected);
    }
    end_case(&made);
    return difference / effect;
}

static void the_end_effect_at_a_change_of_rock_converges(void **state)
{
    (void)state;
    const double ratios[] = {0.85, 1.4};
    for (int index = 0; index < 2; index++) {
        double errors[3];
        for (int level = 0; level < 3; level++)
            errors[level] = end_effect_error(50 << level, ratios[index]);
        assert_first_order(errors);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(imbibition_converges_to_mcwhorter_and_sunadas),
                                       cmocka_unit_test(the_end_effect_at_a_change_of_rock_converges)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
