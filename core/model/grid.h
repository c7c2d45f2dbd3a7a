/* The uniform Cartesian grid, boxes of its cells, and arrays on its faces. */
#ifndef MRCM_MODEL_GRID_H
#define MRCM_MODEL_GRID_H

#include "base/memory.h"

#include <stdbool.h>

/* Small enough that cells and the entries of a sparse matrix over them can be counted in an int. */
#define MRCM_MAX_CELLS 250000000

typedef struct mrcm_grid {
    int cells[3], stride[3], cell_count;
    double spacing[3], origin[3];
    int axis_count, axes[3]; /* the axes with more than one cell: only they have inner faces */
    int halo;                /* the largest stride among those axes */
} mrcm_grid;

/* The cells from `start`, `size` of them along each axis. */
typedef struct mrcm_box {
    int start[3], size[3];
} mrcm_box;

/* Declares int at[3], and runs it from zero up to `size`, x fastest. */
#define MRCM_FOR_BOX(at, size)                                                                                         \
    for (int(at)[3] = {0, 0, 0}; (at)[2] < (size)[2] && (size)[0] > 0 && (size)[1] > 0; mrcm_advance(at, size))

static inline void mrcm_advance(int at[3], const int size[3])
{
    if (++at[0] < size[0])
        return;
    at[0] = 0;
    if (++at[1] < size[1])
        return;
    at[1] = 0;
    at[2]++;
}

static inline int mrcm_volume(const int size[3])
{
    return size[0] * size[1] * size[2];
}

/* The place of `at` among a box's cells, x fastest; or -1 if it lies outside. */
static inline int mrcm_box_place(const mrcm_box *box, const int at[3])
{
    int place = 0;
    for (int axis = 2; axis >= 0; axis--) {
        const int offset = at[axis] - box->start[axis];
        if (offset < 0 || offset >= box->size[axis])
            return -1;
        place = place * box->size[axis] + offset;
    }
    return place;
}

static inline bool mrcm_boxes_meet(const mrcm_box *first, const mrcm_box *second)
{
    for (int axis = 0; axis < 3; axis++)
        if (first->start[axis] >= second->start[axis] + second->size[axis] ||
            second->start[axis] >= first->start[axis] + first->size[axis])
            return false;
    return true;
}

/* The `count` layers of a box from its layer `first` along `axis`. */
static inline mrcm_box mrcm_box_layers(mrcm_box box, int axis, int first, int count)
{
    box.start[axis] += first;
    box.size[axis] = count;
    return box;
}

static inline int mrcm_longest_axis(const int size[3])
{
    const int axis = size[1] >= size[0] ? 1 : 0;
    return size[2] >= size[axis] ? 2 : axis;
}

static inline int mrcm_grid_cell(const mrcm_grid *grid, const int at[3])
{
    return at[0] + grid->stride[1] * at[1] + grid->stride[2] * at[2];
}

static inline int mrcm_grid_index(const mrcm_grid *grid, int cell, int axis)
{
    return cell / grid->stride[axis] % grid->cells[axis];
}

static inline double mrcm_grid_face_area(const mrcm_grid *grid, int axis)
{
    return grid->spacing[(axis + 1) % 3] * grid->spacing[(axis + 2) % 3];
}

/* For messages, which count cells from 1: mrcm_fail(..., MRCM_CELL_FORMAT ": ...", MRCM_CELL(grid, cell)). */
#define MRCM_CELL_FORMAT "cell (%d, %d, %d)"
#define MRCM_CELL(grid, cell)                                                                                          \
    mrcm_grid_index(grid, cell, 0) + 1, mrcm_grid_index(grid, cell, 1) + 1, mrcm_grid_index(grid, cell, 2) + 1

/* `origin` may be NULL. */
mrcm_status mrcm_grid_init(mrcm_grid *grid, const int cells[3], const double spacing[3], const double origin[3],
                           mrcm_error *error);

/* A zeroed cell array that may also be read `halo` places before its start and past its end. */
mrcm_status mrcm_grid_new_padded(const mrcm_grid *grid, mrcm_arena *arena, double **values, mrcm_error *error);

/* One padded array for each axis in `axes`; the others are NULL. faces[axis][cell] belongs to the face between `cell`
 * and `cell + stride[axis]`, and stays zero on the grid's upper side. So faces[axis][cell - stride[axis]] is zero on
 * the lower side, and a stencil needs no test for the boundary. */
mrcm_status mrcm_grid_new_faces(const mrcm_grid *grid, mrcm_arena *arena, double *faces[3], mrcm_error *error);

#endif
