/* Relative permeabilities in Eclipse input. */
#include "io/curves/formats.h"
#include "io/eclipse/deck.h"
#include "io/eclipse/keywords.h"

#include <math.h>

/* A table's first column is a saturation. Zero stands for a curve that it does not have. */
typedef struct table_kind {
    const char *keyword, *contents;
    int columns, water, oil, capillary;
} table_kind;

static const char TABLES[] = "SWOF SWFN SOF2 SOF3";
static const table_kind KINDS[] = {{"SWOF", "Sw, krw, kro and Pc", 4, 1, 2, 3},
                                   {"SWFN", "Sw, krw and Pc", 3, 1, 0, 2},
                                   {"SOF2", "So and kro", 2, 0, 1, 0},
                                   {"SOF3", "So, krow and krog", 3, 0, 1, 0}};

typedef struct curve_reader {
    mrcm_curve_file *file;
    mrcm_deck deck;
    mrcm_name_list ignored; /* keywords that would change the curves */
} curve_reader;

void mrcm_interpolate_defaults(const double *saturation, double *values, int count, int stride)
{
    for (int known = 0, next = stride; next < count; next += stride) {
        if (isnan(values[next]))
            continue;
        const double slope = (values[next] - values[known]) / (saturation[next] - saturation[known]);
        for (int between = known + stride; between < next; between += stride)
            values[between] = values[known] + slope * (saturation[between] - saturation[known]);
        known = next;
    }
}

/* `values` and `lines` have room for the longest table. */
static mrcm_status read_values(mrcm_deck *deck, const table_kind *kind, double *values, int *lines, int *count,
                               mrcm_error *error)
{
    *count = 0;
    for (mrcm_deck_item item = {.repeat = 1}; item.repeat > 0;) {
        double value = NAN;
        MRCM_TRY(mrcm_deck_next_item(deck, &item, error));
        if (!mrcm_is_empty(item.text))
            MRCM_TRY(mrcm_deck_number(deck, item.text, &value, error));
        if (item.repeat > MRCM_MAX_TABLE_ROWS * kind->columns - *count)
            return mrcm_deck_fail(deck, error, "a table may have at most %d rows", MRCM_MAX_TABLE_ROWS);
        for (int copy = 0; copy < item.repeat; copy++, ++*count) {
            values[*count] = value;
            lines[*count] = deck->source->line;
        }
    }
    if (*count == 0 || *count % kind->columns != 0)
        return mrcm_deck_fail(deck, error, "expected rows of %s, found %d values", kind->contents, *count);
    for (int at = kind->columns; at < *count; at += kind->columns)
        if (values[at] <= values[at - kind->columns])
            return mrcm_fail_at(error, deck->source->file.path, lines[at],
                                "%s: expected rows of %s in which the saturation rises, found %g after %g",
                                kind->keyword, kind->contents, values[at], values[at - kind->columns]);
    return MRCM_OK;
}

/* An empty record repeats the table before it. */
static mrcm_status pass_over_further_tables(curve_reader *reader, const table_kind *kind, mrcm_error *error)
{
    mrcm_deck *deck = &reader->deck;
    bool has_more = false;
    while (!mrcm_deck_is_at_end(deck) &&
           (mrcm_is_digit(*deck->source->at) || *deck->source->at == '.' || *deck->source->at == '/')) {
        mrcm_span first;
        bool is_empty;
        MRCM_TRY(mrcm_deck_read_record(deck, &first, 1, &is_empty, error));
        has_more |= !is_empty;
    }
    if (has_more) {
        mrcm_warn(deck->monitor, "%s: %s has several tables; the first is used in every cell", deck->source->file.path,
                  kind->keyword);
        mrcm_list_name(&reader->file->account.passed_over, "further tables of %s", kind->keyword);
    }
    return MRCM_OK;
}

