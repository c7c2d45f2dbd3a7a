#include "model/wells/peaceman.h"

#include <math.h>

/* A cell as a well along one of its axes sees it. */
typedef struct section {
    double permeability, equivalent_radius, length;
} section;

double mrcm_equivalent_radius(const double permeability[2], const double size[2])
{
    const double ratio = sqrt(permeability[1] / permeability[0]);
    return 0.28 * sqrt(ratio * size[0] * size[0] + size[1] * size[1] / ratio) / (sqrt(ratio) + 1.0 / sqrt(ratio));
}

/* The rock's Kx and Ky include `net_to_gross`, which belongs to the thickness. */
static section section_of(const mrcm_model *model, int cell, int axis, double net_to_gross)
{
    double k[3], size[3];
    for (int other = 0; other < 3; other++) {
        k[other] = model->permeability[other][cell] / (other < 2 ? net_to_gross : 1.0);
        size[other] = mrcm_model_size(model, other, cell) * (other < 2 ? 1.0 : net_to_gross);
    }
    const int a = (axis + 1) % 3, b = (axis + 2) % 3;
    if (k[a] == 0.0 || k[b] == 0.0)
        return (section){0};
    return (section){sqrt(k[a] * k[b]), mrcm_equivalent_radius((double[]){k[a], k[b]}, (double[]){size[a], size[b]}),
                     size[axis]};
}

static mrcm_status refuse_radius(const mrcm_model *model, int cell, section across, double radius, mrcm_error *error)
{
    return mrcm_fail(error, MRCM_BAD_INPUT, "radius=%g is not below the equivalent radius, %g, of " MRCM_CELL_FORMAT,
                     radius, across.equivalent_radius, MRCM_CELL(&model->grid, cell));
}

/* A well as wide as its cell has only its skin to resist the flow. */
static mrcm_status find_index(const mrcm_model *model, int cell, section across, double radius, double skin,
                              double *index, mrcm_error *error)
{
    *index = 0.0;
    if (across.permeability == 0.0 || across.equivalent_radius == 0.0)
        return MRCM_OK;
    const double resistance = fmax(log(across.equivalent_radius / radius), 0.0) + skin;
    if (resistance <= 0.0 && radius >= across.equivalent_radius)
        return refuse_radius(model, cell, across, radius, error);
    if (resistance <= 0.0)
        return mrcm_fail(error, MRCM_BAD_INPUT, "skin=%g must be above %g in " MRCM_CELL_FORMAT, skin,
                         skin - resistance, MRCM_CELL(&model->grid, cell));
    *index = model->units.darcy * 2.0 * M_PI * across.permeability * across.length / resistance;
    return MRCM_OK;
}

mrcm_status mrcm_well_index(const mrcm_model *model, const mrcm_well *well, int cell, const double span[3],
                            double *index, mrcm_error *error)
{
    if (well->radius == 0.0) {
        const double horizontal = 0.5 * (model->permeability[0][cell] + model->permeability[1][cell]);
        *index = horizontal > 0.0 ? horizontal : model->permeability[2][cell];
        return MRCM_OK;
    }
    *index = 0.0;
    for (int axis = 0; axis < 3; axis++) {
        const section across = section_of(model, cell, axis, 1.0);
        if (span[axis] == 0.0 || across.permeability == 0.0)
            continue;
        if (well->radius >= across.equivalent_radius)
            return refuse_radius(model, cell, across, well->radius, error);
        double whole;
        MRCM_TRY(find_index(model, cell, across, well->radius, well->skin, &whole, error));
        *index = hypot(*index, span[axis] * whole);
    }
    return MRCM_OK;
}

mrcm_status mrcm_connection_index(const mrcm_model *model, const mrcm_connection_data *data, int cell, double *index,
                                  mrcm_error *error)
{
    if (!isnan(data->factor)) {
        *index = data->factor;
        return MRCM_OK;
    }
    section across = section_of(model, cell, data->axis, data->net_to_gross);
    if (!isnan(data->kh))
        across = (section){data->kh, across.equivalent_radius, 1.0};
    if (!isnan(data->r0))
        across.equivalent_radius = data->r0;
    return find_index(model, cell, across, data->radius, data->skin, index, error);
}
