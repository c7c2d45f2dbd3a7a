/* Results as VTK sees them: an image or a mesh, with cell arrays, at a series of times. */
#ifndef MRCM_IO_EXPORT_SERIES_H
#define MRCM_IO_EXPORT_SERIES_H

#include "base/memory.h"
#include "mrcm/mesh.h"
#include "mrcm/simulation.h"

typedef enum mrcm_item { MRCM_ITEM_REAL, MRCM_ITEM_INTEGER, MRCM_ITEM_BYTE } mrcm_item;

typedef struct mrcm_series_array {
    const char *name;
    mrcm_item item;
    int components;
    const void *values; /* on the series' cells. If it varies, they are the loaded frame's */
    bool varies;
    double *picked; /* where a mesh keeps them */
} mrcm_series_array;

typedef struct mrcm_series {
    mrcm_arena arena;
    mrcm_results *results;
    const mrcm_monitor *monitor;
    int frame_count;

    int cells[3];
    double spacing[3], origin[3];
    size_t cell_count;
    mrcm_mesh *mesh;      /* NULL for an image, and so are the next two */
    long long *offsets;   /* of each cell among the mesh's vertices, and of their end */
    unsigned char *types; /* VTK's, of each cell */

    int array_count;
    mrcm_series_array *arrays;
} mrcm_series;

static inline size_t mrcm_item_size(mrcm_item item)
{
    return item == MRCM_ITEM_BYTE ? 1 : 8;
}

/* Release it even if this fails. */
mrcm_status mrcm_series_init(mrcm_series *series, mrcm_results *results, const mrcm_monitor *monitor,
                             mrcm_error *error);
void mrcm_series_release(mrcm_series *series);

/* Reports progress, and points the arrays that vary at this frame's values. */
mrcm_status mrcm_series_load(mrcm_series *series, int frame, mrcm_error *error);

#endif
