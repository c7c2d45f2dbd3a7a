#include "io/rock/arrays/shapes.h"

#include "base/text.h"

#include <string.h>

static const char *describe(const mrcm_array_shape *shape, char *text, int size)
{
    int length = mrcm_format(text, size, "(");
    for (int index = 0; index < shape->rank; index++)
        length += mrcm_format(text + length, size - length, "%s%zu", index > 0 ? ", " : "", shape->extent[index]);
    mrcm_format(text + length, size - length, ")");
    return text;
}

#define SHAPE_TEXT(shape) describe(shape, (char[24 * MRCM_MAX_RANK]){0}, 24 * MRCM_MAX_RANK)

mrcm_status mrcm_count_array_values(const mrcm_array_shape *shape, const char *path, size_t *count, mrcm_error *error)
{
    double product = 1.0;
    for (int index = 0; index < shape->rank; index++)
        product *= (double)shape->extent[index];
    if (product < 1.0 || product > 3.0 * MRCM_MAX_CELLS)
        return mrcm_fail_at(error, path, 0, "expected an array for 1 to %d cells, found the shape %s", MRCM_MAX_CELLS,
                            SHAPE_TEXT(shape));
    *count = (size_t)product;
    return MRCM_OK;
}

/* An array's indices, slowest first in NumPy's notation, without those that have one value. */
typedef struct array_axes {
    int count;
    size_t extent[MRCM_MAX_RANK], stride[MRCM_MAX_RANK], values;
} array_axes;

static array_axes find_axes(const mrcm_array_shape *shape)
{
    array_axes axes = {.values = 1};
    for (int index = 0; index < shape->rank; index++)
        if (shape->extent[index] > 1)
            axes.extent[axes.count++] = shape->extent[index];
    for (int step = 0; step < axes.count; step++) {
        const int index = shape->is_column_major ? step : axes.count - 1 - step;
        axes.stride[index] = axes.values;
        axes.values *= axes.extent[index];
    }
    return axes;
}

/* Gives the grid's axes, x first, the array's indices from `fastest` on in steps of `direction`, up to `stop`. One
 * index may run over several axes, as when layers are stacked. */
static bool fit_axes(const array_axes *axes, int fastest, int stop, int direction, const int cells[3], size_t stride[3])
{
    int index = fastest;
    size_t used = 1;
    for (int axis = 0; axis < 3; axis++) {
        stride[axis] = 0;
        if (cells[axis] == 1)
            continue;
        if (index == stop)
            return false;
        stride[axis] = used * axes->stride[index];
        used *= cells[axis];
        if (used == axes->extent[index]) {
            index += direction;
            used = 1;
        }
    }
    return index == stop;
}

/* The indices from `first` to before `end`, as [k, j, i] or failing that as [i, j, k]. */
static bool fit_grid(mrcm_rock_file *rock, const array_axes *axes, int first, int end, mrcm_cell_values *array)
{
    size_t transposed[3];
    const bool fits = fit_axes(axes, end - 1, first - 1, -1, rock->cells, array->stride);
    const bool fits_transposed = fit_axes(axes, first, end, 1, rock->cells, transposed);
    if (!fits && fits_transposed) {
        memcpy(array->stride, transposed, sizeof transposed);
        mrcm_account_add(&rock->account, "Order of %s: [i, j, k], which alone fits the grid",
                         *array->name ? array->name : "the array");
    }
    const bool is_first = !rock->for_porosity && !rock->property[MRCM_KX].values;
    if (fits && fits_transposed && end - first > 1 && rock->options->file_cells[0] > 0 && is_first)
        mrcm_warn(rock->monitor,
                  "%s: FileCells fits the array both as [k, j, i] and as [i, j, k], and it is read as the first. If "
                  "that is right, leave FileCells at zero; if not, transpose the array, or set FileSwapXY for a map",
                  rock->path);
    return fits || fits_transposed;
}

