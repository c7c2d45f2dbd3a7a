#include "io/rock/formats/pflotran.h"

#include "io/rock/formats/hdf5_attributes.h"

#include <string.h>

bool mrcm_is_gridded_group(hid_t file, const char *group)
{
    return mrcm_has_attribute(file, group, "Dimension");
}

/* All groups of a file share one grid. */
static void take_geometry(mrcm_rock_file *rock, const char *group, int axis, double spacing, mrcm_anchor anchor)
{
    if (rock->anchor[axis].kind == MRCM_NOWHERE) {
        rock->spacing[axis] = spacing;
        rock->anchor[axis] = anchor;
    } else if (rock->spacing[axis] != spacing || rock->anchor[axis].place != anchor.place) {
        mrcm_warn(rock->monitor,
                  "%s: '%s' has another Discretization or Origin along %c than the group before it, and is laid on "
                  "that one's cells",
                  rock->path, group, 'x' + axis);
    }
}

mrcm_status mrcm_take_gridded_layout(mrcm_rock_file *rock, hid_t file, const char *group, const mrcm_array_shape *shape,
                                     size_t stride[3], mrcm_error *error)
{
    char text[16];
    mrcm_read_text_attribute(file, group, "Dimension", text, sizeof text);
    const mrcm_span axes = mrcm_trim(mrcm_span_of(text));
    const int rank = (int)(axes.end - axes.start);
    if (mrcm_find_word(axes, "X Y Z XY XZ YZ XYZ") < 0 || shape->rank < rank || shape->rank > rank + 1)
        return mrcm_fail_at(
            error, rock->path, 0,
            "'%s': expected a Dimension such as XY, with a letter for each index of the data; found '%s' "
            "and %d indices",
            group, text, shape->rank);
    double spacing[3], origin[3] = {0, 0, 0}, cells[3] = {1, 1, 1};
    if (mrcm_read_number_attribute(file, group, "Discretization", spacing) < rank ||
        (mrcm_has_attribute(file, group, "Origin") && mrcm_read_number_attribute(file, group, "Origin", origin) < rank))
        return mrcm_fail_at(error, rock->path, 0,
                            "'%s': expected %d numbers in the attribute Discretization, and in any Origin", group,
                            rank);

    /* PFLOTRAN asks only whether this attribute is there. */
    const bool is_at_cells = mrcm_has_attribute(file, group, "Cell Centered");
    if (!is_at_cells)
        mrcm_warn(
            rock->monitor,
            "%s: '%s' lacks the attribute 'Cell Centered', so its values lie at nodes; each is given a cell around it",
            rock->path, group);
    size_t step = shape->rank > rank ? shape->extent[rank] : 1;
    if (step > 1) {
        mrcm_warn(rock->monitor, "%s: '%s' has %zu times, and the first is read", rock->path, group, step);
        mrcm_list_name(&rock->account.passed_over, "later times");
    }
    memset(stride, 0, 3 * sizeof *stride);
    for (int index = rank - 1; index >= 0; step *= shape->extent[index--]) {
        const int axis = mrcm_upper(axes.start[index]) - 'X';
        cells[axis] = (double)shape->extent[index];
        stride[axis] = step;
        take_geometry(rock, group, axis, spacing[index],
                      (mrcm_anchor){is_at_cells ? MRCM_AT_SIDE : MRCM_AT_CENTRE, origin[index]});
    }
    rock->format = "PFLOTRAN's gridded HDF5";
    return mrcm_set_file_cells(rock, cells, "the shape of the gridded data", 0, error);
}

mrcm_status mrcm_sort_by_cell_ids(const mrcm_rock_file *rock, const double *ids, size_t count, double **values,
                                  mrcm_error *error)
{
    double *sorted;
    bool *is_taken;
    MRCM_NEW(rock->arena, sorted, count, error);
    MRCM_NEW(rock->arena, is_taken, count, error);
    for (size_t index = 0; index < count; index++) {
        const size_t cell = ids[index] >= 1.0 && ids[index] <= (double)count ? (size_t)ids[index] - 1 : count;
        if (cell == count || is_taken[cell])
            return mrcm_fail_at(error, rock->path, 0, "'Cell Ids': expected each number from 1 to %zu once, found %g",
                                count, ids[index]);
        is_taken[cell] = true;
        sorted[cell] = (*values)[index];
    }
    mrcm_release(rock->arena, *values);
    *values = sorted;
    return MRCM_OK;
}
