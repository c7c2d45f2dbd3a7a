/* Pressure, velocity and flow diagnostics for a given saturation, without a simulation. */
#ifndef MRCM_FLOW_H
#define MRCM_FLOW_H

#include "mrcm/fields.h"
#include "mrcm/rock.h"

typedef struct mrcm_flow mrcm_flow;

/* Uses the Model and Flow groups and `OutputFaceFlux`. Needs neither `rock` nor `options` afterwards. */
MRCM_API mrcm_status mrcm_flow_create(const mrcm_rock *rock, const mrcm_options *options, const mrcm_monitor *monitor,
                                      mrcm_flow **flow, mrcm_error *error);
MRCM_API void mrcm_flow_destroy(mrcm_flow *flow);

/* `saturation` has one value a cell, or is NULL for the option `InitialSaturation`; `time` selects the wells' controls.
 * Gives `Pressure`, `Velocity` and, on request, `FaceFlux`, valid until the next solve. The answer does not depend on
 * earlier calls. A `time` of NaN is refused if the controls change. */
MRCM_API mrcm_status mrcm_flow_solve(mrcm_flow *flow, const double *saturation, double time, const mrcm_fields **fields,
                                     mrcm_error *error);

/* Gives the warnings that the last solve calls for, as a run would, and none of them twice for one `flow`. */
MRCM_API void mrcm_flow_warn(mrcm_flow *flow, const mrcm_monitor *monitor);

/* What the flow was made with. It belongs to `flow`. */
MRCM_API const mrcm_options *mrcm_flow_options(const mrcm_flow *flow);

/* `Subdomain`, and `InterfaceClass` where the method uses it. */
MRCM_API const mrcm_fields *mrcm_flow_constants(const mrcm_flow *flow);

/* For the last solve: an upper bound on the flux's relative error, in the energy norm, against the fine grid's. */
MRCM_API double mrcm_flow_error_bound(const mrcm_flow *flow);

/* For the last solve: `ForwardTimeOfFlight`, `BackwardTimeOfFlight`, `SweepRegion` and `DrainageRegion`, valid until
 * the next call, and the Lorenz coefficient. */
MRCM_API mrcm_status mrcm_flow_diagnose(mrcm_flow *flow, const mrcm_fields **fields, double *lorenz_coefficient,
                                        mrcm_error *error);

/* The name of the well or side, such as "XMin", that a number in `SweepRegion` or `DrainageRegion` stands for.
 * Numbers start at 1, and 0 is no region. NULL for any other number. */
MRCM_API const char *mrcm_flow_region_name(const mrcm_flow *flow, int region);

#endif
