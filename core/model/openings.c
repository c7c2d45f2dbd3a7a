#include "model/openings.h"

#include <math.h>

/* The owned cells along a side; none if the side is closed. */
static mrcm_box side_cells(const mrcm_model *model, int side)
{
    const mrcm_box *own = &model->grid.own;
    const int axis = side / 2;
    const bool open = model->side_condition[side] == MRCM_SIDE_PRESSURE ||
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
        if (model->permeability[axis][cell] > 0.0)
            model->openings[model->opening_count++] =
                (mrcm_opening){cell, side, mrcm_model_half_scale(model, axis) * model->permeability[axis][cell]};
    }
}

/* Peaceman's index for a vertical well in an anisotropic cell; zero if the cell is sealed along x or y. */
static mrcm_status well_index(const mrcm_model *model, const mrcm_well *well, int cell, double *index,
                              mrcm_error *error)
{
    const double kx = model->permeability[0][cell], ky = model->permeability[1][cell], *size = model->grid.spacing;
    *index = 0.0;
    if (kx == 0.0 || ky == 0.0)
        return MRCM_OK;
    const double ratio = sqrt(ky / kx);
    const double equivalent_radius =
        0.28 * sqrt(ratio * size[0] * size[0] + size[1] * size[1] / ratio) / (sqrt(ratio) + 1.0 / sqrt(ratio));
    const double resistance = log(equivalent_radius / well->radius) + well->skin;
    if (well->radius >= equivalent_radius)
        return mrcm_fail(error, MRCM_BAD_INPUT,
                         "radius=%g is not below the equivalent radius, %g, of " MRCM_CELL_FORMAT, well->radius,
                         equivalent_radius, MRCM_CELL(&model->grid, cell));
    if (resistance <= 0.0)
        return mrcm_fail(error, MRCM_BAD_INPUT, "skin=%g must be above %g in " MRCM_CELL_FORMAT, well->skin,
                         well->skin - resistance, MRCM_CELL(&model->grid, cell));
    *index = model->units.darcy * 2.0 * M_PI * sqrt(kx * ky) * size[2] / resistance;
    return MRCM_OK;
}

static double source_weight(const mrcm_model *model, int cell)
{
    const double horizontal = 0.5 * (model->permeability[0][cell] + model->permeability[1][cell]);
    return horizontal > 0.0 ? horizontal : model->permeability[2][cell];
}

static mrcm_status open_well(mrcm_model *model, int number, mrcm_error *error)
{
    const mrcm_well *well = &model->wells->well[number];
    for (int layer = 0; layer < well->cells.size[2]; layer++) {
        const int cell = mrcm_grid_own_cell(&model->grid, mrcm_box_layers(well->cells, 2, layer, 1).start);
        if (cell < 0)
            continue;
        double index = source_weight(model, cell);
        if (well->radius > 0.0)
            MRCM_TRY(well_index(model, well, cell, &index, error));
        if (index > 0.0)
            model->openings[model->opening_count++] = (mrcm_opening){cell, MRCM_SIDES + number, index};
    }
    return MRCM_OK;
}

static mrcm_status blame(const mrcm_well *well, mrcm_error *error)
{
    mrcm_add_context(error, "Wells, line %d, well %s", well->line, well->name);
    return MRCM_BAD_INPUT;
}

/* Finds a well's open layers on all ranks, and shares a point source's rate among them. */
static mrcm_status complete_well(mrcm_model *model, int number, mrcm_error *error)
{
    const mrcm_grid *grid = &model->grid;
    const mrcm_well *well = &model->wells->well[number];
    mrcm_opening *first = model->openings + model->first_opening[MRCM_SIDES + number];
    mrcm_opening *end = model->openings + model->first_opening[MRCM_SIDES + number + 1];
    int *layers = model->open_layers[number];
    double total = 0.0;
    for (const mrcm_opening *opening = first; opening < end; opening++)
        total += opening->index;
    layers[0] = first < end ? mrcm_grid_whole_index(grid, first->cell, 2) : grid->whole[2];
    layers[1] = first < end ? mrcm_grid_whole_index(grid, end[-1].cell, 2) : 0;
    MRCM_TRY(mrcm_ranks_reduce(grid->ranks, MRCM_SUM, &total, 1, error));
    MRCM_TRY(mrcm_ranks_reduce_integers(grid->ranks, MRCM_LEAST, &layers[0], 1, error));
    MRCM_TRY(mrcm_ranks_reduce_integers(grid->ranks, MRCM_GREATEST, &layers[1], 1, error));
    if (total == 0.0) {
        mrcm_set_error(error, MRCM_BAD_INPUT, "it lies wholly in inactive or sealed cells");
        return blame(well, error);
    }
    for (mrcm_opening *opening = first; opening < end && well->radius == 0.0; opening++)
        opening->index /= total;
    return MRCM_OK;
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
        own[count - 1].share += opening->owner < MRCM_SIDES ? 1.0 : opening->index;
    }
    mrcm_gathered all;
    MRCM_TRY(mrcm_ranks_gather(model->grid.ranks, own, count, sizeof *own, &model->arena, &all, error));
    mrcm_release(&model->arena, own);
    model->contacts = all.items;
    model->contact_count = all.count;
    return MRCM_OK;
}

mrcm_status mrcm_find_openings(mrcm_model *model, mrcm_error *error)
{
    const mrcm_wells *wells = model->wells;
    size_t most = 0;
    for (int side = 0; side < MRCM_SIDES; side++) {
        const mrcm_box box = side_cells(model, side);
        most += mrcm_volume(box.size);
    }
    for (int well = 0; well < wells->count; well++)
        most += wells->well[well].cells.size[2];
    model->owner_count = MRCM_SIDES + wells->count;
    MRCM_NEW(&model->arena, model->openings, most, error);
    MRCM_NEW(&model->arena, model->first_opening, model->owner_count + 1, error);
    MRCM_NEW(&model->arena, model->open_layers, wells->count, error);

    for (int owner = 0; owner < model->owner_count; owner++) {
        const int well = owner - MRCM_SIDES;
        if (well < 0)
            open_side(model, owner);
        else if (open_well(model, well, error) != MRCM_OK)
            return blame(&wells->well[well], error);
        model->first_opening[owner + 1] = model->opening_count;
    }
    for (int well = 0; well < wells->count; well++)
        MRCM_TRY(complete_well(model, well, error));
    return gather_contacts(model, error);
}
