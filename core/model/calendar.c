#include "model/calendar.h"

#include "base/text.h"
#include "model/units.h"

#include <math.h>
#include <string.h>
#include <time.h>

static const double YEAR_1 = -62135596800.0, YEAR_10000 = 253402300800.0;

bool mrcm_parse_date(const char *text, size_t length, double *date)
{
    static const char pattern[] = "0000-00-00T00:00:00";
    if (length != strlen("0000-00-00") && length != strlen("0000-00-00T00:00") && length != strlen(pattern))
        return false;
    int parts[6] = {0}, *part = parts;
    for (size_t at = 0; at < length; at++) {
        if (pattern[at] == '0' && text[at] >= '0' && text[at] <= '9')
            *part = 10 * *part + (text[at] - '0');
        else if (text[at] == pattern[at] || (pattern[at] == 'T' && text[at] == ' '))
            part++;
        else
            return false;
    }
    const struct tm said = {.tm_year = parts[0] - 1900,
                            .tm_mon = parts[1] - 1,
                            .tm_mday = parts[2],
                            .tm_hour = parts[3],
                            .tm_min = parts[4],
                            .tm_sec = parts[5]};
    struct tm meant = said; /* timegm turns 30 February into a day of March */
    *date = (double)timegm(&meant);
    return *date >= YEAR_1 && meant.tm_mon == said.tm_mon && meant.tm_mday == said.tm_mday &&
           meant.tm_hour == said.tm_hour && meant.tm_min == said.tm_min;
}

mrcm_status mrcm_calendar_of(const mrcm_options *options, mrcm_calendar *calendar, mrcm_error *error)
{
    const char *text = options->start_date + strspn(options->start_date, " \t\r\n");
    size_t length = strlen(text);
    while (length > 0 && strchr(" \t\r\n", text[length - 1]))
        length--;
    *calendar = (mrcm_calendar){.seconds = mrcm_units_of(options->units).seconds};
    if (length == 0)
        return MRCM_OK;
    if (!mrcm_parse_date(text, length, &calendar->start))
        return mrcm_fail(error, MRCM_BAD_INPUT,
                         "StartDate: expected a date such as 2025-01-31 or 2025-01-31T06:00:00, found '%.40s'", text);
    if (options->time_unit == MRCM_TIME_PVI)
        return mrcm_fail(error, MRCM_BAD_INPUT, "StartDate needs TimeUnit to be Time, but that is PVI");
    calendar->has_dates = true;
    return MRCM_OK;
}

bool mrcm_format_date(const mrcm_calendar *calendar, double time, bool always_with_time, char text[MRCM_DATE_SIZE])
{
    const double date = round(calendar->start + time * calendar->seconds);
    struct tm parts;
    *text = '\0';
    if (!calendar->has_dates || !(date >= YEAR_1 && date < YEAR_10000) || !gmtime_r(&(time_t){(time_t)date}, &parts))
        return false;
    const int length =
        mrcm_format(text, MRCM_DATE_SIZE, "%04d-%02d-%02d", parts.tm_year + 1900, parts.tm_mon + 1, parts.tm_mday);
    if (always_with_time || parts.tm_hour + parts.tm_min + parts.tm_sec > 0)
        mrcm_format(text + length, MRCM_DATE_SIZE - length, "T%02d:%02d:%02d", parts.tm_hour, parts.tm_min,
                    parts.tm_sec);
    return true;
}

bool mrcm_date_at(const mrcm_options *options, double time, char date[MRCM_DATE_SIZE])
{
    mrcm_calendar calendar;
    mrcm_calendar_of(options, &calendar, NULL); /* one that is refused has no dates */
    return mrcm_format_date(&calendar, time, false, date);
}
