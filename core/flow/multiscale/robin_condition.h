/* The Robin condition on one side of a subdomain, in the terms of robin_coupling.h. */
#ifndef MRCM_FLOW_MULTISCALE_ROBIN_CONDITION_H
#define MRCM_FLOW_MULTISCALE_ROBIN_CONDITION_H

#include "flow/multiscale/robin_coupling.h"
#include "flow/multiscale/spaces/classes.h"

/* The arrays start at the interface's first face. */
typedef struct mrcm_robin_side {
    int axis, faces;
    double sign;                /* s */
    double share[2], rest[2];   /* t and 1 - t, outside and in channels */
    const unsigned char *flags; /* NULL if there are none */
    const int *lower_cell;
    int shift; /* from those cells to this side's */
    double *conductance, *outflow;
    const mrcm_space *space; /* NULL for a pressure unknown on every face */
    const double *unknowns;
} mrcm_robin_side;

/* The subdomain has an interface on that side. */
static inline mrcm_robin_side mrcm_robin_side_of(const mrcm_robin_coupling *coupling, int subdomain, int side)
{
    const mrcm_partition *partition = coupling->partition;
    const mrcm_grid *grid = &coupling->darcy->model->grid;
    const mrcm_spaces *spaces = coupling->spaces;
    const int index = partition->subdomains[subdomain].interface[side], axis = side / 2, above = side % 2 == 0;
    const int first_face = partition->interfaces[index].first_face;
    mrcm_robin_side robin = {.axis = axis,
                             .faces = partition->interfaces[index].face_count,
                             .sign = above ? -1.0 : 1.0,
                             .flags = spaces && spaces->flags ? spaces->flags + first_face : NULL,
                             .lower_cell = partition->face_cell + first_face,
                             .shift = above ? grid->stride[axis] : 0,
                             .conductance = coupling->conductance[above] + first_face,
                             .outflow = coupling->outflow[above] + first_face,
                             .space = spaces ? &spaces->space[index] : NULL,
                             .unknowns = coupling->unknowns + coupling->first_unknown[index]};

    /* H is the interface's length in two dimensions, and otherwise the subdomain's width along the normal. */
    const int along = grid->axis_count == 2 ? grid->axes[grid->axes[0] == axis] : axis;
    const double length = partition->boxes[subdomain].size[along] * grid->spacing[along],
                 half = 0.5 * grid->spacing[axis];
    for (int channel = 0; channel < 2; channel++) {
        const double reach = coupling->alpha[channel] * length;
        robin.share[channel] = reach / (reach + half);
        robin.rest[channel] = half / (reach + half);
    }
    return robin;
}

static inline int mrcm_robin_in_channel(const mrcm_robin_side *robin, int face)
{
    return robin->flags && robin->flags[face] & MRCM_CHANNEL;
}

/* d */
static inline double mrcm_robin_head(const mrcm_robin_side *robin, const mrcm_darcy *darcy, int face)
{
    return mrcm_darcy_side_head(darcy, 2 * robin->axis + !robin->shift, robin->lower_cell[face] + robin->shift);
}

#endif
