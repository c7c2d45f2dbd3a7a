/* Fine solves at contrasts where rounding and a solver's residual could swallow the flow. */
#include "flow/fine/fine.h"
#include "support/flows.h"
#include "support/slabs.h"

#include <dlfcn.h>
#include <signal.h>
#include <stdlib.h>

static const char *const solvers[] = {"Fine", "MRCM"};

static mrcm_status solve_slab(slab_case slab, const char *solver, double *worst, mrcm_error *error)
{
    mrcm_rock *rock = slab_rock(slab);
    mrcm_options *options = slab_options(slab, solver);
    const mrcm_status status = find_slab_error(slab, rock, options, worst, error);
    mrcm_options_destroy(options);
    mrcm_rock_destroy(rock);
    return status;
}

static void assert_right_flux(slab_case slab, const char *solver)
{
    double worst;
    assert_ok(solve_slab(slab, solver, &worst, &error));
    if (!(worst < 1e-6))
        stop_test("%s is off by %.3g: %d x %d x %d cells, axis %d, %d slabs, contrast %g, by rate %d, gravity %g",
                  solver, worst, slab.cells[0], slab.cells[1], slab.cells[2], slab.axis, slab.slabs, slab.contrast,
                  slab.by_rate, slab.gravity);
}

/* The shapes take CHOLMOD or multigrid under Fine, and under MRCM the exact limit or a single subdomain. */
static void every_face_carries_the_flow_through_slabs(void **state)
{
    (void)state;
    const int shapes[][3] = {{40, 30, 1}, {12, 11, 13}};
    const double contrasts[] = {1e5, 1e8, 1e11};
    for (int index = 0; index < 2 * 3 * 2 * 2 * 3; index++) {
        const int *cells = shapes[index % 2], variant = index / 24;
        const slab_case slab = {{cells[0], cells[1], cells[2]},
                                .axis = variant % (cells[2] > 1 ? 3 : 2),
                                .slabs = 1 + (variant + index / 6) % 3,
                                .contrast = contrasts[index / 2 % 3],
                                .by_rate = index / 6 % 2,
                                .gravity = index / 12 % 2 ? 0.37 : 0.0};
        for (int solver = 0; solver < 2; solver++)
            assert_right_flux(slab, solvers[solver]);
    }
    for (int solver = 0; solver < 2; solver++)
        assert_right_flux((slab_case){{24, 24, 24}, .slabs = 1, .contrast = 1e11}, solvers[solver]);
}

static void a_matrix_that_is_singular_to_rounding_is_solved(void **state)
{
    (void)state;
    for (int by_rate = 0; by_rate < 2; by_rate++) {
        assert_right_flux((slab_case){{30, 20, 1}, .slabs = 2, .contrast = 1e17, .by_rate = by_rate}, "Fine");
        assert_right_flux((slab_case){{12, 12, 12}, .slabs = 2, .contrast = 1e17, .by_rate = by_rate}, "Fine");
    }
}

static void a_flux_that_cannot_be_found_is_refused(void **state)
{
    (void)state;
    double worst;
    const slab_case slab = {{12, 12, 12}, .slabs = 2, .contrast = 1e40, .by_rate = true};
    assert_refused(solve_slab(slab, "Fine", &worst, &error), "contrast is too high");
}

/* Gaussian elimination in long double on a dense table of conductances, whose last column is the ground's. It never
 * subtracts them, so it keeps its digits at any contrast. Turns `inflow` into the pressures. */
static void eliminate(int size, long double *table, long double *inflow)
{
    for (int pivot = 0; pivot < size; pivot++) {
        long double *row = table + (size_t)pivot * (size + 1), sum = 0.0;
        for (int column = pivot + 1; column <= size; column++)
            sum += row[column];
        row[pivot] = sum > 0.0 ? sum : 1.0;
        for (int other = pivot + 1; other < size; other++) {
            for (int column = other + 1; column <= size && row[other] > 0.0; column++)
                table[(size_t)other * (size + 1) + column] += row[other] * row[column] / row[pivot];
            inflow[other] += row[other] / row[pivot] * inflow[pivot];
        }
    }
    for (int pivot = size - 1; pivot >= 0; pivot--) {
        const long double *row = table + (size_t)pivot * (size + 1);
        for (int column = pivot + 1; column < size; column++)
            inflow[pivot] += row[column] * inflow[column];
        inflow[pivot] /= row[pivot];
    }
}

