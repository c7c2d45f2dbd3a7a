#include "io/deck/schedule/wells.h"

#include "base/text.h"
#include "io/deck/items.h"
#include "io/deck/refusals.h"

#include <fnmatch.h>
#include <math.h>
#include <string.h>

enum { MOST_NAMES = 10000, MOST_LISTS = 1000 };

static mrcm_status read_name(const mrcm_deck *deck, mrcm_span item, mrcm_deck_name *name, mrcm_error *error)
{
    if (mrcm_is_empty(item) || item.end - item.start >= MRCM_DECK_NAME_SIZE)
        return mrcm_deck_fail(deck, error, "expected a name of 1 to %d bytes, found '%.*s'", MRCM_DECK_NAME_SIZE - 1,
                              MRCM_EXCERPT(item));
    mrcm_format(name->text, sizeof name->text, "%.*s", (int)(item.end - item.start), item.start);
    return MRCM_OK;
}

/* To the syntax, a bare * is one default. */
static mrcm_status read_pattern(const mrcm_deck *deck, mrcm_span item, mrcm_deck_name *pattern, mrcm_error *error)
{
    return read_name(deck, mrcm_is_empty(item) ? mrcm_span_of("*") : item, pattern, error);
}

static bool is_pattern(const mrcm_deck_name *name)
{
    return strpbrk(name->text, "*?") != NULL;
}

static bool matches(const mrcm_deck_name *pattern, const mrcm_deck_name *name)
{
    return strcmp(pattern->text, name->text) == 0 ||
           (is_pattern(pattern) && fnmatch(pattern->text, name->text, 0) == 0);
}

/* The name of a list starts with an asterisk, and so may a pattern of wells' names. */
static bool names_list(const mrcm_deck_name *pattern, const mrcm_well_list *list)
{
    return *pattern->text == '*' && fnmatch(pattern->text + 1, list->name.text + 1, 0) == 0;
}

mrcm_status mrcm_select_wells(mrcm_deck_file *file, mrcm_span item, mrcm_error *error)
{
    mrcm_deck_schedule *schedule = file->schedule;
    mrcm_deck_name pattern;
    MRCM_TRY(read_pattern(file->deck, item, &pattern, error));
    bool is_list = false, is_found = false;
    for (int list = 0; list < schedule->list_count; list++)
        is_list |= names_list(&pattern, &schedule->lists[list]);
    for (int index = 0; index < schedule->well_count; index++) {
        mrcm_deck_well *well = &schedule->wells[index];
        well->is_selected = !is_list && matches(&pattern, &well->name);
        for (int list = 0; is_list && list < schedule->list_count; list++)
            well->is_selected |= schedule->lists[list].has[index] && names_list(&pattern, &schedule->lists[list]);
        is_found |= well->is_selected;
    }
    if (is_found || is_list || strcmp(pattern.text, "*") == 0)
        return MRCM_OK;
    if (!is_pattern(&pattern) && !file->ignores_unsupported)
        return mrcm_deck_fail(file->deck, error, "no WELSPECS before it has a well named '%s'", pattern.text);
    char reason[MRCM_DECK_NAME_SIZE + 32];
    mrcm_format(reason, sizeof reason, "'%s' names no well", pattern.text);
    mrcm_note_keyword(file, file->deck->word, mrcm_place_in(file->deck), reason);
    return MRCM_OK;
}

mrcm_status mrcm_for_named_wells(mrcm_deck_file *file, mrcm_well_reader *read, const mrcm_span *items,
                                 mrcm_error *error)
{
    mrcm_deck_schedule *schedule = file->schedule;
    MRCM_TRY(mrcm_select_wells(file, items[0], error));
    schedule->has_news = true;
    for (int index = 0; index < schedule->well_count; index++)
        if (schedule->wells[index].is_selected)
            MRCM_TRY(read(file, &schedule->wells[index], items, error));
    return mrcm_draft_check(&schedule->events, "Wells", error);
}

/* Makes it if need be. */
static mrcm_status find_group(mrcm_deck_file *file, mrcm_span item, int *index, mrcm_error *error)
{
    mrcm_deck_schedule *schedule = file->schedule;
    mrcm_deck_group group = {.parent = -1, .efficiency = 1.0};
    MRCM_TRY(read_name(file->deck, mrcm_is_empty(item) ? mrcm_span_of("FIELD") : item, &group.name, error));
    for (*index = 0; *index < schedule->group_count; ++*index)
        if (strcmp(schedule->groups[*index].name.text, group.name.text) == 0)
            return MRCM_OK;
    if (schedule->group_count == MOST_NAMES)
        return mrcm_deck_fail(file->deck, error, "a deck may have at most %d groups", MOST_NAMES);
    MRCM_APPEND(file->arena, schedule->groups, schedule->group_count, group, error);
    return MRCM_OK;
}

