#include "model/wells/statement.h"

#include "base/text.h"

#include <math.h>
#include <string.h>
#include <strings.h>

enum { MOST_POINTS = 10000, GREATEST_COUNT = 1000000 };

typedef enum { NUMBER, POSITIVE, NOT_NEGATIVE, FRACTION, COUNT, RANGE, PAIR, PATH, WORD } value_type;

static const struct {
    const char *name;
    value_type type;
    const char *words; /* with a blank after each */
} keys[MRCM_KEYS] = {[MRCM_KEY_I] = {"i", RANGE, NULL},
                     [MRCM_KEY_J] = {"j", RANGE, NULL},
                     [MRCM_KEY_K] = {"k", RANGE, NULL},
                     [MRCM_KEY_X] = {"x", NUMBER, NULL},
                     [MRCM_KEY_Y] = {"y", NUMBER, NULL},
                     [MRCM_KEY_PATH] = {"path", PATH, NULL},
                     [MRCM_KEY_RADIUS] = {"radius", POSITIVE, NULL},
                     [MRCM_KEY_SKIN] = {"skin", NUMBER, NULL},
                     [MRCM_KEY_FROM] = {"from", NOT_NEGATIVE, NULL},
                     [MRCM_KEY_RATE] = {"rate", NUMBER, NULL},
                     [MRCM_KEY_BHP] = {"bhp", NUMBER, NULL},
                     [MRCM_KEY_OIL] = {"oil", NOT_NEGATIVE, NULL},
                     [MRCM_KEY_WATER] = {"water", NOT_NEGATIVE, NULL},
                     [MRCM_KEY_LIQUID] = {"liquid", NOT_NEGATIVE, NULL},
                     [MRCM_KEY_RESERVOIR] = {"reservoir", NOT_NEGATIVE, NULL},
                     [MRCM_KEY_VOIDAGE] = {"voidage", PAIR, NULL},
                     [MRCM_KEY_KIND] = {"kind", WORD, "producer injector "},
                     [MRCM_KEY_STATUS] = {"status", WORD, "open shut stop "},
                     [MRCM_KEY_CROSSFLOW] = {"crossflow", WORD, "yes no "},
                     [MRCM_KEY_DEPTH] = {"depth", NUMBER, NULL},
                     [MRCM_KEY_EFFICIENCY] = {"efficiency", FRACTION, NULL},
                     [MRCM_KEY_MIN_OIL] = {"min_oil", NOT_NEGATIVE, NULL},
                     [MRCM_KEY_MIN_LIQUID] = {"min_liquid", NOT_NEGATIVE, NULL},
                     [MRCM_KEY_MAX_CUT] = {"max_cut", FRACTION, NULL},
                     [MRCM_KEY_WORKOVER] = {"workover", WORD, "well connection below none "},
                     [MRCM_KEY_STALLED] = {"stalled", WORD, "wait close "},
                     [MRCM_KEY_IDLE] = {"idle", WORD, "shut stop "},
                     [MRCM_KEY_FACTOR] = {"factor", NOT_NEGATIVE, NULL},
                     [MRCM_KEY_DIRECTION] = {"direction", WORD, "x y z "},
                     [MRCM_KEY_KH] = {"kh", NOT_NEGATIVE, NULL},
                     [MRCM_KEY_R0] = {"r0", POSITIVE, NULL},
                     [MRCM_KEY_NTG] = {"ntg", POSITIVE, NULL},
                     [MRCM_KEY_TABLE] = {"table", COUNT, NULL},
                     [MRCM_KEY_BY] = {"by", NOT_NEGATIVE, NULL},
                     [MRCM_KEY_ORDER] = {"order", WORD, "track depth input "},
                     [MRCM_KEY_N] = {"n", COUNT, NULL},
                     [MRCM_KEY_OUTLET] = {"outlet", COUNT, NULL},
                     [MRCM_KEY_LENGTH] = {"length", NOT_NEGATIVE, NULL},
                     [MRCM_KEY_DIAMETER] = {"diameter", POSITIVE, NULL},
                     [MRCM_KEY_ROUGHNESS] = {"roughness", NOT_NEGATIVE, NULL},
                     [MRCM_KEY_ACCELERATION] = {"acceleration", WORD, "yes no "}};

#define CELL_KEYS MRCM_KEY_RANGE(MRCM_KEY_I, MRCM_KEY_K)
#define JOB_KEYS (CELL_KEYS | MRCM_KEY_BIT(MRCM_KEY_FROM))

