/* Transport against exact solutions, MRST's results, and the claims of the paper. */
#include "support/flooding.h"
#include "support/paper.h"

#include <stdio.h>
#include <stdlib.h>

static const char *const SOLVERS[] = {"Reordered",  "InflectionPoint", "Dogleg",
                                      "Reflective", "UnderRelaxation", "Explicit"};
enum { REORDERED, INFLECTION_POINT, DOGLEG, REFLECTIVE, UNDER_RELAXATION, EXPLICIT, SOLVER_COUNT };

#define CLOSED "XMinCondition = NoFlow; XMaxCondition = NoFlow"

static flooding start(int solver, const char *settings, const double *saturation)
{
    return start_flooding(
        options_with("FlowSolver = Fine; Threads = 1; TransportSolver = %s; %s", SOLVERS[solver], settings), NULL, NULL,
        saturation);
}

static void read_numbers(const char *name, double *values, int count)
{
    FILE *file = fopen(data_file(name), "re");
    assert_non_null(file);
    char word[64];
    for (int index = 0; index < count; index++) {
        assert_int_equal(fscanf(file, "%63s", word), 1);
        values[index] = strtod(word, NULL);
    }
    fclose(file);
}

static void assert_matches(const flooding *flood, const char *reference)
{
    read_numbers(reference, flood->next, flood->cell_count);
    assert_at_most(largest_difference(flood->saturation, flood->next, flood->cell_count), 1e-6);
}

/* For f = M s^2 / (M s^2 + (1 - s)^2) with M = 10: a shock up to 1 / sqrt(1 + M), and behind it f'(s) = x / t. */
static double wave_speed(double s)
{
    const double total = 10.0 * s * s + (1.0 - s) * (1.0 - s);
    return 20.0 * s * (1.0 - s) / (total * total);
}

static double buckley_leverett(double speed)
{
    double low = 1.0 / sqrt(11.0), high = 1.0;
    if (speed > wave_speed(low))
        return 0.0;
    while (high - low > 1e-12)
        *(wave_speed(0.5 * (low + high)) > speed ? &low : &high) = 0.5 * (low + high);
    return low;
}

/* With residual saturations of 0.2 and 0.3, and end points that leave M at 10, only the scale of s changes. */
static double error_of_line_flood(int solver, int cells, bool residuals)
{
    const double lowest = residuals ? 0.2 : 0.0, span = residuals ? 0.5 : 1.0;
    char settings[256];
    snprintf(settings, sizeof settings, "Rock = Uniform; Cells = %d 1 1; %s", cells,
             residuals ? "ResidualWater = 0.2; ResidualOil = 0.3; InitialSaturation = 0.2; WaterEndPoint = 0.4;"
                         "OilEndPoint = 0.8; OilViscosity = 20"
                       : "");
    flooding flood = start(solver, settings, NULL);
    for (int step = 0; step < cells / 2; step++)
        move_water(&flood, 0.3 * span / (0.5 * cells));
    for (int cell = 0; cell < cells; cell++)
        flood.next[cell] = lowest + span * buckley_leverett((cell + 0.5) / cells / 0.3);
    double error = 0.0;
    for (int cell = 0; cell < cells; cell++)
        error += fabs(flood.saturation[cell] - flood.next[cell]) / (span * cells);
    end_flooding(&flood);
    return error;
}

static void a_line_flood_converges_to_buckley_leverett(void **state)
{
    (void)state;
    for (int solver = 0; solver < SOLVER_COUNT; solver++) {
        const double coarse = error_of_line_flood(solver, 50, false), fine = error_of_line_flood(solver, 200, false);
        print_message("%s: error %.4f in 50 cells, %.4f in 200\n", SOLVERS[solver], coarse, fine);
        assert_at_most(fine, 0.4 * coarse);
        assert_near(error_of_line_flood(solver, 50, true), coarse, 1e-7);
    }
    assert_at_most(error_of_line_flood(REORDERED, 1600, false), 0.005);
}

/* Straight curves and equal viscosities, at the CFL step, move the water exactly one cell. */
static void explicit_substeps_are_as_long_as_is_stable(void **state)
{
    (void)state;
    flooding flood =
        start(EXPLICIT, "Rock = Uniform; Cells = 20 1 1; WaterExponent = 1; OilExponent = 1; OilViscosity = 1", NULL);
    assert_near(cfl_step(&flood), 0.05, 1e-12);
    move_water(&flood, 0.35);
    assert_int_equal(flood.iterations, 7);
    for (int cell = 0; cell < 20; cell++)
        assert_near(flood.saturation[cell], cell < 7, 1e-10);
    end_flooding(&flood);
}

