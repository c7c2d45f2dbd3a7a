#include "model/grid/sums.h"

#include <string.h>

static void sum_block(const mrcm_grid *grid, mrcm_cell_range cells, mrcm_summand *summand, const void *context,
                      double *own, double *unread)
{
    int done = cells.first;
    MRCM_FOR_OWN (run, grid, cells.first, cells.end) {
        if (done < run.first)
            summand(context, (mrcm_cell_range){done, run.first}, unread);
        summand(context, run, own);
        done = run.end;
    }
    if (done < cells.end)
        summand(context, (mrcm_cell_range){done, cells.end}, unread);
}

mrcm_status mrcm_sum_cells(const mrcm_grid *grid, int threads, mrcm_summand *summand, const void *context, void *sums,
                           size_t size, mrcm_error *error)
{
    const int blocks = mrcm_block_count(grid);
    const size_t count = size / sizeof(double);
    mrcm_arena scratch = {0};
    double *parts, *total = memset(sums, 0, size);
    MRCM_NEW(&scratch, parts, 2 * count * blocks, error);
#pragma omp parallel for num_threads(threads) if (blocks > 1)
    for (int block = 0; block < blocks; block++)
        sum_block(grid, mrcm_block_cells(grid, block), summand, context, parts + 2 * count * block,
                  parts + 2 * count * block + count);
    for (int block = 0; block < blocks; block++)
        for (size_t index = 0; index < count; index++)
            total[index] += parts[2 * count * block + index];
    mrcm_arena_release(&scratch);
    return mrcm_ranks_reduce(grid->ranks, MRCM_SUM, total, (int)count, error);
}
