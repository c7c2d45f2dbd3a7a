/* MRCM on the pressure equation of a black-oil model, against the fine grid. */
#include "flow/balance.h"
#include "flow/bound/bound.h"
#include "flow/fine/fine.h"
#include "flow/multiscale/multiscale.h"
#include "model/rock/random.h"
#include "simulation/black_oil.h"
#include "support/fluid_cases.h"
#include "support/geometries.h"

#include <math.h>

#define FLOOD                                                                                                          \
    CLOSED_BOX "Rock = Gaussian; Units = Metric; DomainSize = 600 400 30; Permeability = 100; Contrast = 1e4;"         \
               "Gravity = 0 0 9.80665; TimeUnit = Time; EndTime = 600; Porosity = 0.2; Seed = %d; Upwinding = %s; %s;" \
               "Wells = I i=2 j=2 rate=900 radius=0.1\nP i=17 j=11 bhp=180 radius=0.1;"                                \
               "Tables = EQUIL\n1000 200 1080 0 4* 0 /\nPVTW\n200 1.02 4e-5 0.5 /\nPVDO\n100 1.2 2 400 1.1 3 /\n"      \
               "ROCK\n200 5e-5 /\nSWOF\n0.1 0 1 0.8\n0.3 0.05 0.5 0.2\n0.8 0.5 0 0.02\n1 1 0 0 /"

static fluid_case start_flood(int seed, const char *changes)
{
    fluid_case made = start_case(options_with(FLOOD, seed, seed % 2 ? "Hybrid" : "PhasePotential", changes));
    fault_and_fold(made.rock, seed);
    return made;
}

/* Of the difference of two flows, through the faces, connections and openings. `other` may be NULL. */
static double energy(const mrcm_darcy *darcy, const mrcm_fluxes *one, const mrcm_fluxes *other)
{
    double sum = 0.0;
    for (int axis = 0; axis < 3; axis++)
        for (int cell = 0; cell < darcy->model->grid.cell_count; cell++)
            sum += pow(one->face[axis][cell] - (other ? other->face[axis][cell] : 0.0), 2) /
                   (darcy->transmissibility[axis][cell] + DBL_MIN);
    for (int index = 0; index < darcy->model->connections.count; index++)
        sum += pow(one->connection[index] - (other ? other->connection[index] : 0.0), 2) /
               darcy->connection_transmissibility[index];
    for (int index = 0; index < darcy->model->opening_count; index++)
        sum += pow(one->inflow[index] - (other ? other->inflow[index] : 0.0), 2) / darcy->links[index].conductance;
    return sum;
}

/* Takes the storage and the wells of a real step, from a saturation that is far from rest. */
static void set_up_equation(const fluid_case *made, double duration, uint64_t seed, mrcm_darcy *darcy,
                            mrcm_arena *arena)
{
    mrcm_flow_solver *solver;
    mrcm_black_oil *flow = mrcm_allocate(arena, 1, sizeof *flow, NULL);
    double *saturation = mrcm_allocate(arena, made->cell_count, sizeof *saturation, NULL);
    for (int cell = 0; cell < made->cell_count; cell++)
        saturation[cell] = 0.1 + 0.7 * random_uniform(&seed);
    mrcm_step step = {.duration = duration};
    assert_ok(mrcm_flow_solver_create(made->model, made->options, &solver, &error));
    assert_ok(mrcm_black_oil_init(flow, made->model, solver, 1, arena, &error));
    assert_ok(mrcm_black_oil_start(flow, saturation, &error));
    assert_ok(mrcm_black_oil_begin(flow, &step, saturation, saturation, false, &error));
    assert_ok(mrcm_black_oil_solve(flow, &step, saturation, 0.0, MRCM_SPACES_ADAPT, &(mrcm_work){0}, &error));
    mrcm_flow_solver_destroy(solver);

    assert_ok(mrcm_darcy_init(darcy, made->model, 1, arena, &error));
    mrcm_darcy_set_reference(darcy, &flow->inventory.phases);
    assert_ok(mrcm_darcy_linearise(darcy, &flow->inventory.phases, flow->guess, &(double){0}, &error));
    assert_ok(mrcm_darcy_operate(darcy, &flow->operation, &flow->storage, 0.0, &error));
}

