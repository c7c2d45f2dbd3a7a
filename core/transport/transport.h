/* Moving water through given fluxes: upwind in space, and implicit in gravity and capillarity. Whatever returns a
 * status is collective, and saturations come and go with their halos. */
#ifndef MRCM_TRANSPORT_TRANSPORT_H
#define MRCM_TRANSPORT_TRANSPORT_H

#include "transport/cargo.h"

typedef struct mrcm_transport mrcm_transport;

typedef struct mrcm_transport_report {
    const char *failure;        /* NULL if the step converged; otherwise why not, and a shorter step may succeed */
    int iterations;             /* of the chosen solver; for Explicit, its sub-steps */
    const double *water_inflow; /* for each opening: the water rate into its cell, as a mean over the step */
    const double *reach;        /* for each owned cell, as weighting.h says; NULL if it is 1 in all */
} mrcm_transport_report;

/* `model` must outlive the solver. */
mrcm_status mrcm_transport_create(const mrcm_model *model, const mrcm_options *options, mrcm_transport **transport,
                                  mrcm_error *error);
void mrcm_transport_destroy(mrcm_transport *transport);

/* The longest stable explicit step, in physical time; infinity if nothing can move. In a black-oil model it is that of
 * the loaded flow alone, without gravity and capillarity. */
mrcm_status mrcm_transport_cfl_step(const mrcm_transport *transport, const mrcm_fluxes *fluxes, double *step,
                                    mrcm_error *error);

/* Takes the fluxes for the steps that follow, which they must outlive. `cargo` is NULL unless the model is black-oil.
 */
mrcm_status mrcm_transport_load(mrcm_transport *transport, const mrcm_fluxes *fluxes, const mrcm_cargo *cargo,
                                mrcm_error *error);

/* Only `StepControl` Automatic makes room for the second. */
typedef enum mrcm_time_rule { MRCM_BACKWARD_EULER, MRCM_WEIGHTED } mrcm_time_rule;

/* Advances `before` by `step` of physical time. `after` holds a first guess, and receives the answer in active cells.
 * Not converging is no error: see the report, which holds until the next step. Long solves poll `monitor` with a
 * fraction of zero, and can be cancelled.
 *
 * A black-oil model reads neither saturation: its cargo goes on from the load, step by step. Otherwise the result
 * depends on the fluxes and the arguments alone. */
mrcm_status mrcm_transport_advance(mrcm_transport *transport, mrcm_time_rule rule, double step, const double *before,
                                   double *after, const mrcm_monitor *monitor, mrcm_transport_report *report,
                                   mrcm_error *error);

/* Of a black-oil model, where its cargo now is: each opening's water rate, and each cell's surface volumes. */
mrcm_status mrcm_transport_look(mrcm_transport *transport, const double **water_inflow, mrcm_error *error);
mrcm_status mrcm_transport_unload(const mrcm_transport *transport, const mrcm_phases *phases,
                                  double *const content[MRCM_PHASES], mrcm_error *error);

#endif
