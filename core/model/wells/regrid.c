/* A case's wells and sides on another grid: a part of its own, or the same rock in other cells. */
#include "base/options/options.h"
#include "model/wells/parser.h"

#include <math.h>

/* Of a cell. Resampling moves a grid's ends inwards by a millionth of its length. */
static const double SLACK = 0.01;

/* Where a grid's two ends lie along `axis`, in cells of `old`. */
static void find_ends(const mrcm_outline *old, const mrcm_outline *grid, int axis, double ends[2])
{
    ends[0] = (grid->origin[axis] - old->origin[axis]) / old->spacing[axis];
    ends[1] = ends[0] + grid->cells[axis] * grid->spacing[axis] / old->spacing[axis];
}

static bool is_cut(const mrcm_outline *old, const mrcm_outline *grid, int side)
{
    const int axis = side / 2;
    double ends[2];
    find_ends(old, grid, axis, ends);
    return side % 2 ? ends[1] < old->cells[axis] - SLACK : ends[0] > SLACK;
}

static bool is_whole(double number)
{
    return fabs(number - round(number)) <= SLACK;
}

/* Only a grid that ends on faces of the old one is surely a part of it, and has not been moved or scaled. */
static mrcm_status check_part(const mrcm_outline *old, const mrcm_outline *grid, mrcm_error *error)
{
    for (int axis = 0; axis < 3; axis++) {
        double ends[2];
        find_ends(old, grid, axis, ends);
        if (ends[0] < -SLACK || ends[1] > old->cells[axis] + SLACK || !is_whole(ends[0]) || !is_whole(ends[1]))
            return mrcm_fail(
                error, MRCM_BAD_INPUT,
                "the wells cannot be placed: along %c, the grid runs from %g to %g, which are not faces of "
                "the grid that they were given on, from %g to %g",
                'x' + axis, grid->origin[axis], grid->origin[axis] + grid->cells[axis] * grid->spacing[axis],
                old->origin[axis], old->origin[axis] + old->cells[axis] * old->spacing[axis]);
    }
    return MRCM_OK;
}

/* Of a path. */
static double length_inside(const mrcm_well *well, const mrcm_outline *grid)
{
    double length = 0.0;
    for (int point = 1; point < well->point_count; point++) {
        double from = 0.0, to = 1.0, whole = 0.0;
        for (int axis = 0; axis < 3; axis++) {
            const double start = (well->points[point - 1][axis] - grid->origin[axis]) / grid->spacing[axis];
            const double run = well->points[point][axis] - well->points[point - 1][axis];
            whole = hypot(whole, run);
            if (run == 0.0) {
                to = start >= 0.0 && start < grid->cells[axis] ? to : 0.0;
                continue;
            }
            const double scale = grid->spacing[axis] / run,
                         ends[2] = {-start * scale, (grid->cells[axis] - start) * scale};
            from = fmax(from, fmin(ends[0], ends[1]));
            to = fmin(to, fmax(ends[0], ends[1]));
        }
        length += whole * fmax(to - from, 0.0);
    }
    return length;
}

/* Leaves a well that lies outside with no layers. */
static void move_well(mrcm_well *well, const mrcm_outline *old, const mrcm_outline *grid, const mrcm_monitor *monitor)
{
    bool inside = true;
    for (int axis = 0; axis < 2; axis++) {
        double ends[2];
        find_ends(old, grid, axis, ends);
        const double centre = well->column.start[axis] + 0.5;
        const double place = (well->position[axis] - grid->origin[axis]) / grid->spacing[axis];
        inside &= ends[0] < centre && centre < ends[1];
        if (grid->spacing[axis] == old->spacing[axis])
            well->column.start[axis] -= (int)round(ends[0]);
        else
            well->column.start[axis] = (int)fmin(fmax(place + 1e-9, 0.0), grid->cells[axis] - 1);
    }
    double ends[2];
    find_ends(old, grid, 2, ends);
    const double scale = old->spacing[2] / grid->spacing[2], top = (well->column.start[2] - ends[0]) * scale;
    const int first = (int)floor(top + SLACK), end = (int)ceil(top + well->column.size[2] * scale - SLACK);
    well->column.start[2] = first > 0 ? first : 0;
    const int layers = (end < grid->cells[2] ? end : grid->cells[2]) - well->column.start[2];
    well->column.size[2] = inside && layers > 0 ? layers : 0;

    if (well->form == MRCM_WELL_DECLARED) { /* its lines are cut one by one */
        for (int axis = 0; axis < 3; axis++)
            well->column.start[axis] = (int)fmin(fmax(well->column.start[axis], 0), grid->cells[axis] - 1);
        well->column.size[2] = 1;
        return;
    }
    bool is_shortened = layers < end - first;
    if (well->form == MRCM_WELL_PATH) {
        const double before = length_inside(well, old), after = length_inside(well, grid);
        well->column.size[2] = after > 0.0 || before == 0.0;
        is_shortened = after < (1.0 - SLACK) * before;
    }
    if (well->column.size[2] == 0)
        mrcm_warn(monitor, "well %s lies outside this part of the grid, and is left out", well->name);
    else if (is_shortened)
        mrcm_warn(monitor,
                  "well %s has layers outside this part of the grid: its whole rate goes to those that are left, and "
                  "its bhp holds at the highest of them",
                  well->name);
}

