/* Nonlinear Gauss-Seidel in flow order, over the cells whose neighbours have changed. Solving a cell passes at most its
 * own residual on to its neighbours, so sweeps converge from any start. Where they do so slowly, Newton's method on
 * the cells still in motion takes over the long-range part. */
#include "transport/ordered/gauss_seidel.h"

#include "transport/pace.h"

#include <stdint.h>
#include <string.h>

enum { MOST_RELAXATIONS = 128 };
static const double ROUGHLY = 1e-3;

mrcm_status mrcm_coupled_init(mrcm_coupled *coupled, mrcm_equations *equations, double tolerance, mrcm_arena *arena,
                              mrcm_error *error)
{
    const int size = equations->problem->graph.node_count;
    *coupled = (mrcm_coupled){.equations = equations, .tolerance = tolerance};
    MRCM_NEW(arena, coupled->run, size, error);
    MRCM_NEW(arena, coupled->stirred, size, error);
    MRCM_NEW(arena, coupled->stale, size + 1, error);
    coupled->stale++;
    MRCM_NEW(arena, coupled->newton_rows, size, error);
    MRCM_NEW(arena, coupled->newton_step, size, error);
    MRCM_TRY(mrcm_jacobian_init(&coupled->jacobian, equations->problem, arena, error));
    return mrcm_krylov_init(&coupled->krylov, size, arena, error);
}

static void find_runs(mrcm_coupled *coupled)
{
    const mrcm_equations *equations = coupled->equations;
    unsigned run = 0;
    for (int row = coupled->count - 1; row >= 0; row--) {
        unsigned between = MRCM_CELL_LANES - 1; /* rows before the nearest later neighbour; earlier ones wrap round */
        for (int side = 0; side < equations->sides; side++) {
            const unsigned gap = equations->neighbour[equations->sides * row + side] - row - 1;
            between = gap < between ? gap : between;
        }
        MRCM_FOR_ROW_ARCS (arc, equations, row, row + 1) {
            const unsigned gap = arc->neighbour - row - 1;
            between = gap < between ? gap : between;
        }
        run = 1 + (between < run ? between : run);
        coupled->run[row] = run;
    }
}

MRCM_KERNEL void mark_stale(const mrcm_coupled *coupled, int row)
{
    const int sides = coupled->equations->sides, *neighbour = coupled->equations->neighbour + sides * row;
    unsigned char *restrict stale = coupled->stale;
    stale[row] = 1;
    for (int side = 0; side < sides; side++)
        stale[neighbour[side]] = 1;
    MRCM_FOR_ROW_ARCS (arc, coupled->equations, row, row + 1)
        stale[arc->neighbour] = 1;
}

/* A set of lanes under way. */
typedef struct relaxation {
    mrcm_surroundings around;
    mrcm_residuals residual;
    double least[MRCM_CELL_LANES], most[MRCM_CELL_LANES];
    int64_t moves[MRCM_CELL_LANES];
} relaxation;

/* A row is settled if it can take up its residual by changing its saturation alone: by less than the tolerance, and
 * within its range. What rounding leaves does not count. */
MRCM_KERNEL void find_unsettled(const mrcm_coupled *coupled, int first, relaxation *lanes)
{
    const mrcm_equations *equations = coupled->equations;
    const double *saturation = equations->saturation + first, *storage = equations->storage + first;
    const double *before = equations->before + first, tolerance = coupled->tolerance;
    const int64_t count = coupled->run[first];
    MRCM_FOR_LANES (lane) {
        const mrcm_range range = mrcm_reachable(&equations->fluid, before[lane]);
        const double residual = lanes->residual.value[lane];
        const double room = residual > 0.0 ? saturation[lane] - range.least : range.most - saturation[lane];
        const double rounding = 8.0 * DBL_EPSILON * (lanes->residual.slope[lane] + lanes->around.water_inflow[lane]);
        const double allowed = room > 0.0 ? storage[lane] * (room < tolerance ? room : tolerance) + rounding : DBL_MAX;
        lanes->least[lane] = range.least;
        lanes->most[lane] = range.most;
        lanes->moves[lane] = ((lane < count) & !(fabs(residual) <= allowed)) ? 1 : 0;
    }
}

