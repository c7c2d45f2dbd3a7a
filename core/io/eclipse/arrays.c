#include "io/eclipse/arrays.h"

#include <math.h>
#include <string.h>

typedef enum { EQUALS, ADD, MULTIPLY, MINVALUE, MAXVALUE, COPY } operation;
static const char OPERATIONS[] = "EQUALS ADD MULTIPLY MINVALUE MAXVALUE COPY";

/* The first eight letters of each spelling; messages use the first. */
static const struct {
    const char *keyword, *others;
} SPELLINGS[MRCM_ARRAY_WANTED] = {{"PERMX", "PERMXX PERMI PERM PERMEABI"},
                                  {"PERMY", "PERMYY PERMJ"},
                                  {"PERMZ", "PERMZZ PERMK"},
                                  {"PORO", "POROSITY"},
                                  {"NTG", ""},
                                  {"ACTNUM", ""},
                                  {"DX", ""},
                                  {"DY", ""},
                                  {"DZ", ""},
                                  {"TOPS", ""}};

static const char OFF_DIAGONAL[] = "PERMXY PERMYX PERMXZ PERMZX PERMYZ PERMZY";

/* At most 64. */
static const char CHANGING_FLOW[] =
    "MULTX MULTY MULTZ MULTX- MULTY- MULTZ- MULTPV MULTFLT MULTREGT MULTREGP TRANX TRANY TRANZ PORV DEPTH NNC EDITNNC "
    "EDITNNCR MINPV MINPVV MINPORV DZNET OPERATE OPERATER EQUALREG ADDREG MULTIREG COPYREG COPYBOX CARFIN RADFIN "
    "RADFIN4 REFINE COARSEN AQUNUM AQUCON AQUANCON DUALPORO DUALPERM RADIAL PERMR PERMTHT GDFILE IMPORT THPRESFT";

int mrcm_array_of_keyword(const mrcm_eclipse_reader *reader, mrcm_span word)
{
    for (int array = 0; array < MRCM_ARRAY_WANTED; array++)
        if (mrcm_span_is(word, SPELLINGS[array].keyword) ||
            mrcm_find_word(mrcm_keyword_letters(word), SPELLINGS[array].others) >= 0)
            return array;
    return !mrcm_is_empty(word) && mrcm_span_is(word, reader->rock->wanted) ? MRCM_ARRAY_WANTED : -1;
}

const char *mrcm_keyword_of_array(const mrcm_eclipse_reader *reader, int array)
{
    return array == MRCM_ARRAY_WANTED ? reader->rock->wanted : SPELLINGS[array].keyword;
}

mrcm_status mrcm_pass_over_keyword(mrcm_eclipse_reader *reader, mrcm_span word, mrcm_error *error)
{
    const mrcm_deck_source *source = reader->deck.source;
    if (mrcm_find_word(word, OFF_DIAGONAL) >= 0 && !reader->rock->for_porosity && !*reader->rock->wanted)
        return mrcm_fail_at(error, source->file.path, source->line, "%.*s: off-diagonal permeability is not supported",
                            MRCM_EXCERPT(word));
    const int position = mrcm_find_word(mrcm_keyword_letters(word), CHANGING_FLOW);
    if (position >= 0 && !(reader->warned >> position & 1)) {
        reader->warned |= 1ULL << position;
        mrcm_warn(reader->rock->monitor, "%s, line %d: %.*s is ignored, although it would change the flow",
                  source->file.path, source->line, MRCM_EXCERPT(word));
    }
    return MRCM_OK;
}

static mrcm_box current_box(const mrcm_eclipse_reader *reader)
{
    const int *cells = reader->rock->cells;
    return reader->box.size[0] > 0 ? reader->box : (mrcm_box){{0, 0, 0}, {cells[0], cells[1], cells[2]}};
}

static int cell_in_box(const mrcm_eclipse_reader *reader, const mrcm_box *box, const int at[3])
{
    const int *cells = reader->rock->cells;
    return box->start[0] + at[0] + cells[0] * (box->start[1] + at[1] + cells[1] * (box->start[2] + at[2]));
}

static bool defaults_to_one(int array)
{
    return array == MRCM_NET_TO_GROSS || array == MRCM_ACTIVE;
}

