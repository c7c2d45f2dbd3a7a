#include "transport/ordered/cycle_order.h"

/* Nodes wait in circular lists by the share of their inflow that is yet to come. List 0 holds those that are ready. */
enum { LISTS = 16 };

typedef struct mrcm_waiting {
    int next, previous, node, feeders;
    double share, per_inflow;
} mrcm_waiting;

mrcm_status mrcm_ordering_init(mrcm_ordering *ordering, const mrcm_flux_graph *graph, mrcm_arena *arena,
                               mrcm_error *error)
{
    MRCM_NEW(arena, ordering->waiting, graph->node_count + LISTS, error);
    MRCM_NEW_BY_NODE(arena, ordering->place, graph, error);
    return MRCM_OK;
}

static void leave_list(mrcm_waiting *waiting, int place)
{
    waiting[waiting[place].next].previous = waiting[place].previous;
    waiting[waiting[place].previous].next = waiting[place].next;
}

static void join_list(mrcm_waiting *waiting, int place)
{
    const double level = mrcm_clamp(waiting[place].share, 0.0, 1.0);
    const int list = waiting[place].feeders ? 1 + (int)((LISTS - 2) * __builtin_sqrt(level)) : 0;
    waiting[place].next = list;
    waiting[place].previous = waiting[list].previous;
    waiting[waiting[list].previous].next = place;
    waiting[list].previous = place;
}

static void start_waiting(mrcm_ordering *ordering, const mrcm_flux_graph *graph, int node)
{
    double inflow = 0.0, awaited = 0.0;
    int feeders = 0;
    mrcm_edge edge;
    MRCM_FOR_EDGES (edge, graph, node) {
        const double rate = mrcm_positive_part(edge.inflow);
        const bool feeds = (rate > 0.0) & (ordering->place[edge.neighbour] > 0);
        inflow += rate;
        awaited += feeds * rate;
        feeders += feeds;
    }
    const int place = ordering->place[node];
    const double per_inflow = 1.0 / (inflow + 1e-200);
    ordering->waiting[place] =
        (mrcm_waiting){.node = node, .feeders = feeders, .share = awaited * per_inflow, .per_inflow = per_inflow};
    join_list(ordering->waiting, place);
}

static void feed_neighbours(mrcm_ordering *ordering, const mrcm_flux_graph *graph, int node)
{
    mrcm_edge edge;
    MRCM_FOR_EDGES (edge, graph, node) {
        const double outflow = -edge.inflow;
        const int place = ordering->place[edge.neighbour];
        if (!(outflow > 0.0) || !place)
            continue;
        mrcm_waiting *fed = &ordering->waiting[place];
        fed->feeders--;
        fed->share -= outflow * fed->per_inflow;
        leave_list(ordering->waiting, place);
        join_list(ordering->waiting, place);
    }
}

void mrcm_order_by_flow(mrcm_ordering *ordering, const mrcm_flux_graph *graph, int *nodes, int count)
{
    mrcm_waiting *waiting = ordering->waiting;
    for (int list = 0; list < LISTS; list++)
        waiting[list].next = waiting[list].previous = list;
    for (int index = 0; index < count; index++)
        ordering->place[nodes[index]] = LISTS + index;
    for (int index = 0; index < count; index++)
        start_waiting(ordering, graph, nodes[index]);
    for (int index = 0; index < count; index++) {
        int list = 0;
        while (waiting[list].next == list)
            list++;
        const int place = waiting[list].next;
        leave_list(waiting, place);
        nodes[index] = waiting[place].node;
        ordering->place[nodes[index]] = 0;
        feed_neighbours(ordering, graph, nodes[index]);
    }
}
