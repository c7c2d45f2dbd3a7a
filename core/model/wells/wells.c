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

int mrcm_wells_find(const mrcm_wells *wells, const char *name)
{
    int well = 0;
    while (well < wells->count && strcmp(wells->well[well].name, name) != 0)
        well++;
    return well;
}

mrcm_well_kind mrcm_wells_kind(const mrcm_wells *wells, int index, double time)
{
    if (index < 0 || index >= wells->count)
        return MRCM_KIND_UNSAID;
    const mrcm_well *well = &wells->well[index];
    const int begun = mrcm_well_controls_begun(well, time);
    mrcm_well_kind kind = MRCM_KIND_UNSAID;
    for (int control = 0; control < well->control_count && (control < begun || !kind); control++)
        kind = well->controls[control].kind ? well->controls[control].kind : kind;
    return kind;
}

mrcm_control mrcm_default_control(int well)
{
    return (mrcm_control){.well = well,
                          .status = MRCM_WELL_SHUT,
                          .limits = {INFINITY, INFINITY, INFINITY, INFINITY, INFINITY, INFINITY, NAN},
                          .depth = NAN,
                          .efficiency = 1.0};
}

/* How many of `count` rising times, which lie `stride` bytes apart, are not after `time`. */
static int count_passed(const double *times, size_t stride, int count, double time)
{
    int passed = 0;
    while (passed < count) {
        const int middle = passed + (count - passed) / 2;
        if (times[middle * (stride / sizeof *times)] <= time)
            passed = middle + 1;
        else
            count = middle;
    }
    return passed;
}

int mrcm_well_controls_begun(const mrcm_well *well, double time)
{
    return well->controls ? count_passed(&well->controls->from, sizeof *well->controls, well->control_count, time) : 0;
}

mrcm_control mrcm_wells_control(const mrcm_wells *wells, int well, double time)
{
    const int begun = mrcm_well_controls_begun(&wells->well[well], time);
    return begun > 0 ? wells->well[well].controls[begun - 1] : mrcm_default_control(well);
}

int mrcm_wells_times_passed(const mrcm_wells *wells, double time)
{
    return count_passed(wells->times, sizeof *wells->times, wells->time_count, time);
}

double mrcm_wells_next_change(const mrcm_wells *wells, double time)
{
    const int passed = mrcm_wells_times_passed(wells, time);
    return passed < wells->time_count && !isnan(time) ? wells->times[passed] : INFINITY;
}

mrcm_status mrcm_blame_well(const mrcm_wells *wells, int line, const char *name, mrcm_error *error)
{
    if (wells->override_line > 0 && line > wells->override_line)
        mrcm_add_context(error, "Wells, line %d after OVERRIDE, well %s", line - wells->override_line, name);
    else
        mrcm_add_context(error, "Wells, line %d, well %s", line, name);
    return MRCM_BAD_INPUT;
}
