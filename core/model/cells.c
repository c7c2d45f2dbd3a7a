#include "model/cells.h"

#include "model/corners/faults.h"
#include "model/corners/hexahedron.h"

#include "model/grid/layout.h"
#include "model/grid/subdomains.h"

#include <math.h>
#include <string.h>

static mrcm_status take_sizes(mrcm_model *model, const double *size, mrcm_error *error)
{
    const size_t count = 3 * (size_t)model->grid.cell_count;
    MRCM_NEW(&model->arena, model->size, count, error);
    memcpy(model->size, size, count * sizeof *size);
    return MRCM_OK;
}

static double bulk_volume(const mrcm_model *model, const mrcm_rock *rock, int cell)
{
    if (rock->geometry[MRCM_GEOMETRY_CORNERS])
        return model->units.volume * fabs(mrcm_hexahedron_of(mrcm_corners_of(rock, cell)).volume);
    return model->units.volume * mrcm_model_area(model, 0, cell) * mrcm_model_size(model, 0, cell);
}

static mrcm_status find_pore_volumes(mrcm_model *model, const mrcm_rock *rock, double porosity, mrcm_error *error)
{
    const mrcm_grid *grid = &model->grid;
    const double *given = rock->geometry[MRCM_GEOMETRY_PORE_VOLUME];
    MRCM_TRY(mrcm_grid_new_padded(grid, &model->arena, &model->pore_volume, error));
    long double total = 0.0;
    for (int cell = 0; cell < grid->cell_count; cell++) {
        if (!mrcm_rock_is_active(rock, cell))
            continue;
        model->pore_volume[cell] =
            given ? given[cell] : bulk_volume(model, rock, cell) * (rock->porosity ? rock->porosity[cell] : porosity);
        const double owned = mrcm_grid_owns(grid, cell) ? model->pore_volume[cell] : 0.0;
        total += owned;
        model->active_count += owned > 0.0;
    }
    model->total_pore_volume = (double)total;
    MRCM_TRY(mrcm_ranks_reduce(grid->ranks, MRCM_SUM, &model->total_pore_volume, 1, error));
    MRCM_TRY(mrcm_ranks_reduce(grid->ranks, MRCM_SUM, &model->active_count, 1, error));
    if (model->total_pore_volume == 0.0)
        return mrcm_fail(error, MRCM_BAD_INPUT,
                         "the rock has no active cell: each is switched off, or has zero porosity or permeability");
    return MRCM_OK;
}

/* One component of the rock's `values`, times `scale`, in the active cells. */
static mrcm_status take_component(mrcm_model *model, const double *values, int components, double scale,
                                  double **result, mrcm_error *error)
{
    MRCM_TRY(mrcm_grid_new_padded(&model->grid, &model->arena, result, error));
    for (int cell = 0; cell < model->grid.cell_count; cell++)
        if (model->pore_volume[cell] > 0.0)
            (*result)[cell] = scale * values[(size_t)cell * components];
    return MRCM_OK;
}

static mrcm_status find_halves_from_sizes(mrcm_model *model, int axis, mrcm_error *error)
{
    double *half;
    MRCM_TRY(take_component(model, model->permeability[axis], 1, 2.0 * model->units.darcy, &half, error));
    for (int cell = 0; cell < model->grid.cell_count; cell++)
        if (half[cell] > 0.0)
            half[cell] *= mrcm_model_area(model, axis, cell) / mrcm_model_size(model, axis, cell);
    model->half[2 * axis] = model->half[2 * axis + 1] = half;
    return MRCM_OK;
}

static mrcm_status find_conductances(mrcm_model *model, const mrcm_rock *rock, mrcm_error *error)
{
    const double *given = rock->geometry[MRCM_GEOMETRY_HALF_TRANSMISSIBILITY];
    for (int axis = 0; axis < 3; axis++) {
        model->permeability[axis] = model->permeability[0];
        if (axis < rock->components)
            MRCM_TRY(take_component(model, rock->permeability + axis, rock->components, 1.0, &model->permeability[axis],
                                    error));
        if (!given)
            MRCM_TRY(find_halves_from_sizes(model, axis, error));
    }
    model->has_halves = given;
    for (int side = 0; given && side < MRCM_SIDES; side++)
        MRCM_TRY(take_component(model, given + side, MRCM_SIDES, model->units.darcy, &model->half[side], error));
    return MRCM_OK;
}

/* The Piola map, which is exact for uniform flow through a skewed cell: each flux, times its edge, over the volume. */
static mrcm_status find_directions(mrcm_model *model, const mrcm_rock *rock, mrcm_error *error)
{
    MRCM_NEW(&model->arena, model->directions, 9 * (size_t)model->grid.cell_count, error);
    for (int cell = 0; cell < model->grid.cell_count; cell++) {
        const mrcm_hexahedron shape = mrcm_hexahedron_of(mrcm_corners_of(rock, cell));
        for (int axis = 0; axis < 3 && model->pore_volume[cell] > 0.0 && shape.volume != 0.0; axis++) {
            const double scale = 2.0 * mrcm_model_area(model, axis, cell) / fabs(shape.volume);
            const mrcm_vector edge = shape.to_upper[axis];
            memcpy(model->directions + 9 * (size_t)cell + 3 * axis,
                   (double[]){scale * edge.x, scale * edge.y, scale * edge.z}, 3 * sizeof(double));
        }
    }
    return MRCM_OK;
}

