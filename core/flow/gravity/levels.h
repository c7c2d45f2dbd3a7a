/* Things sorted into levels, alike on all ranks. A level has those of one group that lie at one potential. */
#ifndef MRCM_FLOW_GRAVITY_LEVELS_H
#define MRCM_FLOW_GRAVITY_LEVELS_H

#include "base/parallel/ranks.h"

typedef struct mrcm_level {
    int group; /* negative for a thing that is in none */
    double potential;
} mrcm_level;

/* The mean of some values over a level, and the sum of their weights. */
typedef struct mrcm_level_mean {
    double value, weight;
} mrcm_level_mean;

typedef struct mrcm_levels {
    int count;
    mrcm_level *level;     /* group by group, from the top down */
    mrcm_level_mean *mean; /* for each level; for the caller's use */
    int *place;            /* of each thing's level, or -1 */
} mrcm_levels;

/* Collective. `things` has this rank's. */
mrcm_status mrcm_levels_init(mrcm_levels *levels, mrcm_ranks *ranks, const mrcm_level *things, int count,
                             mrcm_arena *arena, mrcm_error *error);

/* The means are found by clearing them, adding each of the rank's own things, and finishing, which is collective. */
void mrcm_levels_clear(mrcm_levels *levels);
mrcm_status mrcm_levels_finish(mrcm_levels *levels, mrcm_ranks *ranks, mrcm_error *error);

static inline void mrcm_levels_add(mrcm_levels *levels, int thing, double value, double weight)
{
    if (levels->place[thing] >= 0) {
        levels->mean[levels->place[thing]].value += weight * value;
        levels->mean[levels->place[thing]].weight += weight;
    }
}

/* Fills each level's integral of the means over the potential, from `top` down through its group. The rule is the
 * trapezoidal one, as between two cells. */
void mrcm_levels_integrate(const mrcm_levels *levels, double top, double *integral);

#endif
