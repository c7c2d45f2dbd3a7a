/* In Eclipse's order: what the geometry gives, times the multipliers of GRID; then the values that EDIT sets; then the
 * multipliers of EDIT. */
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
enum { PORV = 3, DEPTH, CALCULATED_COUNT };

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

/* As the GRID section leaves it, from a plain rock. */
static double calculated_value(const mrcm_grid_file *grid, const mrcm_rock *rock, int kind, const int at[3],
                               double unit)
{
    const int cell = mrcm_grid_cell(&rock->grid, at);
    const double *pore_volume = rock->geometry[MRCM_GEOMETRY_PORE_VOLUME], *factor = grid->in_grid.pore_volume;
    if (kind == DEPTH)
        return rock->geometry[MRCM_GEOMETRY_DEPTH][cell];
    if (kind == PORV)
        return !pore_volume ? NAN : pore_volume[cell] * (factor ? factor[cell] : 1.0);
    if (!rock->permeability || !has_face(rock, at, kind))
        return 0.0;
    const int next = cell + rock->grid.stride[kind];
    return unit * mrcm_multiplier_of(&grid->in_grid, (int[]){cell, next}, kind, true) *
           mrcm_in_series(mrcm_halves_of(rock, cell)[2 * kind + 1], mrcm_halves_of(rock, next)[2 * kind]);
}

static void fill_in(const mrcm_grid_file *grid, const mrcm_rock *rock, int kind, double *values)
{
    const double unit = mrcm_units_of(rock->stated_units).darcy;
    MRCM_FOR_BOX (at, rock->grid.cells) {
        if (isnan(*values))
            *values = calculated_value(grid, rock, kind, at, unit);
        values++;
    }
}

static mrcm_status calculate(mrcm_eclipse_reader *reader, mrcm_deck_array *array, mrcm_error *error)
{
    mrcm_grid_file *grid = (mrcm_grid_file *)reader;
    if (!grid->draft)
        MRCM_TRY(make_plain_rock(grid, NULL, &grid->draft, error));
    for (int kind = 0; kind < CALCULATED_COUNT; kind++)
        if (array == array_of(grid, kind))
            fill_in(grid, grid->draft, kind, array->values);
    return MRCM_OK;
}

mrcm_status mrcm_begin_edit_section(mrcm_grid_file *grid, mrcm_error *error)
{
    if (grid->has_reached_edit)
        return MRCM_OK;
    grid->has_reached_edit = true;
    grid->reader.calculate = calculate;
    MRCM_TRY(mrcm_close_multipliers(grid, &grid->in_grid, error));
    for (int kind = 0; kind < CALCULATED_COUNT; kind++)
        if (array_of(grid, kind))
            MRCM_TRY(calculate(&grid->reader, array_of(grid, kind), error));
    return MRCM_OK;
}

/* The values of an array that the file gave or edited, in every cell; NULL if it did neither. */
static mrcm_status complete(mrcm_grid_file *grid, const mrcm_rock *rock, int kind, const double **values,
                            mrcm_error *error)
{
    const mrcm_deck_array *array = array_of(grid, kind);
    *values = array ? array->values : NULL;
    if (!array)
        return MRCM_OK;
    if (!grid->has_reached_edit) /* or else NaN has come from an edit */
        fill_in(grid, rock, kind, array->values);
    MRCM_FOR_BOX (at, rock->grid.cells) {
        const int cell = mrcm_grid_cell(&rock->grid, at);
        const double value = array->values[cell];
        if ((kind < PORV ? has_face(rock, at, kind) : rock->active[cell]) &&
            !(isfinite(value) && (value >= 0.0 || kind == DEPTH)))
            return mrcm_fail_at(error, array->path, array->lines[cell],
                                "%s, " MRCM_CELL_FORMAT ": expected a number%s, found %g", CALCULATED[kind],
                                MRCM_CELL(&rock->grid, cell), kind == DEPTH ? "" : " of 0 or more", value);
    }
    return MRCM_OK;
}

