#include "transport/relay.h"

#include <string.h>

enum { INDEPENDENT_CELLS = 1, CYCLE };
enum { MOST_ROUNDS = 20000 };

/* Flow along the rim crosses it to and fro, and each crossing takes a round. So most rounds keep to the cells near it,
 * and the others wait. */
enum { STALE = 1, WAITING };
enum { NEAR_LAYERS = 8, ROUNDS_A_FULL_PASS = 8 };

static bool is_near_rim(const mrcm_grid *grid, const int at[3])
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

mrcm_status mrcm_relay_init(mrcm_relay *relay, mrcm_sweep *sweep, mrcm_arena *arena, mrcm_error *error)
{
    const mrcm_grid *grid = &sweep->problem->model->grid;
    const int owned = mrcm_volume(grid->own.size);
    *relay = (mrcm_relay){.sweep = sweep};
    MRCM_NEW(arena, relay->received, sweep->problem->rim.count, error);
    MRCM_NEW(arena, relay->cells, owned, error);
    MRCM_NEW(arena, relay->opens, owned, error);
    MRCM_NEW(arena, relay->stale, owned, error);
    MRCM_NEW(arena, relay->place, grid->cell_count, error);
    MRCM_NEW(arena, relay->is_near, grid->cell_count, error);
    memset(relay->place, -1, grid->cell_count * sizeof *relay->place);
    MRCM_FOR_BOX (at, grid->own.size) {
        const int cell = mrcm_grid_cell(grid, grid->own.start) + mrcm_grid_cell(grid, at);
        relay->place[cell] = 0;
        relay->is_near[cell] = is_near_rim(grid, at);
    }
    return MRCM_OK;
}

/* Appends the owned ones among `cells` as a group, and returns where it lies. Threads may do so at once. */
static mrcm_cell_range record(mrcm_relay *relay, const int *cells, int count, int kind)
{
    int owned = 0;
    for (int member = 0; member < count; member++)
        owned += relay->place[cells[member]] >= 0;
    const int first = __atomic_fetch_add(&relay->count, owned, __ATOMIC_RELAXED);
    for (int member = 0, place = first; member < count; member++) {
        if (relay->place[cells[member]] >= 0) {
            relay->opens[place] = place == first ? kind : 0;
            relay->cells[place] = cells[member];
            relay->place[cells[member]] = place++;
        }
    }
    return (mrcm_cell_range){first, first + owned};
}

static int take_cells(void *context, const int *cells, int count)
{
    mrcm_relay *relay = context;
    const mrcm_cell_range group = record(relay, cells, count, INDEPENDENT_CELLS);
    return mrcm_sweep_cells(relay->sweep, relay->cells + group.first, group.end - group.first);
}

static mrcm_status take_cycle(void *context, const int *cells, int count, mrcm_error *error)
{
    mrcm_relay *relay = context;
    const mrcm_cell_range group = record(relay, cells, count, CYCLE);
    return mrcm_sweep_cycle(relay->sweep, relay->cells + group.first, group.end - group.first, error);
}

/* Lets a cell keep a negligible surplus of water, which conserves it and changes nothing downstream. Returns false if
 * the surplus is not negligible. */
static bool absorb(const mrcm_sweep *sweep, int cell)
{
    const mrcm_problem *problem = sweep->problem;
    const double storage = problem->model->pore_volume[cell] * problem->per_step, most = NEGLIGIBLE * sweep->precision;
    double outflow = 0.0, water_inflow = 0.0;
    for (int side = 0; side < 2 * problem->stencil.axes; side++) {
        const double rate = mrcm_rate_into(&problem->stencil, cell, side);
        outflow += mrcm_positive_part(-rate);
        water_inflow += mrcm_positive_part(rate) * sweep->fraction[mrcm_neighbour(&problem->stencil, cell, side)];
    }
    mrcm_add_openings(problem, cell, &outflow, &water_inflow);
    const double surplus =
        water_inflow - outflow * sweep->fraction[cell] - storage * (problem->after[cell] - problem->before[cell]);
    if (!(fabs(surplus) <= most * storage + 8.0 * DBL_EPSILON * water_inflow))
        return false;
    const mrcm_range range = mrcm_reachable(&problem->model->fluid, problem->before[cell]);
    problem->after[cell] =
        mrcm_clamp(problem->after[cell] + mrcm_clamp(surplus / storage, -most, most), range.least, range.most);
    return true;
}

