#include "io/rock/formats/eclipse_arrays.h"

#include "base/text.h"

#include <math.h>
#include <string.h>

mrcm_box mrcm_current_box(const mrcm_eclipse_reader *reader)
{
    const int *cells = reader->rock->cells;
    return reader->box.size[0] > 0 ? reader->box : (mrcm_box){{0, 0, 0}, {cells[0], cells[1], cells[2]}};
}

static bool defaults_to_one(const mrcm_eclipse_reader *reader, int array)
{
    return array == MRCM_NET_TO_GROSS || array == MRCM_ACTIVE || reader->arrays[array].defaults_to_one;
}

static bool is_calculated(const mrcm_eclipse_reader *reader, int array)
{
    return reader->calculate &&
           (reader->section == MRCM_LATER_SECTION ||
            mrcm_find_word(mrcm_span_of(reader->arrays[array].keyword), "TRANX TRANY TRANZ PORV DEPTH") >= 0);
}

bool mrcm_array_has_default(const mrcm_eclipse_reader *reader, int array)
{
    return defaults_to_one(reader, array) || is_calculated(reader, array);
}

mrcm_status mrcm_open_deck_array(mrcm_eclipse_reader *reader, int array, mrcm_span word, mrcm_error *error)
{
    mrcm_deck_array *target = &reader->arrays[array];
    const mrcm_deck_source *source = reader->deck.source;
    const int count = mrcm_volume(reader->rock->cells);
    if (!target->values) {
        MRCM_TRY(mrcm_check_room_for_deck(reader, error));
        MRCM_TRY(mrcm_check_memory((double)count * (sizeof(double) + sizeof(int)), reader->rock->path, error));
        MRCM_NEW(reader->rock->arena, target->values, count, error);
        MRCM_NEW(reader->rock->arena, target->lines, count, error);
        for (int cell = 0; cell < count; cell++)
            target->values[cell] = defaults_to_one(reader, array) ? 1.0 : NAN;
        if (is_calculated(reader, array))
            MRCM_TRY(reader->calculate(reader, target, error));
    } else if (target->path != source->file.path) {
        memset(target->lines, 0, count * sizeof *target->lines);
    }
    if (*target->keyword && !mrcm_span_is(word, target->keyword) && array != MRCM_ARRAY_WANTED)
        mrcm_warn(reader->rock->monitor, "%s, line %d: %.*s replaces %s, as another name for it%s", source->file.path,
                  source->line, MRCM_EXCERPT(word), target->keyword,
                  reader->rock->in_true_shape ? "" : ". To choose, set FileArray");
    if (array < MRCM_ARRAY_COUNT)
        mrcm_format(target->keyword, sizeof target->keyword, "%.*s", MRCM_EXCERPT(word));
    target->path = source->file.path;
    return MRCM_OK;
}

/* The next value and its repeat count, which is zero at the end. A default leaves `is_given` false. */
static mrcm_status next_value(mrcm_deck *deck, double *value, int *repeat, bool *is_given, mrcm_error *error)
{
    mrcm_deck_item item;
    MRCM_TRY(mrcm_deck_next_item(deck, &item, error));
    *repeat = item.repeat;
    *is_given = !mrcm_is_empty(item.text);
    return *is_given ? mrcm_deck_number(deck, item.text, value, error) : MRCM_OK;
}

/* Adds the rest of the record to `count`, storing nothing. */
static mrcm_status count_values(mrcm_deck *deck, size_t *count, mrcm_error *error)
{
    double value;
    bool is_given;
    for (int repeat = 1; repeat > 0; *count += repeat)
        MRCM_TRY(next_value(deck, &value, &repeat, &is_given, error));
    return MRCM_OK;
}

bool mrcm_record_fits_box(mrcm_eclipse_reader *reader)
{
    mrcm_deck *deck = &reader->deck;
    const mrcm_deck_source start = *deck->source;
    const mrcm_monitor *monitor = deck->monitor;
    size_t count = 0;
    deck->monitor = NULL;
    const bool has_numbers = count_values(deck, &count, NULL) == MRCM_OK;
    deck->monitor = monitor;
    *deck->source = start;
    const mrcm_box box = mrcm_current_box(reader);
    return has_numbers && count > 0 && count == (size_t)mrcm_volume(box.size);
}

