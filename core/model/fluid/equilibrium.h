/* Water and oil at rest: each phase's pressure grows with depth by its weight, and their difference is the capillary
 * pressure, which gives the saturation. */
#ifndef MRCM_MODEL_FLUID_EQUILIBRIUM_H
#define MRCM_MODEL_FLUID_EQUILIBRIUM_H

#include "model/model.h"
#include "model/rock/rock.h"

/* Collective. Fills the model's initial saturations and pressures, from one of `records` for each region. SWATINIT
 * rescales the model's capillary pressure. */
mrcm_status mrcm_equilibrate(mrcm_model *model, const mrcm_rock *rock, const mrcm_options *options,
                             const mrcm_fluid_tables *tables, const mrcm_table_list *records, mrcm_error *error);

#endif
