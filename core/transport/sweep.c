/* Threads start in different parts of the grid and share only the solved fractions. A cell's answer depends on nothing
 * but its upstream neighbours' answers, so it is the same whoever solves it, and two threads may both do so. */
#include "transport/sweep.h"

#include <float.h>

static const double UNSOLVED = -1.0, IN_CYCLE = -2.0;

mrcm_status mrcm_sweep_init(mrcm_sweep *sweep, mrcm_coupled *coupled, int threads, mrcm_arena *arena, mrcm_error *error)
{
    const mrcm_grid *grid = &coupled->equations->model->grid;
    *sweep = (mrcm_sweep){.coupled = coupled};
    sweep->threads = threads < MRCM_MAX_SWEEP_THREADS ? threads : MRCM_MAX_SWEEP_THREADS;
    for (int thread = 0; thread < sweep->threads; thread++)
        MRCM_TRY(mrcm_walk_init(&sweep->walks[thread], grid->cell_count, arena, error));
    return mrcm_grid_new_padded(grid, arena, &sweep->fraction, error);
}

/* One thread's view of the sweep. */
typedef struct worker {
    mrcm_equations equations;
    mrcm_sweep *sweep;
    double *fraction, precision;
    int iterations;
    const char *failure;
} worker;

static inline void finish(worker *self, int cell, double saturation, double fraction)
{
    mrcm_publish(&self->equations.saturation[cell], saturation);
    mrcm_publish(&self->fraction[cell], fraction);
}

/* Solves storage (s - before) + outflow f(s) = water_inflow. The last Newton step also moves the fraction along its
 * tangent, which balances the cell to rounding. */
static void solve_cell(worker *self, int cell, double outflow, double water_inflow)
{
    const mrcm_fluid *fluid = &self->equations.fluid;
    const double storage = self->equations.model->pore_volume[cell] * self->equations.per_step;
    const double before = self->equations.before[cell];
    mrcm_range bracket = mrcm_reachable(fluid, before);
    double saturation = before, fraction = 0.0;
    int iteration = 1;
    for (;; iteration++) {
        const mrcm_mobility mobility = mrcm_fluid_mobility(fluid, saturation);
        /* Residual and slope times the total mobility and its square: one division lies on the critical path. */
        const double total = mobility.water + mobility.oil;
        const double rise = mobility.water_slope * mobility.oil - mobility.water * mobility.oil_slope;
        const double residual = (storage * (saturation - before) - water_inflow) * total + outflow * mobility.water;
        const double step = -residual * total / (storage * total * total + outflow * rise);
        bracket = mrcm_narrow(bracket, saturation, residual);
        const double newton = saturation + step;
        if (fabs(step) <= self->precision && newton >= bracket.least && newton <= bracket.most) {
            saturation = fabs(step) > 1e-30 ? newton : saturation;
            fraction = (mobility.water * total + rise * step) / (total * total);
            break;
        }
        if (!isfinite(residual))
            self->failure = MRCM_NOT_A_NUMBER;
        if (!isfinite(residual) || !(bracket.most - bracket.least > DBL_EPSILON) || residual == 0.0) {
            fraction = mobility.water / total;
            break;
        }
        saturation = mrcm_guard(bracket, newton, iteration);
    }
    self->iterations = iteration > self->iterations ? iteration : self->iterations;
    finish(self, cell, saturation, mrcm_clamp(fraction, 0.0, 1.0));
}

/* Solves the cell if it is unsolved and all that feeds it is solved, and says whether it did. */
static inline __attribute__((always_inline)) bool try_cell(worker *self, int cell, int axes)
{
    const mrcm_equations *equations = &self->equations;
    const double *fraction = self->fraction + cell;
    double outflow = 0.0, water_inflow = 0.0, least = 0.0;
    for (int index = 0; index < axes; index++) {
        const int stride = equations->stencil.stride[index];
        const double lower = equations->stencil.face[index][cell - stride],
                     upper = equations->stencil.face[index][cell];
        const double from_lower = mrcm_positive_part(lower), to_upper = mrcm_positive_part(upper);
        const double lower_water = from_lower * mrcm_peek(fraction - stride);
        const double upper_water = (to_upper - upper) * mrcm_peek(fraction + stride);
        outflow += (from_lower - lower) + to_upper;
        water_inflow += lower_water + upper_water;
        least = lower_water < least ? lower_water : least;
        least = upper_water < least ? upper_water : least;
    }
    /* Read last: if a neighbour was solved in a cycle with this cell, the cell is marked by now. */
    if (least < 0.0 || mrcm_peek(fraction) != UNSOLVED)
        return false;
    mrcm_add_openings(equations, cell, &outflow, &water_inflow);
    const double before = equations->before[cell];
    if (water_inflow == 0.0 && before <= equations->fluid.lowest)
        finish(self, cell, before, 0.0);
    else
        solve_cell(self, cell, outflow, water_inflow);
    return true;
}

