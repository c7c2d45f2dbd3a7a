#include "io/grid/sections.h"

#include "base/text.h"
#include "io/eclipse/keywords.h"
#include "io/grid/build.h"
#include "io/grid/egrid.h"
#include "io/grid/multipliers.h"
#include "io/grid/operations.h"
#include "io/grid/pairs.h"
#include "io/grid/pinch.h"
#include "io/rock/formats/eclipse.h"
#include "io/rock/formats/eclipse_arrays.h"
#include "io/rock/formats/eclipse_operations.h"

#include <string.h>

static mrcm_status read_unit(mrcm_grid_file *grid, const mrcm_span *items, mrcm_error *error)
{
    const mrcm_deck *deck = &grid->reader.deck;
    const double length = mrcm_length_of_unit(items[0]);
    if (length == 0.0 && !mrcm_is_empty(items[0]))
        return mrcm_deck_fail(deck, error, "expected METRES, FEET or CM, found '%.*s'", MRCM_EXCERPT(items[0]));
    if (mrcm_span_is(deck->keyword, "MAPUNITS")) {
        grid->map_unit = length;
    } else {
        grid->grid_unit = length;
        grid->is_on_map = mrcm_span_is(items[1], "MAP");
    }
    return MRCM_OK;
}

static mrcm_status read_map_axes(mrcm_grid_file *grid, const mrcm_span *items, mrcm_error *error)
{
    grid->has_map_axes = true;
    for (int item = 0; item < 6; item++)
        MRCM_TRY(mrcm_item_number(&grid->reader.deck, items[item], &grid->map_axes[item], error));
    return MRCM_OK;
}

static mrcm_status read_gridopts(mrcm_grid_file *grid, const mrcm_span *items, mrcm_error *error)
{
    double regions = 0.0;
    MRCM_TRY(mrcm_item_amount(&grid->reader.deck, items[1], &regions, error));
    grid->usual_regions = regions > 0.0 ? MRCM_MULTNUM : MRCM_FLUXNUM;
    return MRCM_OK;
}

static mrcm_status read_minpv(mrcm_grid_file *grid, const mrcm_span *items, mrcm_error *error)
{
    grid->least_pore_volume = 1e-6;
    return mrcm_item_amount(&grid->reader.deck, items[0], &grid->least_pore_volume, error);
}

/* GDFILE may leave out the extension. */
static mrcm_status read_binary_file(mrcm_grid_file *grid, const mrcm_span *items, mrcm_error *error)
{
    static const char *const extensions[] = {"", ".EGRID", ".FEGRID", ""};
    const mrcm_deck *deck = &grid->reader.deck;
    const char *path = NULL;
    mrcm_status status = MRCM_FILE_ERROR;
    for (int choice = 0; choice < 4 && status != MRCM_OK && status != MRCM_NO_MEMORY; choice++) {
        char name[4096];
        mrcm_input_file start;
        mrcm_format(name, sizeof name, "%.*s%s", (int)(items[0].end - items[0].start), items[0].start,
                    extensions[choice]);
        mrcm_error *report = choice == 3 ? error : NULL;
        status = mrcm_find_included_file(mrcm_span_of(name), deck->aliases, deck->sources[0].file.path,
                                         deck->source->file.path, deck->arena, &path, report);
        if (status == MRCM_OK)
            status = mrcm_load_file_start(path, deck->arena, &start, report);
    }
    if (status == MRCM_OK)
        status = mrcm_import_arrays(grid, path, error);
    if (status != MRCM_OK)
        mrcm_deck_add_place(deck, error);
    return status;
}

