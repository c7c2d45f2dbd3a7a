/* Multipliers and edits act in the order in which they are written: TRANX starts from the geometry times the
 * multipliers so far, and only those that come later scale what it then becomes. */
#include "io/grid/build.h"

#include "io/grid/corners.h"
#include "io/grid/multipliers.h"
#include "io/grid/pairs.h"
#include "io/grid/pinch.h"
#include "io/rock/assembly.h"
#include "io/rock/formats/eclipse.h"
#include "io/rock/formats/eclipse_arrays.h"
#include "model/corners/derivation.h"
#include "model/corners/faults.h"
#include "model/grid/connections.h"
#include "model/units.h"

#include <math.h>

/* In Eclipse's unit. It drops the connections that it finds if they are weaker, and so does OPM. */
static const double WEAKEST_CONNECTION = 1e-6;

static const char *const CALCULATED[] = {"TRANX", "TRANY", "TRANZ", "PORV", "DEPTH"};
enum { PORV = 3, DEPTH, CALCULATED_COUNT = MRCM_CALCULATED_ARRAYS };

/* NULL if it has no values. */
static mrcm_deck_array *array_of(mrcm_grid_file *grid, int kind)
{
    const int array = mrcm_array_of_keyword(&grid->reader, mrcm_span_of(CALCULATED[kind]));
    return array >= 0 && grid->reader.arrays[array].values ? &grid->reader.arrays[array] : NULL;
}

static mrcm_status assemble_properties(mrcm_grid_file *grid, const mrcm_monitor *monitor, mrcm_rock **rock,
                                       mrcm_error *error)
{
    if (grid->reader.rock->cells[0] == 0)
        return mrcm_fail_at(error, grid->reader.rock->path, 0, "expected DIMENS or SPECGRID, found neither");
    mrcm_finish_deck_arrays(&grid->reader);
    MRCM_TRY(mrcm_place_deck_arrays(&grid->reader, &grid->geometry, error));
    mrcm_arena scratch = {0};
    mrcm_rock_file file = *grid->reader.rock;
    file.arena = &scratch;
    file.monitor = monitor;
    const mrcm_box whole = {.size = {file.cells[0], file.cells[1], file.cells[2]}};
    const mrcm_status status = mrcm_assemble_rock(file.options, &file, &whole, rock, error);
    mrcm_arena_release(&scratch);
    return status;
}

/* OLDTRAN gives both cells of a face the mean of their net areas, each weighted by the other's length. */
static void average_areas(const mrcm_grid_file *grid, mrcm_rock *rock)
{
    const double *size = rock->geometry[MRCM_GEOMETRY_CELL_SIZE], *net = grid->reader.arrays[MRCM_NET_TO_GROSS].values;
    MRCM_FOR_BOX (at, rock->grid.cells) {
        for (int axis = 0; axis < 3; axis++) {
            const int first = mrcm_grid_cell(&rock->grid, at), cell[2] = {first, first + rock->grid.stride[axis]};
            if (at[axis] + 1 == rock->grid.cells[axis] || !rock->active[cell[0]] || !rock->active[cell[1]])
                continue;
            double area[2], length[2];
            for (int end = 0; end < 2; end++) {
                const double *own = size + 3 * cell[end];
                length[end] = own[axis];
                area[end] = own[(axis + 1) % 3] * own[(axis + 2) % 3] * (net && axis < 2 ? net[cell[end]] : 1.0);
            }
            const double mean = (length[1] * area[0] + length[0] * area[1]) / (length[0] + length[1]);
            for (int end = 0; end < 2; end++)
                mrcm_halves_of(rock, cell[end])[2 * axis + !end] *= area[end] > 0.0 ? mean / area[end] : 0.0;
        }
    }
}