static void solve_cycle(worker *self, int *cells, int count)
{
    mrcm_coupled *coupled = self->sweep->coupled;
    mrcm_equations *equations = coupled->equations;
    bool dry = true;
    for (int index = 0; index < count; index++)
        mrcm_publish(&self->fraction[cells[index]], IN_CYCLE);
    for (int index = 0; index < count; index++) {
        const int cell = cells[index];
        double outflow = 0.0, water_inflow = 0.0;
        mrcm_add_openings(equations, cell, &outflow, &water_inflow);
        for (int side = 0; side < 2 * equations->stencil.axes; side++)
            if (mrcm_rate_into(&equations->stencil, cell, side) > 0.0)
                dry &= mrcm_peek(&self->fraction[mrcm_neighbour(&equations->stencil, cell, side)]) <= 0.0;
        dry &= water_inflow == 0.0 && equations->before[cell] <= equations->fluid.lowest;
    }
    if (dry) {
        for (int index = 0; index < count; index++)
            finish(self, cells[index], equations->before[cells[index]], 0.0);
        return;
    }
    for (int index = 0; index < count; index++) {
        for (int side = 0; side < 2 * equations->stencil.axes; side++) {
            const int neighbour = mrcm_neighbour(&equations->stencil, cells[index], side);
            const double fraction = mrcm_peek(&self->fraction[neighbour]);
            if (fraction >= 0.0)
                equations->state[neighbour].fraction = fraction;
        }
        mrcm_set_saturation(equations, cells[index], equations->before[cells[index]]);
    }
    mrcm_sort_cells(cells, count); /* the order must not depend on where the search came in */
    mrcm_order_by_flow(&coupled->ordering, &equations->stencil, cells, count);
    mrcm_outcome outcome = {0};
    mrcm_solve_coupled(coupled, cells, count, &outcome, NULL);
    self->failure = outcome.failure ? outcome.failure : self->failure;
    self->iterations = outcome.iterations > self->iterations ? outcome.iterations : self->iterations;
    for (int index = 0; index < count; index++)
        mrcm_publish(&self->fraction[cells[index]], equations->state[cells[index]].fraction);
}

/* Solves on along the cell's row for as long as that needs no search. Returns the first cell that it left. */
static inline __attribute__((always_inline)) int run_along(worker *self, int cell, int step, int end, int axes)
{
    while (cell != end && try_cell(self, cell, axes))
        cell += step;
    return cell;
}

static int run(worker *self, int cell, int step, int end)
{
    switch (self->equations.stencil.axes) { /* so that each loop over the axes is unrolled */
    case 2:
        return run_along(self, cell, step, end, 2);
    case 3:
        return run_along(self, cell, step, end, 3);
    default:
        return run_along(self, cell, step, end, self->equations.stencil.axes);
    }
}

static void solve_with_upstream(worker *self, mrcm_walk *walk, int root)
{
    const mrcm_stencil *stencil = &self->equations.stencil;
    const int cell_count = self->equations.model->grid.cell_count;
    int *cells = NULL, count = 0;
    mrcm_walk_start(walk, stencil, self->fraction, root);
    while ((count = mrcm_walk_next(walk, stencil, self->fraction, &cells)) > 0) {
        const int cell = cells[0];
        if (count == 1) {
            const bool forward =
                stencil->axes == 0 || stencil->face[0][cell] > 0.0 || stencil->face[0][cell - 1] >= 0.0;
            run(self, cell, forward ? 1 : -1, forward ? cell_count : -1);
        }
        if (mrcm_peek(&self->fraction[cell]) >= 0.0)
            continue;
        omp_set_lock(&self->sweep->lock);
        if (mrcm_peek(&self->fraction[cell]) < 0.0)
            solve_cycle(self, cells, count);
        omp_unset_lock(&self->sweep->lock);
    }
}

void mrcm_sweep_solve(mrcm_sweep *sweep, mrcm_outcome *outcome)
{
    const mrcm_equations *equations = sweep->coupled->equations;
    const int cell_count = equations->model->grid.cell_count;
    omp_init_lock(&sweep->lock);
#pragma omp parallel num_threads(sweep->threads)
    {
        worker self = {*equations, sweep, sweep->fraction, fmin(sweep->coupled->tolerance, 1e-7), 1, NULL};
        mrcm_walk walk = sweep->walks[omp_get_thread_num()];
#pragma omp for schedule(static)
        for (int cell = 0; cell < cell_count; cell++)
            sweep->fraction[cell] = UNSOLVED;
#pragma omp for schedule(static) nowait
        for (int cell = 0; cell < cell_count; cell++)
            if (mrcm_peek(&sweep->fraction[cell]) < 0.0)
                solve_with_upstream(&self, &walk, cell);
        omp_set_lock(&sweep->lock);
        outcome->iterations = self.iterations > outcome->iterations ? self.iterations : outcome->iterations;
        outcome->failure = self.failure ? self.failure : outcome->failure;
        omp_unset_lock(&sweep->lock);
    }
    omp_destroy_lock(&sweep->lock);
}
