#include "simulation/keepsakes.h"

#include <string.h>

void mrcm_keep(mrcm_keepsakes *keepsakes, void *doubles, size_t count)
{
    keepsakes->item[keepsakes->count++] = (mrcm_keepsake){doubles, count, false};
    keepsakes->size += count;
}

void mrcm_keep_cells(mrcm_keepsakes *keepsakes, double *values)
{
    mrcm_keep(keepsakes, values, keepsakes->grid->cell_count);
    keepsakes->item[keepsakes->count - 1].is_by_cell = true;
}

void mrcm_keepsakes_save(const mrcm_keepsakes *keepsakes, double *memory)
{
    for (const mrcm_keepsake *item = keepsakes->item; item < keepsakes->item + keepsakes->count;
         memory += item++->count)
        memcpy(memory, item->values, item->count * sizeof *memory);
}

void mrcm_keepsakes_restore(const mrcm_keepsakes *keepsakes, const double *memory)
{
    for (const mrcm_keepsake *item = keepsakes->item; item < keepsakes->item + keepsakes->count;
         memory += item++->count)
        memcpy(item->values, memory, item->count * sizeof *memory);
}

size_t mrcm_keepsakes_places(const mrcm_keepsakes *keepsakes, size_t first, size_t *places)
{
    const mrcm_grid *grid = keepsakes->grid;
    for (const mrcm_keepsake *item = keepsakes->item; item < keepsakes->item + keepsakes->count; item++) {
        for (size_t index = 0; places && index < item->count; index++)
            *places++ = first + (item->is_by_cell ? (size_t)mrcm_grid_whole_cell(grid, (int)index) : index);
        first += item->is_by_cell ? (size_t)grid->whole[0] * grid->whole[1] * grid->whole[2] : item->count;
    }
    return first;
}
