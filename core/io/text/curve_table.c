#include "io/text/curve_table.h"

#include "io/eclipse/deck.h"
#include "io/text/number_table.h"

#include <math.h>
#include <string.h>

enum { SATURATION, WATER, OIL, CAPILLARY, COLUMNS, MAX_ROWS = 10000 };

/* Where each column's first value is, or NULL; a column's values lie `stride` apart. */
typedef struct curve_columns {
    const char *path;
    int rows, stride;
    double *first[COLUMNS];
    const int *lines; /* of the first value in a row, as far apart */
} curve_columns;

/* SWOF may leave a value to be interpolated between the rows that have one. It is NaN until then. */
static void interpolate_defaults(const curve_columns *curves, int column)
{
    const double *saturation = curves->first[SATURATION];
    double *values = curves->first[column];
    for (int known = 0, next = COLUMNS; next < curves->rows * COLUMNS; next += COLUMNS) {
        if (isnan(values[next]))
            continue;
        const double slope = (values[next] - values[known]) / (saturation[next] - saturation[known]);
        for (int between = known + COLUMNS; between < next; between += COLUMNS)
            values[between] = values[known] + slope * (saturation[between] - saturation[known]);
        known = next;
    }
}

static mrcm_status find_swof(mrcm_deck *deck, mrcm_error *error)
{
    do {
        MRCM_TRY(mrcm_deck_next_keyword(deck, error));
        if (mrcm_find_word(deck->keyword, "SWFN SOF2 SOF3") >= 0)
            return mrcm_deck_fail(deck, error, "expected SWOF, which has both curves in one table");
        if (mrcm_is_empty(deck->word))
            return mrcm_fail_at(error, deck->sources[0].file.path, 0, "expected the keyword SWOF, found none");
    } while (!mrcm_span_is(deck->keyword, "SWOF"));
    return MRCM_OK;
}

static mrcm_status read_swof(const mrcm_input_file *file, const mrcm_monitor *monitor, mrcm_arena *scratch,
                             curve_columns *curves, mrcm_error *error)
{
    mrcm_deck deck;
    mrcm_deck_open(&deck, file, scratch);
    MRCM_TRY(find_swof(&deck, error));
    double *values;
    int *lines, count = 0;
    MRCM_NEW(scratch, values, MAX_ROWS * COLUMNS, error);
    MRCM_NEW(scratch, lines, MAX_ROWS * COLUMNS, error);
    for (mrcm_deck_item item = {.repeat = 1}; item.repeat > 0;) {
        double value = NAN;
        MRCM_TRY(mrcm_deck_next_item(&deck, &item, error));
        if (!mrcm_is_empty(item.text))
            MRCM_TRY(mrcm_deck_number(&deck, item.text, &value, error));
        if (item.repeat > MAX_ROWS * COLUMNS - count)
            return mrcm_deck_fail(&deck, error, "a table may have at most %d rows", MAX_ROWS);
        for (int copy = 0; copy < item.repeat; copy++, count++) {
            values[count] = value;
            lines[count] = deck.source->line;
        }
    }
    if (count == 0 || count % COLUMNS != 0)
        return mrcm_deck_fail(&deck, error, "expected rows of Sw, krw, kro and Pc, found %d values", count);
    if (!mrcm_deck_is_at_end(&deck) && (mrcm_is_digit(*deck.source->at) || *deck.source->at == '.'))
        mrcm_warn(monitor, "%s: SWOF has several tables; the first is used in every cell", deck.source->file.path);

    *curves = (curve_columns){
        deck.source->file.path, count / COLUMNS, COLUMNS, {values, values + 1, values + 2, values + 3}, lines};
    for (int column = WATER; column < COLUMNS; column++)
        interpolate_defaults(curves, column);
    return MRCM_OK;
}

/* By the name's letters up to any unit. COLUMNS if it is none of them. */
static int column_named(mrcm_span name)
{
    static const char *const spellings[] = {"s sw sat saturation watersaturation", "krw krwater", "kro krow kroil krn",
                                            "pc pcow pcwo"};
    char letters[32];
    mrcm_span word = {letters, letters};
    for (const char *at = name.start; at < name.end && !strchr("([", *at) && word.end < letters + sizeof letters; at++)
        if (mrcm_is_letter(*at))
            letters[word.end++ - letters] = *at;
    int column = 0;
    while (column < COLUMNS && mrcm_find_word(word, spellings[column]) < 0)
        column++;
    return column;
}

static bool is_curve_name(mrcm_span name)
{
    return column_named(name) < COLUMNS;
}

