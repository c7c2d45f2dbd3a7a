#include "flow/fine/gradients.h"

#include "base/algebra/sparse.h"

#include <math.h>
#include <string.h>

/* The residual says little of the pressure in sealed-off rock. So the last step must be small too: by the tolerance
 * times this. */
static const double SETTLED = 1e4;

mrcm_status mrcm_gradients_init(mrcm_gradients *gradients, const mrcm_network *network,
                                mrcm_preconditioner *precondition, void *context, mrcm_arena *arena, mrcm_error *error)
{
    *gradients = (mrcm_gradients){.network = network, .precondition = precondition, .context = context};
    MRCM_NEW(arena, gradients->estimate, network->size, error);
    MRCM_NEW(arena, gradients->direction, network->size, error);
    MRCM_NEW(arena, gradients->outflow, network->size, error);
    return MRCM_OK;
}

static double largest(const double *values, int count)
{
    double most = 0.0;
    for (int index = 0; index < count; index++)
        most = fabs(values[index]) > most ? fabs(values[index]) : most;
    return most;
}

int mrcm_gradients_solve(const mrcm_gradients *gradients, double *inflow, double *pressure, double tolerance,
                         int most_steps)
{
    const int size = gradients->network->size;
    double *estimate = gradients->estimate, *direction = gradients->direction, *outflow = gradients->outflow;
    const double target = tolerance > 0.0 ? tolerance * tolerance * mrcm_dot(inflow, inflow, size) : 0.0;
    double energy = 0.0;
    memset(pressure, 0, size * sizeof *pressure);
    for (int step = 1;; step++) {
        if (mrcm_report_progress(gradients->monitor, 0.0, "Solving flow", NULL) != MRCM_OK)
            return -1;
        gradients->precondition(gradients->context, inflow, estimate);
        if (step > 1)
            mrcm_add_multiple(estimate, -mrcm_dot(estimate, outflow, size) / energy, direction, size);
        double *spare = direction;
        direction = estimate;
        estimate = spare;

        energy = mrcm_network_outflow(gradients->network, direction, outflow);
        const double length = mrcm_dot(direction, inflow, size) / energy;
        if (!isfinite(length)) /* nothing is left to find */
            return step;
        mrcm_add_multiple(pressure, length, direction, size);
        mrcm_add_multiple(inflow, -length, outflow, size);
        if (step == most_steps ||
            (tolerance > 0.0 && mrcm_dot(inflow, inflow, size) <= target &&
             fabs(length) * largest(direction, size) <= SETTLED * tolerance * largest(pressure, size)))
            return step;
    }
}
