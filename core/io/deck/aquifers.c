#include "io/deck/aquifers.h"

#include "io/deck/draft.h"
#include "io/deck/items.h"
#include "io/deck/refusals.h"
#include "io/rock/formats/eclipse_arrays.h"
#include "io/rock/formats/eclipse_operations.h"

#include <math.h>

enum { MOST_AQUIFERS = 10000 };

typedef struct aquifer {
    int number, influence_table; /* the first is built in */
    mrcm_deck_place place;
    mrcm_draft definition, connections;
} aquifer;

typedef struct mrcm_deck_aquifers {
    int count, table_count;
    aquifer *all;
    mrcm_draft *tables; /* of AQUTAB, which starts with the second */
} mrcm_deck_aquifers;

mrcm_status mrcm_begin_deck_aquifers(mrcm_deck_file *file, mrcm_error *error)
{
    MRCM_NEW(file->arena, file->aquifers, 1, error);
    return MRCM_OK;
}

/* Its connections may come before its definition. */
static mrcm_status find_aquifer(mrcm_deck_file *file, mrcm_span item, aquifer **found, mrcm_error *error)
{
    mrcm_deck_aquifers *aquifers = file->aquifers;
    aquifer fresh = {.place = mrcm_place_in(file->deck),
                     .definition = {.arena = file->arena},
                     .connections = {.arena = file->arena}};
    MRCM_TRY(mrcm_needed_index(file->deck, item, "an aquifer's number", MOST_AQUIFERS, &fresh.number, error));
    int index = 0;
    while (index < aquifers->count && aquifers->all[index].number != fresh.number)
        index++;
    if (index == aquifers->count)
        MRCM_APPEND(file->arena, aquifers->all, aquifers->count, fresh, error);
    *found = &aquifers->all[index];
    return MRCM_OK;
}

/* `names` are the settings for the items from the fourth on, and `defaults` their values, or NaN if they are needed.
 * The next item is the fluid region. */
static mrcm_status define(mrcm_deck_file *file, const mrcm_span *items, const char *kind, const char *const *names,
                          const double *defaults, aquifer **defined, mrcm_error *error)
{
    double depth = NAN, pressure = NAN;
    int region = 1, item = 3;
    MRCM_TRY(find_aquifer(file, items[0], defined, error));
    MRCM_TRY(mrcm_item_number(file->deck, items[1], &depth, error));
    MRCM_TRY(mrcm_item_number(file->deck, items[2], &pressure, error));
    (*defined)->place = mrcm_place_in(file->deck);
    (*defined)->influence_table = 1;
    mrcm_draft *text = &(*defined)->definition;
    text->length = 0;
    mrcm_draft_add(text, "%d %s", (*defined)->number, kind);
    mrcm_draft_setting(text, "depth", depth);
    mrcm_draft_setting(text, "pressure", pressure < 0.0 ? NAN : pressure);
    for (; *names; names++, defaults++, item++) {
        double value = *defaults;
        if (isnan(value) || !mrcm_is_empty(items[item]))
            MRCM_TRY(mrcm_needed_amount(file->deck, items[item], *names, &value, error));
        mrcm_draft_setting(text, *names, value);
    }
    MRCM_TRY(mrcm_item_index(file->deck, items[item], "a table of PVTW", file->runspec.fluid_regions, &region, error));
    mrcm_draft_add(text, " region=%d\n", region);
    return mrcm_draft_check(text, "Aquifers", error);
}

mrcm_status mrcm_read_aqufetp(mrcm_deck_file *file, const mrcm_span *items, mrcm_error *error)
{
    static const char *const names[] = {"volume", "compressibility", "index", NULL};
    aquifer *defined;
    return define(file, items, "fetkovich", names, (double[]){NAN, NAN, NAN}, &defined, error);
}

mrcm_status mrcm_read_aquct(mrcm_deck_file *file, const mrcm_span *items, mrcm_error *error)
{
    static const char *const names[] = {"permeability", "porosity", "compressibility", "radius", "thickness",
                                        "angle",        NULL};
    aquifer *defined;
    MRCM_TRY(define(file, items, "carter-tracy", names, (double[]){NAN, 1.0, NAN, NAN, NAN, 360.0}, &defined, error));
    return mrcm_item_index(file->deck, items[10], "an influence table", MOST_AQUIFERS, &defined->influence_table,
                           error);
}

static mrcm_status read_influence_table(mrcm_deck *deck, mrcm_draft *table, mrcm_error *error)
{
    for (mrcm_deck_item item;;) {
        double value;
        MRCM_TRY(mrcm_deck_next_item(deck, &item, error));
        if (item.repeat == 0)
            return mrcm_draft_check(table, "Aquifers", error);
        MRCM_TRY(mrcm_needed_amount(deck, item.text, "a dimensionless time or pressure", &value, error));
        if (item.repeat > 2)
            return mrcm_deck_fail(deck, error, "expected rising times, found %g over and over", value);
        for (int copy = 0; copy < item.repeat; copy++)
            mrcm_draft_add(table, " %.15g", value);
    }
}

