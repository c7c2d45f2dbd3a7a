#include "transport/problem.h"

#include <math.h>

static mrcm_status add_sinking(mrcm_problem *problem, int index, mrcm_arena *arena, mrcm_error *error)
{
    const mrcm_model *model = problem->model;
    const mrcm_grid *grid = &model->grid;
    const int axis = grid->axes[index], stride = grid->stride[axis];
    const double head =
        (model->fluid.water_density - model->fluid.oil_density) * model->gravity[axis] * grid->spacing[axis];
    if (head == 0.0)
        return MRCM_OK;
    mrcm_sinking *sinking = &problem->sinking[problem->sinking_count++];
    sinking->below = 2 * index + (head > 0.0);
    MRCM_TRY(mrcm_grid_new_padded(grid, arena, &sinking->buoyancy, error));
    int faces[3] = {grid->cells[0], grid->cells[1], grid->cells[2]};
    faces[axis]--;
    MRCM_FOR_BOX (at, faces) {
        const int cell = mrcm_grid_cell(grid, at);
        sinking->buoyancy[head > 0.0 ? cell : cell + stride] =
            fabs(head) * mrcm_model_transmissibility(model, axis, cell);
    }
    return MRCM_OK;
}

mrcm_status mrcm_problem_init(mrcm_problem *problem, const mrcm_model *model, mrcm_arena *arena, mrcm_error *error)
{
    *problem = (mrcm_problem){.model = model};
    for (int index = 0; index < model->grid.axis_count; index++)
        MRCM_TRY(add_sinking(problem, index, arena, error));
    MRCM_NEW(arena, problem->first_opening, model->grid.cell_count, error);
    MRCM_NEW(arena, problem->next_opening, model->opening_count, error);
    for (int opening = 0; opening < model->opening_count; opening++) {
        int *first = &problem->first_opening[model->openings[opening].cell];
        problem->next_opening[opening] = *first;
        *first = opening + 1;
    }
    return mrcm_rank_boundary_init(&problem->boundary, model, arena, error);
}
