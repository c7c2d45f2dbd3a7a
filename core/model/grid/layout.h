/* How a grid is shared out among ranks: as a grid of boxes, cut between subdomains. */
#ifndef MRCM_MODEL_GRID_LAYOUT_H
#define MRCM_MODEL_GRID_LAYOUT_H

#include "base/parallel/teams.h"
#include "model/grid/grid.h"
#include "mrcm/geometry.h"

/* The halo is at least this many cells deep, where the whole grid goes on so far. */
enum { MRCM_LEAST_HALO = 4 };

struct mrcm_layout {
    mrcm_arena arena;
    mrcm_outline whole;
    bool is_faulted;
    int subdomains[3];      /* for `FlowSolver` Fine, the cells */
    int parts[3];           /* boxes along each axis; their ranks run x fastest */
    int halo[3];            /* in cells */
    mrcm_holding *holdings; /* for each rank with a box, in the whole grid: it has its own, and wants the halo too */
    mrcm_holding holding;   /* this rank's; empty if it has no box */
    mrcm_grid grid;         /* this rank's part, if it has one */
    mrcm_teams teams;       /* of the ranks with a box; none for `FlowSolver` Fine */
};

/* As mrcm_layout_create, but leaves it to the caller to agree, and to destroy `layout` after a failure. The halos take
 * in the far cells of `connections`, which must lie in the grid. */
mrcm_status mrcm_layout_plan(mrcm_ranks *ranks, mrcm_outline whole, const mrcm_connection *connections,
                             int connection_count, const mrcm_options *options, const mrcm_monitor *monitor,
                             mrcm_layout **layout, mrcm_error *error);

/* On one side of a part of a grid: the owned layers that lie in other ranks' halos, and this rank's halo with its
 * corners. Both are empty where the whole grid ends. */
mrcm_box mrcm_layout_border(const mrcm_grid *grid, int side);
mrcm_box mrcm_layout_halo(const mrcm_grid *grid, int side);

/* Refuses options that a grid's layout was not made for. Any will do on one rank. */
mrcm_status mrcm_layout_check(const mrcm_grid *grid, const mrcm_options *options, mrcm_error *error);

#endif