/* Those in the same group, which ends at `end`, are up to date. */
static void mark_downstream(const mrcm_relay *relay, const int *cells, int count, int end)
{
    const mrcm_stencil *stencil = &relay->sweep->problem->stencil;
    for (int member = 0; member < count; member++) {
        for (int side = 0; side < 2 * stencil->axes; side++) {
            const int fed = mrcm_neighbour(stencil, cells[member], side);
            if (mrcm_rate_into(stencil, cells[member], side) < 0.0 && relay->place[fed] >= end)
                relay->stale[relay->place[fed]] = relay->is_full_pass || relay->is_near[fed] ? STALE : WAITING;
        }
    }
}

static mrcm_cell_range group_around(const mrcm_relay *relay, int place)
{
    mrcm_cell_range group = {place, place + 1};
    while (!relay->opens[group.first])
        group.first--;
    while (group.end < relay->count && !relay->opens[group.end])
        group.end++;
    return group;
}

static mrcm_status revisit(mrcm_relay *relay, mrcm_cell_range group, mrcm_error *error)
{
    int upset[MRCM_CREST], count = 0;
    for (int place = group.first; place < group.end; place++) {
        if (relay->stale[place] != STALE)
            continue;
        if (count < MRCM_CREST && !absorb(relay->sweep, relay->cells[place]))
            upset[count++] = relay->cells[place];
        relay->stale[place] = 0;
    }
    if (count > 0 && relay->opens[group.first] == CYCLE) {
        mark_downstream(relay, relay->cells + group.first, group.end - group.first, group.end);
        return mrcm_sweep_cycle(relay->sweep, relay->cells + group.first, group.end - group.first, error);
    }
    mark_downstream(relay, upset, count, group.end);
    mrcm_sweep_note_effort(relay->sweep, count > 0 ? mrcm_sweep_cells(relay->sweep, upset, count) : 0);
    return mrcm_poll(relay->sweep->outcome, count, error);
}

static mrcm_status revisit_stale_cells(mrcm_relay *relay, mrcm_error *error)
{
    const unsigned char *next = relay->stale, *end = next + relay->count;
    for (int place = 0; relay->is_full_pass && place < relay->count; place++)
        relay->stale[place] = relay->stale[place] ? STALE : 0;
    while ((next = memchr(next, STALE, end - next)))
        MRCM_TRY(revisit(relay, group_around(relay, (int)(next - relay->stale)), error));
    return MRCM_OK;
}

/* The most urgent of any rank holds for all. */
enum { DONE, ONLY_WAITING, RIM_CHANGED, FAILED };

/* Takes the fractions beyond the rim from their owners. */
static mrcm_status receive(mrcm_relay *relay, int *state, mrcm_error *error)
{
    const mrcm_problem *problem = relay->sweep->problem;
    const mrcm_rim *rim = &problem->rim;
    double *fraction = relay->sweep->fraction;
    MRCM_TRY(mrcm_grid_exchange(&problem->model->grid, fraction, error));
    *state = memchr(relay->stale, WAITING, relay->count) ? ONLY_WAITING : DONE;
    for (int face = 0; face < rim->count; face++) {
        if (relay->received[face] != fraction[rim->outside[face]]) {
            relay->received[face] = fraction[rim->outside[face]];
            relay->stale[relay->place[rim->inside[face]]] = STALE;
            *state = RIM_CHANGED;
        }
    }
    *state = relay->sweep->outcome->failure ? FAILED : *state;
    return mrcm_ranks_reduce_integers(problem->model->grid.ranks, MRCM_GREATEST, state, 1, error);
}

mrcm_status mrcm_relay_solve(mrcm_relay *relay, mrcm_wave *wave, int threads, mrcm_outcome *outcome, mrcm_error *error)
{
    mrcm_sweep *sweep = relay->sweep;
    const mrcm_problem *problem = sweep->problem;
    for (int face = 0; face < problem->rim.count; face++) {
        const int cell = problem->rim.outside[face];
        relay->received[face] = sweep->fraction[cell] =
            mrcm_fluid_fraction(&problem->model->fluid, problem->after[cell]);
    }
    memset(relay->stale, 0, relay->count);
    relay->count = 0;
    sweep->outcome = outcome;
    MRCM_TRY(mrcm_wave_run(wave, &problem->stencil, threads, &(mrcm_visitor){relay, take_cells, take_cycle}, error));
    mrcm_sweep_note_effort(sweep, wave->most_effort);

    for (int round = 1; round <= MOST_ROUNDS; round++) {
        int state;
        MRCM_TRY(receive(relay, &state, error));
        mrcm_sweep_note_effort(sweep, round);
        if (state == DONE || state == FAILED)
            return MRCM_OK;
        relay->is_full_pass = state == ONLY_WAITING || round % ROUNDS_A_FULL_PASS == 0;
        MRCM_TRY(revisit_stale_cells(relay, error));
    }
    outcome->failure = "the saturations that cross between ranks did not converge";
    return MRCM_OK;
}