/* `part` is the box of the old grid that the new one covers. */
static mrcm_status check_jobs(const mrcm_well *well, const mrcm_box *part, const mrcm_outline *grid,
                              const mrcm_monitor *monitor, mrcm_error *error)
{
    if (well->job_count > 0 && memcmp(part->size, grid->cells, sizeof part->size) != 0)
        return mrcm_fail(error, MRCM_BAD_INPUT,
                         "well %s cannot be placed in cells of another size, since its connections are given by cell",
                         well->name);
    bool loses_cells = false;
    for (int index = 0; index < well->job_count; index++) {
        const mrcm_well_job *job = &well->jobs[index];
        const mrcm_box kept = mrcm_box_overlap(&job->cells, part);
        loses_cells |= job->kind == MRCM_JOB_CONNECT && memcmp(kept.size, job->cells.size, sizeof kept.size) != 0;
    }
    if (loses_cells)
        mrcm_warn(monitor, "well %s has connections outside this part of the grid, which are left out", well->name);
    return MRCM_OK;
}

static void check_sides(const mrcm_options *options, const mrcm_outline *old, const mrcm_outline *grid,
                        const mrcm_monitor *monitor)
{
    for (int side = 0; side < 6; side++) {
        const mrcm_side_condition condition = options->side_condition[side];
        if (condition == MRCM_SIDE_NO_FLOW || (condition == MRCM_SIDE_FLUX && options->side_value[side] == 0.0))
            continue;
        const char letter = (char)('X' + side / 2), *end = side % 2 ? "Max" : "Min";
        if (is_cut(old, grid, side))
            mrcm_warn(monitor,
                      "the open side %c%s lies outside this part of the grid, so %c%sCondition now holds on faces that "
                      "were inner ones",
                      letter, end, letter, end);
        for (int axis = 0; axis < 3 && condition == MRCM_SIDE_HYDROSTATIC; axis++)
            if (options->gravity[axis] != 0.0 && is_cut(old, grid, 2 * axis + (options->gravity[axis] < 0.0)))
                mrcm_warn(monitor, "the top of the grid is cut off, so %c%sValue now holds at a lower level", letter,
                          end);
    }
}

static mrcm_status move_wells(mrcm_wells *wells, const mrcm_outline *grid, mrcm_options *options,
                              const mrcm_monitor *monitor, mrcm_error *error)
{
    if (wells->count > 0)
        MRCM_TRY(check_part(&wells->grid, grid, error));
    check_sides(options, &wells->grid, grid, monitor);
    mrcm_box part;
    for (int axis = 0; axis < 3; axis++) {
        double ends[2];
        find_ends(&wells->grid, grid, axis, ends);
        part.start[axis] = wells->count > 0 ? (int)round(ends[0]) : 0;
        part.size[axis] = wells->count > 0 ? (int)round(ends[1]) - part.start[axis] : 0;
    }
    for (int well = 0; well < wells->count; well++) {
        MRCM_TRY(check_jobs(&wells->well[well], &part, grid, monitor, error));
        move_well(&wells->well[well], &wells->grid, grid, monitor);
    }
    return mrcm_wells_store(wells, &part, options, error);
}

mrcm_status mrcm_wells_regrid(mrcm_options *options, const int old_cells[3], const double old_spacing[3],
                              const double old_origin[3], const int cells[3], const double spacing[3],
                              const double origin[3], const mrcm_monitor *monitor, mrcm_error *error)
{
    MRCM_TRY(mrcm_check_grid(old_cells, old_spacing, old_origin, error));
    MRCM_TRY(mrcm_check_grid(cells, spacing, origin, error));
    const mrcm_outline old = mrcm_outline_of(old_cells, old_spacing, old_origin);
    const mrcm_outline grid = mrcm_outline_of(cells, spacing, origin);
    mrcm_wells *wells;
    MRCM_TRY(mrcm_wells_parse(&old, options->wells, &wells, error));
    const mrcm_status status = move_wells(wells, &grid, options, monitor, error);
    mrcm_wells_destroy(wells);
    return status;
}
