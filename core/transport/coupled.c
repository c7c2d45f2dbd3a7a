/* Nonlinear Gauss-Seidel in flow order, over the cells whose neighbours have changed. Solving a cell passes at most its
 * own residual on to its neighbours, so sweeps converge from any start. Where they do so slowly, Newton's method on
 * the cells still in motion takes over the long-range part. */
#include "transport/coupled.h"

#include <float.h>
#include <string.h>

enum { MAX_SWEEPS = 20000 };

mrcm_status mrcm_coupled_init(mrcm_coupled *coupled, mrcm_equations *equations, double tolerance, mrcm_arena *arena,
                              mrcm_error *error)
{
    const mrcm_grid *grid = &equations->model->grid;
    const int size = grid->cell_count;
    *coupled = (mrcm_coupled){.equations = equations, .tolerance = tolerance};
    MRCM_NEW(arena, coupled->stale, size + 1, error);
    MRCM_NEW(arena, coupled->stirred, size + 1, error);
    MRCM_NEW(arena, coupled->newton_cells, size, error);
    MRCM_NEW(arena, coupled->newton_step, size, error);
    MRCM_TRY(mrcm_ordering_init(&coupled->ordering, grid, arena, error));
    MRCM_TRY(mrcm_sparse_init(&coupled->jacobian, size, mrcm_jacobian_capacity(equations, size), arena, error));
    return mrcm_krylov_init(&coupled->krylov, size, arena, error);
}

/* Sets a cell's saturation, and marks it and the cells that depend on it. Rank 0 collects the marks that nobody needs.
 */
static inline void move(mrcm_coupled *coupled, int cell, double saturation)
{
    mrcm_equations *equations = coupled->equations;
    const mrcm_stencil *stencil = &equations->stencil;
    const mrcm_cell_state *state = equations->state + cell;
    unsigned char *restrict stale = coupled->stale;
    mrcm_set_saturation(equations, cell, saturation);
    stale[state->rank] = 1;
    for (int index = 0; index < stencil->axes; index++) {
        const int stride = stencil->stride[index];
        stale[state[-stride].rank * (stencil->face[index][cell - stride] < 0.0)] = 1;
        stale[state[stride].rank * (stencil->face[index][cell] > 0.0)] = 1;
    }
    for (int index = 0; index < equations->sinking_count; index++) {
        const int below = equations->sinking[index].below;
        stale[state[below].rank] = stale[state[-below].rank] = 1;
    }
}

/* Whether the cell can take up its residual by changing its saturation alone: by less than the tolerance, and within
 * its range. What rounding leaves does not count. */
static inline bool is_settled(const mrcm_cell_equation *equation, mrcm_residual residual, double saturation,
                              mrcm_range range, double tolerance)
{
    const double room = residual.value > 0.0 ? saturation - range.least : range.most - saturation;
    const double rounding = 8.0 * DBL_EPSILON * (residual.slope + equation->water_inflow);
    return fabs(residual.value) <= equation->storage * (room < tolerance ? room : tolerance) + rounding ||
           (room <= 0.0 && isfinite(residual.value));
}

/* Solves one cell roughly: it will be looked at again. */
static inline double relax(const mrcm_cell_equation *equation, const mrcm_fluid *fluid, double saturation,
                           mrcm_residual residual, mrcm_range bracket)
{
    for (int iteration = 0;; iteration++) {
        const double newton = saturation - residual.value / residual.slope;
        bracket = mrcm_narrow(bracket, saturation, residual.value);
        if (fabs(newton - saturation) <= 1e-3 && newton > bracket.least && newton < bracket.most)
            return newton;
        if (!(bracket.most - bracket.least > DBL_EPSILON) || newton == saturation || iteration == 128)
            return mrcm_clamp(newton, bracket.least, bracket.most);
        saturation = mrcm_guard(bracket, newton, iteration);
        residual = mrcm_residual_at(equation, fluid, saturation);
    }
}

typedef struct sweep_sums {
    int visited, moved;
    double residual; /* of the cells that moved, as each found it */
} sweep_sums;

static inline void visit(mrcm_coupled *coupled, int rank, sweep_sums *sums)
{
    mrcm_equations *equations = coupled->equations;
    const int cell = coupled->cells[rank - 1];
    const double saturation = equations->saturation[cell];
    mrcm_cell_equation equation;
    mrcm_gather(equations, cell, &equation);
    const mrcm_residual residual = mrcm_residual_at(&equation, &equations->fluid, saturation);
    const mrcm_range range = mrcm_reachable(&equations->fluid, equation.before);
    coupled->stale[rank] = 0;
    coupled->stirred[rank] |= residual.value != 0.0;
    sums->visited++;
    if (is_settled(&equation, residual, saturation, range, coupled->tolerance))
        return;
    sums->moved++;
    sums->residual += fabs(residual.value);
    move(coupled, cell, relax(&equation, &equations->fluid, saturation, residual, range));
}

