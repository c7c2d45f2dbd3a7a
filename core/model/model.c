#include "model/model.h"

#include "base/sets.h"
#include "model/openings.h"
#include "model/pieces.h"

#include <math.h>
#include <string.h>

/* From the SI values of a system's units. Both systems use the millidarcy, the centipoise and the day. */
static mrcm_units units_from_si(double length, double pressure, double density, double volume)
{
    const double millidarcy = 1e-10 / 101325.0, centipoise = 1e-3, day = 86400.0;
    return (mrcm_units){.darcy = millidarcy * length * pressure / centipoise * day / volume,
                        .weight = density * length * length / pressure,
                        .volume = length * length * length / volume};
}

static mrcm_units units_of(mrcm_unit_system system)
{
    const double foot = 0.3048, inch = 0.0254, pound = 0.45359237;
    const double psi = pound * 9.80665 / (inch * inch), barrel = 42 * 231 * inch * inch * inch;
    if (system == MRCM_UNITS_METRIC)
        return units_from_si(1.0, 1e5, 1.0, 1.0);
    if (system == MRCM_UNITS_FIELD)
        return units_from_si(foot, psi, pound / (foot * foot * foot), barrel);
    return (mrcm_units){1.0, 1.0, 1.0};
}

static mrcm_status take_rock(mrcm_model *model, const mrcm_rock *rock, double porosity, mrcm_error *error)
{
    const mrcm_grid *grid = &model->grid;
    for (int axis = 0; axis < 3; axis++) {
        model->permeability[axis] = model->permeability[0];
        if (axis < rock->components)
            MRCM_TRY(mrcm_grid_new_padded(grid, &model->arena, &model->permeability[axis], error));
    }
    MRCM_NEW(&model->arena, model->pore_volume, grid->cell_count, error);
    const double volume = model->units.volume * mrcm_grid_face_area(grid, 0) * grid->spacing[0];
    long double total = 0.0;
    for (int cell = 0; cell < grid->cell_count; cell++) {
        const double pore_volume = volume * (rock->porosity ? rock->porosity[cell] : porosity);
        if (!mrcm_rock_is_active(rock, cell) || pore_volume == 0.0)
            continue;
        for (int axis = 0; axis < rock->components; axis++)
            model->permeability[axis][cell] = rock->permeability[(size_t)cell * rock->components + axis];
        model->pore_volume[cell] = pore_volume;
        total += mrcm_grid_owns(grid, cell) ? pore_volume : 0.0;
    }
    model->total_pore_volume = (double)total;
    MRCM_TRY(mrcm_ranks_reduce(grid->ranks, MRCM_SUM, &model->total_pore_volume, 1, error));
    if (model->total_pore_volume == 0.0)
        return mrcm_fail(error, MRCM_BAD_INPUT,
                         "the rock has no active cell: each is switched off, or has zero porosity or permeability");
    return MRCM_OK;
}

static mrcm_status label_regions(mrcm_model *model, mrcm_error *error)
{
    mrcm_pieces pieces;
    int *region;
    MRCM_TRY(mrcm_find_pieces(model, &model->arena, &pieces, error));
    MRCM_NEW(&model->arena, region, pieces.count, error);
    for (int piece = 0; piece < pieces.count; piece++)
        region[piece] = piece;
    for (int index = 0; index < pieces.crossing_count; index++)
        mrcm_join_sets(region, pieces.crossings[index].piece[0], pieces.crossings[index].piece[1]);
    model->regions = (mrcm_regions){mrcm_number_sets(region, pieces.count), pieces.label};
    for (int cell = 0; cell < model->grid.cell_count; cell++)
        pieces.label[cell] = pieces.label[cell] < 0 ? -1 : region[pieces.label[cell]];
    mrcm_release(&model->arena, region);
    return MRCM_OK;
}

static mrcm_status build(mrcm_model *model, const mrcm_rock *rock, const mrcm_options *options,
                         const mrcm_curve_table *table, mrcm_error *error)
{
    model->grid = rock->grid;
    model->units = units_of(options->units);
    for (int axis = 0; axis < 3; axis++) {
        model->gravity[axis] = model->units.weight * options->gravity[axis];
        model->has_gravity |= options->gravity[axis] != 0.0;
    }
    memcpy(model->side_condition, options->side_condition, sizeof model->side_condition);
    memcpy(model->side_value, options->side_value, sizeof model->side_value);
    MRCM_TRY(mrcm_fluid_init(&model->fluid, options, table, &model->arena, error));
    model->initial_saturation = options->initial_saturation;
    model->injected_fraction = mrcm_fluid_fraction(&model->fluid, options->injected_saturation);

    MRCM_TRY(take_rock(model, rock, options->porosity, error));
    MRCM_TRY(label_regions(model, error));
    MRCM_TRY(mrcm_wells_create(rock->grid.whole, rock->grid.spacing, rock->grid.origin, options, &model->wells, error));
    return mrcm_find_openings(model, error);
}

mrcm_status mrcm_model_create(const mrcm_rock *rock, const mrcm_options *options, const mrcm_curve_table *table,
                              mrcm_model **model, mrcm_error *error)
{
    *model = NULL;
    if (!rock->permeability)
        return mrcm_fail(error, MRCM_BAD_INPUT, "the rock has no permeability");
    MRCM_NEW_OBJECT(*model, error);
    const mrcm_status status = build(*model, rock, options, table, error);
    if (status != MRCM_OK) {
        mrcm_model_destroy(*model);
        *model = NULL;
    }
    return status;
}

void mrcm_model_destroy(mrcm_model *model)
{
    if (!model)
        return;
    mrcm_wells_destroy(model->wells);
    mrcm_arena_release(&model->arena);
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
