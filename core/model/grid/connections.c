#include "model/grid/connections.h"

#include <string.h>

mrcm_status mrcm_connections_index(mrcm_connections *connections, int cell_count, mrcm_arena *arena, mrcm_error *error)
{
    if (connections->count == 0)
        return MRCM_OK;
    MRCM_NEW(arena, connections->first, cell_count, error);
    MRCM_NEW(arena, connections->next, 2 * (size_t)connections->count, error);
    memset(connections->first, -1, cell_count * sizeof *connections->first);
    for (int end = 2 * connections->count - 1; end >= 0; end--) {
        connections->next[end] = connections->first[connections->cell[end]];
        connections->first[connections->cell[end]] = end;
    }
    return MRCM_OK;
}

int mrcm_connections_find(const mrcm_connections *connections, int number)
{
    int first = 0;
    for (int last = connections->count - 1; first < last;) {
        const int middle = (first + last) / 2;
        if (connections->number[middle] < number)
            first = middle + 1;
        else
            last = middle;
    }
    return connections->count > 0 && connections->number[first] == number ? first : -1;
}

int mrcm_connections_side(const mrcm_connections *connections, const mrcm_grid *grid, int end)
{
    int axis = -1, step = 0;
    while (step == 0 && ++axis < 3)
        step = mrcm_grid_index(grid, connections->cell[end ^ 1], axis) -
               mrcm_grid_index(grid, connections->cell[end], axis);
    return 2 * axis + (step > 0);
}
