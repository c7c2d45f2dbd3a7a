#include "io/results/stored_rock.h"

#include "io/results/rank_parts.h"

#include <string.h>

mrcm_status mrcm_copy_rock(const mrcm_rock *rock, mrcm_rock **result, mrcm_error *error)
{
    MRCM_TRY(mrcm_rock_create_on(&rock->grid, result, error));
    mrcm_rock *copy = *result;
    copy->stated_units = rock->stated_units;
    copy->origin_from_file = rock->origin_from_file;
    if (rock->active)
        MRCM_TRY(mrcm_rock_set_active(copy, rock->active, error));
    if (rock->permeability)
        MRCM_TRY(mrcm_rock_set_permeability(copy, rock->permeability, rock->components, error));
    return rock->porosity ? mrcm_rock_set_porosity(copy, rock->porosity, error) : MRCM_OK;
}

void mrcm_plan_rock_shape(const mrcm_rock *rock, mrcm_result_shape *shape)
{
    for (int axis = 0; axis < 3; axis++)
        shape->cells[axis] = rock->grid.whole[axis];
    shape->permeability_components = rock->components;
}

mrcm_status mrcm_write_rock(const mrcm_result_file *file, const mrcm_rock *rock, mrcm_arena *scratch, mrcm_error *error)
{
    const mrcm_grid *grid = &rock->grid;
    if (file) {
        MRCM_TRY(mrcm_result_write(file, MRCM_DATA_SPACING, 0, 1, grid->spacing, error));
        MRCM_TRY(mrcm_result_write(file, MRCM_DATA_ORIGIN, 0, 1, grid->origin, error));
    }
    double *active;
    MRCM_NEW(scratch, active, grid->cell_count, error);
    for (int cell = 0; cell < grid->cell_count; cell++)
        active[cell] = mrcm_rock_is_active(rock, cell);
    MRCM_TRY(mrcm_write_cells(file, grid, MRCM_DATA_ACTIVE, 0, active, 1, NULL, error));
    MRCM_TRY(
        mrcm_write_cells(file, grid, MRCM_DATA_PERMEABILITY, 0, rock->permeability, rock->components, NULL, error));
    return mrcm_write_cells(file, grid, MRCM_DATA_POROSITY, 0, rock->porosity, 1, NULL, error);
}

static mrcm_status read_cells(const mrcm_result_file *file, const mrcm_grid *grid, mrcm_data data, mrcm_arena *scratch,
                              void **values, mrcm_error *error)
{
    const mrcm_box held = mrcm_grid_held(grid);
    const mrcm_dataset dataset = mrcm_result_dataset(&file->shape, data);
    *values = mrcm_allocate(scratch, grid->cell_count, dataset.components * dataset.item_size, error);
    return *values ? mrcm_result_read_box(file, data, 0, &held, *values, error) : MRCM_NO_MEMORY;
}

mrcm_status mrcm_read_stored_rock(const mrcm_result_file *file, const mrcm_grid *grid, mrcm_arena *scratch,
                                  mrcm_rock **rock, mrcm_error *error)
{
    MRCM_TRY(mrcm_rock_create_on(grid, rock, error));
    void *values;
    MRCM_TRY(read_cells(file, grid, MRCM_DATA_ACTIVE, scratch, &values, error));
    MRCM_TRY(mrcm_rock_set_active(*rock, values, error));
    MRCM_TRY(read_cells(file, grid, MRCM_DATA_PERMEABILITY, scratch, &values, error));
    MRCM_TRY(mrcm_rock_set_permeability(*rock, values, (int)file->shape.permeability_components, error));
    MRCM_TRY(read_cells(file, grid, MRCM_DATA_POROSITY, scratch, &values, error));
    return mrcm_rock_set_porosity(*rock, values, error);
}
