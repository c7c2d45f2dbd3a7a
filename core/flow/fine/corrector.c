#include "flow/fine/corrector.h"

#include <math.h>

enum { MOST_STEPS = 100 };

/* Keeps the equation of a well without an unknown from being singular. */
static const double IDLE_GROUND = 1e-200;

/* Only counts while the network has no edges. */
static void add_edge(mrcm_corrector *corrector, int cell, int to, double rock, const double *conductance)
{
    mrcm_network *network = &corrector->network;
    if (network->edges) {
        network->edges[network->edge_count] = (mrcm_edge){corrector->node[cell], to, rock};
        corrector->conductance[network->edge_count] = conductance;
    }
    network->edge_count++;
}

/* A cell's openings run from `first_opening` through `next_opening`, counted from 1. */
static void list_edges(mrcm_corrector *corrector, const int *first_opening, const int *next_opening)
{
    const mrcm_darcy *darcy = corrector->darcy;
    const mrcm_model *model = darcy->model;
    const mrcm_connections *connections = &model->connections;
    int cell = 0;
    corrector->network.edge_count = 0;
    MRCM_FOR_BOX (at, model->grid.cells) {
        for (int axis = 0; axis < 3; axis++)
            if (at[axis] + 1 < model->grid.cells[axis] && mrcm_model_is_open(model, axis, cell))
                add_edge(corrector, cell, corrector->node[cell + model->grid.stride[axis]],
                         mrcm_model_transmissibility(model, axis, cell), &darcy->transmissibility[axis][cell]);
        MRCM_FOR_ENDS (end, connections, cell)
            if (connections->cell[end ^ 1] > cell)
                add_edge(corrector, cell, corrector->node[connections->cell[end ^ 1]],
                         mrcm_connections_transmissibility(connections, end / 2),
                         &darcy->connection_transmissibility[end / 2]);
        for (int opening = first_opening[cell] - 1; opening >= 0; opening = next_opening[opening] - 1)
            add_edge(corrector, cell, corrector->first_well + darcy->links[opening].well,
                     model->openings[opening].index, &corrector->to_bore[opening]);
        cell++;
    }
}

static mrcm_status make_network(mrcm_corrector *corrector, mrcm_arena *arena, mrcm_error *error)
{
    const mrcm_model *model = corrector->darcy->model;
    mrcm_network *network = &corrector->network;
    int *first_opening, *next_opening;
    MRCM_NEW(arena, first_opening, model->grid.cell_count, error);
    MRCM_NEW(arena, next_opening, model->opening_count, error);
    for (int opening = 0; opening < model->opening_count; opening++) {
        if (corrector->darcy->links[opening].well >= 0 && model->openings[opening].index > 0.0) {
            next_opening[opening] = first_opening[model->openings[opening].cell];
            first_opening[model->openings[opening].cell] = opening + 1;
        }
    }
    list_edges(corrector, first_opening, next_opening);
    MRCM_NEW(arena, corrector->conductance, network->edge_count, error);
    MRCM_NEW(arena, network->edges, network->edge_count, error);
    list_edges(corrector, first_opening, next_opening);
    mrcm_release(arena, first_opening);
    mrcm_release(arena, next_opening);
    return MRCM_OK;
}

mrcm_status mrcm_corrector_init(mrcm_corrector *corrector, const mrcm_darcy *darcy, mrcm_arena *arena,
                                mrcm_error *error)
{
    const mrcm_model *model = darcy->model;
    *corrector = (mrcm_corrector){.darcy = darcy};
    MRCM_NEW(arena, corrector->node, model->grid.cell_count, error);
    MRCM_NEW(arena, corrector->cell, model->grid.cell_count, error);
    for (int cell = 0; cell < model->grid.cell_count; cell++)
        if (model->pore_volume[cell] > 0.0)
            corrector->cell[corrector->node[cell] = corrector->first_well++] = cell;
    const int size = corrector->network.size = corrector->first_well + model->wells->count;
    MRCM_NEW(arena, corrector->network.ground, size, error);
    MRCM_NEW(arena, corrector->inflow, size, error);
    MRCM_NEW(arena, corrector->pressure, size, error);
    MRCM_NEW(arena, corrector->to_bore, model->opening_count, error);
    MRCM_TRY(mrcm_grid_new_padded(&model->grid, arena, &corrector->change.pressure, error));
    MRCM_NEW(arena, corrector->change.bore, model->wells->count, error);
    MRCM_TRY(make_network(corrector, arena, error));
    MRCM_TRY(mrcm_multigrid_create(&corrector->network, &corrector->multigrid, arena, error));
    MRCM_TRY(mrcm_multigrid_trace_edges(corrector->multigrid, arena, error));
    return mrcm_gradients_init(&corrector->gradients, &corrector->network, mrcm_multigrid_cycle, corrector->multigrid,
                               arena, error);
}

void mrcm_corrector_refresh(mrcm_corrector *corrector)
{
    const mrcm_darcy *darcy = corrector->darcy;
    const mrcm_network *network = &corrector->network;
    for (int node = 0; node < corrector->first_well; node++)
        network->ground[node] = darcy->storage ? darcy->storage[corrector->cell[node]] : 0.0;
    for (int node = corrector->first_well; node < network->size; node++)
        network->ground[node] = IDLE_GROUND;
    for (int index = 0; index < darcy->link_count; index++) {
        const mrcm_link *link = &darcy->links[index];
        const bool has_bore = mrcm_darcy_has_bore(darcy, link->well);
        network->ground[corrector->node[link->cell]] += has_bore ? 0.0 : link->conductance;
        if (link->well >= 0)
            corrector->to_bore[index] = has_bore ? link->conductance : 0.0;
    }
    for (int edge = 0; edge < network->edge_count; edge++)
        network->edges[edge].conductance = *corrector->conductance[edge];
    mrcm_multigrid_refresh(corrector->multigrid);
}

mrcm_status mrcm_corrector_solve(mrcm_corrector *corrector, const double *excess, double tolerance, mrcm_error *error)
{
    const mrcm_model *model = corrector->darcy->model;
    const int cells = corrector->first_well, size = corrector->network.size;
    /* In units in which the residual's square can neither overflow nor vanish. */
    double unit = 1e-300;
    for (int node = 0; node < size; node++) {
        const double inflow = excess[node < cells ? corrector->cell[node] : model->grid.cell_count + node - cells];
        corrector->inflow[node] = inflow;
        unit = fabs(inflow) > unit ? fabs(inflow) : unit;
    }
    for (int node = 0; node < size; node++)
        corrector->inflow[node] *= 1.0 / unit;
    corrector->gradients.monitor = corrector->darcy->monitor;
    if (mrcm_gradients_solve(&corrector->gradients, corrector->inflow, corrector->pressure, tolerance, MOST_STEPS) < 0)
        return mrcm_fail(error, MRCM_CANCELLED, "cancelled");
    for (int node = 0; node < cells; node++)
        corrector->change.pressure[corrector->cell[node]] = unit * corrector->pressure[node];
    for (int well = 0; well < model->wells->count; well++)
        corrector->change.bore[well] = unit * corrector->pressure[cells + well];
    return MRCM_OK;
}
