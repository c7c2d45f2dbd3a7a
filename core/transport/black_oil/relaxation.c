/* Nonlinear Gauss-Seidel in flow order, over the cells that are out of balance. Where capillarity or gravity make the
 * sweeps slow, Newton's method on the cells still in motion takes over the long-range part. */
#include "transport/black_oil/relaxation.h"

#include "model/grid/blocks.h"
#include "transport/pace.h"
#include "transport/weighting.h"

#include <string.h>

enum { MOST_RELAXATIONS = 100 };

/* With the cells' phases and contents. */
enum { BYTES_PER_CELL = 1000 };

/* A cell is solved roughly once its Newton step is this short: it will be looked at again. */
static const double ROUGHLY = 1e-3;

/* The tolerance where nothing flows. What a cell takes up is an explicit step, in which rounding grows to that size. */
static const double AT_REST = 1e-11;

mrcm_status mrcm_relaxation_init(mrcm_relaxation *solver, const mrcm_problem *problem, const mrcm_flow_order *order,
                                 int threads, double tolerance, mrcm_arena *arena, mrcm_error *error)
{
    const mrcm_model *model = problem->model;
    const int cells = model->grid.cell_count, places = problem->graph.node_count + 1;
    *solver = (mrcm_relaxation){.problem = problem, .order = order, .usual_tolerance = tolerance};
    MRCM_TRY(mrcm_check_memory((double)BYTES_PER_CELL * cells, "transport with the terms beyond the paper's", error));
    MRCM_TRY(mrcm_balances_init(&solver->balances, model, threads, arena, error));
    MRCM_NEW(arena, solver->standing, cells, error);
    MRCM_NEW(arena, solver->traded, model->grid.ranks ? cells : 0, error);
    MRCM_NEW(arena, solver->stale, places, error);
    MRCM_NEW(arena, solver->stirred, places, error);
    MRCM_NEW(arena, solver->flows[0], solver->balances.most_fans, error);
    MRCM_NEW(arena, solver->flows[1], solver->balances.most_fans, error);
    MRCM_NEW(arena, solver->water_inflow, model->opening_count, error);
    MRCM_NEW(arena, solver->column, cells, error);
    MRCM_NEW(arena, solver->cells, cells, error);
    MRCM_NEW(arena, solver->change, cells, error);
    const size_t entries = (size_t)cells * (1 + MRCM_SIDES) + 2 * (size_t)model->connections.count;
    MRCM_TRY(mrcm_sparse_init(&solver->jacobian, cells, entries, arena, error));
    return mrcm_krylov_init(&solver->krylov, cells, arena, error);
}

void mrcm_relaxation_load(mrcm_relaxation *solver, const mrcm_cargo *cargo)
{
    const mrcm_flux_graph *graph = &solver->problem->graph;
    mrcm_balances_load(&solver->balances, graph->bores.fluxes, cargo);
    bool flows = false;
    for (int cell = 0; cell < graph->cell_count; cell++) {
        solver->standing[cell].place = solver->order->count;
        flows = flows || solver->balances.cell[cell].outflow > 0.0;
    }
    solver->tolerance = flows ? solver->usual_tolerance : fmin(solver->usual_tolerance, AT_REST);
    for (int place = 0; place < solver->order->count; place++)
        if (!mrcm_is_bore(graph, solver->order->nodes[place]))
            solver->standing[solver->order->nodes[place]].place = place;
}

/* Declares `cell`, and takes it through the active ones in a range. */
#define FOR_ACTIVE(cell, solver, range)                                                                                \
    for (int(cell) = (range).first; (cell) < (range).end; (cell)++)                                                    \
        if ((solver)->problem->model->pore_volume[cell] > 0.0)

static inline bool is_own(const mrcm_relaxation *solver, int cell)
{
    return solver->standing[cell].place < solver->order->count;
}

static inline double final_amount(const mrcm_relaxation *solver, const mrcm_cell_balance *own)
{
    return own->amount - solver->step * own->net_outflow;
}

static inline void set_reach(const mrcm_relaxation *solver, mrcm_cell_balance *own, double reach)
{
    own->reach = reach;
    own->per_step = final_amount(solver, own) * solver->problem->per_step;
    own->storage = reach * own->per_step;
    own->rest = own->before + own->before * own->net_outflow / own->storage;
}