static const struct {
    const char *name;
    uint64_t keys;
} verbs[MRCM_VERBS] = {{"", MRCM_KEY_RANGE(MRCM_KEY_I, MRCM_KEY_IDLE)},
                       {"declare", MRCM_KEY_RANGE(MRCM_KEY_I, MRCM_KEY_J) |
                                       MRCM_KEY_RANGE(MRCM_KEY_FROM, MRCM_KEY_IDLE) | MRCM_KEY_BIT(MRCM_KEY_ORDER)},
                       {"connect", JOB_KEYS | MRCM_KEY_RANGE(MRCM_KEY_RADIUS, MRCM_KEY_SKIN) |
                                       MRCM_KEY_BIT(MRCM_KEY_STATUS) | MRCM_KEY_RANGE(MRCM_KEY_FACTOR, MRCM_KEY_TABLE)},
                       {"open", JOB_KEYS},
                       {"close", JOB_KEYS},
                       {"scale", JOB_KEYS | MRCM_KEY_BIT(MRCM_KEY_BY)},
                       {"attach", JOB_KEYS | MRCM_KEY_BIT(MRCM_KEY_N)},
                       {"segment", MRCM_KEY_BIT(MRCM_KEY_FROM) | MRCM_KEY_RANGE(MRCM_KEY_N, MRCM_KEY_ACCELERATION)}};

static const char BLANKS[] = " \t", QUOTED_NAME[] = "name=\"";

const char *mrcm_key_name(int key)
{
    return keys[key].name;
}

const char *mrcm_first_key_name(uint64_t set)
{
    return keys[__builtin_ctzll(set)].name;
}

/* The length of the first of `marks` that `text` starts with, or zero. */
static size_t mark_at(const char *text, const char *const *marks)
{
    for (; *marks; marks++)
        if (*text == **marks && strncmp(text, *marks, strlen(*marks)) == 0)
            return strlen(*marks);
    return 0;
}

void mrcm_make_text_plain(char *text)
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

/* Adds to a text as snprintf would, and counts on when it is full. */
typedef struct writer {
    char *text;
    size_t size, length;
} writer;

__attribute__((format(printf, 2, 3))) static void put(writer *out, const char *format, ...)
{
    const bool has_room = out->length < out->size;
    va_list arguments;
    va_start(arguments, format);
    out->length += mrcm_format_list(has_room ? out->text + out->length : NULL, has_room ? out->size - out->length : 0,
                                    format, arguments);
    va_end(arguments);
}

static bool is_word(const char *text, size_t length, const char *word)
{
    return strlen(word) == length && strncasecmp(word, text, length) == 0;
}

static const char *next_word(const char *words)
{
    return strchr(words, ' ') + 1;
}

static mrcm_status read_word(const char *text, int length, int key, mrcm_statement *said, mrcm_error *error)
{
    char choices[64];
    writer out = {choices, sizeof choices, 0};
    for (const char *word = keys[key].words; *word; word = next_word(word), said->value[key]++) {
        const int letters = (int)strcspn(word, " ");
        if (letters == length && strncasecmp(word, text, length) == 0)
            return MRCM_OK;
        put(&out, "%s%.*s", out.length == 0 ? "" : *next_word(word) ? ", " : " or ", letters, word);
    }
    return mrcm_fail(error, MRCM_BAD_INPUT, "%s: expected %s, found '%.*s'", keys[key].name, choices, length, text);
}

/* Moves past a finite number, if there is one. */
static bool take_number(const char **text, double *number)
{
    const char *start = *text;
    *number = mrcm_parse_real(start, text);
    return *text != start && isfinite(*number);
}

static bool take_mark(const char **text, char mark)
{
    const bool is_there = **text == mark;
    *text += is_there;
    return is_there;
}

/* Returns the number of points, or zero if the text is no path. `points` may be NULL. */
static int take_path(const char **text, double (*points)[3])
{
    int count = 0;
    do {
        double unkept[3], *point = points ? points[count] : unkept;
        for (int axis = 0; axis < 3; axis++)
            if ((axis > 0 && !take_mark(text, ',')) || !take_number(text, &point[axis]))
                return 0;
        count++;
    } while (take_mark(text, ';'));
    return count;
}

void mrcm_read_path(const mrcm_statement *said, double (*points)[3])
{
    const char *text = said->path;
    take_path(&text, points);
}

