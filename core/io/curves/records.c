/* Reading and checking the records of one keyword. */
#include "io/curves/formats.h"
#include "io/curves/table_keywords.h"
#include "io/curves/tables.h"
#include "model/units.h"

#include <math.h>
#include <string.h>

enum { MOST_ROWS_IN_ALL = 1000000 };

typedef struct record {
    mrcm_deck *deck;
    const mrcm_table_keyword *keyword;
    mrcm_units units;
    int number; /* from 1 */
    int count;
    double *values; /* NaN for a default */
    int *lines;
} record;

bool mrcm_is_table_keyword(mrcm_span keyword)
{
    return mrcm_find_table_keyword(keyword) != NULL;
}

/* Fails at the value `at`. */
#define fail_at(read, at, error, ...)                                                                                  \
    (mrcm_set_error(error, MRCM_BAD_INPUT, __VA_ARGS__), add_place(read, at, error), MRCM_BAD_INPUT)

static void add_place(const record *read, int at, mrcm_error *error)
{
    const mrcm_table_keyword *keyword = read->keyword;
    mrcm_add_context(error, keyword->has_rows ? "%s, table %d, row %d" : "%s, record %d, item %d", keyword->name,
                     read->number, 1 + (keyword->has_rows ? at / keyword->count : at));
    mrcm_add_place(error, read->deck->source->file.path, at < read->count ? read->lines[at] : read->deck->source->line);
}

/* A word may be cut to its first letter where that tells it from the others, as Y for YES. */
static mrcm_status parse_item(const record *read, const mrcm_table_item *item, mrcm_span text, double *value,
                              mrcm_error *error)
{
    *value = mrcm_is_empty(text) ? NAN : 0.0;
    if (mrcm_is_empty(text) || !item->name)
        return MRCM_OK;
    if (!item->words) {
        MRCM_TRY(mrcm_deck_number(read->deck, text, value, error));
        return isnan(*value) ? fail_at(read, read->count, error, "%s is '%.*s', but must be a number", item->name,
                                       MRCM_EXCERPT(text))
                             : MRCM_OK;
    }
    *value = mrcm_find_word(text, item->words);
    if (*value < 0 && strcmp(item->words, "NO YES") == 0)
        *value = mrcm_find_word(text, "N Y");
    return *value >= 0 ? MRCM_OK
                       : fail_at(read, read->count, error, "%s is '%.*s', but must be one of %s", item->name,
                                 MRCM_EXCERPT(text), item->words);
}

static mrcm_status read_values(record *read, mrcm_error *error)
{
    const mrcm_table_keyword *keyword = read->keyword;
    read->count = 0;
    for (mrcm_deck_item item = {.repeat = 1}; item.repeat > 0;) {
        MRCM_TRY(mrcm_deck_next_item(read->deck, &item, error));
        for (int copy = 0; copy < item.repeat; copy++, read->count++) {
            if (!keyword->has_rows && read->count == keyword->count && mrcm_is_empty(item.text))
                break;
            if (!keyword->has_rows && read->count == keyword->count)
                return mrcm_deck_fail(read->deck, error, "expected '/' after at most %d items, found '%.*s'",
                                      keyword->count, MRCM_EXCERPT(item.text));
            if (read->count == MRCM_MAX_TABLE_ROWS * keyword->count)
                return mrcm_deck_fail(read->deck, error, "a table may have at most %d rows", MRCM_MAX_TABLE_ROWS);
            MRCM_TRY(parse_item(read, &keyword->item[read->count % keyword->count], item.text,
                                &read->values[read->count], error));
            read->lines[read->count] = read->deck->source->line;
        }
    }
    return MRCM_OK;
}

