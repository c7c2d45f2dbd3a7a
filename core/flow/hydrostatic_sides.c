#include "flow/hydrostatic_sides.h"

#include <stdlib.h>
#include <string.h>

typedef struct level {
    double side, potential;
} level;

static int compare_levels(const void *first_level, const void *second_level)
{
    const level *first = first_level, *second = second_level;
    if (first->side != second->side)
        return first->side < second->side ? -1 : 1;
    return (first->potential > second->potential) - (first->potential < second->potential);
}

/* Returns how many are left. */
static int sort_without_repeats(level *levels, int count)
{
    int kept = 0;
    qsort(levels, count, sizeof *levels, compare_levels);
    for (int index = 0; index < count; index++)
        if (kept == 0 || compare_levels(&levels[index], &levels[kept - 1]) != 0)
            levels[kept++] = levels[index];
    return kept;
}

static bool is_hydrostatic(const mrcm_model *model, int opening)
{
    return model->side_condition[model->openings[opening].owner] == MRCM_SIDE_HYDROSTATIC;
}

static level level_of(const mrcm_model *model, int opening)
{
    return (level){model->openings[opening].owner, model->openings[opening].potential};
}

mrcm_status mrcm_hydrostatic_sides_init(mrcm_hydrostatic_sides *sides, const mrcm_model *model, mrcm_arena *arena,
                                        mrcm_error *error)
{
    const int openings = model->first_opening[MRCM_SIDES];
    level *own;
    int count = 0;
    MRCM_NEW(arena, own, openings, error);
    for (int opening = 0; opening < openings; opening++)
        if (is_hydrostatic(model, opening))
            own[count++] = level_of(model, opening);
    mrcm_gathered gathered;
    MRCM_TRY(mrcm_ranks_gather(model->grid.ranks, own, sort_without_repeats(own, count), sizeof *own, arena, &gathered,
                               error));
    level *all = gathered.items;
    count = sort_without_repeats(all, gathered.count);

    *sides = (mrcm_hydrostatic_sides){0};
    MRCM_NEW(arena, sides->potential, count, error);
    MRCM_NEW(arena, sides->head, 2 * (size_t)count, error); /* with room for the sums behind it */
    MRCM_NEW(arena, sides->level, openings, error);
    for (int index = 0; index < count; index++) {
        sides->potential[index] = all[index].potential;
        for (int later = (int)all[index].side + 1; later <= MRCM_SIDES; later++)
            sides->first_level[later]++;
    }
    for (int opening = 0; opening < openings; opening++) {
        const level key = level_of(model, opening), *found = bsearch(&key, all, count, sizeof *all, compare_levels);
        sides->level[opening] = found ? (int)(found - all) : -1;
    }
    mrcm_release(arena, own);
    mrcm_release(arena, all);
    return MRCM_OK;
}

/* By the trapezoidal rule, as between the cells inside. */
mrcm_status mrcm_weigh_sides(mrcm_hydrostatic_sides *sides, const mrcm_model *model, const double *buoyancy,
                             mrcm_error *error)
{
    const int count = sides->first_level[MRCM_SIDES];
    if (count == 0)
        return MRCM_OK;
    double *weighted = memset(sides->head, 0, 2 * sizeof *weighted * count), *conductance = weighted + count;
    for (int index = 0; index < model->first_opening[MRCM_SIDES]; index++) {
        const mrcm_opening *opening = &model->openings[index];
        if (is_hydrostatic(model, index)) {
            weighted[sides->level[index]] += opening->index * buoyancy[opening->cell];
            conductance[sides->level[index]] += opening->index;
        }
    }
    MRCM_TRY(mrcm_ranks_reduce(model->grid.ranks, MRCM_SUM, weighted, 2 * count, error));
    for (int side = 0; side < MRCM_SIDES; side++) {
        double head = 0.0, potential = model->top_potential, above = 0.0;
        for (int index = sides->first_level[side]; index < sides->first_level[side + 1]; index++) {
            const double here = weighted[index] / conductance[index];
            head += (index == sides->first_level[side] ? here : 0.5 * (above + here)) *
                    (sides->potential[index] - potential);
            sides->head[index] = head;
            potential = sides->potential[index];
            above = here;
        }
    }
    return MRCM_OK;
}
