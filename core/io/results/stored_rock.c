#include "io/results/stored_rock.h"

#include "io/results/rank_parts.h"
#include "mrcm/mesh.h"

#include <string.h>

_Static_assert(MRCM_DATA_CELL_SIZE + MRCM_GEOMETRY_ARRAYS == MRCM_DATA_CONNECTION_CELLS, "each array needs a data set");

mrcm_status mrcm_copy_rock(const mrcm_rock *rock, mrcm_rock **result, mrcm_error *error)
{
    MRCM_TRY(mrcm_rock_create_on(&rock->grid, result, error));
    mrcm_rock *copy = *result;
    copy->stated_units = rock->stated_units;
    copy->origin_from_file = rock->origin_from_file;
    memcpy(copy->origin_from_corner, rock->origin_from_corner, sizeof copy->origin_from_corner);
    if (rock->account) {
        copy->account = mrcm_copy_text(&copy->arena, rock->account, strlen(rock->account), error);
        if (!copy->account)
            return MRCM_NO_MEMORY;
    }
    if (rock->active)
        MRCM_TRY(mrcm_rock_set_active(copy, rock->active, error));
    if (rock->permeability)
        MRCM_TRY(mrcm_rock_set_permeability(copy, rock->permeability, rock->components, error));
    if (rock->porosity)
        MRCM_TRY(mrcm_rock_set_porosity(copy, rock->porosity, error));
    for (int array = 0; array < MRCM_GEOMETRY_ARRAYS; array++)
        if (rock->geometry[array])
            MRCM_TRY(mrcm_rock_set_geometry(copy, array, rock->geometry[array], error));
    for (mrcm_rock_array which = 0; which < MRCM_ROCK_ARRAYS; which++)
        MRCM_TRY(mrcm_rock_set_array(copy, which, rock->arrays[which], error));
    return mrcm_rock_set_connections(copy, rock->connections, rock->connection_count, error);
}

void mrcm_plan_rock_shape(const mrcm_rock *rock, mrcm_result_shape *shape)
{
    for (int axis = 0; axis < 3; axis++)
        shape->cells[axis] = rock->grid.whole[axis];
    shape->permeability_components = rock->components;
    for (int array = 0; array < MRCM_GEOMETRY_ARRAYS; array++)
        shape->has_geometry[array] = rock->geometry[array];
    for (int which = 0; which < MRCM_ROCK_ARRAYS; which++)
        shape->has_array[which] = rock->arrays[which];
    shape->connection_count = rock->connection_count;
}

/* All that every rank holds whole. */
static mrcm_status write_outline(const mrcm_result_file *file, const mrcm_rock *rock, mrcm_arena *scratch,
                                 mrcm_error *error)
{
    const size_t ends = 2 * (size_t)rock->connection_count;
    int64_t *cells;
    double *halves;
    MRCM_NEW(scratch, cells, ends, error);
    MRCM_NEW(scratch, halves, ends, error);
    for (size_t end = 0; end < ends; end++) {
        cells[end] = rock->connections[end / 2].cell[end % 2];
        halves[end] = rock->connections[end / 2].half_transmissibility[end % 2];
    }
    const int64_t parts = mrcm_result_geometry_parts(&file->shape), arrays = mrcm_result_array_count(&file->shape);
    MRCM_TRY(mrcm_result_write(file, MRCM_DATA_SPACING, 0, 1, rock->grid.spacing, error));
    MRCM_TRY(mrcm_result_write(file, MRCM_DATA_ORIGIN, 0, 1, rock->grid.origin, error));
    MRCM_TRY(mrcm_result_write(file, MRCM_DATA_GEOMETRY_PARTS, 0, 1, &parts, error));
    MRCM_TRY(mrcm_result_write(file, MRCM_DATA_ARRAY_COUNT, 0, 1, &arrays, error));
    MRCM_TRY(mrcm_result_write(file, MRCM_DATA_CONNECTION_CELLS, 0, 1, cells, error));
    return mrcm_result_write(file, MRCM_DATA_CONNECTION_HALVES, 0, 1, halves, error);
}

/* For XDMF, which cannot leave a cell out: one that takes no part shrinks to its first corner. */
static mrcm_status write_hexahedra(const mrcm_result_file *file, const mrcm_rock *rock, mrcm_arena *scratch,
                                   mrcm_error *error)
{
    const mrcm_grid *grid = &rock->grid;
    double *numbers;
    MRCM_NEW(scratch, numbers, 8 * (size_t)grid->cell_count, error);
    for (int cell = 0; cell < grid->cell_count; cell++) {
        long long vertices[8];
        const bool is_shown = mrcm_rock_hexahedron(rock, cell, vertices);
        for (int vertex = 0; vertex < 8; vertex++) {
            const long long held = is_shown ? vertices[vertex] : 8LL * cell;
            numbers[8 * (size_t)cell + vertex] = (double)(8 * mrcm_grid_whole_cell(grid, (int)(held / 8)) + held % 8);
        }
    }
    MRCM_TRY(mrcm_grid_exchange_tuples(grid, numbers, 8, error)); /* a halo's rim does not see all its neighbours */
    return mrcm_write_cells(file, grid, MRCM_DATA_HEXAHEDRA, 0, numbers, 8, NULL, error);
}

