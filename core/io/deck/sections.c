#include "io/deck/sections.h"

#include "io/deck/fluids.h"
#include "io/deck/keywords.h"
#include "io/deck/refusals.h"
#include "io/deck/schedule/wells.h"
#include "io/eclipse/keywords.h"
#include "io/grid/build.h"
#include "io/grid/sections.h"

static const char *const SECTIONS[] = {"RUNSPEC", "GRID",     "EDIT",    "PROPS",
                                       "REGIONS", "SOLUTION", "SUMMARY", "SCHEDULE"};

static const mrcm_keyword_rule UNKNOWN_RULE = {"", MRCM_REFUSED, MRCM_ANY_RECORDS,
                                               .reason = "this keyword is not known"};
static const mrcm_keyword_rule LATE_RULE = {
    "", MRCM_REFUSED, MRCM_ANY_RECORDS,
    .reason = "a change of the rock, the fluids or the aquifers in SCHEDULE is not modelled"};

/* The section that the current keyword starts, or -1. */
static int section_at(const mrcm_deck *deck)
{
    for (int section = MRCM_RUNSPEC; section <= MRCM_SCHEDULE; section++)
        if (mrcm_span_is(deck->keyword, SECTIONS[section]))
            return section;
    return -1;
}

/* Between two records, where a name without quotes may start either another record or the next keyword. */
static bool is_at_keyword(mrcm_deck *deck, mrcm_keyword_form form)
{
    const mrcm_keyword_line line = mrcm_deck_peek(deck);
    const bool is_open = form == MRCM_ANY_RECORDS;
    if (mrcm_is_empty(line.word))
        return is_open && mrcm_deck_is_at_end(deck);
    if (line.has_data && (!is_open || mrcm_find_word(line.word, "FIELD OIL WATER GAS") >= 0))
        return false;
    if (is_open && !line.has_data && !line.has_remark)
        return true;
    return (is_open || !line.has_remark) && mrcm_find_keyword_rule(mrcm_keyword_letters(line.word));
}

static mrcm_status apply(mrcm_deck_file *file, const mrcm_keyword_rule *rule, const mrcm_span *items, mrcm_error *error)
{
    if (rule->read_for_well)
        return mrcm_for_named_wells(file, rule->read_for_well, items, error);
    return rule->read ? rule->read(file, items, error) : MRCM_OK;
}

/* A record that lacks its slash would swallow the next one, or the next keyword. */
static mrcm_status check_end(const mrcm_deck *deck, const mrcm_keyword_rule *rule, const mrcm_span *items,
                             mrcm_error *error)
{
    static const char NO_ITEMS[] = "SCHEDULE TSTEP DATES WCONPROD WCONINJE WCONHIST WCONINJH WELOPEN WELTARG";
    for (int item = 0; item < MRCM_RECORD_ITEMS; item++) {
        const bool is_extra = rule->most_items > 0 && item >= rule->most_items;
        if (!mrcm_is_empty(items[item]) && (is_extra || mrcm_find_word(items[item], NO_ITEMS) >= 0))
            return mrcm_deck_fail(deck, error, "expected the record to end with '/' before '%.*s'",
                                  MRCM_EXCERPT(items[item]));
    }
    return MRCM_OK;
}

/* A rule that has no reader passes over them. */
static mrcm_status read_data(mrcm_deck_file *file, const mrcm_keyword_rule *rule, mrcm_error *error)
{
    mrcm_deck *deck = file->deck;
    mrcm_span items[MRCM_RECORD_ITEMS];
    if (rule->form == MRCM_OWN_FORM || rule->form == MRCM_CELL_ARRAY)
        return apply(file, rule, NULL, error);
    if (rule->form == MRCM_BLOCK)
        return mrcm_deck_skip_to(deck, rule->end) ? MRCM_OK
                                                  : mrcm_deck_fail(deck, error, "expected %s, found none", rule->end);
    while (rule->form == MRCM_ONE_RECORD || !is_at_keyword(deck, rule->form)) {
        bool is_empty;
        MRCM_TRY(mrcm_deck_read_record(deck, items, MRCM_RECORD_ITEMS, &is_empty, error));
        if (is_empty && rule->form == MRCM_RECORD_LIST)
            break;
        MRCM_TRY(check_end(deck, rule, items, error));
        MRCM_TRY(apply(file, rule, items, error));
        if (rule->form == MRCM_ONE_RECORD)
            break;
        MRCM_TRY(mrcm_deck_report_progress(deck, error));
    }
    return MRCM_OK;
}

