/* The top of the interface system's tree, where boxes of ranks merge. Each merge is the work of all its ranks, on one
 * matrix, its front, that is dealt out to them in blocks. */
#ifndef MRCM_FLOW_MULTISCALE_INTERFACES_DISTRIBUTED_H
#define MRCM_FLOW_MULTISCALE_INTERFACES_DISTRIBUTED_H

#include "flow/multiscale/interfaces/tree.h"

/* Where a node's rows lie in its front. ScaLAPACK factors only from the start of a block, so a gap of unused rows
 * follows the negative pivots. */
typedef struct mrcm_blocking {
    int shape[2]; /* rows and columns of ranks */
    int block, gap, first_rest, order;
} mrcm_blocking;

/* A row or column of a child's update: its place among this rank's, and which row or column of ranks is at the other
 * end of its journey. */
typedef struct mrcm_line {
    int index, local, partner;
} mrcm_line;

/* The entries of a child's update that leave this rank, or that come to it. */
typedef struct mrcm_route {
    mrcm_line *lines[2]; /* rows and columns */
    int count[2];
    int first_partner, partner_columns;
} mrcm_route;

typedef struct mrcm_front {
    const mrcm_team *team;
    const mrcm_tree_node *node;
    mrcm_blocking blocking;
    int place[2]; /* this rank's row and column */

    /* This rank's blocks, by columns. Those after the pivots are given up to the next front, once they are sent. */
    double *values;
    int stride, columns;

    mrcm_route leaving, coming[2];
    mrcm_parcels sent, received;
} mrcm_front;

struct mrcm_distributed_tree {
    const mrcm_tree_node *branch;
    mrcm_front *fronts; /* from the smallest team to all ranks */
    int count;
    int *next;       /* scratch, one for each rank */
    double *rows[2]; /* scratch, one for each row of a front */
};

/* `root` leads down to this rank's branch, and has the rows of each half that it leaves aside. */
mrcm_status mrcm_distributed_tree_create(const mrcm_teams *teams, const mrcm_tree_node *root, mrcm_arena *arena,
                                         mrcm_distributed_tree **top, mrcm_error *error);

/* Collective, once the branch is eliminated. Returns false if one of this rank's fronts is singular to rounding. */
bool mrcm_distributed_tree_eliminate(const mrcm_distributed_tree *top);

/* Collective. Finds the pivots of this rank's fronts. */
mrcm_status mrcm_distributed_tree_substitute(const mrcm_distributed_tree *top, double *solution, mrcm_error *error);

typedef enum mrcm_errand { MRCM_COUNT_ENTRIES, MRCM_PACK_ENTRIES, MRCM_ADD_ENTRIES } mrcm_errand;

/* Goes through a route's entries on and below the diagonal, in the same order at both ends. `next` has each partner's
 * place in `parcels`. */
void mrcm_route_follow(const mrcm_route *route, mrcm_errand errand, double *matrix, size_t stride, double *parcels,
                       int *next);

static inline int mrcm_front_row(const mrcm_blocking *blocking, const mrcm_tree_node *node, int row)
{
    return row < node->negatives ? row : row + blocking->gap;
}

/* The row (`axis` 0) or column of ranks that holds a front's row or column. */
static inline int mrcm_block_owner(const mrcm_blocking *blocking, int axis, int index)
{
    return index / blocking->block % blocking->shape[axis];
}

/* How many rows or columns before `index` lie with the ranks at `place`. */
static inline int mrcm_held_before(const mrcm_blocking *blocking, int axis, int place, int index)
{
    const int block = blocking->block, round = block * blocking->shape[axis], past = index % round - place * block;
    return index / round * block + (past < 0 ? 0 : past < block ? past : block);
}

#endif
