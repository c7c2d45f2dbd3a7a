#include "transport/newton/newton.h"

#include <string.h>

mrcm_status mrcm_newton_init(mrcm_newton *newton, mrcm_equations *equations, const mrcm_options *options,
                             mrcm_arena *arena, mrcm_error *error)
{
    /* Where f'(0) = 0 an iteration moves the front by one cell, so the limit grows with the grid. */
    const int *along = equations->problem->model->grid.cells;
    const double most_iterations = 500.0 + 5.0 * (along[0] + along[1] + along[2]);
    *newton = (mrcm_newton){.method = options->transport_solver,
                            .tolerance = options->newton_tolerance,
                            .most_iterations = (int)most_iterations};
    MRCM_TRY(mrcm_system_init(&newton->system, equations, arena, error));
    if (newton->method == MRCM_TRANSPORT_UNDER_RELAXATION)
        return MRCM_OK;
    if (newton->method == MRCM_TRANSPORT_INFLECTION_POINT)
        return mrcm_inflection_init(&newton->inflection, &newton->system, arena, error);
    MRCM_TRY(mrcm_descent_init(&newton->descent, newton->system.room, arena, error));
    if (newton->method == MRCM_TRANSPORT_DOGLEG)
        return MRCM_OK;
    return mrcm_reflective_init(&newton->reflective, &newton->descent, &newton->system, arena, error);
}

/* Of Newton's whole step, not of the part that a rule takes: a rule that is stuck has not converged. */
static double step_length(const mrcm_system *system)
{
    double sum = 0.0;
    for (int row = 0; row < system->size; row++) {
        if (!isfinite(system->newton_step[row]))
            return NAN;
        const double change = mrcm_system_target(system, row) - system->point[row];
        sum += change * change;
    }
    return sqrt(sum);
}

/* Moving the fractions along their tangents too leaves the linear equations solved, and those conserve water. */
static double fraction_after_step(const mrcm_system *system, int row)
{
    const mrcm_equations *equations = system->equations;
    return equations->fraction[row] +
           mrcm_fraction_slope(mrcm_mobility_at(equations->mobility, row)) * system->newton_step[row];
}

/* What a last step would carry past the bounds is lost, so it must be no more than rounding. */
static bool step_conserves(const mrcm_system *system)
{
    const mrcm_equations *equations = system->equations;
    double lost = 0.0, scale = 0.0;
    for (int row = 0; row < system->size; row++) {
        const double saturation = system->point[row] + system->newton_step[row];
        const double fraction = fraction_after_step(system, row);
        lost += equations->storage[row] * fabs(saturation - mrcm_system_target(system, row)) +
                equations->outflow[row] * fabs(fraction - mrcm_clamp(fraction, 0.0, 1.0));
        scale += equations->storage[row] + equations->outflow[row];
    }
    return lost <= 16.0 * DBL_EPSILON * scale;
}

static void take_last_step(const mrcm_system *system)
{
    for (int row = 0; row < system->size; row++) {
        system->equations->fraction[row] = mrcm_clamp(fraction_after_step(system, row), 0.0, 1.0);
        system->equations->saturation[row] = mrcm_system_target(system, row);
    }
}

static mrcm_status update(mrcm_newton *newton, mrcm_error *error)
{
    mrcm_system *system = &newton->system;
    switch (newton->method) {
    case MRCM_TRANSPORT_INFLECTION_POINT:
        mrcm_inflection_update(&newton->inflection, system);
        return MRCM_OK;
    case MRCM_TRANSPORT_DOGLEG:
        mrcm_dogleg_update(&newton->descent, system);
        return MRCM_OK;
    case MRCM_TRANSPORT_REFLECTIVE:
        return mrcm_reflective_update(&newton->reflective, error);
    default:
        for (int row = 0; row < system->size; row++)
            system->point[row] = 0.5 * (system->point[row] + mrcm_system_target(system, row));
        return MRCM_OK;
    }
}

static mrcm_status iterate(mrcm_newton *newton, mrcm_outcome *outcome, mrcm_error *error)
{
    mrcm_system *system = &newton->system;
    /* Rounding in each cell adds up to a length that no iteration can get below. */
    const double shortest = 16.0 * DBL_EPSILON * sqrt(system->size);
    while (!outcome->failure) {
        outcome->iterations++;
        MRCM_TRY(mrcm_system_linearise(system, error));
        const double length = step_length(system);
        if (length <= shortest || (length <= newton->tolerance && step_conserves(system))) {
            take_last_step(system);
            break;
        }
        if (isnan(length))
            outcome->failure = MRCM_NOT_A_NUMBER;
        else if (outcome->iterations == newton->most_iterations)
            outcome->failure = "Newton's method did not converge";
        else if (!(newton->descent.radius > DBL_EPSILON))
            outcome->failure = "the trust region of Newton's method shrank to nothing";
        else
            MRCM_TRY(update(newton, error));
        MRCM_TRY(mrcm_poll(outcome, 5.0 * system->size + 0.01 * system->lu.symbolic->est_flops, error));
    }
    return MRCM_OK;
}

mrcm_status mrcm_newton_solve(mrcm_newton *newton, mrcm_outcome *outcome, mrcm_error *error)
{
    mrcm_system *system = &newton->system;
    system->size = system->equations->size;
    memcpy(system->point, system->equations->saturation, system->size * sizeof(double));
    newton->descent.radius = 1.0;
    if (newton->method == MRCM_TRANSPORT_INFLECTION_POINT)
        mrcm_inflection_restart(&newton->inflection, system);
    const mrcm_status status = iterate(newton, outcome, error);
    mrcm_lu_release(&system->lu); /* the next fluxes give another pattern */
    if (status != MRCM_NOT_CONVERGED)
        return status;
    outcome->failure = "the Jacobian of the transport equations is singular";
    return MRCM_OK;
}
