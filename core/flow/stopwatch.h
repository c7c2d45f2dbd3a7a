/* Where the time of a flow update goes. */
#ifndef MRCM_FLOW_STOPWATCH_H
#define MRCM_FLOW_STOPWATCH_H

#include <omp.h>

typedef enum mrcm_phase {
    MRCM_PHASE_ASSEMBLE, /* mobilities, transmissibilities and spaces */
    MRCM_PHASE_CONDENSE,
    MRCM_PHASE_INTERFACES,
    MRCM_PHASE_RECOVER,
    MRCM_PHASE_DOWNSCALE,
    MRCM_PHASE_BALANCE, /* with the wells' and regions' reports */
    MRCM_PHASE_BOUND,
    MRCM_PHASE_FINE,
    MRCM_TIMED_PHASES
} mrcm_phase;

typedef struct mrcm_stopwatch {
    double last, seconds[MRCM_TIMED_PHASES];
} mrcm_stopwatch;

static inline mrcm_stopwatch mrcm_start_watch(void)
{
    return (mrcm_stopwatch){.last = omp_get_wtime()};
}

/* Charges the time since the last lap to `phase`. */
static inline void mrcm_lap(mrcm_stopwatch *watch, mrcm_phase phase)
{
    const double now = omp_get_wtime();
    watch->seconds[phase] += now - watch->last;
    watch->last = now;
}

#endif
