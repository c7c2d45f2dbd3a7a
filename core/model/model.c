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