static mrcm_status create_array(mrcm_eclipse_reader *reader, int array, mrcm_error *error)
{
    mrcm_deck_array *target = &reader->arrays[array];
    const int count = mrcm_volume(reader->rock->cells);
    if (target->values)
        return MRCM_OK;
    /* For the array, and for the rock that is made from it: a grid that is too large stops at the first. */
    MRCM_TRY(mrcm_check_memory((12.0 + 64.0) * count, reader->rock->path, error));
    MRCM_NEW(reader->rock->arena, target->values, count, error);
    MRCM_NEW(reader->rock->arena, target->lines, count, error);
    for (int cell = 0; cell < count; cell++)
        target->values[cell] = defaults_to_one(array) ? 1.0 : NAN;
    target->path = reader->deck.source->file.path;
    return MRCM_OK;
}

/* Makes ready to record the lines of the file being read. */
static mrcm_status open_array(mrcm_eclipse_reader *reader, int array, mrcm_error *error)
{
    MRCM_TRY(create_array(reader, array, error));
    mrcm_deck_array *target = &reader->arrays[array];
    if (target->path != reader->deck.source->file.path)
        memset(target->lines, 0, mrcm_volume(reader->rock->cells) * sizeof *target->lines);
    target->path = reader->deck.source->file.path;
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

/* Without a grid the record can only be counted, which may be enough. Then it is read again. */
static mrcm_status require_grid_for_record(mrcm_eclipse_reader *reader, const char *what, mrcm_error *error)
{
    mrcm_rock_file *rock = reader->rock;
    if (rock->cells[0] > 0)
        return MRCM_OK;
    const mrcm_deck_source start = *reader->deck.source;
    size_t count = 0;
    MRCM_TRY(count_values(&reader->deck, &count, error));
    *reader->deck.source = start;
    const char *main_path = rock->path;
    rock->path = start.file.path;
    const mrcm_status status = mrcm_require_file_cells(rock, what, count, start.line, error);
    rock->path = main_path;
    return status;
}

static mrcm_status require_grid(const mrcm_eclipse_reader *reader, mrcm_error *error)
{
    if (reader->rock->cells[0] > 0)
        return MRCM_OK;
    return mrcm_deck_fail(&reader->deck, error, "expected DIMENS or SPECGRID before it, found neither: set FileCells");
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

mrcm_status mrcm_read_deck_array(mrcm_eclipse_reader *reader, int array, mrcm_error *error)
{
    mrcm_deck *deck = &reader->deck;
    MRCM_TRY(require_grid_for_record(reader, mrcm_keyword_of_array(reader, array), error));
    MRCM_TRY(open_array(reader, array, error));
    const mrcm_deck_array *target = &reader->arrays[array];
    const mrcm_box box = current_box(reader);
    const size_t expected = mrcm_volume(box.size);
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
            const int cell = cell_in_box(reader, &box, at);
            target->values[cell] = is_given ? value : target->values[cell];
            target->lines[cell] = deck->source->line;
        }
    }
    const bool is_geometry = array >= MRCM_ARRAY_DX && array <= MRCM_ARRAY_TOPS;
    if (count != expected && !(is_geometry && count < expected && count >= expected / box.size[2]))
        return fail_on_count(reader, expected, count, reader->box.size[0] > 0, error);
    if (count < expected && array != MRCM_ARRAY_TOPS)
        fill_downwards(reader, target->values);
    return MRCM_OK;
}

