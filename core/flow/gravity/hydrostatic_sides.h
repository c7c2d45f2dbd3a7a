/* The column of fluid outside each `Hydrostatic` side. At each depth it is the mean of what flows in the side's cells
 * there, so that fluid at rest stays at rest. */
#ifndef MRCM_FLOW_GRAVITY_HYDROSTATIC_SIDES_H
#define MRCM_FLOW_GRAVITY_HYDROSTATIC_SIDES_H

#include "flow/gravity/levels.h"
#include "model/model.h"

typedef struct mrcm_hydrostatic_sides {
    mrcm_levels levels; /* of the sides' openings */
    double *head;       /* for each level */
} mrcm_hydrostatic_sides;

/* Both are collective. */
mrcm_status mrcm_hydrostatic_sides_init(mrcm_hydrostatic_sides *sides, const mrcm_model *model, mrcm_arena *arena,
                                        mrcm_error *error);
mrcm_status mrcm_weigh_sides(mrcm_hydrostatic_sides *sides, const mrcm_model *model, const double *density,
                             mrcm_error *error);

/* The weight of a column of that density, from the top of the grid down to an opening of such a side. */
static inline double mrcm_side_head(const mrcm_hydrostatic_sides *sides, int opening)
{
    return sides->head[sides->levels.place[opening]];
}

#endif
