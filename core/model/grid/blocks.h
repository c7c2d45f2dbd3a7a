/* Loops over all cells go in blocks of a fixed size: a block fits the cache, and sums taken block by block do not
 * depend on the number of threads. */
#ifndef MRCM_MODEL_GRID_BLOCKS_H
#define MRCM_MODEL_GRID_BLOCKS_H

#include "base/vectors.h"
#include "model/grid/grid.h"

enum { MRCM_BLOCK = 4096 };

static inline int mrcm_block_count(const mrcm_grid *grid)
{
    return (grid->cell_count + MRCM_BLOCK - 1) / MRCM_BLOCK;
}

static inline mrcm_cell_range mrcm_block_cells(const mrcm_grid *grid, int block)
{
    const int first = block * MRCM_BLOCK;
    return (mrcm_cell_range){first, first + MRCM_BLOCK < grid->cell_count ? first + MRCM_BLOCK : grid->cell_count};
}

/* The first run of cells, from `first` on and cut off at `end`, that have an upper neighbour along `axis`. */
static inline mrcm_cell_range mrcm_face_run(const mrcm_grid *grid, int axis, int first, int end)
{
    /* In each period, the last `stride` cells lie on the grid's upper side. */
    const int stride = grid->stride[axis], period = stride * grid->cells[axis];
    const int start = (first + stride) / period * period, last = start + period - stride;
    return (mrcm_cell_range){start > first ? start : first, last < end ? last : end};
}

/* Declares `run`, and takes it through all such runs in a range of cells. */
#define MRCM_FOR_FACES(run, grid, axis, range)                                                                         \
    for (mrcm_cell_range(run) = mrcm_face_run(grid, axis, (range).first, (range).end); (run).first < (range).end;      \
         (run) = mrcm_face_run(grid, axis, (run).end, (range).end))

#endif
