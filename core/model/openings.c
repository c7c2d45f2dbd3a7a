#include "model/openings.h"

#include "model/wells/completions.h"

/* The owned cells along a side; none if the side is closed. */
static mrcm_box side_cells(const mrcm_model *model, int side)
{
    const mrcm_box *own = &model->grid.own;
    const int axis = side / 2;
    const bool open = mrcm_model_side_has_pressure(model, side) ||
                      (model->side_condition[side] == MRCM_SIDE_FLUX && model->side_value[side] != 0.0);
    return mrcm_box_layers(*own, axis, side % 2 ? own->size[axis] - 1 : 0,
                           open && !mrcm_grid_has_neighbour(&model->grid, side));
}

static void open_side(mrcm_model *model, int side)
{
    const mrcm_grid *grid = &model->grid;
    const mrcm_box box = side_cells(model, side);
    const int axis = side / 2, first = mrcm_grid_cell(grid, box.start);
    MRCM_FOR_BOX (at, box.size) {
        const int cell = first + mrcm_grid_cell(grid, at);
        if (model->half[side][cell] == 0.0)
            continue;
        const double index = mrcm_model_side_has_pressure(model, side)
                                 ? model->half[side][cell]
                                 : model->units.volume * mrcm_model_area(model, axis, cell);
        const double drop = (side % 2 - 0.5) * model->gravity[axis] * mrcm_model_size(model, axis, cell);
        model->openings[model->opening_count++] =
            (mrcm_opening){cell, side, index, model->potential ? model->potential[cell] + drop : 0.0};
    }
}

static mrcm_status gather_contacts(mrcm_model *model, mrcm_error *error)
{
    mrcm_contact *own;
    int count = 0;
    MRCM_NEW(&model->arena, own, model->opening_count, error);
    for (const mrcm_opening *opening = model->openings; opening < model->openings + model->opening_count; opening++) {
        const int region = model->regions.label[opening->cell];
        if (count == 0 || own[count - 1].owner != opening->owner || own[count - 1].region != region) {
            own[count] = (mrcm_contact){.owner = opening->owner, .region = region};
            mrcm_grid_locate(&model->grid, opening->cell, own[count++].at);
        }
        own[count - 1].share += opening->index;
    }
    mrcm_gathered all;
    MRCM_TRY(mrcm_ranks_gather(model->grid.ranks, own, count, sizeof *own, &model->arena, &all, error));
    mrcm_release(&model->arena, own);
    model->contacts = all.items;
    model->contact_count = all.count;
    return MRCM_OK;
}

mrcm_status mrcm_find_openings(mrcm_model *model, const mrcm_rock *rock, const double gravity[3], mrcm_error *error)
{
    MRCM_TRY(mrcm_drill_wells(model, rock, gravity, error));
    const mrcm_wells *wells = model->wells;
    size_t most = 0;
    for (int side = 0; side < MRCM_SIDES; side++) {
        const mrcm_box box = side_cells(model, side);
        most += mrcm_volume(box.size);
    }
    for (int well = 0; well < wells->count; well++)
        most += wells->well[well].cell_count;
    model->owner_count = MRCM_SIDES + wells->count;
    MRCM_NEW(&model->arena, model->openings, most, error);
    MRCM_NEW(&model->arena, model->first_opening, model->owner_count + 1, error);
    MRCM_NEW(&model->arena, model->completions, wells->count, error);

    for (int owner = 0; owner < model->owner_count; owner++) {
        const int well = owner - MRCM_SIDES;
        if (well < 0)
            open_side(model, owner);
        else
            mrcm_open_well(model, well);
        model->first_opening[owner + 1] = model->opening_count;
    }
    for (int well = 0; well < wells->count; well++)
        MRCM_TRY(mrcm_complete_well(model, well, error));
    return gather_contacts(model, error);
}
