#include "io/deck/runspec.h"

#include "io/deck/items.h"
#include "io/deck/refusals.h"

enum { MOST_TABLES = 100000 };

static const double JANUARY_1983 = 410227200.0;

mrcm_runspec mrcm_default_runspec(void)
{
    return (mrcm_runspec){.has_gravity = true,
                          .start = JANUARY_1983,
                          .rock_types = 1,
                          .fluid_regions = 1,
                          .equilibrium_regions = 1,
                          .influence_tables = 1};
}

mrcm_status mrcm_read_switch(mrcm_deck_file *file, const mrcm_span *items, mrcm_error *error)
{
    (void)items, (void)error;
    file->runspec.has_oil |= mrcm_span_is(file->deck->keyword, "OIL");
    file->runspec.has_water |= mrcm_span_is(file->deck->keyword, "WATER");
    file->runspec.has_gravity &= !mrcm_span_is(file->deck->keyword, "NOGRAV");
    return MRCM_OK;
}

mrcm_status mrcm_read_start(mrcm_deck_file *file, const mrcm_span *items, mrcm_error *error)
{
    mrcm_span date[] = {mrcm_span_of("1"), mrcm_span_of("JAN"), mrcm_span_of("1983"), items[3]};
    for (int item = 0; item < 3; item++)
        if (!mrcm_is_empty(items[item]))
            date[item] = items[item];
    return mrcm_items_date(file->deck, date, &file->runspec.start, error);
}

static mrcm_status read_count(const mrcm_deck_file *file, mrcm_span item, int *count, mrcm_error *error)
{
    return mrcm_item_index(file->deck, item, "a number of tables", MOST_TABLES, count, error);
}

mrcm_status mrcm_read_tabdims(mrcm_deck_file *file, const mrcm_span *items, mrcm_error *error)
{
    MRCM_TRY(read_count(file, items[0], &file->runspec.rock_types, error));
    MRCM_TRY(read_count(file, items[1], &file->runspec.fluid_regions, error));
    return read_count(file, items[12], &file->runspec.rock_regions, error);
}

mrcm_status mrcm_read_eqldims(mrcm_deck_file *file, const mrcm_span *items, mrcm_error *error)
{
    return read_count(file, items[0], &file->runspec.equilibrium_regions, error);
}

mrcm_status mrcm_read_aqudims(mrcm_deck_file *file, const mrcm_span *items, mrcm_error *error)
{
    return read_count(file, items[2], &file->runspec.influence_tables, error);
}

/* Its items only make room for keywords that are refused by their own names. */
mrcm_status mrcm_read_endscale(mrcm_deck_file *file, const mrcm_span *items, mrcm_error *error)
{
    int unused;
    file->runspec.scales_end_points = true;
    return mrcm_item_choice(file->deck, items[0], "NODIR DIRECT", &unused, error);
}

mrcm_status mrcm_read_satopts(mrcm_deck_file *file, const mrcm_span *items, mrcm_error *error)
{
    static const char *const reasons[] = {"directional relative permeability is not modelled",
                                          "hysteresis is not modelled", "surface tension is not modelled"};
    for (int item = 0; item < MRCM_RECORD_ITEMS; item++) {
        int choice = -1;
        MRCM_TRY(mrcm_item_choice(file->deck, items[item], "DIRECT HYSTER SURFTENS IRREVERS", &choice, error));
        if (choice >= 0)
            mrcm_refuse_item(file, reasons[choice % 3]);
    }
    return MRCM_OK;
}

/* The other choices only make room for THPRES. */
mrcm_status mrcm_read_eqlopts(mrcm_deck_file *file, const mrcm_span *items, mrcm_error *error)
{
    (void)error;
    for (int item = 0; item < MRCM_RECORD_ITEMS; item++)
        if (mrcm_find_word(items[item], "MOBILE QUIESC") >= 0)
            mrcm_note_keyword(file, file->deck->word, file->place, "a correction of the equilibrium is not modelled");
    return MRCM_OK;
}

mrcm_status mrcm_read_rockopts(mrcm_deck_file *file, const mrcm_span *items, mrcm_error *error)
{
    if (mrcm_span_is(items[0], "STRESS") || mrcm_span_is(items[1], "STORE"))
        mrcm_refuse_item(file, "STRESS or STORE is not modelled");
    int choice = MRCM_ROCK_BY_PVTNUM;
    MRCM_TRY(mrcm_item_choice(file->deck, items[2], "PVTNUM SATNUM ROCKNUM", &choice, error));
    file->runspec.rock_numbering = choice;
    return MRCM_OK;
}
