#include "transport/newton/system.h"

#include <string.h>

mrcm_status mrcm_system_init(mrcm_system *system, mrcm_equations *equations, mrcm_arena *arena, mrcm_error *error)
{
    const mrcm_model *model = equations->problem->model;
    *system = (mrcm_system){.equations = equations};
    MRCM_NEW(arena, system->rows, model->grid.cell_count, error);
    for (int cell = 0; cell < model->grid.cell_count; cell++) {
        system->rows[cell] = cell;
        system->size += model->pore_volume[cell] > 0.0;
    }
    MRCM_NEW(arena, system->point, system->size, error);
    MRCM_NEW(arena, system->residual, system->size, error);
    MRCM_NEW(arena, system->newton_step, system->size, error);
    return mrcm_sparse_init(&system->jacobian, system->size, mrcm_jacobian_capacity(equations), arena, error);
}

mrcm_status mrcm_system_linearise(mrcm_system *system, mrcm_error *error)
{
    memcpy(system->equations->saturation, system->point, system->size * sizeof(double));
    mrcm_refresh(system->equations);
    mrcm_linearise(system->equations, system->rows, system->size, system->residual, &system->jacobian);
    for (int row = 0; row < system->size; row++)
        system->newton_step[row] = -system->residual[row];
    MRCM_TRY(mrcm_lu_factor(&system->lu, &system->jacobian, error));
    mrcm_lu_solve(&system->lu, system->newton_step);
    return MRCM_OK;
}

void mrcm_system_look_ahead(mrcm_system *system, const double *step, double *residual)
{
    for (int row = 0; row < system->size; row++)
        system->equations->saturation[row] = system->point[row] + step[row];
    mrcm_refresh(system->equations);
    mrcm_find_residuals(system->equations, system->size, residual);
}
