/* Parsing the option `Wells`. */
#include "model/wells/wells.h"

#include "base/options/options.h"
#include "base/text.h"

#include <math.h>
#include <string.h>
#include <strings.h>

enum { KEY_I, KEY_J, KEY_K, KEY_X, KEY_Y, KEY_RADIUS, KEY_SKIN, KEY_RATE, KEY_BHP, KEY_FROM, KEY_COUNT };

static const char *const keys[KEY_COUNT] = {"i", "j", "k", "x", "y", "radius", "skin", "rate", "bhp", "from"};
static const char *const BLANKS = " \t\r";

/* What one line says. */
typedef struct statement {
    const char *name;
    int line;
    bool has[KEY_COUNT];
    double value[KEY_COUNT], last_layer;
} statement;

/* Reads `key=value` from `*text`, and moves past it. */
static mrcm_status read_setting(const char **text, statement *said, mrcm_error *error)
{
    const char *start = *text;
    const size_t length = strcspn(start, " \t\r=");
    int key = 0;
    while (key < KEY_COUNT && (strlen(keys[key]) != length || strncasecmp(keys[key], start, length) != 0))
        key++;
    const char *sign = start + length + strspn(start + length, BLANKS);
    if (key == KEY_COUNT || *sign != '=')
        return mrcm_fail(error, MRCM_BAD_INPUT,
                         "expected one of i=, j=, k=, x=, y=, rate=, bhp=, radius=, skin= and from=, found '%.*s'",
                         (int)strcspn(start, BLANKS), start);
    if (said->has[key])
        return mrcm_fail(error, MRCM_BAD_INPUT, "%s is given twice", keys[key]);

    const char *number = sign + 1 + strspn(sign + 1, BLANKS), *end;
    said->has[key] = true;
    said->value[key] = mrcm_parse_real(number, &end);
    bool valid = end != number && isfinite(said->value[key]);
    if (key == KEY_K) {
        said->last_layer = said->value[key];
        if (*end == ':') {
            const char *second = end + 1;
            said->last_layer = mrcm_parse_real(second, &end);
            valid = valid && end != second;
        }
    }
    if (!valid || (*end && !strchr(BLANKS, *end)))
        return mrcm_fail(error, MRCM_BAD_INPUT, "%s: expected a number%s, found '%.*s'", keys[key],
                         key == KEY_K ? " or first:last" : "", (int)strcspn(number, BLANKS), number);
    *text = end;
    return MRCM_OK;
}

static mrcm_status check_index(const mrcm_outline *grid, int axis, double index, mrcm_error *error)
{
    if (index != floor(index))
        return mrcm_fail(error, MRCM_BAD_INPUT, "%s=%g is not a whole number", keys[axis], index);
    if (index < 1 || index > grid->cells[axis])
        return mrcm_fail(error, MRCM_BAD_INPUT, "%s=%g is outside the grid, whose cells run from 1 to %d", keys[axis],
                         index, grid->cells[axis]);
    return MRCM_OK;
}

static mrcm_status locate(const mrcm_outline *grid, const statement *said, int axis, int *index, mrcm_error *error)
{
    const int coordinate = KEY_X + axis;
    if (said->has[axis] && said->has[coordinate])
        return mrcm_fail(error, MRCM_BAD_INPUT, "give %s or %s, not both", keys[axis], keys[coordinate]);
    if (said->has[axis]) {
        MRCM_TRY(check_index(grid, axis, said->value[axis], error));
        *index = (int)said->value[axis] - 1;
    } else if (said->has[coordinate]) {
        const double place = (said->value[coordinate] - grid->origin[axis]) / grid->spacing[axis], slack = 1e-9;
        if (place < -slack || place > grid->cells[axis] * (1.0 + slack))
            return mrcm_fail(error, MRCM_BAD_INPUT, "%s=%g is outside the grid, which runs from %g to %g",
                             keys[coordinate], said->value[coordinate], grid->origin[axis],
                             grid->origin[axis] + grid->cells[axis] * grid->spacing[axis]);
        *index = (int)fmin(place + slack, grid->cells[axis] - 1);
    } else if (grid->cells[axis] > 1) {
        return mrcm_fail(error, MRCM_BAD_INPUT, "its position needs %s= or %s=", keys[axis], keys[coordinate]);
    }
    return MRCM_OK;
}

