#include "model/corners/derivation.h"

#include "model/corners/faults.h"
#include "model/corners/hexahedron.h"
#include "model/units.h"

#include <math.h>
#include <string.h>

/* The least that the rock's setters take. */
static const double LEAST_SIZE = 1e-30, LEAST_AMOUNT = 1e-100;

/* The arrays that are derived, and the volumes. */
static const double BYTES_PER_CELL = (3 + 1 + 1 + 6 + 1) * sizeof(double);

static mrcm_status make_arrays(mrcm_rock *rock, mrcm_error *error)
{
    const size_t count = rock->grid.cell_count;
    MRCM_TRY(mrcm_check_memory(BYTES_PER_CELL * (double)count, "the grid's geometry", error));
    MRCM_TRY(mrcm_rock_set_connections(rock, NULL, 0, error));
    for (mrcm_geometry array = 0; array < MRCM_GEOMETRY_CORNERS; array++) {
        int components;
        mrcm_release(&rock->arena, mrcm_rock_geometry(rock, array, &components));
        rock->geometry[array] = NULL;
        if ((array != MRCM_GEOMETRY_PORE_VOLUME || rock->porosity) &&
            (array != MRCM_GEOMETRY_HALF_TRANSMISSIBILITY || rock->permeability))
            MRCM_NEW(&rock->arena, rock->geometry[array], components * count, error);
    }
    if (!rock->active) {
        MRCM_NEW(&rock->arena, rock->active, count, error);
        memset(rock->active, 1, count);
    }
    return MRCM_OK;
}

/* Returns its volume, which is negative if it is left-handed, and zero if it is flat. */
static double measure_cell(mrcm_rock *rock, mrcm_grid_kind kind, int cell)
{
    const mrcm_hexahedron shape = mrcm_hexahedron_of(mrcm_corners_of(rock, cell));
    const double length = sqrt(mrcm_dot(shape.to_upper[2], shape.to_upper[2]));
    const mrcm_vector column = kind == MRCM_ANY_HEXAHEDRA && length > 0.0
                                   ? mrcm_plus((mrcm_vector){0}, 1.0 / length, shape.to_upper[2])
                                   : (mrcm_vector){0.0, 0.0, 1.0};
    double *size = rock->geometry[MRCM_GEOMETRY_CELL_SIZE] + 3 * (size_t)cell;
    mrcm_hexahedron_sizes(&shape, column, size);
    rock->geometry[MRCM_GEOMETRY_DEPTH][cell] = 0.0 - shape.centre.z;
    for (int side = 0; side < 6 && rock->permeability; side++)
        mrcm_halves_of(rock, cell)[side] = mrcm_permeability_along(rock, cell, side / 2) *
                                           mrcm_half_transmissibility(&shape, side / 2, shape.area[side]);
    return size[0] < LEAST_SIZE || size[1] < LEAST_SIZE || size[2] < LEAST_SIZE ? 0.0 : shape.volume;
}

/* The grid's handedness is that of most of its volume. */
static mrcm_status measure_cells(mrcm_rock *rock, mrcm_grid_kind kind, mrcm_arena *scratch, const mrcm_monitor *monitor,
                                 mrcm_error *error)
{
    const int count = rock->grid.cell_count;
    double *volume, total = 0.0, *pore_volume = rock->geometry[MRCM_GEOMETRY_PORE_VOLUME];
    MRCM_NEW(scratch, volume, count, error);
    for (int cell = 0; cell < count; cell++) {
        if (cell % 65536 == 0)
            MRCM_TRY(mrcm_report_progress(monitor, (double)cell / count, "Measuring cells", error));
        volume[cell] = measure_cell(rock, kind, cell);
        total += rock->active[cell] ? volume[cell] : 0.0;
    }
    const double unit = mrcm_units_of(rock->stated_units).volume;
    int crossed = 0, first_crossed = 0;
    for (int cell = 0; cell < count; cell++) {
        const bool is_crossed =
            rock->active[cell] && (volume[cell] * total < 0.0 || mrcm_is_twisted(mrcm_corners_of(rock, cell)));
        if (is_crossed && crossed++ == 0)
            first_crossed = cell;
        rock->active[cell] = rock->active[cell] && !is_crossed && volume[cell] != 0.0;
        if (pore_volume && rock->active[cell])
            pore_volume[cell] = unit * fabs(volume[cell]) * rock->porosity[cell];
    }
    if (crossed > 0)
        mrcm_warn(monitor,
                  MRCM_CELL_FORMAT " has crossed corners, which twist it or turn it inside out, and is made inactive "
                                   "(%d such in all)",
                  MRCM_CELL(&rock->grid, first_crossed), crossed);
    return MRCM_OK;
}

