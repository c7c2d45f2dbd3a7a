/* Time of flight, sweep and drainage regions, and the Lorenz coefficient of a flux field. */
#ifndef MRCM_DIAGNOSTICS_DIAGNOSTICS_H
#define MRCM_DIAGNOSTICS_DIAGNOSTICS_H

#include "base/fields.h"
#include "model/fluxes.h"

/* In pore volumes injected: the time of flight of cells that flow never reaches, and the limit for all others. */
#define MRCM_LONGEST_FLIGHT 1000.0

/* Adds `ForwardTimeOfFlight`, `BackwardTimeOfFlight`, `SweepRegion` and `DrainageRegion` to `fields`, from `arena`.
 * A region's number is that of the side or well plus 1, and 0 where there is none. Cross-flow passes through a bore,
 * and is no part of that well's regions. Times are physical, to and from the cell's centre, and zero in inactive cells.
 * Fails if nothing is injected. */
mrcm_status mrcm_diagnose(const mrcm_model *model, const mrcm_fluxes *fluxes, mrcm_fields *fields, mrcm_arena *arena,
                          double *lorenz_coefficient, mrcm_error *error);

#endif
