#include "base/threads.h"

#include <cblas.h>
#include <omp.h>
#include <stdlib.h>
#include <unistd.h>

int mrcm_thread_count(const mrcm_options *options, const mrcm_ranks *ranks)
{
    if (options->threads > 0)
        return options->threads;
    const int usual = omp_get_max_threads();
    if (!ranks || getenv("OMP_NUM_THREADS"))
        return usual;
    const int share = (int)sysconf(_SC_NPROCESSORS_ONLN) / mrcm_ranks_on_this_machine(ranks);
    return share < 1 ? 1 : share < usual ? share : usual;
}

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
