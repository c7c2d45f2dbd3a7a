#include "io/grid/items.h"

#include "io/rock/formats/eclipse_arrays.h"

#include <limits.h>
#include <math.h>

mrcm_status mrcm_item_number(const mrcm_deck *deck, mrcm_span item, double *value, mrcm_error *error)
{
    if (mrcm_is_empty(item))
        return MRCM_OK;
    MRCM_TRY(mrcm_deck_number(deck, item, value, error));
    return isfinite(*value) ? MRCM_OK : mrcm_deck_fail(deck, error, "expected a finite number, found %g", *value);
}

mrcm_status mrcm_item_amount(const mrcm_deck *deck, mrcm_span item, double *value, mrcm_error *error)
{
    MRCM_TRY(mrcm_item_number(deck, item, value, error));
    return *value >= 0.0 ? MRCM_OK : mrcm_deck_fail(deck, error, "expected a number of 0 or more, found %g", *value);
}

mrcm_status mrcm_item_region(const mrcm_deck *deck, mrcm_span item, int *region, mrcm_error *error)
{
    double value = *region;
    MRCM_TRY(mrcm_item_number(deck, item, &value, error));
    if (value != floor(value) || value > INT_MAX)
        return mrcm_deck_fail(deck, error, "expected a region's number, found %g", value);
    *region = value < 0.0 ? -1 : (int)value;
    return MRCM_OK;
}

mrcm_status mrcm_item_choice(const mrcm_deck *deck, mrcm_span item, const char *words, int *choice, mrcm_error *error)
{
    if (mrcm_is_empty(item))
        return MRCM_OK;
    *choice = mrcm_find_word(item, words);
    return *choice >= 0 ? MRCM_OK
                        : mrcm_deck_fail(deck, error, "expected one of %s, found '%.*s'", words, MRCM_EXCERPT(item));
}

mrcm_status mrcm_item_region_set(const mrcm_deck *deck, mrcm_span item, mrcm_region_set *set, mrcm_error *error)
{
    int choice = *set;
    MRCM_TRY(mrcm_item_choice(deck, item, "F M O FLUXNUM MULTNUM OPERNUM", &choice, error));
    *set = choice % MRCM_REGION_SETS;
    return MRCM_OK;
}

const char *mrcm_region_keyword(mrcm_region_set set)
{
    return set == MRCM_MULTNUM ? "MULTNUM" : set == MRCM_FLUXNUM ? "FLUXNUM" : "OPERNUM";
}

double mrcm_length_of_unit(mrcm_span word)
{
    static const double lengths[] = {0.0, 1.0, 1.0, 1.0, 0.3048, 0.3048, 0.01};
    return lengths[1 + mrcm_find_word(word, "METRES METERS M FEET FT CM")];
}

mrcm_status mrcm_read_records(mrcm_grid_file *grid, mrcm_record_reader *read, mrcm_error *error)
{
    MRCM_TRY(mrcm_require_deck_grid(&grid->reader, error));
    for (;;) {
        mrcm_span items[MRCM_MOST_ITEMS];
        bool is_last;
        MRCM_TRY(mrcm_deck_read_record(&grid->reader.deck, items, MRCM_MOST_ITEMS, &is_last, error));
        if (is_last)
            return MRCM_OK;
        MRCM_TRY(read(grid, items, error));
    }
}
