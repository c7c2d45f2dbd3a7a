/* The open connections, besides the box's faces, that touch a rank's own cells. Connection c has the ends 2 c and
 * 2 c + 1, and its flux counts from the first to the second. */
#ifndef MRCM_MODEL_GRID_CONNECTIONS_H
#define MRCM_MODEL_GRID_CONNECTIONS_H

#include "model/grid/grid.h"

#include <float.h>

/* Empty when zeroed. A connection between two ranks' cells is in the lists of both. */
typedef struct mrcm_connections {
    int count;
    int *number; /* for each connection: its place in the whole grid's list; rising */

    /* For each end. */
    int *cell;
    double *half; /* the conductance from the cell's centre, at mobility 1 */
    int *next;    /* the cell's next end, or -1 */

    int *first; /* for each cell: its first end, or -1; NULL if there are no connections */
} mrcm_connections;

/* Declares `end`, and takes it through those at a cell. The other end of each is end ^ 1. */
#define MRCM_FOR_ENDS(end, connections, at_cell)                                                                       \
    for (int(end) = (connections)->first ? (connections)->first[at_cell] : -1; (end) >= 0;                             \
         (end) = (connections)->next[end])

/* Fills `first` and `next`. */
mrcm_status mrcm_connections_index(mrcm_connections *connections, int cell_count, mrcm_arena *arena, mrcm_error *error);

/* The rank's connection with that place in the whole grid's list, or -1. */
int mrcm_connections_find(const mrcm_connections *connections, int number);

/* The side of its cell that an end is taken to leave through: along the first axis on which the two cells differ. */
int mrcm_connections_side(const mrcm_connections *connections, const mrcm_grid *grid, int end);

/* Two conductances, one after the other; zero if either is. */
static inline double mrcm_in_series(double first, double second)
{
    return first * (second / (first + second + DBL_MIN));
}

/* At mobility 1. */
static inline double mrcm_connections_transmissibility(const mrcm_connections *connections, int connection)
{
    return mrcm_in_series(connections->half[2 * connection], connections->half[2 * connection + 1]);
}

#endif
