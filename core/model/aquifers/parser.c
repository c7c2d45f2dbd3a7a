#include "model/aquifers/parser.h"

#include "base/text.h"

#include <math.h>
#include <string.h>
#include <strings.h>

enum { MOST_AQUIFERS = 1000 };

typedef enum verb { FETKOVICH, CARTER_TRACY, CONNECT, INFLUENCE, VERBS } verb;
static const char *const verbs[] = {"fetkovich", "carter-tracy", "connect", "influence", NULL};

typedef enum key {
    CELL_I,
    CELL_J,
    CELL_K,
    FACE,
    INNER,
    AREA,
    MULTIPLIER,
    VOLUME,
    INDEX,
    PERMEABILITY,
    POROSITY,
    THICKNESS,
    RADIUS,
    ANGLE,
    COMPRESSIBILITY,
    PRESSURE,
    DEPTH,
    REGION,
    KEYS
} key;

enum { TANK = 1 << FETKOVICH, RING = 1 << CARTER_TRACY, PATCH = 1 << CONNECT };

#define TINY 1e-30
#define VAST 1e30
#define NEEDED INFINITY

static const struct {
    const char *name;
    int verbs;
    double least, greatest, preset;
} keys[KEYS] = {[CELL_I] = {"i", .verbs = PATCH},
                [CELL_J] = {"j", .verbs = PATCH},
                [CELL_K] = {"k", .verbs = PATCH},
                [FACE] = {"face", PATCH, .preset = NEEDED},
                [INNER] = {"inner", .verbs = PATCH},
                [AREA] = {"area", PATCH, 0, VAST, NAN},
                [MULTIPLIER] = {"multiplier", PATCH, 0, VAST, 1},
                [VOLUME] = {"volume", TANK, TINY, VAST, NEEDED},
                [INDEX] = {"index", TANK, 0, VAST, NEEDED},
                [PERMEABILITY] = {"permeability", RING, TINY, VAST, NEEDED},
                [POROSITY] = {"porosity", RING, TINY, 1, NEEDED},
                [THICKNESS] = {"thickness", RING, TINY, VAST, NEEDED},
                [RADIUS] = {"radius", RING, TINY, VAST, NEEDED},
                [ANGLE] = {"angle", RING, TINY, 360, 360},
                [COMPRESSIBILITY] = {"compressibility", TANK | RING, TINY, VAST, NEEDED},
                [PRESSURE] = {"pressure", TANK | RING, -VAST, VAST, NAN},
                [DEPTH] = {"depth", TANK | RING, -VAST, VAST, NAN},
                [REGION] = {"region", TANK | RING, 1, 1e6, 1}};

static const char *const faces[] = {"I-", "I+", "J-", "J+", "K-", "K+", "X-", "X+", "Y-", "Y+", "Z-", "Z+", NULL};
static const char *const answers[] = {"no", "yes", NULL};

typedef struct word {
    const char *start;
    size_t length;
} word;

#define QUOTED(text) (int)((text).length < 40 ? (text).length : 40), (text).start

typedef struct parser {
    const int *cells;
    const mrcm_units *units;
    mrcm_arena *arena;
    mrcm_aquifer_text *said;
    const char *next; /* in the present line */
} parser;

/* The settings of one line. */
typedef struct settings {
    bool has[KEYS];
    double value[KEYS];
    mrcm_box cells;
} settings;

static void skip_blanks(parser *from)
{
    from->next += strspn(from->next, " \t,");
}

/* Empty at the end of the line. */
static word next_word(parser *from)
{
    skip_blanks(from);
    const word found = {from->next, strcspn(from->next, " \t\r,\n#=")};
    from->next += found.length;
    skip_blanks(from);
    return found;
}

static bool is_at_end(const parser *from)
{
    return strchr("\r\n#", *from->next);
}

static bool is_word(word text, const char *name)
{
    return strlen(name) == text.length && strncasecmp(name, text.start, text.length) == 0;
}

static int find_word(word text, const char *const *names)
{
    for (int index = 0; names[index]; index++)
        if (is_word(text, names[index]))
            return index;
    return -1;
}

/* NaN if it is none. */
static double number_in(word text)
{
    const char *end = NULL;
    const double value = text.length > 0 ? mrcm_parse_real(text.start, &end) : NAN;
    return end == text.start + text.length ? value : NAN;
}

static mrcm_status read_range(word text, int axis, int count, mrcm_box *cells, mrcm_error *error)
{
    const char *colon = memchr(text.start, ':', text.length);
    const size_t before = colon ? (size_t)(colon - text.start) : text.length;
    const double first = number_in((word){text.start, before});
    const double last = colon ? number_in((word){colon + 1, text.length - before - 1}) : first;
    if (!(first >= 1 && first <= last && last <= count) || first != floor(first) || last != floor(last))
        return mrcm_fail(error, MRCM_BAD_INPUT, "%s: expected a cell from 1 to %d, or first:last, found '%.*s'",
                         keys[axis].name, count, QUOTED(text));
    cells->start[axis] = (int)first - 1;
    cells->size[axis] = (int)(last - first) + 1;
    return MRCM_OK;
}

