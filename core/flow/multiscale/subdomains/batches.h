/* Sorting boxes of equal shape into batches, and running the batches on threads. */
#ifndef MRCM_FLOW_MULTISCALE_SUBDOMAINS_BATCHES_H
#define MRCM_FLOW_MULTISCALE_SUBDOMAINS_BATCHES_H

#include "flow/multiscale/subdomains/kernel.h"

/* The plans that some sets of batches share, and a workspace for each thread. */
typedef struct mrcm_workspace {
    const mrcm_darcy *darcy;
    const mrcm_kernel *kernel;
    mrcm_arena *arena;
    struct mrcm_kept_plan *plans;
    int threads;
    size_t work_size, spare_size; /* in doubles, for each thread */
    double *memory;
} mrcm_workspace;

typedef struct mrcm_batches {
    int count;
    mrcm_batch *batch;
} mrcm_batches;

/* What a task works on. */
typedef struct mrcm_task {
    const mrcm_batch *batch;
    const mrcm_kernel *kernel;
    double *work, *spare;
} mrcm_task;

typedef void mrcm_batch_function(const mrcm_task *task, void *context);

mrcm_workspace mrcm_workspace_for(const mrcm_darcy *darcy, const mrcm_kernel *kernel, mrcm_arena *arena);

/* `borders` has one for each box, or is NULL for none; this fills their `junction_place`. Boxes with no active cell are
 * left out. */
mrcm_status mrcm_batches_init(mrcm_batches *batches, mrcm_workspace *workspace, int box_count, const mrcm_box *boxes,
                              const mrcm_border *borders, mrcm_error *error);

/* Allocates the workspaces, once all batches are made. Each task will also have `spare_size` doubles for itself. */
mrcm_status mrcm_workspace_open(mrcm_workspace *workspace, size_t spare_size, mrcm_error *error);

void mrcm_batches_run(const mrcm_batches *batches, const mrcm_workspace *workspace, mrcm_batch_function *function,
                      void *context);

/* One lane's part of the vectors from `offset` on: its values lie `lanes` apart. */
static inline double *mrcm_task_lane(const mrcm_task *task, size_t offset, int lane)
{
    return task->work + offset * task->kernel->lanes + lane;
}

#endif
