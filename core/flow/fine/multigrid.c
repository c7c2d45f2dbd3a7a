/* A K-cycle: a sweep of Gauss-Seidel on the way down and one back on the way up, and two steps of conjugate gradients
 * on each coarser level. The last level has no nodes, so there is no coarsest solver. */
#include "flow/fine/multigrid.h"

#include "flow/fine/aggregation.h"

#include <string.h>

/* A level takes its second step only if its work in a cycle stays below a series with this ratio. */
static const double DECAY = 0.8;

struct mrcm_multigrid {
    const mrcm_network *network;
    double *resistance; /* for each node: the inverse of its diagonal */
    double *smoothed;
    int *aggregate;
    int *coarse_edge; /* for each edge; -1 if it has none. NULL until traced */

    /* The next level. Its vectors have a last entry for the ground. */
    mrcm_network coarse;
    double *inflow, *pressure;
    mrcm_gradients gradients;
    int steps; /* none if it has no nodes */
};

static double work_on(const mrcm_network *network)
{
    return (double)network->size + network->edge_count;
}

static void invert(double *values, int count)
{
    for (int index = 0; index < count; index++)
        values[index] = 1.0 / values[index];
}

/* `allowance` is the work that each visit of this level may take, besides that of the coarser ones. */
static mrcm_status add_level(const mrcm_network *network, double allowance, mrcm_multigrid **result, mrcm_arena *arena,
                             mrcm_error *error)
{
    MRCM_NEW(arena, *result, 1, error);
    mrcm_multigrid *level = *result, *next;
    level->network = network;
    MRCM_NEW(arena, level->resistance, network->size, error);
    MRCM_NEW(arena, level->smoothed, network->size, error);
    MRCM_NEW(arena, level->aggregate, network->size, error);
    mrcm_network_diagonal(network, level->resistance);
    MRCM_TRY(mrcm_aggregate(network, level->resistance, level->aggregate, &level->coarse, arena, error));
    invert(level->resistance, network->size);
    MRCM_NEW(arena, level->inflow, level->coarse.size + 1, error);
    MRCM_NEW(arena, level->pressure, level->coarse.size + 1, error);
    if (level->coarse.size == 0)
        return MRCM_OK;
    allowance *= DECAY;
    level->steps = 2.0 * work_on(&level->coarse) <= allowance ? 2 : 1;
    MRCM_TRY(add_level(&level->coarse, allowance / level->steps, &next, arena, error));
    return mrcm_gradients_init(&level->gradients, &level->coarse, mrcm_multigrid_cycle, next, arena, error);
}

mrcm_status mrcm_multigrid_create(const mrcm_network *network, mrcm_multigrid **multigrid, mrcm_arena *arena,
                                  mrcm_error *error)
{
    return add_level(network, work_on(network), multigrid, arena, error);
}

static mrcm_multigrid *next_level(const mrcm_multigrid *level)
{
    return level->steps > 0 ? level->gradients.context : NULL;
}

mrcm_status mrcm_multigrid_trace_edges(mrcm_multigrid *multigrid, mrcm_arena *arena, mrcm_error *error)
{
    for (mrcm_multigrid *level = multigrid; level; level = next_level(level)) {
        MRCM_NEW(arena, level->coarse_edge, level->network->edge_count, error);
        MRCM_TRY(mrcm_network_trace(level->network, level->aggregate, &level->coarse, level->coarse_edge, error));
    }
    return MRCM_OK;
}

void mrcm_multigrid_refresh(mrcm_multigrid *multigrid)
{
    for (mrcm_multigrid *level = multigrid; level; level = next_level(level)) {
        mrcm_network_diagonal(level->network, level->resistance);
        invert(level->resistance, level->network->size);
        mrcm_network_contract_again(level->network, level->aggregate, level->coarse_edge, &level->coarse);
    }
}

/* From zero. What is then out of balance in a node is what the later ones send it. */
static void sweep_and_restrict(const mrcm_multigrid *level, const double *restrict inflow)
{
    const mrcm_edge *first = level->network->edges, *end = first + level->network->edge_count;
    const double *restrict resistance = level->resistance;
    double *restrict pressure = level->smoothed, *restrict residual = level->inflow;
    for (int node = 0; node < level->network->size; node++)
        pressure[node] = resistance[node] * inflow[node];
    for (const mrcm_edge *edge = first; edge < end; edge++)
        pressure[edge->to] += resistance[edge->to] * edge->conductance * pressure[edge->from];
    memset(residual, 0, (level->coarse.size + 1) * sizeof *residual);
    for (const mrcm_edge *edge = first; edge < end; edge++)
        residual[level->aggregate[edge->from]] += edge->conductance * pressure[edge->to];
}

static void prolong_and_sweep_back(const mrcm_multigrid *level, const double *restrict inflow,
                                   double *restrict pressure)
{
    const mrcm_edge *first = level->network->edges, *end = first + level->network->edge_count;
    const double *restrict resistance = level->resistance;
    double *restrict corrected = level->smoothed;
    for (int node = 0; node < level->network->size; node++) {
        corrected[node] += level->pressure[level->aggregate[node]];
        pressure[node] = resistance[node] * inflow[node];
    }
    for (const mrcm_edge *edge = first; edge < end; edge++)
        pressure[edge->to] += resistance[edge->to] * edge->conductance * corrected[edge->from];
    for (const mrcm_edge *edge = end; edge-- > first;)
        pressure[edge->from] += resistance[edge->from] * edge->conductance * pressure[edge->to];
}

void mrcm_multigrid_cycle(void *context, const double *inflow, double *pressure)
{
    const mrcm_multigrid *level = context;
    sweep_and_restrict(level, inflow);
    if (level->steps > 0)
        mrcm_gradients_solve(&level->gradients, level->inflow, level->pressure, 0.0, level->steps);
    prolong_and_sweep_back(level, inflow, pressure);
}
