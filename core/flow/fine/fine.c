#include "flow/fine/fine.h"

#include "flow/fine/cholesky.h"

#include <math.h>

struct mrcm_fine {
    mrcm_arena arena;
    const mrcm_darcy *darcy;
    mrcm_fine_settings settings;
    mrcm_matrix matrix;
    mrcm_cholesky cholesky;
    double *unknowns;
};

double mrcm_dissection_cost(const mrcm_grid *grid)
{
    const double x = grid->whole[0], y = grid->whole[1], z = grid->whole[2];
    const double least = fmin(x, fmin(y, z)), middle = x + y + z - least - fmax(x, fmax(y, z));
    return least * least * middle;
}

mrcm_fine_settings mrcm_fine_settings_for(const mrcm_grid *grid)
{
    const double cost = mrcm_dissection_cost(grid);
    mrcm_fine_settings settings = {MRCM_FINE_MULTIGRID, {.tolerance = 1e-11, .strength = 0.25, .aggressive_levels = 1}};
    /* Multigrid wins on small cubes too, but by less than it takes to start MPI. */
    if (!grid->ranks && (cost <= 1500 || grid->cell_count <= 10000))
        settings.method = cost <= 300 ? MRCM_FINE_SIMPLICIAL : MRCM_FINE_SUPERNODAL;
    return settings;
}

static mrcm_status build(mrcm_fine *fine, mrcm_error *error)
{
    MRCM_TRY(mrcm_matrix_init(&fine->matrix, fine->darcy, &fine->arena, error));
    MRCM_NEW(&fine->arena, fine->unknowns, fine->matrix.size, error);
    return MRCM_OK;
}

mrcm_status mrcm_fine_create(const mrcm_darcy *darcy, mrcm_fine_settings settings, mrcm_fine **fine, mrcm_error *error)
{
    MRCM_NEW_OBJECT(*fine, error);
    (*fine)->darcy = darcy;
    (*fine)->settings = settings;
    (*fine)->cholesky.supernodal = settings.method == MRCM_FINE_SUPERNODAL;
    const mrcm_status status = build(*fine, error);
    if (status != MRCM_OK) {
        mrcm_fine_destroy(*fine);
        *fine = NULL;
    }
    return status;
}

void mrcm_fine_destroy(mrcm_fine *fine)
{
    if (!fine)
        return;
    mrcm_cholesky_release(&fine->cholesky);
    mrcm_arena_release(&fine->arena);
}

mrcm_status mrcm_fine_solve(mrcm_fine *fine, mrcm_solution *solution, mrcm_error *error)
{
    MRCM_TRY(mrcm_matrix_assemble(&fine->matrix, fine->darcy, error));
    if (fine->settings.method == MRCM_FINE_MULTIGRID)
        MRCM_TRY(mrcm_multigrid_solve(&fine->matrix, fine->settings.multigrid, fine->unknowns, error));
    else
        MRCM_TRY(mrcm_cholesky_solve(&fine->cholesky, &fine->matrix, fine->unknowns, error));
    MRCM_TRY(mrcm_matrix_unpack(&fine->matrix, fine->darcy->model, fine->unknowns, solution, error));
    mrcm_darcy_find_fluxes(fine->darcy, solution);
    return MRCM_OK;
}
