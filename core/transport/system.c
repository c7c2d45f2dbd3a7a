#include "transport/system.h"

mrcm_status mrcm_system_init(mrcm_system *system, mrcm_equations *equations, const int *cells, int count,
                             mrcm_arena *arena, mrcm_error *error)
{
    *system = (mrcm_system){.equations = equations, .cells = cells, .size = count};
    MRCM_NEW(arena, system->point, count, error);
    MRCM_NEW(arena, system->residual, count, error);
    MRCM_NEW(arena, system->newton_step, count, error);
    return mrcm_sparse_init(&system->jacobian, count, mrcm_jacobian_capacity(equations, count), arena, error);
}

mrcm_status mrcm_system_linearise(mrcm_system *system, mrcm_error *error)
{
    for (int row = 0; row < system->size; row++)
        mrcm_set_saturation(system->equations, system->cells[row], system->point[row]);
    mrcm_linearise(system->equations, system->cells, system->size, system->residual, &system->jacobian);
    for (int row = 0; row < system->size; row++)
        system->newton_step[row] = -system->residual[row];
    MRCM_TRY(mrcm_lu_factor(&system->lu, &system->jacobian, error));
    mrcm_lu_solve(&system->lu, system->newton_step);
    return MRCM_OK;
}

double mrcm_system_misfit(mrcm_system *system, const double *step)
{
    mrcm_equations *equations = system->equations;
    for (int row = 0; row < system->size; row++)
        mrcm_set_saturation(equations, system->cells[row], system->point[row] + step[row]);
    double sum = 0.0;
    for (int row = 0; row < system->size; row++) {
        const int cell = system->cells[row];
        mrcm_cell_equation equation;
        mrcm_gather(equations, cell, &equation);
        const double residual = mrcm_residual_at(&equation, &equations->fluid, equations->saturation[cell]).value;
        sum += residual * residual;
    }
    return 0.5 * sum;
}
