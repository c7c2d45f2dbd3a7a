#include "io/rock/formats/columns.h"

#include "io/rock/formats/coordinates.h"
#include "io/rock/formats/lattice.h"

bool mrcm_is_rock_name(mrcm_span name)
{
    return mrcm_role_of(name) != MRCM_NO_ROLE;
}

mrcm_cell_values mrcm_table_values(const mrcm_number_table *table, int first, const char *name)
{
    return (mrcm_cell_values){.values = table->values + first,
                              .lines = table->lines + first,
                              .path = table->path,
                              .name = name,
                              .meaning = mrcm_meaning_with_unit(mrcm_span_of(name), table->units[first])};
}

/* Whether a column rises with the index along `axis` and with nothing else, if the rows run x fastest. */
static bool follows_axis(const mrcm_number_table *table, int column, const int cells[3], int axis)
{
    const size_t stride = axis == 0 ? 1 : axis == 1 ? cells[0] : cells[0] * cells[1], width = table->columns;
    const double *values = table->values + column;
    for (size_t row = 0; row < (size_t)table->rows; row++) {
        const size_t index = row / stride % cells[axis];
        if (values[row * width] != values[index * stride * width] ||
            (index > 0 && values[row * width] <= values[(row - stride) * width]))
            return false;
    }
    return true;
}

/* Coordinates under names that are not known show by having as many positions as the grid has cells along an axis.
 * Between axes of equal length, only the order of the columns can tell. */
static void warn_of_other_order(const mrcm_rock_file *rock, const mrcm_number_table *table,
                                const int chosen[MRCM_PROPERTY_COUNT])
{
    int coordinates = 0, stray = -1, last_axis = 0;
    for (int column = 0; column < table->columns; column++) {
        if (column == chosen[MRCM_KX] || column == chosen[MRCM_POROSITY] || column == chosen[MRCM_ACTIVE])
            continue;
        const double positions = mrcm_estimate_positions(table, column);
        bool fits = false, follows = false;
        for (int axis = 0; axis < 3; axis++)
            if (positions > 1.0 && positions == rock->cells[axis] && positions < table->rows) {
                fits = true;
                if (!follows_axis(table, column, rock->cells, axis))
                    continue;
                follows = axis >= last_axis || rock->cells[axis] != rock->cells[last_axis];
                last_axis = axis;
            }
        coordinates += fits;
        stray = fits && !follows ? column : stray;
    }
    if (coordinates > 1 && stray >= 0)
        mrcm_warn(
            rock->monitor,
            "%s: the rows are taken in their order, x fastest, but '%s' looks like a coordinate in another order. "
            "Name such columns x, y and z, or i, j and k",
            rock->path, table->names[stray]);
}

/* A cell with no row is inactive. Any column of ACTNUM says so already. */
static mrcm_status switch_off_missing_cells(mrcm_rock_file *rock, const mrcm_number_table *table, mrcm_error *error)
{
    int present = 0;
    for (int cell = 0; cell < table->rows; cell++)
        present += table->lines[(size_t)cell * table->columns] > 0;
    if (present == table->rows || rock->property[MRCM_ACTIVE].values)
        return MRCM_OK;
    double *active;
    MRCM_NEW(rock->arena, active, table->rows, error);
    for (int cell = 0; cell < table->rows; cell++)
        active[cell] = table->lines[(size_t)cell * table->columns] > 0;
    mrcm_place_values(rock, MRCM_ACTIVE,
                      (mrcm_cell_values){.values = active, .path = rock->path, .name = "the cells that have a row"}, 1);
    return MRCM_OK;
}

mrcm_status mrcm_place_columns(mrcm_rock_file *rock, mrcm_number_table *table, mrcm_error *error)
{
    MRCM_TRY(mrcm_table_check_rows(table, "", error));
    mrcm_array_name *names;
    MRCM_NEW(rock->arena, names, table->columns, error);
    for (int column = 0; column < table->columns; column++)
        names[column] = (mrcm_array_name){table->names[column], mrcm_span_of(table->names[column])};
    bool is_sorted;
    int chosen[MRCM_PROPERTY_COUNT];
    MRCM_TRY(mrcm_use_coordinates(rock, table, names, &is_sorted, error));
    MRCM_TRY(mrcm_choose_arrays(rock, names, table->columns, chosen, error));
    MRCM_TRY(mrcm_require_file_cells(rock, "each column", table->rows, 0, error));
    if (table->rows != mrcm_volume(rock->cells))
        return mrcm_fail_at(error, rock->path, table->lines[table->count - 1],
                            "expected %d rows, since %s gives %d x %d x %d cells; found %d", mrcm_volume(rock->cells),
                            rock->cells_source, rock->cells[0], rock->cells[1], rock->cells[2], table->rows);
    for (int role = 0; role < MRCM_PROPERTY_COUNT; role++) {
        if (chosen[role] < 0)
            continue;
        MRCM_TRY(mrcm_table_check_numbers(table, chosen[role], error));
        mrcm_place_values(rock, role, mrcm_table_values(table, chosen[role], table->names[chosen[role]]),
                          table->columns);
    }
    if (is_sorted)
        return switch_off_missing_cells(rock, table, error);
    warn_of_other_order(rock, table, chosen);
    return MRCM_OK;
}
