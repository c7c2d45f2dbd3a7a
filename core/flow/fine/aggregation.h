/* Coarsening a network, by pairing its nodes and then the pairs. */
#ifndef MRCM_FLOW_FINE_AGGREGATION_H
#define MRCM_FLOW_FINE_AGGREGATION_H

#include "flow/fine/network.h"

/* Makes `coarse`, which has at most three quarters of the nodes, and often a quarter. Fills each node's `aggregate`
 * in it. That is coarse->size for a node so well grounded that smoothing alone finds its pressure. */
mrcm_status mrcm_aggregate(const mrcm_network *network, const double *diagonal, int *aggregate, mrcm_network *coarse,
                           mrcm_arena *arena, mrcm_error *error);

#endif
