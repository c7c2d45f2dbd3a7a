#include "model/wells/parser.h"

#include "model/wells/controls.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static mrcm_status check_index(const mrcm_outline *grid, int axis, double index, mrcm_error *error)
{
    if (index != floor(index))
        return mrcm_fail(error, MRCM_BAD_INPUT, "%s=%g is not a whole number", mrcm_key_name(axis), index);
    if (index < 1 || index > grid->cells[axis])
        return mrcm_fail(error, MRCM_BAD_INPUT, "%s=%g is outside the grid, whose cells run from 1 to %d",
                         mrcm_key_name(axis), index, grid->cells[axis]);
    return MRCM_OK;
}

/* An axis that the line leaves out is taken whole. */
static mrcm_status read_cells(const mrcm_outline *grid, const mrcm_statement *said, mrcm_box *cells, mrcm_error *error)
{
    for (int axis = 0; axis < 3; axis++) {
        const double first = mrcm_said_or(said, axis, 1.0);
        const double last = mrcm_says(said, axis) ? said->second[axis] : grid->cells[axis];
        MRCM_TRY(check_index(grid, axis, first, error));
        MRCM_TRY(check_index(grid, axis, last, error));
        cells->start[axis] = (int)fmin(first, last) - 1;
        cells->size[axis] = (int)fabs(last - first) + 1;
    }
    return MRCM_OK;
}

static mrcm_status locate(const mrcm_outline *grid, const mrcm_statement *said, int axis, mrcm_well *well,
                          mrcm_error *error)
{
    const int coordinate = MRCM_KEY_X + axis;
    const char *index_name = mrcm_key_name(axis), *coordinate_name = mrcm_key_name(coordinate);
    int *index = &well->column.start[axis];
    well->by_coordinate[axis] = mrcm_says(said, coordinate);
    if (mrcm_says(said, axis) && well->by_coordinate[axis])
        return mrcm_fail(error, MRCM_BAD_INPUT, "give %s or %s, not both", index_name, coordinate_name);
    if (well->by_coordinate[axis]) {
        const double place = (said->value[coordinate] - grid->origin[axis]) / grid->spacing[axis], slack = 1e-9;
        if (place < -slack || place > grid->cells[axis] * (1.0 + slack))
            return mrcm_fail(error, MRCM_BAD_INPUT, "%s=%g is outside the grid, which runs from %g to %g",
                             coordinate_name, said->value[coordinate], grid->origin[axis],
                             grid->origin[axis] + grid->cells[axis] * grid->spacing[axis]);
        *index = (int)fmin(place + slack, grid->cells[axis] - 1);
    } else if (well->column.size[axis] > 1 && mrcm_says(said, axis)) {
        return mrcm_fail(error, MRCM_BAD_INPUT, "%s must be one cell here; use path= or connect for a level well",
                         index_name);
    } else if (well->column.size[axis] > 1 && well->form == MRCM_WELL_COLUMN) {
        return mrcm_fail(error, MRCM_BAD_INPUT, "its position needs %s= or %s=", index_name, coordinate_name);
    }
    well->column.size[axis] = 1;
    well->position[axis] = mrcm_said_or(said, coordinate, grid->origin[axis] + (*index + 0.5) * grid->spacing[axis]);
    return MRCM_OK;
}

static mrcm_status take_path(mrcm_wells *wells, const mrcm_statement *said, mrcm_well *well, mrcm_error *error)
{
    const uint64_t others = said->keys & MRCM_KEY_RANGE(MRCM_KEY_I, MRCM_KEY_Y);
    if (others)
        return mrcm_fail(error, MRCM_BAD_INPUT, "give path or %s, not both", mrcm_first_key_name(others));
    if (!mrcm_says(said, MRCM_KEY_RADIUS))
        return mrcm_fail(error, MRCM_BAD_INPUT, "path needs a radius");
    well->point_count = (int)said->value[MRCM_KEY_PATH];
    MRCM_NEW(&wells->arena, well->points, well->point_count, error);
    mrcm_read_path(said, well->points);
    return MRCM_OK;
}

