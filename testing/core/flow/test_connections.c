/* Flow on grids of cells and connections. */
#include "flow/multiscale/multiscale.h"
#include "support/flows.h"
#include "support/geometries.h"

#include <lapacke.h>
#include <stdlib.h>

static const char *const exact_solvers[] = {"FlowSolver = Fine", "PressureSpace = Full; FluxSpace = Full",
                                            "FlowInformed = 1; FlowTolerance = 0"};

static void assert_same_field(const mrcm_fields *fields, const mrcm_fields *expected, const char *name, int cell_count)
{
    int components;
    const double *values = mrcm_fields_values(expected, name, &components);
    double size = 1e-3;
    for (int index = 0; index < components * cell_count; index++)
        size = fmax(size, fabs(values[index]));
    assert_at_most(largest_difference(mrcm_fields_values(fields, name, NULL), values, (size_t)components * cell_count),
                   1e-8 * size);
}

static void moved_faces_change_nothing(void **state)
{
    (void)state;
    static const char *const cases[] = {
        "Cells = 23 19 1; Subdomains = 3 2 1; Gravity = 0 -0.01 0",
        "Cells = 10 9 8; Subdomains = 2 2 2; Gravity = 0.001 0 0.004; XMaxCondition = Hydrostatic",
        ("Cells = 10 9 8; Subdomains = 3 1 2; Gravity = 0 0 0.004; XMinCondition = NoFlow; XMaxCondition = NoFlow;"
         "Wells = I i=1 j=1 rate=1 radius=0.005\nP i=10 j=8 bhp=0 radius=0.005")};
    for (uint64_t seed = 0, draws = 1; seed < 18; seed++) {
        mrcm_options *options = options_with("Contrast = 1e4; OutputFaceFlux = 1; Seed = %d; %s; %s", (int)seed,
                                             exact_solvers[seed / 3 % 3], cases[seed % 3]);
        mrcm_rock *rock;
        mrcm_flow *flow[2];
        const mrcm_fields *fields[2];
        double saturation[720];
        for (int cell = 0; cell < 720; cell++)
            saturation[cell] = random_uniform(&draws);
        assert_ok(mrcm_rock_from_options(options, NULL, &rock, &error));
        for (int moved = 0; moved < 2; moved++) {
            if (moved)
                move_faces_to_connections(rock, 1.0 / 3.0, seed);
            assert_ok(mrcm_flow_create(rock, options, NULL, &flow[moved], &error));
            assert_ok(mrcm_flow_solve(flow[moved], saturation, 0.0, &fields[moved], &error));
        }
        for (int index = 0; index < mrcm_fields_count(fields[0]); index++)
            assert_same_field(fields[1], fields[0], mrcm_fields_name(fields[0], index), rock->grid.cell_count);
        mrcm_flow_destroy(flow[0]);
        mrcm_flow_destroy(flow[1]);
        mrcm_rock_destroy(rock);
        mrcm_options_destroy(options);
    }
}

/* The equations for the whole pressure, from the rock's arrays alone: viscosities 1 and 10, densities 3 and 1, gravity
 * 1, and a pressure of 5 on XMin and 0 on XMax. */
typedef struct dense_flow {
    int size;
    const double *saturation, *depth, *fit, *column;
    double *matrix, *right_side;
} dense_flow;

static double mobility_of(double saturation)
{
    return saturation * saturation + 0.1 * (1.0 - saturation) * (1.0 - saturation);
}

static double density_of(double saturation)
{
    return 1.0 + 2.0 * saturation * saturation / mobility_of(saturation);
}

static void join(dense_flow *dense, const mrcm_rock *rock, const long long cell[2], const double half[2])
{
    double resistance = 0.0, density = 0.0;
    for (int end = 0; end < 2; end++) {
        if (!mrcm_rock_is_active(rock, (int)cell[end]) || half[end] == 0.0)
            return;
        resistance += 1.0 / (half[end] * mobility_of(dense->saturation[cell[end]]));
        density += 0.5 * (density_of(dense->saturation[cell[end]]) - dense->fit[cell[end]]);
    }
    for (int end = 0; end < 2; end++) {
        dense->matrix[cell[end] * dense->size + cell[end]] += 1.0 / resistance;
        dense->matrix[cell[end] * dense->size + cell[!end]] -= 1.0 / resistance;
        dense->right_side[cell[end]] -= (density * (dense->depth[cell[!end]] - dense->depth[cell[end]]) +
                                         dense->column[cell[!end]] - dense->column[cell[end]]) /
                                        resistance;
    }
}

