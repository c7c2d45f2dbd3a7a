/* The numeric half of solving on boxes: one box in each lane of a vector, all following the same plan. */
#ifndef MRCM_FLOW_MULTISCALE_SUBDOMAINS_KERNEL_H
#define MRCM_FLOW_MULTISCALE_SUBDOMAINS_KERNEL_H

#include "flow/darcy.h"
#include "flow/multiscale/subdomains/dissection.h"

enum { MRCM_MAX_LANES = 8 };

typedef struct mrcm_batch {
    const mrcm_box_plan *plan;
    int count;                            /* of lanes in use */
    int box[MRCM_MAX_LANES];              /* the caller's numbers */
    int corner[MRCM_MAX_LANES];           /* each box's first cell in the grid; a spare lane repeats the first lane's */
    int first_connection[MRCM_MAX_LANES]; /* the plan has each box's connections in turn */
} mrcm_batch;

/* `work` has room for the plan's `work_size` vectors, and is aligned for them. */
typedef struct mrcm_kernel {
    int lanes, tile;

    /* Takes the conductances and gravity of the faces inside the boxes, and zeroes the rest of the border. Unless
     * `fluxes` is NULL, each cell's source is what those faces carry out of it. */
    void (*load)(const mrcm_batch *batch, const mrcm_darcy *darcy, const mrcm_fluxes *fluxes, double *work);

    /* Eliminates the cells. In a connected set of cells with no ground, the last is held at zero pressure. */
    void (*eliminate)(const mrcm_box_plan *plan, double *work);

    /* Finds the pressures, for a plan with no border of the caller's. */
    void (*substitute)(const mrcm_box_plan *plan, double *work);

    /* Writes the fluxes through the faces inside the boxes and, unless it is NULL, the pressure. */
    void (*store)(const mrcm_batch *batch, const mrcm_darcy *darcy, const double *work, mrcm_fluxes *fluxes,
                  double *pressure);
} mrcm_kernel;

/* The kernel for the widest vectors, of at most `lanes`, that this processor has. */
const mrcm_kernel *mrcm_kernel_for(int lanes);

extern const mrcm_kernel mrcm_kernel_portable, mrcm_kernel_avx2, mrcm_kernel_avx512;

#endif
