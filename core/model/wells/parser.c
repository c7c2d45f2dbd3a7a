#include "model/wells/parser.h"

#include "base/text.h"

#include <math.h>
#include <string.h>
#include <strings.h>

enum { KEY_I, KEY_J, KEY_K, KEY_X, KEY_Y, KEY_RADIUS, KEY_SKIN, KEY_RATE, KEY_BHP, KEY_FROM, KEY_KIND, KEY_COUNT };

static const char *const keys[KEY_COUNT] = {"i", "j", "k", "x", "y", "radius", "skin", "rate", "bhp", "from", "kind"};
static const char *const BLANKS = " \t";

/* What one line says. */
typedef struct statement {
    const char *name;
    int line;
    bool has[KEY_COUNT];
    double value[KEY_COUNT], last_layer;
} statement;

static bool is_word(const char *text, size_t length, const char *word)
{
    return strlen(word) == length && strncasecmp(word, text, length) == 0;
}

static mrcm_status read_value(const char *text, int length, int key, statement *said, mrcm_error *error)
{
    if (key == KEY_KIND)
        return is_word(text, length, "injector")
                   ? MRCM_OK
                   : mrcm_fail(error, MRCM_BAD_INPUT, "kind: expected injector, found '%.*s'", length, text);
    const char *end;
    said->value[key] = mrcm_parse_real(text, &end);
    bool valid = end != text && isfinite(said->value[key]);
    if (key == KEY_K) {
        said->last_layer = said->value[key];
        if (*end == ':') {
            const char *second = end + 1;
            said->last_layer = mrcm_parse_real(second, &end);
            valid = valid && end != second;
        }
    }
    if (!valid || end != text + length)
        return mrcm_fail(error, MRCM_BAD_INPUT, "%s: expected a number%s, found '%.*s'", keys[key],
                         key == KEY_K ? " or first:last" : "", length, text);
    return MRCM_OK;
}