/* Of the cells and then the wells, without gravity. Free it after use. */
static long double *true_pressures(const mrcm_darcy *darcy)
{
    const mrcm_grid *grid = &darcy->model->grid;
    const size_t cells = grid->cell_count, size = cells + darcy->model->wells->count, width = size + 1;
    long double *table = calloc(size * width, sizeof *table), *values = calloc(size, sizeof *values);
    for (int index = 0; index < grid->axis_count; index++)
        for (size_t axis = grid->axes[index], cell = 0; cell + grid->stride[axis] < cells; cell++)
            table[cell * width + cell + grid->stride[axis]] += darcy->transmissibility[axis][cell];
    for (const mrcm_link *link = darcy->links; link < darcy->links + darcy->link_count; link++) {
        const bool has_bore = mrcm_darcy_has_bore(darcy, link->well);
        table[link->cell * width + (has_bore ? cells + link->well : size)] += link->conductance;
        values[link->cell] += link->rate + (long double)link->conductance * link->pressure;
        if (has_bore)
            values[cells + link->well] = darcy->drive.value[MRCM_SIDES + link->well];
    }
    eliminate((int)size, table, values);
    free(table);
    return values;
}

typedef struct fine_case {
    mrcm_arena arena;
    mrcm_model *model;
    mrcm_darcy darcy;
    mrcm_solution solution;
} fine_case;

/* Rock that varies at random by 100, and is 1e10 times tighter where the test says so. */
static void solve_case(fine_case *problem, const int cells[3], bool (*is_tight)(const int[3]), const char *settings,
                       bool for_multiscale)
{
    uint64_t seed = 5;
    double *values, *saturation;
    *problem = (fine_case){0};
    values = mrcm_allocate(&problem->arena, mrcm_volume(cells), sizeof *values, NULL);
    saturation = mrcm_allocate(&problem->arena, mrcm_volume(cells), sizeof *saturation, NULL);
    int cell = 0;
    MRCM_FOR_BOX (at, cells) {
        saturation[cell] = 2 * at[1] > cells[1];
        values[cell++] = pow(100.0, random_uniform(&seed)) * (is_tight(at) ? 1e-10 : 1.0);
    }
    mrcm_rock *rock;
    mrcm_fine *fine;
    mrcm_options *options = options_with("XMinCondition = NoFlow; XMaxCondition = NoFlow; %s", settings);
    assert_ok(mrcm_rock_create(cells, (double[]){1, 1, 1}, NULL, &rock, &error));
    assert_ok(mrcm_rock_set_permeability(rock, values, 1, &error));
    assert_ok(mrcm_model_create(rock, options, NULL, &problem->model, &error));
    assert_ok(mrcm_darcy_init(&problem->darcy, problem->model, 1, &problem->arena, &error));
    assert_ok(mrcm_solution_init(&problem->solution, problem->model, &problem->arena, &error));
    assert_ok(mrcm_darcy_update(&problem->darcy, saturation, 0.0, &error));
    assert_ok(mrcm_fine_create(&problem->darcy, for_multiscale, &fine, &error));
    assert_ok(mrcm_fine_solve(fine, &problem->solution, &error));
    mrcm_fine_destroy(fine);
    mrcm_options_destroy(options);
    mrcm_rock_destroy(rock);
}

static void release_case(fine_case *problem)
{
    mrcm_model_destroy(problem->model);
    mrcm_arena_release(&problem->arena);
}

/* The fluxes and the pressures, each against the largest. Releases the case. */
static void assert_true_solution(fine_case *problem)
{
    const mrcm_grid *grid = &problem->model->grid;
    long double *pressure = true_pressures(&problem->darcy);
    double flux_error = 0.0, flux = 0.0, pressure_error = 0.0, highest = 0.0;
    for (int cell = 0; cell < grid->cell_count; cell++) {
        for (int index = 0; index < grid->axis_count; index++) {
            const int axis = grid->axes[index], other = (cell + grid->stride[axis]) % grid->cell_count;
            const double expected = problem->darcy.transmissibility[axis][cell] * (pressure[cell] - pressure[other]);
            flux_error = fmax(flux_error, fabs(problem->solution.fluxes.face[axis][cell] - expected));
            flux = fmax(flux, fabs(expected));
        }
        pressure_error = fmax(pressure_error, fabsl(problem->solution.pressure[cell] - pressure[cell]));
        highest = fmax(highest, fabsl(pressure[cell]));
    }
    assert_at_most(flux_error, 1e-6 * flux);
    assert_at_most(pressure_error, 1e-6 * highest);
    free(pressure);
    release_case(problem);
}

