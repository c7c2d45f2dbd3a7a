#include "model/wells/coordinates.h"

#include "model/wells/columns.h"
#include "model/wells/parser.h"

#include <string.h>

/* The wells on the rock, were its corner at `origin`. Wells that do not fit its box are no failure, but NULL. */
static mrcm_status try_origin(const mrcm_rock *rock, const double origin[3], const char *text, mrcm_wells **wells,
                              mrcm_error *error)
{
    const mrcm_outline grid = mrcm_outline_of(rock->grid.whole, rock->grid.spacing, origin);
    mrcm_error cause;
    const mrcm_status status = mrcm_wells_parse(&grid, text, wells, &cause);
    return status == MRCM_NO_MEMORY ? mrcm_fail(error, status, "%s", cause.message) : MRCM_OK;
}

/* Collective: whether every column has an active cell. */
static mrcm_status check_fit(const mrcm_rock *rock, const mrcm_wells *wells, bool *fit, mrcm_error *error)
{
    *fit = wells != NULL;
    for (int well = 0; *fit && well < wells->count; well++) {
        const mrcm_box cells = wells->well[well].column;
        int active = wells->well[well].form != MRCM_WELL_COLUMN;
        for (int layer = 0; layer < cells.size[2]; layer++)
            active |=
                mrcm_rock_is_active(rock, mrcm_grid_own_cell(&rock->grid, mrcm_box_layers(cells, 2, layer, 1).start));
        MRCM_TRY(mrcm_ranks_reduce_integers(rock->grid.ranks, MRCM_GREATEST, &active, 1, error));
        *fit = active;
    }
    return MRCM_OK;
}

static void warn_if_different(const mrcm_wells *in_file, const mrcm_wells *from_zero, const mrcm_monitor *monitor)
{
    for (int well = 0; well < in_file->count; well++) {
        const int *taken = in_file->well[well].column.start, *other = from_zero->well[well].column.start;
        if (memcmp(taken, other, 2 * sizeof *taken) != 0) {
            mrcm_warn(monitor,
                      "Wells: x= and y= are taken in the rock file's coordinates, where the grid's origin is (%.12g, "
                      "%.12g). That puts well %s at i=%d j=%d; counted from zero, as MRCM once did, it would be at "
                      "i=%d j=%d. Give i= and j= to leave no doubt",
                      in_file->grid.origin[0], in_file->grid.origin[1], in_file->well[well].name, taken[0] + 1,
                      taken[1] + 1, other[0] + 1, other[1] + 1);
            return;
        }
    }
}

static mrcm_status choose(const mrcm_rock *rock, const mrcm_wells *in_file, const mrcm_wells *from_zero,
                          mrcm_options *options, const mrcm_monitor *monitor, mrcm_error *error)
{
    bool file_fits, zero_fits;
    MRCM_TRY(check_fit(rock, in_file, &file_fits, error));
    MRCM_TRY(check_fit(rock, from_zero, &zero_fits, error));
    if (!zero_fits)
        return MRCM_OK;
    if (file_fits) {
        warn_if_different(in_file, from_zero, monitor);
        return MRCM_OK;
    }
    mrcm_warn(monitor,
              "Wells: x= and y= do not fit the rock file's coordinates, where the grid's origin is (%.12g, %.12g), so "
              "they are counted from zero at the file's corner. Give the file's coordinates, or i= and j=",
              rock->grid.origin[0], rock->grid.origin[1]);
    return mrcm_wells_store(from_zero, NULL, options, error);
}

mrcm_status mrcm_settle_coordinates(const mrcm_rock *rock, mrcm_options *options, const mrcm_monitor *monitor,
                                    mrcm_error *error)
{
    if (rock->geometry[MRCM_GEOMETRY_CORNERS])
        return mrcm_find_columns(rock, options, error);
    if (!rock->origin_from_file)
        return MRCM_OK;
    mrcm_wells *in_file = NULL, *from_zero = NULL;
    mrcm_status status = try_origin(rock, rock->grid.origin, options->wells, &in_file, error);
    if (status == MRCM_OK)
        status = try_origin(rock, rock->origin_from_corner, options->wells, &from_zero, error);
    if (status == MRCM_OK)
        status = choose(rock, in_file, from_zero, options, monitor, error);
    mrcm_wells_destroy(in_file);
    mrcm_wells_destroy(from_zero);
    return status;
}

void mrcm_rock_set_file_origin(mrcm_rock *rock, const double origin[3])
{
    rock->origin_from_file = true;
    for (int axis = 0; axis < 3; axis++)
        rock->origin_from_corner[axis] = rock->grid.origin[axis] - origin[axis];
}

mrcm_status mrcm_wells_create(const int cells[3], const double spacing[3], const double origin[3],
                              const mrcm_options *options, mrcm_wells **wells, mrcm_error *error)
{
    *wells = NULL;
    MRCM_TRY(mrcm_check_grid(cells, spacing, origin, error));
    const mrcm_outline grid = mrcm_outline_of(cells, spacing, origin), at_zero = mrcm_outline_of(cells, spacing, NULL);
    mrcm_error cause;
    const mrcm_status status = mrcm_wells_parse(&grid, options->wells, wells, &cause);
    if (status == MRCM_OK)
        return MRCM_OK;
    if (status != MRCM_BAD_INPUT || mrcm_wells_parse(&at_zero, options->wells, wells, NULL) != MRCM_OK)
        return mrcm_fail(error, status, "%s", cause.message);
    (*wells)->grid = grid;
    return MRCM_OK;
}
