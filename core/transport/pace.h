/* When sweeps of Gauss-Seidel have ended, and when they are slow enough to call for a step of Newton's method. */
#ifndef MRCM_TRANSPORT_PACE_H
#define MRCM_TRANSPORT_PACE_H

#include "base/parallel/ranks.h"
#include "transport/outcome.h"

/* Of that step's linear solve. */
enum { MRCM_MOST_KRYLOV_ITERATIONS = 50 };
#define MRCM_KRYLOV_REDUCTION 0.01

typedef struct mrcm_sweep_sums {
    int visited, moved;
    double residual; /* of the cells that moved, as each found it */
} mrcm_sweep_sums;

typedef struct mrcm_pace {
    int sweeps, since_correction;
    double previous, at_correction; /* residuals */
    double limit;                   /* on what a correction may do to a saturation */
} mrcm_pace;

typedef enum mrcm_next_move {
    MRCM_SWEEP,
    MRCM_FORGET, /* which cells were stirred, and sweep: this one only spread the last step */
    MRCM_CORRECT,
    MRCM_STOP
} mrcm_next_move;

mrcm_pace mrcm_pace_start(void);

/* Collective. Takes in the other ranks' sums, so that all decide alike. */
mrcm_status mrcm_pace_agree(mrcm_ranks *ranks, mrcm_sweep_sums *sums, mrcm_error *error);

/* After each sweep. Raises the outcome's iterations to the number of sweeps, and notes a failure there. */
mrcm_next_move mrcm_pace_judge(mrcm_pace *pace, mrcm_sweep_sums sums, mrcm_outcome *outcome);

#endif
