#include "flow/multiscale/multiscale.h"

#include "model/grid/subdomains.h"

static mrcm_status cut_grid(mrcm_multiscale *method, const mrcm_darcy *darcy, const int wanted[3],
                            void (*cut)(const mrcm_grid *, const int[3], mrcm_cuts[3]), const mrcm_kernel *kernel,
                            mrcm_error *error)
{
    int counts[3];
    mrcm_cuts cuts[3];
    method->workspace = mrcm_workspace_for(darcy, kernel, &method->arena);
    const mrcm_grid *grid = &darcy->model->grid;
    MRCM_TRY(mrcm_count_subdomains(grid->whole, grid->spacing, darcy->model->is_faulted, wanted, counts, error));
    cut(grid, counts, cuts);
    return mrcm_partition_init(&method->partition, darcy, cuts, &method->arena, error);
}

mrcm_status mrcm_multiscale_init(mrcm_multiscale *method, const mrcm_darcy *darcy, const mrcm_options *options,
                                 const mrcm_kernel *kernel, mrcm_error *error)
{
    MRCM_TRY(cut_grid(method, darcy, options->subdomains, mrcm_cut_whole, kernel, error));
    const bool is_exact = method->partition.largest_interface <= 1 ||
                          (options->pressure_space == MRCM_SPACE_FULL && options->flux_space == MRCM_SPACE_FULL);
    MRCM_TRY(mrcm_spaces_init(&method->spaces, &method->partition, darcy, options, options->flow_informed && !is_exact,
                              &method->arena, error));
    MRCM_TRY(mrcm_robin_coupling_init(&method->coupling, &method->partition, &method->spaces, options,
                                      &method->workspace, error));
    MRCM_TRY(mrcm_downscaler_init(&method->downscaler, &method->coupling, options, &method->workspace, error));
    return mrcm_workspace_open(&method->workspace, mrcm_robin_coupling_spare_size(&method->coupling), error);
}

mrcm_status mrcm_multiscale_init_exact(mrcm_multiscale *method, const mrcm_darcy *darcy, const mrcm_kernel *kernel,
                                       mrcm_error *error)
{
    MRCM_TRY(cut_grid(method, darcy, (int[3]){0, 0, 0}, mrcm_cut_own, kernel, error));
    MRCM_TRY(mrcm_robin_coupling_init(&method->coupling, &method->partition, NULL, NULL, &method->workspace, error));
    return mrcm_workspace_open(&method->workspace, mrcm_robin_coupling_spare_size(&method->coupling), error);
}

mrcm_status mrcm_multiscale_solve(mrcm_multiscale *method, mrcm_solution *solution, mrcm_stopwatch *watch,
                                  mrcm_error *error)
{
    mrcm_condense_subdomains(&method->coupling, &method->workspace);
    mrcm_lap(watch, MRCM_PHASE_CONDENSE);
    MRCM_TRY(mrcm_darcy_poll(method->workspace.darcy, error));
    MRCM_TRY(mrcm_tree_solve(&method->coupling.tree, method->coupling.unknowns, error));
    mrcm_lap(watch, MRCM_PHASE_INTERFACES);
    MRCM_TRY(mrcm_darcy_poll(method->workspace.darcy, error));
    MRCM_TRY(mrcm_recover_subdomains(&method->coupling, &method->workspace, solution, error));
    mrcm_lap(watch, MRCM_PHASE_RECOVER);
    MRCM_TRY(mrcm_darcy_poll(method->workspace.darcy, error));
    if (method->coupling.spaces)
        MRCM_TRY(mrcm_downscale(&method->downscaler, &method->workspace, &solution->fluxes, error));
    mrcm_lap(watch, MRCM_PHASE_DOWNSCALE);
    return MRCM_OK;
}
