/* Random grids, holes, tiny pores, faults, curves, gravity, vortices and cross-flow, against the equations written out
 * face by face. */
#include "support/flooding.h"
#include "support/geometries.h"

#include <stdio.h>

enum { CASES = 150, FAULTED_CASES = 60, MOST_SIDE = 7, MOST_CELLS = MOST_SIDE * MOST_SIDE * MOST_SIDE, MOST_ROWS = 12 };

static double between(uint64_t *seed, double least, double most)
{
    return least + (most - least) * random_uniform(seed);
}

static bool one_in(uint64_t *seed, int count)
{
    return count * random_uniform(seed) < 1.0;
}

static mrcm_rock *random_rock(uint64_t *seed)
{
    int cells[3];
    for (int axis = 0; axis < 3; axis++)
        cells[axis] = one_in(seed, 4) ? 1 : (int)between(seed, 2, MOST_SIDE + 1);
    const bool has_holes = one_in(seed, 2), has_tiny_pores = one_in(seed, 3);
    double permeability[MOST_CELLS], porosity[MOST_CELLS];
    for (int cell = 0; cell < mrcm_volume(cells); cell++) {
        permeability[cell] = pow(10.0, between(seed, -2, 1));
        porosity[cell] = has_tiny_pores && one_in(seed, 10) ? 1e-7 : between(seed, 0.05, 0.3);
        porosity[cell] *= !(cell > 0 && has_holes && one_in(seed, 6));
    }
    mrcm_rock *rock = NULL;
    assert_ok(mrcm_rock_create(cells, (double[]){1.0, 0.7, 0.4}, NULL, &rock, &error));
    assert_ok(mrcm_rock_set_permeability(rock, permeability, 1, &error));
    assert_ok(mrcm_rock_set_porosity(rock, porosity, &error));
    return rock;
}

static mrcm_options *random_options(uint64_t *seed, const char *solver)
{
    static const double EXPONENTS[] = {2, 2, 2, 2, 1, 1.5, 3, 4.2};
    double gravity[3], exponent[2], residual[2];
    const double weight = one_in(seed, 2) ? 0.0 : pow(10.0, between(seed, -4, -1));
    for (int axis = 0; axis < 3; axis++)
        gravity[axis] = one_in(seed, 2) ? 0.0 : between(seed, -weight, weight);
    for (int phase = 0; phase < 2; phase++) {
        exponent[phase] = EXPONENTS[(int)between(seed, 0, 8)];
        residual[phase] = one_in(seed, 2) ? 0.0 : between(seed, 0, 0.3);
    }
    const double viscosity = pow(10.0, between(seed, -1, 2)), injected = one_in(seed, 3) ? random_uniform(seed) : 1.0;
    return options_with(
        "FlowSolver = Fine; Threads = 1; TransportSolver = %s; XMinCondition = Pressure; XMinValue = 5;"
        "XMaxCondition = Pressure; XMaxValue = 0; Gravity = %g %g %g; WaterExponent = %g; OilExponent = %g;"
        "ResidualWater = %g; ResidualOil = %g; OilViscosity = %g; InjectedSaturation = %g",
        solver, gravity[0], gravity[1], gravity[2], exponent[0], exponent[1], residual[0], residual[1], viscosity,
        injected);
}

/* One cell is joined to all the others too, as an aquifer might be: more than a byte can count. */
static void add_hub(mrcm_rock *rock, int cell_count, uint64_t *seed)
{
    mrcm_connection all[2 * MOST_CELLS + 200];
    int count = 0;
    const mrcm_connection *faults = mrcm_rock_connections(rock, &count);
    memcpy(all, faults, count * sizeof *all);
    const int hub = (int)between(seed, 0, cell_count);
    for (int spoke = 0; spoke < 600; spoke++)
        if (spoke % cell_count != hub)
            all[count++] = (mrcm_connection){{hub, spoke % cell_count}, {0.01, between(seed, 0.001, 0.1)}};
    assert_ok(mrcm_rock_set_connections(rock, all, count, &error));
}

/* Long wells at weak rates, so that their bores mostly carry cross-flow. */
static mrcm_rock *faulted_rock_with_wells(mrcm_options *options, uint64_t *seed)
{
    const int cells[3] = {(int)between(seed, 3, MOST_SIDE), (int)between(seed, 2, 5), (int)between(seed, 4, MOST_SIDE)};
    double permeability[MOST_CELLS];
    for (int cell = 0; cell < mrcm_volume(cells); cell++)
        permeability[cell] = pow(10.0, between(seed, -2, 1));
    mrcm_rock *rock = NULL;
    assert_ok(mrcm_rock_create(cells, (double[]){1.0, 0.7, 0.4}, NULL, &rock, &error));
    assert_ok(mrcm_rock_set_permeability(rock, permeability, 1, &error));
    fault_and_fold(rock, (uint64_t)between(seed, 0, 1e9));
    if (one_in(seed, 4))
        add_hub(rock, mrcm_volume(cells), seed);
    char wells[256];
    const double rate = between(seed, -0.05, 0.05), pressure = between(seed, 1, 4);
    snprintf(wells, sizeof wells, "A i=2 j=1 rate=%g radius=0.02\nB i=%d j=%d bhp=%g radius=0.02", rate, cells[0] - 1,
             cells[1], pressure);
    assert_ok(mrcm_options_set(options, "Wells", wells, &error));
    return rock;
}

