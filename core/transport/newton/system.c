#include "transport/newton/system.h"

#include <string.h>

mrcm_status mrcm_system_init(mrcm_system *system, mrcm_equations *equations, mrcm_arena *arena, mrcm_error *error)
{
    const int room = equations->problem->graph.node_count;
    *system = (mrcm_system){.equations = equations, .room = room};
    MRCM_NEW(arena, system->rows, room, error);
    for (int row = 0; row < room; row++)
        system->rows[row] = row;
    MRCM_NEW(arena, system->point, room, error);
    MRCM_NEW(arena, system->residual, room, error);
    MRCM_NEW(arena, system->newton_step, room, error);
    return mrcm_jacobian_init(&system->jacobian, equations->problem, arena, error);
}

mrcm_status mrcm_system_linearise(mrcm_system *system, mrcm_error *error)
{
    memcpy(system->equations->saturation, system->point, system->size * sizeof(double));
    mrcm_refresh(system->equations);
    mrcm_linearise(system->equations, system->rows, system->size, system->residual, &system->jacobian);
    for (int row = 0; row < system->size; row++)
        system->newton_step[row] = -system->residual[row];
    MRCM_TRY(mrcm_lu_factor(&system->lu, &system->jacobian.matrix, error));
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
