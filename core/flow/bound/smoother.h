/* Red-black Gauss-Seidel sweeps on a correction to the pressure, in single precision.
 *
 * The grid is padded until every stride is odd. A cell's colour is then the parity of its number, and each colour is
 * stored by itself, so that a sweep is one plain loop. */
#ifndef MRCM_FLOW_BOUND_SMOOTHER_H
#define MRCM_FLOW_BOUND_SMOOTHER_H

#include "model/grid/grid.h"

/* Each may be read a plane beyond either end. */
typedef struct mrcm_colour {
    float *conductance[3]; /* to the upper neighbour, for each of the grid's `axes` in turn */
    float *inverse;        /* of the diagonal; zero where that is */
    float *residual, *correction;
} mrcm_colour;

typedef struct mrcm_smoother {
    const mrcm_grid *grid;
    int stride[3];    /* in the padded grid */
    int length;       /* of a colour */
    int reach;        /* the farthest that a neighbour lies, in a colour's places */
    int first_colour; /* that of the whole grid's first cell */
    mrcm_colour colour[2];
} mrcm_smoother;

mrcm_status mrcm_smoother_init(mrcm_smoother *smoother, const mrcm_grid *grid, mrcm_arena *arena, mrcm_error *error);

/* A cell's number in the padded grid: its colour is the lowest bit, and its place there the others. */
static inline int mrcm_smoother_number(const mrcm_smoother *smoother, int cell)
{
    const mrcm_grid *grid = smoother->grid;
    const int layer = cell / grid->stride[2], row = cell % grid->stride[2] / grid->stride[1];
    return cell + row * (smoother->stride[1] - grid->stride[1]) + layer * (smoother->stride[2] - grid->stride[2]);
}

/* Improves the correction by an even number of half sweeps. The result does not depend on `threads`. */
void mrcm_smooth(const mrcm_smoother *smoother, int half_sweeps, int threads);

#endif