mrcm_status mrcm_read_aqutab(mrcm_deck_file *file, const mrcm_span *items, mrcm_error *error)
{
    (void)items;
    mrcm_deck_aquifers *aquifers = file->aquifers;
    for (int number = 2; number <= file->runspec.influence_tables; number++) {
        if (mrcm_deck_is_at_end(file->deck) || !mrcm_is_empty(mrcm_deck_peek(file->deck).word))
            break;
        mrcm_draft table = {.arena = file->arena};
        MRCM_TRY(read_influence_table(file->deck, &table, error));
        if (table.length == 0 && number > 2)
            table = aquifers->tables[number - 3];
        if (number - 2 == aquifers->table_count)
            MRCM_APPEND(file->arena, aquifers->tables, aquifers->table_count, table, error);
        aquifers->tables[number - 2] = table;
    }
    return MRCM_OK;
}

mrcm_status mrcm_read_aquancon(mrcm_deck_file *file, const mrcm_span *items, mrcm_error *error)
{
    aquifer *connected;
    mrcm_box box = mrcm_current_box(&file->grid.reader);
    int face;
    double area = NAN, multiplier = 1.0;
    bool is_inner = false;
    MRCM_TRY(mrcm_require_deck_grid(&file->grid.reader, error));
    MRCM_TRY(find_aquifer(file, items[0], &connected, error));
    MRCM_TRY(mrcm_read_deck_limits(&file->grid.reader, items + 1, &box, error));
    MRCM_TRY(mrcm_needed_choice(file->deck, items[7], "I- I+ J- J+ K- K+ X- X+ Y- Y+ Z- Z+", &face, error));
    if (!mrcm_is_empty(items[8]))
        MRCM_TRY(mrcm_needed_amount(file->deck, items[8], "an area", &area, error));
    MRCM_TRY(mrcm_item_amount(file->deck, items[9], &multiplier, error));
    MRCM_TRY(mrcm_item_switch(file->deck, items[10], &is_inner, error));

    mrcm_draft *text = &connected->connections;
    mrcm_draft_add(text, "%d connect face=%c%c", connected->number, 'I' + face / 2 % 3, face % 2 ? '+' : '-');
    for (int axis = 0; axis < 3; axis++)
        mrcm_draft_add(text, " %c=%d:%d", 'i' + axis, box.start[axis] + 1, box.start[axis] + box.size[axis]);
    mrcm_draft_setting(text, "area", area);
    mrcm_draft_add(text, " multiplier=%.15g inner=%s\n", multiplier, is_inner ? "yes" : "no");
    return mrcm_draft_check(text, "Aquifers", error);
}

static mrcm_status write_aquifer(mrcm_deck_file *file, const aquifer *one, mrcm_draft *text, mrcm_error *error)
{
    const mrcm_deck_aquifers *aquifers = file->aquifers;
    const int table = one->influence_table - 2;
    if (one->definition.length == 0 && file->ignores_unsupported) {
        mrcm_note_keyword(file, mrcm_span_of("AQUANCON"), one->place, "its aquifer is neither AQUFETP's nor AQUCT's");
        return MRCM_OK;
    }
    if (one->definition.length == 0)
        return mrcm_fail_at(error, one->place.path, one->place.line, "AQUANCON: no AQUFETP or AQUCT has aquifer %d",
                            one->number);
    if (table >= 0 && (table >= aquifers->table_count || aquifers->tables[table].length == 0))
        return mrcm_fail_at(error, one->place.path, one->place.line,
                            "AQUCT: there is no influence table %d. AQUTAB has those from 2 to item 3 of AQUDIMS",
                            one->influence_table);
    if (one->connections.length == 0) {
        mrcm_warn(file->monitor, "%s, line %d: aquifer %d has no AQUANCON, and so no effect", one->place.path,
                  one->place.line, one->number);
        return MRCM_OK;
    }
    mrcm_draft_add(text, "%s%s", one->definition.text, one->connections.text);
    if (table >= 0)
        mrcm_draft_add(text, "%d influence%s\n", one->number, aquifers->tables[table].text);
    return MRCM_OK;
}

mrcm_status mrcm_write_deck_aquifers(mrcm_deck_file *file, mrcm_options *options, mrcm_error *error)
{
    mrcm_draft text = {.arena = file->arena};
    for (int index = 0; index < file->aquifers->count; index++)
        MRCM_TRY(write_aquifer(file, &file->aquifers->all[index], &text, error));
    if (file->aquifers->count > 0)
        mrcm_account_add(&file->grid.reader.rock->account, "Aquifers: %d", file->aquifers->count);
    return mrcm_draft_into(&text, options, "Aquifers", error);
}
