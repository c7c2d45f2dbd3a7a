/* A cell's answer depends on nothing but its upstream neighbours' answers, so it is the same for any threads. */
#include "transport/ordered/sweep.h"

#include <limits.h>
#include <stdint.h>

enum { ROOM = MRCM_MOST_READY + MRCM_CELL_LANES, FAILED = INT_MAX };

mrcm_status mrcm_sweep_init(mrcm_sweep *sweep, mrcm_coupled *coupled, mrcm_arena *arena, mrcm_error *error)
{
    const mrcm_problem *problem = coupled->equations->problem;
    *sweep = (mrcm_sweep){.problem = problem, .coupled = coupled, .precision = fmin(100.0 * coupled->tolerance, 1e-7)};
    MRCM_NEW_BY_NODE(arena, sweep->fraction, &problem->graph, error);
    return MRCM_OK;
}

/* Independent equations: storage (s - before) + outflow f(s) = water_inflow. */
typedef struct batch {
    _Alignas(64) double storage[ROOM], before[ROOM], outflow[ROOM], water_inflow[ROOM];
    double saturation[ROOM], least[ROOM], most[ROOM], step[ROOM];
    double water[ROOM], oil[ROOM], water_slope[ROOM], oil_slope[ROOM];
    int cells[ROOM], count;
} batch;

MRCM_KERNEL mrcm_mobilities mobilities_of(batch *work)
{
    return (mrcm_mobilities){work->water, work->oil, work->water_slope, work->oil_slope};
}

/* Looks only at the nodes upstream, since another thread may be at work on any other. */
MRCM_KERNEL void add_arcs(const mrcm_flux_graph *graph, int cell, const double *fraction, double *outflow,
                          double *water_inflow)
{
    MRCM_FOR_ARCS (arc, graph, cell, cell + 1) {
        if (arc->inflow > 0.0)
            *water_inflow += arc->inflow * fraction[arc->neighbour];
        else
            *outflow -= arc->inflow;
        *water_inflow += 0.0 * arc->inflow; /* NaN if the rate is not finite */
    }
}

/* Cells that water has not reached are done at once, and the others join the batch. */
MRCM_KERNEL void collect(const mrcm_sweep *sweep, const int *cells, int count, int axes, bool has_arcs, batch *work)
{
    const mrcm_problem *problem = sweep->problem;
    const mrcm_flux_graph graph = problem->graph;
    const double *pore_volume = problem->volume, *start = problem->before;
    const double lowest = problem->model->fluid.lowest, per_step = problem->per_step;
    double *fraction = sweep->fraction, *after = problem->after;
    int wet = 0;
    for (int member = 0; member < count; member++) {
        const int cell = cells[member];
        double outflow = 0.0, water_inflow = 0.0;
        for (int axis = 0; axis < axes; axis++) {
            const mrcm_face_pair faces = mrcm_faces_along(&graph.stencil, axis, cell);
            outflow += faces.outflow;
            water_inflow +=
                faces.inflow[0] * fraction[faces.neighbour[0]] + faces.inflow[1] * fraction[faces.neighbour[1]];
        }
        if (has_arcs)
            add_arcs(&graph, cell, fraction, &outflow, &water_inflow);
        mrcm_add_ports(&graph, cell, &outflow, &water_inflow);
        const double before = start[cell];
        work->cells[wet] = cell;
        work->storage[wet] = pore_volume[cell] * per_step;
        work->before[wet] = after[cell] = before;
        work->outflow[wet] = outflow;
        work->water_inflow[wet] = water_inflow;
        fraction[cell] = 0.0;
        wet += (water_inflow != 0.0) | (before > lowest);
    }
    work->count = wet;
    for (int spare = wet; spare < wet + MRCM_CELL_LANES; spare++)
        work->storage[spare] = work->before[spare] = work->outflow[spare] = work->water_inflow[spare] = 0.0;
}

/* One guarded Newton iteration for the lanes from `first`. A lane that has converged stays where it is, with its last
 * step still to take. Returns whether any has not. */
MRCM_KERNEL bool iterate(const mrcm_fluid *fluid, double precision, int iteration, batch *work, int first)
{
    mrcm_find_mobilities(fluid, work->saturation, mobilities_of(work), first);
    int64_t unfinished = 0;
#pragma omp simd reduction(| : unfinished)
    for (int at = first; at < first + MRCM_CELL_LANES; at++) {
        /* Residual and slope times the total mobility and its square, to save a division. */
        const double saturation = work->saturation[at], storage = work->storage[at], outflow = work->outflow[at];
        const double total = work->water[at] + work->oil[at];
        const double rise = work->water_slope[at] * work->oil[at] - work->water[at] * work->oil_slope[at];
        const double residual =
            (storage * (saturation - work->before[at]) - work->water_inflow[at]) * total + outflow * work->water[at];
        const double step = -residual * total / (storage * total * total + outflow * rise), newton = saturation + step;
        const mrcm_range bracket = mrcm_narrow((mrcm_range){work->least[at], work->most[at]}, saturation, residual);
        const bool close = (fabs(step) <= precision) & (newton >= bracket.least) & (newton <= bracket.most);
        const bool goes_on = !close & (bracket.most - bracket.least > DBL_EPSILON) & (fabs(residual) > 0.0);
        work->least[at] = bracket.least;
        work->most[at] = bracket.most;
        work->step[at] = close ? step : 0.0 * residual; /* NaN if the residual is not finite */
        work->saturation[at] = goes_on ? mrcm_guard(bracket, newton, iteration) : saturation;
        unfinished |= goes_on ? 1 : 0;
    }
    return unfinished;
}