static const mrcm_keyword_rule *rule_for(const mrcm_deck_file *file, mrcm_span keyword)
{
    const mrcm_keyword_rule *rule = mrcm_find_keyword_rule(keyword);
    if (rule && rule->treatment == MRCM_USED && file->section == MRCM_SCHEDULE && rule->last < MRCM_SCHEDULE)
        return &LATE_RULE;
    return rule ? rule : &UNKNOWN_RULE;
}

/* Even an array that has no effect is read, since an operation may make another of it. */
static bool is_about_arrays(const mrcm_deck_file *file, const mrcm_keyword_rule *rule)
{
    return file->section > MRCM_RUNSPEC && file->section <= MRCM_SOLUTION && rule->treatment <= MRCM_WARNED &&
           (rule->form == MRCM_CELL_ARRAY || mrcm_keyword_is_cell_array(file->deck->keyword)) &&
           (rule->treatment != MRCM_USED || rule->last >= file->section);
}

static void judge(mrcm_deck_file *file, const mrcm_keyword_rule *rule, mrcm_span keyword, mrcm_deck_place place)
{
    if (rule->treatment == MRCM_WARNED)
        mrcm_note_keyword(file, keyword, place, rule->reason);
    else if (rule->treatment >= MRCM_REFUSED)
        mrcm_refuse_keyword(file, keyword, place, rule->reason);
}

/* Passes over the current keyword in silence. */
static mrcm_status skip_data(mrcm_deck_file *file, const mrcm_keyword_rule *rule, mrcm_error *error)
{
    const bool may_be_worded = rule->read == mrcm_read_deck_table || mrcm_span_is(file->deck->keyword, "IMPORT");
    const mrcm_keyword_form form = may_be_worded ? MRCM_ANY_RECORDS : rule->form;
    return read_data(file, &(mrcm_keyword_rule){.form = form, .end = rule->end}, error);
}

static mrcm_status read_keyword(mrcm_deck_file *file, mrcm_error *error)
{
    mrcm_deck *deck = file->deck;
    const mrcm_keyword_rule *rule = rule_for(file, deck->keyword);
    file->place = mrcm_place_in(deck);
    if (rule->treatment == MRCM_FATAL)
        return mrcm_refuse_deck(file, rule->reason, error);
    if (is_about_arrays(file, rule))
        return file->section == MRCM_PROPS ? skip_data(file, rule, error) : mrcm_read_grid_keyword(&file->grid, error);
    if (rule->treatment == MRCM_USED && (file->section < rule->first || file->section > rule->last))
        return mrcm_deck_fail(deck, error, "expected it in %s%s%s, found it in %s", SECTIONS[rule->first],
                              rule->last > rule->first ? " to " : "",
                              rule->last > rule->first ? SECTIONS[rule->last] : "", SECTIONS[file->section]);
    judge(file, rule, deck->word, file->place);
    return read_data(file, rule, error);
}

/* Up to the keyword that starts another section, or the end. */
static mrcm_status read_section(mrcm_deck_file *file, mrcm_status (*read)(mrcm_deck_file *, mrcm_error *),
                                mrcm_error *error)
{
    mrcm_deck *deck = file->deck;
    for (;;) {
        MRCM_TRY(mrcm_deck_next_keyword(deck, error));
        const int section = section_at(deck);
        if (mrcm_is_empty(deck->word) || (section >= 0 && section != (int)file->section))
            return MRCM_OK;
        if (section < 0 && read)
            MRCM_TRY(read(file, error));
        MRCM_TRY(mrcm_deck_report_progress(deck, error));
    }
}

static mrcm_status read_if_about_arrays(mrcm_deck_file *file, mrcm_error *error)
{
    const mrcm_keyword_rule *rule = rule_for(file, file->deck->keyword);
    return is_about_arrays(file, rule) ? mrcm_read_grid_keyword(&file->grid, error) : skip_data(file, rule, error);
}

