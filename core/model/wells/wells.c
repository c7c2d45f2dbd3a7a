#include "model/wells/wells.h"

#include <math.h>

void mrcm_wells_destroy(mrcm_wells *wells)
{
    if (wells)
        mrcm_arena_release(&wells->arena);
}

const char *mrcm_wells_name(const mrcm_wells *wells, int index)
{
    return index >= 0 && index < wells->count ? wells->well[index].name : NULL;
}

void mrcm_wells_get_ends(const mrcm_wells *wells, int index, double first[3], double last[3])
{
    const mrcm_outline *grid = &wells->grid;
    for (int axis = 0; axis < 3; axis++)
        first[axis] = last[axis] = NAN;
    if (index < 0 || index >= wells->count)
        return;
    const mrcm_box *cells = &wells->well[index].cells;
    for (int axis = 0; axis < 3; axis++) {
        first[axis] = grid->origin[axis] + (cells->start[axis] + (axis < 2 ? 0.5 : 0.0)) * grid->spacing[axis];
        last[axis] = first[axis] + (axis < 2 ? 0.0 : cells->size[axis] * grid->spacing[axis]);
    }
}

mrcm_control mrcm_wells_control(const mrcm_wells *wells, int well, double time)
{
    mrcm_control found = {.well = well};
    for (int index = 0; index < wells->control_count; index++)
        if (wells->controls[index].well == well && wells->controls[index].from <= time)
            found = wells->controls[index];
    return found;
}

double mrcm_wells_next_change(const mrcm_wells *wells, double time)
{
    double next = INFINITY;
    for (int index = 0; index < wells->control_count; index++)
        if (wells->controls[index].from > time)
            next = fmin(next, wells->controls[index].from);
    return next;
}
