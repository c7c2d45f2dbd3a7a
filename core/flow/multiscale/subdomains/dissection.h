/* The symbolic half of solving the pressure equation on a box of cells: nested dissection, as a list of dense fronts.
 *
 * The matrix is held as a network. Its entries are the conductances between cells, and a border of further rows that
 * are never eliminated: the ground (each cell's conductance to a fixed pressure), the source, and the caller's own.
 * Eliminating all cells leaves B' A^-1 B on the border rows B. One plan serves every box of the same shape. */
#ifndef MRCM_FLOW_MULTISCALE_SUBDOMAINS_DISSECTION_H
#define MRCM_FLOW_MULTISCALE_SUBDOMAINS_DISSECTION_H

#include "model/grid/grid.h"

enum { MRCM_GROUND_ROW, MRCM_SOURCE_ROW, MRCM_FIRST_OWN_ROW };

/* What a box has besides its faces: the caller's border rows, and connections between its cells. With no rows, the plan
 * finds pressures instead. */
typedef struct mrcm_border {
    int side_rows[3]; /* for each of the two sides normal to an axis */
    bool by_face;     /* a side has one row for each of its cells, which touches only that cell */
    int junction_rows, connection_count;
    mrcm_box *junction_reach; /* for each of those rows: the cells that it may touch */
    int *connected;           /* each connection's two cells */
    int *junction_place;      /* for each junction: its place among those of the box's batch */
} mrcm_border;

static inline int mrcm_border_rows(const mrcm_border *border)
{
    return 2 * (border->side_rows[0] + border->side_rows[1] + border->side_rows[2]) + border->junction_rows;
}

/* Every offset in a plan counts vectors, of one double for each box, from the start of a workspace. */
typedef struct mrcm_front_entry {
    size_t from, to; /* `to` counts from the panel's start */
} mrcm_front_entry;

/* One step of the elimination. Its rows are its pivots, then other cells, then the ground, the source and the rest of
 * the border that it touches. */
typedef struct mrcm_front {
    int pivots, cells, rows; /* where those three groups end */
    const int *unknown;      /* for each row: a cell, or the box's cell count plus a border row */

    int width;     /* of the panel, which has a column for each pivot and is stored by rows */
    size_t panel;  /* becomes the Cholesky factor, negated, with the inverse on its diagonal */
    size_t update; /* for the rows after the pivots: a lower triangle, packed by rows */
    int entry_count;
    const mrcm_front_entry *entries;

    const struct mrcm_front *child[2]; /* NULL where there is none */
    const int *place;                  /* for each row after the pivots: its row in the parent */
    int shared;                        /* how many of those are the parent's pivots; they come first */
} mrcm_front;

typedef struct mrcm_box_plan {
    int size[3], stride[3], cell_count;
    mrcm_border border;
    int *side_cells[6]; /* x fastest */

    /* Arrays over the cells; the conductances are to each cell's upper neighbour. */
    size_t conductance[3], ground, source, pressure;
    size_t connection_input;                          /* their conductances */
    size_t side_input[6], *junction_input, input_end; /* a row's values are side by side, and the rows in order */
    int first_side_row[6], first_junction_row;

    int front_count;
    mrcm_front *fronts; /* children first; the last one's update is the result */
    size_t work_size;
} mrcm_box_plan;

/* `tile` is the kernel's. The border's arrays must outlive the plan. */
mrcm_status mrcm_box_plan_init(mrcm_box_plan *plan, const int size[3], const mrcm_border *border, int tile,
                               mrcm_arena *arena, mrcm_error *error);

/* Where a junction's row has its value for a cell within its reach. */
static inline size_t mrcm_junction_input(const mrcm_box_plan *plan, int row, int cell)
{
    const mrcm_box one = mrcm_box_cell(plan->size, cell);
    return plan->junction_input[row] + mrcm_box_place(&plan->border.junction_reach[row], one.start);
}

static inline size_t mrcm_triangle(int rows)
{
    return (size_t)rows * (rows + 1) / 2;
}

#endif