static void write_label(mrcm_deck_well *well)
{
    const char *name = well->name.text;
    const bool is_plain = !strpbrk(name, " #=\"") && !mrcm_span_is(mrcm_span_of(name), "OVERRIDE");
    char *label = stpcpy(well->label, is_plain ? "" : "name=\"");
    for (; *name; *label++ = *name++)
        if (*name == '"')
            *label++ = '"';
    stpcpy(label, is_plain ? "" : "\"");
}

static mrcm_status add_well(mrcm_deck_file *file, const mrcm_deck_name *name, const mrcm_span *items, mrcm_error *error)
{
    mrcm_deck_schedule *schedule = file->schedule;
    const int *cells = file->rock->grid.cells;
    mrcm_deck_well well = {.name = *name,
                           .order = "track",
                           .status = MRCM_DECK_SHUT,
                           .efficiency = 1.0,
                           .written_efficiency = 1.0,
                           .multiplier = 1.0};
    if (schedule->well_count == MOST_NAMES)
        return mrcm_deck_fail(file->deck, error, "a deck may have at most %d wells", MOST_NAMES);
    MRCM_TRY(mrcm_needed_index(file->deck, items[2], "I", cells[0], &well.first_head[0], error));
    MRCM_TRY(mrcm_needed_index(file->deck, items[3], "J", cells[1], &well.first_head[1], error));
    write_label(&well);
    MRCM_APPEND(file->arena, schedule->wells, schedule->well_count, well, error);
    return MRCM_OK;
}

static mrcm_status specify(mrcm_deck_file *file, mrcm_deck_well *well, const mrcm_span *items, mrcm_error *error)
{
    const int *cells = file->rock->grid.cells;
    double depth = NAN;
    int idle = 0;
    well->has_crossflow = true;
    MRCM_TRY(find_group(file, items[1], &well->group, error));
    MRCM_TRY(mrcm_item_index(file->deck, items[2], "I", cells[0], &well->head[0], error));
    MRCM_TRY(mrcm_item_index(file->deck, items[3], "J", cells[1], &well->head[1], error));
    MRCM_TRY(mrcm_item_number(file->deck, items[4], &depth, error));
    MRCM_TRY(mrcm_item_choice(file->deck, items[8], "SHUT STOP", &idle, error));
    MRCM_TRY(mrcm_item_switch(file->deck, items[9], &well->has_crossflow, error));
    mrcm_draft *line = mrcm_begin_event(file->schedule, well, "");
    mrcm_draft_setting(line, "depth", depth < 0.0 ? NAN : depth);
    mrcm_draft_add(line, " crossflow=%s idle=%s\n", well->has_crossflow ? "yes" : "no", idle ? "stop" : "shut");
    return MRCM_OK;
}

mrcm_status mrcm_read_welspecs(mrcm_deck_file *file, const mrcm_span *items, mrcm_error *error)
{
    const mrcm_deck_schedule *schedule = file->schedule;
    mrcm_deck_name name;
    MRCM_TRY(read_name(file->deck, items[0], &name, error));
    bool is_new = !is_pattern(&name);
    for (int index = 0; index < schedule->well_count && is_new; index++)
        is_new = strcmp(schedule->wells[index].name.text, name.text) != 0;
    if (is_new)
        MRCM_TRY(add_well(file, &name, items, error));
    return mrcm_for_named_wells(file, specify, items, error);
}

static mrcm_status find_list(mrcm_deck_file *file, mrcm_span item, bool may_be_new, mrcm_well_list **found,
                             mrcm_error *error)
{
    mrcm_deck_schedule *schedule = file->schedule;
    mrcm_well_list list;
    MRCM_TRY(read_name(file->deck, item, &list.name, error));
    int index = 0;
    while (index < schedule->list_count && strcmp(schedule->lists[index].name.text, list.name.text) != 0)
        index++;
    if (index == schedule->list_count) {
        if (*list.name.text != '*' || !may_be_new)
            return mrcm_deck_fail(file->deck, error,
                                  "expected a list's name, which starts with * and is NEW at first, "
                                  "found '%s'",
                                  list.name.text);
        if (index == MOST_LISTS)
            return mrcm_deck_fail(file->deck, error, "a deck may have at most %d lists", MOST_LISTS);
        MRCM_NEW(file->arena, list.has, MOST_NAMES, error);
        MRCM_APPEND(file->arena, schedule->lists, schedule->list_count, list, error);
    }
    *found = &schedule->lists[index];
    return MRCM_OK;
}