static mrcm_status check_value(int key, double value, mrcm_error *error)
{
    const value_type type = keys[key].type;
    if (type == POSITIVE && value <= 0.0)
        return mrcm_fail(error, MRCM_BAD_INPUT, "%s=%g is not positive", keys[key].name, value);
    if ((type == NOT_NEGATIVE || type == FRACTION || type == PAIR) && value < 0.0)
        return mrcm_fail(error, MRCM_BAD_INPUT, "%s=%g is negative", keys[key].name, value);
    if (type == FRACTION && value > 1.0)
        return mrcm_fail(error, MRCM_BAD_INPUT, "%s=%g is above 1", keys[key].name, value);
    if (type == COUNT && (value != floor(value) || value < 1 || value > GREATEST_COUNT))
        return mrcm_fail(error, MRCM_BAD_INPUT, "%s=%g is not a whole number from 1 to %d", keys[key].name, value,
                         GREATEST_COUNT);
    if (type == PATH && value > MOST_POINTS)
        return mrcm_fail(error, MRCM_BAD_INPUT, "path has more than %d points", MOST_POINTS);
    return MRCM_OK;
}

static mrcm_status read_value(const char *text, int length, int key, mrcm_statement *said, mrcm_error *error)
{
    const value_type type = keys[key].type;
    if (type == WORD)
        return read_word(text, length, key, said, error);
    const char *end = text, *expected = "a number";
    bool valid;
    if (type == PATH) {
        said->path = text;
        said->value[key] = take_path(&end, NULL);
        valid = said->value[key] >= 2;
        expected = "two or more points, as x,y,z;x,y,z without blanks";
    } else {
        valid = take_number(&end, &said->value[key]);
    }
    said->second[key] = said->value[key];
    if (type == RANGE) {
        valid = valid && (!take_mark(&end, ':') || take_number(&end, &said->second[key]));
        expected = key == MRCM_KEY_K || said->verb >= MRCM_VERB_CONNECT ? "a number or first:last" : expected;
    } else if (type == PAIR) {
        valid = valid && take_mark(&end, ',') && take_number(&end, &said->second[key]);
        expected = "the rates of oil and water, as 100,20";
    }
    if (!valid || end != text + length)
        return mrcm_fail(error, MRCM_BAD_INPUT, "%s: expected %s, found '%.*s'", keys[key].name, expected, length,
                         text);
    MRCM_TRY(check_value(key, said->value[key], error));
    return check_value(key, said->second[key], error);
}

static mrcm_status refuse_setting(const char *text, mrcm_verb verb, mrcm_error *error)
{
    char choices[256];
    writer out = {choices, sizeof choices, 0};
    for (int key = 0; key < MRCM_KEYS; key++)
        if (verbs[verb].keys & MRCM_KEY_BIT(key))
            put(&out, "%s%s=", out.length ? ", " : "", keys[key].name);
    return mrcm_fail(error, MRCM_BAD_INPUT, "found '%.*s', but expected one of %s",
                     (int)fmin(strcspn(text, BLANKS), 80), text, choices);
}

/* Reads `key=value` from `*text`, and moves past it. */
static mrcm_status read_setting(const char **text, mrcm_statement *said, mrcm_error *error)
{
    const char *start = *text;
    const size_t length = strcspn(start, " \t=");
    int key = 0;
    while (key < MRCM_KEYS && !is_word(start, length, keys[key].name))
        key++;
    const char *sign = start + length + strspn(start + length, BLANKS);
    if (!(verbs[said->verb].keys & MRCM_KEY_BIT(key)) || *sign != '=')
        return refuse_setting(start, said->verb, error);
    if (mrcm_says(said, key))
        return mrcm_fail(error, MRCM_BAD_INPUT, "%s is given twice", keys[key].name);
    said->keys |= MRCM_KEY_BIT(key);

    const char *value = sign + 1 + strspn(sign + 1, BLANKS), *end = value + strcspn(value, BLANKS);
    if (keys[key].type == RANGE && end[-1] == ':') { /* the last cell may follow a blank */
        end += strspn(end, BLANKS);
        end += strcspn(end, BLANKS);
    }
    *text = end;
    return read_value(value, (int)(end - value), key, said, error);
}