/* With no multiplier or edit yet. */
static mrcm_status make_plain_rock(mrcm_grid_file *grid, const mrcm_monitor *monitor, mrcm_rock **result,
                                   mrcm_error *error)
{
    MRCM_TRY(assemble_properties(grid, monitor, result, error));
    mrcm_rock *rock = *result;
    rock->stated_units = grid->units != MRCM_UNITS_CONSISTENT ? grid->units
                         : grid->grid_unit == 0.3048          ? MRCM_UNITS_FIELD
                                                              : MRCM_UNITS_METRIC;
    MRCM_TRY(mrcm_find_corners(grid, rock, monitor, error));
    const bool are_blocks = grid->method == MRCM_AS_FITS_GRID ? !grid->geometry.pillars && !grid->geometry.node_depths
                                                              : grid->method != MRCM_NEWTRAN;
    MRCM_TRY(mrcm_derive_from_corners(rock, are_blocks ? MRCM_BLOCKS : MRCM_CORNER_POINTS, monitor, error));
    if (rock->permeability && grid->method == MRCM_OLDTRAN)
        average_areas(grid, rock);
    if (rock->permeability && !are_blocks)
        mrcm_shut_gaps(&grid->pinch, rock, array_of(grid, 2) ? NULL : monitor);
    if (grid->has_only_stated_pairs)
        MRCM_TRY(mrcm_rock_set_connections(rock, NULL, 0, error));
    return MRCM_OK;
}

static bool has_face(const mrcm_rock *rock, const int at[3], int axis)
{
    const int cell = mrcm_grid_cell(&rock->grid, at);
    return at[axis] + 1 < rock->grid.cells[axis] && rock->active[cell] && rock->active[cell + rock->grid.stride[axis]];
}

/* Of a cell's pore volume, or of its face along an axis. */
static double multiplier_at(const mrcm_multipliers *all, const mrcm_rock *rock, int kind, const int at[3])
{
    const int cell = mrcm_grid_cell(&rock->grid, at);
    if (kind >= PORV)
        return kind == PORV && all->pore_volume ? all->pore_volume[cell] : 1.0;
    return has_face(rock, at, kind) ? mrcm_multiplier_of(all, (int[]){cell, cell + rock->grid.stride[kind]}, kind, true)
                                    : 1.0;
}

/* With no multiplier. `unit` is that of transmissibility. */
static double plain_value(const mrcm_rock *rock, int kind, const int at[3], double unit)
{
    const int cell = mrcm_grid_cell(&rock->grid, at);
    if (kind >= PORV) {
        const double *values = rock->geometry[kind == PORV ? MRCM_GEOMETRY_PORE_VOLUME : MRCM_GEOMETRY_DEPTH];
        return values ? values[cell] : NAN;
    }
    if (!rock->permeability || !has_face(rock, at, kind))
        return 0.0;
    const int next = cell + rock->grid.stride[kind];
    return unit * mrcm_in_series(mrcm_halves_of(rock, cell)[2 * kind + 1], mrcm_halves_of(rock, next)[2 * kind]);
}

/* Gives values to the cells that have none, and notes the multipliers that are in them. */
static mrcm_status fill_in(mrcm_grid_file *grid, const mrcm_multipliers *all, const mrcm_rock *rock, int kind,
                           mrcm_error *error)
{
    const double unit = mrcm_units_of(rock->stated_units).darcy;
    double *values = array_of(grid, kind)->values, *applied;
    MRCM_NEW(grid->reader.rock->arena, applied, rock->grid.cell_count, error);
    grid->applied[kind] = applied;
    MRCM_FOR_BOX (at, rock->grid.cells) {
        const int cell = mrcm_grid_cell(&rock->grid, at);
        applied[cell] = multiplier_at(all, rock, kind, at);
        if (isnan(values[cell]))
            values[cell] = applied[cell] * plain_value(rock, kind, at, unit);
    }
    return MRCM_OK;
}