/* Reads `key=value` from `*text`, and moves past it. */
static mrcm_status read_setting(const char **text, statement *said, mrcm_error *error)
{
    const char *start = *text;
    const size_t length = strcspn(start, " \t=");
    int key = 0;
    while (key < KEY_COUNT && !is_word(start, length, keys[key]))
        key++;
    const char *sign = start + length + strspn(start + length, BLANKS);
    if (key == KEY_COUNT || *sign != '=')
        return mrcm_fail(error, MRCM_BAD_INPUT,
                         "expected one of i=, j=, k=, x=, y=, rate=, bhp=, radius=, skin=, from= and kind=, "
                         "found '%.*s'",
                         (int)strcspn(start, BLANKS), start);
    if (said->has[key])
        return mrcm_fail(error, MRCM_BAD_INPUT, "%s is given twice", keys[key]);
    said->has[key] = true;

    const char *value = sign + 1 + strspn(sign + 1, BLANKS), *end = value + strcspn(value, BLANKS);
    if (key == KEY_K && end[-1] == ':') { /* the last layer may follow a blank */
        end += strspn(end, BLANKS);
        end += strcspn(end, BLANKS);
    }
    *text = end;
    return read_value(value, (int)(end - value), key, said, error);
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

static mrcm_status locate(const mrcm_outline *grid, const statement *said, int axis, mrcm_well *well, mrcm_error *error)
{
    const int coordinate = KEY_X + axis;
    int *index = &well->cells.start[axis];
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
    well->by_coordinate[axis] = said->has[coordinate];
    well->position[axis] =
        said->has[coordinate] ? said->value[coordinate] : grid->origin[axis] + (*index + 0.5) * grid->spacing[axis];
    return MRCM_OK;
}

static mrcm_status add_well(mrcm_wells *wells, const statement *said, mrcm_error *error)
{
    const mrcm_outline *grid = &wells->grid;
    mrcm_well well = {.name = said->name,
                      .line = said->line,
                      .cells.size = {1, 1, grid->cells[2]},
                      .radius = said->value[KEY_RADIUS],
                      .skin = said->value[KEY_SKIN]};
    MRCM_TRY(locate(grid, said, 0, &well, error));
    MRCM_TRY(locate(grid, said, 1, &well, error));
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
    wells->has_coordinates |= said->has[KEY_X] || said->has[KEY_Y];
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
    const bool produces = said->value[KEY_RATE] < 0.0;
    if (said->has[KEY_KIND] && produces)
        return mrcm_fail(error, MRCM_BAD_INPUT, "kind=injector, but rate=%g produces", said->value[KEY_RATE]);
    const bool was_injector = mrcm_wells_control(wells, well, INFINITY).is_injector;
    wells->controls[wells->control_count++] =
        (mrcm_control){.well = well,
                       .line = said->line,
                       .from = said->value[KEY_FROM],
                       .by_pressure = by_pressure,
                       .is_injector = said->has[KEY_KIND] || (was_injector && !produces),
                       .value = said->value[by_pressure ? KEY_BHP : KEY_RATE]};
    return MRCM_OK;
}

/* A name goes into the names of columns, and XML cannot hold control characters. */
static mrcm_status check_name(const char *name, mrcm_error *error)
{
    if (strchr(name, '='))
        return mrcm_fail(error, MRCM_BAD_INPUT, "a line must start with the well's name");
    for (const unsigned char *byte = (const unsigned char *)name; *byte; byte++)
        if (*byte < ' ')
            return mrcm_fail(error, MRCM_BAD_INPUT, "a name cannot have the control character 0x%02x", *byte);
    return MRCM_OK;
}

static mrcm_status read_statement(mrcm_wells *wells, statement *said, const char *text, mrcm_error *error)
{
    MRCM_TRY(check_name(said->name, error));
    if (!text)
        return mrcm_fail(error, MRCM_BAD_INPUT, "the line has only a name: a # starts a comment, even within a word");
    while (*(text += strspn(text, BLANKS)))
        MRCM_TRY(read_setting(&text, said, error));
    int well = 0;
    while (well < wells->count && strcmp(wells->well[well].name, said->name) != 0)
        well++;
    MRCM_TRY(well < wells->count ? check_change(wells, well, said, error) : add_well(wells, said, error));
    return add_control(wells, well, said, error);
}

/* The length of the first of `marks` that `text` starts with, or zero. */
static size_t mark_at(const char *text, const char *const *marks)
{
    for (; *marks; marks++)
        if (strncmp(text, *marks, strlen(*marks)) == 0)
            return strlen(*marks);
    return 0;
}

/* Text pasted from documents brings every kind of line end, byte-order marks, and spaces that only look plain. */
static void make_plain(char *text)
{
    static const char *const line_ends[] = {"\r\n", "\r", "\v", "\f", "\xc2\x85", "\u2028", "\u2029", NULL};
    static const char *const spaces[] = {"\ufeff", "\u00a0", "\u2002", "\u2003", "\u2007", "\u2009",
                                         "\u200b", "\u202f", "\u2060", "\u3000", NULL};
    char *plain = text;
    while (*text) {
        const size_t line_end = mark_at(text, line_ends), space = mark_at(text, spaces);
        *plain++ = (char)(line_end ? '\n' : space ? ' ' : *text);
        text += line_end ? line_end : space ? space : 1;
    }
    *plain = '\0';
}

static mrcm_status read_lines(mrcm_wells *wells, const char *text, mrcm_error *error)
{
    char *rest = mrcm_copy_text(&wells->arena, text, strlen(text), error);
    if (!rest)
        return MRCM_NO_MEMORY;
    make_plain(rest);
    size_t line_count = 1;
    for (const char *next = rest; *next; next++)
        line_count += *next == '\n';
    MRCM_NEW(&wells->arena, wells->well, line_count, error);
    MRCM_NEW(&wells->arena, wells->controls, line_count, error);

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

/* As snprintf. */
static int format_line(char *line, size_t size, const mrcm_wells *wells, const mrcm_control *control)
{
    const mrcm_well *well = &wells->well[control->well];
    const int *start = well->cells.start;
    char place[64] = "", bore[64] = "";
    if (control->line == well->line)
        mrcm_format(place, sizeof place, " i=%d j=%d k=%d:%d", start[0] + 1, start[1] + 1, start[2] + 1,
                    start[2] + well->cells.size[2]);
    if (control->line == well->line && well->radius > 0.0)
        mrcm_format(bore, sizeof bore, " radius=%.17g skin=%.17g", well->radius, well->skin);
    return mrcm_format(line, size, "%s%s%s from=%.17g %s=%.17g%s", well->name, place, bore, control->from,
                       keys[control->by_pressure ? KEY_BHP : KEY_RATE], control->value,
                       control->is_injector ? " kind=injector" : "");
}

mrcm_status mrcm_wells_store(const mrcm_wells *wells, mrcm_options *options, mrcm_error *error)
{
    const mrcm_control *end = wells->controls + wells->control_count;
    size_t size = 1 + (wells->control_count > 0 ? end[-1].line : 0), length = 0;
    for (const mrcm_control *control = wells->controls; control < end; control++)
        size += format_line(NULL, 0, wells, control);
    mrcm_arena scratch = {0};
    char *text;
    MRCM_NEW(&scratch, text, size, error);
    int line = 1;
    for (const mrcm_control *control = wells->controls; control < end; control++) {
        if (wells->well[control->well].cells.size[2] == 0)
            continue;
        for (; line < control->line; line++)
            text[length++] = '\n';
        length += format_line(text + length, size - length, wells, control);
    }
    const mrcm_status status = mrcm_options_set(options, "Wells", text, error);
    mrcm_arena_release(&scratch);
    return status;
}
