#include "flow/gravity/hydrostatic_sides.h"

mrcm_status mrcm_hydrostatic_sides_init(mrcm_hydrostatic_sides *sides, const mrcm_model *model, mrcm_arena *arena,
                                        mrcm_error *error)
{
    const int count = model->first_opening[MRCM_SIDES];
    mrcm_level *things;
    MRCM_NEW(arena, things, count, error);
    for (int index = 0; index < count; index++) {
        const int side = model->openings[index].owner;
        things[index] = (mrcm_level){model->side_condition[side] == MRCM_SIDE_HYDROSTATIC ? side : -1,
                                     model->openings[index].potential};
    }
    MRCM_TRY(mrcm_levels_init(&sides->levels, model->grid.ranks, things, count, arena, error));
    mrcm_release(arena, things);
    MRCM_NEW(arena, sides->head, sides->levels.count, error);
    return MRCM_OK;
}

mrcm_status mrcm_weigh_sides(mrcm_hydrostatic_sides *sides, const mrcm_model *model, const double *density,
                             mrcm_error *error)
{
    if (sides->levels.count == 0)
        return MRCM_OK;
    mrcm_levels_clear(&sides->levels);
    for (int index = 0; index < model->first_opening[MRCM_SIDES]; index++)
        mrcm_levels_add(&sides->levels, index, density[model->openings[index].cell], model->openings[index].index);
    MRCM_TRY(mrcm_levels_finish(&sides->levels, model->grid.ranks, error));
    mrcm_levels_integrate(&sides->levels, model->top_potential, sides->head);
    return MRCM_OK;
}