/* The last Newton step also moves the fraction along its tangent, which balances the cell to rounding. */
MRCM_KERNEL bool finish(const mrcm_sweep *sweep, batch *work)
{
    double fraction[ROOM], sum = 0.0;
    const int count = work->count;
#pragma omp simd reduction(+ : sum)
    for (int at = 0; at < count; at++) {
        const double total = work->water[at] + work->oil[at], step = work->step[at];
        const double rise = work->water_slope[at] * work->oil[at] - work->water[at] * work->oil_slope[at];
        fraction[at] = mrcm_clamp((work->water[at] * total + rise * step) / (total * total), 0.0, 1.0);
        work->saturation[at] += fabs(step) > MRCM_TRACE ? step : 0.0;
        sum += step;
    }
    for (int at = 0; at < count; at++) {
        sweep->problem->after[work->cells[at]] = work->saturation[at];
        sweep->fraction[work->cells[at]] = fraction[at];
    }
    return !isnan(sum);
}

/* Returns the most iterations that a cell took, or FAILED. */
MRCM_VECTORISED static int solve_cells(const mrcm_sweep *sweep, const int *cells, int count)
{
    const mrcm_fluid fluid = sweep->problem->model->fluid;
    const mrcm_flux_graph *graph = &sweep->problem->graph;
    batch work;
    if (graph->has_arcs) /* constants, so that the loop is unrolled and a box pays nothing for arcs */
        collect(sweep, cells, count, graph->stencil.axes, true, &work);
    else if (graph->stencil.axes == 2)
        collect(sweep, cells, count, 2, false, &work);
    else
        collect(sweep, cells, count, graph->stencil.axes, false, &work);

    int unfinished[ROOM / MRCM_CELL_LANES], left = 0, iteration = 0;
    for (int first = 0; first < work.count; first += MRCM_CELL_LANES) {
        unfinished[left++] = first;
        MRCM_FOR_LANES (lane) {
            const mrcm_range range = mrcm_reachable(&fluid, work.before[first + lane]); // NOLINT: filled
            work.saturation[first + lane] = work.before[first + lane];
            work.least[first + lane] = range.least;
            work.most[first + lane] = range.most;
        }
    }
    /* Going round the sets of lanes lets the processor overlap their divisions. */
    while (left > 0) {
        const int sets = left;
        iteration++;
        left = 0;
        for (int set = 0; set < sets; set++) {
            unfinished[left] = unfinished[set];
            left += iterate(&fluid, sweep->precision, iteration, &work, unfinished[set]);
        }
    }
    return finish(sweep, &work) ? iteration : FAILED;
}

int mrcm_sweep_cells(void *context, const int *cells, int count)
{
    return solve_cells(context, cells, count);
}

mrcm_status mrcm_sweep_cycle(void *context, const int *nodes, int count, mrcm_error *error)
{
    mrcm_sweep *sweep = context;
    mrcm_equations *equations = sweep->coupled->equations;
    mrcm_equations_pack(equations, nodes, count, sweep->problem->before, sweep->fraction);
    MRCM_TRY(mrcm_solve_coupled(sweep->coupled, count, MRCM_ALONE, sweep->outcome, error));
    mrcm_equations_unpack(equations);
    for (int row = 0; row < count; row++)
        sweep->fraction[nodes[row]] = equations->fraction[row];
    return MRCM_OK;
}

void mrcm_sweep_note_effort(const mrcm_sweep *sweep, int effort)
{
    if (effort == FAILED)
        sweep->outcome->failure = MRCM_NOT_A_NUMBER;
    else if (effort > sweep->outcome->iterations)
        sweep->outcome->iterations = effort;
}

void mrcm_sweep_fill_bores(const mrcm_sweep *sweep)
{
    const mrcm_model *model = sweep->problem->model;
    for (int opening = 0; opening < model->opening_count; opening++)
        sweep->problem->graph.bores.cell_fraction[opening] = sweep->fraction[model->openings[opening].cell];
}

mrcm_status mrcm_sweep_solve(mrcm_sweep *sweep, mrcm_traversal *traversal, int threads, mrcm_outcome *outcome,
                             mrcm_error *error)
{
    const mrcm_visitor visitor = {sweep, mrcm_sweep_cells, mrcm_sweep_cycle};
    sweep->outcome = outcome;
    MRCM_TRY(mrcm_traversal_run(traversal, threads, &visitor, error));
    mrcm_sweep_note_effort(sweep, traversal->most_effort);
    return MRCM_OK;
}
