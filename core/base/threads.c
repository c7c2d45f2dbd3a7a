#include "base/threads.h"

#include <cblas.h>
#include <omp.h>
#include <pthread.h>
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

static struct {
    pthread_mutex_t lock;
    int users, hosts_threads;
} blas = {.lock = PTHREAD_MUTEX_INITIALIZER};

void mrcm_begin_serial_blas(void)
{
    pthread_mutex_lock(&blas.lock);
    if (blas.users++ == 0) {
        blas.hosts_threads = openblas_get_num_threads();
        if (blas.hosts_threads != 1)
            openblas_set_num_threads(1);
    }
    pthread_mutex_unlock(&blas.lock);
}

void mrcm_end_serial_blas(void)
{
    pthread_mutex_lock(&blas.lock);
    if (--blas.users == 0 && blas.hosts_threads != 1)
        openblas_set_num_threads(blas.hosts_threads);
    pthread_mutex_unlock(&blas.lock);
}