static mrcm_status check_range(const record *read, int at, mrcm_error *error)
{
    static const char *const demands[] = {[MRCM_NOT_NEGATIVE] = "not be negative",
                                          [MRCM_POSITIVE] = "be positive",
                                          [MRCM_FRACTION] = "lie between 0 and 1",
                                          [MRCM_SMALL_INTEGER] = "be a whole number from -100 to 100"};
    const mrcm_table_item *item = &read->keyword->item[at % read->keyword->count];
    const double value = read->values[at];
    const bool fits[] = {[MRCM_ANY_NUMBER] = true,
                         [MRCM_NOT_NEGATIVE] = value >= 0.0,
                         [MRCM_POSITIVE] = value >= 1e-30,
                         [MRCM_FRACTION] = value >= 0.0 && value <= 1.0,
                         [MRCM_SMALL_INTEGER] = fabs(value) <= 100.0 && value == floor(value)};
    if (isnan(value))
        return fail_at(read, at, error, "%s must be given", item->name);
    if (fabs(value) > 1e30)
        return fail_at(read, at, error, "%s is %g, but must be at most 1e30 in size", item->name, value);
    return fits[item->range]
               ? MRCM_OK
               : fail_at(read, at, error, "%s is %g, but must %s", item->name, value, demands[item->range]);
}

static mrcm_status check_trend(const record *read, int at, mrcm_error *error)
{
    static const char *const demands[] = {
        [MRCM_RISES] = "rise", [MRCM_NEVER_FALLS] = "not fall", [MRCM_NEVER_RISES] = "not rise"};
    const mrcm_table_item *item = &read->keyword->item[at % read->keyword->count];
    const double value = read->values[at], before = read->values[at - read->keyword->count];
    const bool fits[] = {true, value > before, value >= before, value <= before};
    return fits[item->trend] ? MRCM_OK
                             : fail_at(read, at, error, "%s must %s from row to row, but %g follows %g", item->name,
                                       demands[item->trend], value, before);
}

static mrcm_status fill_line(record *read, mrcm_error *error)
{
    const mrcm_table_keyword *keyword = read->keyword;
    const double bar = 1e5 / read->units.pascals, water = 1000.0 / read->units.kilograms_per_cubic_metre;
    const double scales[] = {
        [MRCM_NO_UNIT] = 1.0, [MRCM_IN_BAR] = bar, [MRCM_PER_BAR] = 1.0 / bar, [MRCM_IN_KG_PER_M3] = water / 1000.0};
    double *values = read->values;
    for (int at = 0; at < keyword->count; at++) {
        const mrcm_table_item *item = &keyword->item[at];
        values[at] = at < read->count ? values[at] : NAN;
        if (isnan(values[at]) && item->has_default)
            values[at] = item->by_default * scales[item->unit];
        else
            MRCM_TRY(check_range(read, at, error));
    }
    if (keyword->kind == MRCM_TABLE_JFUNC && values[MRCM_JFUNC_PHASES] != 2.0 && values[MRCM_JFUNC_TENSION] == 0.0)
        return fail_at(read, MRCM_JFUNC_TENSION, error, "the oil-water tension must be given, and be positive");
    if (strcmp(keyword->name, "GRAVITY") == 0) {
        values[0] = water * 141.5 / (values[0] + 131.5);
        values[1] *= water;
    }
    read->count = keyword->count;
    return MRCM_OK;
}

/* A phase must stop before it runs out. Eclipse's tables often miss that by a little. */
static void end_at_zero(record *read, int at)
{
    if (read->values[at] > 1e-6)
        mrcm_warn(read->deck->monitor,
                  "%s, line %d: %s, table %d: %s is %g where it should end at 0, and is taken as 0",
                  read->deck->source->file.path, read->lines[at], read->keyword->name, read->number,
                  read->keyword->item[at % read->keyword->count].name, read->values[at]);
    read->values[at] = 0.0;
}

static mrcm_status fill_rows(record *read, mrcm_error *error)
{
    const mrcm_table_keyword *keyword = read->keyword;
    const int columns = keyword->count, least = keyword->kind == MRCM_TABLE_PVDO ? 1 : 2;
    if (read->count % columns != 0 || read->count < least * columns)
        return mrcm_deck_fail(read->deck, error, "table %d: expected %d or more rows of %d values, found %d values",
                              read->number, least, columns, read->count);
    for (int column = 0; column < columns && keyword->item[column].name; column++) {
        if (column > 0)
            mrcm_interpolate_defaults(read->values, read->values + column, read->count, columns);
        for (int at = column; at < read->count; at += columns) {
            MRCM_TRY(check_range(read, at, error));
            if (at >= columns)
                MRCM_TRY(check_trend(read, at, error));
        }
    }
    if (keyword->kind != MRCM_TABLE_PVDO)
        end_at_zero(read, 1);
    if (keyword->kind == MRCM_TABLE_SWOF)
        end_at_zero(read, read->count - 2);
    return MRCM_OK;
}