static void implicit_solvers_agree_on_the_gaussian_field(void **state)
{
    (void)state;
    for (int multiple = 1; multiple <= 100; multiple *= 10) {
        flooding floods[EXPLICIT];
        for (int solver = 0; solver < EXPLICIT; solver++) {
            flooding *flood = &floods[solver];
            *flood = start(solver, "", NULL);
            for (int step = 0; step < 3; step++) {
                move_water(flood, multiple * cfl_step(flood));
                solve_flow(flood);
            }
            assert_at_most(largest_difference(flood->saturation, floods[0].saturation, flood->cell_count), 1e-8);
        }
        /* As the paper finds. */
        assert_true(floods[INFLECTION_POINT].iterations < floods[UNDER_RELAXATION].iterations);
        if (multiple <= 10)
            assert_true(2 * floods[DOGLEG].iterations < floods[UNDER_RELAXATION].iterations &&
                        2 * floods[REFLECTIVE].iterations < floods[UNDER_RELAXATION].iterations);
        for (int solver = 0; solver < EXPLICIT; solver++)
            end_flooding(&floods[solver]);
    }
}

static void layer_36_matches_mrst(void **state)
{
    (void)state;
    flooding flood = start(REORDERED, layer_36_case(), NULL);
    inject(&flood, 0.11, 32);
    assert_matches(&flood, "reference/layer36_fine_saturation.txt");
    end_flooding(&flood);
}

static void a_block_of_spe10_matches_mrst(void **state)
{
    (void)state;
    char settings[4500];
    snprintf(settings, sizeof settings,
             "Rock = File; FileName = %s; FileWindow = 1 30 1 55 1 10; FileCellSize = 20 10 2;" CLOSED
             "; Wells = INJ i=1 j=1 k=1 rate=1\nPROD i=30 j=55 k=10 rate=-1",
             data_file("spe10/spe_perm.dat"));
    flooding flood = start(REORDERED, settings, NULL);
    inject(&flood, 0.2, 20);
    assert_matches(&flood, "reference/block3d_fine_saturation.txt");
    end_flooding(&flood);
}

static void layer_36_takes_two_steps_of_thousands_of_cfl(void **state)
{
    (void)state;
    flooding reordered = start(REORDERED, layer_36_case(), NULL),
             newton = start(INFLECTION_POINT, layer_36_case(), NULL);
    inject(&reordered, 0.11, 2);
    inject(&newton, 0.11, 2);
    assert_at_most(largest_difference(reordered.saturation, newton.saturation, newton.cell_count), 1e-8);
    move_water(&reordered, 4096 * cfl_step(&reordered));
    end_flooding(&reordered);
    end_flooding(&newton);
}

/* In a column, where transport alone decides. The oil's mobility vanishes as the square, so the last of it leaves
 * slowly. */
static void every_solver_sinks_water_through_oil(void **state)
{
    (void)state;
    enum { CELLS = 20 };
    double upside_down[CELLS];
    for (int cell = 0; cell < CELLS; cell++)
        upside_down[cell] = cell >= CELLS / 2;
    for (int solver = 0; solver < SOLVER_COUNT; solver++) {
        flooding flood = start(solver, "Cells = 1 20 1; Contrast = 10; Gravity = 0 -1 0;" CLOSED, upside_down);
        for (int step = 0; step < 8; step++) {
            move_water(&flood, 1000 * cfl_step(&flood));
            solve_flow(&flood);
        }
        for (int cell = 0; cell < CELLS; cell++)
            assert_near(flood.saturation[cell], 1.0 - upside_down[cell], 0.1);
        end_flooding(&flood);
    }
}

static void tiny_pore_volumes_need_no_shorter_step(void **state)
{
    (void)state;
    static double porosity[60 * 220];
    read_numbers("spe10/layer01_porosity.txt", porosity, 60 * 220);
    for (int raised = 0; raised <= 1; raised++) {
        for (int cell = 0; raised && cell < 60 * 220; cell++)
            porosity[cell] = fmax(porosity[cell], 1e-7);
        mrcm_options *options =
            options_with("Rock = File; FileName = %s; FileWindow = 1 60 1 220 1 1; FileCellSize = 20 10 2;"
                         "Threads = 1; Wells = INJ i=30 j=1 rate=1\nPROD i=30 j=220 rate=-1;" CLOSED,
                         data_file("spe10/spe_perm.dat"));
        mrcm_rock *rock = NULL;
        assert_ok(mrcm_rock_from_options(options, NULL, &rock, &error));
        assert_ok(mrcm_rock_set_porosity(rock, porosity, &error));
        flooding flood = start_flooding(options, rock, NULL, NULL);
        inject(&flood, 1.0, 10);
        end_flooding(&flood);
    }
}

