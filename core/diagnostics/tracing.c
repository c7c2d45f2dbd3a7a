#include "diagnostics/tracing.h"

#include "base/algebra/lu.h"

#include <math.h>

/* In units of the time scale. The first is lost in rounding; the second keeps a closed vortex well conditioned. */
static const double LIFETIME = 1e15, LIFETIME_IN_CYCLE = 1e9;

/* A smaller share of a node's throughput is rounding, and would bring in the endless times of a stagnant neighbour. */
static const double TRICKLE = 1e-11;

static mrcm_status find_components(mrcm_tracing *tracing, mrcm_arena *scratch, mrcm_error *error)
{
    mrcm_traversal traversal;
    MRCM_TRY(mrcm_traversal_init(&traversal, &tracing->graph, scratch, error));
    mrcm_traversal_list(&traversal, &tracing->order);
    return MRCM_OK;
}

static void find_throughput(mrcm_tracing *tracing, double time_scale)
{
    const mrcm_flux_graph *graph = &tracing->graph;
    for (int port = 0; port < graph->port_count; port++)
        tracing->throughput[mrcm_port_node(graph, port)] += 0.5 * fabs(graph->port_inflow[port]);
    for (int component = 0; component < tracing->order.component_count; component++) {
        const int first = tracing->order.first[component], last = tracing->order.first[component + 1];
        const bool is_cycle = last - first > 1;
        for (int index = first; index < last; index++) {
            const int node = tracing->order.nodes[index];
            double *throughput = &tracing->throughput[node];
            mrcm_edge edge;
            MRCM_FOR_EDGES (edge, graph, node)
                *throughput += 0.5 * fabs(edge.inflow);
            *throughput *= is_cycle ? 1.0 + 1e-11 : 1.0; /* more than the node's imbalance */
            *throughput += mrcm_node_volume(graph, node) / (time_scale * (is_cycle ? LIFETIME_IN_CYCLE : LIFETIME));
        }
    }
}

mrcm_status mrcm_tracing_init(mrcm_tracing *tracing, const mrcm_model *model, const mrcm_fluxes *fluxes,
                              double time_scale, mrcm_arena *arena, mrcm_error *error)
{
    *tracing = (mrcm_tracing){0};
    mrcm_flux_graph *graph = &tracing->graph;
    MRCM_TRY(mrcm_flux_graph_init(graph, model, arena, error));
    MRCM_TRY(mrcm_flux_graph_set_fluxes(graph, fluxes, error));
    MRCM_NEW(arena, tracing->throughput, graph->node_count, error);
    MRCM_NEW(arena, tracing->order.nodes, graph->node_count, error);
    MRCM_NEW(arena, tracing->order.first, graph->node_count + 1, error);
    MRCM_NEW(arena, tracing->row, graph->node_count, error);
    mrcm_arena scratch = {0};
    const mrcm_status status = find_components(tracing, &scratch, error);
    mrcm_arena_release(&scratch);
    MRCM_TRY(status);
    find_throughput(tracing, time_scale);
    int largest = 0;
    for (int component = 0; component < tracing->order.component_count; component++)
        if (tracing->order.first[component + 1] - tracing->order.first[component] > largest)
            largest = tracing->order.first[component + 1] - tracing->order.first[component];
    const size_t entries = (size_t)largest * (1 + graph->stencil.axes) + graph->arc_count / 2;
    MRCM_NEW(arena, tracing->vector, largest, error);
    MRCM_TRY(mrcm_sparse_init(&tracing->matrix, largest, entries, arena, error));
    return mrcm_krylov_init(&tracing->krylov, largest, arena, error);
}

static void assemble(mrcm_tracing *tracing, mrcm_direction direction, const int *nodes, int count)
{
    tracing->matrix.size = 0;
    for (int column = 0; column < count; column++) {
        mrcm_sparse_add_column(&tracing->matrix, tracing->throughput[nodes[column]], NULL, NULL, 0);
        mrcm_edge edge;
        MRCM_FOR_EDGES (edge, &tracing->graph, nodes[column])
            if (direction * edge.inflow < 0.0 && tracing->row[edge.neighbour])
                mrcm_sparse_add_to_column(&tracing->matrix, tracing->row[edge.neighbour] - 1, direction * edge.inflow);
    }
}

/* Iterates first, since a cycle may span a million cells; factors only if that fails. */
static mrcm_status solve_cycle(mrcm_tracing *tracing, mrcm_direction direction, const int *nodes, int count,
                               double *values, mrcm_error *error)
{
    for (int row = 0; row < count; row++) {
        tracing->row[nodes[row]] = row + 1;
        tracing->vector[row] = values[nodes[row]];
    }
    assemble(tracing, direction, nodes, count);
    if (!mrcm_krylov_solve(&tracing->krylov, &tracing->matrix, tracing->vector, 1e-12, 1000)) {
        mrcm_lu lu = {0};
        const mrcm_status status = mrcm_lu_factor(&lu, &tracing->matrix, error);
        for (int row = 0; row < count; row++)
            tracing->vector[row] = values[nodes[row]];
        if (status == MRCM_OK)
            mrcm_lu_solve(&lu, tracing->vector);
        mrcm_lu_release(&lu);
        MRCM_TRY(status);
    }
    for (int row = 0; row < count; row++)
        values[nodes[row]] = fmax(tracing->vector[row], 0.0);
    return MRCM_OK;
}

/* Adds what leaves a solved node to the sources of those that it feeds, outside its own cycle. */
static void pass_on(const mrcm_tracing *tracing, mrcm_direction direction, int node, double *values)
{
    mrcm_edge edge;
    MRCM_FOR_EDGES (edge, &tracing->graph, node) {
        const double outflow = -direction * edge.inflow;
        if (outflow > 0.0 && !tracing->row[edge.neighbour] && outflow > TRICKLE * tracing->throughput[edge.neighbour])
            values[edge.neighbour] += outflow * values[node];
    }
}

mrcm_status mrcm_trace(mrcm_tracing *tracing, mrcm_direction direction, double *values, mrcm_error *error)
{
    for (int index = 0; index < tracing->order.component_count; index++) {
        const int component = direction == MRCM_DOWNSTREAM ? index : tracing->order.component_count - 1 - index;
        const int *nodes = tracing->order.nodes + tracing->order.first[component];
        const int count = tracing->order.first[component + 1] - tracing->order.first[component];
        if (count > 1)
            MRCM_TRY(solve_cycle(tracing, direction, nodes, count, values, error));
        else if (values[nodes[0]] == 0.0)
            continue;
        else
            values[nodes[0]] /= tracing->throughput[nodes[0]];
        for (int member = 0; member < count; member++)
            pass_on(tracing, direction, nodes[member], values);
        for (int member = 0; member < count; member++)
            tracing->row[nodes[member]] = 0;
    }
    return MRCM_OK;
}
