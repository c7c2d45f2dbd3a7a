#include "transport/ordered/cycles.h"

mrcm_status mrcm_cycle_search_init(mrcm_cycle_search *search, const mrcm_flux_graph *graph,
                                   const unsigned char *waiting, mrcm_arena *arena, mrcm_error *error)
{
    *search = (mrcm_cycle_search){.graph = graph, .waiting = waiting};
    MRCM_NEW(arena, search->place, graph->node_count, error);
    MRCM_NEW(arena, search->open, graph->node_count, error);
    MRCM_NEW(arena, search->roots, graph->node_count, error);
    MRCM_NEW(arena, search->path, graph->node_count, error);
    return MRCM_OK;
}

void mrcm_cycle_search_restart(mrcm_cycle_search *search)
{
    for (int index = 0; index < search->open_count; index++)
        search->place[search->open[index]] = 0;
    search->next_start = search->open_count = search->root_count = search->depth = 0;
}

static inline void follow(mrcm_cycle_search *search, int node)
{
    if (search->place[node]) { /* a cycle: all that was met since belongs to one component */
        while (search->roots[search->root_count - 1] > search->place[node])
            search->root_count--;
        return;
    }
    search->path[search->depth++] = (struct mrcm_visit){node, mrcm_edge_cursor(search->graph, node)};
    search->open[search->open_count++] = node;
    search->place[node] = search->roots[search->root_count++] = search->open_count;
}

static bool start_anew(mrcm_cycle_search *search)
{
    const int cell_count = search->graph->cell_count;
    int cell = search->next_start;
    while (cell < cell_count && !search->waiting[cell])
        cell++;
    search->next_start = cell;
    if (cell < cell_count)
        follow(search, cell);
    return search->depth > 0;
}

/* The next waiting node that feeds the visited one, or -1. */
static inline int next_feeder(const mrcm_cycle_search *search, struct mrcm_visit *visit)
{
    mrcm_edge edge;
    while (mrcm_next_edge(search->graph, visit->node, &visit->cursor, &edge))
        if (edge.inflow > 0.0 && search->waiting[edge.neighbour])
            return edge.neighbour;
    return -1;
}

int mrcm_cycle_search_next(mrcm_cycle_search *search, int **nodes)
{
    while (search->depth > 0 || start_anew(search)) {
        struct mrcm_visit *visit = &search->path[search->depth - 1];
        const int feeder = next_feeder(search, visit);
        if (feeder >= 0) {
            follow(search, feeder);
            continue;
        }
        search->depth--;
        const int place = search->place[visit->node];
        if (search->roots[search->root_count - 1] != place)
            continue;
        const int count = search->open_count - place + 1;
        search->root_count--;
        search->open_count = place - 1;
        *nodes = search->open + search->open_count;
        for (int member = 0; member < count; member++)
            search->place[(*nodes)[member]] = 0;
        if (search->waiting[visit->node])
            return count;
    }
    return 0;
}
