/* Random grids, holes, tiny pores, curves, gravity and vortices, against the equations written out face by face. */
#include "support/flooding.h"

enum { CASES = 150, MOST_SIDE = 7, MOST_CELLS = MOST_SIDE * MOST_SIDE * MOST_SIDE, MOST_ROWS = 12 };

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

static flooding random_flooding(uint64_t seed, const char *solver)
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
    mrcm_rock *rock = random_rock(&seed);
    flooding flood = start_flooding(options, rock, one_in(&seed, 3) ? &table : NULL, saturation);
    if (flood.model->grid.axis_count > 1 && one_in(&seed, 2))
        add_vortices(&flood, 0.3, 4.0, seed);
    return flood;
}

/* The water that passes from `cell` to its upper neighbour. Adds the face's share of the equations' size to `scale`. */
static double water_through_face(const flooding *flood, int axis, int cell, double *scale)
{
    const mrcm_model *model = flood->model;
    const mrcm_fluid *fluid = &model->fluid;
    const double lower = flood->saturation[cell], upper = flood->saturation[cell + model->grid.stride[axis]];
    const double rate = flood->fluxes.face[axis][cell];
    const double pull = (fluid->water_density - fluid->oil_density) * model->gravity[axis] * model->grid.spacing[axis] *
                        mrcm_model_transmissibility(model, axis, cell);
    const double water = mrcm_fluid_mobility(fluid, pull > 0.0 ? lower : upper).water;
    const double oil = mrcm_fluid_mobility(fluid, pull > 0.0 ? upper : lower).oil;
    *scale = fabs(rate) + fabs(pull);
    return rate * mrcm_fluid_fraction(fluid, rate > 0.0 ? lower : upper) +
           (water * oil > 0.0 ? pull * water * oil / (water + oil) : 0.0);
}

static void assert_backward_euler(const flooding *flood, const double *before, double step)
{
    const mrcm_model *model = flood->model;
    double residual[MOST_CELLS] = {0}, scale[MOST_CELLS] = {0};
    for (int cell = 0; cell < flood->cell_count; cell++) {
        residual[cell] += model->pore_volume[cell] * (flood->saturation[cell] - before[cell]) / step;
        scale[cell] += model->pore_volume[cell] / step;
        for (int axis = 0; axis < 3; axis++) {
            if (mrcm_grid_index(&model->grid, cell, axis) + 1 == model->grid.cells[axis])
                continue;
            double size = 0.0;
            const double water = water_through_face(flood, axis, cell, &size);
            residual[cell] += water;
            residual[cell + model->grid.stride[axis]] -= water;
            scale[cell] += size;
            scale[cell + model->grid.stride[axis]] += size;
        }
    }
    for (int opening = 0; opening < model->opening_count; opening++) {
        const int cell = model->openings[opening].cell;
        const double inflow = flood->fluxes.inflow[opening];
        residual[cell] -= inflow * (inflow > 0.0 ? model->injected_fraction
                                                 : mrcm_fluid_fraction(&model->fluid, flood->saturation[cell]));
        scale[cell] += fabs(inflow);
    }
    for (int cell = 0; cell < flood->cell_count; cell++)
        assert_near(residual[cell], 0.0, 2e-5 * scale[cell]);
}

/* move_water checks the bounds and the balance of water. */
static void check_solver(const char *solver, double most_cfl)
{
    for (uint64_t index = 0; index < CASES; index++) {
        uint64_t seed = index;
        flooding flood = random_flooding(~index, solver);
        const double step = pow(most_cfl, between(&seed, -0.2, 1)) * fmin(cfl_step(&flood), 100.0);
        for (int repeat = 0; repeat < 2; repeat++) {
            double before[MOST_CELLS];
            memcpy(before, flood.saturation, flood.cell_count * sizeof *before);
            move_water(&flood, step);
            if (strcmp(solver, "Explicit") != 0)
                assert_backward_euler(&flood, before, step);
        }
        end_flooding(&flood);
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
        cmocka_unit_test(Reordered), cmocka_unit_test(InflectionPoint), cmocka_unit_test(UnderRelaxation),
        cmocka_unit_test(Dogleg),    cmocka_unit_test(Reflective),      cmocka_unit_test(Explicit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