static mrcm_status add_well(mrcm_wells *wells, const statement *said, mrcm_error *error)
{
    const mrcm_outline *grid = &wells->grid;
    mrcm_well well = {
        said->name, said->line, {.size = {1, 1, grid->cells[2]}}, said->value[KEY_RADIUS], said->value[KEY_SKIN]};
    MRCM_TRY(locate(grid, said, 0, &well.cells.start[0], error));
    MRCM_TRY(locate(grid, said, 1, &well.cells.start[1], error));
    if (said->has[KEY_K]) {
        MRCM_TRY(check_index(grid, 2, said->value[KEY_K], error));
        MRCM_TRY(check_index(grid, 2, said->last_layer, error));
        well.cells.start[2] = (int)fmin(said->value[KEY_K], said->last_layer) - 1;
        well.cells.size[2] = (int)fabs(said->last_layer - said->value[KEY_K]) + 1;
    }
    if (said->has[KEY_RADIUS] && well.radius <= 0.0)
        return mrcm_fail(error, MRCM_BAD_INPUT, "radius=%g is not positive", well.radius);
    if (said->has[KEY_SKIN] && !said->has[KEY_RADIUS])
        return mrcm_fail(error, MRCM_BAD_INPUT, "skin needs a radius");
    wells->well[wells->count++] = well;
    return MRCM_OK;
}

static mrcm_status check_change(const mrcm_wells *wells, int well, const statement *said, mrcm_error *error)
{
    if (!said->has[KEY_FROM])
        return mrcm_fail(error, MRCM_BAD_INPUT,
                         "line %d has this name already; to change its control, add from=", wells->well[well].line);
    for (int key = 0; key < KEY_RATE; key++)
        if (said->has[key])
            return mrcm_fail(error, MRCM_BAD_INPUT, "a later line may change rate or bhp, but not %s", keys[key]);
    for (const mrcm_control *control = wells->controls; control < wells->controls + wells->control_count; control++)
        if (control->well == well && control->from >= said->value[KEY_FROM])
            return mrcm_fail(error, MRCM_BAD_INPUT, "from=%g is not after its previous control, from=%g",
                             said->value[KEY_FROM], control->from);
    return MRCM_OK;
}

static mrcm_status add_control(mrcm_wells *wells, int well, const statement *said, mrcm_error *error)
{
    const bool by_pressure = said->has[KEY_BHP];
    if (by_pressure == said->has[KEY_RATE])
        return mrcm_fail(error, MRCM_BAD_INPUT, by_pressure ? "give rate or bhp, not both" : "it needs rate= or bhp=");
    if (by_pressure && wells->well[well].radius == 0.0)
        return mrcm_fail(error, MRCM_BAD_INPUT, "bhp needs a radius: a point source has no pressure of its own");
    if (said->value[KEY_FROM] < 0.0)
        return mrcm_fail(error, MRCM_BAD_INPUT, "from=%g is negative", said->value[KEY_FROM]);
    wells->controls[wells->control_count++] =
        (mrcm_control){well, said->value[KEY_FROM], by_pressure, said->value[by_pressure ? KEY_BHP : KEY_RATE]};
    return MRCM_OK;
}

static mrcm_status read_statement(mrcm_wells *wells, statement *said, const char *text, mrcm_error *error)
{
    if (strchr(said->name, '='))
        return mrcm_fail(error, MRCM_BAD_INPUT, "a line must start with the well's name");
    while (text && *(text += strspn(text, BLANKS)))
        MRCM_TRY(read_setting(&text, said, error));
    int well = 0;
    while (well < wells->count && strcmp(wells->well[well].name, said->name) != 0)
        well++;
    MRCM_TRY(well < wells->count ? check_change(wells, well, said, error) : add_well(wells, said, error));
    return add_control(wells, well, said, error);
}

