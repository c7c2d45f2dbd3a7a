/* How well a well conducts to a cell, at mobility 1. */
#ifndef MRCM_MODEL_WELLS_PEACEMAN_H
#define MRCM_MODEL_WELLS_PEACEMAN_H

#include "model/model.h"

/* Peaceman's r0, from the permeabilities and sizes across the well. */
double mrcm_equivalent_radius(const double permeability[2], const double size[2]);

/* Each is zero if the cell is inactive, or sealed across the well. */

/* Of a cell in a well's column or on its path. A point source gets the weight by which it shares out its rate. */
mrcm_status mrcm_well_index(const mrcm_model *model, const mrcm_well *well, int cell, const double span[3],
                            double *index, mrcm_error *error);

mrcm_status mrcm_connection_index(const mrcm_model *model, const mrcm_connection_data *data, int cell, double *index,
                                  mrcm_error *error);

#endif