/* Without a grid the record can only be counted, which may be enough. Then it is read again. */
static mrcm_status require_grid_for_record(mrcm_eclipse_reader *reader, mrcm_error *error)
{
    mrcm_rock_file *rock = reader->rock;
    if (rock->cells[0] > 0 || rock->in_true_shape)
        return mrcm_require_deck_grid(reader, error);
    const mrcm_deck_source start = *reader->deck.source;
    size_t count = 0;
    MRCM_TRY(count_values(&reader->deck, &count, error));
    *reader->deck.source = start;
    char what[48];
    mrcm_format(what, sizeof what, "%.*s", MRCM_EXCERPT(reader->deck.word));
    const char *main_path = rock->path;
    rock->path = start.file.path;
    const mrcm_status status = mrcm_require_file_cells(rock, what, count, start.line, error);
    rock->path = main_path;
    return status;
}

mrcm_status mrcm_require_deck_grid(const mrcm_eclipse_reader *reader, mrcm_error *error)
{
    if (reader->rock->cells[0] > 0)
        return MRCM_OK;
    return mrcm_deck_fail(&reader->deck, error, "expected DIMENS or SPECGRID before it, found neither%s",
                          reader->rock->in_true_shape ? "" : ": set FileCells");
}

static mrcm_status fail_on_count(const mrcm_eclipse_reader *reader, size_t expected, size_t found, bool is_in_box,
                                 mrcm_error *error)
{
    const int *size = is_in_box ? reader->box.size : reader->rock->cells;
    return mrcm_deck_fail(&reader->deck, error, "expected %zu values, since %s gives %d x %d x %d cells; found %zu",
                          expected, is_in_box ? "BOX" : reader->rock->cells_source, size[0], size[1], size[2], found);
}

/* Sizes that are given for the upper layers only hold for those below. */
static void fill_downwards(const mrcm_eclipse_reader *reader, double *values)
{
    const int layer = reader->rock->cells[0] * reader->rock->cells[1];
    for (int cell = layer; cell < mrcm_volume(reader->rock->cells); cell++)
        if (isnan(values[cell]))
            values[cell] = values[cell - layer];
}

static bool is_copied_down(int array)
{
    return array <= MRCM_POROSITY || array == MRCM_ARRAY_WANTED;
}

static bool has_value(const mrcm_eclipse_reader *reader, const double *values, mrcm_box box)
{
    MRCM_FOR_BOX (at, box.size)
        if (!isnan(values[mrcm_cell_in_box(reader, &box, at)]))
            return true;
    return false;
}

/* As in OPM, what a box gives the top layer also fills the cells below it that have no value yet. A hole in a layer of
 * the box itself is more likely a slip, and is left to be refused. */
static void copy_top_layer_down(mrcm_eclipse_reader *reader, int array, mrcm_box box)
{
    const mrcm_deck_array *target = &reader->arrays[array];
    const int *cells = reader->rock->cells, layer = cells[0] * cells[1];
    const mrcm_box top = mrcm_box_layers(box, 2, 0, 1);
    bool has_copied = false;
    for (int depth = 1; depth < cells[2] && box.start[2] == 0; depth++) {
        if (depth < box.size[2] && has_value(reader, target->values, mrcm_box_layers(box, 2, depth, 1)))
            continue;
        MRCM_FOR_BOX (at, top.size) {
            const int above = mrcm_cell_in_box(reader, &top, at), cell = above + depth * layer;
            if (!isnan(target->values[cell]))
                continue;
            target->values[cell] = target->values[above];
            target->lines[cell] = target->lines[above];
            has_copied = true;
        }
    }
    reader->arrays[array].is_copied_down |= has_copied;
}

