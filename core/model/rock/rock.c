#include "model/rock/rock.h"

#include "base/text.h"
#include "model/grid/layout.h"

#include <math.h>
#include <string.h>

/* Beyond these, products of transmissibilities leave the range of a double. */
static const double LEAST_PERMEABILITY = 1e-100, GREATEST_PERMEABILITY = 1e100;

mrcm_status mrcm_rock_create_on(const mrcm_grid *grid, mrcm_rock **rock, mrcm_error *error)
{
    char what[80];
    mrcm_format(what, sizeof what, "a grid of %d x %d x %d cells", grid->whole[0], grid->whole[1], grid->whole[2]);
    MRCM_TRY(mrcm_check_memory(8.0 * sizeof(double) * grid->cell_count, what, error));
    MRCM_NEW_OBJECT(*rock, error);
    (*rock)->grid = *grid;
    return MRCM_OK;
}

mrcm_status mrcm_rock_create(const int cells[3], const double spacing[3], const double origin[3], mrcm_rock **rock,
                             mrcm_error *error)
{
    *rock = NULL;
    mrcm_grid grid;
    MRCM_TRY(mrcm_grid_init(&grid, cells, spacing, origin, error));
    return mrcm_rock_create_on(&grid, rock, error);
}

mrcm_status mrcm_rock_create_part(mrcm_layout *layout, mrcm_rock **rock, mrcm_error *error)
{
    *rock = NULL;
    if (!mrcm_layout_get_boxes(layout, NULL, NULL))
        return mrcm_fail(error, MRCM_BAD_INPUT, "this rank has no box in the layout");
    return mrcm_rock_create_on(&layout->grid, rock, error);
}

void mrcm_rock_destroy(mrcm_rock *rock)
{
    if (rock)
        mrcm_arena_release(&rock->arena);
}

/* Both tests are written so that NaN fails them. */
static bool is_permeability(double value)
{
    return value == 0.0 || (value >= LEAST_PERMEABILITY && value <= GREATEST_PERMEABILITY);
}

static bool is_porosity(double value)
{
    return value >= 0.0 && value <= 1.0;
}

mrcm_status mrcm_rock_replace(mrcm_rock *rock, double **array, const double *values, size_t count,
                              bool (*is_valid)(double), mrcm_error *error)
{
    double *copy = *array;
    if (values != *array)
        MRCM_NEW(&rock->arena, copy, count, error);
    for (size_t index = 0; index < count; index++)
        copy[index] = is_valid(values[index]) ? values[index] : 0.0;
    if (values != *array)
        mrcm_release(&rock->arena, *array);
    *array = copy;
    return MRCM_OK;
}

mrcm_status mrcm_rock_set_permeability(mrcm_rock *rock, const double *values, int components, mrcm_error *error)
{
    if (components != 1 && components != 3)
        return mrcm_fail(error, MRCM_BAD_INPUT,
                         "permeability has %d components, but must have 1, or 3 for Kx, Ky and Kz; off-diagonal "
                         "permeability is not supported",
                         components);
    const size_t count = (size_t)components * rock->grid.cell_count;
    for (size_t index = 0; index < count; index++) {
        const double value = values[index];
        if (!is_permeability(value) && mrcm_rock_is_switched_on(rock, index / components))
            return mrcm_fail(error, MRCM_BAD_INPUT, MRCM_CELL_FORMAT ": permeability %g is %s",
                             MRCM_CELL(&rock->grid, (int)(index / components)), value,
                             isnan(value)  ? "not a number (NaN)"
                             : value < 0.0 ? "negative"
                                           : "outside [1e-100, 1e100]");
    }
    MRCM_TRY(mrcm_rock_replace(rock, &rock->permeability, values, count, is_permeability, error));
    rock->components = components;
    return MRCM_OK;
}

mrcm_status mrcm_rock_set_porosity(mrcm_rock *rock, const double *values, mrcm_error *error)
{
    for (int cell = 0; cell < rock->grid.cell_count; cell++)
        if (!is_porosity(values[cell]) && mrcm_rock_is_switched_on(rock, cell))
            return mrcm_fail(error, MRCM_BAD_INPUT, MRCM_CELL_FORMAT ": porosity %g is outside [0, 1]",
                             MRCM_CELL(&rock->grid, cell), values[cell]);
    return mrcm_rock_replace(rock, &rock->porosity, values, rock->grid.cell_count, is_porosity, error);
}

mrcm_status mrcm_rock_set_active(mrcm_rock *rock, const unsigned char *active, mrcm_error *error)
{
    if (!rock->active)
        MRCM_NEW(&rock->arena, rock->active, rock->grid.cell_count, error);
    memcpy(rock->active, active, rock->grid.cell_count);
    return MRCM_OK;
}

void mrcm_rock_get_grid(const mrcm_rock *rock, int cells[3], double spacing[3], double origin[3])
{
    if (cells)
        memcpy(cells, rock->grid.cells, sizeof rock->grid.cells);
    if (spacing)
        memcpy(spacing, rock->grid.spacing, sizeof rock->grid.spacing);
    if (origin)
        memcpy(origin, rock->grid.origin, sizeof rock->grid.origin);
}

const double *mrcm_rock_permeability(const mrcm_rock *rock, int *components)
{
    if (components)
        *components = rock->components;
    return rock->permeability;
}

const double *mrcm_rock_porosity(const mrcm_rock *rock)
{
    return rock->porosity;
}

const char *mrcm_rock_account(const mrcm_rock *rock)
{
    return rock->account ? rock->account : "";
}

bool mrcm_rock_is_active(const mrcm_rock *rock, int cell)
{
    if (cell < 0 || cell >= rock->grid.cell_count)
        return false;
    const double *given = rock->geometry[MRCM_GEOMETRY_PORE_VOLUME], *pores = given ? given : rock->porosity;
    if (!mrcm_rock_is_switched_on(rock, cell) || (pores && pores[cell] == 0.0))
        return false;
    if (given && rock->geometry[MRCM_GEOMETRY_HALF_TRANSMISSIBILITY])
        return true; /* as in Eclipse: its fluid counts, and a connection may reach it */
    for (int component = 0; component < rock->components; component++)
        if (rock->permeability[(size_t)cell * rock->components + component] > 0.0)
            return true;
    return !rock->permeability;
}
