/* A cell's answer depends on nothing but its upstream neighbours' answers, so it is the same for any threads. */
#include "transport/ordered/sweep.h"

#include <limits.h>
#include <stdint.h>

enum { ROOM = MRCM_MOST_READY + MRCM_CELL_LANES, FAILED = INT_MAX };

mrcm_status mrcm_sweep_init(mrcm_sweep *sweep, mrcm_coupled *coupled, mrcm_arena *arena, mrcm_error *error)
{
    const mrcm_problem *problem = coupled->equations->problem;
    *sweep = (mrcm_sweep){.problem = problem, .coupled = coupled, .precision = fmin(100.0 * coupled->tolerance, 1e-7)};
    return mrcm_grid_new_padded(&problem->model->grid, arena, &sweep->fraction, error);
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

/* Cells that water has not reached are done at once, and the others join the batch. */
MRCM_KERNEL void collect(const mrcm_sweep *sweep, const int *cells, int count, int axes, batch *work)
{
    const mrcm_problem problem = *sweep->problem;
    const double *pore_volume = problem.model->pore_volume, lowest = problem.model->fluid.lowest;
    double *fraction = sweep->fraction;
    int wet = 0;
    for (int member = 0; member < count; member++) {
        const int cell = cells[member];
        double outflow = 0.0, water_inflow = 0.0;
        for (int index = 0; index < axes; index++) {
            const int stride = problem.stencil.stride[index];
            const double lower = problem.stencil.face[index][cell - stride], upper = problem.stencil.face[index][cell];
            const double from_lower = mrcm_positive_part(lower), to_upper = mrcm_positive_part(upper);
            outflow += (from_lower - lower) + to_upper;
            water_inflow += from_lower * fraction[cell - stride] + (to_upper - upper) * fraction[cell + stride];
        }
        mrcm_add_openings(&problem, cell, &outflow, &water_inflow);
        const double before = problem.before[cell];
        work->cells[wet] = cell;
        work->storage[wet] = pore_volume[cell] * problem.per_step;
        work->before[wet] = problem.after[cell] = before;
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
    batch work;
    if (sweep->problem->stencil.axes == 2) /* so that the loop over the axes is unrolled */
        collect(sweep, cells, count, 2, &work);
    else
        collect(sweep, cells, count, sweep->problem->stencil.axes, &work);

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

mrcm_status mrcm_sweep_cycle(void *context, const int *cells, int count, mrcm_error *error)
{
    mrcm_sweep *sweep = context;
    mrcm_equations *equations = sweep->coupled->equations;
    mrcm_equations_pack(equations, cells, count, sweep->problem->before);
    for (int row = 0, face = 0; row < count; row++)
        for (int side = 0; side < equations->sides; side++, face++)
            if (equations->neighbour[face] < 0)
                equations->supply[row] += equations->inflow[face] *
                                          sweep->fraction[mrcm_neighbour(&sweep->problem->stencil, cells[row], side)];
    MRCM_TRY(mrcm_solve_coupled(sweep->coupled, count, MRCM_ALONE, sweep->outcome, error));
    mrcm_equations_unpack(equations);
    for (int row = 0; row < count; row++)
        sweep->fraction[cells[row]] = equations->fraction[row];
    return MRCM_OK;
}

void mrcm_sweep_note_effort(const mrcm_sweep *sweep, int effort)
{
    if (effort == FAILED)
        sweep->outcome->failure = MRCM_NOT_A_NUMBER;
    else if (effort > sweep->outcome->iterations)
        sweep->outcome->iterations = effort;
}

mrcm_status mrcm_sweep_solve(mrcm_sweep *sweep, mrcm_traversal *traversal, int threads, mrcm_outcome *outcome,
                             mrcm_error *error)
{
    const mrcm_visitor visitor = {sweep, mrcm_sweep_cells, mrcm_sweep_cycle};
    sweep->outcome = outcome;
    MRCM_TRY(mrcm_traversal_run(traversal, &sweep->problem->stencil, threads, &visitor, error));
    mrcm_sweep_note_effort(sweep, traversal->most_effort);
    return MRCM_OK;
}