/* The z at the step's end, if the cell takes up `residual` itself. */
static inline double final_share(const mrcm_cell_balance *own, double residual)
{
    return own->before + own->reach * (own->share - own->before - residual / own->storage);
}

/* A phase cannot flow out below its residual saturation, though the other may swell or be drawn off around it. */
static inline mrcm_range reachable(const mrcm_relaxation *solver, const mrcm_cell_balance *own)
{
    const double per_amount = 1.0 / final_amount(solver, own);
    const double water = own->amount * own->before + solver->step * (own->influx < 0.0 ? own->influx : 0.0);
    const double oil = own->amount * (1.0 - own->before);
    return (mrcm_range){mrcm_clamp(water * per_amount, 0.0, own->mobile.least),
                        mrcm_clamp(1.0 - oil * per_amount, own->mobile.most, 1.0)};
}

/* A cell takes up a residual by changing z alone: by less than the tolerance, and within its range. What rounding
 * leaves does not count. If the range cannot be met, the result is empty. */
MRCM_KERNEL mrcm_range settled_residuals(const mrcm_relaxation *solver, const mrcm_cell_balance *own, double slope)
{
    const double rounding = 16.0 * DBL_EPSILON * (own->storage + own->outflow + slope);
    const double gain = own->storage * (own->share - own->before), most = own->storage * solver->tolerance;
    const double low = gain - own->per_step * (own->range.most - own->before);
    const double high = gain - own->per_step * (own->range.least - own->before);
    return (mrcm_range){(low > -most ? low : -most) - rounding, (high < most ? high : most) + rounding};
}

/* Never for NaN. */
MRCM_KERNEL bool is_within(double residual, mrcm_range range)
{
    return (residual >= range.least) & (residual <= range.most);
}

MRCM_KERNEL void take_stand(const mrcm_relaxation *solver, int cell, mrcm_sinking outflow)
{
    const mrcm_cell_balance *own = &solver->balances.cell[cell];
    mrcm_standing *standing = &solver->standing[cell];
    standing->residual = own->storage * (own->share - own->rest) + outflow.rate;
    standing->settled = settled_residuals(solver, own, outflow.slope);
    if (is_own(solver, cell))
        solver->stale[standing->place] = !is_within(standing->residual, standing->settled);
}

/* Returns whether a cell would be emptied. */
MRCM_VECTORISED static bool begin_cells(const mrcm_relaxation *solver, mrcm_cell_range cells, bool is_weighted)
{
    bool empties = false;
    FOR_ACTIVE (cell, solver, cells) {
        mrcm_cell_balance *own = &solver->balances.cell[cell];
        const mrcm_front_speed front = solver->balances.front[cell];
        const mrcm_sinking outflow = mrcm_water_outflow(&solver->balances, cell, NULL);
        const double speed =
            mrcm_clamp(outflow.slope, own->before < front.share ? own->outflow * front.speed : 0.0, INFINITY);
        set_reach(solver, own, is_weighted ? mrcm_reach_at(solver->step * speed, own->amount) : 1.0);
        own->range = reachable(solver, own);
        take_stand(solver, cell, outflow);
        empties |= !(own->storage > 0.0) && is_own(solver, cell);
    }
    return empties;
}

/* Brings the water that the openings supply up to date with their bores. */
static mrcm_status supply(mrcm_relaxation *solver, mrcm_error *error)
{
    const mrcm_model *model = solver->problem->model;
    const mrcm_bores *bores = &solver->problem->graph.bores;
    for (int opening = 0; opening < model->opening_count; opening++) {
        const int cell = model->openings[opening].cell;
        bores->cell_fraction[opening] = solver->balances.aspect[cell].fraction;
        solver->standing[cell].residual += solver->balances.cell[cell].supply;
        solver->balances.cell[cell].supply = 0.0;
    }
    MRCM_TRY(mrcm_find_water_inflows(bores, solver->water_inflow, error));
    for (int opening = 0; opening < model->opening_count; opening++) {
        const int cell = model->openings[opening].cell;
        const double water = fmax(solver->water_inflow[opening], 0.0);
        solver->standing[cell].residual -= water;
        solver->balances.cell[cell].supply += water;
        solver->stale[solver->standing[cell].place] = 1;
    }
    return MRCM_OK;
}

