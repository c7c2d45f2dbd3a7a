/* New rock properties for a grid whose transmissibilities and pore volumes were made for others. Those hold its file's
 * multipliers and edits, so they are scaled rather than made anew. */
#include "model/corners/derivation.h"
#include "model/corners/faults.h"
#include "model/corners/hexahedron.h"
#include "model/units.h"

#include <math.h>
#include <string.h>

/* What single precision may add to a value that a filter has only passed on. */
static const double ROUNDING = 1e-6;

static bool differ(double first, double second)
{
    return fabs(first - second) > ROUNDING * fabs(second);
}

static double former_permeability(const mrcm_rock *former, int cell, int axis)
{
    return former->permeability ? mrcm_permeability_along(former, cell, axis) : 0.0;
}

/* Whether there is nothing to scale, as the cell was sealed along `axis` and no longer is. */
static bool is_opened(const mrcm_rock *rock, const mrcm_rock *former, int cell, int axis)
{
    return mrcm_rock_is_switched_on(rock, cell) && former_permeability(former, cell, axis) == 0.0 &&
           mrcm_permeability_along(rock, cell, axis) > 0.0;
}

static double growth(const mrcm_rock *rock, const mrcm_rock *former, int cell, int axis)
{
    const double before = former_permeability(former, cell, axis);
    return before > 0.0 ? mrcm_permeability_along(rock, cell, axis) / before : 1.0;
}

/* The first on which its two cells differ. */
static int axis_of(const mrcm_grid *grid, const mrcm_connection *connection)
{
    int axis = 0;
    while (axis < 2 && mrcm_grid_index(grid, (int)connection->cell[0], axis) ==
                           mrcm_grid_index(grid, (int)connection->cell[1], axis))
        axis++;
    return axis;
}

/* `plain` has the same cells and permeability, and what their shape alone gives. */
static mrcm_status take_opened(mrcm_rock *rock, const mrcm_rock *former, const mrcm_rock *plain, mrcm_arena *scratch,
                               mrcm_error *error)
{
    for (int cell = 0; cell < rock->grid.cell_count; cell++)
        for (int side = 0; side < 6; side++)
            if (is_opened(rock, former, cell, side / 2) && mrcm_halves_of(rock, cell)[side] == 0.0)
                mrcm_halves_of(rock, cell)[side] = mrcm_halves_of(plain, cell)[side];
    mrcm_connection *all;
    int count = 0;
    MRCM_NEW(scratch, all, (size_t)rock->connection_count + plain->connection_count, error);
    for (; count < rock->connection_count; count++)
        all[count] = rock->connections[count];
    for (int index = 0; index < plain->connection_count; index++) {
        const mrcm_connection *connection = &plain->connections[index];
        const int axis = axis_of(&rock->grid, connection);
        if (is_opened(rock, former, (int)connection->cell[0], axis) ||
            is_opened(rock, former, (int)connection->cell[1], axis))
            all[count++] = *connection;
    }
    return mrcm_rock_set_connections(rock, all, count, error);
}

static mrcm_status open_by_shape(mrcm_rock *rock, const mrcm_rock *former, mrcm_error *error)
{
    mrcm_rock plain = {.grid = rock->grid, .components = rock->components, .permeability = rock->permeability};
    plain.geometry[MRCM_GEOMETRY_CORNERS] = rock->geometry[MRCM_GEOMETRY_CORNERS];
    mrcm_status status = rock->active ? mrcm_rock_set_active(&plain, rock->active, error) : MRCM_OK;
    if (status == MRCM_OK)
        status = mrcm_rock_derive_geometry(&plain, NULL, error);
    if (status == MRCM_OK)
        status = take_opened(rock, former, &plain, &plain.arena, error);
    mrcm_arena_release(&plain.arena);
    return status;
}

