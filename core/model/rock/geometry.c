/* Checking and keeping a rock's geometry. */
#include "model/rock/rock.h"

#include <string.h>

/* The tests are written so that NaN fails them. */
static bool is_size(double value)
{
    return value >= 1e-30 && value <= 1e30;
}

static bool is_coordinate(double value)
{
    return value >= -1e30 && value <= 1e30;
}

static bool is_amount(double value)
{
    return value == 0.0 || (value >= 1e-100 && value <= 1e100);
}

#define AMOUNTS "zero, or between 1e-100 and 1e100"

static const struct {
    const char *name, *valid_values;
    int components;
    bool (*is_valid)(double);
} kinds[MRCM_GEOMETRY_ARRAYS] = {{"cell size", "between 1e-30 and 1e30", 3, is_size},
                                 {"depth", "between -1e30 and 1e30", 1, is_coordinate},
                                 {"pore volume", AMOUNTS, 1, is_amount},
                                 {"half transmissibility", AMOUNTS, 6, is_amount},
                                 {"a corner's coordinate", "between -1e30 and 1e30", 24, is_coordinate}};

static bool is_known(mrcm_geometry array)
{
    return (unsigned)array < MRCM_GEOMETRY_ARRAYS;
}

mrcm_status mrcm_rock_set_geometry(mrcm_rock *rock, mrcm_geometry array, const double *values, mrcm_error *error)
{
    if (!is_known(array))
        return mrcm_fail(error, MRCM_BAD_INPUT, "there is no geometry array %d", (int)array);
    if (!values) {
        mrcm_release(&rock->arena, rock->geometry[array]);
        rock->geometry[array] = NULL;
        return MRCM_OK;
    }
    const size_t components = kinds[array].components, count = components * rock->grid.cell_count;
    for (size_t index = 0; index < count; index++)
        if (!kinds[array].is_valid(values[index]) && mrcm_rock_is_switched_on(rock, index / components))
            return mrcm_fail(error, MRCM_BAD_INPUT, MRCM_CELL_FORMAT ": %s is %g, but must be %s",
                             MRCM_CELL(&rock->grid, (int)(index / components)), kinds[array].name, values[index],
                             kinds[array].valid_values);
    return mrcm_rock_replace(rock, &rock->geometry[array], values, count, kinds[array].is_valid, error);
}

const double *mrcm_rock_geometry(const mrcm_rock *rock, mrcm_geometry array, int *components)
{
    if (components)
        *components = is_known(array) ? kinds[array].components : 0;
    return is_known(array) ? rock->geometry[array] : NULL;
}

static mrcm_status check_connection(const mrcm_grid *grid, const mrcm_connection *connection, mrcm_error *error)
{
    const double cell_count = (double)grid->whole[0] * grid->whole[1] * grid->whole[2];
    int cell[2];
    for (int end = 0; end < 2; end++) {
        if (connection->cell[end] < 0 || (double)connection->cell[end] >= cell_count)
            return mrcm_fail(error, MRCM_BAD_INPUT, "cell %lld is outside the grid, whose cells run from 0 to %.0f",
                             connection->cell[end], cell_count - 1);
        if (!is_amount(connection->half_transmissibility[end]))
            return mrcm_fail(error, MRCM_BAD_INPUT, "a half transmissibility is %g, but must be " AMOUNTS,
                             connection->half_transmissibility[end]);
        cell[end] = mrcm_grid_held_cell(grid, connection->cell[end]);
    }
    if (connection->cell[0] == connection->cell[1])
        return mrcm_fail(error, MRCM_BAD_INPUT, "it joins cell %lld to itself", connection->cell[0]);
    for (int end = 0; end < 2; end++)
        if (cell[end] >= 0 && mrcm_grid_owns(grid, cell[end]) && cell[!end] < 0)
            return mrcm_fail(error, MRCM_BAD_INPUT,
                             "it leads from " MRCM_CELL_FORMAT " past the rank's halo; mrcm_rock_hand_out makes a "
                             "layout that fits the connections",
                             MRCM_CELL(grid, cell[end]));
    return MRCM_OK;
}

mrcm_status mrcm_rock_set_connections(mrcm_rock *rock, const mrcm_connection *connections, int count, mrcm_error *error)
{
    if (count < 0 || count > MRCM_MAX_CONNECTIONS)
        return mrcm_fail(error, MRCM_BAD_INPUT, "there are %d connections, but their number must lie between 0 and %d",
                         count, MRCM_MAX_CONNECTIONS);
    for (int index = 0; index < count; index++)
        if (check_connection(&rock->grid, &connections[index], error) != MRCM_OK) {
            mrcm_add_context(error, "connection %d", index);
            return MRCM_BAD_INPUT;
        }
    mrcm_connection *copy = NULL;
    if (count > 0) {
        MRCM_NEW(&rock->arena, copy, count, error);
        memcpy(copy, connections, count * sizeof *copy);
    }
    mrcm_release(&rock->arena, rock->connections);
    rock->connections = copy;
    rock->connection_count = count;
    return MRCM_OK;
}

const mrcm_connection *mrcm_rock_connections(const mrcm_rock *rock, int *count)
{
    *count = rock->connection_count;
    return rock->connections;
}

const double *mrcm_rock_other_array(const mrcm_rock *rock, int index, const char **name)
{
    const bool exists = index >= 0 && index < rock->other_count;
    if (name)
        *name = exists ? rock->others[index].name : NULL;
    return exists ? rock->others[index].values : NULL;
}

const char *mrcm_rock_units(const mrcm_rock *rock)
{
    return rock->stated_units == MRCM_UNITS_CONSISTENT ? "" : mrcm_option_named("Units")->choices[rock->stated_units];
}

mrcm_status mrcm_rock_set_units(mrcm_rock *rock, const char *units, mrcm_error *error)
{
    for (mrcm_unit_system system = 0; system <= MRCM_UNITS_LAB; system++) {
        if (strcmp(units, mrcm_option_named("Units")->choices[system]) == 0) {
            rock->stated_units = system;
            return MRCM_OK;
        }
    }
    return mrcm_fail(error, MRCM_BAD_INPUT, "the rock's units are '%s', which is no choice of Units", units);
}
