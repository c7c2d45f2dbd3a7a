#include "io/curves/tables.h"

#include "io/curves/curve_table.h"
#include "io/curves/formats.h"
#include "io/eclipse/lines.h"

#include <string.h>

static mrcm_curve curve_of(const mrcm_table *table, int column, bool is_against_oil)
{
    return (mrcm_curve){.rows = table->rows,
                        .stride = table->columns,
                        .saturation = table->values,
                        .values = table->values + column,
                        .is_against_oil = is_against_oil};
}

/* The first and last rows are the connate and the greatest water saturation, so SOF2 adds none beyond SWFN's, unless
 * oil still moves there. */
static mrcm_status join(const mrcm_table *swfn, const mrcm_table *sof2, mrcm_arena *arena, mrcm_table *swof,
                        mrcm_error *error)
{
    const mrcm_curve water = curve_of(swfn, 1, false), pc = curve_of(swfn, 2, false), oil = curve_of(sof2, 1, true);
    const double least = swfn->values[0], most = mrcm_table_row(swfn, swfn->rows - 1)[0];
    mrcm_curve_table moving, capillary;
    MRCM_TRY(mrcm_merge_curves(&water, &oil, arena, &moving, error));
    MRCM_TRY(mrcm_merge_curves(&pc, &oil, arena, &capillary, error));
    *swof = (mrcm_table){.columns = 4};
    MRCM_NEW(arena, swof->values, 4 * (size_t)moving.rows, error);
    for (int row = 0; row < moving.rows; row++) {
        const double values[] = {moving.saturation[row], moving.water[row], moving.oil[row], capillary.water[row]};
        if (values[0] >= least)
            memcpy(mrcm_table_row(swof, swof->rows++), values, sizeof values);
        if (values[0] >= most && moving.oil[row] == 0.0)
            break;
    }
    return MRCM_OK;
}

mrcm_status mrcm_finish_tables(mrcm_fluid_tables *tables, const char *source, mrcm_error *error)
{
    mrcm_table_list *swof = &tables->of[MRCM_TABLE_SWOF], *swfn = &tables->of[MRCM_TABLE_SWFN];
    mrcm_table_list *sof2 = &tables->of[MRCM_TABLE_SOF2];
    if (tables->of[MRCM_TABLE_PVDO].count > 0 && tables->of[MRCM_TABLE_PVCDO].count > 0)
        return mrcm_fail_at(error, source, 0, "PVDO and PVCDO both describe the oil: keep one of them");
    if (swof->count > 0 && swfn->count + sof2->count > 0)
        return mrcm_fail_at(error, source, 0, "SWOF gives the same curves as SWFN and SOF2: keep it, or those");
    if ((swfn->count == 0) != (sof2->count == 0))
        return mrcm_fail_at(error, source, 0, "%s",
                            swfn->count ? "SWFN needs SOF2 beside it, for kro" : "SOF2 needs SWFN beside it, for krw");
    if (swfn->count == 0)
        return MRCM_OK;
    MRCM_NEW(tables->arena, swof->table, swfn->count, error);
    for (; swof->count < swfn->count && swof->count < sof2->count; swof->count++)
        MRCM_TRY(join(&swfn->table[swof->count], &sof2->table[swof->count], tables->arena, &swof->table[swof->count],
                      error));
    swfn->count = sof2->count = 0;
    return MRCM_OK;
}

static mrcm_status read_text(const char *text, const mrcm_monitor *monitor, mrcm_fluid_tables *tables,
                             mrcm_error *error)
{
    mrcm_input_file file = {"Tables", mrcm_copy_text(tables->arena, text, strlen(text), error), strlen(text)};
    if (!file.bytes)
        return MRCM_NO_MEMORY;
    MRCM_TRY(mrcm_decode_text(&file, tables->arena, error));
    mrcm_deck deck;
    mrcm_deck_open(&deck, &file, monitor, tables->arena);
    while (!mrcm_deck_is_at_end(&deck)) {
        const char *at = deck.source->at;
        deck.word = deck.keyword = (mrcm_span){at, at + strcspn(at, " \t\n/-")};
        deck.source->at = deck.word.end;
        if (mrcm_find_word(deck.keyword, "PROPS SOLUTION ECHO NOECHO") >= 0)
            continue;
        if (!mrcm_is_table_keyword(deck.keyword))
            return mrcm_fail_at(error, file.path, deck.source->line,
                                "expected a keyword such as SWOF, PVTW, PVDO, DENSITY, ROCK or EQUIL, found '%.*s'",
                                MRCM_EXCERPT(((mrcm_span){at, strchrnul(at, '\n')})));
        MRCM_TRY(mrcm_read_table_keyword(&deck, MRCM_MAX_TABLES + 1, tables, error));
    }
    return mrcm_finish_tables(tables, file.path, error);
}

