/* Moving water through given fluxes: upwind in space, with implicit hybrid upwinding of gravity. Whatever returns a
 * status is collective, and saturations come and go with their halos. */
#ifndef MRCM_TRANSPORT_TRANSPORT_H
#define MRCM_TRANSPORT_TRANSPORT_H

#include "model/fluxes.h"

typedef struct mrcm_transport mrcm_transport;

typedef struct mrcm_transport_report {
    const char *failure;        /* NULL if the step converged; otherwise why not, and a shorter step may succeed */
    int iterations;             /* of the chosen solver; for Explicit, its sub-steps */
    const double *water_inflow; /* for each opening: the water rate into its cell, as a mean over the step */
} mrcm_transport_report;

/* `model` must outlive the solver. */
mrcm_status mrcm_transport_create(const mrcm_model *model, const mrcm_options *options, mrcm_transport **transport,
                                  mrcm_error *error);
void mrcm_transport_destroy(mrcm_transport *transport);

/* The longest stable explicit step, in physical time; infinity if nothing can move. */
mrcm_status mrcm_transport_cfl_step(const mrcm_transport *transport, const mrcm_fluxes *fluxes, double *step,
                                    mrcm_error *error);

/* Advances `before` by `step` of physical time. `after` holds a first guess, and receives the answer in active cells.
 * Not converging is no error: see the report, which holds until the next step. The result depends on the arguments
 * alone. Long solves poll `monitor` with a fraction of zero, and can be cancelled. */
mrcm_status mrcm_transport_step(mrcm_transport *transport, const mrcm_fluxes *fluxes, double step, const double *before,
                                double *after, const mrcm_monitor *monitor, mrcm_transport_report *report,
                                mrcm_error *error);

#endif
