/* The equations of all active cells and bores as one system, for the solvers that take global Newton steps. */
#ifndef MRCM_TRANSPORT_NEWTON_SYSTEM_H
#define MRCM_TRANSPORT_NEWTON_SYSTEM_H

#include "base/algebra/lu.h"
#include "transport/jacobian.h"

typedef struct mrcm_system {
    mrcm_equations *equations;
    int room, size, *rows; /* all of them, of which there are at most `room` */
    double *point;         /* the iterate */

    /* Of the last linearisation. */
    double *residual, *newton_step;
    mrcm_jacobian jacobian;
    mrcm_lu lu;
} mrcm_system;

mrcm_status mrcm_system_init(mrcm_system *system, mrcm_equations *equations, mrcm_arena *arena, mrcm_error *error);

/* Linearises at the iterate, and solves for Newton's step. */
mrcm_status mrcm_system_linearise(mrcm_system *system, mrcm_error *error);

/* The residuals at the iterate plus `step`. */
void mrcm_system_look_ahead(mrcm_system *system, const double *step, double *residual);

/* Where Newton's step leads, kept within reach. */
static inline double mrcm_system_target(const mrcm_system *system, int row)
{
    const mrcm_range range = mrcm_row_range(system->equations, row);
    return mrcm_clamp(system->point[row] + system->newton_step[row], range.least, range.most);
}

#endif