mrcm_status mrcm_write_rock(const mrcm_result_file *file, const mrcm_rock *rock, mrcm_arena *scratch, mrcm_error *error)
{
    const mrcm_grid *grid = &rock->grid;
    if (file)
        MRCM_TRY(write_outline(file, rock, scratch, error));
    for (int array = 0, components; array < MRCM_GEOMETRY_ARRAYS; array++) {
        const double *values = mrcm_rock_geometry(rock, array, &components);
        if (values)
            MRCM_TRY(mrcm_write_cells(file, grid, MRCM_DATA_CELL_SIZE + array, 0, values, components, NULL, error));
    }
    if (rock->geometry[MRCM_GEOMETRY_CORNERS])
        MRCM_TRY(write_hexahedra(file, rock, scratch, error));
    for (int which = 0; which < MRCM_ROCK_ARRAYS; which++)
        if (rock->arrays[which])
            MRCM_TRY(
                mrcm_write_cells(file, grid, MRCM_DATA_FIRST_ARRAY + which, 0, rock->arrays[which], 1, NULL, error));
    double *active;
    MRCM_NEW(scratch, active, grid->cell_count, error);
    for (int cell = 0; cell < grid->cell_count; cell++)
        active[cell] = mrcm_rock_is_active(rock, cell);
    MRCM_TRY(mrcm_write_cells(file, grid, MRCM_DATA_ACTIVE, 0, active, 1, NULL, error));
    MRCM_TRY(
        mrcm_write_cells(file, grid, MRCM_DATA_PERMEABILITY, 0, rock->permeability, rock->components, NULL, error));
    return mrcm_write_cells(file, grid, MRCM_DATA_POROSITY, 0, rock->porosity, 1, NULL, error);
}

mrcm_status mrcm_read_stored_connections(const mrcm_result_file *file, mrcm_arena *arena, mrcm_connection **connections,
                                         mrcm_error *error)
{
    const mrcm_result_shape *shape = &file->shape;
    const int64_t count = shape->connection_count;
    if (count > MRCM_MAX_CONNECTIONS)
        return mrcm_result_damaged(file, MRCM_DATA_CONNECTION_CELLS, error);
    MRCM_TRY(mrcm_check_memory(3.0 * sizeof **connections * (double)count, "the list of connections", error));
    int64_t *cells;
    double *halves;
    MRCM_NEW(arena, *connections, count, error);
    MRCM_NEW(arena, cells, 2 * count, error);
    MRCM_NEW(arena, halves, 2 * count, error);
    MRCM_TRY(mrcm_result_read(file, MRCM_DATA_CONNECTION_CELLS, 0, 1, cells, error));
    MRCM_TRY(mrcm_result_read(file, MRCM_DATA_CONNECTION_HALVES, 0, 1, halves, error));
    for (int64_t end = 0; end < 2 * count; end++) {
        if (cells[end] < 0 || cells[end] >= shape->cells[0] * shape->cells[1] * shape->cells[2])
            return mrcm_result_damaged(file, MRCM_DATA_CONNECTION_CELLS, error);
        (*connections)[end / 2].cell[end % 2] = cells[end];
        (*connections)[end / 2].half_transmissibility[end % 2] = halves[end];
    }
    mrcm_release(arena, cells);
    mrcm_release(arena, halves);
    return MRCM_OK;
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
    MRCM_TRY(mrcm_rock_set_porosity(*rock, values, error));
    for (int array = 0; array < MRCM_GEOMETRY_ARRAYS; array++) {
        if (!file->shape.has_geometry[array])
            continue;
        MRCM_TRY(read_cells(file, grid, MRCM_DATA_CELL_SIZE + array, scratch, &values, error));
        MRCM_TRY(mrcm_rock_set_geometry(*rock, array, values, error));
    }
    for (int which = 0; which < MRCM_ROCK_ARRAYS; which++) {
        if (!file->shape.has_array[which])
            continue;
        MRCM_TRY(read_cells(file, grid, MRCM_DATA_FIRST_ARRAY + which, scratch, &values, error));
        MRCM_TRY(mrcm_rock_set_array(*rock, which, values, error));
    }
    mrcm_connection *connections;
    MRCM_TRY(mrcm_read_stored_connections(file, scratch, &connections, error));
    return mrcm_rock_set_connections(*rock, connections, (int)file->shape.connection_count, error);
}
