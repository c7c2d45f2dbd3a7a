#include "model/pieces.h"

#include "base/sets.h"

#include <stdlib.h>

/* Returns the number of pieces. */
static int label_own_cells(const mrcm_model *model, int *label)
{
    const mrcm_grid *grid = &model->grid;
    const int corner = mrcm_grid_cell(grid, grid->own.start);
    for (int cell = 0; cell < grid->cell_count; cell++)
        label[cell] = -1;
    MRCM_FOR_BOX (at, grid->own.size) {
        const int cell = corner + mrcm_grid_cell(grid, at);
        label[cell] = model->pore_volume[cell] > 0.0 ? cell : -1;
        for (int axis = 0; axis < 3; axis++)
            if (at[axis] > 0 && mrcm_model_is_open(model, axis, cell - grid->stride[axis]))
                mrcm_join_sets(label, cell, cell - grid->stride[axis]);
    }
    for (int end = 0; end < 2 * model->connections.count; end += 2) {
        const int *cell = model->connections.cell + end;
        if (mrcm_grid_owns(grid, cell[0]) && mrcm_grid_owns(grid, cell[1]))
            mrcm_join_sets(label, cell[0], cell[1]);
    }
    return mrcm_number_sets(label, grid->cell_count);
}

/* Numbers the pieces of all ranks in turn, and labels the halo. */
static mrcm_status share_labels(const mrcm_grid *grid, mrcm_pieces *pieces, mrcm_error *error)
{
    int first;
    MRCM_TRY(mrcm_ranks_count_off(grid->ranks, &pieces->count, &first, error));
    for (int cell = 0; cell < grid->cell_count; cell++)
        pieces->label[cell] += pieces->label[cell] < 0 ? 0 : first;
    return mrcm_grid_exchange_integers(grid, pieces->label, error);
}

/* By pair of pieces, and the most conductive first. */
static int compare_crossings(const void *first_crossing, const void *second_crossing)
{
    const mrcm_crossing *first = first_crossing, *second = second_crossing;
    for (int end = 0; end < 2; end++)
        if (first->piece[end] != second->piece[end])
            return first->piece[end] - second->piece[end];
    return (first->transmissibility < second->transmissibility) - (first->transmissibility > second->transmissibility);
}

static mrcm_crossing crossing_of(const mrcm_grid *grid, const int *label, int from, int to, int way,
                                 double transmissibility)
{
    return (mrcm_crossing){{label[from], label[to]},
                           {mrcm_grid_whole_cell(grid, from), mrcm_grid_whole_cell(grid, to)},
                           way,
                           transmissibility};
}

/* Lists the open faces on the upper sides of the own box, and the connections that start in it and end outside.
 * Returns their number. */
static int list_faces(const mrcm_model *model, const int *label, mrcm_crossing *faces)
{
    const mrcm_grid *grid = &model->grid;
    const mrcm_connections *connections = &model->connections;
    int count = 0;
    for (int axis = 0; axis < 3; axis++) {
        const mrcm_box layer =
            mrcm_box_layers(grid->own, axis, grid->own.size[axis] - 1, mrcm_grid_has_neighbour(grid, 2 * axis + 1));
        MRCM_FOR_BOX (at, layer.size) {
            const int cell = mrcm_grid_cell(grid, layer.start) + mrcm_grid_cell(grid, at);
            if (mrcm_model_is_open(model, axis, cell))
                faces[count++] = crossing_of(grid, label, cell, cell + grid->stride[axis], 2 * axis + 1,
                                             mrcm_model_transmissibility(model, axis, cell));
        }
    }
    for (int index = 0; index < connections->count; index++) {
        const int *cell = connections->cell + 2 * index;
        if (!mrcm_grid_owns(grid, cell[1]))
            faces[count++] = crossing_of(grid, label, cell[0], cell[1], MRCM_SIDES + 2 * connections->number[index],
                                         mrcm_connections_transmissibility(connections, index));
    }
    return count;
}

static mrcm_status find_crossings(const mrcm_model *model, mrcm_arena *arena, mrcm_pieces *pieces, mrcm_error *error)
{
    const int *size = model->grid.own.size;
    mrcm_crossing *faces;
    MRCM_NEW(arena, faces, (size_t)size[0] * size[1] + (size_t)size[2] * (size[0] + size[1]) + model->connections.count,
             error);
    const int count = list_faces(model, pieces->label, faces);
    qsort(faces, count, sizeof *faces, compare_crossings);
    int kept = 0;
    for (int face = 0; face < count; face++)
        if (kept == 0 || faces[face].piece[0] != faces[kept - 1].piece[0] ||
            faces[face].piece[1] != faces[kept - 1].piece[1])
            faces[kept++] = faces[face];
    mrcm_gathered all;
    MRCM_TRY(mrcm_ranks_gather(model->grid.ranks, faces, kept, sizeof *faces, arena, &all, error));
    mrcm_release(arena, faces);
    pieces->crossings = all.items;
    pieces->crossing_count = all.count;
    return MRCM_OK;
}

mrcm_status mrcm_find_pieces(const mrcm_model *model, mrcm_arena *arena, mrcm_pieces *pieces, mrcm_error *error)
{
    *pieces = (mrcm_pieces){0};
    MRCM_NEW(arena, pieces->label, model->grid.cell_count, error);
    pieces->count = label_own_cells(model, pieces->label);
    if (!model->grid.ranks)
        return MRCM_OK;
    MRCM_TRY(share_labels(&model->grid, pieces, error));
    return find_crossings(model, arena, pieces, error);
}