/* One guarded Newton iteration for the lanes that move. They stop when roughly solved: each will be looked at again.
 * Returns whether any goes on. */
MRCM_KERNEL bool relax(const mrcm_equations *equations, int first, int iteration, relaxation *lanes)
{
    double *saturation = equations->saturation + first;
    int64_t any = 0;
#pragma omp simd reduction(| : any)
    for (int lane = 0; lane < MRCM_CELL_LANES; lane++) {
        const double now = saturation[lane], residual = lanes->residual.value[lane];
        const double newton = now - residual / lanes->residual.slope[lane];
        const mrcm_range bracket = mrcm_narrow((mrcm_range){lanes->least[lane], lanes->most[lane]}, now, residual);
        const bool close = (fabs(newton - now) <= ROUGHLY) & (newton > bracket.least) & (newton < bracket.most);
        const bool goes_on = !close & (bracket.most - bracket.least > DBL_EPSILON) & (fabs(newton - now) > 0.0);
        const double next =
            goes_on ? mrcm_guard(bracket, newton, iteration) : mrcm_clamp(newton, bracket.least, bracket.most);
        saturation[lane] = lanes->moves[lane] ? next : now;
        lanes->least[lane] = bracket.least;
        lanes->most[lane] = bracket.most;
        lanes->moves[lane] = goes_on ? lanes->moves[lane] : 0;
        any |= lanes->moves[lane];
    }
    mrcm_refresh_lanes(equations, first);
    return any;
}

MRCM_KERNEL void visit(const mrcm_coupled *coupled, int first, mrcm_sweep_sums *sums)
{
    const mrcm_equations *equations = coupled->equations;
    const int count = coupled->run[first];
    relaxation lanes;
    mrcm_gather(equations, first, &lanes.around);
    mrcm_evaluate(equations, first, &lanes.around, &lanes.residual);
    find_unsettled(coupled, first, &lanes);
    unsigned moving = 0;
    for (int lane = 0; lane < count; lane++) {
        coupled->stale[first + lane] = 0;
        coupled->stirred[first + lane] |= lanes.residual.value[lane] != 0.0;
        moving |= (unsigned)lanes.moves[lane] << lane;
    }
    sums->visited += count;
    if (!moving)
        return;
    for (; moving; moving &= moving - 1) {
        const int lane = __builtin_ctz(moving);
        sums->moved++;
        sums->residual += fabs(lanes.residual.value[lane]);
        mark_stale(coupled, first + lane);
    }
    for (int iteration = 0; relax(equations, first, iteration, &lanes) && iteration < MOST_RELAXATIONS; iteration++)
        mrcm_evaluate(equations, first, &lanes.around, &lanes.residual);
}

MRCM_VECTORISED static mrcm_sweep_sums sweep(const mrcm_coupled *coupled)
{
    mrcm_sweep_sums sums = {0};
    const unsigned char *stale = coupled->stale;
    for (int row = 0; row < coupled->count; row += coupled->run[row]) {
        if (!stale[row]) {
            const unsigned char *next = memchr(stale + row, 1, coupled->count - row);
            if (!next)
                break;
            row = (int)(next - stale);
        }
        visit(coupled, row, &sums);
    }
    return sums;
}

/* One inexact Newton step on the rows that sweeps have stirred, none of which moves further than `limit`. Returns how
 * many they are. */
static int correct(mrcm_coupled *coupled, double limit)
{
    mrcm_equations *equations = coupled->equations;
    const mrcm_sparse *matrix = &coupled->jacobian.matrix;
    int count = 0;
    for (int row = 0; row < coupled->count; row++) {
        coupled->newton_rows[count] = row;
        count += coupled->stirred[row];
    }
    mrcm_linearise(equations, coupled->newton_rows, count, coupled->newton_step, &coupled->jacobian);
    mrcm_krylov_solve(&coupled->krylov, matrix, coupled->newton_step, MRCM_KRYLOV_REDUCTION,
                      MRCM_MOST_KRYLOV_ITERATIONS);
    for (int column = 0; column < count; column++) {
        const int row = coupled->newton_rows[column];
        const double step = coupled->newton_step[column];
        const double effect = fabs(step) * matrix->value[matrix->diagonal[column]];
        if (!(effect > 0.01 * coupled->tolerance * equations->storage[row]))
            continue;
        const mrcm_range range = mrcm_row_range(equations, row);
        const double saturation = equations->saturation[row] - mrcm_clamp(step, -limit, limit);
        mrcm_set_saturation(equations, row, mrcm_clamp(saturation, range.least, range.most));
        mark_stale(coupled, row);
    }
    return count;
}

