/* Boxes of cells. */
#ifndef MRCM_BASE_BOX_H
#define MRCM_BASE_BOX_H

#include "mrcm/parallel.h"

#include <string.h>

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

static inline bool mrcm_box_is_empty(const mrcm_box *box)
{
    return box->size[0] < 1 || box->size[1] < 1 || box->size[2] < 1;
}

static inline mrcm_box mrcm_box_overlap(const mrcm_box *first, const mrcm_box *second)
{
    mrcm_box part;
    for (int axis = 0; axis < 3; axis++) {
        const int first_end = first->start[axis] + first->size[axis],
                  second_end = second->start[axis] + second->size[axis];
        const int end = first_end < second_end ? first_end : second_end;
        part.start[axis] = first->start[axis] > second->start[axis] ? first->start[axis] : second->start[axis];
        part.size[axis] = end > part.start[axis] ? end - part.start[axis] : 0;
    }
    return part;
}

/* The smallest box that holds both. An empty one adds nothing. */
static inline mrcm_box mrcm_box_around(const mrcm_box *first, const mrcm_box *second)
{
    if (mrcm_box_is_empty(first) || mrcm_box_is_empty(second))
        return mrcm_box_is_empty(first) ? *second : *first;
    mrcm_box both;
    for (int axis = 0; axis < 3; axis++) {
        const int first_end = first->start[axis] + first->size[axis],
                  second_end = second->start[axis] + second->size[axis];
        both.start[axis] = first->start[axis] < second->start[axis] ? first->start[axis] : second->start[axis];
        both.size[axis] = (first_end > second_end ? first_end : second_end) - both.start[axis];
    }
    return both;
}

/* The cell at `place` in a box of that size from zero, as a box of its own. */
static inline mrcm_box mrcm_box_cell(const int size[3], int place)
{
    return (mrcm_box){{place % size[0], place / size[0] % size[1], place / size[0] / size[1]}, {1, 1, 1}};
}

/* Copies the cells that two boxes share, between arrays over them. */
static inline void mrcm_box_copy(const mrcm_box *from, const double *values, const mrcm_box *to, double *result,
                                 size_t components)
{
    const mrcm_box part = mrcm_box_overlap(from, to);
    const int rows[3] = {part.size[0] > 0, part.size[1], part.size[2]};
    MRCM_FOR_BOX (row, rows) {
        const int at[3] = {part.start[0], part.start[1] + row[1], part.start[2] + row[2]};
        memcpy(result + components * mrcm_box_place(to, at), values + components * mrcm_box_place(from, at),
               components * part.size[0] * sizeof *values);
    }
}

/* Where part number `part` starts, when `count` things are cut into `parts` whose sizes differ by at most one. */
static inline int mrcm_cut(int count, int parts, int part)
{
    return (int)((long long)part * count / parts);
}

/* The part that `index` lies in. */
static inline int mrcm_part_of(int count, int parts, int index)
{
    return (int)(((index + 1LL) * parts - 1) / count);
}

#endif
