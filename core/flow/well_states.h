/* What fills the bore of a well on pressure control. Under gravity that changes the flow, and both answers may be
 * consistent: the heavier fluid makes the well inject, and the lighter makes it produce. So one rule decides, which
 * sees only the saturation and the controls:
 *
 * Solve with every such well holding what its cells give. Fill those that inject, and solve again. A filled well that
 * no longer injects is emptied for good. Go on until nothing changes.
 *
 * The last update's states are only a first guess, which is kept where the rule is sure to arrive at it. */
#ifndef MRCM_FLOW_WELL_STATES_H
#define MRCM_FLOW_WELL_STATES_H

#include "flow/darcy.h"

typedef struct mrcm_well_states {
    bool is_guess;     /* the present states do not come from the rule */
    bool *was_emptied; /* for each well */
    double *energy;    /* for each well: conductance times the square of what filling it adds to the head, summed */
} mrcm_well_states;

mrcm_status mrcm_well_states_init(mrcm_well_states *states, const mrcm_model *model, mrcm_arena *arena,
                                  mrcm_error *error);

/* Collective. After the equation's update, and before its first solve. */
mrcm_status mrcm_well_states_begin(mrcm_well_states *states, const mrcm_darcy *darcy, mrcm_error *error);

/* After each solve. Returns true if it has changed the links, which then need another. */
bool mrcm_well_states_revise(mrcm_well_states *states, mrcm_darcy *darcy, const mrcm_fluxes *fluxes);

#endif