static const int small_shapes[][3] = {{9, 8, 7}, {20, 24, 1}};

static bool is_at_a_well(const int at[3])
{
    return (at[0] == 1 && at[1] == 1) || (at[0] == 7 && at[1] == 6);
}

static void tight_cells_at_wells_lose_no_flux(void **state)
{
    (void)state;
    const char *const wells[] = {
        "Wells = I i=2 j=2 rate=1 radius=0.1\nP i=8 j=7 bhp=5 radius=0.1",
        "Wells = I i=4 j=2 bhp=9 radius=0.1\nP i=8 j=7 bhp=5 radius=0.1\nQ i=2 j=2 bhp=2 radius=0.1",
        "Wells = I i=4 j=2 rate=2\nP i=8 j=7 rate=-2 radius=0.1"};
    for (int index = 0; index < 3 * 2 * 2; index++) {
        fine_case problem;
        solve_case(&problem, small_shapes[index % 2], is_at_a_well, wells[index / 4], index / 2 % 2);
        assert_true_solution(&problem);
    }
}

static bool is_in_a_wall(const int at[3])
{
    return at[0] == 4;
}

/* Next to nothing flows there, so a small residual proves nothing. */
static void sealed_off_rock_gets_its_pressure(void **state)
{
    (void)state;
    for (int shape = 0; shape < 2; shape++) {
        fine_case problem;
        solve_case(&problem, small_shapes[shape], is_in_a_wall,
                   "Wells = I i=1 j=1 rate=1 radius=0.1\nP i=2 j=7 bhp=5 radius=0.1", false);
        assert_true_solution(&problem);
    }
}

static void fluid_at_rest_stays_at_rest(void **state)
{
    (void)state;
    const char *const drives[] = {"Gravity = 0 0 0", "Gravity = 0 0.25 0",
                                  "Gravity = 0 0.37 0; YMaxCondition = Pressure; YMaxValue = 7",
                                  "YMinCondition = Pressure; YMinValue = 3; Wells = P i=8 j=7 bhp=3 radius=0.1"};
    for (int index = 0; index < 4 * 2 * 2; index++) {
        fine_case problem;
        solve_case(&problem, small_shapes[index % 2], is_in_a_wall, drives[index / 4], index / 2 % 2);
        const mrcm_grid *grid = &problem.model->grid;
        for (int axis = 0; axis < grid->axis_count; axis++)
            for (int cell = 0; cell < grid->cell_count; cell++)
                assert_near(problem.solution.fluxes.face[axis][cell], 0.0, 1e-18);
        release_case(&problem);
    }
}

static void on_termination(int number, siginfo_t *information, void *context)
{
    (void)number, (void)information, (void)context;
}

/* METIS would reseed rand(), and put the handler back without its flags. */
static void the_host_keeps_its_signals_and_random_numbers_and_needs_no_mpi(void **state)
{
    (void)state;
    struct sigaction wanted = {.sa_sigaction = on_termination, .sa_flags = SA_SIGINFO}, before, after;
    sigaction(SIGTERM, &wanted, &before);
    srand(11);
    const int expected = rand();
    srand(11);
    assert_right_flux((slab_case){{230, 230, 1}, .slabs = 1, .contrast = 10}, "Fine");
    assert_right_flux((slab_case){{30, 30, 30}, .slabs = 1, .contrast = 10}, "Fine");
    assert_int_equal(rand(), expected);
    sigaction(SIGTERM, &before, &after);
    assert_true(after.sa_sigaction == on_termination && after.sa_flags & SA_SIGINFO);

    int started = false, (*ask_mpi)(int *) = (int (*)(int *))dlsym(RTLD_DEFAULT, "MPI_Initialized");
    if (ask_mpi)
        ask_mpi(&started);
    assert_false(started);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_face_carries_the_flow_through_slabs),
        cmocka_unit_test(a_matrix_that_is_singular_to_rounding_is_solved),
        cmocka_unit_test(a_flux_that_cannot_be_found_is_refused),
        cmocka_unit_test(tight_cells_at_wells_lose_no_flux),
        cmocka_unit_test(sealed_off_rock_gets_its_pressure),
        cmocka_unit_test(fluid_at_rest_stays_at_rest),
        cmocka_unit_test(the_host_keeps_its_signals_and_random_numbers_and_needs_no_mpi),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