/* Text pasted from documents brings byte-order marks and no-break spaces. */
static void blank_invisible_marks(char *text)
{
    static const char *const marks[] = {"\xef\xbb\xbf", "\xc2\xa0"};
    for (int mark = 0; mark < 2; mark++)
        for (char *found = text; (found = strstr(found, marks[mark]));)
            memset(found, ' ', strlen(marks[mark]));
}

static mrcm_status read_lines(mrcm_wells *wells, const char *text, mrcm_error *error)
{
    size_t line_count = 1;
    for (const char *next = text; *next; next++)
        line_count += *next == '\n';
    MRCM_NEW(&wells->arena, wells->well, line_count, error);
    MRCM_NEW(&wells->arena, wells->controls, line_count, error);
    char *rest = mrcm_copy_text(&wells->arena, text, strlen(text), error);
    if (!rest)
        return MRCM_NO_MEMORY;
    blank_invisible_marks(rest);

    for (int number = 1; rest; number++) {
        char *line = strsep(&rest, "\n");
        line[strcspn(line, "#")] = '\0';
        line += strspn(line, BLANKS);
        if (!*line)
            continue;
        statement said = {.name = strsep(&line, BLANKS), .line = number};
        if (read_statement(wells, &said, line, error) != MRCM_OK) {
            mrcm_add_context(error, "Wells, line %d, well %s", number, said.name);
            return MRCM_BAD_INPUT;
        }
    }
    return MRCM_OK;
}

mrcm_status mrcm_wells_create(const int cells[3], const double spacing[3], const double origin[3],
                              const mrcm_options *options, mrcm_wells **wells, mrcm_error *error)
{
    *wells = NULL;
    MRCM_TRY(mrcm_check_grid(cells, spacing, origin, error));
    MRCM_NEW_OBJECT(*wells, error);
    (*wells)->grid = mrcm_outline_of(cells, spacing, origin);
    const mrcm_status status = read_lines(*wells, options->wells, error);
    if (status != MRCM_OK) {
        mrcm_wells_destroy(*wells);
        *wells = NULL;
    }
    return status;
}

void mrcm_wells_destroy(mrcm_wells *wells)
{
    if (wells)
        mrcm_arena_release(&wells->arena);
}

const char *mrcm_wells_name(const mrcm_wells *wells, int index)
{
    return index >= 0 && index < wells->count ? wells->well[index].name : NULL;
}

void mrcm_wells_get_ends(const mrcm_wells *wells, int index, double first[3], double last[3])
{
    const mrcm_outline *grid = &wells->grid;
    for (int axis = 0; axis < 3; axis++)
        first[axis] = last[axis] = NAN;
    if (index < 0 || index >= wells->count)
        return;
    const mrcm_box *cells = &wells->well[index].cells;
    for (int axis = 0; axis < 3; axis++) {
        first[axis] = grid->origin[axis] + (cells->start[axis] + (axis < 2 ? 0.5 : 0.0)) * grid->spacing[axis];
        last[axis] = first[axis] + (axis < 2 ? 0.0 : cells->size[axis] * grid->spacing[axis]);
    }
}

mrcm_control mrcm_wells_control(const mrcm_wells *wells, int well, double time)
{
    mrcm_control found = {.well = well};
    for (int index = 0; index < wells->control_count; index++)
        if (wells->controls[index].well == well && wells->controls[index].from <= time)
            found = wells->controls[index];
    return found;
}

double mrcm_wells_next_change(const mrcm_wells *wells, double time)
{
    double next = INFINITY;
    for (int index = 0; index < wells->control_count; index++)
        if (wells->controls[index].from > time)
            next = fmin(next, wells->controls[index].from);
    return next;
}
