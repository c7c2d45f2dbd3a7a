/* The interface system's unknowns that lie on no interface. Each is one pressure, tied to cells by conductances: that
 * in a well's bore, or that in the middle of a connection between two subdomains. So such a connection is solved
 * exactly, whatever the spaces. */
#ifndef MRCM_FLOW_MULTISCALE_INTERFACES_JUNCTIONS_H
#define MRCM_FLOW_MULTISCALE_INTERFACES_JUNCTIONS_H

#include "flow/multiscale/interfaces/tree.h"
#include "flow/multiscale/partition.h"

/* The wells come first, then the connections between any two ranks, and then this rank's own. */
typedef struct mrcm_junctions {
    int count;
    mrcm_box *reach;    /* for each: the box around its subdomains, placed as in the tree */
    int *of_connection; /* -1 for one within a subdomain */
} mrcm_junctions;

/* Collective. */
mrcm_status mrcm_junctions_init(mrcm_junctions *junctions, const mrcm_partition *partition, const mrcm_model *model,
                                const mrcm_tree_shape *shape, mrcm_arena *arena, mrcm_error *error);

#endif
