#include "transport/explicit.h"

#include <string.h>

static const double MOST_SUBSTEPS = 1e8;

mrcm_status mrcm_explicit_init(mrcm_explicit *solver, mrcm_coupled *coupled, const mrcm_stability *stability,
                               mrcm_arena *arena, mrcm_error *error)
{
    const mrcm_model *model = coupled->equations->model;
    *solver = (mrcm_explicit){.coupled = coupled, .stability = stability};
    MRCM_NEW(arena, solver->start, model->grid.cell_count, error);
    MRCM_NEW(arena, solver->tiny_cells, model->grid.cell_count, error);
    for (int cell = 0; cell < model->grid.cell_count; cell++)
        if (model->pore_volume[cell] > 0.0 && model->pore_volume[cell] < stability->tiny_volume)
            solver->tiny_cells[solver->tiny_count++] = cell;
    return MRCM_OK;
}

/* The rate at which a cell loses water, with every face's rate taken from the state. */
static inline double loss(const mrcm_cell_equation *equation, const mrcm_cell_state *state)
{
    double rate = equation->outflow * state->fraction - equation->water_inflow;
    for (int index = 0; index < equation->sinking_count; index++) {
        const double oil = mrcm_share(equation->sinking[index].oil_below, state->water);
        const double water = mrcm_share(equation->sinking[index].water_above, state->oil);
        rate += equation->sinking[index].out * oil * state->water - equation->sinking[index].in * water * state->oil;
    }
    return rate;
}

static void start_substep(mrcm_explicit *solver)
{
    mrcm_equations *equations = solver->coupled->equations;
#pragma omp parallel for schedule(static) num_threads(solver->stability->threads)
    for (int cell = 0; cell < equations->model->grid.cell_count; cell++) {
        solver->start[cell] = equations->saturation[cell];
        mrcm_set_saturation(equations, cell, solver->start[cell]);
    }
}

static void finish_substep(mrcm_explicit *solver)
{
    const mrcm_equations *equations = solver->coupled->equations;
#pragma omp parallel for schedule(static) num_threads(solver->stability->threads)
    for (int cell = 0; cell < equations->model->grid.cell_count; cell++) {
        if (equations->model->pore_volume[cell] < solver->stability->tiny_volume)
            continue;
        mrcm_cell_equation equation;
        mrcm_gather(equations, cell, &equation);
        const mrcm_range range = mrcm_reachable(&equations->fluid, equation.before);
        const double saturation = equation.before - loss(&equation, &equations->state[cell]) / equation.storage;
        equations->saturation[cell] = mrcm_clamp(saturation, range.least, range.most);
    }
}

/* Both sides of each face see the same state, the tiny cells' new one and the others' old one, so water is conserved.
 */
static mrcm_status take_substep(mrcm_explicit *solver, mrcm_outcome *outcome, mrcm_error *error)
{
    mrcm_outcome implicit = {0};
    start_substep(solver);
    MRCM_TRY(mrcm_solve_coupled(solver->coupled, solver->tiny_cells, solver->tiny_count, &implicit, error));
    finish_substep(solver);
    outcome->failure = implicit.failure;
    outcome->iterations++;
    return mrcm_poll(outcome, 0.2 * solver->coupled->equations->model->grid.cell_count, error);
}

mrcm_status mrcm_explicit_solve(mrcm_explicit *solver, double *water_inflow, mrcm_outcome *outcome, mrcm_error *error)
{
    mrcm_equations *equations = solver->coupled->equations;
    const mrcm_model *model = equations->model;
    const double needed =
        1.0 / (equations->per_step * mrcm_stable_step(solver->stability, equations, equations->fluxes));
    if (!(needed <= MOST_SUBSTEPS)) {
        outcome->failure = isnan(needed) ? MRCM_NOT_A_NUMBER : "TransportSolver Explicit needs over 1e8 sub-steps";
        return MRCM_OK;
    }
    const double substeps = fmax(ceil(needed - 1e-9), 1.0);
    memcpy(equations->saturation, equations->before, model->grid.cell_count * sizeof(double));
    memset(water_inflow, 0, model->opening_count * sizeof *water_inflow);
    equations->before = solver->start;
    equations->per_step *= substeps;
    mrcm_sort_cells(solver->tiny_cells, solver->tiny_count); /* forgets the last step's order */
    mrcm_order_by_flow(&solver->coupled->ordering, &equations->stencil, solver->tiny_cells, solver->tiny_count);
    while (outcome->iterations < substeps && !outcome->failure) {
        MRCM_TRY(take_substep(solver, outcome, error));
        for (int opening = 0; opening < model->opening_count; opening++) {
            const double fraction = equations->state[model->openings[opening].cell].fraction;
            water_inflow[opening] += mrcm_water_inflow(equations->fluxes, opening, fraction) / substeps;
        }
    }
    return MRCM_OK;
}