static flooding random_flooding(uint64_t seed, const char *solver, bool is_faulted)
{
    double columns[3][MOST_ROWS], saturation[MOST_CELLS];
    const mrcm_curve_table table = {(int)between(&seed, 2, MOST_ROWS + 1), columns[0], columns[1], columns[2]};
    for (int row = 0; row < table.rows; row++) {
        const double share = (double)row / (table.rows - 1);
        table.saturation[row] = 0.05 + 0.9 * (row + between(&seed, 0, 0.8)) / table.rows;
        table.water[row] = row == 0 ? 0.0 : table.water[row - 1] + share * between(&seed, 0.01, 0.3);
        table.oil[row] = (1.0 - share) * (1.0 - share);
    }
    const int start = (int)between(&seed, 0, 3); /* dry, mixed, or each cell full of one phase */
    for (int cell = 0; cell < MOST_CELLS; cell++)
        saturation[cell] = start == 0 ? 0.0 : start == 1 ? random_uniform(&seed) : one_in(&seed, 2);
    mrcm_options *options = random_options(&seed, solver);
    mrcm_rock *rock = is_faulted ? faulted_rock_with_wells(options, &seed) : random_rock(&seed);
    flooding flood = start_flooding(options, rock, one_in(&seed, 3) ? &table : NULL, saturation);
    if (flood.model->grid.axis_count > 1 && one_in(&seed, 2))
        add_vortices(&flood, 0.3, 4.0, seed);
    return flood;
}

/* Each cell's excess of water, and the size of the terms that make it up. */
typedef struct balance {
    double residual[MOST_CELLS], scale[MOST_CELLS];
} balance;

static void add_passage(const flooding *flood, int from, int to, double rate, double transmissibility, balance *cells)
{
    const mrcm_fluid *fluid = &flood->model->fluid;
    const double first = flood->saturation[from], second = flood->saturation[to];
    const double pull =
        (fluid->water_density - fluid->oil_density) * mrcm_model_drop(flood->model, from, to) * transmissibility;
    const double water = mrcm_fluid_mobility(fluid, pull > 0.0 ? first : second).water;
    const double oil = mrcm_fluid_mobility(fluid, pull > 0.0 ? second : first).oil;
    const double passed = rate * mrcm_fluid_fraction(fluid, rate > 0.0 ? first : second) +
                          (water * oil > 0.0 ? pull * water * oil / (water + oil) : 0.0);
    cells->residual[from] += passed;
    cells->residual[to] -= passed;
    cells->scale[from] += fabs(rate) + fabs(pull);
    cells->scale[to] += fabs(rate) + fabs(pull);
}

/* Returns whether it is a well that both draws and feeds. */
static bool add_owner(const flooding *flood, int owner, balance *cells)
{
    const mrcm_model *model = flood->model;
    double drawn = 0.0, fed = 0.0, water = 0.0;
    for (int opening = model->first_opening[owner]; opening < model->first_opening[owner + 1]; opening++) {
        const int cell = model->openings[opening].cell;
        const double inflow = flood->fluxes.inflow[opening], out = fmax(-inflow, 0.0);
        const double water_out = out * mrcm_fluid_fraction(&model->fluid, flood->saturation[cell]);
        drawn += out;
        fed += inflow + out;
        water += water_out;
        cells->residual[cell] += water_out;
        cells->scale[cell] += fabs(inflow);
    }
    const double mixture = owner < MRCM_SIDES ? model->injected_fraction
                           : fed > drawn      ? (water + (fed - drawn) * model->injected_fraction) / fed
                                              : water / drawn;
    for (int opening = model->first_opening[owner]; opening < model->first_opening[owner + 1]; opening++)
        if (flood->fluxes.inflow[opening] > 0.0)
            cells->residual[model->openings[opening].cell] -= flood->fluxes.inflow[opening] * mixture;
    return owner >= MRCM_SIDES && drawn > 0.0 && fed > 0.0;
}

/* Returns how many wells have cross-flow. */
static int assert_backward_euler(const flooding *flood, const double *before, double step)
{
    const mrcm_model *model = flood->model;
    const mrcm_connections *connections = &model->connections;
    balance cells = {0};
    for (int cell = 0; cell < flood->cell_count; cell++) {
        cells.residual[cell] += model->pore_volume[cell] * (flood->saturation[cell] - before[cell]) / step;
        cells.scale[cell] += model->pore_volume[cell] / step;
        for (int axis = 0; axis < 3; axis++)
            if (mrcm_grid_index(&model->grid, cell, axis) + 1 < model->grid.cells[axis])
                add_passage(flood, cell, cell + model->grid.stride[axis], flood->fluxes.face[axis][cell],
                            mrcm_model_transmissibility(model, axis, cell), &cells);
    }
    for (int index = 0; index < connections->count; index++)
        add_passage(flood, connections->cell[2 * index], connections->cell[2 * index + 1],
                    flood->fluxes.connection[index], mrcm_connections_transmissibility(connections, index), &cells);
    int cross_flows = 0;
    for (int owner = 0; owner < model->owner_count; owner++)
        cross_flows += add_owner(flood, owner, &cells);
    for (int cell = 0; cell < flood->cell_count; cell++)
        assert_near(cells.residual[cell], 0.0, 2e-5 * cells.scale[cell]);
    return cross_flows;
}