static bool starts_record(mrcm_deck *deck)
{
    return !mrcm_deck_is_at_end(deck) && strchr("0123456789+-.*/", *deck->source->at);
}

static bool is_all_defaults(const record *read)
{
    int at = 0;
    while (at < read->count && isnan(read->values[at]))
        at++;
    return at == read->count;
}

/* A record with no value repeats the one before it. */
static mrcm_status read_records(record *read, int most, mrcm_arena *arena, mrcm_table_list *list, mrcm_error *error)
{
    const int columns = read->keyword->count;
    int rows = 0;
    *list = (mrcm_table_list){0};
    do {
        if (list->count == MRCM_MAX_TABLES)
            return mrcm_deck_fail(read->deck, error, "a keyword may have at most %d records", MRCM_MAX_TABLES);
        read->number = list->count + 1;
        MRCM_TRY(read_values(read, error));
        mrcm_table table = list->count > 0 ? list->table[list->count - 1] : (mrcm_table){0};
        if (list->count == 0 || !is_all_defaults(read)) {
            MRCM_TRY((read->keyword->has_rows ? fill_rows : fill_line)(read, error));
            table = (mrcm_table){.rows = read->count / columns, .columns = columns};
            MRCM_NEW(arena, table.values, read->count, error);
            memcpy(table.values, read->values, read->count * sizeof *table.values);
        }
        rows += table.rows;
        if (rows > MOST_ROWS_IN_ALL)
            return mrcm_deck_fail(read->deck, error, "a keyword's tables may have at most %d rows in all",
                                  MOST_ROWS_IN_ALL);
        MRCM_APPEND(arena, list->table, list->count, table, error);
    } while (list->count < most && starts_record(read->deck));
    return MRCM_OK;
}

mrcm_status mrcm_read_table_keyword(mrcm_deck *deck, int most_records, mrcm_fluid_tables *tables, mrcm_error *error)
{
    record read = {
        .deck = deck, .keyword = mrcm_find_table_keyword(deck->keyword), .units = mrcm_units_of(tables->units)};
    const size_t room = (size_t)read.keyword->count * (read.keyword->has_rows ? MRCM_MAX_TABLE_ROWS : 1);
    MRCM_NEW(tables->arena, read.values, room, error);
    MRCM_NEW(tables->arena, read.lines, room, error);
    MRCM_TRY(read_records(&read, most_records, tables->arena, &tables->of[read.keyword->kind], error));
    mrcm_release(tables->arena, read.values);
    mrcm_release(tables->arena, read.lines);
    return MRCM_OK;
}

mrcm_status mrcm_take_curve_columns(const mrcm_curve_file *file, mrcm_fluid_tables *tables, mrcm_error *error)
{
    const mrcm_curve *water = &file->water;
    const int rows = water->rows;
    mrcm_deck deck;
    mrcm_deck_open(&deck, &file->input, file->monitor, file->arena);
    deck.word = mrcm_span_of("SWOF");
    record read = {.deck = &deck, .keyword = mrcm_table_keyword_of(MRCM_TABLE_SWOF), .number = 1, .count = 4 * rows};
    if (rows > MRCM_MAX_TABLE_ROWS)
        return mrcm_fail_at(error, water->path, 0, "a table may have at most %d rows", MRCM_MAX_TABLE_ROWS);
    MRCM_NEW(tables->arena, read.values, read.count, error);
    MRCM_NEW(tables->arena, read.lines, read.count, error);
    for (int row = 0; row < rows; row++) {
        const int at = mrcm_curve_place(water, row);
        const double values[] = {mrcm_curve_saturation(water, row), water->values[at], file->oil.values[at],
                                 file->capillary.values ? file->capillary.values[at] : 0.0};
        for (int column = 0; column < 4; column++) {
            read.values[4 * row + column] = values[column];
            read.lines[4 * row + column] = water->lines[at];
        }
    }
    MRCM_TRY(fill_rows(&read, error));
    mrcm_table_list *list = &tables->of[MRCM_TABLE_SWOF];
    MRCM_APPEND(tables->arena, list->table, list->count, ((mrcm_table){rows, 4, read.values}), error);
    return MRCM_OK;
}