static const struct {
    const char *keywords;
    enum { NO_RECORD, ONE_RECORD, RECORDS } form;
    mrcm_record_reader *read;
} KEYWORDS[] = {{"GRIDUNIT MAPUNITS", ONE_RECORD, read_unit},
                {"MAPAXES", ONE_RECORD, read_map_axes},
                {"GRIDOPTS", ONE_RECORD, read_gridopts},
                {"MINPV MINPORV", ONE_RECORD, read_minpv},
                {"GDFILE IMPORT", ONE_RECORD, read_binary_file},
                {"PINCH", ONE_RECORD, mrcm_read_pinch},
                {"PINCHOUT", NO_RECORD, mrcm_read_pinch},
                {"FAULTS", RECORDS, mrcm_read_fault},
                {"MULTFLT", RECORDS, mrcm_read_multflt},
                {"MULTREGT", RECORDS, mrcm_read_multregt},
                {"MULTREGP", RECORDS, mrcm_read_multregp},
                {"NNC EDITNNC EDITNNCR", RECORDS, mrcm_read_cell_pair},
                {0}};

static mrcm_status read_further_array(mrcm_eclipse_reader *reader, mrcm_error *error)
{
    int array;
    MRCM_TRY(mrcm_name_deck_array(reader, reader->deck.word, &array, error));
    const mrcm_status status = mrcm_read_deck_array(reader, array, error);
    if (status != MRCM_OK)
        reader->arrays[array].values = NULL; /* half an array would mislead */
    return status;
}

/* In a deck, a keyword that is not known may by chance have as many numbers as a small box has cells. */
static bool is_further_array(mrcm_eclipse_reader *reader)
{
    const mrcm_span word = reader->deck.word;
    if (reader->section == MRCM_RUNSPEC_SECTION || mrcm_keyword_is_read(word) ||
        mrcm_array_of_keyword(reader, word) >= 0)
        return false;
    return mrcm_keyword_is_cell_array(word) ||
           (mrcm_find_word(word, "GRIDFILE MESSAGES RPTGRID RPTINIT DEBUG COLUMNS COORDSYS BOUNDARY PINCHXY") < 0 &&
            mrcm_record_fits_box(reader));
}

/* Simulators differ in how they combine these. */
static void note_repeated_multiplier(const mrcm_grid_file *grid)
{
    const mrcm_eclipse_reader *reader = &grid->reader;
    const mrcm_span keyword = reader->deck.keyword;
    if (reader->is_in_edit && ((mrcm_keyword_defaults_to_one(keyword) && mrcm_array_of_keyword(reader, keyword) >= 0) ||
                               (mrcm_span_is(keyword, "MULTFLT") && grid->multflt_count > 0) ||
                               (mrcm_span_is(keyword, "MULTREGT") && grid->multregt_count > 0)))
        mrcm_account_add(&reader->rock->account,
                         "%.*s, line %d: given again in EDIT, and combined as in OPM Flow 2022.10",
                         MRCM_EXCERPT(keyword), reader->deck.source->line);
}

mrcm_status mrcm_read_grid_keyword(mrcm_grid_file *grid, mrcm_error *error)
{
    mrcm_eclipse_reader *reader = &grid->reader;
    const mrcm_span keyword = reader->deck.keyword;
    note_repeated_multiplier(grid);
    for (int row = 0; KEYWORDS[row].keywords; row++) {
        mrcm_span items[MRCM_MOST_ITEMS] = {{0}};
        if (mrcm_find_word(keyword, KEYWORDS[row].keywords) < 0)
            continue;
        if (KEYWORDS[row].form == RECORDS)
            return mrcm_read_records(grid, KEYWORDS[row].read, error);
        if (KEYWORDS[row].form == ONE_RECORD)
            MRCM_TRY(mrcm_deck_read_record(&reader->deck, items, MRCM_MOST_ITEMS, NULL, error));
        return KEYWORDS[row].read(grid, items, error);
    }
    const int method = mrcm_find_word(keyword, "NEWTRAN OLDTRAN OLDTRANR");
    if (method >= 0 || mrcm_span_is(keyword, "NONNC")) {
        grid->method = method >= 0 ? MRCM_NEWTRAN + method : (int)grid->method;
        grid->has_only_stated_pairs |= method < 0;
        return MRCM_OK;
    }
    if (mrcm_span_is(keyword, "PVT-M"))
        return mrcm_deck_fail(&reader->deck, error, "these units are not supported, only METRIC, FIELD and LAB");
    if (mrcm_is_grid_operation(keyword))
        return mrcm_read_grid_operations(grid, error);
    if (is_further_array(reader))
        return read_further_array(reader, error);
    const int system = mrcm_find_word(keyword, "METRIC FIELD LAB");
    if (system >= 0)
        grid->units = MRCM_UNITS_METRIC + system;
    else if (mrcm_span_is(keyword, "RUNSPEC") && grid->units == MRCM_UNITS_CONSISTENT)
        grid->units = MRCM_UNITS_METRIC;
    if (mrcm_span_is(keyword, "EDIT"))
        MRCM_TRY(mrcm_begin_edit_section(grid, error));
    return mrcm_read_rock_keyword(reader, &grid->geometry, error);
}