static mrcm_status edit_cells(mrcm_grid_file *grid, mrcm_rock *rock, mrcm_error *error)
{
    const double *depth, *given, *in_grid = grid->in_grid.pore_volume, *in_edit = grid->in_edit.pore_volume;
    MRCM_TRY(complete(grid, rock, DEPTH, &depth, error));
    MRCM_TRY(complete(grid, rock, PORV, &given, error));
    if (given && !rock->porosity)
        MRCM_NEW(&rock->arena, rock->geometry[MRCM_GEOMETRY_PORE_VOLUME], rock->grid.cell_count, error);
    double *pore_volume = rock->geometry[MRCM_GEOMETRY_PORE_VOLUME];
    for (int cell = 0; cell < rock->grid.cell_count; cell++) {
        if (depth && rock->active[cell])
            rock->geometry[MRCM_GEOMETRY_DEPTH][cell] = depth[cell];
        if (pore_volume && rock->active[cell])
            pore_volume[cell] = (given ? given[cell] : pore_volume[cell] * (in_grid ? in_grid[cell] : 1.0)) *
                                (in_edit ? in_edit[cell] : 1.0);
    }
    return MRCM_OK;
}

static mrcm_status edit_faces(mrcm_grid_file *grid, mrcm_rock *rock, mrcm_error *error)
{
    const double unit = mrcm_units_of(rock->stated_units).darcy, *given[3];
    for (int axis = 0; axis < 3; axis++)
        MRCM_TRY(complete(grid, rock, axis, &given[axis], error));
    MRCM_FOR_BOX (at, rock->grid.cells) {
        for (int axis = 0; axis < 3; axis++) {
            if (!has_face(rock, at, axis))
                continue;
            const int first = mrcm_grid_cell(&rock->grid, at), cell[2] = {first, first + rock->grid.stride[axis]};
            double *lower = &mrcm_halves_of(rock, cell[0])[2 * axis + 1],
                   *upper = &mrcm_halves_of(rock, cell[1])[2 * axis];
            double factor = mrcm_multiplier_of(&grid->in_edit, cell, axis, true);
            if (given[axis])
                mrcm_set_in_series(lower, upper, given[axis][first] / unit);
            else
                factor *= mrcm_multiplier_of(&grid->in_grid, cell, axis, true);
            *lower *= factor;
            *upper *= factor;
        }
    }
    return MRCM_OK;
}

/* The first `across_faults` of the connections still lack their multipliers. */
static void edit_connections(const mrcm_grid_file *grid, mrcm_rock *rock, int across_faults)
{
    const double unit = mrcm_units_of(rock->stated_units).darcy;
    for (int index = 0; index < rock->connection_count; index++) {
        double *half = rock->connections[index].half_transmissibility, factor = 1.0;
        const int cell[2] = {(int)rock->connections[index].cell[0], (int)rock->connections[index].cell[1]};
        const int axis = mrcm_grid_index(&rock->grid, cell[0], 0) == mrcm_grid_index(&rock->grid, cell[1], 0);
        if (index < across_faults)
            factor = mrcm_multiplier_of(&grid->in_grid, cell, axis, false) *
                     mrcm_multiplier_of(&grid->in_edit, cell, axis, false);
        if (unit * factor * mrcm_in_series(half[0], half[1]) < WEAKEST_CONNECTION)
            factor = 0.0;
        half[0] *= factor;
        half[1] *= factor;
    }
}

static mrcm_status edit_rock(mrcm_grid_file *grid, mrcm_rock *rock, mrcm_error *error)
{
    const int across_faults = rock->connection_count;
    MRCM_TRY(edit_cells(grid, rock, error));
    MRCM_TRY(mrcm_pinch_out(grid, rock, error));
    if (!rock->permeability)
        return MRCM_OK;
    MRCM_TRY(edit_faces(grid, rock, error));
    edit_connections(grid, rock, across_faults);
    return mrcm_apply_cell_pairs(grid, rock, error);
}

mrcm_status mrcm_build_grid(mrcm_grid_file *grid, mrcm_rock **rock, mrcm_error *error)
{
    mrcm_rock_file *file = grid->reader.rock;
    grid->reader.calculate = NULL;
    MRCM_TRY(mrcm_close_multipliers(grid, grid->has_reached_edit ? &grid->in_edit : &grid->in_grid, error));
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
    return mrcm_return_multipliers(grid, error);
}
