/* Fitting lists and arrays to the grid. */
#include "io/rock/file.h"

#include "base/text.h"

#include <string.h>

static const double SPE10_CELLS[3] = {60, 220, 85};

mrcm_status mrcm_set_file_cells(mrcm_rock_file *rock, const double cells[3], const char *source, int line,
                                mrcm_error *error)
{
    if (!(cells[0] * cells[1] * cells[2] <= MRCM_MAX_CELLS))
        return mrcm_fail_at(error, rock->path, line, "%s gives %.0f x %.0f x %.0f cells, over the limit of %d", source,
                            cells[0], cells[1], cells[2], MRCM_MAX_CELLS);
    const int *known = rock->cells;
    if (known[0] > 0 && (known[0] != cells[0] || known[1] != cells[1] || known[2] != cells[2]))
        return mrcm_fail_at(error, rock->path, line, "%s gives %.0f x %.0f x %.0f cells, but %s gives %d x %d x %d",
                            source, cells[0], cells[1], cells[2], rock->cells_source, known[0], known[1], known[2]);
    if (known[0] == 0)
        rock->cells_source = source;
    for (int axis = 0; axis < 3; axis++)
        rock->cells[axis] = (int)cells[axis];
    return MRCM_OK;
}

mrcm_status mrcm_require_file_cells(mrcm_rock_file *rock, const char *what, size_t count, int line, mrcm_error *error)
{
    const size_t spe10_count = (size_t)(SPE10_CELLS[0] * SPE10_CELLS[1] * SPE10_CELLS[2]);
    if (rock->cells[0] > 0)
        return MRCM_OK;
    if (count == spe10_count || count == 3 * spe10_count)
        return mrcm_set_file_cells(rock, SPE10_CELLS, "SPE10's count of values", line, error);
    return mrcm_fail_at(error, rock->path, line,
                        "%s has %zu values, but the file does not give the grid's dimensions: set FileCells",
                        *what ? what : "the list", count);
}

mrcm_status mrcm_file_window(const mrcm_rock_file *rock, mrcm_box *window, mrcm_error *error)
{
    for (int axis = 0; axis < 3; axis++) {
        const int first = rock->window[2 * axis], last = rock->window[2 * axis + 1];
        const bool is_whole = first == 0 && last == 0;
        if (!is_whole && (first < 1 || last < first || last > rock->cells[axis]))
            return mrcm_fail_at(error, rock->path, 0, "FileWindow asks for %c from %d to %d, but the file has 1 to %d",
                                (char)('i' + axis), first, last, rock->cells[axis]);
        window->start[axis] = is_whole ? 0 : first - 1;
        window->size[axis] = is_whole ? rock->cells[axis] : last - first + 1;
    }
    return MRCM_OK;
}

void mrcm_place_values(mrcm_rock_file *rock, mrcm_role role, mrcm_cell_values array, size_t step)
{
    for (int axis = 0; axis < 3; step *= rock->cells[axis++])
        array.stride[axis] = step;
    rock->property[role] = array;
}

/* Ky and Kz follow Kx, each `offset` further on. */
static void place_components(mrcm_rock_file *rock, size_t offset)
{
    for (int role = MRCM_KY; role <= MRCM_KZ; role++) {
        mrcm_cell_values *component = &rock->property[role];
        *component = component[-1];
        component->values += offset;
        if (component->lines)
            component->lines += offset;
    }
}

mrcm_status mrcm_place_list(mrcm_rock_file *rock, mrcm_role role, mrcm_cell_values array, size_t count,
                            mrcm_error *error)
{
    MRCM_TRY(mrcm_require_file_cells(rock, array.name, count, 0, error));
    const size_t cells = mrcm_volume(rock->cells);
    const bool has_components = role == MRCM_KX && count == 3 * cells;
    if (count != cells && !has_components)
        return mrcm_fail_at(error, rock->path, array.lines ? array.lines[count - 1] : 0,
                            "expected %zu values%s, since %s gives %d x %d x %d cells; found %zu%s", cells,
                            role == MRCM_KX ? " (or three times as many for Kx, Ky and Kz)" : "", rock->cells_source,
                            rock->cells[0], rock->cells[1], rock->cells[2], count,
                            role == MRCM_KX && (count == 6 * cells || count == 9 * cells)
                                ? ". Off-diagonal permeability is not supported"
                                : "");
    mrcm_place_values(rock, role, array, 1);
    if (has_components)
        place_components(rock, cells);
    return MRCM_OK;
}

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
    return mrcm_check_memory(product * sizeof(double), path, error);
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
static bool fit_grid(const array_axes *axes, int first, int end, const int cells[3], size_t stride[3])
{
    return fit_axes(axes, end - 1, first - 1, -1, cells, stride) || fit_axes(axes, first, end, 1, cells, stride);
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
    return mrcm_set_file_cells(rock, cells, "the shape of the array", 0, error);
}

mrcm_status mrcm_place_array(mrcm_rock_file *rock, mrcm_role role, mrcm_cell_values array,
                             const mrcm_array_shape *shape, mrcm_error *error)
{
    const array_axes axes = find_axes(shape);
    if (shape->rank > 1 && rock->cells[0] == 0)
        MRCM_TRY(cells_from_shape(rock, shape, error));
    if (axes.count <= 1)
        return mrcm_place_list(rock, role, array, axes.values, error);

    const int last = axes.count - 1;
    const bool is_permeability = role == MRCM_KX;
    size_t component_stride = 0;
    if (is_permeability && axes.extent[last] == 3 && fit_grid(&axes, 0, last, rock->cells, array.stride))
        component_stride = axes.stride[last];
    else if (is_permeability && axes.extent[0] == 3 && fit_grid(&axes, 1, axes.count, rock->cells, array.stride))
        component_stride = axes.stride[0];
    else if (!fit_grid(&axes, 0, axes.count, rock->cells, array.stride))
        return mrcm_fail_at(error, rock->path, 0,
                            "%s: expected the shape (%d, %d, %d), since %s gives %d x %d x %d cells; found %s%s",
                            *array.name ? array.name : "the array", rock->cells[2], rock->cells[1], rock->cells[0],
                            rock->cells_source, rock->cells[0], rock->cells[1], rock->cells[2], SHAPE_TEXT(shape),
                            is_permeability && axes.values >= 4 * (size_t)mrcm_volume(rock->cells)
                                ? ". Off-diagonal permeability is not supported"
                                : "");
    rock->property[role] = array;
    if (component_stride > 0)
        place_components(rock, component_stride);
    return MRCM_OK;
}
