/* From a solution of the pressure equation to what transport and users see. All is collective. */
#ifndef MRCM_FLOW_OUTPUT_H
#define MRCM_FLOW_OUTPUT_H

#include "base/fields.h"
#include "flow/darcy.h"

/* Fills `level`, for each region, with what must be taken from its pressures: the mean of a floating compartment, and
 * otherwise zero. `level` has room for twice the regions. */
mrcm_status mrcm_output_levels(const mrcm_darcy *darcy, const mrcm_solution *solution, double *level,
                               mrcm_error *error);

mrcm_status mrcm_output_well_pressures(const mrcm_darcy *darcy, const mrcm_solution *solution, const double *level,
                                       double *well_pressure, mrcm_error *error);

/* Fills `Pressure`, `Velocity` and, if it is there, `FaceFlux`. */
mrcm_status mrcm_output_fields(const mrcm_darcy *darcy, const mrcm_solution *solution, const double *level,
                               mrcm_fields *fields, mrcm_error *error);

/* The pressure itself, and zero in inactive cells. */
void mrcm_output_pressures(const mrcm_darcy *darcy, const mrcm_solution *solution, const double *level,
                           mrcm_cell_range cells, double *pressure);

#endif
