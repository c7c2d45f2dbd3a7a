#include "model/wells/completions.h"

#include <limits.h>
#include <math.h>

/* Peaceman's index for a vertical well in an anisotropic cell; zero if the cell is sealed along x or y. */
static mrcm_status well_index(const mrcm_model *model, const mrcm_well *well, int cell, double *index,
                              mrcm_error *error)
{
    const double kx = model->permeability[0][cell], ky = model->permeability[1][cell],
                 dx = mrcm_model_size(model, 0, cell), dy = mrcm_model_size(model, 1, cell);
    *index = 0.0;
    if (kx == 0.0 || ky == 0.0)
        return MRCM_OK;
    const double ratio = sqrt(ky / kx);
    const double equivalent_radius = 0.28 * sqrt(ratio * dx * dx + dy * dy / ratio) / (sqrt(ratio) + 1.0 / sqrt(ratio));
    const double resistance = log(equivalent_radius / well->radius) + well->skin;
    if (well->radius >= equivalent_radius)
        return mrcm_fail(error, MRCM_BAD_INPUT,
                         "radius=%g is not below the equivalent radius, %g, of " MRCM_CELL_FORMAT, well->radius,
                         equivalent_radius, MRCM_CELL(&model->grid, cell));
    if (resistance <= 0.0)
        return mrcm_fail(error, MRCM_BAD_INPUT, "skin=%g must be above %g in " MRCM_CELL_FORMAT, well->skin,
                         well->skin - resistance, MRCM_CELL(&model->grid, cell));
    *index = model->units.darcy * 2.0 * M_PI * sqrt(kx * ky) * mrcm_model_size(model, 2, cell) / resistance;
    return MRCM_OK;
}

static double source_weight(const mrcm_model *model, int cell)
{
    const double horizontal = 0.5 * (model->permeability[0][cell] + model->permeability[1][cell]);
    return horizontal > 0.0 ? horizontal : model->permeability[2][cell];
}

static mrcm_status blame(const mrcm_well *well, mrcm_error *error)
{
    mrcm_add_context(error, "Wells, line %d, well %s", well->line, well->name);
    return MRCM_BAD_INPUT;
}

mrcm_status mrcm_open_well(mrcm_model *model, int number, mrcm_error *error)
{
    const mrcm_well *well = &model->wells->well[number];
    for (int layer = 0; layer < well->cells.size[2]; layer++) {
        const int cell = mrcm_grid_own_cell(&model->grid, mrcm_box_layers(well->cells, 2, layer, 1).start);
        if (cell < 0)
            continue;
        double index = source_weight(model, cell);
        if (well->radius > 0.0 && well_index(model, well, cell, &index, error) != MRCM_OK)
            return blame(well, error);
        if (index > 0.0)
            model->openings[model->opening_count++] =
                (mrcm_opening){cell, MRCM_SIDES + number, index, model->potential ? model->potential[cell] : 0.0};
    }
    return MRCM_OK;
}

/* Among equally high openings, the one in the first layer. */
static mrcm_status find_top(mrcm_model *model, int first, int end, mrcm_completion *completion, mrcm_error *error)
{
    const mrcm_grid *grid = &model->grid;
    double least[2] = {INFINITY, INFINITY}; /* of the potential, and of its negative */
    for (int opening = first; opening < end; opening++) {
        least[0] = fmin(least[0], model->openings[opening].potential);
        least[1] = fmin(least[1], -model->openings[opening].potential);
    }
    MRCM_TRY(mrcm_ranks_reduce(grid->ranks, MRCM_LEAST, least, 2, error));
    int top = first;
    while (top < end && model->openings[top].potential != least[0])
        top++;
    const int own_layer = top < end ? mrcm_grid_whole_index(grid, model->openings[top].cell, 2) : INT_MAX;
    int layer = own_layer;
    MRCM_TRY(mrcm_ranks_reduce_integers(grid->ranks, MRCM_LEAST, &layer, 1, error));
    *completion = (mrcm_completion){layer == own_layer ? top : -1, least[0], least[0] == -least[1]};
    return MRCM_OK;
}

mrcm_status mrcm_complete_well(mrcm_model *model, int number, mrcm_error *error)
{
    const mrcm_well *well = &model->wells->well[number];
    const int first = model->first_opening[MRCM_SIDES + number], end = model->first_opening[MRCM_SIDES + number + 1];
    double total = 0.0;
    for (int opening = first; opening < end; opening++)
        total += model->openings[opening].index;
    MRCM_TRY(mrcm_ranks_reduce(model->grid.ranks, MRCM_SUM, &total, 1, error));
    if (total == 0.0) {
        mrcm_set_error(error, MRCM_BAD_INPUT, "it lies wholly in inactive or sealed cells");
        return blame(well, error);
    }
    for (int opening = first; opening < end && well->radius == 0.0; opening++)
        model->openings[opening].index /= total;
    return find_top(model, first, end, &model->completions[number], error);
}