/* The closest density that never falls with depth, as the slope of the convex hull under the accumulated mass, and the
 * weight of its column. */
static void stratify(const mrcm_rock *rock, const double *saturation, double *fit, double *column)
{
    const int size = rock->grid.cell_count;
    const double *depth = mrcm_rock_geometry(rock, MRCM_GEOMETRY_DEPTH, NULL);
    const double *volume = mrcm_rock_geometry(rock, MRCM_GEOMETRY_PORE_VOLUME, NULL);
    double top = -INFINITY;
    for (bool is_done = false; !is_done;) {
        double least = INFINITY, bottom = INFINITY;
        for (int last = 0; last < size; last++) {
            double mass = 0.0, pores = 0.0;
            for (int cell = 0; volume[last] > 0.0 && cell < size; cell++) {
                const double part = depth[cell] > top && depth[cell] <= depth[last] ? volume[cell] : 0.0;
                mass += part * density_of(saturation[cell]);
                pores += part;
            }
            if (pores > 0.0 && mass / pores < least) {
                least = mass / pores;
                bottom = depth[last];
            }
        }
        for (int cell = 0; cell < size; cell++)
            fit[cell] = depth[cell] > top && depth[cell] <= bottom ? least : fit[cell];
        is_done = isinf(bottom);
        top = bottom;
    }
    for (int done = 0, above = -1; done < size; done++) {
        int next = -1;
        for (int cell = 0; cell < size; cell++)
            if (volume[cell] > 0.0 && (above < 0 || depth[cell] > depth[above]) &&
                (next < 0 || depth[cell] < depth[next]))
                next = cell;
        for (int cell = 0; next >= 0 && above >= 0 && cell < size; cell++)
            if (depth[cell] == depth[next])
                column[cell] = column[above] + 0.5 * (fit[above] + fit[next]) * (depth[next] - depth[above]);
        above = next < 0 ? above : next;
    }
}

/* Along x, where it places the sides' faces. */
static double mean_dip(const mrcm_rock *rock)
{
    const double *depth = rock->geometry[MRCM_GEOMETRY_DEPTH], *size = rock->geometry[MRCM_GEOMETRY_CELL_SIZE];
    double drop = 0.0, distance = 0.0;
    for (int cell = 0; cell < rock->grid.cell_count; cell++) {
        if ((cell + 1) % rock->grid.cells[0] > 0 &&
            rock->geometry[MRCM_GEOMETRY_HALF_TRANSMISSIBILITY][6 * cell + 1] > 0.0 &&
            mrcm_rock_is_active(rock, cell) && mrcm_rock_is_active(rock, cell + 1)) {
            drop += depth[cell + 1] - depth[cell];
            distance += 0.5 * (size[3 * cell] + size[3 * cell + 3]);
        }
    }
    return drop / distance;
}

static double *dense_pressure(const mrcm_rock *rock, const double *saturation)
{
    const mrcm_grid *grid = &rock->grid;
    const int size = grid->cell_count;
    const double *half = mrcm_rock_geometry(rock, MRCM_GEOMETRY_HALF_TRANSMISSIBILITY, NULL);
    double fit[576] = {0}, column[576] = {0};
    stratify(rock, saturation, fit, column);
    const double dip = mean_dip(rock);
    dense_flow dense = {size,
                        saturation,
                        mrcm_rock_geometry(rock, MRCM_GEOMETRY_DEPTH, NULL),
                        fit,
                        column,
                        calloc((size_t)size * size, sizeof(double)),
                        calloc(size, sizeof(double))};
    for (int index = 0; index < rock->connection_count; index++)
        join(&dense, rock, rock->connections[index].cell, rock->connections[index].half_transmissibility);
    for (int cell = 0; cell < size; cell++) {
        for (int axis = 0; axis < 3; axis++) {
            const int upper = cell + grid->stride[axis];
            if (mrcm_grid_index(grid, cell, axis) + 1 < grid->cells[axis])
                join(&dense, rock, (long long[]){cell, upper},
                     (double[]){half[6 * cell + 2 * axis + 1], half[6 * upper + 2 * axis]});
        }
        const int i = mrcm_grid_index(grid, cell, 0);
        if (!mrcm_rock_is_active(rock, cell)) {
            dense.matrix[cell * size + cell] = 1.0;
        } else if (i == 0 || i + 1 == grid->cells[0]) {
            const double conductance = half[6 * cell + (i > 0)] * mobility_of(saturation[cell]);
            const double weight =
                density_of(saturation[cell]) * dip * 0.5 * rock->geometry[MRCM_GEOMETRY_CELL_SIZE][3 * cell];
            dense.matrix[cell * size + cell] += conductance;
            dense.right_side[cell] += conductance * (i == 0 ? 5.0 + weight : -weight);
        }
    }
    assert_int_equal(LAPACKE_dposv(LAPACK_COL_MAJOR, 'L', size, 1, dense.matrix, size, dense.right_side, size), 0);
    free(dense.matrix);
    return dense.right_side;
}