/* Collective: gives the rows outside the boundary their owners' saturations, or all ranks' mixture. */
static mrcm_status trade(mrcm_coupled *coupled, mrcm_error *error)
{
    mrcm_equations *equations = coupled->equations;
    const mrcm_problem *problem = equations->problem;
    const mrcm_flux_graph *graph = &problem->graph;
    const mrcm_rank_boundary *boundary = &problem->boundary;
    for (int index = 0; index < boundary->count; index++) {
        const int cell = boundary->crossings[index].inside;
        problem->after[cell] = equations->saturation[equations->place[cell] - 1];
    }
    MRCM_TRY(mrcm_grid_exchange(&problem->model->grid, problem->after, error));
    if (mrcm_ranks_share_cross_flow(graph)) {
        mrcm_equations_fill_bores(equations);
        MRCM_TRY(mrcm_mix_bores(&graph->bores, error));
    }
    for (int index = 0; index < boundary->outside_count; index++) {
        const int node = boundary->outside[index], row = equations->place[node] - 1;
        const double saturation = mrcm_is_bore(graph, node)
                                      ? mrcm_bore_saturation(&equations->fluid, mrcm_node_mixture(graph, node))
                                      : problem->after[node];
        if (equations->saturation[row] != saturation) {
            mrcm_set_saturation(equations, row, saturation);
            mark_stale(coupled, row);
        }
    }
    return MRCM_OK;
}

static mrcm_status iterate(mrcm_coupled *coupled, mrcm_company company, mrcm_outcome *outcome, mrcm_error *error)
{
    mrcm_ranks *ranks = company == MRCM_ALONE ? NULL : coupled->equations->problem->model->grid.ranks;
    for (mrcm_pace pace = mrcm_pace_start();;) {
        if (company == MRCM_WITH_ALL_RANKS)
            MRCM_TRY(trade(coupled, error));
        mrcm_sweep_sums sums = sweep(coupled);
        MRCM_TRY(mrcm_pace_agree(ranks, &sums, error));
        const mrcm_next_move next = mrcm_pace_judge(&pace, sums, outcome);
        if (next == MRCM_STOP)
            return MRCM_OK;
        if (next == MRCM_FORGET)
            memset(coupled->stirred, 0, coupled->count);
        const double work = next == MRCM_CORRECT ? 5.0 * correct(coupled, pace.limit) : 0.0;
        MRCM_TRY(mrcm_poll(outcome, sums.visited + work, error));
    }
}

/* Gives each cell the saturation that the fluxes imply, and leaves the mobilities, and so the fluxes, as they are. */
static void conserve(mrcm_coupled *coupled)
{
    mrcm_equations *equations = coupled->equations;
    double *residual = coupled->newton_step;
    mrcm_find_residuals(equations, coupled->count, residual);
    for (int row = 0; row < coupled->count; row++) {
        if (equations->storage[row] == 0.0)
            continue;
        const double excess =
            mrcm_clamp(residual[row] / equations->storage[row], -coupled->tolerance, coupled->tolerance);
        const mrcm_range range = mrcm_row_range(equations, row);
        equations->saturation[row] = mrcm_clamp(equations->saturation[row] - excess, range.least, range.most);
    }
}

mrcm_status mrcm_solve_coupled(mrcm_coupled *coupled, int count, mrcm_company company, mrcm_outcome *outcome,
                               mrcm_error *error)
{
    coupled->count = count;
    memset(coupled->stale, 1, count);
    find_runs(coupled);
    MRCM_TRY(iterate(coupled, company, outcome, error));
    conserve(coupled);
    return MRCM_OK;
}