/* By name if the header has both curves, and otherwise by position. */
static mrcm_status choose_columns(const mrcm_number_table *table, int chosen[COLUMNS + 1], mrcm_error *error)
{
    for (int column = 0; column < COLUMNS; column++)
        chosen[column] = -1;
    for (int column = table->columns - 1; table->names && column >= 0; column--)
        chosen[column_named(mrcm_span_of(table->names[column]))] = column;
    if (chosen[SATURATION] >= 0 && chosen[WATER] >= 0 && chosen[OIL] >= 0)
        return MRCM_OK;
    if (table->columns != 3 && table->columns != 4)
        return mrcm_fail_at(error, table->path, table->lines[0],
                            "expected the columns Sw, krw, kro and perhaps Pc, found %d columns", table->columns);
    for (int column = 0; column < COLUMNS; column++)
        chosen[column] = column < table->columns ? column : -1;
    return MRCM_OK;
}

static mrcm_status read_columns(const char *path, mrcm_span text, const mrcm_monitor *monitor, mrcm_arena *scratch,
                                curve_columns *curves, mrcm_error *error)
{
    mrcm_number_table table;
    const mrcm_table_hints hints = {.is_known = is_curve_name};
    MRCM_TRY(mrcm_read_number_table(path, text, hints, monitor, scratch, &table, error));
    MRCM_TRY(mrcm_table_check_rows(&table, "", error));
    int chosen[COLUMNS + 1];
    MRCM_TRY(choose_columns(&table, chosen, error));
    *curves = (curve_columns){.path = path, .rows = table.rows, .stride = table.columns, .lines = table.lines};
    for (int column = 0; column < COLUMNS; column++) {
        if (chosen[column] < 0)
            continue;
        if (column != CAPILLARY)
            MRCM_TRY(mrcm_table_check_numbers(&table, chosen[column], error));
        curves->first[column] = table.values + chosen[column];
    }
    return MRCM_OK;
}

/* The fluid checks that the values make curves. */
static mrcm_status copy_column(const curve_columns *curves, int column, mrcm_arena *arena, double **copy,
                               mrcm_error *error)
{
    static const char *const names[] = {"Sw", "krw", "kro"};
    MRCM_NEW(arena, *copy, curves->rows, error);
    for (int row = 0; row < curves->rows; row++) {
        const double value = (*copy)[row] = curves->first[column][row * curves->stride];
        if (!(value >= 0.0 && (column == SATURATION ? value <= 1.0 : isfinite(value))))
            return mrcm_fail_at(error, curves->path, curves->lines[row * curves->stride],
                                "expected %s as a fraction, found %g", names[column], value);
    }
    return MRCM_OK;
}

static void warn_of_capillary_pressure(const curve_columns *curves, const mrcm_monitor *monitor)
{
    for (int row = 0; curves->first[CAPILLARY] && row < curves->rows; row++)
        if (fabs(curves->first[CAPILLARY][row * curves->stride]) > 0.0) {
            mrcm_warn(monitor, "%s, line %d: capillary pressure is ignored", curves->path,
                      curves->lines[row * curves->stride]);
            return;
        }
}

static mrcm_status read_curves(const char *path, const mrcm_monitor *monitor, mrcm_arena *scratch, mrcm_arena *arena,
                               mrcm_curve_table *table, mrcm_error *error)
{
    mrcm_input_file file;
    MRCM_TRY(mrcm_load_text(path, scratch, &file, error));
    const mrcm_span text = mrcm_span_of(file.bytes);
    curve_columns curves;
    MRCM_TRY(mrcm_is_deck(text) ? read_swof(&file, monitor, scratch, &curves, error)
                                : read_columns(path, text, monitor, scratch, &curves, error));
    table->rows = curves.rows;
    MRCM_TRY(copy_column(&curves, SATURATION, arena, &table->saturation, error));
    MRCM_TRY(copy_column(&curves, WATER, arena, &table->water, error));
    MRCM_TRY(copy_column(&curves, OIL, arena, &table->oil, error));
    warn_of_capillary_pressure(&curves, monitor);
    return MRCM_OK;
}

mrcm_status mrcm_read_curve_table(const char *path, const mrcm_monitor *monitor, mrcm_arena *arena,
                                  mrcm_curve_table *table, mrcm_error *error)
{
    if (!*path)
        return mrcm_fail(error, MRCM_BAD_INPUT, "TableFileName is empty: choose a file of relative permeabilities");
    mrcm_arena scratch = {0};
    const mrcm_status status = read_curves(path, monitor, &scratch, arena, table, error);
    mrcm_arena_release(&scratch);
    return status;
}