/* Reservoirs have fewer layers than columns, so these shapes are more likely (nx, ny, nz), or (ny, nx, 3). */
static void warn_of_unlikely_grid(const mrcm_rock_file *rock, const mrcm_array_shape *shape)
{
    const int *cells = rock->cells;
    const bool is_spe10 = cells[0] == 85 && cells[1] == 220 && cells[2] == 60;
    if (is_spe10 || (cells[1] > 3 * cells[0] && cells[2] > 3 * cells[0]) ||
        (cells[0] == 3 && cells[1] > 4 && cells[2] > 4))
        mrcm_warn(rock->monitor,
                  "%s: the shape %s is read as (nz, ny, nx). Set FileCells to %d %d %d if that is right, or to %d %d "
                  "%d if it "
                  "is (nx, ny, nz)%s",
                  rock->path, SHAPE_TEXT(shape), cells[0], cells[1], cells[2], cells[2], cells[1], cells[0],
                  cells[0] == 3 ? "; or to nx, ny and 1 if the last index is for Kx, Ky and Kz" : "");
}

/* [k, j, i], or the same with three components before or after. */
static mrcm_status cells_from_shape(mrcm_rock_file *rock, const mrcm_array_shape *shape, mrcm_error *error)
{
    int first = 0, end = shape->rank;
    while (end - first > 3 && shape->extent[first] == 1)
        first++;
    if (end - first == 4 && shape->extent[end - 1] <= 3 && shape->extent[end - 1] != 2)
        end--;
    else if (end - first == 4 && shape->extent[first] == 3)
        first++;
    if (end - first > 3)
        return mrcm_fail_at(error, rock->path, 0,
                            "expected the shape (nz, ny, nx), or (nz, ny, nx, 3) for Kx, Ky and Kz; found %s. "
                            "Off-diagonal permeability is not supported",
                            SHAPE_TEXT(shape));
    double cells[3] = {1, 1, 1};
    for (int axis = 0; axis < end - first; axis++)
        cells[axis] = (double)shape->extent[end - 1 - axis];
    MRCM_TRY(mrcm_set_file_cells(rock, cells, "the shape of the array", 0, error));
    warn_of_unlikely_grid(rock, shape);
    return MRCM_OK;
}

mrcm_status mrcm_expect_array(mrcm_rock_file *rock, const char *name, const mrcm_array_shape *shape, size_t *count,
                              mrcm_error *error)
{
    MRCM_TRY(mrcm_count_array_values(shape, rock->path, count, error));
    if (shape->rank > 1 && rock->cells[0] == 0)
        return cells_from_shape(rock, shape, error);
    return mrcm_require_file_cells(rock, name, *count, 0, error);
}

mrcm_status mrcm_place_array(mrcm_rock_file *rock, mrcm_role role, mrcm_cell_values array,
                             const mrcm_array_shape *shape, mrcm_error *error)
{
    const array_axes axes = find_axes(shape);
    if (axes.count <= 1)
        return mrcm_place_list(rock, role, array, axes.values, error);

    const int last = axes.count - 1;
    const bool is_permeability = role == MRCM_KX;
    size_t component_stride = 0;
    if (is_permeability && axes.extent[last] == 3 && fit_grid(rock, &axes, 0, last, &array))
        component_stride = axes.stride[last];
    else if (is_permeability && axes.extent[0] == 3 && fit_grid(rock, &axes, 1, axes.count, &array))
        component_stride = axes.stride[0];
    else if (!fit_grid(rock, &axes, 0, axes.count, &array))
        return mrcm_fail_at(error, rock->path, 0,
                            "%s: expected the shape (%d, %d, %d), since %s gives %d x %d x %d cells; found %s%s",
                            *array.name ? array.name : "the array", rock->cells[2], rock->cells[1], rock->cells[0],
                            rock->cells_source, rock->cells[0], rock->cells[1], rock->cells[2], SHAPE_TEXT(shape),
                            is_permeability && axes.values >= 4 * (size_t)mrcm_volume(rock->cells)
                                ? ". Off-diagonal permeability is not supported"
                                : "");
    rock->property[role] = array;
    if (component_stride > 0)
        mrcm_place_components(rock, component_stride);
    return MRCM_OK;
}
