#include "transport/problem.h"

static double excess_density(const mrcm_model *model)
{
    return model->fluid.water_density - model->fluid.oil_density;
}

static mrcm_status weigh_faces(mrcm_buoyancy *buoyancy, const mrcm_model *model, mrcm_arena *arena, mrcm_error *error)
{
    const mrcm_grid *grid = &model->grid;
    double *faces[3] = {0};
    for (int index = 0, sides = 0; index < grid->axis_count; index++) {
        const int axis = grid->axes[index];
        if (excess_density(model) * model->slope[axis] == 0.0)
            continue;
        buoyancy->flux_side[sides++] = 2 * index;
        buoyancy->flux_side[sides++] = 2 * index + 1;
        MRCM_TRY(mrcm_grid_new_padded(grid, arena, &faces[axis], error));
        const mrcm_box lower = mrcm_box_layers(mrcm_grid_box(grid), axis, 0, grid->cells[axis] - 1);
        MRCM_FOR_BOX (at, lower.size) {
            const int cell = mrcm_grid_cell(grid, at);
            faces[axis][cell] = excess_density(model) * mrcm_model_drop(model, cell, cell + grid->stride[axis]) *
                                mrcm_model_transmissibility(model, axis, cell);
        }
    }
    buoyancy->faces = mrcm_stencil_of(grid, faces);
    return MRCM_OK;
}

static mrcm_status find_buoyancy(mrcm_buoyancy *buoyancy, const mrcm_flux_graph *graph, mrcm_arena *arena,
                                 mrcm_error *error)
{
    const mrcm_model *model = graph->model;
    const mrcm_connections *connections = &model->connections;
    MRCM_TRY(weigh_faces(buoyancy, model, arena, error));
    MRCM_NEW(arena, buoyancy->through_arc, graph->arc_count, error);
    int acts = buoyancy->faces.axes > 0;
    for (int end = 0; end < 2 * connections->count; end++) {
        const double drop = mrcm_model_drop(model, connections->cell[end ^ 1], connections->cell[end]);
        const double into = excess_density(model) * drop * mrcm_connections_transmissibility(connections, end / 2);
        buoyancy->through_arc[graph->arc_at_end[end]] = into;
        acts |= into != 0.0;
    }
    MRCM_TRY(mrcm_ranks_reduce_integers(model->grid.ranks, MRCM_GREATEST, &acts, 1, error));
    buoyancy->acts = acts;
    return MRCM_OK;
}

mrcm_status mrcm_problem_init(mrcm_problem *problem, const mrcm_model *model, mrcm_arena *arena, mrcm_error *error)
{
    *problem = (mrcm_problem){.model = model, .volume = model->pore_volume};
    MRCM_TRY(mrcm_flux_graph_init(&problem->graph, model, arena, error));
    MRCM_TRY(find_buoyancy(&problem->buoyancy, &problem->graph, arena, error));
    return mrcm_rank_boundary_init(&problem->boundary, &problem->graph, arena, error);
}