/* Whether a connection touches an owned cell, and fluid can pass it. Fills in its cells. */
static bool is_needed(const mrcm_model *model, const mrcm_connection *connection, int cell[2])
{
    for (int end = 0; end < 2; end++) {
        cell[end] = mrcm_grid_held_cell(&model->grid, connection->cell[end]);
        if (cell[end] < 0 || model->pore_volume[cell[end]] == 0.0 || connection->half_transmissibility[end] == 0.0)
            return false;
    }
    return mrcm_grid_owns(&model->grid, cell[0]) || mrcm_grid_owns(&model->grid, cell[1]);
}

static mrcm_status take_connections(mrcm_model *model, const mrcm_rock *rock, mrcm_error *error)
{
    mrcm_connections *list = &model->connections;
    int cell[2];
    size_t count = 0;
    for (int number = 0; number < rock->connection_count; number++)
        count += is_needed(model, &rock->connections[number], cell);
    MRCM_NEW(&model->arena, list->number, count, error);
    MRCM_NEW(&model->arena, list->cell, 2 * count, error);
    MRCM_NEW(&model->arena, list->half, 2 * count, error);
    for (int number = 0; number < rock->connection_count; number++) {
        if (!is_needed(model, &rock->connections[number], cell))
            continue;
        for (int end = 0; end < 2; end++) {
            list->cell[2 * list->count + end] = cell[end];
            list->half[2 * list->count + end] =
                model->units.darcy * rock->connections[number].half_transmissibility[end];
        }
        list->number[list->count++] = number;
    }
    const mrcm_layout *layout = model->grid.layout;
    model->is_faulted = layout ? layout->is_faulted : mrcm_is_faulted(model->grid.whole, rock->connection_count);
    return mrcm_connections_index(list, model->grid.cell_count, &model->arena, error);
}

/* Both put zero in the middle of the grid, which keeps the most digits for the differences. */
static void find_potential_in_box(mrcm_model *model)
{
    const mrcm_grid *grid = &model->grid;
    double *potential = model->potential;
    for (int axis = 0; axis < 3; axis++)
        model->zero_depth += model->gravity[axis] / model->head_gradient *
                             (grid->origin[axis] + 0.5 * grid->spacing[axis] * grid->whole[axis]);
    MRCM_FOR_BOX (at, grid->cells) {
        for (int axis = 0; axis < 3; axis++)
            *potential += 0.5 * model->gravity[axis] * grid->spacing[axis] *
                          (2.0 * (grid->offset[axis] + at[axis]) + 1.0 - grid->whole[axis]);
        potential++;
    }
}

/* Along an axis with no open face, there is only the given vector to go by. */
static mrcm_status find_mean_gravity(mrcm_model *model, mrcm_error *error)
{
    const mrcm_grid *grid = &model->grid;
    double sums[3][2] = {{0}}; /* of the drops, and of the distances */
    MRCM_FOR_BOX (at, grid->own.size) {
        const int cell = mrcm_grid_cell(grid, grid->own.start) + mrcm_grid_cell(grid, at);
        for (int axis = 0; axis < 3; axis++) {
            const int upper = cell + grid->stride[axis];
            if (grid->own.start[axis] + at[axis] + 1 < grid->cells[axis] && mrcm_model_is_open(model, axis, cell)) {
                sums[axis][0] += mrcm_model_drop(model, cell, upper);
                sums[axis][1] += 0.5 * (mrcm_model_size(model, axis, cell) + mrcm_model_size(model, axis, upper));
            }
        }
    }
    MRCM_TRY(mrcm_ranks_reduce(grid->ranks, MRCM_SUM, sums[0], 6, error));
    for (int axis = 0; axis < 3; axis++)
        model->gravity[axis] = sums[axis][1] > 0.0 ? sums[axis][0] / sums[axis][1] : model->gravity[axis];
    return MRCM_OK;
}

static mrcm_status find_potential_by_depth(mrcm_model *model, const double *depth, mrcm_error *error)
{
    const mrcm_grid *grid = &model->grid;
    double least[2] = {INFINITY, INFINITY}; /* of the depth, and of its negative */
    for (int cell = 0; cell < grid->cell_count; cell++) {
        if (model->pore_volume[cell] > 0.0) {
            least[0] = fmin(least[0], depth[cell]);
            least[1] = fmin(least[1], -depth[cell]);
        }
    }
    MRCM_TRY(mrcm_ranks_reduce(grid->ranks, MRCM_LEAST, least, 2, error));
    model->zero_depth = 0.5 * (least[0] - least[1]);
    for (int cell = 0; cell < grid->cell_count; cell++)
        if (model->pore_volume[cell] > 0.0)
            model->potential[cell] = mrcm_model_potential_at(model, depth[cell]);
    model->has_depths = true;
    return find_mean_gravity(model, error);
}

