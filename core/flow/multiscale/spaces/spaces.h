/* The spaces on all interfaces. Each has fixed functions, and after them places for those that follow the flow: the
 * fluid's weight, and the traces of the last fine solutions. An unused place holds zeros, so no size ever changes. */
#ifndef MRCM_FLOW_MULTISCALE_SPACES_SPACES_H
#define MRCM_FLOW_MULTISCALE_SPACES_SPACES_H

#include "flow/multiscale/spaces/functions.h"
#include "flow/multiscale/spaces/hydrostatic.h"

enum { MRCM_KEPT_TRACES = 2 };

typedef struct mrcm_space {
    mrcm_basis basis[MRCM_QUANTITIES]; /* the interface has an unknown for each place up to their limits */
    int fixed[MRCM_QUANTITIES];
} mrcm_space;

typedef struct mrcm_spaces {
    const mrcm_partition *partition;
    const mrcm_darcy *darcy;
    mrcm_space *space; /* for each interface */

    /* For each skeleton face; NULL where the options have no use for them. */
    unsigned char *flags;
    mrcm_path_step *path;
    double *fluid_weight;

    /* Newest first: the fluxes of all skeleton faces, then their pressures less the fluid's weight. */
    double *traces;
    size_t trace_size;
    bool stale; /* the traces have changed since the spaces took them */
} mrcm_spaces;

mrcm_status mrcm_spaces_init(mrcm_spaces *spaces, const mrcm_partition *partition, const mrcm_darcy *darcy,
                             const mrcm_options *options, bool informed, mrcm_arena *arena, mrcm_error *error);

/* Brings the spaces up to date with the traces and, if `reweigh` is set, with the equation's present fluid. */
void mrcm_spaces_refresh(mrcm_spaces *spaces, bool reweigh);

/* Takes a fine solution of the present equation as the newest trace, and forgets the oldest. */
void mrcm_spaces_inform(mrcm_spaces *spaces, const mrcm_solution *solution);

#endif