static void faulted_grids_agree_with_a_dense_solver(void **state)
{
    (void)state;
    for (uint64_t seed = 0, draws = 2; seed < 24; seed++) {
        mrcm_options *options =
            options_with("Contrast = 1e4; Seed = %d; %s; %s; WaterDensity = 3; OilDensity = 1; Gravity = 0 0 1;"
                         "XMinCondition = Pressure; XMinValue = 5; XMaxCondition = Pressure; XMaxValue = 0",
                         (int)seed, exact_solvers[seed % 3],
                         seed % 2 ? "Cells = 9 8 8; Subdomains = 2 2 2" : "Cells = 24 24 1; Subdomains = 3 2 1");
        mrcm_rock *rock;
        mrcm_flow *flow;
        const mrcm_fields *fields;
        double saturation[576];
        for (int cell = 0; cell < 576; cell++)
            saturation[cell] = random_uniform(&draws);
        assert_ok(mrcm_rock_from_options(options, NULL, &rock, &error));
        fault_and_fold(rock, seed);
        assert_ok(mrcm_flow_create(rock, options, NULL, &flow, &error));
        assert_ok(mrcm_flow_solve(flow, saturation, 0.0, &fields, &error));
        double *expected = dense_pressure(rock, saturation);
        assert_at_most(largest_difference(mrcm_fields_values(fields, "Pressure", NULL), expected, 576), 1e-8);
        free(expected);
        mrcm_flow_destroy(flow);
        mrcm_rock_destroy(rock);
        mrcm_options_destroy(options);
    }
}

static const char *const approximations[] = {
    "FlowInformed = 0", "FlowInformed = 0; PressureSpace = Physics; FluxSpace = Physics; Robin = Adaptive",
    "FlowInformed = 0; PressureSpace = Constant; FluxSpace = Quadratic; Downscaling = Mean"};

/* Below the flow solver, which would mend an imbalance and so hide it. */
static void every_space_balances_by_itself(void **state)
{
    (void)state;
    for (int seed = 0; seed < 60; seed++) {
        flow_case problem = random_flow_case((flow_recipe){5000 + seed, 2 + seed % 2, 1e4, seed % 5 ? 0.0 : 0.2, true});
        mrcm_options *options = options_with("%s; %s", problem.subdomains, approximations[seed % 3]);
        mrcm_arena arena = {0};
        mrcm_darcy darcy;
        mrcm_solution solution;
        mrcm_multiscale method = {0};
        assert_ok(mrcm_darcy_init(&darcy, problem.model, 1, &arena, &error));
        assert_ok(mrcm_darcy_update(&darcy, problem.saturation, 0.0, &error));
        assert_ok(mrcm_solution_init(&solution, problem.model, &arena, &error));
        assert_ok(mrcm_multiscale_init(&method, &darcy, options, mrcm_kernel_for(2 << seed / 3 % 3), &error));
        mrcm_spaces_refresh(&method.spaces, true);
        assert_ok(mrcm_multiscale_solve(&method, &solution, &(mrcm_stopwatch){0}, &error));
        assert_at_most(largest_imbalance(problem.model, &solution.fluxes), 1e-9);
        mrcm_arena_release(&method.arena);
        mrcm_arena_release(&arena);
        mrcm_options_destroy(options);
        release_flow_case(&problem);
    }
}

