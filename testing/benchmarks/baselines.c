#include "baselines.h"

#include "flow/fine/imbalance.h"

#include <mpi.h>
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>

static void finish_mpi(void)
{
    MPI_Finalize();
}

static mrcm_status start_mpi(mrcm_ranks **alone, mrcm_error *error)
{
    int started;
    MPI_Initialized(&started);
    if (!started) {
        setenv("OMPI_MCA_ess_singleton_isolated", "1", 0); /* or Open MPI starts a daemon, and wants ssh */
        MPI_Init(NULL, NULL);
        atexit(finish_mpi);
    }
    return mrcm_ranks_create(MPI_Comm_c2f(MPI_COMM_SELF), alone, error);
}

/* The number after the next colon, or zero if there is none. */
static double next_number(char **text)
{
    return **text == ':' ? strtod(*text + 1, text) : 0.0;
}

mrcm_status init_baseline(baseline *solver, const char *word, const mrcm_darcy *darcy, mrcm_error *error)
{
    *solver = (baseline){.word = word, .darcy = darcy};
    if (strcmp(word, "Fine") == 0)
        return mrcm_fine_create(darcy, false, &solver->fine, error);
    char *numbers = strchrnul(word, ':');
    solver->settings.tolerance = next_number(&numbers);
    solver->settings.strength = next_number(&numbers);
    solver->settings.aggressive_levels = (int)next_number(&numbers);
    if (strstr(word, "multigrid"))
        return mrcm_linear_create(darcy, MRCM_LINEAR_MULTIGRID, &solver->linear, error);
    if (strstr(word, "boomeramg")) {
        MRCM_TRY(start_mpi(&solver->alone, error));
        return mrcm_linear_create(darcy, MRCM_LINEAR_BOOMERAMG, &solver->linear, error);
    }
    MRCM_TRY(mrcm_linear_create(darcy, MRCM_LINEAR_CHOLESKY, &solver->linear, error));
    cholmod_common *common = &solver->linear->cholesky.common;
    common->supernodal = strcmp(word, "supernodal") == 0 ? CHOLMOD_SUPERNODAL : CHOLMOD_SIMPLICIAL;
    common->final_ll = false;
    common->method[common->nmethods++].ordering = CHOLMOD_METIS;
    return MRCM_OK;
}

/* CHOLMOD and hypre are called directly, so that they pay for nothing of ours. */
static mrcm_status find_unknowns(const baseline *solver, mrcm_error *error)
{
    mrcm_linear *linear = solver->linear;
    if (linear->method == MRCM_LINEAR_MULTIGRID) {
        MRCM_TRY(mrcm_linear_prepare(linear, solver->darcy, error));
        MRCM_TRY(mrcm_linear_solve(linear, solver->settings.tolerance, error));
        mrcm_linear_rest(linear);
        return MRCM_OK;
    }
    MRCM_TRY(mrcm_matrix_assemble(&linear->matrix, solver->darcy, error));
    mrcm_matrix matrix = linear->matrix;
    matrix.ranks = solver->alone;
    if (linear->method == MRCM_LINEAR_BOOMERAMG)
        return mrcm_boomeramg_solve(&matrix, solver->settings, linear->unknowns, error);
    /* The supernodal mode asks for four threads in its innermost loops, which only slows it. */
    const int levels = omp_get_max_active_levels();
    omp_set_max_active_levels(0);
    MRCM_TRY(mrcm_cholesky_factor(&linear->cholesky, &matrix, error));
    omp_set_max_active_levels(levels);
    mrcm_cholesky_substitute(&linear->cholesky, matrix.right_side, linear->unknowns);
    return mrcm_cholesky_check(&linear->cholesky, error);
}

static mrcm_status solve(const baseline *solver, mrcm_solution *solution, mrcm_error *error)
{
    if (solver->fine)
        return mrcm_fine_solve(solver->fine, solution, error);
    MRCM_TRY(find_unknowns(solver, error));
    MRCM_TRY(
        mrcm_matrix_unpack(&solver->linear->matrix, solver->darcy->model, solver->linear->unknowns, solution, error));
    mrcm_darcy_find_fluxes(solver->darcy, solution);
    return MRCM_OK;
}

mrcm_status time_baseline(const baseline *solver, mrcm_solution *solution, mrcm_error *error)
{
    const double started = omp_get_wtime();
    MRCM_TRY(solve(solver, solution, error));
    const double seconds = omp_get_wtime() - started;

    const mrcm_model *model = solver->darcy->model;
    mrcm_arena scratch = {0};
    mrcm_imbalance imbalance;
    double *excess;
    MRCM_NEW(&scratch, excess, (size_t)model->grid.cell_count + model->wells->count, error);
    MRCM_TRY(mrcm_find_imbalance(solver->darcy, solution, excess, &imbalance, error));
    mrcm_arena_release(&scratch);
    printf("{\"solver\": \"%s\", \"seconds\": %g, \"imbalance\": %g}\n", solver->word, seconds,
           imbalance.total / imbalance.largest_flux);
    return MRCM_OK;
}