static void threads_change_nothing(void **state)
{
    (void)state;
    flooding flood = start(REORDERED, "Cells = 256 400 1; FlowSolver = MRCM; FlowInformed = 0", NULL);
    add_vortices(&flood, 0.002, 4.0, 1);
    mrcm_options *options = options_with("Threads = 3");
    mrcm_transport *threaded = NULL;
    mrcm_transport_report report;
    double *after = NULL;
    assert_ok(mrcm_transport_create(flood.model, options, &threaded, &error));
    assert_ok(mrcm_grid_new_padded(&flood.model->grid, &flood.arena, &after, &error));
    for (int step = 0; step < 2; step++) {
        assert_ok(transport_step(threaded, &flood.fluxes, 0.2, flood.saturation, after, NULL, &report, &error));
        flood.iterations = 0;
        move_water(&flood, 0.2);
        assert_memory_equal(after, flood.saturation, flood.cell_count * sizeof *after);
        assert_int_equal(report.iterations, flood.iterations);
        double stable_step = NAN;
        assert_ok(mrcm_transport_cfl_step(threaded, &flood.fluxes, &stable_step, &error));
        assert_true(stable_step == cfl_step(&flood));
    }
    mrcm_transport_destroy(threaded);
    mrcm_options_destroy(options);
    end_flooding(&flood);
}

static void nan_never_converges_and_leaves_no_trace(void **state)
{
    (void)state;
    for (int choice = 0; choice < 2 * SOLVER_COUNT; choice++) {
        const char *settings = choice % 2 ? "Cells = 6 5 1; Contrast = 10; Gravity = 0 -0.01 0" : "Cells = 6 5 1";
        flooding flood = start(choice / 2, settings, NULL), fresh = start(choice / 2, settings, NULL);
        mrcm_transport_report report;
        flood.fluxes.face[0][14] = NAN;
        assert_ok(
            transport_step(flood.transport, &flood.fluxes, 0.1, flood.saturation, flood.next, NULL, &report, &error));
        assert_non_null(report.failure);
        flood.fluxes.face[0][14] = fresh.fluxes.face[0][14];
        move_water(&flood, 0.1);
        move_water(&fresh, 0.1);
        assert_memory_equal(flood.saturation, fresh.saturation, flood.cell_count * sizeof(double));
        end_flooding(&flood);
        end_flooding(&fresh);
    }
}

static bool refuse(void *context, double fraction, const char *text)
{
    (void)context, (void)fraction, (void)text;
    return false;
}

static void long_solves_can_be_cancelled(void **state)
{
    (void)state;
    const mrcm_monitor monitor = {.progress = refuse};
    for (int solver = 0; solver < SOLVER_COUNT; solver++) {
        flooding flood = start(solver, solver == REORDERED ? "Cells = 200 200 1; Gravity = 0 -0.1 0" : "", NULL);
        mrcm_transport_report report;
        mrcm_error error = {0};
        assert_int_equal(transport_step(flood.transport, &flood.fluxes, 2.0, flood.saturation, flood.next, &monitor,
                                        &report, &error),
                         MRCM_CANCELLED);
        move_water(&flood, cfl_step(&flood));
        end_flooding(&flood);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_line_flood_converges_to_buckley_leverett),
        cmocka_unit_test(explicit_substeps_are_as_long_as_is_stable),
        cmocka_unit_test(implicit_solvers_agree_on_the_gaussian_field),
        cmocka_unit_test(layer_36_matches_mrst),
        cmocka_unit_test(a_block_of_spe10_matches_mrst),
        cmocka_unit_test(layer_36_takes_two_steps_of_thousands_of_cfl),
        cmocka_unit_test(every_solver_sinks_water_through_oil),
        cmocka_unit_test(tiny_pore_volumes_need_no_shorter_step),
        cmocka_unit_test(threads_change_nothing),
        cmocka_unit_test(nan_never_converges_and_leaves_no_trace),
        cmocka_unit_test(long_solves_can_be_cancelled),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
