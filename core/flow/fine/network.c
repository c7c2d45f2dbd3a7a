#include "flow/fine/network.h"

#include <string.h>

double mrcm_network_outflow(const mrcm_network *network, const double *restrict pressure, double *restrict outflow)
{
    double energy = 0.0;
    for (int node = 0; node < network->size; node++) {
        outflow[node] = network->ground[node] * pressure[node];
        energy += outflow[node] * pressure[node];
    }
    for (const mrcm_edge *edge = network->edges; edge < network->edges + network->edge_count; edge++) {
        const double drop = pressure[edge->from] - pressure[edge->to], flux = edge->conductance * drop;
        outflow[edge->from] += flux;
        outflow[edge->to] -= flux;
        energy += flux * drop;
    }
    return energy;
}

void mrcm_network_diagonal(const mrcm_network *network, double *diagonal)
{
    memcpy(diagonal, network->ground, network->size * sizeof *diagonal);
    for (const mrcm_edge *edge = network->edges; edge < network->edges + network->edge_count; edge++) {
        diagonal[edge->from] += edge->conductance;
        diagonal[edge->to] += edge->conductance;
    }
}

static mrcm_edge between_groups(const mrcm_edge *edge, const int *group)
{
    const int from = group[edge->from], to = group[edge->to];
    return (mrcm_edge){from < to ? from : to, from < to ? to : from, edge->conductance};
}

/* `place` has room for each node, and may hold any numbers that are not negative. */
static void join_parallel_edges(mrcm_network *network, int *place)
{
    mrcm_edge *edges = network->edges;
    int count = 0;
    for (int index = 0; index < network->edge_count; index++) {
        const mrcm_edge edge = edges[index];
        const int earlier = place[edge.to];
        if (earlier < count && edges[earlier].from == edge.from && edges[earlier].to == edge.to) {
            edges[earlier].conductance += edge.conductance;
        } else {
            place[edge.to] = count;
            edges[count++] = edge;
        }
    }
    network->edge_count = count;
}

mrcm_status mrcm_network_contract(const mrcm_network *network, const int *group, int count, mrcm_network *contracted,
                                  mrcm_arena *arena, mrcm_error *error)
{
    const mrcm_edge *end = network->edges + network->edge_count;
    int *start;
    *contracted = (mrcm_network){.size = count};
    MRCM_NEW(arena, contracted->ground, count + 1, error);
    MRCM_NEW(arena, start, count + 2, error);
    for (int node = 0; node < network->size; node++)
        contracted->ground[group[node]] += network->ground[node];
    for (const mrcm_edge *edge = network->edges; edge < end; edge++) {
        const mrcm_edge link = between_groups(edge, group);
        if (link.to == count)
            contracted->ground[link.from] += link.conductance;
        else
            start[link.from + 1] += link.from != link.to;
    }
    for (int node = 0; node < count; node++)
        start[node + 1] += start[node];
    contracted->edge_count = start[count];
    MRCM_NEW(arena, contracted->edges, contracted->edge_count, error);
    for (const mrcm_edge *edge = network->edges; edge < end; edge++) {
        const mrcm_edge link = between_groups(edge, group);
        if (link.to != count && link.from != link.to)
            contracted->edges[start[link.from]++] = link;
    }
    join_parallel_edges(contracted, start);
    mrcm_release(arena, start);
    return MRCM_OK;
}

mrcm_status mrcm_network_trace(const mrcm_network *network, const int *group, const mrcm_network *contracted,
                               int *place, mrcm_error *error)
{
    mrcm_arena scratch = {0};
    int *first;
    MRCM_NEW(&scratch, first, contracted->size, error);
    for (int index = contracted->edge_count - 1; index >= 0; index--)
        first[contracted->edges[index].from] = index;
    for (int index = 0; index < network->edge_count; index++) {
        const mrcm_edge link = between_groups(&network->edges[index], group);
        place[index] = link.to == contracted->size || link.from == link.to ? -1 : first[link.from];
        while (place[index] >= 0 && contracted->edges[place[index]].to != link.to)
            place[index]++;
    }
    mrcm_arena_release(&scratch);
    return MRCM_OK;
}

void mrcm_network_contract_again(const mrcm_network *network, const int *group, const int *place,
                                 const mrcm_network *contracted)
{
    memset(contracted->ground, 0, (contracted->size + 1) * sizeof *contracted->ground);
    for (int index = 0; index < contracted->edge_count; index++)
        contracted->edges[index].conductance = 0.0;
    for (int node = 0; node < network->size; node++)
        contracted->ground[group[node]] += network->ground[node];
    for (int index = 0; index < network->edge_count; index++) {
        const mrcm_edge link = between_groups(&network->edges[index], group);
        if (place[index] >= 0)
            contracted->edges[place[index]].conductance += link.conductance;
        else if (link.to == contracted->size)
            contracted->ground[link.from] += link.conductance;
    }
}

void mrcm_network_release(const mrcm_network *network, mrcm_arena *arena)
{
    mrcm_release(arena, network->edges);
    mrcm_release(arena, network->ground);
}