/* move_water checks the bounds and the balance of water. */
static void check_solver(const char *solver, double most_cfl)
{
    const bool is_implicit = strcmp(solver, "Explicit") != 0;
    int cross_flows = 0;
    for (uint64_t index = 0; index < CASES + FAULTED_CASES; index++) {
        uint64_t seed = index;
        flooding flood = random_flooding(~index, solver, index >= CASES);
        const double step = pow(most_cfl, between(&seed, -0.2, 1)) * fmin(cfl_step(&flood), 100.0);
        for (int repeat = 0; repeat < 2; repeat++) {
            double before[MOST_CELLS];
            memcpy(before, flood.saturation, flood.cell_count * sizeof *before);
            move_water(&flood, step);
            if (is_implicit)
                cross_flows += assert_backward_euler(&flood, before, step);
        }
        end_flooding(&flood);
    }
    assert_true(!is_implicit || cross_flows > FAULTED_CASES);
}

static void implicit_solvers_agree_on_faulted_grids(void **state)
{
    (void)state;
    static const char *const others[] = {"InflectionPoint", "UnderRelaxation", "Dogleg", "Reflective"};
    for (uint64_t index = 0; index < FAULTED_CASES; index++) {
        flooding ordered = random_flooding(index, "Reordered", true);
        flooding other = random_flooding(index, others[index % 4], true);
        const double step = 30.0 * cfl_step(&ordered);
        move_water(&ordered, step);
        move_water(&other, step);
        assert_at_most(largest_difference(ordered.saturation, other.saturation, other.cell_count), 1e-6);
        end_flooding(&ordered);
        end_flooding(&other);
    }
}

/* move_water checks it. */
static void water_is_conserved_at_any_tolerance(void **state)
{
    (void)state;
    static const char *const solvers[] = {"Reordered", "InflectionPoint", "UnderRelaxation", "Dogleg", "Reflective"};
    for (uint64_t index = 0; index < 2 * CASES; index++) {
        char settings[64];
        snprintf(settings, sizeof settings, "%s; NewtonTolerance = 1e-%d", solvers[index % 5], 1 + (int)(index % 3));
        flooding flood = random_flooding(index, settings, index % 4 == 0);
        const double step = (index % 2 ? 1.0 : 30.0) * fmin(cfl_step(&flood), 100.0);
        for (int repeat = 0; repeat < 3; repeat++)
            move_water(&flood, step);
        end_flooding(&flood);
    }
}

/* One step of the CFL length is forward Euler, and keeps any two states in order. */
static void the_cfl_step_is_monotone_on_faulted_grids(void **state)
{
    (void)state;
    for (uint64_t index = 0; index < FAULTED_CASES; index++) {
        flooding low = random_flooding(index, "Explicit", true), high = random_flooding(index, "Explicit", true);
        uint64_t seed = index;
        for (int cell = 0; cell < high.cell_count; cell++) {
            const double added = one_in(&seed, 4) ? 0.01 * (1.0 - high.saturation[cell]) : 0.0;
            high.saturation[cell] += high.model->pore_volume[cell] > 0.0 ? added : 0.0;
            high.expected_water += high.model->pore_volume[cell] * added;
        }
        move_water(&low, cfl_step(&low));
        move_water(&high, cfl_step(&low));
        assert_int_equal(low.iterations, 1);
        for (int cell = 0; cell < low.cell_count; cell++)
            assert_at_most(low.saturation[cell], high.saturation[cell] + 1e-12);
        end_flooding(&low);
        end_flooding(&high);
    }
}

#define TEST_SOLVER(solver, most_cfl)                                                                                  \
    static void solver(void **state)                                                                                   \
    {                                                                                                                  \
        (void)state;                                                                                                   \
        check_solver(#solver, most_cfl);                                                                               \
    }

TEST_SOLVER(Reordered, 1e4)
TEST_SOLVER(InflectionPoint, 1e4)
TEST_SOLVER(UnderRelaxation, 100)
TEST_SOLVER(Dogleg, 100)
TEST_SOLVER(Reflective, 100)
TEST_SOLVER(Explicit, 100)

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(Reordered),
        cmocka_unit_test(InflectionPoint),
        cmocka_unit_test(UnderRelaxation),
        cmocka_unit_test(Dogleg),
        cmocka_unit_test(Reflective),
        cmocka_unit_test(Explicit),
        cmocka_unit_test(implicit_solvers_agree_on_faulted_grids),
        cmocka_unit_test(water_is_conserved_at_any_tolerance),
        cmocka_unit_test(the_cfl_step_is_monotone_on_faulted_grids),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
