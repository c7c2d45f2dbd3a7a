#include "transport/ordered/rank_sweep.h"

#include <string.h>

enum { INDEPENDENT_CELLS = 1, CYCLE };
enum { MOST_ROUNDS = 20000 };

/* Flow along the boundary crosses it to and fro, and each crossing takes a round. So most rounds keep to the cells near
 * it, and the others wait. */
enum { STALE = 1, WAITING };
enum { NEAR_LAYERS = 8, ROUNDS_A_FULL_PASS = 8 };

static bool is_near_boundary(const mrcm_grid *grid, const int at[3])
{
    for (int side = 0; side < MRCM_SIDES; side++) {
        const int axis = side / 2, depth = side % 2 ? grid->own.size[axis] - 1 - at[axis] : at[axis];
        if (depth < NEAR_LAYERS && mrcm_grid_has_neighbour(grid, side))
            return true;
    }
    return false;
}

/* Of the sweep's precision: a change of saturation too small to pass on. */
static const double NEGLIGIBLE = 1e-4;

mrcm_status mrcm_rank_sweep_init(mrcm_rank_sweep *self, mrcm_sweep *sweep, mrcm_arena *arena, mrcm_error *error)
{
    const mrcm_flux_graph *graph = &sweep->problem->graph;
    const mrcm_grid *grid = &graph->model->grid;
    const int owned = mrcm_volume(grid->own.size) + graph->model->wells->count;
    *self = (mrcm_rank_sweep){.sweep = sweep};
    MRCM_NEW(arena, self->received, sweep->problem->boundary.count, error);
    MRCM_NEW(arena, self->nodes, owned, error);
    MRCM_NEW(arena, self->opens, owned, error);
    MRCM_NEW(arena, self->stale, owned, error);
    MRCM_NEW(arena, self->place, graph->node_count, error);
    MRCM_NEW(arena, self->is_near, graph->node_count, error);
    memset(self->place, -1, graph->node_count * sizeof *self->place);
    MRCM_FOR_BOX (at, grid->own.size) {
        const int cell = mrcm_grid_cell(grid, grid->own.start) + mrcm_grid_cell(grid, at);
        self->place[cell] = 0;
        self->is_near[cell] = is_near_boundary(grid, at);
    }
    for (int bore = graph->cell_count; bore < graph->node_count; bore++)
        self->place[bore] = mrcm_owns_node(graph, bore) ? 0 : -1;
    return MRCM_OK;
}

/* Appends the owned ones among `nodes` as a group, and returns where it lies. Threads may do so at once. */
static mrcm_cell_range record(mrcm_rank_sweep *self, const int *nodes, int count, int kind)
{
    int owned = 0;
    for (int member = 0; member < count; member++)
        owned += self->place[nodes[member]] >= 0;
    const int first = __atomic_fetch_add(&self->count, owned, __ATOMIC_RELAXED);
    for (int member = 0, place = first; member < count; member++) {
        if (self->place[nodes[member]] >= 0) {
            self->opens[place] = place == first ? kind : 0;
            self->nodes[place] = nodes[member];
            self->place[nodes[member]] = place++;
        }
    }
    return (mrcm_cell_range){first, first + owned};
}

static int take_cells(void *context, const int *cells, int count)
{
    mrcm_rank_sweep *self = context;
    const mrcm_cell_range group = record(self, cells, count, INDEPENDENT_CELLS);
    return mrcm_sweep_cells(self->sweep, self->nodes + group.first, group.end - group.first);
}

static mrcm_status take_cycle(void *context, const int *nodes, int count, mrcm_error *error)
{
    mrcm_rank_sweep *self = context;
    const mrcm_cell_range group = record(self, nodes, count, CYCLE);
    return mrcm_sweep_cycle(self->sweep, self->nodes + group.first, group.end - group.first, error);
}

/* Lets a cell keep a negligible surplus of water, which conserves it and changes nothing downstream. Returns false if
 * the surplus is not negligible. A bore can keep none. */
