/* The subdomains' problems, coupled by Robin conditions.
 *
 * Through a skeleton face, a cell of half conductance C sends out
 *
 *     q = C (1 - t) (p + d - P) + s t U,     t = alpha H / (alpha H + h / 2),
 *
 * where P and U are the interface's pressure and flux there, d is the head from the cell's centre to the face, and s is
 * 1 below the face and -1 above. The two sides' fluxes must agree against each pressure function, and their face
 * pressures against each flux function. */
#ifndef MRCM_FLOW_MULTISCALE_ROBIN_COUPLING_H
#define MRCM_FLOW_MULTISCALE_ROBIN_COUPLING_H

#include "flow/multiscale/interfaces/junctions.h"
#include "flow/multiscale/spaces/spaces.h"
#include "flow/multiscale/subdomains/batches.h"

/* A subdomain's unknowns, which its sides have in turn, and then its junctions. */
typedef struct mrcm_local_unknowns {
    int first[MRCM_SIDES + 1], count;
    int *leaf_row, *border_row; /* for each: where it is in the tree's leaf, and in the box's plan */
} mrcm_local_unknowns;

/* Where one end of a connection lies in its subdomain. */
typedef struct mrcm_end_place {
    int place; /* among its junctions, or for a connection within it among those; -1 where another end stands for it */
    int hub_row; /* at a hub: the leaf's row of its pressure */
} mrcm_end_place;

typedef struct mrcm_robin_coupling {
    const mrcm_partition *partition;
    const mrcm_darcy *darcy;
    /* NULL stands for alpha 0 and a pressure unknown on every face, which solves the fine problem exactly. */
    const mrcm_spaces *spaces;
    double alpha[2]; /* outside and in channels */

    int *first_unknown; /* for each interface: of its flux unknowns, which its pressure's follow */
    int first_junction, unknown_count;
    mrcm_junctions junctions;
    double *unknowns;
    mrcm_local_unknowns *local; /* for each subdomain */
    int *link_place;            /* for each link of a well: that well's place among its subdomain's junctions */
    mrcm_end_place *end_place;
    mrcm_tree tree;
    mrcm_batches condensing, recovering;

    /* For each skeleton face, on its lower side and on its upper. */
    double *conductance[2]; /* C (1 - t) */
    double *outflow[2];     /* q */
} mrcm_robin_coupling;

/* Collective. Adds its batches to `workspace`, whose tasks will need mrcm_robin_coupling_spare_size. `options` matter
 * only with spaces. */
mrcm_status mrcm_robin_coupling_init(mrcm_robin_coupling *coupling, const mrcm_partition *partition,
                                     const mrcm_spaces *spaces, const mrcm_options *options, mrcm_workspace *workspace,
                                     mrcm_error *error);
size_t mrcm_robin_coupling_spare_size(const mrcm_robin_coupling *coupling);

/* Fills the tree's leaves with each subdomain's equations, its cells eliminated. */
void mrcm_condense_subdomains(mrcm_robin_coupling *coupling, const mrcm_workspace *workspace);

/* Collective. From the unknowns: fills `outflow`, and the whole solution, halo and all. A skeleton face gets the mean
 * of its two fluxes. */
mrcm_status mrcm_recover_subdomains(mrcm_robin_coupling *coupling, const mrcm_workspace *workspace,
                                    mrcm_solution *solution, mrcm_error *error);

#endif