static void faulted_grids_balance_and_stay_under_the_bound(void **state)
{
    (void)state;
    int approximate = 0;
    for (int seed = 0; seed < 90; seed++) {
        flow_case problem = random_flow_case(
            (flow_recipe){6000 + seed, 2 + seed % 2, seed % 4 ? 1e4 : 1e8, seed % 5 ? 0.0 : 0.2, true});
        mrcm_flow_solver *solver = flow_solver_for(&problem, "%s", approximations[seed % 3]);
        mrcm_flow_solver *fine = flow_solver_for(&problem, "FlowSolver = Fine");
        const mrcm_flow_state *flow = update_flow(solver, &problem, MRCM_SPACES_HOLD);
        const mrcm_fluxes *expected = &update_flow(fine, &problem, MRCM_SPACES_HOLD)->fluxes;
        const double error = energy_error(&problem, &flow->fluxes, expected);
        assert_int_equal(flow->fine_solves, 0);
        assert_at_most(largest_imbalance(problem.model, &flow->fluxes), 1e-11);
        assert_at_most(largest_imbalance(problem.model, expected), 1e-11);
        if (expected->injection > 0.0 && error > 1e-6) {
            assert_at_most(error, flow->error_bound);
            approximate++;
        }
        mrcm_flow_solver_destroy(solver);
        mrcm_flow_solver_destroy(fine);
        release_flow_case(&problem);
    }
    assert_true(approximate > 60);
}

static void bad_geometry_is_refused_by_cell(void **state)
{
    (void)state;
    mrcm_options *options = options_with("Cells = 2 2 1; Gravity = 0 0 1");
    mrcm_rock *rock;
    mrcm_flow *flow;
    assert_ok(mrcm_rock_from_options(options, NULL, &rock, &error));
    assert_refused(mrcm_rock_set_geometry(rock, MRCM_GEOMETRY_DEPTH, (double[]){1, 1, NAN, 1}, &error),
                   "cell (1, 2, 1): depth");
    assert_refused(mrcm_rock_set_geometry(rock, MRCM_GEOMETRY_PORE_VOLUME, (double[]){1, -1, 1, 1}, &error),
                   "cell (2, 1, 1): pore volume is -1");
    assert_refused(mrcm_rock_set_geometry(rock, (mrcm_geometry)9, (double[]){1}, &error), "no geometry array 9");
    assert_refused(mrcm_rock_set_connections(rock, &(mrcm_connection){{0, 4}, {1, 1}}, 1, &error),
                   "connection 0: cell 4 is outside");
    assert_refused(mrcm_rock_set_connections(rock, &(mrcm_connection){{2, 2}, {1, 1}}, 1, &error), "itself");
    assert_refused(mrcm_rock_set_connections(rock, &(mrcm_connection){{0, 3}, {1, NAN}}, 1, &error),
                   "half transmissibility");
    assert_null(mrcm_rock_geometry(rock, MRCM_GEOMETRY_DEPTH, NULL));
    assert_ok(
        mrcm_rock_set_geometry(rock, MRCM_GEOMETRY_CELL_SIZE, (double[]){1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1}, &error));
    assert_refused(mrcm_flow_create(rock, options, NULL, &flow, &error), "depths");
    mrcm_rock_destroy(rock);
    mrcm_options_destroy(options);
}

/* A pressure that falls evenly along uneven cells, whose sizes alone give the conductances and the areas. */
static void uneven_cells_follow_darcys_law(void **state)
{
    (void)state;
    mrcm_options *options = options_with("Rock = Uniform; Cells = 3 2 1; InitialSaturation = 1; XMinValue = -2;"
                                         "XMaxCondition = Pressure; XMaxValue = 0");
    const double size[] = {1, 3, 2, 2, 3, 2, 4, 3, 2, 1, 5, 2, 2, 5, 2, 4, 5, 2};
    mrcm_rock *rock;
    mrcm_flow *flow;
    const mrcm_fields *fields;
    assert_ok(mrcm_rock_from_options(options, NULL, &rock, &error));
    assert_ok(mrcm_rock_set_geometry(rock, MRCM_GEOMETRY_CELL_SIZE, size, &error));
    assert_ok(mrcm_flow_create(rock, options, NULL, &flow, &error));
    assert_ok(mrcm_flow_solve(flow, NULL, 0.0, &fields, &error));
    assert_at_most(
        largest_difference(mrcm_fields_values(fields, "Pressure", NULL), (double[]){13, 10, 4, 13, 10, 4}, 6), 1e-12);
    for (int cell = 0; cell < 6; cell++)
        assert_near(mrcm_fields_values(fields, "Velocity", NULL)[3 * cell], 2.0, 1e-12);
    mrcm_flow_destroy(flow);
    mrcm_rock_destroy(rock);
    mrcm_options_destroy(options);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(moved_faces_change_nothing),
        cmocka_unit_test(faulted_grids_agree_with_a_dense_solver),
        cmocka_unit_test(every_space_balances_by_itself),
        cmocka_unit_test(faulted_grids_balance_and_stay_under_the_bound),
        cmocka_unit_test(bad_geometry_is_refused_by_cell),
        cmocka_unit_test(uneven_cells_follow_darcys_law),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