static mrcm_status calculate(mrcm_eclipse_reader *reader, mrcm_deck_array *array, mrcm_error *error)
{
    mrcm_grid_file *grid = (mrcm_grid_file *)reader;
    if (!grid->draft)
        MRCM_TRY(make_plain_rock(grid, NULL, &grid->draft, error));
    mrcm_arena scratch = {0};
    mrcm_multipliers all;
    mrcm_status status = mrcm_gather_multipliers(grid, NULL, &scratch, &all, error);
    for (int kind = 0; kind < CALCULATED_COUNT && status == MRCM_OK; kind++)
        if (array == array_of(grid, kind))
            status = fill_in(grid, &all, grid->draft, kind, error);
    mrcm_arena_release(&scratch);
    return status;
}

mrcm_status mrcm_begin_edit_section(mrcm_grid_file *grid, mrcm_error *error)
{
    grid->reader.is_in_edit = true;
    grid->reader.calculate = calculate;
    for (int kind = 0; kind < CALCULATED_COUNT; kind++)
        if (array_of(grid, kind) && !grid->applied[kind])
            MRCM_TRY(calculate(&grid->reader, array_of(grid, kind), error));
    return MRCM_OK;
}

/* The final values of an array that the file gave or edited; NULL if it did neither. */
static mrcm_status complete(mrcm_grid_file *grid, const mrcm_multipliers *all, const mrcm_rock *rock, int kind,
                            const double **values, mrcm_error *error)
{
    const mrcm_deck_array *array = array_of(grid, kind);
    const double unit = mrcm_units_of(rock->stated_units).darcy;
    *values = array ? array->values : NULL;
    if (!array)
        return MRCM_OK;
    if (!grid->applied[kind])
        MRCM_TRY(fill_in(grid, all, rock, kind, error));
    MRCM_FOR_BOX (at, rock->grid.cells) {
        const int cell = mrcm_grid_cell(&rock->grid, at);
        const double then = grid->applied[kind][cell], now = multiplier_at(all, rock, kind, at);
        double *value = &array->values[cell];
        if (kind < PORV ? !has_face(rock, at, kind) : !rock->active[cell])
            continue;
        if (!isfinite(*value) || (*value < 0.0 && kind != DEPTH))
            return mrcm_fail_at(error, array->path, array->lines[cell],
                                "%s, " MRCM_CELL_FORMAT ": expected a number%s, found %g", CALCULATED[kind],
                                MRCM_CELL(&rock->grid, cell), kind == DEPTH ? "" : " of 0 or more", *value);
        if (now != then)
            *value = then > 0.0 ? *value * now / then : *value > 0.0 ? *value : now * plain_value(rock, kind, at, unit);
    }
    return MRCM_OK;
}

static mrcm_status edit_cells(mrcm_grid_file *grid, const mrcm_multipliers *all, mrcm_rock *rock, mrcm_error *error)
{
    const double *depth, *given;
    MRCM_TRY(complete(grid, all, rock, DEPTH, &depth, error));
    MRCM_TRY(complete(grid, all, rock, PORV, &given, error));
    if (given && !rock->porosity)
        MRCM_NEW(&rock->arena, rock->geometry[MRCM_GEOMETRY_PORE_VOLUME], rock->grid.cell_count, error);
    double *pore_volume = rock->geometry[MRCM_GEOMETRY_PORE_VOLUME];
    for (int cell = 0; cell < rock->grid.cell_count; cell++) {
        if (depth && rock->active[cell])
            rock->geometry[MRCM_GEOMETRY_DEPTH][cell] = depth[cell];
        if (pore_volume && rock->active[cell])
            pore_volume[cell] =
                given ? given[cell] : pore_volume[cell] * (all->pore_volume ? all->pore_volume[cell] : 1.0);
    }
    return MRCM_OK;
}

