/* The box of cells, and arrays on its cells and faces.
 *
 * On several ranks, a grid is one rank's part of the whole: the cells that it owns, and a halo of its neighbours'. Cell
 * numbers and boxes are the part's, unless a comment says otherwise. A serial run owns everything and has no halo. */
#ifndef MRCM_MODEL_GRID_GRID_H
#define MRCM_MODEL_GRID_GRID_H

#include "base/box.h"
#include "base/parallel/ranks.h"

/* Small enough that cells and the entries of a sparse matrix over them can be counted in an int. */
#define MRCM_MAX_CELLS 250000000

/* A whole grid, which may be too large for one rank. */
typedef struct mrcm_outline {
    int cells[3];
    double spacing[3], origin[3];
} mrcm_outline;

/* `origin` may be NULL. */
mrcm_outline mrcm_outline_of(const int cells[3], const double spacing[3], const double origin[3]);

typedef struct mrcm_grid {
    int cells[3], stride[3], cell_count;
    double spacing[3], origin[3]; /* a typical cell's size, and the whole grid's origin */
    int axis_count, axes[3];      /* the axes with more than one cell: only they have inner faces */
    int padding;                  /* the largest stride among those axes */

    mrcm_box own;
    int whole[3], offset[3];      /* the whole grid's cells, and where this part starts in it */
    mrcm_ranks *ranks;            /* NULL if this is the whole grid */
    const mrcm_layout *layout;    /* the same */
    const mrcm_holding *holdings; /* the layout's */
} mrcm_grid;

static inline int mrcm_grid_cell(const mrcm_grid *grid, const int at[3])
{
    return at[0] + grid->stride[1] * at[1] + grid->stride[2] * at[2];
}

static inline int mrcm_grid_index(const mrcm_grid *grid, int cell, int axis)
{
    return cell / grid->stride[axis] % grid->cells[axis];
}

/* All the cells that are held. */
static inline mrcm_box mrcm_grid_box(const mrcm_grid *grid)
{
    return (mrcm_box){.size = {grid->cells[0], grid->cells[1], grid->cells[2]}};
}

/* The same cells, as a box in the whole grid. */
static inline mrcm_box mrcm_grid_held(const mrcm_grid *grid)
{
    return (mrcm_box){{grid->offset[0], grid->offset[1], grid->offset[2]},
                      {grid->cells[0], grid->cells[1], grid->cells[2]}};
}

static inline int mrcm_grid_whole_index(const mrcm_grid *grid, int cell, int axis)
{
    return grid->offset[axis] + mrcm_grid_index(grid, cell, axis);
}

/* Fills a cell's place in the whole grid. */
static inline void mrcm_grid_locate(const mrcm_grid *grid, int cell, int at[3])
{
    for (int axis = 0; axis < 3; axis++)
        at[axis] = mrcm_grid_whole_index(grid, cell, axis);
}

/* The cell at a place in the whole grid; -1 unless this rank owns it. */
static inline int mrcm_grid_own_cell(const mrcm_grid *grid, const int at[3])
{
    const int here[3] = {at[0] - grid->offset[0], at[1] - grid->offset[1], at[2] - grid->offset[2]};
    return mrcm_box_place(&grid->own, here) < 0 ? -1 : mrcm_grid_cell(grid, here);
}

/* Whether another rank's box lies on a side of the own one. Sides are numbered 2 * axis, plus 1 at the upper end. */
static inline bool mrcm_grid_has_neighbour(const mrcm_grid *grid, int side)
{
    const int axis = side / 2, start = grid->own.start[axis];
    return side % 2 ? start + grid->own.size[axis] < grid->cells[axis] : start > 0;
}

/* A cell's number in the whole grid. */
static inline long long mrcm_grid_whole_cell(const mrcm_grid *grid, int cell)
{
    long long number = 0;
    for (int axis = 2; axis >= 0; axis--)
        number = number * grid->whole[axis] + mrcm_grid_whole_index(grid, cell, axis);
    return number;
}

/* The place of the cell with that number in a whole grid of `cells`. */
static inline void mrcm_locate_number(const int cells[3], long long number, int at[3])
{
    for (int axis = 0; axis < 3; number /= cells[axis++])
        at[axis] = (int)(number % cells[axis]);
}

/* The cell with that number in the whole grid; -1 unless this rank holds it. */
static inline int mrcm_grid_held_cell(const mrcm_grid *grid, long long number)
{
    const mrcm_box held = mrcm_grid_held(grid);
    int at[3];
    mrcm_locate_number(grid->whole, number, at);
    return mrcm_box_place(&held, at);
}

static inline bool mrcm_grid_owns(const mrcm_grid *grid, int cell)
{
    for (int axis = 0; axis < 3 && grid->ranks; axis++) {
        const int index = mrcm_grid_index(grid, cell, axis) - grid->own.start[axis];
        if (index < 0 || index >= grid->own.size[axis])
            return false;
    }
    return true;
}

/* Consecutive cells. */
typedef struct mrcm_cell_range {
    int first, end;
} mrcm_cell_range;

/* The first run of owned cells from `first` on, cut off at `end`. It starts at `end` if there is none. */
mrcm_cell_range mrcm_grid_own_run(const mrcm_grid *grid, int first, int end);

/* Declares `run`, and takes it through the owned cells from `from` up to `to`. On one rank that is a single run. */
#define MRCM_FOR_OWN(run, grid, from, to)                                                                              \
    for (mrcm_cell_range(run) = mrcm_grid_own_run(grid, from, to); (run).first < (to);                                 \
         (run) = mrcm_grid_own_run(grid, (run).end, to))

/* Collective: fills the halo of a cell array, or of one axis of a face array, with its owners' values. */
mrcm_status mrcm_grid_exchange(const mrcm_grid *grid, double *values, mrcm_error *error);
mrcm_status mrcm_grid_exchange_integers(const mrcm_grid *grid, int *values, mrcm_error *error);
mrcm_status mrcm_grid_exchange_tuples(const mrcm_grid *grid, double *values, int components, mrcm_error *error);

/* For messages, which count cells from 1: mrcm_fail(..., MRCM_CELL_FORMAT ": ...", MRCM_CELL(grid, cell)). */
#define MRCM_CELL_FORMAT "cell (%d, %d, %d)"
#define MRCM_CELL(grid, cell)                                                                                          \
    mrcm_grid_whole_index(grid, cell, 0) + 1, mrcm_grid_whole_index(grid, cell, 1) + 1,                                \
        mrcm_grid_whole_index(grid, cell, 2) + 1

/* Checks a whole grid, of any number of cells. `origin` may be NULL. */
mrcm_status mrcm_check_grid(const int cells[3], const double spacing[3], const double origin[3], mrcm_error *error);

/* Checks it too. */
mrcm_status mrcm_grid_init(mrcm_grid *grid, const int cells[3], const double spacing[3], const double origin[3],
                           mrcm_error *error);

/* A zeroed cell array that may also be read `padding` places before its start and past its end. */
mrcm_status mrcm_grid_new_padded(const mrcm_grid *grid, mrcm_arena *arena, double **values, mrcm_error *error);

/* One padded array for each axis in `axes`; the others are NULL. faces[axis][cell] belongs to the face between `cell`
 * and `cell + stride[axis]`, and stays zero on the grid's upper side. So faces[axis][cell - stride[axis]] is zero on
 * the lower side, and a stencil needs no test for the boundary. */
mrcm_status mrcm_grid_new_faces(const mrcm_grid *grid, mrcm_arena *arena, double *faces[3], mrcm_error *error);

#endif