static bool absorb(const mrcm_sweep *sweep, int node)
{
    const mrcm_problem *problem = sweep->problem;
    double outflow = 0.0, water_inflow = 0.0;
    mrcm_edge edge;
    MRCM_FOR_EDGES (edge, &problem->graph, node) {
        outflow += mrcm_positive_part(-edge.inflow);
        water_inflow += mrcm_positive_part(edge.inflow) * sweep->fraction[edge.neighbour];
    }
    mrcm_add_ports(&problem->graph, node, &outflow, &water_inflow);
    const double gain = water_inflow - outflow * sweep->fraction[node], rounding = 8.0 * DBL_EPSILON * water_inflow;
    if (mrcm_is_bore(&problem->graph, node))
        return fabs(gain) <= rounding;

    const double storage = problem->volume[node] * problem->per_step, most = NEGLIGIBLE * sweep->precision;
    const double surplus = gain - storage * (problem->after[node] - problem->before[node]);
    if (!(fabs(surplus) <= most * storage + rounding))
        return false;
    const mrcm_range range = mrcm_reachable(&problem->model->fluid, problem->before[node]);
    problem->after[node] =
        mrcm_clamp(problem->after[node] + mrcm_clamp(surplus / storage, -most, most), range.least, range.most);
    return true;
}

/* Those in the same group, which ends at `end`, are up to date. */
static void mark_downstream(const mrcm_rank_sweep *self, const int *nodes, int count, int end)
{
    for (int member = 0; member < count; member++) {
        mrcm_edge edge;
        MRCM_FOR_EDGES (edge, &self->sweep->problem->graph, nodes[member])
            if (edge.inflow < 0.0 && self->place[edge.neighbour] >= end)
                self->stale[self->place[edge.neighbour]] =
                    self->is_full_pass || self->is_near[edge.neighbour] ? STALE : WAITING;
    }
}

static mrcm_cell_range group_around(const mrcm_rank_sweep *self, int place)
{
    mrcm_cell_range group = {place, place + 1};
    while (!self->opens[group.first])
        group.first--;
    while (group.end < self->count && !self->opens[group.end])
        group.end++;
    return group;
}

static mrcm_status revisit(mrcm_rank_sweep *self, mrcm_cell_range group, mrcm_error *error)
{
    int upset[MRCM_MOST_READY], count = 0;
    for (int place = group.first; place < group.end; place++) {
        if (self->stale[place] != STALE)
            continue;
        if (count < MRCM_MOST_READY && !absorb(self->sweep, self->nodes[place]))
            upset[count++] = self->nodes[place];
        self->stale[place] = 0;
    }
    if (count > 0 && self->opens[group.first] == CYCLE) {
        mark_downstream(self, self->nodes + group.first, group.end - group.first, group.end);
        return mrcm_sweep_cycle(self->sweep, self->nodes + group.first, group.end - group.first, error);
    }
    mark_downstream(self, upset, count, group.end);
    mrcm_sweep_note_effort(self->sweep, count > 0 ? mrcm_sweep_cells(self->sweep, upset, count) : 0);
    return mrcm_poll(self->sweep->outcome, count, error);
}

static mrcm_status revisit_stale_cells(mrcm_rank_sweep *self, mrcm_error *error)
{
    const unsigned char *next = self->stale, *end = next + self->count;
    for (int place = 0; self->is_full_pass && place < self->count; place++)
        self->stale[place] = self->stale[place] ? STALE : 0;
    while ((next = memchr(next, STALE, end - next)))
        MRCM_TRY(revisit(self, group_around(self, (int)(next - self->stale)), error));
    return MRCM_OK;
}

/* The most urgent of any rank holds for all. */
enum { DONE, ONLY_WAITING, BOUNDARY_CHANGED, FAILED };