/* Undoubles the name's quotes in place, and moves past it. */
static mrcm_status read_quoted_name(char **text, mrcm_statement *said, mrcm_error *error)
{
    char *name = *text, *next = *text + strlen(QUOTED_NAME);
    said->name = name;
    while (*next && (*next != '"' || next[1] == '"')) {
        next += *next == '"';
        *name++ = *next++;
    }
    *name = '\0';
    if (!*next || !*said->name)
        return mrcm_fail(error, MRCM_BAD_INPUT, *next ? "the name is empty" : "the name has no closing quote");
    *text = next + 1;
    (*text)[strcspn(*text, "#")] = '\0';
    return MRCM_OK;
}

/* Moves past it. `*text` becomes NULL if the line ends with the name. */
static mrcm_status read_name(char **text, mrcm_statement *said, mrcm_error *error)
{
    if (strncasecmp(*text, QUOTED_NAME, strlen(QUOTED_NAME)) == 0) {
        MRCM_TRY(read_quoted_name(text, said, error));
    } else {
        (*text)[strcspn(*text, "#")] = '\0';
        said->name = strsep(text, BLANKS);
        if (strchr(said->name, '='))
            return mrcm_fail(error, MRCM_BAD_INPUT, "a line must start with the well's name");
    }
    /* A name goes into the names of columns, and XML cannot hold control characters. */
    for (const unsigned char *byte = (const unsigned char *)said->name; *byte; byte++)
        if (*byte < ' ')
            return mrcm_fail(error, MRCM_BAD_INPUT, "a name cannot have the control character 0x%02x", *byte);
    return MRCM_OK;
}

mrcm_status mrcm_read_statement(char *text, int line, mrcm_statement *said, mrcm_error *error)
{
    *said = (mrcm_statement){.line = line};
    text += strspn(text, BLANKS);
    if (!*text || *text == '#')
        return MRCM_OK;
    MRCM_TRY(read_name(&text, said, error));
    const char *rest = text ? text + strspn(text, BLANKS) : "";
    if (!*rest && strcasecmp(said->name, "OVERRIDE") == 0) {
        *said = (mrcm_statement){.line = line, .is_override = true};
        return MRCM_OK;
    }
    if (!text)
        return mrcm_fail(error, MRCM_BAD_INPUT, "the line has only a name: a # starts a comment, even within a word");
    for (int verb = MRCM_VERB_DECLARE; verb < MRCM_VERBS; verb++)
        if (is_word(rest, strcspn(rest, BLANKS), verbs[verb].name))
            said->verb = verb;
    rest += strlen(verbs[said->verb].name);
    while (*(rest += strspn(rest, BLANKS)))
        MRCM_TRY(read_setting(&rest, said, error));
    return MRCM_OK;
}

static void write_name(writer *out, const char *name)
{
    if (!strpbrk(name, " #=")) {
        put(out, "%s", name);
        return;
    }
    put(out, "%s", QUOTED_NAME);
    for (; *name; name++)
        put(out, *name == '"' ? "\"%c" : "%c", *name);
    put(out, "\"");
}

static void write_value(writer *out, const mrcm_statement *said, int key)
{
    const value_type type = keys[key].type;
    if (type == PATH) {
        const char *text = said->path;
        double number;
        for (int index = 0; index < 3 * said->value[key] && take_number(&text, &number); index++, text++)
            put(out, "%s%.17g", index % 3 ? "," : index ? ";" : "", number + said->path_shift[index % 3]);
    } else if (type == WORD) {
        const char *word = keys[key].words;
        for (int place = 0; place < said->value[key]; place++)
            word = next_word(word);
        put(out, "%.*s", (int)strcspn(word, " "), word);
    } else {
        put(out, "%.17g", said->value[key]);
    }
    if (type == PAIR || key == MRCM_KEY_K || (type == RANGE && said->second[key] != said->value[key]))
        put(out, "%c%.17g", type == PAIR ? ',' : ':', said->second[key]);
}

size_t mrcm_write_statement(char *text, size_t size, const mrcm_statement *said)
{
    writer out = {.size = size};
    out.text = text;
    write_name(&out, said->is_override ? "OVERRIDE" : said->name);
    if (said->verb != MRCM_VERB_NONE)
        put(&out, " %s", verbs[said->verb].name);
    for (int key = 0; key < MRCM_KEYS; key++) {
        if (mrcm_says(said, key)) {
            put(&out, " %s=", keys[key].name);
            write_value(&out, said, key);
        }
    }
    return out.length;
}