static mrcm_status read_deck(const mrcm_curve_file *file, mrcm_fluid_tables *tables, mrcm_error *error)
{
    mrcm_deck deck;
    mrcm_name_list ignored = {0};
    mrcm_deck_open(&deck, &file->input, file->monitor, tables->arena);
    do {
        MRCM_TRY(mrcm_deck_next_keyword(&deck, error));
        if (mrcm_is_table_keyword(deck.keyword))
            MRCM_TRY(mrcm_read_table_keyword(&deck, MRCM_MAX_TABLES + 1, tables, error));
        else
            MRCM_TRY(mrcm_list_curve_changes(&deck, &ignored, error));
    } while (!mrcm_is_empty(deck.word) && mrcm_find_word(deck.keyword, "SUMMARY SCHEDULE") < 0);
    if (ignored.count > 0)
        mrcm_warn(file->monitor, "%s: only tables are read from TableFileName, and not %s", file->input.path,
                  ignored.text);
    MRCM_TRY(mrcm_finish_tables(tables, file->input.path, error));
    if (tables->of[MRCM_TABLE_SWOF].count == 0)
        return mrcm_fail_at(error, file->input.path, 0, "expected the keyword SWOF, or SWFN with SOF2; found neither");
    return MRCM_OK;
}

static mrcm_status read_whole_file(const char *path, const mrcm_monitor *monitor, mrcm_fluid_tables *tables,
                                   mrcm_error *error)
{
    mrcm_curve_file file = {.monitor = monitor, .arena = tables->arena};
    MRCM_TRY(mrcm_load_text(path, file.arena, &file.input, error));
    if (mrcm_is_deck(mrcm_span_of(file.input.bytes)))
        return read_deck(&file, tables, error);
    MRCM_TRY(mrcm_read_curve_columns(&file, error));
    return mrcm_take_curve_columns(&file, tables, error);
}

/* Keyword by keyword, Tables goes before the file. */
static mrcm_status add_whole_file(const char *path, const mrcm_monitor *monitor, mrcm_fluid_tables *tables,
                                  mrcm_error *error)
{
    mrcm_fluid_tables filed = {.arena = tables->arena, .units = tables->units};
    MRCM_TRY(read_whole_file(path, monitor, &filed, error));
    if (tables->of[MRCM_TABLE_PVDO].count + tables->of[MRCM_TABLE_PVCDO].count > 0)
        filed.of[MRCM_TABLE_PVDO].count = filed.of[MRCM_TABLE_PVCDO].count = 0;
    for (int kind = 0; kind < MRCM_TABLE_KINDS; kind++)
        if (tables->of[kind].count == 0)
            tables->of[kind] = filed.of[kind];
    return MRCM_OK;
}

static mrcm_status add_file(const mrcm_options *options, const mrcm_monitor *monitor, mrcm_fluid_tables *tables,
                            mrcm_error *error)
{
    const char *path = options->table_file_name;
    if (tables->of[MRCM_TABLE_SWOF].count > 0)
        return *path
                   ? mrcm_fail(error, MRCM_BAD_INPUT, "Tables and TableFileName both give the curves: keep one of them")
                   : MRCM_OK;
    if (!*path)
        return mrcm_fail(error, MRCM_BAD_INPUT, "RelativePermeability is Table, but TableFileName is empty");
    return options->whole_table ? add_whole_file(path, monitor, tables, error)
                                : mrcm_read_curve_table(path, monitor, tables->arena, &tables->plain, NULL, error);
}

mrcm_status mrcm_read_tables(const mrcm_options *options, const mrcm_monitor *monitor, mrcm_fluid_tables *tables,
                             mrcm_error *error)
{
    tables->units = options->units;
    if (options->tables[strspn(options->tables, " \t\r\n")])
        MRCM_TRY(read_text(options->tables, monitor, tables, error));
    if (options->relative_permeability == MRCM_CURVES_TABLE)
        MRCM_TRY(add_file(options, monitor, tables, error));
    if (tables->of[MRCM_TABLE_SWOF].count > 0 && options->entry_pressure > 0.0)
        return mrcm_fail(error, MRCM_BAD_INPUT, "the tables give the capillary pressure, so EntryPressure must be 0");
    return MRCM_OK;
}