static mrcm_status read_table(curve_reader *reader, const table_kind *kind, mrcm_error *error)
{
    mrcm_curve_file *file = reader->file;
    const mrcm_deck_source start = *reader->deck.source;
    if ((kind->water && file->water.values) || (kind->oil && file->oil.values)) {
        if (mrcm_list_name(&file->account.passed_over, "a later %s", kind->keyword))
            mrcm_warn(file->monitor, "%s, line %d: %s is passed over, since an earlier table gives its curve",
                      start.file.path, start.line, kind->keyword);
        return MRCM_OK;
    }
    double *values;
    int *lines, count;
    MRCM_NEW(file->arena, values, MRCM_MAX_TABLE_ROWS * kind->columns, error);
    MRCM_NEW(file->arena, lines, MRCM_MAX_TABLE_ROWS * kind->columns, error);
    MRCM_TRY(read_values(&reader->deck, kind, values, lines, &count, error));

    mrcm_curve *const curves[] = {&file->water, &file->oil, &file->capillary};
    const int columns[] = {kind->water, kind->oil, kind->capillary};
    for (int index = 0; index < 3; index++) {
        if (columns[index] == 0)
            continue;
        mrcm_interpolate_defaults(values, values + columns[index], count, kind->columns);
        *curves[index] =
            (mrcm_curve){start.file.path, count / kind->columns, kind->columns, values, values + columns[index],
                         lines,           !kind->water};
    }
    mrcm_account_add(&file->account, "%s: %s, line %d",
                     !kind->oil     ? "krw"
                     : !kind->water ? "kro"
                                    : "krw, kro",
                     kind->keyword, start.line);
    return pass_over_further_tables(reader, kind, error);
}

mrcm_status mrcm_list_curve_changes(mrcm_deck *deck, mrcm_name_list *list, mrcm_error *error)
{
    for (mrcm_span word = deck->word; !mrcm_is_empty(word);) {
        if (mrcm_keyword_changes_curves(word))
            mrcm_list_name(list, "%.*s", MRCM_EXCERPT(word));
        if (!mrcm_keyword_has_list_of_records(deck->word))
            break;
        MRCM_TRY(mrcm_deck_next_target(deck, &word, error));
    }
    return MRCM_OK;
}

static mrcm_status read_keywords(curve_reader *reader, mrcm_error *error)
{
    mrcm_deck *deck = &reader->deck;
    for (;;) {
        MRCM_TRY(mrcm_deck_next_keyword(deck, error));
        if (mrcm_is_empty(deck->word) || mrcm_find_word(deck->keyword, "SUMMARY SCHEDULE") >= 0)
            return MRCM_OK;
        const int kind = mrcm_find_word(deck->keyword, TABLES);
        if (kind >= 0)
            MRCM_TRY(read_table(reader, &KINDS[kind], error));
        else if (mrcm_find_word(deck->keyword, "PVTW PVDO PVCDO PVTO DENSITY ROCK") >= 0)
            mrcm_list_name(&reader->file->account.passed_over, "%.*s", MRCM_EXCERPT(deck->word));
        MRCM_TRY(mrcm_list_curve_changes(deck, &reader->ignored, error));
    }
}

mrcm_status mrcm_read_eclipse_curves(mrcm_curve_file *file, mrcm_error *error)
{
    curve_reader reader = {.file = file};
    mrcm_deck_open(&reader.deck, &file->input, file->monitor, file->arena);
    mrcm_error fault;
    const mrcm_status status = read_keywords(&reader, &fault);
    if (status != MRCM_OK && !(file->water.values && file->oil.values))
        return mrcm_fail(error, status, "%s", fault.message);
    if (status != MRCM_OK)
        mrcm_warn(file->monitor, "the rest of the deck is passed over, and may change the curves: %s", fault.message);
    if (file->water.values && !file->oil.values)
        return mrcm_fail_at(error, file->water.path, 0, "SWFN: expected SWOF in its place, or SOF2 beside it for kro");
    if (!file->water.values)
        return mrcm_fail_at(error, file->input.path, 0, "expected the keyword SWOF, or SWFN with SOF2; found neither");
    if (reader.ignored.count > 0) {
        mrcm_warn(file->monitor,
                  "%s: %s %s ignored, although that would change the curves: the table holds as it is in every cell",
                  file->input.path, reader.ignored.text, reader.ignored.count > 1 ? "are" : "is");
        mrcm_list_name(&file->account.passed_over, "%s", reader.ignored.text);
    }
    return MRCM_OK;
}
