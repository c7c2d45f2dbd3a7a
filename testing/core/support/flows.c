#include "support/flows.h"

#include "support/geometries.h"

#include <stdio.h>
#include <stdlib.h>

static int random_below(uint64_t *seed, int count)
{
    return (int)(random_uniform(seed) * count);
}

/* In [0, 1]: a few waves and some noise. */
static void fill_smoothly(uint64_t *seed, const int cells[3], double *values)
{
    double wave[3][4];
    for (int index = 0; index < 12; index++)
        wave[index / 4][index % 4] = 1.2 * random_uniform(seed) - 0.6;
    MRCM_FOR_BOX (at, cells) {
        double sum = 0.4 * random_uniform(seed) - 0.2;
        for (int index = 0; index < 3; index++)
            sum += 0.25 *
                   sin(wave[index][0] * at[0] + wave[index][1] * at[1] + wave[index][2] * at[2] + 9 * wave[index][3]);
        *values++ = fmin(fmax(0.5 + sum, 0.0), 1.0);
    }
}

/* The columns of the two wells, at the first and last (i, j), stay active. */
static mrcm_rock *random_rock(flow_recipe *recipe, const int cells[3])
{
    uint64_t *seed = &recipe->seed;
    const int count = mrcm_volume(cells), layer = cells[0] * cells[1];
    const double spacing[3] = {1.0 + random_uniform(seed), 1.0 + random_uniform(seed), 0.2 + random_uniform(seed)};
    double *values = calloc(4 * (size_t)count, sizeof *values), *level = values + 3 * count;
    unsigned char *active = calloc(count, 1);
    fill_smoothly(seed, cells, level);
    for (int cell = 0; cell < count; cell++) {
        const double off = cell % layer == 0 || cell % layer == layer - 1 ? 0.0 : recipe->inactive;
        active[cell] = random_uniform(seed) >= off;
        for (int axis = 0; axis < 3; axis++)
            values[3 * cell + axis] = pow(recipe->contrast, level[cell] - 0.5) * (0.5 + random_uniform(seed));
        if (random_uniform(seed) < off)
            values[3 * cell + random_below(seed, 3)] = 0.0;
    }
    mrcm_rock *rock;
    assert_ok(mrcm_rock_create(cells, spacing, NULL, &rock, &error));
    assert_ok(mrcm_rock_set_active(rock, active, &error));
    assert_ok(mrcm_rock_set_permeability(rock, values, 3, &error));
    free(values);
    free(active);
    if (recipe->faulted)
        fault_and_fold(rock, *seed);
    return rock;
}

static mrcm_options *random_drive(flow_recipe *recipe, const int cells[3])
{
#define CLOSED "XMinCondition = NoFlow; XMaxCondition = NoFlow; "
#define WELLS(injector, producer) "Wells = I i=1 j=1 " injector "\nP i=%d j=%d " producer
    /* The first three need no path from one end to the other. */
    static const char *const drives[] = {
        "XMinCondition = Pressure; XMinValue = 3; XMaxCondition = Pressure; XMaxValue = -2",
        CLOSED WELLS("bhp=9 radius=0.05", "bhp=1 radius=0.1"),
        "XMinCondition = Pressure; XMinValue = 0; XMaxCondition = Pressure; " WELLS("rate=3 radius=0.05", "rate=-1"),
        "XMinValue = -1; XMaxValue = 1",
        "XMaxCondition = Pressure; YMinCondition = Pressure; YMinValue = 2",
        CLOSED WELLS("rate=2", "rate=-2"),
        CLOSED WELLS("rate=2 radius=0.05", "rate=-2 radius=0.1"),
        CLOSED WELLS("rate=2 radius=0.05", "bhp=100 radius=0.1")};
    uint64_t *seed = &recipe->seed;
    char drive[256];
    const int choice = random_below(seed, recipe->inactive > 0.0 ? 3 : 8);
    /* Uneven sides have unequal areas, so two Flux sides would not balance. */
    snprintf(drive, sizeof drive, drives[recipe->faulted && choice == 3 ? 7 : choice], cells[0], cells[1]);
    double gravity[3] = {0.0, 0.0, 0.0};
    const int pull = random_below(seed, 3);
    for (int axis = 0; axis < 3; axis++)
        if (pull == 2 || (pull == 1 && axis == recipe->dimensions - 1))
            gravity[axis] = random_uniform(seed) - 0.5;
    return options_with("WaterDensity = 2; OilDensity = 1; Gravity = %g %g %g; %s", gravity[0], gravity[1], gravity[2],
                        drive);
}

/* Destroys the rock and the options. */
static flow_case case_of(mrcm_rock *rock, mrcm_options *options)
{
    flow_case problem = {0};
    assert_ok(mrcm_model_create(rock, options, NULL, &problem.model, &error));
    problem.saturation = calloc(problem.model->grid.cell_count, sizeof *problem.saturation);
    assert_ok(mrcm_model_take_saturation(problem.model, NULL, problem.saturation, &error));
    mrcm_rock_destroy(rock);
    mrcm_options_destroy(options);
    return problem;
}

flow_case random_flow_case(flow_recipe recipe)
{
    int cells[3] = {1, 1, 1}, parts[3] = {1, 1, 1};
    for (int axis = 0; axis < recipe.dimensions; axis++) {
        cells[axis] = recipe.dimensions == 3 ? 6 + random_below(&recipe.seed, 8) : 17 + random_below(&recipe.seed, 24);
        parts[axis] = (axis == 0 ? 2 : 1) + random_below(&recipe.seed, 3);
    }
    mrcm_rock *rock = random_rock(&recipe, cells);
    flow_case problem = case_of(rock, random_drive(&recipe, cells));
    fill_smoothly(&recipe.seed, cells, problem.saturation);
    snprintf(problem.subdomains, sizeof problem.subdomains, "Subdomains = %d %d %d", parts[0], parts[1], parts[2]);
    return problem;
}

