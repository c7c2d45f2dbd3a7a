/* Where the fluxes lead. The nodes are the cells, and after them each well's bore, which takes part only while the well
 * has cross-flow. Nodes are joined by the box's faces and by arcs: the model's connections, and the openings of such a
 * well. Fluid enters and leaves the graph through ports: the other openings, and such a well's head. */
#ifndef MRCM_TRANSPORT_FLUX_GRAPH_H
#define MRCM_TRANSPORT_FLUX_GRAPH_H

#include "model/wells/mixture.h"
#include "transport/stencil.h"

/* Seen from one of its two nodes; the other has an arc of its own. Two nodes may have several between them. */
typedef struct mrcm_arc {
    int node, neighbour;
    double inflow; /* negative where fluid leaves `node` */
} mrcm_arc;

typedef struct mrcm_flux_graph {
    const mrcm_model *model;
    int cell_count, node_count;
    mrcm_stencil stencil;
    mrcm_bores bores;
    bool *is_shared; /* for each well: whether several ranks have a part of it */

    bool has_arcs;  /* under the present fluxes; a box without cross-flow has none, and need not look */
    int arc_count;  /* at most */
    int *first_arc; /* a node's run from first_arc[node] to first_arc[node + 1] */
    mrcm_arc *arcs;
    int *arc_at_end; /* for each end of a connection, and then for each opening's cell and bore */

    /* A port for each opening, and then for each well's head. */
    int port_count;
    int *first_port, *next_port; /* each node's list, counted from 1 */
    double *port_inflow;         /* zero in those that are not in use */
} mrcm_flux_graph;

/* Both are collective. `fluxes` must outlive their use. */
mrcm_status mrcm_flux_graph_init(mrcm_flux_graph *graph, const mrcm_model *model, mrcm_arena *arena, mrcm_error *error);
mrcm_status mrcm_flux_graph_set_fluxes(mrcm_flux_graph *graph, const mrcm_fluxes *fluxes, mrcm_error *error);

/* As MRCM_NEW, for an array by node that can be indexed with any cell's neighbour. */
#define MRCM_NEW_BY_NODE(arena, pointer, graph, error)                                                                 \
    do {                                                                                                               \
        MRCM_NEW(arena, pointer, (graph)->node_count + 2 * (size_t)(graph)->model->grid.padding, error);               \
        (pointer) += (graph)->model->grid.padding;                                                                     \
    } while (0)

static inline int mrcm_bore_node(const mrcm_flux_graph *graph, int well)
{
    return graph->cell_count + well;
}

static inline bool mrcm_is_bore(const mrcm_flux_graph *graph, int node)
{
    return node >= graph->cell_count;
}

static inline double mrcm_node_volume(const mrcm_flux_graph *graph, int node)
{
    return mrcm_is_bore(graph, node) ? 0.0 : graph->model->pore_volume[node];
}

/* Of a bore, as mrcm_mix_bores last found it. */
static inline double mrcm_node_mixture(const mrcm_flux_graph *graph, int node)
{
    return graph->bores.mixture[node - graph->cell_count];
}

/* No rank owns a shared bore: all hold it, as they do a cell of their halo. */
static inline bool mrcm_owns_node(const mrcm_flux_graph *graph, int node)
{
    if (!graph->model->grid.ranks)
        return true;
    if (!mrcm_is_bore(graph, node))
        return mrcm_grid_owns(&graph->model->grid, node);
    const int well = node - graph->cell_count, *first = graph->model->first_opening + MRCM_SIDES;
    return !graph->is_shared[well] && first[well] < first[well + 1];
}

/* Declares `arc`, and takes it through those of the nodes from `from` up to `to`. */
#define MRCM_FOR_ARCS(arc, graph, from, to)                                                                            \
    if ((graph)->has_arcs)                                                                                             \
        for (const mrcm_arc *(arc) = (graph)->arcs + (graph)->first_arc[from],                                         \
                            *arcs_end = (graph)->arcs + (graph)->first_arc[to];                                        \
             (arc) < arcs_end; (arc)++)

/* A face or an arc, for code that treats both alike. A face's neighbour is a true one only if its rate is not zero. */
typedef struct mrcm_edge {
    int neighbour;
    double inflow;
} mrcm_edge;

/* Where to start mrcm_next_edge. A bore has no faces. */
static inline int mrcm_edge_cursor(const mrcm_flux_graph *graph, int node)
{
    return mrcm_is_bore(graph, node) ? 2 * graph->stencil.axes : 0;
}

/* Fills `edge` and advances the cursor, unless the node has no more. */
static inline bool mrcm_next_edge(const mrcm_flux_graph *graph, int node, int *cursor, mrcm_edge *edge)
{
    const int side = (*cursor)++, arc = side - 2 * graph->stencil.axes;
    if (arc < 0) {
        *edge = (mrcm_edge){mrcm_neighbour(&graph->stencil, node, side), mrcm_rate_into(&graph->stencil, node, side)};
        return true;
    }
    if (!graph->has_arcs || graph->first_arc[node] + arc >= graph->first_arc[node + 1])
        return false;
    const mrcm_arc *found = &graph->arcs[graph->first_arc[node] + arc];
    *edge = (mrcm_edge){found->neighbour, found->inflow};
    return true;
}

/* Takes the variable `edge` through all of a node's. */
#define MRCM_FOR_EDGES(edge, graph, node)                                                                              \
    for (int cursor = mrcm_edge_cursor(graph, node); mrcm_next_edge(graph, node, &cursor, &(edge));)

/* Adds all that leaves a node through its ports, and the water that enters. */
static inline void mrcm_add_ports(const mrcm_flux_graph *graph, int node, double *outflow, double *water_inflow)
{
    for (int next = graph->first_port[node]; next; next = graph->next_port[next - 1]) {
        const double inflow = graph->port_inflow[next - 1];
        if (inflow > 0.0)
            *water_inflow += inflow * graph->model->injected_fraction;
        else
            *outflow -= inflow;
    }
}

/* Ports of an owner, a side or a well: its openings, or its head if it has cross-flow. */
mrcm_cell_range mrcm_owner_ports(const mrcm_flux_graph *graph, int owner);
int mrcm_port_node(const mrcm_flux_graph *graph, int port);

#endif
