/* Keeping libraries from starting threads of their own. */
#ifndef MRCM_BASE_THREADS_H
#define MRCM_BASE_THREADS_H

/* OpenBLAS's threads would fight with ours, and make rounding depend on their number. The setting is the whole
 * process's, so the pair brackets only our own work: pass what the first returns to the second. */
int mrcm_begin_serial_blas(void);
void mrcm_end_serial_blas(int previous);

#endif
