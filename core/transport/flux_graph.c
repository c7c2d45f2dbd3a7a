#include "transport/flux_graph.h"

#include <string.h>

int mrcm_port_node(const mrcm_flux_graph *graph, int port)
{
    const mrcm_model *model = graph->model;
    return port < model->opening_count ? model->openings[port].cell
                                       : mrcm_bore_node(graph, port - model->opening_count);
}

mrcm_cell_range mrcm_owner_ports(const mrcm_flux_graph *graph, int owner)
{
    const mrcm_model *model = graph->model;
    const int well = owner - MRCM_SIDES, head = model->opening_count + well;
    if (well >= 0 && mrcm_has_cross_flow(&graph->bores, well))
        return (mrcm_cell_range){head, head + 1};
    return (mrcm_cell_range){model->first_opening[owner], model->first_opening[owner + 1]};
}

static mrcm_status list_ports(mrcm_flux_graph *graph, mrcm_arena *arena, mrcm_error *error)
{
    const int count = graph->port_count = graph->model->opening_count + graph->model->wells->count;
    MRCM_NEW(arena, graph->first_port, graph->node_count, error);
    MRCM_NEW(arena, graph->next_port, count, error);
    MRCM_NEW(arena, graph->port_inflow, count, error);
    for (int port = 0; port < count; port++) {
        int *first = &graph->first_port[mrcm_port_node(graph, port)];
        graph->next_port[port] = *first;
        *first = port + 1;
    }
    return MRCM_OK;
}

/* Openings are numbered on from the connections, with their cell as the first end and their bore as the second. */
static int cell_end(const mrcm_model *model, int opening)
{
    return 2 * (model->connections.count + opening);
}

/* -1 at an opening that can never be an arc. */
static int node_at_end(const mrcm_flux_graph *graph, int end)
{
    const mrcm_model *model = graph->model;
    if (end < cell_end(model, 0))
        return model->connections.cell[end];
    const mrcm_opening *opening = &model->openings[(end - cell_end(model, 0)) / 2];
    const int well = opening->owner - MRCM_SIDES;
    if (well < 0 || !mrcm_may_cross_flow(model, well))
        return -1;
    return end % 2 ? mrcm_bore_node(graph, well) : opening->cell;
}

/* A counting sort of the ends by their nodes. */
static mrcm_status list_arcs(mrcm_flux_graph *graph, mrcm_arena *arena, mrcm_error *error)
{
    const int ends = cell_end(graph->model, graph->model->opening_count);
    for (int end = 0; end < ends; end++)
        graph->arc_count += node_at_end(graph, end) >= 0;
    if (graph->arc_count == 0)
        return MRCM_OK;
    MRCM_NEW(arena, graph->first_arc, graph->node_count + 1, error);
    MRCM_NEW(arena, graph->arcs, graph->arc_count, error);
    MRCM_NEW(arena, graph->arc_at_end, ends, error);
    for (int end = 0; end < ends; end++)
        if (node_at_end(graph, end) >= 0)
            graph->first_arc[node_at_end(graph, end)]++;
    for (int node = 0; node < graph->node_count; node++)
        graph->first_arc[node + 1] += graph->first_arc[node];
    for (int end = ends - 1; end >= 0; end--) {
        const int node = node_at_end(graph, end);
        if (node >= 0) {
            graph->arc_at_end[end] = --graph->first_arc[node];
            graph->arcs[graph->arc_at_end[end]] = (mrcm_arc){.node = node, .neighbour = node_at_end(graph, end ^ 1)};
        }
    }
    return MRCM_OK;
}

static mrcm_status find_shared_wells(mrcm_flux_graph *graph, mrcm_arena *arena, mrcm_error *error)
{
    const mrcm_model *model = graph->model;
    const int count = model->wells->count, *first = model->first_opening + MRCM_SIDES;
    int *holders = NULL;
    MRCM_NEW(arena, graph->is_shared, count, error);
    MRCM_NEW(arena, holders, count, error);
    for (int well = 0; well < count; well++)
        holders[well] = first[well] < first[well + 1];
    MRCM_TRY(mrcm_ranks_reduce_integers(model->grid.ranks, MRCM_SUM, holders, count, error));
    for (int well = 0; well < count; well++)
        graph->is_shared[well] = holders[well] > 1;
    mrcm_release(arena, holders);
    return MRCM_OK;
}

mrcm_status mrcm_flux_graph_init(mrcm_flux_graph *graph, const mrcm_model *model, mrcm_arena *arena, mrcm_error *error)
{
    const int cell_count = model->grid.cell_count;
    *graph =
        (mrcm_flux_graph){.model = model, .cell_count = cell_count, .node_count = cell_count + model->wells->count};
    MRCM_TRY(mrcm_bores_init(&graph->bores, model, arena, error));
    MRCM_TRY(list_ports(graph, arena, error));
    MRCM_TRY(list_arcs(graph, arena, error));
    return find_shared_wells(graph, arena, error);
}

/* Into the first of two ends. */
static void set_arc_pair(const mrcm_flux_graph *graph, int end, double inflow)
{
    graph->arcs[graph->arc_at_end[end]].inflow = inflow;
    graph->arcs[graph->arc_at_end[end + 1]].inflow = -inflow;
}

/* A well's openings are either arcs to its bore, or ports. */
static void route_well(mrcm_flux_graph *graph, const mrcm_fluxes *fluxes, int well)
{
    const mrcm_model *model = graph->model;
    const int *first = model->first_opening + MRCM_SIDES;
    const bool has_cross_flow = mrcm_has_cross_flow(&graph->bores, well);
    graph->port_inflow[model->opening_count + well] = has_cross_flow ? mrcm_surface_inflow(&graph->bores, well) : 0.0;
    for (int opening = first[well]; opening < first[well + 1]; opening++) {
        set_arc_pair(graph, cell_end(model, opening), has_cross_flow ? fluxes->inflow[opening] : 0.0);
        graph->port_inflow[opening] = has_cross_flow ? 0.0 : fluxes->inflow[opening];
        graph->has_arcs |= has_cross_flow;
    }
}

mrcm_status mrcm_flux_graph_set_fluxes(mrcm_flux_graph *graph, const mrcm_fluxes *fluxes, mrcm_error *error)
{
    const mrcm_model *model = graph->model;
    MRCM_TRY(mrcm_bores_set_fluxes(&graph->bores, fluxes, error));
    graph->stencil = mrcm_stencil_of(&model->grid, fluxes->face);
    graph->has_arcs = model->connections.count > 0;
    for (int connection = 0; connection < model->connections.count; connection++)
        set_arc_pair(graph, 2 * connection, -fluxes->connection[connection]);
    memcpy(graph->port_inflow, fluxes->inflow, model->opening_count * sizeof *fluxes->inflow);
    for (int well = 0; well < model->wells->count; well++)
        if (mrcm_may_cross_flow(model, well))
            route_well(graph, fluxes, well);
    return MRCM_OK;
}
