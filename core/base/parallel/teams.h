/* Teams of ranks, for dense algebra with ScaLAPACK: the ranks' grid of boxes, halved again and again. */
#ifndef MRCM_BASE_PARALLEL_TEAMS_H
#define MRCM_BASE_PARALLEL_TEAMS_H

#include "base/box.h"
#include "base/parallel/ranks.h"

typedef struct mrcm_team {
    mrcm_ranks *ranks; /* numbered through the lower half first, in that half's own order */
    int half_size[2], own_half;
    int context; /* of BLACS */
} mrcm_team;

/* Those that one rank is in, from all ranks down to two or three. Empty when zeroed. */
typedef struct mrcm_teams {
    mrcm_team team[32];
    int count;
} mrcm_teams;

/* A team is cut across the axis of its most `parts`. Returns how many lie below the cut: none for a single rank. */
static inline int mrcm_team_cut(const int parts[3], int *axis)
{
    *axis = mrcm_longest_axis(parts);
    return parts[*axis] / 2;
}

/* A team as ScaLAPACK sees it: rows and columns of ranks, numbered row by row. */
void mrcm_team_shape(int size, int shape[2]);

/* Collective. The ranks fill `parts`, x fastest. Release the teams after a failure too. */
mrcm_status mrcm_teams_init(mrcm_teams *teams, mrcm_ranks *ranks, const int parts[3], mrcm_error *error);
void mrcm_teams_release(mrcm_teams *teams);

#endif
