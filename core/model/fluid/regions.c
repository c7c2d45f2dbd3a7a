#include "model/fluid/regions.h"

mrcm_status mrcm_take_regions(const mrcm_rock *rock, mrcm_rock_array which, int count, const char *what,
                              mrcm_arena *arena, unsigned short **region, mrcm_error *error)
{
    const double *given = rock->arrays[which];
    MRCM_NEW(arena, *region, rock->grid.cell_count, error);
    for (int cell = 0; given && cell < rock->grid.cell_count; cell++) {
        if (!mrcm_rock_is_active(rock, cell))
            continue;
        if (!(given[cell] >= 1.0 && given[cell] <= count))
            return mrcm_fail(error, MRCM_BAD_INPUT, MRCM_CELL_FORMAT ": %s is %g, but there %s only %d of %s",
                             MRCM_CELL(&rock->grid, cell), mrcm_rock_array_name(which), given[cell],
                             count == 1 ? "is" : "are", count, what);
        (*region)[cell] = (unsigned short)(given[cell] - 1.0);
    }
    return MRCM_OK;
}