static mrcm_status read_value(word text, key which, double *value, mrcm_error *error)
{
    const char *name = keys[which].name;
    if (which == FACE || which == INNER) {
        *value = find_word(text, which == FACE ? faces : answers);
        return *value >= 0 ? MRCM_OK
                           : mrcm_fail(error, MRCM_BAD_INPUT, "%s: expected %s, found '%.*s'", name,
                                       which == FACE ? "I-, I+, J-, J+, K- or K+" : "yes or no", QUOTED(text));
    }
    *value = number_in(text);
    if (*value >= keys[which].least && *value <= keys[which].greatest && (which != REGION || *value == floor(*value)))
        return MRCM_OK;
    return mrcm_fail(error, MRCM_BAD_INPUT, "%s: expected a %snumber from %g to %g, found '%.*s'", name,
                     which == REGION ? "whole " : "", keys[which].least, keys[which].greatest, QUOTED(text));
}

static mrcm_status refuse_key(word text, verb action, mrcm_error *error)
{
    char list[160];
    size_t length = 0;
    for (key which = 0; which < KEYS; which++)
        if (keys[which].verbs >> action & 1)
            length += mrcm_format(list + length, sizeof list - length, " %s=", keys[which].name);
    return mrcm_fail(error, MRCM_BAD_INPUT, "expected one of%s, found '%.*s'", list, QUOTED(text));
}

static mrcm_status read_settings(parser *from, verb action, settings *given, mrcm_error *error)
{
    *given = (settings){.cells.size = {from->cells[0], from->cells[1], from->cells[2]}};
    while (!is_at_end(from)) {
        const word name = next_word(from);
        key which = 0;
        while (which < KEYS && !(is_word(name, keys[which].name) && keys[which].verbs >> action & 1))
            which++;
        if (which == KEYS || *from->next != '=')
            return refuse_key(name, action, error);
        if (given->has[which])
            return mrcm_fail(error, MRCM_BAD_INPUT, "%s is given twice", keys[which].name);
        given->has[which] = true;
        from->next++;
        const word text = next_word(from);
        MRCM_TRY(which <= CELL_K ? read_range(text, which, from->cells[which], &given->cells, error)
                                 : read_value(text, which, &given->value[which], error));
    }
    for (key which = 0; which < KEYS; which++) {
        if (given->has[which] || !(keys[which].verbs >> action & 1))
            continue;
        if (keys[which].preset == NEEDED)
            return mrcm_fail(error, MRCM_BAD_INPUT, "%s needs %s=", verbs[action], keys[which].name);
        given->value[which] = keys[which].preset;
    }
    return MRCM_OK;
}

static mrcm_status define(parser *from, verb action, word name, mrcm_error *error)
{
    settings given;
    MRCM_TRY(read_settings(from, action, &given, error));
    const double *value = given.value;
    mrcm_aquifer aquifer = {.name = mrcm_copy_text(from->arena, name.start, name.length, error),
                            .kind = action == FETKOVICH ? MRCM_FETKOVICH : MRCM_CARTER_TRACY,
                            .region = (int)value[REGION] - 1,
                            .pressure = value[PRESSURE],
                            .depth = value[DEPTH],
                            .capacity = value[COMPRESSIBILITY] * value[VOLUME],
                            .productivity = value[INDEX]};
    if (!aquifer.name)
        return MRCM_NO_MEMORY;
    if (action == CARTER_TRACY) {
        const double rim = value[ANGLE] * (M_PI / 180.0) * value[THICKNESS]; /* its area, over its radius */
        aquifer.capacity =
            from->units->volume * rim * value[RADIUS] * value[RADIUS] * value[POROSITY] * value[COMPRESSIBILITY];
        aquifer.productivity = from->units->darcy * rim * value[PERMEABILITY];
    }
    MRCM_APPEND(from->arena, from->said->aquifers, from->said->count, aquifer, error);
    return MRCM_OK;
}

static mrcm_status connect_faces(parser *from, int aquifer, mrcm_error *error)
{
    settings given;
    MRCM_TRY(read_settings(from, CONNECT, &given, error));
    const mrcm_aquifer_patch patch = {.aquifer = aquifer,
                                      .side = (int)given.value[FACE] % MRCM_SIDES,
                                      .cells = given.cells,
                                      .takes_inner_faces = given.value[INNER] != 0.0,
                                      .area = given.value[AREA],
                                      .multiplier = given.value[MULTIPLIER]};
    MRCM_APPEND(from->arena, from->said->patches, from->said->patch_count, patch, error);
    return MRCM_OK;
}

