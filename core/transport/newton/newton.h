/* Newton's method on all cells at once, with one of the paper's four rules for how far to follow each step. */
#ifndef MRCM_TRANSPORT_NEWTON_NEWTON_H
#define MRCM_TRANSPORT_NEWTON_NEWTON_H

#include "transport/newton/inflection.h"
#include "transport/newton/reflective.h"
#include "transport/outcome.h"

/* Points into itself, so it must stay where it was made. */
typedef struct mrcm_newton {
    mrcm_transport_method method;
    double tolerance;
    int most_iterations;
    mrcm_system system;
    mrcm_inflection inflection;
    mrcm_descent descent;
    mrcm_reflective reflective;
} mrcm_newton;

mrcm_status mrcm_newton_init(mrcm_newton *newton, mrcm_equations *equations, const mrcm_options *options,
                             mrcm_arena *arena, mrcm_error *error);

/* Starts from the equations' saturation. An iteration is one linearisation, whether its step is taken or not. */
mrcm_status mrcm_newton_solve(mrcm_newton *newton, mrcm_outcome *outcome, mrcm_error *error);

#endif