/* Eclipse's correction for dip: the square of the cosine of the line between the centres. */
static void connect_blocks(mrcm_rock *rock)
{
    const mrcm_grid *grid = &rock->grid;
    const double *size = rock->geometry[MRCM_GEOMETRY_CELL_SIZE], *depth = rock->geometry[MRCM_GEOMETRY_DEPTH];
    MRCM_FOR_BOX (at, grid->cells) {
        for (int axis = 0; axis < 2; axis++) {
            const int cell = mrcm_grid_cell(grid, at), next = cell + grid->stride[axis];
            if (at[axis] + 1 == grid->cells[axis] || !rock->active[cell] || !rock->active[next])
                continue;
            const double slope = 2.0 * (depth[next] - depth[cell]) / (size[3 * cell + axis] + size[3 * next + axis]);
            mrcm_halves_of(rock, cell)[2 * axis + 1] /= 1.0 + slope * slope;
            mrcm_halves_of(rock, next)[2 * axis] /= 1.0 + slope * slope;
        }
    }
}

mrcm_status mrcm_derive_from_corners(mrcm_rock *rock, mrcm_grid_kind kind, const mrcm_monitor *monitor,
                                     mrcm_error *error)
{
    if (!rock->geometry[MRCM_GEOMETRY_CORNERS] || rock->grid.ranks)
        return mrcm_fail(error, MRCM_BAD_INPUT, "geometry can be derived only for a whole rock that has corners");
    MRCM_TRY(make_arrays(rock, error));
    mrcm_arena scratch = {0};
    mrcm_status status = measure_cells(rock, kind, &scratch, monitor, error);
    if (status == MRCM_OK && rock->permeability && kind == MRCM_BLOCKS)
        connect_blocks(rock);
    else if (status == MRCM_OK && rock->permeability)
        status = mrcm_connect_across_faults(rock, &scratch, error);
    mrcm_arena_release(&scratch);
    return status;
}

static void set_typical_spacing(mrcm_rock *rock)
{
    const double *size = rock->geometry[MRCM_GEOMETRY_CELL_SIZE];
    double sum[3] = {0.0, 0.0, 0.0};
    int count = 0;
    for (int cell = 0; cell < rock->grid.cell_count; cell++) {
        for (int axis = 0; axis < 3 && rock->active[cell]; axis++)
            sum[axis] += size[3 * cell + axis];
        count += rock->active[cell];
    }
    for (int axis = 0; axis < 3 && count > 0; axis++)
        rock->grid.spacing[axis] = sum[axis] / count;
}

static bool is_open(const mrcm_rock *rock, const mrcm_connection *connection)
{
    for (int end = 0; end < 2; end++)
        if (!rock->active[connection->cell[end]] || connection->half_transmissibility[end] < LEAST_AMOUNT)
            return false;
    return true;
}

mrcm_status mrcm_check_derived(mrcm_rock *rock, mrcm_error *error)
{
    double *half = rock->geometry[MRCM_GEOMETRY_HALF_TRANSMISSIBILITY];
    for (size_t index = 0; half && index < 6 * (size_t)rock->grid.cell_count; index++)
        if (fabs(half[index]) < LEAST_AMOUNT)
            half[index] = 0.0;
    for (mrcm_geometry array = 0; array < MRCM_GEOMETRY_CORNERS; array++)
        if (rock->geometry[array])
            MRCM_TRY(mrcm_rock_set_geometry(rock, array, rock->geometry[array], error));
    int count = 0;
    for (int index = 0; index < rock->connection_count; index++)
        if (is_open(rock, &rock->connections[index]))
            rock->connections[count++] = rock->connections[index];
    set_typical_spacing(rock);
    return mrcm_rock_set_connections(rock, rock->connections, count, error);
}

mrcm_status mrcm_rock_derive_geometry(mrcm_rock *rock, const mrcm_monitor *monitor, mrcm_error *error)
{
    MRCM_TRY(mrcm_derive_from_corners(rock, MRCM_ANY_HEXAHEDRA, monitor, error));
    for (int cell = 0; cell < rock->grid.cell_count && rock->permeability; cell++)
        if (mrcm_permeability_along(rock, cell, 0) + mrcm_permeability_along(rock, cell, 1) +
                mrcm_permeability_along(rock, cell, 2) ==
            0.0)
            rock->active[cell] = 0;
    return mrcm_check_derived(rock, error);
}
