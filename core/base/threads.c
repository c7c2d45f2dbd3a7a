#include "base/threads.h"

#include <cblas.h>

int mrcm_begin_serial_blas(void)
{
    const int previous = openblas_get_num_threads();
    if (previous != 1)
        openblas_set_num_threads(1);
    return previous;
}

void mrcm_end_serial_blas(int previous)
{
    if (previous != 1)
        openblas_set_num_threads(previous);
}
