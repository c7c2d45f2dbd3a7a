#include "io/rock/arrays/file.h"

#include "base/text.h"

static const double SPE10_CELLS[3] = {60, 220, 85};

/* Kx, Ky, Kz and porosity, as they are gathered and again in the rock; net-to-gross; and ACTNUM, with two flags. */
static const double BYTES_PER_CELL = 2 * 4 * sizeof(double) + 2 * sizeof(double) + 2;

/* ZCORN, the corners and what is derived from them. */
static const double BYTES_FOR_SHAPE = (8 + 24 + 12) * sizeof(double);

mrcm_status mrcm_check_room(const mrcm_rock_file *rock, double bytes, mrcm_error *error)
{
    mrcm_box window;
    if (mrcm_file_window(rock, &window, NULL) == MRCM_OK)
        bytes += (BYTES_PER_CELL + rock->in_true_shape * BYTES_FOR_SHAPE) * mrcm_volume(window.size);
    char what[800];
    mrcm_format(what, sizeof what, "%s: reading %d x %d x %d cells", rock->path, rock->cells[0], rock->cells[1],
                rock->cells[2]);
    return mrcm_check_memory(bytes, what, error);
}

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
    return mrcm_check_room(rock, 0.0, error);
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
        const int first = rock->options->file_window[2 * axis], last = rock->options->file_window[2 * axis + 1];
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

void mrcm_place_components(mrcm_rock_file *rock, size_t offset)
{
    for (int role = MRCM_KY; role <= MRCM_KZ; role++) {
        mrcm_cell_values *component = &rock->property[role];
        *component = component[-1];
        component->values += offset;
        component->part = role + 1;
        if (component->lines)
            component->lines += offset;
    }
    rock->property[MRCM_KX].part = 1;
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
        mrcm_place_components(rock, cells);
    return MRCM_OK;
}
