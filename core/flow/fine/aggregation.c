/* Two nodes may share one pressure if smoothing soon evens out a difference between them. How many sweeps that takes
 * is their slowness: their diagonals in series, over the conductance between them. Bounding it bounds the two-grid
 * condition number whatever the contrast and anisotropy, as in the pairwise aggregation of Napov and Notay. */
#include "flow/fine/aggregation.h"

#include <string.h>

/* From 4 to 10, the time hardly changes. */
static const double MOST_SLOWNESS = 6.0;

enum { FREE = -1, GROUNDED = -2 };

typedef struct pairing {
    const mrcm_network *network;
    const double *weight; /* for each node: the diagonals of the level's nodes in it, summed */
    double limit;         /* on the slowness */
    int *group, count;    /* until they are numbered, a group goes by the number of one of its nodes */
    double *group_weight;
    int *choice;       /* for each node that is left over: a neighbour's group */
    double *strongest; /* and the conductance to that neighbour */
} pairing;

static double slowness(double weight, double other_weight, double conductance)
{
    return weight * (other_weight / ((weight + other_weight) * conductance));
}

static void join(pairing *state, int node, int group)
{
    state->group[node] = state->group[group] = group;
    state->group_weight[group] += state->weight[node];
}

/* Each free node in turn takes the quickest of its free neighbours. Those before it have had their choice. */
static void pair_nodes(pairing *state)
{
    const mrcm_network *network = state->network;
    const mrcm_edge *edge = network->edges, *end = edge + network->edge_count;
    for (int node = 0; node < network->size; node++) {
        int partner = -1;
        double least = state->limit;
        for (; edge < end && edge->from == node; edge++) {
            if (state->group[node] != FREE || state->group[edge->to] != FREE)
                continue;
            const double slow = slowness(state->weight[node], state->weight[edge->to], edge->conductance);
            partner = slow < least ? edge->to : partner;
            least = slow < least ? slow : least;
        }
        if (partner >= 0)
            join(state, partner, node);
    }
}

static void consider(pairing *state, int node, int neighbour, double conductance)
{
    if (state->group[node] == FREE && state->group[neighbour] >= 0 && conductance > state->strongest[node]) {
        state->strongest[node] = conductance;
        state->choice[node] = state->group[neighbour];
    }
}

/* A node that is left over joins the group that it is best connected to, or stays alone. The whole group's weight
 * counts, or a tight cell would glue the good rock on its two sides together. */
static void place_the_rest(pairing *state)
{
    const mrcm_network *network = state->network;
    memset(state->strongest, 0, network->size * sizeof *state->strongest);
    for (const mrcm_edge *edge = network->edges; edge < network->edges + network->edge_count; edge++) {
        consider(state, edge->from, edge->to, edge->conductance);
        consider(state, edge->to, edge->from, edge->conductance);
    }
    for (int node = 0; node < network->size; node++) {
        if (state->group[node] != FREE)
            continue;
        const double conductance = state->strongest[node];
        if (conductance > 0.0 &&
            slowness(state->weight[node], state->group_weight[state->choice[node]], conductance) < state->limit)
            join(state, node, state->choice[node]);
        else
            state->group[node] = node;
    }
}

static void number_groups(pairing *state)
{
    int *number = state->choice, *group = state->group;
    state->count = 0;
    for (int node = 0; node < state->network->size; node++)
        if (group[node] == node)
            number[node] = state->count++;
    for (int node = 0; node < state->network->size; node++)
        group[node] = group[node] == GROUNDED ? state->count : number[group[node]];
}

static void find_groups(pairing *state)
{
    for (int node = 0; node < state->network->size; node++)
        state->group[node] = state->weight[node] > 0.5 * state->limit * state->network->ground[node] ? FREE : GROUNDED;
    memcpy(state->group_weight, state->weight, state->network->size * sizeof *state->weight);
    pair_nodes(state);
    place_the_rest(state);
    number_groups(state);
}

static mrcm_status coarsen(const mrcm_network *network, const double *diagonal, int *aggregate, mrcm_network *coarse,
                           mrcm_arena *arena, mrcm_arena *scratch, mrcm_error *error)
{
    pairing state = {.network = network, .weight = diagonal, .limit = MOST_SLOWNESS, .group = aggregate};
    MRCM_NEW(scratch, state.choice, network->size, error);
    MRCM_NEW(scratch, state.strongest, network->size, error);
    MRCM_NEW(scratch, state.group_weight, network->size, error);
    /* Only where most nodes have very many neighbours is the limit too strict. */
    for (find_groups(&state); state.count > 0.75 * network->size; find_groups(&state))
        state.limit *= 2.0;

    mrcm_network pairs;
    double *weight;
    MRCM_TRY(mrcm_network_contract(network, aggregate, state.count, &pairs, scratch, error));
    MRCM_NEW(scratch, weight, pairs.size + 1, error);
    MRCM_NEW(scratch, state.group, pairs.size + 1, error);
    for (int node = 0; node < network->size; node++)
        weight[aggregate[node]] += diagonal[node];
    state.network = &pairs;
    state.weight = weight;
    find_groups(&state);
    state.group[pairs.size] = state.count;
    for (int node = 0; node < network->size; node++)
        aggregate[node] = state.group[aggregate[node]];
    return mrcm_network_contract(&pairs, state.group, state.count, coarse, arena, error);
}

mrcm_status mrcm_aggregate(const mrcm_network *network, const double *diagonal, int *aggregate, mrcm_network *coarse,
                           mrcm_arena *arena, mrcm_error *error)
{
    mrcm_arena scratch = {0};
    const mrcm_status status = coarsen(network, diagonal, aggregate, coarse, arena, &scratch, error);
    mrcm_arena_release(&scratch);
    return status;
}