/* Keeps its controls. */
static mrcm_status place_well(mrcm_wells *wells, const mrcm_statement *said, mrcm_well *well, mrcm_error *error)
{
    const bool is_declared = said->verb == MRCM_VERB_DECLARE;
    *well = (mrcm_well){.name = said->name,
                        .line = said->line,
                        .form = is_declared                      ? MRCM_WELL_DECLARED
                                : mrcm_says(said, MRCM_KEY_PATH) ? MRCM_WELL_PATH
                                                                 : MRCM_WELL_COLUMN,
                        .radius = is_declared ? INFINITY : said->value[MRCM_KEY_RADIUS],
                        .skin = said->value[MRCM_KEY_SKIN],
                        .order = is_declared ? (int)said->value[MRCM_KEY_ORDER] : MRCM_ORDER_INPUT,
                        .control_count = well->control_count,
                        .controls = well->controls};
    if (well->form == MRCM_WELL_PATH)
        MRCM_TRY(take_path(wells, said, well, error));
    MRCM_TRY(read_cells(&wells->grid, said, &well->column, error));
    MRCM_TRY(locate(&wells->grid, said, 0, well, error));
    MRCM_TRY(locate(&wells->grid, said, 1, well, error));
    if (mrcm_says(said, MRCM_KEY_SKIN) && !mrcm_says(said, MRCM_KEY_RADIUS))
        return mrcm_fail(error, MRCM_BAD_INPUT, "skin needs a radius");
    wells->has_coordinates |= well->by_coordinate[0] || well->by_coordinate[1];
    wells->is_advanced |= well->form != MRCM_WELL_COLUMN;
    return MRCM_OK;
}

/* Whether the line is the first after OVERRIDE to follow what an earlier one began. */
static bool overrides(const mrcm_wells *wells, int earlier_line)
{
    return earlier_line < wells->override_line;
}

static mrcm_status check_connection(const mrcm_statement *said, const mrcm_box *cells, mrcm_error *error)
{
    for (int axis = 0; axis < 2; axis++)
        if (cells->size[axis] > 1 && !mrcm_says(said, axis))
            return mrcm_fail(error, MRCM_BAD_INPUT, "connect needs %s=", mrcm_key_name(axis));
    if ((cells->size[0] > 1) + (cells->size[1] > 1) + (cells->size[2] > 1) > 1)
        return mrcm_fail(error, MRCM_BAD_INPUT,
                         "connect takes a row of cells: all but one of i, j and k must be single");
    if (!mrcm_says(said, MRCM_KEY_FACTOR) && !mrcm_says(said, MRCM_KEY_RADIUS))
        return mrcm_fail(error, MRCM_BAD_INPUT, "connect needs factor= or radius=");
    if (said->value[MRCM_KEY_STATUS] == MRCM_WELL_STOPPED)
        return mrcm_fail(error, MRCM_BAD_INPUT, "a connection's status is open or shut");
    return MRCM_OK;
}

/* The place in the list of the segment that `key` gives: -1 for the top, and the count if there is none. */
static int find_segment(const mrcm_well *well, const mrcm_statement *said, int key)
{
    const int number = (int)said->value[key];
    int index = well->segment_count - 1;
    while (index >= 0 && well->segments[index].number != number)
        index--;
    return index >= 0 || number == 1 ? index : well->segment_count;
}

static mrcm_status add_segment(mrcm_wells *wells, mrcm_well *well, const mrcm_statement *said, mrcm_error *error)
{
    const uint64_t missing = MRCM_KEY_RANGE(MRCM_KEY_N, MRCM_KEY_DIAMETER) & ~said->keys;
    if (missing)
        return mrcm_fail(error, MRCM_BAD_INPUT, "segment needs %s=", mrcm_first_key_name(missing));
    const mrcm_segment segment = {(int)said->value[MRCM_KEY_N],    find_segment(well, said, MRCM_KEY_OUTLET),
                                  said->value[MRCM_KEY_LENGTH],    said->value[MRCM_KEY_DIAMETER],
                                  said->value[MRCM_KEY_ROUGHNESS], said->value[MRCM_KEY_ACCELERATION] == 0.0};
    const int place = find_segment(well, said, MRCM_KEY_N);
    if (place < 0)
        return mrcm_fail(error, MRCM_BAD_INPUT, "n=1 is the top of the well; number the segments from 2");
    if (segment.outlet >= place)
        return mrcm_fail(error, MRCM_BAD_INPUT, "outlet=%g is neither 1, the top, nor a segment before this one",
                         said->value[MRCM_KEY_OUTLET]);
    if (segment.roughness > segment.diameter)
        return mrcm_fail(error, MRCM_BAD_INPUT, "roughness=%g is above the diameter", segment.roughness);
    if (place == MRCM_MAX_SEGMENTS)
        return mrcm_fail(error, MRCM_BAD_INPUT, "it has more than %d segments", MRCM_MAX_SEGMENTS);
    if (place == well->segment_count)
        MRCM_APPEND(&wells->arena, well->segments, well->segment_count, segment, error);
    well->segments[place] = segment;
    return MRCM_OK;
}