static mrcm_status find_slopes_and_top(mrcm_model *model, mrcm_error *error)
{
    const mrcm_grid *grid = &model->grid;
    double top = INFINITY;
    int cell = 0;
    MRCM_FOR_BOX (at, grid->cells) {
        double potential = model->potential[cell];
        for (int axis = 0; axis < 3; axis++) {
            potential -= 0.5 * fabs(model->gravity[axis]) * mrcm_model_size(model, axis, cell);
            if (at[axis] + 1 < grid->cells[axis] && mrcm_model_is_open(model, axis, cell))
                model->slope[axis] =
                    fmax(model->slope[axis],
                         fabs(mrcm_model_drop(model, cell, cell + grid->stride[axis])) / grid->spacing[axis]);
        }
        top = model->pore_volume[cell++] > 0.0 ? fmin(top, potential) : top;
    }
    model->top_potential = top;
    MRCM_TRY(mrcm_ranks_reduce(grid->ranks, MRCM_LEAST, &model->top_potential, 1, error));
    return mrcm_ranks_reduce(grid->ranks, MRCM_GREATEST, model->slope, 3, error);
}

/* Makes the model's gravity, so far the given vector, its mean part along the cells' own axes. */
static mrcm_status turn_gravity(mrcm_model *model, const mrcm_rock *rock, mrcm_vector down, double gravity,
                                mrcm_error *error)
{
    double sums[3][2] = {{0}}; /* of the drops, and of the distances */
    MRCM_FOR_OWN (run, &model->grid, 0, model->grid.cell_count) {
        for (int cell = run.first; cell < run.end; cell++) {
            const mrcm_hexahedron shape = mrcm_hexahedron_of(mrcm_corners_of(rock, cell));
            for (int axis = 0; axis < 3 && model->pore_volume[cell] > 0.0; axis++) {
                sums[axis][0] += 2.0 * mrcm_dot(down, shape.to_upper[axis]);
                sums[axis][1] += mrcm_model_size(model, axis, cell);
            }
        }
    }
    MRCM_TRY(mrcm_ranks_reduce(model->grid.ranks, MRCM_SUM, sums[0], 6, error));
    for (int axis = 0; axis < 3; axis++)
        model->gravity[axis] = gravity * sums[axis][0] / sums[axis][1];
    return MRCM_OK;
}

/* Without depths, down is along the given vector, and the potential's array holds the depths that this gives. */
static mrcm_status find_potential_by_corners(mrcm_model *model, const mrcm_rock *rock, double gravity,
                                             mrcm_error *error)
{
    const double *depth = rock->geometry[MRCM_GEOMETRY_DEPTH], *given = model->gravity;
    const mrcm_vector down = depth ? (mrcm_vector){0.0, 0.0, -1.0}
                                   : (mrcm_vector){given[0] / gravity, given[1] / gravity, given[2] / gravity};
    for (int cell = 0; cell < model->grid.cell_count && !depth; cell++)
        if (model->pore_volume[cell] > 0.0)
            model->potential[cell] = mrcm_dot(down, mrcm_hexahedron_of(mrcm_corners_of(rock, cell)).centre);
    MRCM_TRY(turn_gravity(model, rock, down, gravity, error));
    return find_potential_by_depth(model, depth ? depth : model->potential, error);
}

static mrcm_status find_potential(mrcm_model *model, const mrcm_rock *rock, mrcm_error *error)
{
    const double *depth = rock->geometry[MRCM_GEOMETRY_DEPTH];
    const double gravity = hypot(hypot(model->gravity[0], model->gravity[1]), model->gravity[2]);
    model->head_gradient = gravity;
    MRCM_TRY(mrcm_grid_new_padded(&model->grid, &model->arena, &model->potential, error));
    if (rock->geometry[MRCM_GEOMETRY_CORNERS])
        MRCM_TRY(find_potential_by_corners(model, rock, gravity, error));
    else if (depth)
        MRCM_TRY(find_potential_by_depth(model, depth, error));
    else if (model->size)
        return mrcm_fail(error, MRCM_BAD_INPUT, "Gravity needs the cells' depths, since they have sizes of their own");
    else
        find_potential_in_box(model);
    return find_slopes_and_top(model, error);
}

mrcm_status mrcm_take_cells(mrcm_model *model, const mrcm_rock *rock, double porosity, mrcm_error *error)
{
    if (rock->geometry[MRCM_GEOMETRY_CELL_SIZE])
        MRCM_TRY(take_sizes(model, rock->geometry[MRCM_GEOMETRY_CELL_SIZE], error));
    MRCM_TRY(find_pore_volumes(model, rock, porosity, error));
    MRCM_TRY(find_conductances(model, rock, error));
    MRCM_TRY(take_connections(model, rock, error));
    if (rock->geometry[MRCM_GEOMETRY_CORNERS])
        MRCM_TRY(find_directions(model, rock, error));
    return model->has_gravity ? find_potential(model, rock, error) : MRCM_OK;
}