mrcm_status mrcm_read_grid_sections(mrcm_grid_file *grid, mrcm_error *error)
{
    mrcm_deck *deck = &grid->reader.deck;
    for (;;) {
        MRCM_TRY(mrcm_deck_next_keyword(deck, error));
        if (mrcm_is_past_grid(deck))
            return MRCM_OK;
        MRCM_TRY(mrcm_read_grid_keyword(grid, error));
        MRCM_TRY(mrcm_deck_report_progress(deck, error));
    }
}

static mrcm_status read_later_keyword(mrcm_grid_file *grid, mrcm_error *error)
{
    mrcm_eclipse_reader *reader = &grid->reader;
    const mrcm_span keyword = reader->deck.keyword;
    if (mrcm_is_past_grid(&reader->deck) || mrcm_span_is(keyword, "ENDBOX"))
        reader->box = (mrcm_box){0};
    if (mrcm_span_is(keyword, "BOX"))
        return mrcm_read_deck_box(reader, error);
    if (mrcm_is_deck_operation(reader))
        return mrcm_read_deck_operations(reader, error);
    if (mrcm_is_grid_operation(keyword))
        return mrcm_read_grid_operations(grid, error);
    if (mrcm_find_word(keyword, "CARFIN REFINE") >= 0)
        return mrcm_read_rock_keyword(reader, &grid->geometry, error);
    const bool is_array =
        mrcm_keyword_is_cell_array(keyword) || mrcm_array_of_keyword(reader, keyword) >= MRCM_ARRAY_COUNT;
    return is_array && reader->deck.is_alone && !mrcm_comes_too_late(reader, keyword)
               ? read_further_array(reader, error)
               : MRCM_OK;
}

static mrcm_status read_later_keywords(mrcm_grid_file *grid, const mrcm_monitor *monitor, mrcm_error *error)
{
    mrcm_deck *deck = &grid->reader.deck;
    while (!mrcm_is_empty(deck->word) && mrcm_find_word(deck->keyword, "SUMMARY SCHEDULE") < 0) {
        MRCM_TRY(read_later_keyword(grid, error));
        MRCM_TRY(mrcm_report_progress(monitor, 1.0, "Reading further arrays", error));
        MRCM_TRY(mrcm_deck_next_keyword(deck, error));
    }
    return MRCM_OK;
}

mrcm_status mrcm_read_later_sections(mrcm_grid_file *grid, mrcm_error *error)
{
    mrcm_eclipse_reader *reader = &grid->reader;
    mrcm_error fault = {0};
    if (mrcm_is_empty(reader->deck.word))
        return MRCM_OK;
    mrcm_list_name(&reader->rock->account.passed_over, "all but cell arrays from %.*s on",
                   MRCM_EXCERPT(reader->deck.word));
    reader->section = MRCM_LATER_SECTION;
    reader->deck.monitor = NULL; /* the forms of these sections' keywords are not known here */
    const mrcm_status status = read_later_keywords(grid, reader->rock->monitor, &fault);
    if (status == MRCM_CANCELLED || status == MRCM_NO_MEMORY)
        return mrcm_fail(error, status, "%s", fault.message);
    if (status != MRCM_OK)
        mrcm_warn(reader->rock->monitor, "%s. The grid is whole, but cell arrays from there on are left out",
                  fault.message);
    return MRCM_OK;
}
