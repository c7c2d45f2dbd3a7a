/* An interface's faces as a grid of their own, and the connected patches on it. */
#ifndef MRCM_FLOW_MULTISCALE_SPACES_SHEET_H
#define MRCM_FLOW_MULTISCALE_SPACES_SHEET_H

#include "flow/multiscale/partition.h"

typedef struct mrcm_sheet {
    const mrcm_model *model;
    int normal, faces;
    int axis[2], size[2], stride[2]; /* for its two directions */
    const int *cell;                 /* below each face */
} mrcm_sheet;

mrcm_sheet mrcm_sheet_of(const mrcm_partition *partition, const mrcm_model *model, int interface);

static inline int mrcm_sheet_index(const mrcm_sheet *sheet, int face, int direction)
{
    return direction ? face / sheet->size[0] : face % sheet->size[0];
}

/* The face one `step`, of 1 or -1, along a direction; or -1 if the sheet ends there. */
static inline int mrcm_sheet_neighbour(const mrcm_sheet *sheet, int face, int direction, int step)
{
    const int index = mrcm_sheet_index(sheet, face, direction) + step;
    return index >= 0 && index < sheet->size[direction] ? face + step * sheet->stride[direction] : -1;
}

/* The same, but -1 also unless both faces are open, and fluid can pass between them on both sides of the sheet. */
int mrcm_sheet_linked(const mrcm_sheet *sheet, int face, int direction, int step);

/* Both label faces from 0, or with -1 for none, and return the number of labels. A run is a set of linked open faces.
 * A patch is a set of adjacent faces that all have `flag`; with `complement`, those that all lack it count too. */
int mrcm_sheet_label_runs(const mrcm_sheet *sheet, int *label);
int mrcm_sheet_label_patches(const mrcm_sheet *sheet, const unsigned char *flags, int flag, bool complement,
                             int *label);

#endif
