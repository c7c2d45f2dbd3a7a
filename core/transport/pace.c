#include "transport/pace.h"

#include <math.h>

enum { MOST_SWEEPS = 20000, SWEEPS_A_CORRECTION = 3 };
static const double LONGEST_CORRECTION = 0.2;

mrcm_pace mrcm_pace_start(void)
{
    return (mrcm_pace){.previous = INFINITY, .at_correction = INFINITY, .limit = LONGEST_CORRECTION};
}

mrcm_status mrcm_pace_agree(mrcm_ranks *ranks, mrcm_sweep_sums *sums, mrcm_error *error)
{
    double all[2] = {sums->moved > 0, sums->residual};
    MRCM_TRY(mrcm_ranks_reduce(ranks, MRCM_SUM, all, 2, error));
    *sums = (mrcm_sweep_sums){sums->visited, (int)all[0], all[1]};
    return MRCM_OK;
}

mrcm_next_move mrcm_pace_judge(mrcm_pace *pace, mrcm_sweep_sums sums, mrcm_outcome *outcome)
{
    const bool is_slow = sums.residual > 0.5 * pace->previous;
    pace->previous = sums.residual;
    pace->sweeps++;
    outcome->iterations = pace->sweeps > outcome->iterations ? pace->sweeps : outcome->iterations;
    if (!isfinite(sums.residual))
        outcome->failure = MRCM_NOT_A_NUMBER;
    else if (sums.moved > 0 && pace->sweeps == MOST_SWEEPS)
        outcome->failure = "the sweeps over coupled cells did not converge";
    if (outcome->failure || sums.moved == 0)
        return MRCM_STOP;
    if (++pace->since_correction < SWEEPS_A_CORRECTION || !is_slow)
        return pace->since_correction == 1 ? MRCM_FORGET : MRCM_SWEEP;
    pace->limit = sums.residual < pace->at_correction ? fmin(1.5 * pace->limit, LONGEST_CORRECTION) : 0.5 * pace->limit;
    pace->at_correction = sums.residual;
    pace->since_correction = 0;
    return MRCM_CORRECT;
}