/* The end points that PROPS leaves to their defaults follow from SATNUM, which comes after it. So its arrays are read
 * last, from `props`, the deck as it stood at that section's start. */
static mrcm_status read_end_points(mrcm_deck_file *file, const mrcm_deck *props, mrcm_error *error)
{
    const mrcm_deck after = *file->deck;
    MRCM_TRY(mrcm_prepare_end_points(file, error));
    if (!props->source)
        return MRCM_OK;
    *file->deck = *props;
    file->deck->monitor = NULL;
    file->section = MRCM_PROPS;
    file->grid.reader.box = (mrcm_box){0};
    MRCM_TRY(read_section(file, read_if_about_arrays, error));
    *file->deck = after;
    file->deck->keeps_files = false;
    return MRCM_OK;
}

static mrcm_status build_grid(mrcm_deck_file *file, mrcm_error *error)
{
    const char *path = file->grid.reader.rock->path;
    if (!file->runspec.has_oil || !file->runspec.has_water) {
        file->is_beyond_help = true;
        return mrcm_fail_at(error, path, 0, "expected both OIL and WATER in RUNSPEC, found no %s",
                            file->runspec.has_oil ? "WATER" : "OIL");
    }
    MRCM_TRY(mrcm_build_grid(&file->grid, &file->rock, error));
    file->grid.reader.section = MRCM_LATER_SECTION;
    if (!file->rock->permeability || !file->rock->geometry[MRCM_GEOMETRY_PORE_VOLUME])
        return mrcm_fail_at(error, path, 0, "expected %s in GRID, found none",
                            file->rock->permeability ? "PORO" : "PERMX");
    return MRCM_OK;
}

/* An operation can make an array of any name. */
static void judge_arrays(mrcm_deck_file *file)
{
    const mrcm_eclipse_reader *reader = &file->grid.reader;
    for (int index = MRCM_ARRAY_COUNT; index < MRCM_ARRAY_COUNT + reader->further_count; index++) {
        const mrcm_deck_array *array = &reader->arrays[index];
        const mrcm_span keyword = mrcm_span_of(array->keyword);
        const mrcm_keyword_rule *rule = mrcm_find_keyword_rule(keyword);
        if (array->values)
            judge(file, rule ? rule : &UNKNOWN_RULE, keyword, mrcm_place_of_array(file, array));
    }
}

/* Finishes what the sections before `next` gave, which need not all be there. */
static mrcm_status finish_before(mrcm_deck_file *file, mrcm_section next, const mrcm_deck *props, mrcm_error *error)
{
    const mrcm_section last = file->section;
    if (last <= MRCM_EDIT && next > MRCM_EDIT)
        MRCM_TRY(build_grid(file, error));
    if (last <= MRCM_REGIONS && next > MRCM_REGIONS)
        MRCM_TRY(read_end_points(file, props, error));
    if (last <= MRCM_SOLUTION && next > MRCM_SOLUTION)
        judge_arrays(file);
    file->section = next;
    file->grid.reader.box = (mrcm_box){0};
    return MRCM_OK;
}

mrcm_status mrcm_read_deck_sections(mrcm_deck_file *file, mrcm_error *error)
{
    mrcm_deck *deck = file->deck, props = {0};
    file->grid.reader.section = MRCM_RUNSPEC_SECTION;
    for (;;) {
        /* SUMMARY only asks for output, in keywords of many forms. */
        deck->monitor = file->section == MRCM_SUMMARY ? NULL : file->monitor;
        MRCM_TRY(read_section(file, file->section == MRCM_SUMMARY ? NULL : read_keyword, error));
        if (mrcm_is_empty(deck->word))
            return finish_before(file, MRCM_SCHEDULE, &props, error);
        const mrcm_section next = section_at(deck);
        if (next < file->section)
            return mrcm_deck_fail(deck, error, "this section must come before %s", SECTIONS[file->section]);
        MRCM_TRY(finish_before(file, next, &props, error));
        if (next <= MRCM_EDIT)
            MRCM_TRY(mrcm_read_grid_keyword(&file->grid, error));
        if (next == MRCM_PROPS) {
            deck->keeps_files = true;
            props = *deck;
        }
    }
}
