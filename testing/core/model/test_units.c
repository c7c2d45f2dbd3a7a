/* The three systems of units. */
#include "support/saved_runs.h"

/* In SI, from NIST Special Publication 811; the millidarcy is 1e-10 / 101325 m2. */
typedef struct unit_system {
    const char *name;
    double length, permeability, viscosity, pressure, time, volume, density;
} unit_system;

static const unit_system systems[] = {
    {"Consistent", 1, 1, 1, 1, 1, 1, 1},
    {"Metric", 1, 9.869232667160e-16, 1e-3, 1e5, 86400, 1, 1},
    {"Field", 0.3048, 9.869232667160e-16, 1e-3, 6894.757293168, 86400, 0.158987294928, 16.01846337396}};

/* Gravity, a side with a flux, a side with a pressure, a point source, and wells on rate and on pressure. */
static mrcm_results *flood_in(const unit_system *units, const char *solver)
{
    const double metre = 1 / units->length, second = 1 / units->time, rate = units->time / units->volume;
    return results_of(options_with(
        "Units = %s; FlowSolver = %s; Subdomains = 3 2 1; Threads = 1; NewtonTolerance = 1e-12; Cells = 9 6 3;"
        "Contrast = 100; Porosity = 0.2; DomainSize = %.17g %.17g %.17g; Permeability = %.17g;"
        "WaterViscosity = %.17g; OilViscosity = %.17g; WaterDensity = %.17g; OilDensity = %.17g;"
        "Gravity = 0 0 %.17g; XMinValue = %.17g; XMaxCondition = Pressure; XMaxValue = %.17g;"
        "TimeUnit = Time; EndTime = %.17g; ReportSteps = 4; Wells = I i=2 j=2 rate=%.17g radius=%.17g\n"
        "P i=7 j=5 bhp=%.17g radius=%.17g skin=1\nS i=5 j=1 k=2 rate=%.17g\nI from=%.17g rate=%.17g",
        units->name, solver, 90 * metre, 72 * metre, 12 * metre, 2e-13 / units->permeability, 5e-4 / units->viscosity,
        3e-3 / units->viscosity, 1020 / units->density, 850 / units->density, 9.8 * metre, -2e-7 * metre / second,
        2e7 / units->pressure, 4e6 * second, 1e-3 * rate, 0.1 * metre, 1.9e7 / units->pressure, 0.1 * metre,
        -2e-4 * rate, 1.5e6 * second, 5e-4 * rate));
}

static void assert_scaled(const double *values, double unit, const double *in_si, int count)
{
    double size = 0.0, difference = 0.0;
    for (int index = 0; index < count; index++) {
        size += fabs(in_si[index]);
        difference += fabs(values[index] * unit - in_si[index]);
    }
    assert_at_most(difference / size, 1e-10);
}

static void assert_same_flood(mrcm_results *results, const unit_system *units, mrcm_results *in_si)
{
    const mrcm_fields *frame, *si_frame;
    assert_ok(mrcm_results_frame(results, 4, &frame, &error));
    assert_ok(mrcm_results_frame(in_si, 4, &si_frame, &error));
    const struct {
        const char *name;
        double unit;
    } fields[] = {{"Saturation", 1}, {"Pressure", units->pressure}, {"Velocity", units->length / units->time}},
      columns[] = {{"Time", units->time},
                   {"PVI", 1},
                   {"Recovery", 1},
                   {"OilProduced", units->volume},
                   {"I:BHP", units->pressure},
                   {"P:OilRate", units->volume / units->time}};
    for (size_t index = 0; index < sizeof fields / sizeof *fields; index++) {
        int components;
        const double *values = mrcm_fields_values(frame, fields[index].name, &components);
        assert_scaled(values, fields[index].unit, mrcm_fields_values(si_frame, fields[index].name, NULL),
                      components * 9 * 6 * 3);
    }
    assert_int_equal(mrcm_results_row_count(results), mrcm_results_row_count(in_si));
    for (size_t index = 0; index < sizeof columns / sizeof *columns; index++)
        assert_scaled(mrcm_results_column(results, columns[index].name), columns[index].unit,
                      mrcm_results_column(in_si, columns[index].name), mrcm_results_row_count(results));
}

static void one_case_agrees_in_every_system(void **state)
{
    (void)state;
    for (int is_fine = 0; is_fine < 2; is_fine++) {
        const char *solver = is_fine ? "Fine" : "MRCM";
        mrcm_results *in_si = flood_in(&systems[0], solver);
        for (int system = 1; system < 3; system++) {
            mrcm_results *results = flood_in(&systems[system], solver);
            assert_same_flood(results, &systems[system], in_si);
            mrcm_results_destroy(results);
        }
        mrcm_results_destroy(in_si);
    }
}

/* Darcy's law with the constants of the engineering handbooks. */
static void linear_flow_has_the_handbook_rate(void **state)
{
    (void)state;
    const double constants[] = {1, 0.00852702, 0.00112712};
    for (int system = 0; system < 3; system++) {
        mrcm_results *results = results_of(
            options_with("Units = %s; Rock = Uniform; Permeability = 100; Cells = 10 2 2; DomainSize = 2000 300 20;"
                         "OilViscosity = 2; XMinCondition = Pressure; XMinValue = 2000; XMaxCondition = Pressure;"
                         "XMaxValue = 1990; ReportSteps = 1; Threads = 1",
                         systems[system].name));
        const double rate = constants[system] * 100 * (300 * 20) * 10 / (2 * 2000);
        assert_near(mrcm_results_column(results, "OilRate")[0] / rate, 1, 5e-6);
        mrcm_results_destroy(results);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_case_agrees_in_every_system),
        cmocka_unit_test(linear_flow_has_the_handbook_rate),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
