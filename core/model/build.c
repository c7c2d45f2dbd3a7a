#include "model/build.h"

#include "base/sets.h"
#include "model/aquifers/aquifers.h"
#include "model/cells.h"
#include "model/fluid/phases.h"
#include "model/openings.h"
#include "model/pieces.h"
#include "model/wells/parser.h"

#include <string.h>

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
                         const mrcm_fluid_tables *tables, mrcm_error *error)
{
    model->grid = rock->grid;
    model->units = mrcm_units_of(options->units);
    for (int axis = 0; axis < 3; axis++) {
        model->gravity[axis] = model->units.weight * options->gravity[axis];
        model->has_gravity |= options->gravity[axis] != 0.0;
    }
    model->upwinding = options->upwinding;
    model->is_black_oil = options->upwinding == MRCM_UPWIND_PHASE_POTENTIAL;
    memcpy(model->side_condition, options->side_condition, sizeof model->side_condition);
    memcpy(model->side_value, options->side_value, sizeof model->side_value);

    MRCM_TRY(mrcm_take_cells(model, rock, options->porosity, error));
    MRCM_TRY(mrcm_take_phases(model, rock, options, tables, error));
    MRCM_TRY(mrcm_attach_aquifers(model, options->aquifers, error));
    MRCM_TRY(label_regions(model, error));
    const mrcm_outline whole = mrcm_outline_of(rock->grid.whole, rock->grid.spacing, rock->grid.origin);
    MRCM_TRY(mrcm_wells_parse(&whole, options->wells, &model->wells, error));
    model->is_black_oil |= model->wells->is_advanced;
    return mrcm_find_openings(model, rock, options->gravity, error);
}

mrcm_status mrcm_model_create(const mrcm_rock *rock, const mrcm_options *options, const mrcm_fluid_tables *tables,
                              mrcm_model **model, mrcm_error *error)
{
    *model = NULL;
    if (!rock->permeability)
        return mrcm_fail(error, MRCM_BAD_INPUT, "the rock has no permeability");
    MRCM_NEW_OBJECT(*model, error);
    const mrcm_status status = build(*model, rock, options, tables ? tables : &(mrcm_fluid_tables){0}, error);
    if (status != MRCM_OK) {
        mrcm_model_destroy(*model);
        *model = NULL;
    }
    return status;
}
