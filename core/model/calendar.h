/* Dates, as seconds from the start of 1970 in the Gregorian calendar. They have no time zone. */
#ifndef MRCM_MODEL_CALENDAR_H
#define MRCM_MODEL_CALENDAR_H

#include "base/options/options.h"
#include "mrcm/simulation.h"

/* How a run's times become dates. */
typedef struct mrcm_calendar {
    bool has_dates;
    double start, seconds; /* the date of time 0, and the length of a unit of time */
} mrcm_calendar;

/* Checks `StartDate`. */
mrcm_status mrcm_calendar_of(const mrcm_options *options, mrcm_calendar *calendar, mrcm_error *error);

/* Whether all `length` bytes are a date that exists: YYYY-MM-DD, and perhaps THH:MM or THH:MM:SS. */
bool mrcm_parse_date(const char *text, size_t length, double *date);

/* To the nearest second, and with the time of day unless that is midnight and not `always_with_time`. False if the
 * calendar has no dates, or this one lies outside the years 1 to 9999. */
bool mrcm_format_date(const mrcm_calendar *calendar, double time, bool always_with_time, char text[MRCM_DATE_SIZE]);

#endif