MRCM_VECTORISED static void rewind_cells(const mrcm_relaxation *solver, mrcm_cell_range cells)
{
    FOR_ACTIVE (cell, solver, cells)
        mrcm_set_share(&solver->balances, cell, solver->balances.cell[cell].before);
}

mrcm_status mrcm_relaxation_look(mrcm_relaxation *solver, mrcm_error *error)
{
    const mrcm_grid *grid = &solver->problem->model->grid;
#pragma omp parallel for num_threads(solver->balances.threads)
    for (int block = 0; block < mrcm_block_count(grid); block++)
        rewind_cells(solver, mrcm_block_cells(grid, block));
    return supply(solver, error);
}

/* Tells a cell's neighbours how their inflow has changed from the first of `flows` to the second. */
MRCM_KERNEL void pass_on(const mrcm_relaxation *solver, int cell)
{
    const mrcm_balances *balances = &solver->balances;
    const mrcm_fan_flow *before = solver->flows[0], *after = solver->flows[1];
    for (int fan = balances->first_fan[cell]; fan < balances->first_fan[cell + 1]; fan++, before++, after++) {
        for (int lane = 0; lane < MRCM_CELL_LANES; lane++) {
            const double change = after->rate[lane] - before->rate[lane];
            if (change == 0.0)
                continue;
            mrcm_standing *neighbour = &solver->standing[balances->fans[fan].neighbour[lane]];
            neighbour->residual -= change;
            solver->stale[neighbour->place] |= !is_within(neighbour->residual, neighbour->settled);
            solver->stirred[neighbour->place] = 1;
        }
    }
}

MRCM_VECTORISED static void move(const mrcm_relaxation *solver, int cell, double share)
{
    mrcm_water_outflow(&solver->balances, cell, solver->flows[0]);
    mrcm_set_share(&solver->balances, cell, share);
    const mrcm_sinking outflow = mrcm_water_outflow(&solver->balances, cell, solver->flows[1]);
    pass_on(solver, cell);
    take_stand(solver, cell, outflow);
}

/* A guarded Newton iteration on one cell. Returns whether it has changed. */
MRCM_KERNEL bool relax(const mrcm_relaxation *solver, int cell)
{
    mrcm_cell_balance *own = &solver->balances.cell[cell];
    const double start = own->share, reach = own->reach;
    mrcm_sinking outflow = mrcm_water_outflow(&solver->balances, cell, solver->flows[0]);
    mrcm_range bracket = {0.0, 1.0};
    double residual = own->storage * (start - own->rest) + outflow.rate;
    bool is_rough = false;
    for (int iteration = 0;
         iteration < MOST_RELAXATIONS && !is_within(residual, settled_residuals(solver, own, outflow.slope));
         iteration++) {
        const double now = own->share, newton = now - residual / (own->storage + outflow.slope);
        const double end = own->before + own->reach * (newton - own->before);
        if (own->reach > 1.0 && fabs(newton - now) <= ROUGHLY && !(end >= own->range.least && end <= own->range.most)) {
            set_reach(solver, own, 1.0);
            bracket = (mrcm_range){0.0, 1.0};
        } else {
            bracket = mrcm_narrow(bracket, now, residual);
            const bool is_close = fabs(newton - now) <= ROUGHLY && newton >= bracket.least && newton <= bracket.most;
            const double next = is_close && iteration < 12 ? newton : mrcm_guard(bracket, newton, iteration);
            if (is_rough || next == now || bracket.most - bracket.least <= DBL_EPSILON)
                break;
            is_rough = is_close && fabs(residual) > 1e3 * own->storage * solver->tolerance;
            mrcm_set_share(&solver->balances, cell, next);
            outflow = mrcm_water_outflow(&solver->balances, cell, solver->flows[1]);
        }
        residual = own->storage * (own->share - own->rest) + outflow.rate;
    }
    if (own->share != start)
        pass_on(solver, cell);
    take_stand(solver, cell, outflow);
    solver->stale[solver->standing[cell].place] &= is_rough; /* or it can do no better */
    return own->share != start || own->reach != reach;
}