static mrcm_status add_job(mrcm_wells *wells, mrcm_well *well, const mrcm_statement *said, mrcm_error *error)
{
    mrcm_well_job job = {.kind = (int)said->verb - MRCM_VERB_CONNECT,
                         .line = said->line,
                         .from = said->value[MRCM_KEY_FROM],
                         .starts_closed = said->value[MRCM_KEY_STATUS] == MRCM_WELL_SHUT,
                         .multiplier = said->value[MRCM_KEY_BY],
                         .segment = said->verb == MRCM_VERB_ATTACH ? find_segment(well, said, MRCM_KEY_N) : -1};
    MRCM_TRY(read_cells(&wells->grid, said, &job.cells, error));
    if (job.kind == MRCM_JOB_CONNECT)
        MRCM_TRY(check_connection(said, &job.cells, error));
    if (job.kind == MRCM_JOB_SCALE && !mrcm_says(said, MRCM_KEY_BY))
        return mrcm_fail(error, MRCM_BAD_INPUT, "scale needs by=");
    if (job.segment == well->segment_count)
        return mrcm_fail(error, MRCM_BAD_INPUT, "attach needs n=, the number of a segment on an earlier line");
    job.data = (mrcm_connection_data){.axis = (int)mrcm_said_or(said, MRCM_KEY_DIRECTION, 2),
                                      .table = (int)said->value[MRCM_KEY_TABLE],
                                      .factor = mrcm_said_or(said, MRCM_KEY_FACTOR, NAN),
                                      .kh = mrcm_said_or(said, MRCM_KEY_KH, NAN),
                                      .r0 = mrcm_said_or(said, MRCM_KEY_R0, NAN),
                                      .radius = said->value[MRCM_KEY_RADIUS],
                                      .skin = said->value[MRCM_KEY_SKIN],
                                      .net_to_gross = mrcm_said_or(said, MRCM_KEY_NTG, 1.0)};
    for (; well->job_count > 0 && well->jobs[well->job_count - 1].from > job.from; well->job_count--)
        if (!overrides(wells, well->jobs[well->job_count - 1].line))
            return mrcm_fail(error, MRCM_BAD_INPUT, "from=%g is before its previous change of connections, from=%g",
                             job.from, well->jobs[well->job_count - 1].from);
    MRCM_APPEND(&wells->arena, well->jobs, well->job_count, job, error);
    wells->is_advanced = true;
    return MRCM_OK;
}

/* Two lines at one time may each set a part of a control, but two plain ones are a slip. */
static mrcm_status check_order(const mrcm_well *well, const mrcm_statement *said, mrcm_error *error)
{
    const mrcm_control *last = &well->controls[well->control_count - 1];
    const double from = said->value[MRCM_KEY_FROM];
    if (from > last->from ||
        (from == last->from && !(last->has_limits && mrcm_is_plain_control(said) && well->form != MRCM_WELL_DECLARED)))
        return MRCM_OK;
    if (!mrcm_says(said, MRCM_KEY_FROM))
        return mrcm_fail(error, MRCM_BAD_INPUT,
                         "line %d has this name already; to change its control, add from=", well->line);
    return mrcm_fail(error, MRCM_BAD_INPUT, "from=%g is not after its previous control, from=%g", from, last->from);
}

static mrcm_status add_control(mrcm_wells *wells, int number, const mrcm_statement *said, mrcm_error *error)
{
    mrcm_well *well = &wells->well[number];
    const double from = said->value[MRCM_KEY_FROM];
    mrcm_control control = mrcm_wells_control(wells, number, from);
    if (well->control_count > 0 && overrides(wells, well->controls[well->control_count - 1].line)) {
        if (!control.has_limits)
            control.declared_kind = mrcm_wells_kind(wells, number, from);
        while (well->control_count > 0 && well->controls[well->control_count - 1].from >= from)
            well->control_count--;
    } else if (well->control_count > 0) {
        MRCM_TRY(check_order(well, said, error));
    }
    MRCM_TRY(mrcm_change_control(&control, said, error));
    control.revivals += wells->override_line > 0 && (said->keys & MRCM_LIMIT_KEYS);
    MRCM_APPEND(&wells->arena, well->controls, well->control_count, control, error);
    wells->is_advanced |= !mrcm_is_plain_control(said);
    return MRCM_OK;
}

static mrcm_status check_point_source(const mrcm_well *well, const mrcm_statement *said, mrcm_error *error)
{
    const uint64_t bore_keys = (said->keys & MRCM_CONTROL_KEYS) &
                               ~(MRCM_KEY_BIT(MRCM_KEY_RATE) | MRCM_KEY_RANGE(MRCM_KEY_KIND, MRCM_KEY_STATUS) |
                                 MRCM_KEY_BIT(MRCM_KEY_EFFICIENCY));
    if (bore_keys)
        return mrcm_fail(error, MRCM_BAD_INPUT, "%s needs a radius: a point source has no pressure of its own",
                         mrcm_first_key_name(bore_keys));
    for (int index = 0; index < well->control_count && said->line == well->line; index++)
        if (well->controls[index].line < well->line)
            return mrcm_fail(error, MRCM_BAD_INPUT, "a well that is moved needs a radius");
    return MRCM_OK;
}

