/* The pressure equation as a network of conductances, between nodes and from nodes to zero pressure.
 *
 * A matrix's diagonal is a sum in which rounding swallows the small conductances. A network has no diagonal, so it
 * keeps them at any contrast. */
#ifndef MRCM_FLOW_FINE_NETWORK_H
#define MRCM_FLOW_FINE_NETWORK_H

#include "base/memory.h"

typedef struct mrcm_edge {
    int from, to; /* `from` is the lower number */
    double conductance;
} mrcm_edge;

typedef struct mrcm_network {
    int size, edge_count;
    mrcm_edge *edges; /* by rising `from`; two nodes may have several */
    double *ground;   /* for each node: its conductance to zero pressure */
} mrcm_network;

/* Fills each node's net outflow. Returns the energy: the product of the two vectors, summed without cancellation. */
double mrcm_network_outflow(const mrcm_network *network, const double *pressure, double *outflow);

/* Fills the sum of each node's conductances. */
void mrcm_network_diagonal(const mrcm_network *network, double *diagonal);

/* Makes one node of each of `count` groups. A node whose `group` is `count` becomes part of the ground. */
mrcm_status mrcm_network_contract(const mrcm_network *network, const int *group, int count, mrcm_network *contracted,
                                  mrcm_arena *arena, mrcm_error *error);

/* Fills the contracted edge that each edge has become part of, or -1. With that, the second makes the same contraction
 * for new conductances. */
mrcm_status mrcm_network_trace(const mrcm_network *network, const int *group, const mrcm_network *contracted,
                               int *place, mrcm_error *error);
void mrcm_network_contract_again(const mrcm_network *network, const int *group, const int *place,
                                 const mrcm_network *contracted);

void mrcm_network_release(const mrcm_network *network, mrcm_arena *arena);

#endif
