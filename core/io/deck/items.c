#include "io/deck/items.h"

#include <math.h>
#include <time.h>

static mrcm_status require(const mrcm_deck *deck, mrcm_span item, const char *name, mrcm_error *error)
{
    return mrcm_is_empty(item) ? mrcm_deck_fail(deck, error, "expected %s, which has no default", name) : MRCM_OK;
}

static mrcm_status refuse_index(const mrcm_deck *deck, mrcm_span item, const char *name, int most, mrcm_error *error)
{
    return mrcm_deck_fail(deck, error, "expected %s from 1 to %d, found '%.*s'", name, most, MRCM_EXCERPT(item));
}

mrcm_status mrcm_item_index(const mrcm_deck *deck, mrcm_span item, const char *name, int most, int *index,
                            mrcm_error *error)
{
    double value = 0.0;
    if (!mrcm_is_empty(item) && (!mrcm_span_to_number(item, &value) || value != floor(value) || value > most))
        return refuse_index(deck, item, name, most, error);
    if (value > 0.0)
        *index = (int)value;
    return MRCM_OK;
}

mrcm_status mrcm_needed_index(const mrcm_deck *deck, mrcm_span item, const char *name, int most, int *index,
                              mrcm_error *error)
{
    *index = 0;
    MRCM_TRY(require(deck, item, name, error));
    MRCM_TRY(mrcm_item_index(deck, item, name, most, index, error));
    return *index > 0 ? MRCM_OK : refuse_index(deck, item, name, most, error);
}

mrcm_status mrcm_needed_amount(const mrcm_deck *deck, mrcm_span item, const char *name, double *value,
                               mrcm_error *error)
{
    *value = 0.0;
    MRCM_TRY(require(deck, item, name, error));
    return mrcm_item_amount(deck, item, value, error);
}

mrcm_status mrcm_needed_choice(const mrcm_deck *deck, mrcm_span item, const char *words, int *choice, mrcm_error *error)
{
    *choice = 0;
    if (mrcm_is_empty(item))
        return mrcm_deck_fail(deck, error, "expected one of %s, found a default", words);
    return mrcm_item_choice(deck, item, words, choice, error);
}

mrcm_status mrcm_item_switch(const mrcm_deck *deck, mrcm_span item, bool *is_on, mrcm_error *error)
{
    int choice = !*is_on;
    MRCM_TRY(mrcm_item_choice(deck, item, "YES NO Y N", &choice, error));
    *is_on = choice % 2 == 0;
    return MRCM_OK;
}

bool mrcm_item_is_set(mrcm_span item)
{
    double value;
    return !mrcm_is_empty(item) && !(mrcm_span_to_number(item, &value) && value == 0.0);
}

static mrcm_status read_month(const mrcm_deck *deck, mrcm_span item, int *month, mrcm_error *error)
{
    static const int others[] = {5, 7, 10, 12}; /* as Eclipse and OPM take them */
    const int other = mrcm_find_word(item, "MAI JLY OKT DES");
    if (other >= 0) {
        *month = others[other];
        return MRCM_OK;
    }
    if (!mrcm_is_empty(item) && mrcm_is_digit(*item.start))
        return mrcm_needed_index(deck, item, "a month", 12, month, error);
    MRCM_TRY(mrcm_needed_choice(deck, item, "JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC", month, error));
    ++*month;
    return MRCM_OK;
}

static mrcm_status read_time_of_day(const mrcm_deck *deck, mrcm_span item, double *seconds, mrcm_error *error)
{
    static const double units[] = {3600.0, 60.0, 1.0}, limits[] = {24.0, 60.0, 60.0};
    mrcm_span rest = item, field;
    *seconds = 0.0;
    for (int part = 0; !mrcm_is_empty(rest) && mrcm_next_field(&rest, ':', &field); part++) {
        double value;
        if (part == 3 || !mrcm_span_to_number(field, &value) || !(value >= 0.0 && value <= limits[part]))
            return mrcm_deck_fail(deck, error, "expected a time as HH:MM:SS, found '%.*s'", MRCM_EXCERPT(item));
        *seconds += units[part] * value;
    }
    return MRCM_OK;
}

mrcm_status mrcm_items_date(const mrcm_deck *deck, const mrcm_span items[4], double *seconds, mrcm_error *error)
{
    int day, month, year;
    MRCM_TRY(mrcm_needed_index(deck, items[0], "a day", 31, &day, error));
    MRCM_TRY(read_month(deck, items[1], &month, error));
    MRCM_TRY(mrcm_needed_index(deck, items[2], "a year", 9999, &year, error));
    MRCM_TRY(read_time_of_day(deck, items[3], seconds, error));
    struct tm date = {.tm_mday = day, .tm_mon = month - 1, .tm_year = year - 1900};
    *seconds += (double)timegm(&date);
    if (date.tm_mday != day)
        return mrcm_deck_fail(deck, error, "%.*s %d has no day %d", MRCM_EXCERPT(items[1]), year, day);
    return MRCM_OK;
}
