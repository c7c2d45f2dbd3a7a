/* Steps of second order, from a solver of backward Euler.
 *
 * The fluxes are taken at a saturation that lies a part 1 / r of the way through the cell's change: its reach r is 2
 * for the midpoint rule, and 1 for backward Euler. That is a backward Euler step with r times the pore volume, followed
 * by r times its change. It conserves water for any r. A cell that the fluid passes quickly needs a lower r, or it
 * would overshoot; and one that still ends outside its end points is solved again with r = 1, with which it cannot. */
#ifndef MRCM_TRANSPORT_WEIGHTING_H
#define MRCM_TRANSPORT_WEIGHTING_H

#include "transport/stability.h"

enum { MRCM_SPEED_BINS = 128 };

/* Arrays are by cell. */
typedef struct mrcm_weighting {
    const mrcm_problem *problem;
    int threads;
    mrcm_slopes speed[MRCM_SPEED_BINS + 1]; /* of changes in a cell whose saturation lies in each bin */
    double *outflow, *sinking, *rising;     /* what those multiply; the last two are NULL without buoyancy */
    double *volume;                         /* times the reach */
} mrcm_weighting;

/* The Courant number is the slope of the cell's outflow of water, over its pore volume per step. */
static inline double mrcm_reach_at(double slope, double storage)
{
    return slope > 2.0 * storage ? slope / (slope - storage) : 2.0;
}

mrcm_status mrcm_weighting_init(mrcm_weighting *weighting, const mrcm_problem *problem, int threads, mrcm_arena *arena,
                                mrcm_error *error);

/* For new fluxes in the problem's graph. */
void mrcm_weighting_load(mrcm_weighting *weighting);

/* Fills `reach` and `volume` for the problem's step. */
void mrcm_weighting_choose(const mrcm_weighting *weighting, double *reach);

/* Collective, after the solve. Carries the problem's `after` on to the step's end, unless some cells would overshoot.
 * Those get a reach of 1, or all do `as_last_resort`, and the step is to be solved `again`. */
mrcm_status mrcm_weighting_finish(const mrcm_weighting *weighting, double *reach, bool as_last_resort, bool *again,
                                  mrcm_error *error);

#endif