static mrcm_status add_row(parser *from, word time, mrcm_influence *influence, mrcm_error *error)
{
    const word pressure = next_word(from);
    const mrcm_influence_row row = {number_in(time), number_in(pressure)};
    if (!(row.time >= 0.0 && row.time <= VAST && row.pressure >= (row.time > 0.0 ? TINY : 0.0) && row.pressure <= VAST))
        return mrcm_fail(error, MRCM_BAD_INPUT,
                         "influence: expected pairs of a time and a pressure above zero, found '%.*s %.*s'",
                         QUOTED(time), QUOTED(pressure));
    if (influence->row_count > 0) {
        const mrcm_influence_row last = influence->rows[influence->row_count - 1];
        if (row.time <= last.time || row.pressure < last.pressure)
            return mrcm_fail(error, MRCM_BAD_INPUT, "influence: time and pressure must rise, but %g %g follows %g %g",
                             row.time, row.pressure, last.time, last.pressure);
    }
    MRCM_APPEND(from->arena, influence->rows, influence->row_count, row, error);
    return MRCM_OK;
}

static mrcm_status add_influence(parser *from, mrcm_aquifer *aquifer, mrcm_error *error)
{
    if (aquifer->kind != MRCM_CARTER_TRACY)
        return mrcm_fail(error, MRCM_BAD_INPUT, "only a carter-tracy aquifer has an influence function");
    do {
        const word first = next_word(from);
        if (is_word(first, "infinite"))
            aquifer->influence.is_infinite = true;
        else
            MRCM_TRY(add_row(from, first, &aquifer->influence, error));
    } while (!is_at_end(from));
    if (aquifer->influence.is_infinite && aquifer->influence.row_count > 0)
        return mrcm_fail(error, MRCM_BAD_INPUT, "influence: give a table or 'infinite', not both");
    return MRCM_OK;
}

/* Takes the line if it is a definition and `defines` is set, or if neither is so. */
static mrcm_status read_statement(parser *from, word name, bool defines, mrcm_error *error)
{
    mrcm_aquifer_text *said = from->said;
    const word second = next_word(from);
    const int action = find_word(second, verbs);
    if (action < 0 || name.length == 0)
        return mrcm_fail(error, MRCM_BAD_INPUT,
                         "expected fetkovich, carter-tracy, influence or connect after a name, found '%.*s'",
                         QUOTED(second));
    if (defines != (action <= CARTER_TRACY))
        return MRCM_OK;
    int aquifer = 0;
    while (aquifer < said->count && !is_word(name, said->aquifers[aquifer].name))
        aquifer++;
    if (defines && aquifer < said->count)
        return mrcm_fail(error, MRCM_BAD_INPUT, "it is defined twice");
    if (aquifer == MOST_AQUIFERS && defines)
        return mrcm_fail(error, MRCM_BAD_INPUT, "there are more than %d aquifers", MOST_AQUIFERS);
    if (defines)
        return define(from, action, name, error);
    if (aquifer == said->count)
        return mrcm_fail(error, MRCM_BAD_INPUT, "no line defines it as fetkovich or carter-tracy");
    return action == CONNECT ? connect_faces(from, aquifer, error)
                             : add_influence(from, &said->aquifers[aquifer], error);
}

static mrcm_status read_lines(parser *from, const char *text, bool defines, mrcm_error *error)
{
    from->next = text;
    for (int line = 1; *from->next; line++) {
        const word name = next_word(from);
        const mrcm_status status =
            name.length == 0 && is_at_end(from) ? MRCM_OK : read_statement(from, name, defines, error);
        if (status != MRCM_OK) {
            mrcm_add_context(error, "line %d, aquifer %.*s", line, QUOTED(name));
            return status;
        }
        from->next += strcspn(from->next, "\r\n");
        from->next += *from->next == '\r';
        from->next += *from->next == '\n';
    }
    return MRCM_OK;
}

mrcm_status mrcm_parse_aquifers(const char *text, const int cells[3], const mrcm_units *units, mrcm_arena *arena,
                                mrcm_aquifer_text *said, mrcm_error *error)
{
    *said = (mrcm_aquifer_text){0};
    parser from = {.cells = cells, .units = units, .arena = arena, .said = said};
    MRCM_TRY(read_lines(&from, text, true, error));
    MRCM_TRY(read_lines(&from, text, false, error));
    for (int index = 0; index < said->count; index++)
        if (said->aquifers[index].influence.row_count == 1)
            return mrcm_fail(error, MRCM_BAD_INPUT, "aquifer %s: its influence table needs two rows or more",
                             said->aquifers[index].name);
    return MRCM_OK;
}
