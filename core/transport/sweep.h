/* `Reordered` without gravity: each cell is solved once, after the cells that feed it. */
#ifndef MRCM_TRANSPORT_SWEEP_H
#define MRCM_TRANSPORT_SWEEP_H

#include "transport/coupled.h"
#include "transport/walk.h"

#include <omp.h>

enum { MRCM_MAX_SWEEP_THREADS = 8 };

typedef struct mrcm_sweep {
    mrcm_coupled *coupled;
    omp_lock_t lock;  /* of `coupled` */
    double *fraction; /* padded: of water in what leaves each cell; negative until it is solved */
    int threads;
    mrcm_walk walks[MRCM_MAX_SWEEP_THREADS];
} mrcm_sweep;

mrcm_status mrcm_sweep_init(mrcm_sweep *sweep, mrcm_coupled *coupled, int threads, mrcm_arena *arena,
                            mrcm_error *error);

/* Its iterations are the most that one cell or one cycle needed. */
void mrcm_sweep_solve(mrcm_sweep *sweep, mrcm_outcome *outcome);

#endif