MRCM_VECTORISED static mrcm_sweep_sums sweep(const mrcm_relaxation *solver)
{
    mrcm_sweep_sums sums = {0};
    unsigned char *stale = solver->stale, *end = stale + solver->order->count;
    for (unsigned char *next = stale; (next = memchr(next, 1, end - next)); next++) {
        const int cell = solver->order->nodes[next - stale];
        *next = 0;
        const double residual = solver->standing[cell].residual;
        if (is_within(residual, solver->standing[cell].settled))
            continue;
        solver->stirred[next - stale] = 1;
        sums.visited++;
        if (relax(solver, cell) || isnan(residual)) {
            sums.moved++;
            sums.residual += fabs(residual);
        }
    }
    return sums;
}

/* A cell's column says how the water that leaves it for each neighbour changes with its z. */
MRCM_VECTORISED static void add_column(mrcm_relaxation *solver, int cell)
{
    const mrcm_balances *balances = &solver->balances;
    const mrcm_fan_flow *flow = solver->flows[0];
    const double diagonal = balances->cell[cell].storage + mrcm_water_outflow(balances, cell, solver->flows[0]).slope;
    for (int fan = balances->first_fan[cell]; fan < balances->first_fan[cell + 1]; fan++, flow++) {
        int rows[MRCM_CELL_LANES], count = 0;
        double values[MRCM_CELL_LANES];
        for (int lane = 0; lane < MRCM_CELL_LANES; lane++) {
            rows[count] = solver->column[balances->fans[fan].neighbour[lane]] - 1;
            values[count] = -flow->slope[lane];
            count += rows[count] >= 0 && values[count] != 0.0;
        }
        if (flow == solver->flows[0])
            mrcm_sparse_add_column(&solver->jacobian, diagonal, rows, values, count);
        for (int entry = 0; flow != solver->flows[0] && entry < count; entry++)
            mrcm_sparse_add_to_column(&solver->jacobian, rows[entry], values[entry]);
    }
}

/* One inexact Newton step on the cells that sweeps have stirred, none of which moves further than `limit`. Returns how
 * many they are. */
static int correct(mrcm_relaxation *solver, double limit)
{
    const mrcm_sparse *matrix = &solver->jacobian;
    int count = 0;
    for (int place = 0; place < solver->order->count; place++) {
        if (solver->stirred[place]) {
            const int cell = solver->cells[count] = solver->order->nodes[place];
            solver->change[count] = solver->standing[cell].residual;
            solver->column[cell] = ++count;
        }
    }
    solver->jacobian.size = 0;
    for (int column = 0; column < count; column++)
        add_column(solver, solver->cells[column]);
    mrcm_krylov_solve(&solver->krylov, matrix, solver->change, MRCM_KRYLOV_REDUCTION, MRCM_MOST_KRYLOV_ITERATIONS);
    for (int column = 0; column < count; column++) {
        const int cell = solver->cells[column];
        const mrcm_cell_balance *own = &solver->balances.cell[cell];
        const double change = solver->change[column], effect = fabs(change) * matrix->value[matrix->diagonal[column]];
        solver->column[cell] = 0;
        if (effect > 0.1 * solver->tolerance * own->storage)
            move(solver, cell,
                 mrcm_clamp(own->share - mrcm_clamp(change, -limit, limit), own->range.least, own->range.most));
    }
    return count;
}

/* Gives the cells beyond the rank's boundary their owners' z, and the bores their mixtures. */
static mrcm_status trade(mrcm_relaxation *solver, mrcm_error *error)
{
    const mrcm_problem *problem = solver->problem;
    const mrcm_rank_boundary *boundary = &problem->boundary;
    for (int index = 0; index < boundary->count; index++) {
        const int cell = boundary->crossings[index].inside;
        solver->traded[cell] = solver->balances.cell[cell].share;
    }
    MRCM_TRY(mrcm_grid_exchange(&problem->model->grid, solver->traded, error));
    for (int index = 0; index < boundary->outside_count; index++) {
        const int node = boundary->outside[index];
        if (!mrcm_is_bore(&problem->graph, node) && solver->traded[node] != solver->balances.cell[node].share)
            move(solver, node, solver->traded[node]);
    }
    return problem->graph.bores.any_cross_flow ? supply(solver, error) : MRCM_OK;
}

