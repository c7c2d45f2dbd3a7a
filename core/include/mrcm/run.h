/* A run that advances frame by frame, and that other threads may read and cancel meanwhile.
 *
 * One thread at a time advances it, and that need not be the one that made it. The calls marked "any thread" may come
 * at any moment from the end of mrcm_run_create to the start of mrcm_run_destroy, from the run's own callbacks too.
 * On a part of a rock they concern this rank alone, and the other three calls are collective: see mrcm/parallel.h. */
#ifndef MRCM_RUN_H
#define MRCM_RUN_H

#include "mrcm/simulation.h"

typedef struct mrcm_run mrcm_run;

/* Copies its arguments, which are as for mrcm_simulate. Solves nothing and touches no file, so it is quick. */
MRCM_API mrcm_status mrcm_run_create(const mrcm_rock *rock, const double *saturation, const mrcm_options *options,
                                     mrcm_run **run, mrcm_error *error);

/* Computes the next frame. The first call checks the case, and gives the frame at time 0 or, with `Resume`, all those
 * in the result file. The last frame or a failure ends the run, which frees its solvers and gives up its result file.
 * Further calls then only repeat that status and message. */
MRCM_API mrcm_status mrcm_run_advance(mrcm_run *run, const mrcm_monitor *monitor, mrcm_error *error);

/* Any thread. */
MRCM_API bool mrcm_run_has_ended(const mrcm_run *run);

/* Any thread. The finished frames; their number never falls. */
MRCM_API int mrcm_run_frame_count(const mrcm_run *run);

/* Any thread. The frames and the history so far, which must include a frame. It copies neither, so it is cheap. The
 * results never change, and are the caller's: they may outlive the run, and each may serve a thread of its own. */
MRCM_API mrcm_status mrcm_run_results(const mrcm_run *run, mrcm_results **results, mrcm_error *error);

/* Any thread, or a signal handler. Returns at once. The advance under way, or else the next, ends the run with
 * MRCM_CANCELLED when it would next report progress. One rank can cancel for all. */
MRCM_API void mrcm_run_cancel(mrcm_run *run);

/* Not while any other call on it is under way. A run that has not ended keeps its saved frames, as if cancelled. */
MRCM_API void mrcm_run_destroy(mrcm_run *run);

#endif
