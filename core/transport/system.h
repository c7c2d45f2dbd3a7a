/* The equations of all active cells as one system, for the solvers that take global Newton steps. */
#ifndef MRCM_TRANSPORT_SYSTEM_H
#define MRCM_TRANSPORT_SYSTEM_H

#include "transport/equations.h"
#include "transport/lu.h"

/* Vectors have a row for each of `cells`. */
typedef struct mrcm_system {
    mrcm_equations *equations;
    const int *cells;
    int size;
    double *point; /* the iterate */

    /* Of the last linearisation. */
    double *residual, *newton_step;
    mrcm_sparse jacobian;
    mrcm_lu lu;
} mrcm_system;

mrcm_status mrcm_system_init(mrcm_system *system, mrcm_equations *equations, const int *cells, int count,
                             mrcm_arena *arena, mrcm_error *error);

/* Linearises at the iterate, and solves for Newton's step. */
mrcm_status mrcm_system_linearise(mrcm_system *system, mrcm_error *error);

/* Half the sum of the squared residuals at the iterate plus `step`. */
double mrcm_system_misfit(mrcm_system *system, const double *step);

static inline mrcm_range mrcm_system_range(const mrcm_system *system, int row)
{
    return mrcm_reachable(&system->equations->fluid, system->equations->before[system->cells[row]]);
}

/* Where Newton's step leads, kept within reach. */
static inline double mrcm_system_target(const mrcm_system *system, int row)
{
    const mrcm_range range = mrcm_system_range(system, row);
    return mrcm_clamp(system->point[row] + system->newton_step[row], range.least, range.most);
}

#endif
