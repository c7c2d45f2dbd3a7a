/* Solving the interface system by nested dissection over the box of subdomains.
 *
 * Two boxes merge by eliminating the unknowns that only they share. The matrix is symmetric and quasi-definite, so
 * each merge is two Cholesky factorisations, of the negative unknowns and then the positive, with no pivoting.
 *
 * The top of the tree merges the ranks' boxes. See distributed.h. */
#ifndef MRCM_FLOW_MULTISCALE_INTERFACES_TREE_H
#define MRCM_FLOW_MULTISCALE_INTERFACES_TREE_H

#include "base/parallel/teams.h"
#include "model/grid/grid.h"

/* Subdomains are placed as if every rank had a cube of `span` along each axis, and filled a corner of it. */
typedef struct mrcm_tree_shape {
    mrcm_ranks *ranks;
    const mrcm_teams *teams; /* NULL on one rank */
    int parts[3], span;      /* ranks along each axis */
    mrcm_box own;
} mrcm_tree_shape;

typedef struct mrcm_tree_unknown {
    mrcm_box reach; /* the subdomains whose equations it is in */
    bool negative;
} mrcm_tree_unknown;

typedef struct mrcm_tree_node {
    int pivots, negatives, rest; /* its rows: the negative pivots, the positive ones, the rest, and the right side */
    int *unknown;                /* for each row but the last */
    struct mrcm_tree_node *child[2];
    bool forks; /* whether the children may run at once */
    int *place; /* for each row after the pivots: its row in the parent */
    int shared; /* how many of those are the parent's pivots; they come first */

    /* Both by columns, with only the lower part in use. */
    double *panel;  /* the pivots' columns */
    double *update; /* for the rows after the pivots; in a leaf, which has no pivots, the caller fills it */
} mrcm_tree_node;

typedef struct mrcm_distributed_tree mrcm_distributed_tree;

typedef struct mrcm_tree {
    mrcm_ranks *ranks;
    mrcm_distributed_tree *top; /* NULL on one rank */
    mrcm_tree_node *branch;     /* the node of this rank's box */
    mrcm_tree_node **leaves;    /* one for each of its subdomains */
    int threads;
} mrcm_tree;

/* The unknowns that reach more than one rank must be listed by all, in the same order. */
mrcm_status mrcm_tree_init(mrcm_tree *tree, const mrcm_tree_shape *shape, int unknown_count,
                           const mrcm_tree_unknown *unknowns, int threads, mrcm_arena *arena, mrcm_error *error);

/* Collective. Solves the sum of all leaves' systems, for the unknowns that reach this rank. An unknown that is in no
 * equation comes out as zero. */
mrcm_status mrcm_tree_solve(const mrcm_tree *tree, double *solution, mrcm_error *error);

/* Either of two mirrored entries of a leaf's matrix. Row `leaf->rest` is the right side. */
static inline double *mrcm_leaf_entry(const mrcm_tree_node *leaf, int row, int column)
{
    const size_t rows = leaf->rest + 1;
    return leaf->update + (row > column ? column * rows + row : row * rows + column);
}

#endif
