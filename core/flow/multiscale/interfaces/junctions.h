/* The interface system's unknowns that lie on no interface. Each is one pressure, tied to cells by conductances.
 *
 * A well has one, in its bore. A connection between two subdomains is solved exactly, whatever the spaces: one of its
 * cells is its hub, whose pressure becomes a junction. That serves all the hub's connections, and across a fault each
 * cell has several. The hub stays in its subdomain, tied to that junction by a conductance and its negative in series,
 * which have no resistance. The pressure between the two is a junction too, the next in number, and negative. */
#ifndef MRCM_FLOW_MULTISCALE_INTERFACES_JUNCTIONS_H
#define MRCM_FLOW_MULTISCALE_INTERFACES_JUNCTIONS_H

#include "flow/multiscale/interfaces/tree.h"
#include "flow/multiscale/partition.h"

/* The wells come first, then the hubs that reach several ranks, and then this rank's own. */
typedef struct mrcm_junctions {
    int count;
    mrcm_tree_unknown *unknown;
    int *of_connection; /* its hub's; -1 for one within a subdomain */
} mrcm_junctions;

/* Whether a connection between two subdomains has its hub at this end. */
static inline bool mrcm_is_hub(const mrcm_model *model, int end)
{
    return mrcm_connections_side(&model->connections, &model->grid, end) % 2;
}

/* Collective. */
mrcm_status mrcm_junctions_init(mrcm_junctions *junctions, const mrcm_partition *partition, const mrcm_model *model,
                                const mrcm_tree_shape *shape, mrcm_arena *arena, mrcm_error *error);

#endif