static mrcm_status iterate(mrcm_relaxation *solver, mrcm_outcome *outcome, mrcm_error *error)
{
    for (mrcm_pace pace = mrcm_pace_start();;) {
        MRCM_TRY(trade(solver, error));
        mrcm_sweep_sums sums = sweep(solver);
        MRCM_TRY(mrcm_pace_agree(solver->problem->model->grid.ranks, &sums, error));
        const mrcm_next_move next = mrcm_pace_judge(&pace, sums, outcome);
        if (next == MRCM_STOP)
            return MRCM_OK;
        if (next == MRCM_FORGET)
            memset(solver->stirred, 0, solver->order->count);
        const double work = next == MRCM_CORRECT ? 5.0 * correct(solver, pace.limit) : 0.0;
        MRCM_TRY(mrcm_poll(outcome, sums.visited + work, error));
    }
}

/* Gives each cell the z that the fluxes imply. Returns whether an aquifer has taken more water than a cell had. */
static bool end_cells(const mrcm_relaxation *solver, mrcm_cell_range cells, double *reach)
{
    bool overdrawn = false;
    FOR_ACTIVE (cell, solver, cells) {
        mrcm_cell_balance *own = &solver->balances.cell[cell];
        const double share = final_share(own, solver->standing[cell].residual);
        if (!is_own(solver, cell))
            continue;
        overdrawn |= own->influx < 0.0 && share < -1e-10;
        own->before = share > MRCM_TRACE ? mrcm_clamp(share, 0.0, 1.0) : 0.0;
        own->amount = final_amount(solver, own);
        solver->problem->after[cell] = mrcm_saturation_of_share(own->ratio, own->before);
        if (reach)
            reach[cell] = own->reach;
    }
    return overdrawn;
}

/* Brings the halo to where the owners' cells now are. */
static mrcm_status trade_ends(mrcm_relaxation *solver, mrcm_error *error)
{
    const mrcm_grid *grid = &solver->problem->model->grid;
    for (int cell = 0; grid->ranks && cell < grid->cell_count; cell++)
        solver->traded[cell] = solver->balances.cell[cell].before;
    MRCM_TRY(mrcm_grid_exchange(grid, solver->traded, error));
    for (int cell = 0; grid->ranks && cell < grid->cell_count; cell++)
        solver->balances.cell[cell].before = solver->traded[cell];
    return MRCM_OK;
}

mrcm_status mrcm_relaxation_solve(mrcm_relaxation *solver, double *reach, mrcm_outcome *outcome, mrcm_error *error)
{
    const mrcm_grid *grid = &solver->problem->model->grid;
    int empties = 0, overdrawn = 0;
    solver->step = 1.0 / solver->problem->per_step;
    MRCM_TRY(mrcm_relaxation_look(solver, error));
    memset(solver->stale, 0, solver->order->count);
    memset(solver->stirred, 0, solver->order->count);
#pragma omp parallel for num_threads(solver->balances.threads) reduction(| : empties)
    for (int block = 0; block < mrcm_block_count(grid); block++)
        empties |= begin_cells(solver, mrcm_block_cells(grid, block), reach);
    MRCM_TRY(mrcm_ranks_reduce_integers(grid->ranks, MRCM_GREATEST, &empties, 1, error));
    if (empties) {
        outcome->failure = "more is drawn from a cell than it holds";
        return MRCM_OK;
    }
    MRCM_TRY(iterate(solver, outcome, error));
    MRCM_TRY(supply(solver, error));
#pragma omp parallel for num_threads(solver->balances.threads) reduction(| : overdrawn)
    for (int block = 0; block < mrcm_block_count(grid); block++)
        overdrawn |= end_cells(solver, mrcm_block_cells(grid, block), reach);
    if (overdrawn)
        outcome->failure = "an aquifer takes more water from a cell than it holds";
    return trade_ends(solver, error);
}

mrcm_status mrcm_relaxation_unload(const mrcm_relaxation *solver, const double weight[MRCM_PHASES],
                                   double *const content[MRCM_PHASES], mrcm_error *error)
{
    const mrcm_grid *grid = &solver->problem->model->grid;
    FOR_ACTIVE (cell, solver, ((mrcm_cell_range){0, grid->cell_count})) {
        const mrcm_cell_balance *own = &solver->balances.cell[cell];
        content[MRCM_WATER][cell] = own->amount * own->before / weight[MRCM_WATER];
        content[MRCM_OIL][cell] = own->amount * (1.0 - own->before) / weight[MRCM_OIL];
    }
    MRCM_TRY(mrcm_grid_exchange(grid, content[MRCM_WATER], error));
    return mrcm_grid_exchange(grid, content[MRCM_OIL], error);
}
