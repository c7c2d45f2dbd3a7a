/* From options to a model, reading the files that they name. */
#ifndef MRCM_SIMULATION_CASE_H
#define MRCM_SIMULATION_CASE_H

#include "model/build.h"

mrcm_status mrcm_load_model(const mrcm_rock *rock, const mrcm_options *options, const mrcm_monitor *monitor,
                            mrcm_model **model, mrcm_error *error);

/* Moves a file that is read whole into Tables, so that the settings of a result tell all that it was made with. */
mrcm_status mrcm_settle_tables(mrcm_options *options, const mrcm_monitor *monitor, mrcm_error *error);

#endif
