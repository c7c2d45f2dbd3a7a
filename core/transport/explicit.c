#include "transport/explicit.h"

#include <string.h>

static const double MOST_SUBSTEPS = 1e8;

mrcm_status mrcm_explicit_init(mrcm_explicit *solver, mrcm_coupled *coupled, const mrcm_stability *stability,
                               mrcm_arena *arena, mrcm_error *error)
{
    const mrcm_problem *problem = coupled->equations->problem;
    *solver = (mrcm_explicit){.coupled = coupled, .stability = stability};
    MRCM_NEW(arena, solver->nodes, problem->graph.node_count, error);
    MRCM_NEW(arena, solver->loss, problem->graph.node_count, error);
    MRCM_NEW(arena, solver->fraction_sum, problem->model->opening_count, error);
    return MRCM_OK;
}

static void pack_substep(mrcm_explicit *solver, const mrcm_flow_order *order, double substeps)
{
    mrcm_equations *equations = solver->coupled->equations;
    const mrcm_problem *problem = equations->problem;
    const double tiny = solver->stability->tiny_volume;
    int count = 0;
    for (int index = 0; index < order->count; index++)
        if (mrcm_node_volume(&problem->graph, order->nodes[index]) < tiny)
            solver->nodes[count++] = order->nodes[index];
    solver->tiny_count = count;
    for (int index = 0; index < order->count; index++)
        if (mrcm_node_volume(&problem->graph, order->nodes[index]) >= tiny)
            solver->nodes[count++] = order->nodes[index];
    for (int index = 0; index < problem->boundary.outside_count; index++)
        solver->nodes[count++] = problem->boundary.outside[index];
    mrcm_equations_pack(equations, solver->nodes, count, problem->before, NULL);
    for (int row = 0; row < count; row++)
        equations->storage[row] *= substeps;
}

/* Both sides of a face see the same mobilities, the tiny cells' new ones and the others' old ones, so water is
 * conserved. A row that has not moved yet has its loss as its residual. */
static mrcm_status take_substep(mrcm_explicit *solver, int owned, mrcm_outcome *outcome, mrcm_error *error)
{
    mrcm_equations *equations = solver->coupled->equations;
    memcpy(equations->before, equations->saturation, equations->size * sizeof(double));
    mrcm_refresh(equations);
    mrcm_outcome implicit = {.monitor = outcome->monitor};
    MRCM_TRY(mrcm_solve_coupled(solver->coupled, solver->tiny_count, MRCM_WITH_ALL_RANKS, &implicit, error));
    mrcm_find_residuals(equations, owned, solver->loss);
    for (int row = solver->tiny_count; row < owned; row++) {
        const mrcm_range range = mrcm_row_range(equations, row);
        const double saturation = equations->before[row] - solver->loss[row] / equations->storage[row];
        equations->saturation[row] =
            saturation > MRCM_TRACE ? mrcm_clamp(saturation, range.least, range.most) : range.least;
    }
    for (int opening = 0; opening < equations->problem->model->opening_count; opening++)
        solver->fraction_sum[opening] += mrcm_fraction_at_opening(equations, opening);
    outcome->failure = implicit.failure;
    outcome->iterations++;
    return mrcm_poll(outcome, 0.2 * equations->size, error);
}

mrcm_status mrcm_explicit_solve(mrcm_explicit *solver, const mrcm_flow_order *order, mrcm_outcome *outcome,
                                mrcm_error *error)
{
    const mrcm_equations *equations = solver->coupled->equations;
    const mrcm_problem *problem = equations->problem;
    double stable_step;
    MRCM_TRY(mrcm_stable_step(solver->stability, problem, problem->graph.bores.fluxes, &stable_step, error));
    const double needed = 1.0 / (problem->per_step * stable_step);
    if (!(needed <= MOST_SUBSTEPS)) {
        outcome->failure = isnan(needed) ? MRCM_NOT_A_NUMBER : "TransportSolver Explicit needs over 1e8 sub-steps";
        return MRCM_OK;
    }
    const double substeps = fmax(ceil(needed - 1e-9), 1.0);
    pack_substep(solver, order, substeps);
    memset(solver->fraction_sum, 0, problem->model->opening_count * sizeof *solver->fraction_sum);
    while (outcome->iterations < substeps && !outcome->failure)
        MRCM_TRY(take_substep(solver, order->count, outcome, error));
    for (int opening = 0; opening < problem->model->opening_count; opening++)
        problem->graph.bores.cell_fraction[opening] = solver->fraction_sum[opening] / substeps;
    mrcm_equations_unpack(equations);
    return MRCM_OK;
}