/* The true error of MRCM's flux and its bound, both relative. */
static void measure(int seed, const char *spaces, double *true_error, double *bound_on_it)
{
    fluid_case made = start_flood(seed, spaces);
    mrcm_arena arena = {0};
    mrcm_darcy darcy;
    assert_ok(load_case(&made, &error));
    set_up_equation(&made, pow(10.0, seed % 4 - 1), seed, &darcy, &arena);

    mrcm_solution coarse = {0}, exact = {0};
    mrcm_multiscale method = {0};
    mrcm_balance balance = {0};
    mrcm_stopwatch watch = mrcm_start_watch();
    mrcm_fine *fine;
    mrcm_bound bound;
    mrcm_flux_error found;
    assert_ok(mrcm_solution_init(&coarse, made.model, &arena, &error));
    assert_ok(mrcm_solution_init(&exact, made.model, &arena, &error));
    assert_ok(mrcm_fine_create(&darcy, false, &fine, &error));
    assert_ok(mrcm_fine_solve(fine, &exact, &error));
    assert_ok(mrcm_multiscale_init(&method, &darcy, made.options, mrcm_kernel_for(MRCM_MAX_LANES), &error));
    mrcm_spaces_refresh(&method.spaces, true);
    assert_ok(mrcm_multiscale_solve(&method, &coarse, &watch, &error));
    assert_ok(mrcm_balance_init(&balance, made.model, &error));
    assert_ok(mrcm_balance_fluxes(&balance, &darcy, false, &coarse.fluxes, &error));
    assert_ok(mrcm_bound_init(&bound, &darcy, &arena, &error));
    assert_ok(mrcm_bound_error(&bound, &coarse, &found, &error));
    *true_error = sqrt(energy(&darcy, &coarse.fluxes, &exact.fluxes) / energy(&darcy, &coarse.fluxes, NULL));
    *bound_on_it = found.bound;

    mrcm_fine_destroy(fine);
    mrcm_arena_release(&balance.arena);
    mrcm_arena_release(&method.arena);
    mrcm_arena_release(&arena);
    end_case(&made);
}

static void the_bound_holds_and_is_close(void **state)
{
    (void)state;
    for (int seed = 1; seed <= 8; seed++) {
        double true_error, bound;
        measure(seed, "Cells = 18 12 4; Subdomains = 3 2 1; FlowInformed = 0", &true_error, &bound);
        assert_at_most(1e-3, true_error);
        assert_at_most(true_error, bound);
        assert_at_most(bound, 6.0 * true_error);
    }
}

static void full_spaces_give_the_fine_flux(void **state)
{
    (void)state;
    for (int seed = 1; seed <= 4; seed++) {
        double true_error, bound;
        measure(seed, "Cells = 18 12 4; Subdomains = 3 2 2; PressureSpace = Full; FluxSpace = Full", &true_error,
                &bound);
        assert_at_most(true_error, 1e-7);
    }
}

/* Of the water that has moved, which is stricter than of all the water. */
static void the_defaults_are_within_a_hundredth_of_fine(void **state)
{
    (void)state;
    for (int seed = 1; seed <= 2; seed++) {
        fluid_case coarse = start_flood(seed, "Cells = 24 24 3; ReportSteps = 10");
        fluid_case fine = start_flood(seed, "Cells = 24 24 3; ReportSteps = 10; FlowSolver = Fine");
        assert_ok(load_case(&fine, &error));
        run_fluid_case(&coarse);
        run_fluid_case(&fine);
        const double *found = last_array(&coarse, "Saturation"), *expected = last_array(&fine, "Saturation");
        double difference = 0.0, moved = 0.0;
        for (int cell = 0; cell < fine.cell_count; cell++) {
            difference += fabs(found[cell] - expected[cell]);
            moved += fabs(expected[cell] - fine.model->initial_saturations[cell]);
        }
        assert_at_most(1e-7 * moved, difference);
        assert_at_most(difference, 0.01 * moved);
        end_case(&coarse);
        end_case(&fine);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_bound_holds_and_is_close),
                                       cmocka_unit_test(full_spaces_give_the_fine_flux),
                                       cmocka_unit_test(the_defaults_are_within_a_hundredth_of_fine)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
