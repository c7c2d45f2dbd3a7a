/* The uniform grid that stands in for an Eclipse grid. */
#ifndef MRCM_IO_ECLIPSE_GEOMETRY_H
#define MRCM_IO_ECLIPSE_GEOMETRY_H

#include "model/grid/grid.h"

/* As the keywords give them. Any may be NULL; NaN marks a cell with no value. */
typedef struct mrcm_eclipse_geometry {
    const double *size[3];                                      /* DX, DY, DZ: for each cell */
    const double *axis_size[3];                                 /* DXV, DYV, DZV: for each index */
    const double *tops, *node_depths, *pillars, *corner_depths; /* TOPS, DEPTHZ, COORD, ZCORN */
    const double *active;
} mrcm_eclipse_geometry;

typedef struct mrcm_grid_measure {
    double spacing[3]; /* the mean, or zero if the deck gives none */
    double origin[3];  /* of the whole grid, if all its cells were like these; NaN if the deck gives none */
    bool is_uneven;    /* cells differ in size */
    bool is_deformed;  /* layers dip or are faulted, or cells are not rectangular */
    bool is_turned;    /* i and j do not run along x and y */
} mrcm_grid_measure;

/* Over the active cells of `window`, or over all of them if none is active. */
mrcm_grid_measure mrcm_measure_eclipse_grid(const mrcm_eclipse_geometry *geometry, const int cells[3],
                                            const mrcm_box *window);

#endif
