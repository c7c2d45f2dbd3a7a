/* Time of flight, regions and the Lorenz coefficient, against exact values. */
#include "diagnostics/diagnostics.h"
#include "support/flooding.h"

#define CLOSED "XMinCondition = NoFlow; XMaxCondition = NoFlow"

typedef struct diagnosis {
    const double *forward, *backward, *sweep, *drainage;
    double lorenz;
} diagnosis;

static flooding start(const char *settings, mrcm_rock *rock)
{
    return start_flooding(options_with("FlowSolver = Fine; Threads = 1; %s", settings), rock, NULL, NULL);
}

static diagnosis diagnose(flooding *flood)
{
    mrcm_fields fields = {0};
    double lorenz = NAN;
    assert_ok(mrcm_diagnose(flood->model, &flood->fluxes, &fields, &flood->arena, &lorenz, &error));
    return (diagnosis){mrcm_fields_values(&fields, "ForwardTimeOfFlight", NULL),
                       mrcm_fields_values(&fields, "BackwardTimeOfFlight", NULL),
                       mrcm_fields_values(&fields, "SweepRegion", NULL),
                       mrcm_fields_values(&fields, "DrainageRegion", NULL), lorenz};
}

static void uniform_flow_has_exact_times_and_no_heterogeneity(void **state)
{
    (void)state;
    flooding flood = start(
        "Rock = Uniform; Cells = 20 3 2; DomainSize = 5 2 3; Porosity = 0.3; XMinValue = -2; XMaxValue = 2", NULL);
    const diagnosis found = diagnose(&flood);
    for (int cell = 0; cell < flood.cell_count; cell++) {
        const double x = (cell % 20 + 0.5) * 0.25;
        assert_near(found.forward[cell], 0.3 * x / 2.0, 1e-11);
        assert_near(found.backward[cell], 0.3 * (5.0 - x) / 2.0, 1e-11);
        assert_true(found.sweep[cell] == 1 && found.drainage[cell] == 2);
    }
    assert_near(found.lorenz, 0.0, 1e-11);
    end_flooding(&flood);
}

/* Four rows: permeabilities 1 and 9, an inactive one, and one that is blocked at both ends. */
static void layers_have_the_lorenz_coefficient_of_their_rates(void **state)
{
    (void)state;
    const double permeability[] = {1, 1, 1, 9, 9, 9, 0, 0, 0, 0, 1, 0};
    mrcm_rock *rock = NULL;
    assert_ok(mrcm_rock_create((int[]){3, 4, 1}, (double[]){1, 1, 1}, NULL, &rock, &error));
    assert_ok(mrcm_rock_set_permeability(rock, permeability, 1, &error));
    flooding flood = start("XMinCondition = Pressure; XMaxCondition = Pressure; XMinValue = 30; XMaxValue = 0", rock);
    const diagnosis found = diagnose(&flood);
    assert_near(found.forward[1], 1.5, 1e-11);
    assert_near(found.forward[4], 1.5 / 9, 1e-11);
    assert_true(found.forward[7] == 0.0 && found.sweep[7] == 0 && found.sweep[10] == 0 && found.drainage[10] == 0);
    assert_near(found.forward[10], MRCM_LONGEST_FLIGHT * 7 / 10, 1e-8);
    /* The curve runs through (3/7, 0.9) and (6/7, 1), but for the little that the pocket is taken to carry. */
    assert_near(found.lorenz, 2.0 * (3 * 0.45 + 3 * 0.95 + 1.0) / 7 - 1.0, 1e-4);
    end_flooding(&flood);
}

static void a_five_spot_has_four_equal_drainage_regions(void **state)
{
    (void)state;
    flooding flood = start("Rock = Uniform; Cells = 21 21 1;" CLOSED "; Wells = I i=11 j=11 rate=4\nA i=1 j=1 rate=-1\n"
                           "B i=21 j=1 rate=-1\nC i=1 j=21 rate=-1\nD i=21 j=21 rate=-1",
                           NULL);
    const diagnosis found = diagnose(&flood);
    int size[4] = {0};
    for (int cell = 0; cell < 21 * 21; cell++) {
        const int i = cell % 21, j = cell / 21, producer = (int)found.drainage[cell] - MRCM_SIDES - 2;
        assert_true(found.sweep[cell] == MRCM_SIDES + 1);
        assert_in_range(producer, 0, 3);
        if (i != 10 && j != 10)
            assert_int_equal(producer, (i > 10) + 2 * (j > 10));
        size[producer]++;
    }
    for (int producer = 0; producer < 4; producer++)
        assert_in_range(size[producer], 110, 111); /* 441 is odd */
    end_flooding(&flood);
}

/* In any steady flow, what leaves has stayed for the pore volume over the rate, on average. */
static void mean_time_of_flight_is_the_turnover_time_with_cycles_too(void **state)
{
    (void)state;
    flooding flood = start("Cells = 14 12 6; Contrast = 100; Porosity = 0.2", NULL);
    add_vortices(&flood, 0.5, 6.0, 7);
    const diagnosis found = diagnose(&flood);
    const mrcm_model *model = flood.model;
    double volume[2] = {0};
    for (int opening = 0; opening < model->opening_count; opening++) {
        const int cell = model->openings[opening].cell;
        const double inflow = flood.fluxes.inflow[opening];
        double throughput = 0.5 * fabs(inflow);
        for (int axis = 0; axis < 3; axis++)
            throughput += 0.5 * (fabs(flood.fluxes.face[axis][cell]) +
                                 fabs(flood.fluxes.face[axis][cell - model->grid.stride[axis]]));
        const double to_centre = inflow > 0.0 ? found.backward[cell] : found.forward[cell];
        volume[inflow > 0.0] += fabs(inflow) * (to_centre + 0.5 * model->pore_volume[cell] / throughput);
    }
    assert_near(volume[0], 0.2, 1e-7);
    assert_near(volume[1], 0.2, 1e-7);
    end_flooding(&flood);
}

static void no_injection_is_refused(void **state)
{
    (void)state;
    flooding flood = start("Cells = 4 4 1;" CLOSED, NULL);
    mrcm_fields fields = {0};
    assert_refused(mrcm_diagnose(flood.model, &flood.fluxes, &fields, &flood.arena, NULL, &error), "no injection");
    end_flooding(&flood);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(uniform_flow_has_exact_times_and_no_heterogeneity),
        cmocka_unit_test(layers_have_the_lorenz_coefficient_of_their_rates),
        cmocka_unit_test(a_five_spot_has_four_equal_drainage_regions),
        cmocka_unit_test(mean_time_of_flight_is_the_turnover_time_with_cycles_too),
        cmocka_unit_test(no_injection_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
