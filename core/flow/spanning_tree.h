/* A tree of the most conductive faces and connections in each region, along which an imbalance can be carried to the
 * region's anchor.
 */
#ifndef MRCM_FLOW_SPANNING_TREE_H
#define MRCM_FLOW_SPANNING_TREE_H

#include "flow/darcy.h"

/* Where a tree goes on from one rank's box into another's. */
typedef struct mrcm_bridge {
    long long cell[2]; /* in the whole grid; the first is farther from the anchor */
    int way;           /* out of that one, as in mrcm_crossing */
    int next;          /* the bridge after this one on the way to the anchor; -1 if there is none */
} mrcm_bridge;

/* Not grown yet when zeroed. */
typedef struct mrcm_spanning_tree {
    bool grown;
    int size;
    int *order;  /* owned cells, parents first */
    int *way_up; /* for each cell: a side, or MRCM_SIDES plus a connection's end; -1 at an anchor or a bridge */
    int bridge_count;
    mrcm_bridge *bridges; /* of all ranks, those nearer an anchor first */
    double *load;         /* for each bridge */
} mrcm_spanning_tree;

/* Both are collective. */
mrcm_status mrcm_grow_spanning_tree(mrcm_spanning_tree *tree, const mrcm_darcy *darcy, mrcm_arena *arena,
                                    mrcm_error *error);

/* Changes the fluxes so that each cell's `excess` of inflow, which is used up, goes to the anchor. */
mrcm_status mrcm_carry_to_anchors(const mrcm_spanning_tree *tree, const mrcm_model *model, double *excess,
                                  mrcm_fluxes *fluxes, mrcm_error *error);

#endif
