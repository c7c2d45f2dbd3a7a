/* An interface's faces as a grid of their own, and the connected patches on it. */
#ifndef MRCM_FLOW_MULTISCALE_SPACES_INTERFACE_GRID_H
#define MRCM_FLOW_MULTISCALE_SPACES_INTERFACE_GRID_H

#include "flow/multiscale/partition.h"

typedef struct mrcm_interface_grid {
    const mrcm_model *model;
    int normal, faces;
    int axis[2], size[2], stride[2]; /* for its two directions */
    const int *cell;                 /* below each face */
} mrcm_interface_grid;

mrcm_interface_grid mrcm_interface_grid_of(const mrcm_partition *partition, const mrcm_model *model, int interface);

static inline int mrcm_interface_grid_index(const mrcm_interface_grid *plane, int face, int direction)
{
    return direction ? face / plane->size[0] : face % plane->size[0];
}

/* The face one `step`, of 1 or -1, along a direction; or -1 if the interface ends there. */
static inline int mrcm_interface_grid_neighbour(const mrcm_interface_grid *plane, int face, int direction, int step)
{
    const int index = mrcm_interface_grid_index(plane, face, direction) + step;
    return index >= 0 && index < plane->size[direction] ? face + step * plane->stride[direction] : -1;
}

/* The same, but -1 also unless both faces are open, and fluid can pass between them on both sides of the interface. */
int mrcm_interface_grid_linked(const mrcm_interface_grid *plane, int face, int direction, int step);

/* Both label faces from 0, or with -1 for none, and return the number of labels. A run is a set of linked open faces.
 * A patch is a set of adjacent faces that all have `flag`; with `complement`, those that all lack it count too. */
int mrcm_interface_grid_label_runs(const mrcm_interface_grid *plane, int *label);
int mrcm_interface_grid_label_patches(const mrcm_interface_grid *plane, const unsigned char *flags, int flag,
                                      bool complement, int *label);

#endif