static mrcm_status edit_faces(mrcm_grid_file *grid, const mrcm_multipliers *all, mrcm_rock *rock, mrcm_error *error)
{
    const double unit = mrcm_units_of(rock->stated_units).darcy, *given[3];
    for (int axis = 0; axis < 3; axis++)
        MRCM_TRY(complete(grid, all, rock, axis, &given[axis], error));
    MRCM_FOR_BOX (at, rock->grid.cells) {
        for (int axis = 0; axis < 3; axis++) {
            if (!has_face(rock, at, axis))
                continue;
            const int first = mrcm_grid_cell(&rock->grid, at), cell[2] = {first, first + rock->grid.stride[axis]};
            double *lower = &mrcm_halves_of(rock, cell[0])[2 * axis + 1],
                   *upper = &mrcm_halves_of(rock, cell[1])[2 * axis];
            const double factor = given[axis] ? 1.0 : mrcm_multiplier_of(all, cell, axis, true);
            if (given[axis])
                mrcm_set_in_series(lower, upper, given[axis][first] / unit);
            *lower *= factor;
            *upper *= factor;
        }
    }
    return MRCM_OK;
}

/* The first `across_faults` of the connections still lack their multipliers. */
static void edit_connections(const mrcm_multipliers *all, mrcm_rock *rock, int across_faults)
{
    const double unit = mrcm_units_of(rock->stated_units).darcy;
    for (int index = 0; index < rock->connection_count; index++) {
        double *half = rock->connections[index].half_transmissibility, factor = 1.0;
        const int cell[2] = {(int)rock->connections[index].cell[0], (int)rock->connections[index].cell[1]};
        const int axis = mrcm_grid_index(&rock->grid, cell[0], 0) == mrcm_grid_index(&rock->grid, cell[1], 0);
        if (index < across_faults)
            factor = mrcm_multiplier_of(all, cell, axis, false);
        if (unit * factor * mrcm_in_series(half[0], half[1]) < WEAKEST_CONNECTION)
            factor = 0.0;
        half[0] *= factor;
        half[1] *= factor;
    }
}

/* A user may give the grid the missing array later, and would then expect the multipliers to act. */
static void warn_of_unused_multipliers(const mrcm_grid_file *grid, const mrcm_multipliers *all, const mrcm_rock *rock)
{
    const mrcm_rock_file *file = grid->reader.rock;
    bool has_any = grid->multregt_count > 0 || grid->pair_count > 0;
    for (int side = 0; side < 6; side++)
        has_any |= all->side[side] != NULL;
    if (has_any && !rock->permeability)
        mrcm_warn(file->monitor, "%s: it has no permeability, so its multipliers and NNC are not kept", file->path);
    if (all->pore_volume && !rock->geometry[MRCM_GEOMETRY_PORE_VOLUME])
        mrcm_warn(file->monitor, "%s: it has no porosity, so its multipliers of pore volume are not kept", file->path);
}

static mrcm_status edit_rock(mrcm_grid_file *grid, mrcm_rock *rock, mrcm_error *error)
{
    const int across_faults = rock->connection_count;
    mrcm_multipliers all;
    MRCM_TRY(mrcm_gather_multipliers(grid, grid->reader.rock->monitor, grid->reader.rock->arena, &all, error));
    MRCM_TRY(edit_cells(grid, &all, rock, error));
    MRCM_TRY(mrcm_pinch_out(&all, rock, error));
    warn_of_unused_multipliers(grid, &all, rock);
    if (!rock->permeability)
        return MRCM_OK;
    MRCM_TRY(edit_faces(grid, &all, rock, error));
    edit_connections(&all, rock, across_faults);
    return mrcm_apply_cell_pairs(&all, rock, error);
}

mrcm_status mrcm_build_grid(mrcm_grid_file *grid, mrcm_rock **rock, mrcm_error *error)
{
    mrcm_rock_file *file = grid->reader.rock;
    grid->reader.calculate = NULL;
    grid->reader.is_in_edit = false;
    mrcm_rock_destroy(grid->draft);
    grid->draft = NULL;
    MRCM_TRY(make_plain_rock(grid, file->monitor, rock, error));
    MRCM_TRY(edit_rock(grid, *rock, error));
    const mrcm_status status = mrcm_check_derived(*rock, error);
    if (status != MRCM_OK) {
        mrcm_add_place(error, file->path, 0);
        return status;
    }
    mrcm_put_on_map(grid, *rock);
    return MRCM_OK;
}
