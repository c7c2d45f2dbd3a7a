#include "flow/fine/fine.h"

#include "flow/fine/corrector.h"
#include "flow/fine/imbalance.h"
#include "flow/fine/linear.h"
#include "flow/multiscale/multiscale.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* Of the fluxes, relative to the largest. Balancing them afterwards may double their error. */
static const double ACCURACY = 5e-7;

/* What the first solve asks of the residual, and how far beyond the accuracy a correction aims. */
static const double TOLERANCE = 1e-11, MARGIN = 1e-2, NARROW_MARGIN = 0.7;

/* Up to these dissection costs, each is faster than multigrid. */
static const double MOST_FOR_CHOLESKY = 240, MOST_FOR_EXACT_LIMIT = 3000;

enum { MOST_CORRECTIONS = 8, MOST_ROUGH_CORRECTIONS = 4 };

struct mrcm_fine {
    mrcm_arena arena;
    const mrcm_darcy *darcy;
    double *excess;

    /* Each is made when first needed. */
    bool wants_exact, has_exact;
    mrcm_multiscale exact;
    mrcm_corrector corrector;
    mrcm_linear *linear;
    bool is_prepared; /* whether `linear` is, in this solve */
};

/* In proportion to the arithmetic, for each cell, of a direct solve by nested dissection. It is m on m x m cells. */
static double dissection_cost(const mrcm_grid *grid)
{
    const double x = grid->whole[0], y = grid->whole[1], z = grid->whole[2];
    const double least = fmin(x, fmin(y, z)), middle = x + y + z - least - fmax(x, fmax(y, z));
    return least * least * middle;
}

static mrcm_linear_method fastest_method(const mrcm_grid *grid)
{
    if (grid->ranks)
        return MRCM_LINEAR_BOOMERAMG;
    return dissection_cost(grid) <= MOST_FOR_CHOLESKY ? MRCM_LINEAR_CHOLESKY : MRCM_LINEAR_MULTIGRID;
}

mrcm_status mrcm_fine_create(const mrcm_darcy *darcy, bool for_multiscale, mrcm_fine **fine, mrcm_error *error)
{
    MRCM_NEW_OBJECT(*fine, error);
    (*fine)->darcy = darcy;
    (*fine)->wants_exact = for_multiscale && dissection_cost(&darcy->model->grid) <= MOST_FOR_EXACT_LIMIT;
    return MRCM_OK;
}

void mrcm_fine_destroy(mrcm_fine *fine)
{
    if (!fine)
        return;
    mrcm_linear_destroy(fine->linear);
    mrcm_arena_release(&fine->exact.arena);
    mrcm_arena_release(&fine->arena);
}

static mrcm_status solve_exact_limit(mrcm_fine *fine, mrcm_solution *solution, mrcm_error *error)
{
    if (!fine->has_exact) {
        mrcm_arena_release(&fine->exact.arena); /* what a failed attempt left */
        MRCM_TRY(mrcm_multiscale_init_exact(&fine->exact, fine->darcy, mrcm_kernel_for(MRCM_MAX_LANES), error));
        fine->has_exact = true;
    }
    mrcm_stopwatch unread = mrcm_start_watch();
    return mrcm_multiscale_solve(&fine->exact, solution, &unread, error);
}

static mrcm_status prepare(mrcm_fine *fine, mrcm_error *error)
{
    if (!fine->linear)
        MRCM_TRY(mrcm_linear_create(fine->darcy, fastest_method(&fine->darcy->model->grid), &fine->linear, error));
    if (!fine->is_prepared)
        MRCM_TRY(mrcm_linear_prepare(fine->linear, fine->darcy, error));
    fine->is_prepared = true;
    return MRCM_OK;
}

static mrcm_status find_pressures(mrcm_fine *fine, mrcm_solution *solution, mrcm_error *error)
{
    if (fine->wants_exact) {
        const mrcm_status status = solve_exact_limit(fine, solution, error);
        if (status != MRCM_NOT_CONVERGED) /* or it is singular to rounding, on all ranks alike */
            return status;
    }
    MRCM_TRY(prepare(fine, error));
    MRCM_TRY(mrcm_linear_solve(fine->linear, TOLERANCE, error));
    return mrcm_matrix_unpack(&fine->linear->matrix, fine->darcy->model, fine->linear->unknowns, solution, error);
}