static sweep_sums sweep(mrcm_coupled *coupled)
{
    sweep_sums sums = {0};
    const unsigned char *stale = coupled->stale;
    for (int rank = 1; rank <= coupled->count; rank++) {
        if (!stale[rank]) {
            const unsigned char *next = memchr(stale + rank, 1, coupled->count + 1 - rank);
            if (!next)
                break;
            rank = (int)(next - stale);
        }
        visit(coupled, rank, &sums);
    }
    return sums;
}

/* One inexact Newton step on the cells that sweeps have stirred, none of which moves further than `reach`. */
static int correct(mrcm_coupled *coupled, double reach)
{
    mrcm_equations *equations = coupled->equations;
    int count = 0;
    for (int rank = 1; rank <= coupled->count; rank++) {
        if (coupled->stirred[rank])
            coupled->newton_cells[count++] = coupled->cells[rank - 1];
        coupled->stirred[rank] = 0;
    }
    mrcm_linearise(equations, coupled->newton_cells, count, coupled->newton_step, &coupled->jacobian);
    mrcm_krylov_solve(&coupled->krylov, &coupled->jacobian, coupled->newton_step, 0.01, 50);
    for (int row = 0; row < count; row++) {
        const int cell = coupled->newton_cells[row];
        const double step = coupled->newton_step[row];
        const double effect = fabs(step) * coupled->jacobian.value[coupled->jacobian.diagonal[row]];
        if (!(effect > 0.01 * coupled->tolerance * equations->model->pore_volume[cell] * equations->per_step))
            continue;
        const mrcm_range range = mrcm_reachable(&equations->fluid, equations->before[cell]);
        const double saturation = equations->saturation[cell] - mrcm_clamp(step, -reach, reach);
        move(coupled, cell, mrcm_clamp(saturation, range.least, range.most));
    }
    return count;
}

static mrcm_status iterate(mrcm_coupled *coupled, mrcm_outcome *outcome, mrcm_error *error)
{
    double previous = INFINITY, at_correction = INFINITY, reach = 0.2;
    int since_correction = 0;
    for (outcome->iterations = 1; outcome->iterations <= MAX_SWEEPS; outcome->iterations++) {
        const sweep_sums sums = sweep(coupled);
        if (!isfinite(sums.residual))
            outcome->failure = MRCM_NOT_A_NUMBER;
        if (outcome->failure || sums.moved == 0)
            return MRCM_OK;
        double work = sums.visited;
        if (++since_correction >= 3 && sums.residual > 0.5 * previous) {
            reach = sums.residual < at_correction ? fmin(1.5 * reach, 0.2) : 0.5 * reach;
            at_correction = sums.residual;
            since_correction = 0;
            int n = correct(coupled, reach);
            work += 5.0 * n;
        }
        previous = sums.residual;
        MRCM_TRY(mrcm_poll(outcome, work, error));
    }
    outcome->failure = "the sweeps over coupled cells did not converge";
    return MRCM_OK;
}

/* Gives each cell the saturation that the fluxes imply, and leaves the state, and so the fluxes, as they are. */
static void conserve(mrcm_coupled *coupled)
{
    mrcm_equations *equations = coupled->equations;
    for (int index = 0; index < coupled->count; index++) {
        const int cell = coupled->cells[index];
        mrcm_cell_equation equation;
        mrcm_gather(equations, cell, &equation);
        const double saturation = equations->saturation[cell];
        const double excess = mrcm_residual_at(&equation, &equations->fluid, saturation).value / equation.storage;
        const mrcm_range range = mrcm_reachable(&equations->fluid, equation.before);
        equations->saturation[cell] = mrcm_clamp(
            saturation - mrcm_clamp(excess, -coupled->tolerance, coupled->tolerance), range.least, range.most);
    }
}

mrcm_status mrcm_solve_coupled(mrcm_coupled *coupled, const int *cells, int count, mrcm_outcome *outcome,
                               mrcm_error *error)
{
    mrcm_cell_state *state = coupled->equations->state;
    coupled->cells = cells;
    coupled->count = count;
    memset(coupled->stale, 1, count + 1);
    memset(coupled->stirred, 0, count + 1);
    for (int index = 0; index < count; index++)
        state[cells[index]].rank = index + 1;
    const mrcm_status status = iterate(coupled, outcome, error);
    conserve(coupled);
    for (int index = 0; index < count; index++)
        state[cells[index]].rank = 0;
    return status;
}
