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

#endif
