/* How many threads work, ours and OpenBLAS's. */
#ifndef MRCM_BASE_THREADS_H
#define MRCM_BASE_THREADS_H

#include "base/options/options.h"
#include "base/parallel/ranks.h"

/* What `Threads` stands for. Unless told otherwise, the ranks on one machine share its processors. */
int mrcm_thread_count(const mrcm_options *options, const mrcm_ranks *ranks);

/* OpenBLAS's threads would fight with ours, and make rounding depend on their number. The setting is the whole
 * process's, so the pair brackets only our own work, and the last thread to end gives the host its setting back. */
void mrcm_begin_serial_blas(void);
void mrcm_end_serial_blas(void);

#endif
