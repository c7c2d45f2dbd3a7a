/* What a line of `Wells` does to a well's control. */
#ifndef MRCM_MODEL_WELLS_CONTROLS_H
#define MRCM_MODEL_WELLS_CONTROLS_H

#include "model/wells/statement.h"
#include "model/wells/wells.h"

/* Whether it has one rate or pressure, and no more of a control than kind=injector. */
bool mrcm_is_plain_control(const mrcm_statement *said);

/* Turns the control before the line into the one after it. */
mrcm_status mrcm_change_control(mrcm_control *control, const mrcm_statement *said, mrcm_error *error);

#endif
