#include "flow/gravity/stratification.h"

mrcm_status mrcm_stratification_init(mrcm_stratification *strata, const mrcm_model *model, mrcm_arena *arena,
                                     mrcm_error *error)
{
    const int count = model->grid.cell_count;
    mrcm_level *cells;
    MRCM_NEW(arena, cells, count, error);
    for (int cell = 0; cell < count; cell++)
        cells[cell] = (mrcm_level){model->regions.label[cell], model->potential[cell]};
    MRCM_TRY(mrcm_levels_init(&strata->levels, model->grid.ranks, cells, count, arena, error));
    mrcm_release(arena, cells);
    MRCM_NEW(arena, strata->head, strata->levels.count, error);
    MRCM_NEW(arena, strata->first_pooled, strata->levels.count, error);
    MRCM_NEW(arena, strata->pressure, count, error);
    return MRCM_OK;
}

/* Isotonic regression by pooling adjacent violators. While it runs, a pool's last level holds its mean. */
static void pool_inversions(mrcm_stratification *strata)
{
    const mrcm_level *level = strata->levels.level;
    mrcm_level_mean *mean = strata->levels.mean;
    int *first = strata->first_pooled;
    for (int last = 0; last < strata->levels.count; last++) {
        first[last] = last;
        for (int above; (above = first[last] - 1) >= 0 && level[above].group == level[last].group &&
                        mean[above].value > mean[last].value;
             first[last] = first[above]) {
            mean[last].weight += mean[above].weight;
            mean[last].value += mean[above].weight / mean[last].weight * (mean[above].value - mean[last].value);
        }
    }
    for (int last = strata->levels.count - 1; last >= 0; last = first[last] - 1)
        for (int index = first[last]; index < last; index++)
            mean[index].value = mean[last].value;
}

mrcm_status mrcm_stratify(mrcm_stratification *strata, const mrcm_model *model, const double *density, double *excess,
                          mrcm_error *error)
{
    const mrcm_grid *grid = &model->grid;
    mrcm_levels *levels = &strata->levels;
    mrcm_levels_clear(levels);
    MRCM_FOR_OWN (run, grid, 0, grid->cell_count)
        for (int cell = run.first; cell < run.end; cell++)
            mrcm_levels_add(levels, cell, density[cell], model->pore_volume[cell]);
    MRCM_TRY(mrcm_levels_finish(levels, grid->ranks, error));
    pool_inversions(strata);
    mrcm_levels_integrate(levels, model->top_potential, strata->head);
    for (int cell = 0; cell < grid->cell_count; cell++) {
        const int level = levels->place[cell];
        excess[cell] = level < 0 ? 0.0 : density[cell] - levels->mean[level].value;
        strata->pressure[cell] = level < 0 ? 0.0 : strata->head[level];
    }
    return MRCM_OK;
}