static mrcm_status scale_halves(mrcm_rock *rock, const mrcm_rock *former, const mrcm_monitor *monitor,
                                mrcm_error *error)
{
    double **halves = &rock->geometry[MRCM_GEOMETRY_HALF_TRANSMISSIBILITY];
    if (!*halves)
        MRCM_NEW(&rock->arena, *halves, 6 * (size_t)rock->grid.cell_count, error);
    int opened = 0, first_opened = 0;
    for (int cell = 0; cell < rock->grid.cell_count; cell++) {
        for (int side = 0; side < 6; side++)
            mrcm_halves_of(rock, cell)[side] *= growth(rock, former, cell, side / 2);
        if ((is_opened(rock, former, cell, 0) || is_opened(rock, former, cell, 1) ||
             is_opened(rock, former, cell, 2)) &&
            opened++ == 0)
            first_opened = cell;
    }
    for (int index = 0; index < rock->connection_count; index++) {
        mrcm_connection *connection = &rock->connections[index];
        for (int end = 0; end < 2; end++)
            connection->half_transmissibility[end] *=
                growth(rock, former, (int)connection->cell[end], axis_of(&rock->grid, connection));
    }
    if (opened > 0 && former->geometry[MRCM_GEOMETRY_HALF_TRANSMISSIBILITY])
        mrcm_warn(monitor,
                  MRCM_CELL_FORMAT " had no permeability along an axis, and now has (%d such in all). Its faces there "
                                   "take their transmissibility from its shape, without the file's multipliers",
                  MRCM_CELL(&rock->grid, first_opened), opened);
    if (opened > 0)
        MRCM_TRY(open_by_shape(rock, former, error));
    MRCM_TRY(mrcm_rock_set_connections(rock, rock->connections, rock->connection_count, error));
    return mrcm_rock_set_geometry(rock, MRCM_GEOMETRY_HALF_TRANSMISSIBILITY, *halves, error);
}

/* What the new porosity alone makes of the former pore volume. */
static double scaled_volume(const mrcm_rock *rock, const mrcm_rock *former, int cell)
{
    const double volume = former->geometry[MRCM_GEOMETRY_PORE_VOLUME][cell];
    const double before = former->porosity ? former->porosity[cell] : 0.0;
    if (!rock->porosity || rock->porosity[cell] == before)
        return volume;
    if (before > 0.0)
        return volume * (rock->porosity[cell] / before);
    return mrcm_units_of(rock->stated_units).volume * rock->porosity[cell] *
           fabs(mrcm_hexahedron_of(mrcm_corners_of(rock, cell)).volume);
}

/* The rock has the given pore volumes, or else a copy of the former. */
static void scale_volumes(mrcm_rock *rock, const mrcm_rock *former, const mrcm_monitor *monitor)
{
    double *volume = rock->geometry[MRCM_GEOMETRY_PORE_VOLUME];
    int conflicts = 0, first_conflict = 0;
    for (int cell = 0; cell < rock->grid.cell_count; cell++) {
        if (!mrcm_rock_is_switched_on(rock, cell))
            continue;
        const double before = former->geometry[MRCM_GEOMETRY_PORE_VOLUME][cell];
        const double scaled = scaled_volume(rock, former, cell);
        if (!differ(volume[cell], before))
            volume[cell] = differ(scaled, before) ? scaled : volume[cell];
        else if (differ(scaled, before) && differ(volume[cell], scaled) && conflicts++ == 0)
            first_conflict = cell;
    }
    if (conflicts > 0)
        mrcm_warn(monitor,
                  "Porosity and PoreVolume have both been changed, and disagree in " MRCM_CELL_FORMAT
                  " (%d such in all). PoreVolume holds there",
                  MRCM_CELL(&rock->grid, first_conflict), conflicts);
}

/* `former` takes over each array that is replaced, so that the setter leaves it alone. */
static mrcm_status revise(mrcm_rock *rock, const mrcm_rock *former, const double *permeability, int components,
                          const double *porosity, const double *pore_volume, const mrcm_monitor *monitor,
                          mrcm_error *error)
{
    const double *former_volume = former->geometry[MRCM_GEOMETRY_PORE_VOLUME];
    if (permeability) {
        rock->permeability = NULL;
        MRCM_TRY(mrcm_rock_set_permeability(rock, permeability, components, error));
        MRCM_TRY(scale_halves(rock, former, monitor, error));
        mrcm_release(&rock->arena, former->permeability);
    }
    if (porosity) {
        rock->porosity = NULL;
        MRCM_TRY(mrcm_rock_set_porosity(rock, porosity, error));
    }
    rock->geometry[MRCM_GEOMETRY_PORE_VOLUME] = NULL;
    MRCM_TRY(mrcm_rock_set_geometry(rock, MRCM_GEOMETRY_PORE_VOLUME, pore_volume ? pore_volume : former_volume, error));
    if (former_volume)
        scale_volumes(rock, former, monitor);
    mrcm_release(&rock->arena, former_volume);
    mrcm_release(&rock->arena, porosity ? former->porosity : NULL);
    return MRCM_OK;
}

mrcm_status mrcm_rock_revise(mrcm_rock *rock, const double *permeability, int components, const double *porosity,
                             const double *pore_volume, const mrcm_monitor *monitor, mrcm_error *error)
{
    if (!rock->geometry[MRCM_GEOMETRY_CORNERS] || rock->grid.ranks)
        return mrcm_fail(error, MRCM_BAD_INPUT, "only a whole rock that has corners can be revised");
    const mrcm_rock former = *rock;
    return revise(rock, &former, permeability, components, porosity, pore_volume, monitor, error);
}