flow_case named_flow_case(const char *settings)
{
    mrcm_options *options = options_with("%s", settings);
    mrcm_rock *rock;
    assert_ok(mrcm_rock_from_options(options, NULL, &rock, &error));
    flow_case problem = case_of(rock, options);
    strcpy(problem.subdomains, "Subdomains = 0 0 0");
    return problem;
}

void release_flow_case(flow_case *problem)
{
    mrcm_model_destroy(problem->model);
    free(problem->saturation);
}

mrcm_flow_solver *flow_solver_for(const flow_case *problem, const char *format, ...)
{
    char settings[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(settings, sizeof settings, format, arguments);
    va_end(arguments);
    mrcm_options *options = options_with("Threads = 1; %s; %s", problem->subdomains, settings);
    mrcm_flow_solver *solver;
    assert_ok(mrcm_flow_solver_create(problem->model, options, &solver, &error));
    mrcm_options_destroy(options);
    return solver;
}

const mrcm_flow_state *update_flow(mrcm_flow_solver *solver, const flow_case *problem, mrcm_space_policy policy)
{
    const mrcm_flow_state *state;
    assert_ok(mrcm_flow_solver_update(solver, problem->saturation, 0.0, policy, &state, &error));
    return state;
}

/* Rates here are about 1, unless inactive cells choke the flow, down to nothing but rounding. */
static double total_rate(const mrcm_model *model, const mrcm_fluxes *fluxes)
{
    double rate = fmax(fluxes->injection, model->regions.count > 1 ? 0.01 : 0.0);
    for (int axis = 0; axis < 3; axis++)
        for (int cell = 0; fluxes->face[axis] && cell < model->grid.cell_count; cell++)
            rate = fmax(rate, fabs(fluxes->face[axis][cell]));
    return rate;
}

double largest_imbalance(const mrcm_model *model, const mrcm_fluxes *fluxes)
{
    const int count = model->grid.cell_count;
    double *inflow = calloc(2 * (size_t)count, sizeof *inflow), *outflow = inflow + count;
    for (int opening = 0; opening < model->opening_count; opening++)
        inflow[model->openings[opening].cell] += fluxes->inflow[opening];
    for (int axis = 0; axis < 3; axis++)
        for (int cell = 0; fluxes->face[axis] && cell < count; cell++)
            outflow[cell] += fluxes->face[axis][cell] - fluxes->face[axis][cell - model->grid.stride[axis]];
    for (int end = 0; end < 2 * model->connections.count; end++)
        outflow[model->connections.cell[end]] += mrcm_fluxes_outflow(fluxes, end);
    const double largest = largest_difference(inflow, outflow, count);
    free(inflow);
    return largest / total_rate(model, fluxes);
}

double largest_flux_difference(const mrcm_model *model, const mrcm_fluxes *fluxes, const mrcm_fluxes *reference)
{
    double largest = largest_difference(fluxes->inflow, reference->inflow, model->opening_count);
    largest = fmax(largest, largest_difference(fluxes->connection, reference->connection, model->connections.count));
    for (int axis = 0; axis < 3; axis++)
        if (fluxes->face[axis])
            largest =
                fmax(largest, largest_difference(fluxes->face[axis], reference->face[axis], model->grid.cell_count));
    return largest / total_rate(model, reference);
}

static double mobility_in(const flow_case *problem, int cell)
{
    const mrcm_mobility mobility = mrcm_fluid_mobility(&problem->model->fluid, problem->saturation[cell]);
    return mobility.water + mobility.oil;
}

static bool has_conductance(const mrcm_model *model, int owner)
{
    return owner < MRCM_SIDES ? mrcm_model_side_has_pressure(model, owner)
                              : model->wells->well[owner - MRCM_SIDES].radius > 0.0;
}

double energy_error(const flow_case *problem, const mrcm_fluxes *fluxes, const mrcm_fluxes *reference)
{
    const mrcm_model *model = problem->model;
    double difference = 0.0, whole = 0.0;
    for (int axis = 0; axis < 3; axis++) {
        for (int cell = 0; cell < model->grid.cell_count; cell++) {
            if (mrcm_grid_index(&model->grid, cell, axis) + 1 == model->grid.cells[axis] ||
                !mrcm_model_is_open(model, axis, cell))
                continue;
            double resistance = 0.0;
            for (int side = 0, own = cell; side < 2; side++, own += model->grid.stride[axis])
                resistance += 1.0 / (model->half[2 * axis + !side][own] * mobility_in(problem, own));
            difference += resistance * pow(fluxes->face[axis][cell] - reference->face[axis][cell], 2);
            whole += resistance * pow(fluxes->face[axis][cell], 2);
        }
    }
    for (int index = 0; index < model->opening_count; index++) {
        const mrcm_opening *opening = &model->openings[index];
        if (!has_conductance(model, opening->owner))
            continue;
        const double resistance = 1.0 / (opening->index * mobility_in(problem, opening->cell));
        difference += resistance * pow(fluxes->inflow[index] - reference->inflow[index], 2);
        whole += resistance * pow(fluxes->inflow[index], 2);
    }
    for (int end = 0; end < 2 * model->connections.count; end++) {
        const double resistance =
            1.0 / (model->connections.half[end] * mobility_in(problem, model->connections.cell[end]));
        difference += resistance * pow(fluxes->connection[end / 2] - reference->connection[end / 2], 2);
        whole += resistance * pow(fluxes->connection[end / 2], 2);
    }
    return sqrt(difference / whole);
}
