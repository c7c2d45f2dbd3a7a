/* Spreading a run over MPI ranks. A serial program needs none of this.
 *
 * A layout gives each rank a box of the grid to own, and a halo around it. A rock made on a layout holds only those
 * cells, and so does every cell array that goes in with it or comes out: x fastest, over the held box. On such a rock,
 * mrcm_simulate, mrcm_flow_create and mrcm_flow_solve are collective over the ranks that have a box. They end with the
 * same status and message on all of them, and each gets the whole history. */
#ifndef MRCM_PARALLEL_H
#define MRCM_PARALLEL_H

#include "mrcm/simulation.h"

#include <stddef.h>

typedef struct mrcm_ranks mrcm_ranks;
typedef struct mrcm_layout mrcm_layout;

/* The cells from `start`, counted from 0, `size` of them along each axis. */
typedef struct mrcm_box {
    int start[3], size[3];
} mrcm_box;

/* Unless it says otherwise, each function here is collective over all the ranks, and fails on all or on none. NULL
 * `ranks` stand for one rank, with no MPI. */

/* `communicator` is MPI_Comm_c2f of the caller's, which is duplicated. Only the calling thread will use MPI. */
MRCM_API mrcm_status mrcm_ranks_create(int communicator, mrcm_ranks **ranks, mrcm_error *error);
MRCM_API void mrcm_ranks_destroy(mrcm_ranks *ranks);

/* Gives every rank the status and message of the lowest rank that failed. Call it after anything that can fail on one
 * rank alone, and after a run, so that ranks without a box hear of it too. */
MRCM_API mrcm_status mrcm_ranks_agree(mrcm_ranks *ranks, mrcm_status status, mrcm_error *error);

/* Copies `data` to all ranks from the lowest one that `has` it. Does nothing if none has. */
MRCM_API mrcm_status mrcm_ranks_share(mrcm_ranks *ranks, bool has, void *data, size_t bytes, mrcm_error *error);

/* Moves a cell array between any two ways of sharing out a grid. Each rank has `values` on the box `has`, and gets
 * `result` on the box `wants`. Boxes may be empty, and may overlap where their values agree. A cell that no rank has is
 * left as it was. */
MRCM_API mrcm_status mrcm_ranks_move(mrcm_ranks *ranks, const mrcm_box *has, const double *values,
                                     const mrcm_box *wants, double *result, int components, mrcm_error *error);

/* Shares out a grid, given as for mrcm_rock_create, along the subdomains that the Flow options ask for. Runs on it must
 * have the same Flow options. Rank 0 gets the whole grid if `options` is NULL, or with a warning if they cannot be
 * spread. The layout must outlive the rocks, results and flows made on it. */
MRCM_API mrcm_status mrcm_layout_create(mrcm_ranks *ranks, const int cells[3], const double spacing[3],
                                        const double origin[3], const mrcm_options *options,
                                        const mrcm_monitor *monitor, mrcm_layout **layout, mrcm_error *error);
MRCM_API void mrcm_layout_destroy(mrcm_layout *layout);

/* Not collective. Of the whole grid. */
MRCM_API void mrcm_layout_get_grid(const mrcm_layout *layout, int cells[3], double spacing[3], double origin[3]);

/* Not collective. Either box may be NULL. Returns false, with both empty, on a rank that has no box because
 * the subdomains cannot be shared out among so many. Rank 0 always has one. */
MRCM_API bool mrcm_layout_get_boxes(const mrcm_layout *layout, mrcm_box *own, mrcm_box *held);

/* Not collective, and only for a rank with a box: its part of the rock, with no arrays yet. mrcm_rock_get_grid gives
 * the held box's cells, and the whole grid's origin. */
MRCM_API mrcm_status mrcm_rock_create_part(mrcm_layout *layout, mrcm_rock **rock, mrcm_error *error);

/* As mrcm_rock_from_options, with a new layout for it. `rock` is NULL on a rank that has no box. Generated rock is made
 * box by box. A file is read by rank 0, which hands out the boxes. */
MRCM_API mrcm_status mrcm_rock_part_from_options(mrcm_ranks *ranks, const mrcm_options *options,
                                                 const mrcm_monitor *monitor, mrcm_layout **layout, mrcm_rock **rock,
                                                 mrcm_error *error);

/* Shares out `whole`, which is rank 0's and NULL elsewhere, on a new layout whose halos reach as far as its connections
 * do. It takes `whole` over, after a failure too. `part` is NULL on a rank that has no box. */
MRCM_API mrcm_status mrcm_rock_hand_out(mrcm_ranks *ranks, mrcm_rock *whole, const mrcm_options *options,
                                        const mrcm_monitor *monitor, mrcm_layout **layout, mrcm_rock **part,
                                        mrcm_error *error);

/* As mrcm_results_open, with a new layout. Each rank reads only its own part; `results` is NULL if it has no box. */
MRCM_API mrcm_status mrcm_results_open_part(mrcm_ranks *ranks, const char *path, const mrcm_monitor *monitor,
                                            mrcm_layout **layout, mrcm_results **results, mrcm_error *error);

#endif