mrcm_status mrcm_read_deck_list(mrcm_eclipse_reader *reader, size_t count, const double **values, mrcm_error *error)
{
    MRCM_TRY(require_grid(reader, error));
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

/* With all six limits defaulted `box` stays as it is. Otherwise a defaulted limit is that of `outer`. */
static mrcm_status read_limits(const mrcm_eclipse_reader *reader, const mrcm_span items[6], const mrcm_box *outer,
                               mrcm_box *box, mrcm_error *error)
{
    int limits[6], given = 0;
    for (int item = 0; item < 6; item++) {
        limits[item] = outer->start[item / 2] + (item % 2 ? outer->size[item / 2] : 1);
        if (mrcm_is_empty(items[item]))
            continue;
        if (!mrcm_span_to_count(items[item], &limits[item]))
            return mrcm_deck_fail(&reader->deck, error, "expected a cell index from 1, or '/', found '%.*s'",
                                  MRCM_EXCERPT(items[item]));
        given++;
    }
    for (int axis = 0; axis < 3 && given > 0; axis++) {
        const int first = limits[2 * axis], last = limits[2 * axis + 1], cells = reader->rock->cells[axis];
        if (first > last || last > cells)
            return mrcm_deck_fail(&reader->deck, error, "expected %c within 1 to %d, as %s gives; found %d to %d",
                                  'i' + axis, cells, reader->rock->cells_source, first, last);
        box->start[axis] = first - 1;
        box->size[axis] = last - first + 1;
    }
    return MRCM_OK;
}

mrcm_status mrcm_read_deck_box(mrcm_eclipse_reader *reader, mrcm_error *error)
{
    mrcm_span items[6];
    MRCM_TRY(require_grid(reader, error));
    MRCM_TRY(mrcm_deck_read_record(&reader->deck, items, 6, NULL, error));
    reader->box = (mrcm_box){0};
    const mrcm_box grid = current_box(reader);
    return read_limits(reader, items, &grid, &reader->box, error);
}

bool mrcm_is_deck_operation(const mrcm_eclipse_reader *reader)
{
    return mrcm_find_word(reader->deck.keyword, OPERATIONS) >= 0;
}

/* Comparisons, not fmin and fmax, so that a cell with no value stays without one. */
static double apply(operation kind, double value, double operand)
{
    switch (kind) {
    case ADD:
        return value + operand;
    case MULTIPLY:
        return value * operand;
    case MINVALUE:
        return value < operand ? operand : value;
    case MAXVALUE:
        return value > operand ? operand : value;
    default:
        return operand;
    }
}

static mrcm_status require_values(mrcm_eclipse_reader *reader, mrcm_span word, mrcm_error *error)
{
    const int array = mrcm_array_of_keyword(reader, word);
    if (array < 0 || (!reader->arrays[array].values && !defaults_to_one(array)))
        return mrcm_deck_fail(&reader->deck, error, "expected an array that has been read, found '%.*s'",
                              MRCM_EXCERPT(word));
    return create_array(reader, array, error);
}

/* The record is "ARRAY number", or "SOURCE TARGET" for COPY. */
static mrcm_status operate(mrcm_eclipse_reader *reader, operation kind, const mrcm_span items[2], const mrcm_box *box,
                           mrcm_error *error)
{
    const mrcm_span name = items[kind == COPY];
    const int array = mrcm_array_of_keyword(reader, name);
    if (array < 0)
        return mrcm_pass_over_keyword(reader, name, error);
    double number = 0.0;
    const bool replaces = kind == EQUALS || kind == COPY;
    if (kind != COPY)
        MRCM_TRY(mrcm_deck_number(&reader->deck, items[1], &number, error));
    if (kind != EQUALS)
        MRCM_TRY(require_values(reader, items[0], error));
    if (replaces)
        MRCM_TRY(open_array(reader, array, error));

    const double *source = kind == COPY ? reader->arrays[mrcm_array_of_keyword(reader, items[0])].values : NULL;
    const mrcm_deck_array *target = &reader->arrays[array];
    MRCM_FOR_BOX (at, box->size) {
        const int cell = cell_in_box(reader, box, at);
        target->values[cell] = apply(kind, target->values[cell], source ? source[cell] : number);
        if (replaces)
            target->lines[cell] = reader->deck.source->line;
    }
    return MRCM_OK;
}

mrcm_status mrcm_read_deck_operations(mrcm_eclipse_reader *reader, mrcm_error *error)
{
    MRCM_TRY(require_grid(reader, error));
    const operation kind = mrcm_find_word(reader->deck.keyword, OPERATIONS);
    const mrcm_box outer = current_box(reader);
    mrcm_box box = outer;
    for (;;) {
        mrcm_span items[8];
        bool is_last;
        MRCM_TRY(mrcm_deck_read_record(&reader->deck, items, 8, &is_last, error));
        if (is_last)
            return MRCM_OK;
        MRCM_TRY(read_limits(reader, items + 2, &outer, &box, error));
        MRCM_TRY(operate(reader, kind, items, &box, error));
        MRCM_TRY(mrcm_deck_report_progress(&reader->deck, reader->rock->monitor, error));
    }
}