/* Collective: gives the shared bores the mixture of what all ranks draw into them. */
static mrcm_status mix_shared_bores(const mrcm_sweep *sweep, mrcm_error *error)
{
    const mrcm_flux_graph *graph = &sweep->problem->graph;
    if (!mrcm_ranks_share_cross_flow(graph))
        return MRCM_OK;
    mrcm_sweep_fill_bores(sweep);
    MRCM_TRY(mrcm_mix_bores(&graph->bores, error));
    for (int well = 0; well < graph->model->wells->count; well++)
        if (graph->is_shared[well])
            sweep->fraction[mrcm_bore_node(graph, well)] = graph->bores.mixture[well];
    return MRCM_OK;
}

/* What will flow in, going by the guess of the saturations. */
static mrcm_status guess_inflow(mrcm_rank_sweep *self, mrcm_error *error)
{
    const mrcm_problem *problem = self->sweep->problem;
    const mrcm_rank_boundary *boundary = &problem->boundary;
    double *fraction = self->sweep->fraction;
    for (int index = 0; index < boundary->count; index++) {
        const mrcm_crossing crossing = boundary->crossings[index];
        const bool is_bore = mrcm_is_bore(&problem->graph, crossing.outside);
        const int cell = is_bore ? crossing.inside : crossing.outside;
        fraction[cell] = mrcm_fluid_fraction(&problem->model->fluid, problem->after[cell]);
    }
    MRCM_TRY(mix_shared_bores(self->sweep, error));
    for (int index = 0; index < boundary->count; index++)
        self->received[index] = fraction[boundary->crossings[index].outside];
    return MRCM_OK;
}

/* Takes the fractions beyond the boundary from their owners. */
static mrcm_status receive(mrcm_rank_sweep *self, int *state, mrcm_error *error)
{
    const mrcm_problem *problem = self->sweep->problem;
    const mrcm_rank_boundary *boundary = &problem->boundary;
    double *fraction = self->sweep->fraction;
    MRCM_TRY(mrcm_grid_exchange(&problem->model->grid, fraction, error));
    MRCM_TRY(mix_shared_bores(self->sweep, error));
    *state = memchr(self->stale, WAITING, self->count) ? ONLY_WAITING : DONE;
    for (int index = 0; index < boundary->count; index++) {
        const mrcm_crossing crossing = boundary->crossings[index];
        if (self->received[index] != fraction[crossing.outside]) {
            self->received[index] = fraction[crossing.outside];
            self->stale[self->place[crossing.inside]] = STALE;
            *state = BOUNDARY_CHANGED;
        }
    }
    *state = self->sweep->outcome->failure ? FAILED : *state;
    return mrcm_ranks_reduce_integers(problem->model->grid.ranks, MRCM_GREATEST, state, 1, error);
}

mrcm_status mrcm_rank_sweep_solve(mrcm_rank_sweep *self, mrcm_traversal *traversal, int threads, mrcm_outcome *outcome,
                                  mrcm_error *error)
{
    mrcm_sweep *sweep = self->sweep;
    MRCM_TRY(guess_inflow(self, error));
    memset(self->stale, 0, self->count);
    self->count = 0;
    sweep->outcome = outcome;
    MRCM_TRY(mrcm_traversal_run(traversal, threads, &(mrcm_visitor){self, take_cells, take_cycle}, error));
    mrcm_sweep_note_effort(sweep, traversal->most_effort);

    for (int round = 1; round <= MOST_ROUNDS; round++) {
        int state;
        MRCM_TRY(receive(self, &state, error));
        mrcm_sweep_note_effort(sweep, round);
        if (state == DONE || state == FAILED)
            return MRCM_OK;
        self->is_full_pass = state == ONLY_WAITING || round % ROUNDS_A_FULL_PASS == 0;
        MRCM_TRY(revisit_stale_cells(self, error));
    }
    outcome->failure = "the saturations that cross between ranks did not converge";
    return MRCM_OK;
}
