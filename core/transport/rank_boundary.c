#include "transport/rank_boundary.h"

static void add_faces(mrcm_rank_boundary *boundary, const mrcm_model *model, int side)
{
    const mrcm_grid *grid = &model->grid;
    const int axis = side / 2, step = side % 2 ? grid->stride[axis] : -grid->stride[axis];
    const mrcm_box layer =
        mrcm_box_layers(grid->own, axis, side % 2 ? grid->own.size[axis] - 1 : 0, mrcm_grid_has_neighbour(grid, side));
    MRCM_FOR_BOX (at, layer.size) {
        const int cell = mrcm_grid_cell(grid, layer.start) + mrcm_grid_cell(grid, at);
        if (mrcm_model_is_open(model, axis, side % 2 ? cell : cell + step))
            boundary->crossings[boundary->count++] = (mrcm_crossing){cell, cell + step};
    }
}

static mrcm_status list_outside(mrcm_rank_boundary *boundary, int node_count, mrcm_arena *arena, mrcm_error *error)
{
    bool *is_listed = NULL;
    MRCM_NEW(arena, boundary->outside, boundary->count, error);
    MRCM_NEW(arena, is_listed, node_count, error);
    for (int index = 0; index < boundary->count; index++) {
        const int node = boundary->crossings[index].outside;
        if (!is_listed[node])
            boundary->outside[boundary->outside_count++] = node;
        is_listed[node] = true;
    }
    mrcm_release(arena, is_listed);
    return MRCM_OK;
}

mrcm_status mrcm_rank_boundary_init(mrcm_rank_boundary *boundary, const mrcm_flux_graph *graph, mrcm_arena *arena,
                                    mrcm_error *error)
{
    const mrcm_grid *grid = &graph->model->grid;
    const int halo = grid->cell_count - mrcm_volume(grid->own.size);
    *boundary = (mrcm_rank_boundary){0};
    if (!grid->ranks)
        return MRCM_OK;
    MRCM_NEW(arena, boundary->crossings, (size_t)halo + graph->arc_count / 2, error);
    for (int side = 0; side < MRCM_SIDES; side++)
        add_faces(boundary, graph->model, side);
    for (int index = 0; index < graph->arc_count; index++) {
        const mrcm_arc *arc = &graph->arcs[index];
        if (mrcm_owns_node(graph, arc->node) && !mrcm_owns_node(graph, arc->neighbour))
            boundary->crossings[boundary->count++] = (mrcm_crossing){arc->node, arc->neighbour};
    }
    return list_outside(boundary, graph->node_count, arena, error);
}

bool mrcm_ranks_share_cross_flow(const mrcm_flux_graph *graph)
{
    for (int well = 0; well < graph->model->wells->count; well++)
        if (graph->is_shared[well] && mrcm_has_cross_flow(&graph->bores, well))
            return true;
    return false;
}