void mrcm_finish_deck_arrays(mrcm_eclipse_reader *reader)
{
    const int *cells = reader->rock->cells;
    const mrcm_box grid = {.size = {cells[0], cells[1], cells[2]}};
    for (int array = 0; array < MRCM_ARRAY_COUNT; array++) {
        const mrcm_deck_array *target = &reader->arrays[array];
        if (target->values && is_copied_down(array) &&
            !has_value(reader, target->values, mrcm_box_layers(grid, 2, 1, grid.size[2] - 1)))
            copy_top_layer_down(reader, array, grid);
        if (target->is_copied_down)
            mrcm_account_add(&reader->rock->account, "%s: the top layer was copied down to cells that had no value yet",
                             target->keyword);
        reader->arrays[array].is_copied_down = false;
    }
}

mrcm_status mrcm_read_deck_array(mrcm_eclipse_reader *reader, int array, mrcm_error *error)
{
    mrcm_deck *deck = &reader->deck;
    MRCM_TRY(require_grid_for_record(reader, error));
    MRCM_TRY(mrcm_open_deck_array(reader, array, deck->word, error));
    const mrcm_deck_array *target = &reader->arrays[array];
    const mrcm_box box = mrcm_current_box(reader);
    const size_t expected = mrcm_volume(box.size);
    /* As in OPM Flow 2022.10. In Eclipse the last of them in EDIT multiplies what GRID gave. */
    const bool multiplies =
        reader->is_in_edit && mrcm_find_word(deck->word, "MULTX MULTY MULTZ MULTX- MULTY- MULTZ-") >= 0;
    size_t count = 0;
    int at[3] = {0, 0, 0};
    for (int repeat = 1; repeat > 0;) {
        double value = 0.0;
        bool is_given;
        MRCM_TRY(next_value(deck, &value, &repeat, &is_given, error));
        if ((count += repeat) > expected) {
            MRCM_TRY(count_values(deck, &count, error));
            break;
        }
        for (int copy = 0; copy < repeat; copy++, mrcm_advance(at, box.size)) {
            const int cell = mrcm_cell_in_box(reader, &box, at);
            if (is_given)
                target->values[cell] = multiplies ? target->values[cell] * value : value;
            target->lines[cell] = deck->source->line;
        }
    }
    const size_t in_layer = expected / box.size[2];
    const bool is_geometry = array >= MRCM_ARRAY_DX && array <= MRCM_ARRAY_TOPS;
    const bool is_top_layer =
        is_copied_down(array) && count == in_layer && box.start[2] == 0 && !reader->rock->for_porosity;
    if (count != expected && !is_top_layer && !(is_geometry && count < expected && count >= in_layer))
        return fail_on_count(reader, expected, count, reader->box.size[0] > 0, error);
    if (count < expected && is_top_layer)
        mrcm_warn(reader->rock->monitor,
                  "%s, line %d: %s has values for one layer of %d, and they are copied down. If that is right, put a "
                  "BOX of the top layer around it",
                  deck->source->file.path, deck->source->line, target->keyword, box.size[2]);
    if (is_copied_down(array))
        copy_top_layer_down(reader, array, box);
    else if (count < expected && array != MRCM_ARRAY_TOPS)
        fill_downwards(reader, target->values);
    return MRCM_OK;
}

mrcm_status mrcm_read_deck_list(mrcm_eclipse_reader *reader, size_t count, const double **values, mrcm_error *error)
{
    MRCM_TRY(mrcm_require_deck_grid(reader, error));
    MRCM_TRY(mrcm_check_room_for_deck(reader, error));
    MRCM_TRY(mrcm_check_memory((double)count * sizeof(double), reader->rock->path, error));
    double *list;
    mrcm_release(reader->rock->arena, *values);
    *values = NULL;
    MRCM_NEW(reader->rock->arena, list, count, error);
    size_t found = 0;
    for (int repeat = 1; repeat > 0; found += repeat) {
        double value = NAN;
        bool is_given;
        MRCM_TRY(next_value(&reader->deck, &value, &repeat, &is_given, error));
        for (int copy = 0; copy < repeat && found + repeat <= count; copy++)
            list[found + copy] = value;
    }
    *values = list;
    return found == count ? MRCM_OK : fail_on_count(reader, count, found, false, error);
}
