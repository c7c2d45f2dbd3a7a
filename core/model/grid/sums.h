/* A pass over all cells that also takes sums, which do not depend on the number of threads. */
#ifndef MRCM_MODEL_GRID_SUMS_H
#define MRCM_MODEL_GRID_SUMS_H

#include "model/grid/blocks.h"

/* Works on a run of cells, and adds to the sums. */
typedef void mrcm_summand(const void *context, mrcm_cell_range cells, void *sums);

/* Collective. `sums` is `size` bytes of doubles, and gets those of the whole grid. The halo's cells are worked on too,
 * but do not count. */
mrcm_status mrcm_sum_cells(const mrcm_grid *grid, int threads, mrcm_summand *summand, const void *context, void *sums,
                           size_t size, mrcm_error *error);

#endif
