#include "model/model.h"

#include <math.h>

void mrcm_model_destroy(mrcm_model *model)
{
    if (!model)
        return;
    mrcm_wells_destroy(model->wells);
    mrcm_arena_release(&model->arena);
}

double mrcm_model_best_half(const mrcm_model *model, int cell)
{
    double best = 0.0;
    for (int side = 0; side < MRCM_SIDES; side++)
        best = fmax(best, model->half[side][cell]);
    MRCM_FOR_ENDS (end, &model->connections, cell)
        best = fmax(best, model->connections.half[end]);
    return best > 0.0 ? best : model->units.darcy; /* a cell that only wells reach */
}

const char *mrcm_model_owner_name(const mrcm_model *model, int owner)
{
    static const char *const sides[MRCM_SIDES] = {"XMin", "XMax", "YMin", "YMax", "ZMin", "ZMax"};
    return owner < MRCM_SIDES ? sides[owner] : model->wells->well[owner - MRCM_SIDES].name;
}

mrcm_status mrcm_model_take_saturation(const mrcm_model *model, const double *given, double *saturation,
                                       mrcm_error *error)
{
    const double rounding = 1e-6; /* what single precision or a filter's arithmetic may add */
    for (int cell = 0; cell < model->grid.cell_count; cell++) {
        const double value = model->pore_volume[cell] == 0.0 ? 0.0 : given ? given[cell] : model->initial_saturation;
        if (!(value >= -rounding && value <= 1.0 + rounding))
            return mrcm_fail(error, MRCM_BAD_INPUT, MRCM_CELL_FORMAT ": saturation %g is outside [0, 1]",
                             MRCM_CELL(&model->grid, cell), value);
        saturation[cell] = value < 0.0 ? 0.0 : value > 1.0 ? 1.0 : value;
    }
    return MRCM_OK;
}
