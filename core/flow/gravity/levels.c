#include "flow/gravity/levels.h"

#include <stdlib.h>
#include <string.h>

static int compare_levels(const void *first_level, const void *second_level)
{
    const mrcm_level *first = first_level, *second = second_level;
    if (first->group != second->group)
        return first->group - second->group;
    return (first->potential > second->potential) - (first->potential < second->potential);
}

/* Returns how many are left. */
static int sort_without_repeats(mrcm_level *levels, int count)
{
    int kept = 0;
    qsort(levels, count, sizeof *levels, compare_levels);
    for (int index = 0; index < count; index++)
        if (levels[index].group >= 0 && (kept == 0 || compare_levels(&levels[index], &levels[kept - 1]) != 0))
            levels[kept++] = levels[index];
    return kept;
}

mrcm_status mrcm_levels_init(mrcm_levels *levels, mrcm_ranks *ranks, const mrcm_level *things, int count,
                             mrcm_arena *arena, mrcm_error *error)
{
    mrcm_level *own;
    mrcm_gathered all;
    MRCM_NEW(arena, own, count, error);
    memcpy(own, things, count * sizeof *own);
    MRCM_TRY(mrcm_ranks_gather(ranks, own, sort_without_repeats(own, count), sizeof *own, arena, &all, error));
    mrcm_release(arena, own);
    *levels =
        (mrcm_levels){.count = ranks ? sort_without_repeats(all.items, all.count) : all.count, .level = all.items};
    MRCM_NEW(arena, levels->mean, levels->count, error);
    MRCM_NEW(arena, levels->place, count, error);
    for (int thing = 0; thing < count; thing++) {
        const mrcm_level *found = bsearch(&things[thing], levels->level, levels->count, sizeof *found, compare_levels);
        levels->place[thing] = found ? (int)(found - levels->level) : -1;
    }
    return MRCM_OK;
}

void mrcm_levels_clear(mrcm_levels *levels)
{
    memset(levels->mean, 0, levels->count * sizeof *levels->mean);
}

mrcm_status mrcm_levels_finish(mrcm_levels *levels, mrcm_ranks *ranks, mrcm_error *error)
{
    MRCM_TRY(mrcm_ranks_reduce(ranks, MRCM_SUM, (double *)levels->mean, 2 * levels->count, error));
    for (int index = 0; index < levels->count; index++)
        levels->mean[index].value /= levels->mean[index].weight;
    return MRCM_OK;
}

void mrcm_levels_integrate(const mrcm_levels *levels, double top, double *integral)
{
    const mrcm_level *level = levels->level;
    const mrcm_level_mean *mean = levels->mean;
    for (int index = 0; index < levels->count; index++) {
        if (index == 0 || level[index].group != level[index - 1].group)
            integral[index] = mean[index].value * (level[index].potential - top);
        else
            integral[index] = integral[index - 1] + 0.5 * (mean[index - 1].value + mean[index].value) *
                                                        (level[index].potential - level[index - 1].potential);
    }
}
