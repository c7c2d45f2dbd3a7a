#include "transport/newton/dogleg.h"

mrcm_status mrcm_descent_init(mrcm_descent *descent, int size, mrcm_arena *arena, mrcm_error *error)
{
    MRCM_NEW(arena, descent->gradient, size, error);
    MRCM_NEW(arena, descent->step, size, error);
    MRCM_NEW(arena, descent->image, size, error);
    return MRCM_OK;
}

double mrcm_descent_curvature(mrcm_descent *descent, const mrcm_system *system, const double *direction)
{
    mrcm_sparse_multiply(&system->jacobian.matrix, direction, descent->image);
    return mrcm_dot(descent->image, descent->image, system->size);
}

void mrcm_descent_try(mrcm_descent *descent, mrcm_system *system, double promised, double length)
{
    double *ahead = descent->image;
    mrcm_system_look_ahead(system, descent->step, ahead);
    const double fall =
        0.5 * (mrcm_dot(system->residual, system->residual, system->size) - mrcm_dot(ahead, ahead, system->size));
    if (!(fall > 0.25 * promised))
        descent->radius = 0.25 * length;
    else if (fall > 0.75 * promised)
        descent->radius = fmax(descent->radius, 2.0 * length);
    if (fall > 0.0)
        mrcm_add_multiple(system->point, 1.0, descent->step, system->size);
}

/* The path runs down the gradient to the model's least value there, the Cauchy point, and then straight to Newton's. */
static void follow_dogleg(mrcm_descent *descent, const mrcm_system *system)
{
    const int size = system->size;
    const double *gradient = descent->gradient, *newton = system->newton_step;
    const double steepness = mrcm_dot(gradient, gradient, size), radius = descent->radius;
    const double cauchy = steepness / mrcm_descent_curvature(descent, system, gradient);
    double down = radius / sqrt(steepness), onward = 0.0;
    if (cauchy < down) {
        /* |c + onward (n - c)| = radius, for the Cauchy step c and Newton's step n. */
        const double cc = cauchy * cauchy * steepness, cn = -cauchy * mrcm_dot(gradient, newton, size);
        const double leg = mrcm_dot(newton, newton, size) - 2.0 * cn + cc, spare = radius * radius - cc;
        onward = mrcm_clamp(spare / (cn - cc + sqrt((cn - cc) * (cn - cc) + leg * spare)), 0.0, 1.0);
        down = (1.0 - onward) * cauchy;
    }
    for (int row = 0; row < size; row++)
        descent->step[row] = onward * newton[row] - down * gradient[row];
}

void mrcm_dogleg_update(mrcm_descent *descent, mrcm_system *system)
{
    const double *step = descent->step;
    mrcm_sparse_multiply_transposed(&system->jacobian.matrix, system->residual, descent->gradient);
    follow_dogleg(descent, system);
    const double promised =
        -mrcm_dot(descent->gradient, step, system->size) - 0.5 * mrcm_descent_curvature(descent, system, step);
    mrcm_descent_try(descent, system, promised, sqrt(mrcm_dot(step, step, system->size)));
}