static mrcm_status refuse_second_place(const mrcm_well *well, const mrcm_statement *said, mrcm_error *error)
{
    if (mrcm_says(said, MRCM_KEY_FROM) && said->verb == MRCM_VERB_NONE)
        return mrcm_fail(error, MRCM_BAD_INPUT, "a later line may change its control, but not %s",
                         mrcm_first_key_name(said->keys & MRCM_PLACE_KEYS));
    return mrcm_fail(error, MRCM_BAD_INPUT,
                     "line %d has this name already; to change its control, add from=", well->line);
}

static mrcm_status take_statement(mrcm_wells *wells, const mrcm_statement *said, mrcm_error *error)
{
    const int number = mrcm_wells_find(wells, said->name);
    const bool is_new = number == wells->count, is_job = said->verb >= MRCM_VERB_CONNECT;
    const bool places = !is_job && (said->verb == MRCM_VERB_DECLARE || (said->keys & MRCM_PLACE_KEYS));
    if (is_new && !places && (is_job || wells->override_line > 0))
        return mrcm_fail(error, MRCM_BAD_INPUT, "no earlier line places or declares a well of this name");
    if (is_new)
        MRCM_APPEND(&wells->arena, wells->well, wells->count, (mrcm_well){0}, error);
    mrcm_well *well = &wells->well[number];
    if (is_job && well->radius == 0.0)
        return mrcm_fail(error, MRCM_BAD_INPUT, "a point source has no connections: give it a radius");
    if (is_job)
        return said->verb == MRCM_VERB_SEGMENT ? add_segment(wells, well, said, error)
                                               : add_job(wells, well, said, error);
    if (places && !is_new && !overrides(wells, well->line))
        return refuse_second_place(well, said, error);
    if (places || is_new)
        MRCM_TRY(place_well(wells, said, well, error));
    if (well->radius == 0.0)
        MRCM_TRY(check_point_source(well, said, error));
    const bool needs_limit = is_new ? well->form != MRCM_WELL_DECLARED : !places && !(said->keys & MRCM_CONTROL_KEYS);
    if (needs_limit && !(said->keys & (MRCM_LIMIT_KEYS | MRCM_KEY_BIT(MRCM_KEY_STATUS))))
        return mrcm_fail(error, MRCM_BAD_INPUT, "it needs rate= or bhp=, or another limit");
    return said->keys & MRCM_CONTROL_KEYS ? add_control(wells, number, said, error) : MRCM_OK;
}

static int compare_times(const void *first, const void *second)
{
    const double a = *(const double *)first, b = *(const double *)second;
    return (a > b) - (a < b);
}

static mrcm_status list_times(mrcm_wells *wells, size_t line_count, mrcm_error *error)
{
    int count = 0;
    MRCM_NEW(&wells->arena, wells->times, line_count, error);
    for (int number = 0; number < wells->count; number++) {
        const mrcm_well *well = &wells->well[number];
        for (int index = 0; index < well->control_count; index++)
            wells->times[count++] = well->controls[index].from;
        for (int index = 0; index < well->job_count; index++)
            wells->times[count++] = well->jobs[index].from;
    }
    qsort(wells->times, count, sizeof *wells->times, compare_times);
    for (int index = 0; index < count; index++)
        if (index == 0 || wells->times[index] > wells->times[wells->time_count - 1])
            wells->times[wells->time_count++] = wells->times[index];
    return MRCM_OK;
}

static mrcm_status read_lines(mrcm_wells *wells, const char *text, mrcm_error *error)
{
    char *rest = mrcm_copy_text(&wells->arena, text, strlen(text), error);
    if (!rest)
        return MRCM_NO_MEMORY;
    mrcm_make_text_plain(rest);

    int line = 1;
    for (; rest; line++) {
        mrcm_statement said;
        mrcm_status status = mrcm_read_statement(strsep(&rest, "\n"), line, &said, error);
        if (said.is_override)
            wells->override_line = line;
        else if (status == MRCM_OK && said.name)
            status = take_statement(wells, &said, error);
        if (status != MRCM_OK)
            return status == MRCM_BAD_INPUT ? mrcm_blame_well(wells, line, said.name, error) : status;
    }
    return list_times(wells, line, error);
}

mrcm_status mrcm_wells_parse(const mrcm_outline *grid, const char *text, mrcm_wells **wells, mrcm_error *error)
{
    MRCM_NEW_OBJECT(*wells, error);
    (*wells)->grid = *grid;
    const mrcm_status status = read_lines(*wells, text, error);
    if (status != MRCM_OK) {
        mrcm_wells_destroy(*wells);
        *wells = NULL;
    }
    return status;
}
