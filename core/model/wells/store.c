/* Writing `Wells` anew, once its wells have been placed in other cells. */
#include "model/wells/parser.h"

#include "base/options/options.h"
#include "model/wells/controls.h"

#include <math.h>
#include <string.h>

/* Without wells, only paths change. */
typedef struct revision {
    const mrcm_wells *wells;
    const mrcm_box *part;
    double path_shift[3];
} revision;

static void say(mrcm_statement *said, int key, double value, double second)
{
    said->keys |= MRCM_KEY_BIT(key);
    said->value[key] = value;
    said->second[key] = second;
}

static void say_column(mrcm_statement *said, const mrcm_box *column, int axes)
{
    said->keys &= ~MRCM_KEY_RANGE(MRCM_KEY_X, MRCM_KEY_Y);
    for (int axis = 0; axis < axes; axis++)
        say(said, axis, column->start[axis] + 1, column->start[axis] + column->size[axis]);
}

/* Returns whether any of its cells lie in the part. */
static bool count_from_part(mrcm_statement *said, const mrcm_box *part)
{
    for (int axis = 0; axis < 3; axis++) {
        if (!mrcm_says(said, axis))
            continue;
        const double first = fmax(fmin(said->value[axis], said->second[axis]) - part->start[axis], 1.0);
        const double last = fmin(fmax(said->value[axis], said->second[axis]) - part->start[axis], part->size[axis]);
        if (first > last)
            return false;
        say(said, axis, first, last);
    }
    return true;
}

/* Returns whether the line is kept. Defaults are spelt out, since a resumed run compares this text with its own. */
static bool restate(const mrcm_wells *wells, const mrcm_box *part, mrcm_statement *said)
{
    const int number = mrcm_wells_find(wells, said->name);
    const mrcm_well *well = &wells->well[number];
    if (well->column.size[2] == 0)
        return false;
    if (said->verb >= MRCM_VERB_CONNECT)
        return !part || count_from_part(said, part);
    if (said->verb == MRCM_VERB_DECLARE)
        say_column(said, &well->column, 2);
    else if ((said->line == well->line || (said->keys & MRCM_PLACE_KEYS)) && !mrcm_says(said, MRCM_KEY_PATH))
        say_column(said, &well->column, 3);
    if (mrcm_says(said, MRCM_KEY_RADIUS))
        said->keys |= MRCM_KEY_BIT(MRCM_KEY_SKIN);
    said->keys |= MRCM_KEY_BIT(MRCM_KEY_FROM);
    const mrcm_control control = mrcm_wells_control(wells, number, said->value[MRCM_KEY_FROM]);
    if (control.line == said->line && control.declared_kind == MRCM_KIND_INJECTOR && mrcm_is_plain_control(said))
        say(said, MRCM_KEY_KIND, MRCM_KIND_INJECTOR - MRCM_KIND_PRODUCER, 0.0);
    return true;
}

/* As snprintf, but for the result, which is in `length`. */
static mrcm_status write_lines(const char *old, const revision *change, mrcm_arena *scratch, char *text, size_t size,
                               size_t *length, mrcm_error *error)
{
    char *rest = mrcm_copy_text(scratch, old, strlen(old), error);
    if (!rest)
        return MRCM_NO_MEMORY;
    mrcm_make_text_plain(rest);
    *length = 0;
    for (int line = 1, written = 1; rest; line++) {
        mrcm_statement said;
        MRCM_TRY(mrcm_read_statement(strsep(&rest, "\n"), line, &said, error));
        memcpy(said.path_shift, change->path_shift, sizeof said.path_shift);
        const bool is_kept =
            said.name ? !change->wells || restate(change->wells, change->part, &said) : said.is_override;
        for (; is_kept && written < line; written++, ++*length)
            if (text)
                text[*length] = '\n';
        if (is_kept)
            *length += mrcm_write_statement(text ? text + *length : NULL, text ? size - *length : 0, &said);
    }
    return MRCM_OK;
}

static mrcm_status rewrite_in(mrcm_arena *scratch, const revision *change, mrcm_options *options, mrcm_error *error)
{
    char *text;
    size_t length;
    MRCM_TRY(write_lines(options->wells, change, scratch, NULL, 0, &length, error));
    MRCM_NEW(scratch, text, length + 1, error);
    MRCM_TRY(write_lines(options->wells, change, scratch, text, length + 1, &length, error));
    return mrcm_options_set(options, "Wells", text, error);
}

static mrcm_status rewrite(const revision *change, mrcm_options *options, mrcm_error *error)
{
    mrcm_arena scratch = {0};
    const mrcm_status status = rewrite_in(&scratch, change, options, error);
    mrcm_arena_release(&scratch);
    return status;
}

mrcm_status mrcm_wells_store(const mrcm_wells *wells, const mrcm_box *part, mrcm_options *options, mrcm_error *error)
{
    return rewrite(&(revision){.wells = wells, .part = part}, options, error);
}

mrcm_status mrcm_wells_shift_paths(mrcm_options *options, const double shift[3], mrcm_error *error)
{
    return rewrite(&(revision){.path_shift = {shift[0], shift[1], shift[2]}}, options, error);
}