/* `change` gets its pressures when first needed. */
static mrcm_status correct(mrcm_fine *fine, double tolerance, mrcm_solution *change, mrcm_solution *solution,
                           mrcm_error *error)
{
    const mrcm_model *model = fine->darcy->model;
    MRCM_TRY(prepare(fine, error));
    mrcm_linear *linear = fine->linear;
    if (!change->pressure) {
        MRCM_TRY(mrcm_grid_new_padded(&model->grid, &linear->scratch, &change->pressure, error));
        MRCM_NEW(&linear->scratch, change->bore, model->wells->count, error);
    }
    memcpy(linear->matrix.right_side, fine->excess, linear->matrix.size * sizeof *fine->excess);
    MRCM_TRY(mrcm_linear_solve(linear, fmax(tolerance, TOLERANCE), error));
    MRCM_TRY(mrcm_matrix_unpack(&linear->matrix, model, linear->unknowns, change, error));
    mrcm_add_correction(fine->darcy, change->pressure, change->bore, solution);
    return MRCM_OK;
}

static mrcm_status correct_roughly(mrcm_fine *fine, bool is_first, double tolerance, mrcm_solution *solution,
                                   mrcm_error *error)
{
    mrcm_corrector *corrector = &fine->corrector;
    if (!corrector->gradients.outflow)
        MRCM_TRY(mrcm_corrector_init(corrector, fine->darcy, &fine->arena, error));
    if (is_first)
        mrcm_corrector_refresh(corrector);
    MRCM_TRY(mrcm_corrector_solve(corrector, fine->excess, fmax(tolerance, TOLERANCE), error));
    mrcm_add_correction(fine->darcy, corrector->change.pressure, corrector->change.bore, solution);
    return MRCM_OK;
}

/* A residual that is small against the right side may be large against the flow that gets through tight rock. `leak` is
 * zero for the full accuracy. */
static mrcm_status refine(mrcm_fine *fine, double leak, mrcm_solution *solution, mrcm_error *error)
{
    const mrcm_model *model = fine->darcy->model;
    if (!fine->excess)
        MRCM_NEW(&fine->arena, fine->excess, (size_t)model->grid.cell_count + model->wells->count, error);
    /* The imbalance bounds the error only of fluxes that come from one pressure. */
    mrcm_darcy_find_fluxes(fine->darcy, solution);
    mrcm_solution change = {0};
    mrcm_imbalance imbalance;
    double rounding = 0.0; /* what is left of the largest flux that was ever corrected */
    for (int corrections = 0;; corrections++) {
        MRCM_TRY(mrcm_find_imbalance(fine->darcy, solution, fine->excess, &imbalance, error));
        if (!isfinite(imbalance.total))
            return mrcm_fail(
                error, MRCM_NOT_CONVERGED,
                "the flow is not finite: check the sizes of the rates, pressures, viscosities and gravity");
        rounding = fmax(rounding, DBL_EPSILON * imbalance.largest_flux);
        /* In a fluid at rest, the fluxes shrink with the imbalance until only that rounding is left. */
        const double allowed = ACCURACY * imbalance.largest_flux +
                               leak * fmax(imbalance.throughput, imbalance.largest_flux) +
                               (imbalance.has_rates ? -rounding : rounding);
        if (imbalance.total <= allowed && (leak == 0.0 || corrections > 0))
            return MRCM_OK;
        if (corrections == MOST_CORRECTIONS)
            return mrcm_fail(error, MRCM_NOT_CONVERGED,
                             "the fine-grid fluxes may be off by %.2g of the largest: the permeability's contrast is "
                             "too high. Make the tightest cells inactive, or less tight",
                             (imbalance.total + rounding) / imbalance.largest_flux);
        if (leak > 0.0 && corrections < MOST_ROUGH_CORRECTIONS)
            MRCM_TRY(
                correct_roughly(fine, corrections == 0, NARROW_MARGIN * allowed / imbalance.total, solution, error));
        else
            MRCM_TRY(correct(fine, MARGIN * allowed / imbalance.total, &change, solution, error));
    }
}

static mrcm_status finish(mrcm_fine *fine, mrcm_status status)
{
    fine->is_prepared = false;
    if (status != MRCM_OK) { /* it may be half made */
        mrcm_linear_destroy(fine->linear);
        fine->linear = NULL;
    } else if (fine->linear) {
        mrcm_linear_rest(fine->linear);
    }
    return status;
}

mrcm_status mrcm_fine_refine(mrcm_fine *fine, mrcm_solution *solution, mrcm_error *error)
{
    return finish(fine, refine(fine, 0.0, solution, error));
}

mrcm_status mrcm_fine_improve(mrcm_fine *fine, double leak, mrcm_solution *solution, mrcm_error *error)
{
    return finish(fine, refine(fine, leak, solution, error));
}

bool mrcm_fine_iterates(const mrcm_fine *fine)
{
    return !fine->wants_exact && fastest_method(&fine->darcy->model->grid) == MRCM_LINEAR_MULTIGRID;
}

mrcm_status mrcm_fine_solve(mrcm_fine *fine, mrcm_solution *solution, mrcm_error *error)
{
    const mrcm_status status = find_pressures(fine, solution, error);
    return status == MRCM_OK ? mrcm_fine_refine(fine, solution, error) : finish(fine, status);
}
