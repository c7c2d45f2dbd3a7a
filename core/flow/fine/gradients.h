/* Conjugate gradients on a network. They are flexible: the preconditioner need not be linear. */
#ifndef MRCM_FLOW_FINE_GRADIENTS_H
#define MRCM_FLOW_FINE_GRADIENTS_H

#include "flow/fine/network.h"

/* Fills `pressure` with roughly what drives `inflow` through the network. Cannot fail. */
typedef void mrcm_preconditioner(void *context, const double *inflow, double *pressure);

typedef struct mrcm_gradients {
    const mrcm_network *network;
    mrcm_preconditioner *precondition;
    void *context;
    const mrcm_monitor *monitor;            /* asked before each step; may be NULL */
    double *estimate, *direction, *outflow; /* scratch */
} mrcm_gradients;

mrcm_status mrcm_gradients_init(mrcm_gradients *gradients, const mrcm_network *network,
                                mrcm_preconditioner *precondition, void *context, mrcm_arena *arena, mrcm_error *error);

/* Starts from zero, and turns `inflow` into the residual. Stops once that has fallen by `tolerance` in the 2-norm and
 * the pressure has settled, or after `most_steps`. Returns the steps that it took, or -1 if the monitor has cancelled
 * it. */
int mrcm_gradients_solve(const mrcm_gradients *gradients, double *inflow, double *pressure, double tolerance,
                         int most_steps);

#endif
