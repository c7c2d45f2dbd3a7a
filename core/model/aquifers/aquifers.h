/* Bodies of water outside the grid, and the cells that they feed. */
#ifndef MRCM_MODEL_AQUIFERS_AQUIFERS_H
#define MRCM_MODEL_AQUIFERS_AQUIFERS_H

#include "model/aquifers/influence.h"
#include "model/model.h"

typedef enum mrcm_aquifer_kind { MRCM_FETKOVICH, MRCM_CARTER_TRACY } mrcm_aquifer_kind;

typedef struct mrcm_aquifer {
    const char *name;
    mrcm_aquifer_kind kind;
    int region;             /* of its water's properties, from 0 */
    double pressure, depth; /* at the start, and where that holds; each NaN unless given */
    double capacity;        /* the volume that it yields as the pressure falls by 1: Carter and Tracy's beta */
    double productivity;    /* Fetkovich's index; for Carter and Tracy, capacity * viscosity / time constant */
    mrcm_influence influence;

    bool is_connected; /* to a cell of any rank */
    double mean_drop;  /* of all its links */
} mrcm_aquifer;

/* An owned cell that an aquifer feeds. */
typedef struct mrcm_aquifer_link {
    int aquifer, cell;
    double share; /* of the aquifer's area */
    double drop;  /* from its depth to the cell, as a difference of potentials */
} mrcm_aquifer_link;

struct mrcm_aquifers {
    int count, link_count;
    mrcm_aquifer *aquifer;
    mrcm_aquifer_link *links; /* aquifer by aquifer; a cell may have several */
};

/* Collective. Sets `model->aquifers` from the option's `text`. The model must have its cells and its initial state. */
mrcm_status mrcm_attach_aquifers(mrcm_model *model, const char *text, mrcm_error *error);

/* Of those that feed no cell. */
void mrcm_warn_of_idle_aquifers(const mrcm_model *model, const mrcm_monitor *monitor);

#endif
