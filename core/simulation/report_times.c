/* The times of a run's frames: equally spaced, or as `ReportTimes` lists them. */
#include "base/text.h"
#include "model/calendar.h"
#include "simulation/step.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum { MOST_REPORTS = 1000000 }; /* as for `ReportSteps` */
static const char *const SEPARATORS = " \t\r\n,;";

typedef struct fraction {
    double numerator, denominator;
} fraction;

/* The first convergent of the continued fraction of `time` / `parts` that equals it to rounding. It undoes the
 * rounding of a decimal `time`. False if whole numbers that small cannot express it. */
static bool simplest_fraction(double time, double parts, fraction *found)
{
    const double value = time / parts;
    fraction older = {0, 1}, newer = {1, 0};
    for (double dividend = time, divisor = parts; divisor > 0;) {
        const double remainder = fmod(dividend, divisor), term = round((dividend - remainder) / divisor);
        *found = (fraction){term * newer.numerator + older.numerator, term * newer.denominator + older.denominator};
        if (!(fmax(found->numerator, found->denominator) < 0x1p53))
            return false;
        if (fabs(found->numerator / found->denominator - value) <= 2 * DBL_EPSILON * value)
            return true;
        older = newer;
        newer = *found;
        dividend = divisor;
        divisor = remainder;
    }
    return false;
}

/* These depend on their spacing alone, so that a run to 0.1 in 10 reports has, bit for bit, the first times of a run to
 * 0.3 in 30. */
static double spaced_time(const mrcm_options *options, int index)
{
    fraction spacing;
    if (index == options->report_steps)
        return options->end_time;
    if (simplest_fraction(options->end_time, options->report_steps, &spacing))
        return index * spacing.numerator / spacing.denominator;
    return index * (options->end_time / options->report_steps);
}

static const char *next_entry(const char *text)
{
    return text + strspn(text, SEPARATORS);
}

/* Reads the number or date at `*text`, which must come after `*time`, and moves both on. */
static mrcm_status read_entry(const mrcm_calendar *calendar, const char **text, double *time, mrcm_error *error)
{
    const char *entry = *text, *end = entry + strcspn(entry, SEPARATORS), *number_end;
    const int quoted = (int)(end - entry < 40 ? end - entry : 40);
    double value = mrcm_parse_real(entry, &number_end);
    if (number_end != end || !isfinite(value)) {
        if (!mrcm_parse_date(entry, end - entry, &value))
            return mrcm_fail(error, MRCM_BAD_INPUT,
                             "ReportTimes: expected a number, or a date such as 2025-01-31, found '%.*s'", quoted,
                             entry);
        if (!calendar->has_dates)
            return mrcm_fail(error, MRCM_BAD_INPUT, "ReportTimes: the date %.*s needs a StartDate", quoted, entry);
        value = (value - calendar->start) / calendar->seconds;
    }
    if (value < 0.0)
        return mrcm_fail(error, MRCM_BAD_INPUT, "ReportTimes: %.*s lies before the start", quoted, entry);
    if (value > 0.0 ? value <= mrcm_just_after(*time) : *time > 0.0)
        return mrcm_fail(error, MRCM_BAD_INPUT, "ReportTimes: the times must rise, but %.*s follows %.15g", quoted,
                         entry, *time);
    *time = value;
    *text = next_entry(end);
    return MRCM_OK;
}

/* The frames whose times the caller wants. */
typedef struct selection {
    int first, end, count;
    double *times;
} selection;

static void add_frame(selection *frames, double time)
{
    if (frames->count >= frames->first && frames->count < frames->end)
        frames->times[frames->count - frames->first] = time;
    frames->count++;
}

static mrcm_status list_frames(const mrcm_options *options, selection *frames, mrcm_error *error)
{
    mrcm_calendar calendar;
    MRCM_TRY(mrcm_calendar_of(options, &calendar, error));
    add_frame(frames, 0.0);
    const char *text = next_entry(options->report_times);
    for (int index = 1; !*text && index < options->report_steps; index++)
        add_frame(frames, spaced_time(options, index));
    for (double time = 0.0; *text;) {
        MRCM_TRY(read_entry(&calendar, &text, &time, error));
        if (time > 0.0 && mrcm_just_after(time) < options->end_time)
            add_frame(frames, time);
        if (frames->count > MOST_REPORTS)
            return mrcm_fail(error, MRCM_BAD_INPUT, "ReportTimes: there are more than %d times", MOST_REPORTS);
    }
    add_frame(frames, options->end_time);
    return MRCM_OK;
}

mrcm_status mrcm_report_times(const mrcm_options *options, double *times, int *count, mrcm_error *error)
{
    selection frames = {.end = times ? MOST_REPORTS + 1 : 0};
    frames.times = times;
    const mrcm_status status = list_frames(options, &frames, error);
    *count = status == MRCM_OK ? frames.count : 0;
    return status;
}

double mrcm_report_time(const mrcm_options *options, int index)
{
    if (!*next_entry(options->report_times))
        return spaced_time(options, index);
    double time = NAN;
    selection frames = {.first = index, .end = index <= MOST_REPORTS ? index + 1 : 0, .times = &time};
    return list_frames(options, &frames, NULL) == MRCM_OK ? time : NAN;
}