static mrcm_status change_list(mrcm_deck_file *file, mrcm_span name, mrcm_error *error)
{
    enum { NEW, ADD, DEL, MOV };
    const mrcm_deck_schedule *schedule = file->schedule;
    mrcm_deck_item item;
    mrcm_well_list *list;
    int action;
    MRCM_TRY(mrcm_deck_next_item(file->deck, &item, error));
    MRCM_TRY(mrcm_needed_choice(file->deck, item.text, "NEW ADD DEL MOV", &action, error));
    MRCM_TRY(find_list(file, name, action == NEW, &list, error));
    if (action == NEW)
        memset(list->has, 0, schedule->well_count * sizeof *list->has);
    for (;;) {
        MRCM_TRY(mrcm_deck_next_item(file->deck, &item, error));
        if (item.repeat == 0)
            return MRCM_OK;
        MRCM_TRY(mrcm_select_wells(file, item.text, error));
        for (int well = 0; well < schedule->well_count; well++) {
            if (!schedule->wells[well].is_selected)
                continue;
            for (int other = 0; other < schedule->list_count && action == MOV; other++)
                schedule->lists[other].has[well] = false;
            list->has[well] = action != DEL;
        }
    }
}

mrcm_status mrcm_read_wlist(mrcm_deck_file *file, const mrcm_span *items, mrcm_error *error)
{
    (void)items;
    for (mrcm_deck_item name;;) {
        MRCM_TRY(mrcm_deck_next_item(file->deck, &name, error));
        if (name.repeat == 0)
            return MRCM_OK;
        MRCM_TRY(change_list(file, name.text, error));
    }
}

mrcm_status mrcm_read_gruptree(mrcm_deck_file *file, const mrcm_span *items, mrcm_error *error)
{
    mrcm_deck_schedule *schedule = file->schedule;
    int child, parent;
    MRCM_TRY(find_group(file, items[0], &child, error));
    MRCM_TRY(find_group(file, items[1], &parent, error));
    if (strcmp(schedule->groups[child].name.text, "FIELD") == 0)
        return MRCM_OK;
    for (int above = parent; above >= 0; above = schedule->groups[above].parent)
        if (above == child)
            return mrcm_deck_fail(file->deck, error, "the group '%s' would be part of itself",
                                  schedule->groups[child].name.text);
    schedule->groups[child].parent = parent;
    schedule->has_news = true;
    return MRCM_OK;
}

static mrcm_status read_efficiency(const mrcm_deck *deck, mrcm_span item, double *efficiency, mrcm_error *error)
{
    *efficiency = 1.0;
    MRCM_TRY(mrcm_item_number(deck, item, efficiency, error));
    if (*efficiency <= 0.0 || *efficiency > 1.0)
        return mrcm_deck_fail(deck, error, "expected an efficiency above 0 and up to 1, found %g", *efficiency);
    return MRCM_OK;
}

mrcm_status mrcm_read_gefac(mrcm_deck_file *file, const mrcm_span *items, mrcm_error *error)
{
    mrcm_deck_schedule *schedule = file->schedule;
    mrcm_deck_name pattern;
    int group;
    MRCM_TRY(read_pattern(file->deck, items[0], &pattern, error));
    if (!is_pattern(&pattern))
        MRCM_TRY(find_group(file, items[0], &group, error));
    for (group = 0; group < schedule->group_count; group++)
        if (matches(&pattern, &schedule->groups[group].name) && strcmp(schedule->groups[group].name.text, "FIELD") != 0)
            MRCM_TRY(read_efficiency(file->deck, items[1], &schedule->groups[group].efficiency, error));
    schedule->has_news = true;
    return MRCM_OK;
}

mrcm_status mrcm_read_wefac(mrcm_deck_file *file, mrcm_deck_well *well, const mrcm_span *items, mrcm_error *error)
{
    return read_efficiency(file->deck, items[1], &well->efficiency, error);
}

double mrcm_whole_efficiency(const mrcm_deck_schedule *schedule, const mrcm_deck_well *well)
{
    double efficiency = well->efficiency;
    for (int group = well->group; group >= 0; group = schedule->groups[group].parent)
        efficiency *= schedule->groups[group].efficiency;
    return efficiency;
}
