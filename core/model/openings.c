#include "model/openings.h"

#include <math.h>

/* The layer of cells along a side; empty if the side is closed. */
static mrcm_box side_cells(const mrcm_model *model, int side)
{
    const int *cells = model->grid.cells, axis = side / 2;
    const bool open = model->side_condition[side] == MRCM_SIDE_PRESSURE ||
                      (model->side_condition[side] == MRCM_SIDE_FLUX && model->side_value[side] != 0.0);
    mrcm_box box = {.size = {cells[0], cells[1], cells[2]}};
    box.start[axis] = side % 2 ? cells[axis] - 1 : 0;
    box.size[axis] = open ? 1 : 0;
    return box;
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
    const int first = model->opening_count;
    double total = 0.0;
    for (int layer = 0; layer < well->cells.size[2]; layer++) {
        const int cell = mrcm_grid_cell(&model->grid, well->cells.start) + layer * model->grid.stride[2];
        double index = source_weight(model, cell);
        if (well->radius > 0.0)
            MRCM_TRY(well_index(model, well, cell, &index, error));
        if (index > 0.0)
            model->openings[model->opening_count++] = (mrcm_opening){cell, MRCM_SIDES + number, index};
        total += index;
    }
    if (model->opening_count == first)
        return mrcm_fail(error, MRCM_BAD_INPUT, "it lies wholly in inactive or sealed cells");
    for (int opening = first; opening < model->opening_count && well->radius == 0.0; opening++)
        model->openings[opening].index /= total;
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

    for (int owner = 0; owner < model->owner_count; owner++) {
        const int well = owner - MRCM_SIDES;
        if (well < 0) {
            open_side(model, owner);
        } else if (open_well(model, well, error) != MRCM_OK) {
            mrcm_add_context(error, "Wells, line %d, well %s", wells->well[well].line, wells->well[well].name);
            return MRCM_BAD_INPUT;
        }
        model->first_opening[owner + 1] = model->opening_count;
    }
    return MRCM_OK;
}
