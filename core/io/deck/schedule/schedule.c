#include "io/deck/schedule/schedule.h"

#include "base/text.h"
#include "io/deck/items.h"
#include "io/deck/schedule/connections.h"
#include "io/deck/schedule/controls.h"
#include "model/units.h"

#include <math.h>
#include <time.h>

enum { MOST_REPORTS = 1000000 };

/* Times that differ by less than this part are one, as when steps add up to a date. */
static const double ROUNDING = 1e-11;

mrcm_status mrcm_begin_schedule(mrcm_deck_file *file, mrcm_error *error)
{
    MRCM_NEW(file->arena, file->schedule, 1, error);
    *file->schedule = (mrcm_deck_schedule){.report_times = {.arena = file->arena},
                                           .events = {.arena = file->arena},
                                           .history_mode = -1,
                                           .least_pressure = NAN,
                                           .greatest_pressure = NAN};
    return MRCM_OK;
}

mrcm_draft *mrcm_begin_event(mrcm_deck_schedule *schedule, const mrcm_deck_well *well, const char *verb)
{
    mrcm_draft_add(&schedule->events, "%s%s%s", well->label, *verb ? " " : "", verb);
    mrcm_draft_setting(&schedule->events, "from", schedule->time > 0.0 ? schedule->time : NAN);
    return &schedule->events;
}

static mrcm_status check_count(const mrcm_deck_file *file, int more, mrcm_error *error)
{
    if (more > MOST_REPORTS - file->schedule->report_count)
        return mrcm_deck_fail(file->deck, error, "a deck may have at most %d report steps", MOST_REPORTS);
    return MRCM_OK;
}

static mrcm_status report_at(mrcm_deck_file *file, double time, mrcm_error *error)
{
    mrcm_deck_schedule *schedule = file->schedule;
    if (!isfinite(time) || time < (1.0 - ROUNDING) * schedule->time)
        return mrcm_deck_fail(file->deck, error, "expected a time after %.10g from START, found one at %.10g",
                              schedule->time, time);
    if (time <= (1.0 + ROUNDING) * schedule->time)
        return MRCM_OK;
    MRCM_TRY(check_count(file, 1, error));
    schedule->report_count++;
    for (int well = 0; well < schedule->well_count && schedule->has_news; well++) {
        mrcm_settle_connections(schedule, &schedule->wells[well]);
        mrcm_settle_control(schedule, &schedule->wells[well]);
    }
    schedule->has_news = false;
    schedule->time = time;
    mrcm_draft_add(&schedule->report_times, "%.15g%c", time, schedule->report_count % 10 ? ' ' : '\n');
    return MRCM_OK;
}

mrcm_status mrcm_read_times(mrcm_deck_file *file, const mrcm_span *items, mrcm_error *error)
{
    (void)items;
    const bool are_steps = mrcm_span_is(file->deck->keyword, "TSTEP");
    for (mrcm_deck_item item;;) {
        double value;
        MRCM_TRY(mrcm_deck_next_item(file->deck, &item, error));
        if (item.repeat == 0)
            return MRCM_OK;
        MRCM_TRY(mrcm_needed_amount(file->deck, item.text, "a time", &value, error));
        const double start = file->schedule->time;
        MRCM_TRY(check_count(file, item.repeat, error));
        for (int step = 1; step <= (are_steps && value > ROUNDING * start ? item.repeat : 1); step++)
            MRCM_TRY(report_at(file, are_steps ? start + step * value : value, error));
    }
}

mrcm_status mrcm_read_date(mrcm_deck_file *file, const mrcm_span *items, mrcm_error *error)
{
    double seconds;
    MRCM_TRY(mrcm_items_date(file->deck, items, &seconds, error));
    return report_at(file, (seconds - file->runspec.start) / mrcm_units_of(file->grid.units).seconds, error);
}

/* The heads come last in the reading, since COMPORD follows WELSPECS, but first in the text. */
static mrcm_status write_wells(const mrcm_deck_file *file, mrcm_options *options, mrcm_error *error)
{
    const mrcm_deck_schedule *schedule = file->schedule;
    mrcm_draft text = {.arena = file->arena};
    MRCM_TRY(mrcm_draft_check(&schedule->events, "Wells", error));
    for (int index = 0; index < schedule->well_count; index++) {
        const mrcm_deck_well *well = &schedule->wells[index];
        mrcm_draft_add(&text, "%s declare i=%d j=%d order=%s stalled=close\n", well->label, well->first_head[0],
                       well->first_head[1], well->order);
    }
    mrcm_draft_add(&text, "%s", mrcm_draft_text(&schedule->events));
    if (*options->extra_wells)
        mrcm_draft_add(&text, "OVERRIDE\n%s", options->extra_wells);
    return mrcm_draft_into(&text, options, "Wells", error);
}

static void format_start(double seconds, char *text, size_t size)
{
    struct tm date;
    gmtime_r(&(time_t){(time_t)floor(seconds)}, &date);
    const int length = mrcm_format(text, size, "%04d-%02d-%02d", date.tm_year + 1900, date.tm_mon + 1, date.tm_mday);
    if (date.tm_hour > 0 || date.tm_min > 0 || date.tm_sec > 0)
        mrcm_format(text + length, size - length, "T%02d:%02d:%02d", date.tm_hour, date.tm_min, date.tm_sec);
}

mrcm_status mrcm_write_schedule(mrcm_deck_file *file, mrcm_options *options, mrcm_error *error)
{
    const mrcm_deck_schedule *schedule = file->schedule;
    mrcm_rock_file *source = file->grid.reader.rock;
    if (schedule->report_count == 0)
        return mrcm_fail_at(error, source->path, 0, "expected TSTEP or DATES in SCHEDULE, found no time to run to");
    char start[32], end[32];
    format_start(file->runspec.start, start, sizeof start);
    mrcm_format(end, sizeof end, "%.15g",
                options->stop_time > 0.0 ? fmin(options->stop_time, schedule->time) : schedule->time);
    mrcm_account_add(&source->account, "Wells: %d", schedule->well_count);
    if (schedule->inactive_connections > 0)
        mrcm_account_add(&source->account, "Connections in inactive cells, which were left out: %lld",
                         schedule->inactive_connections);
    mrcm_account_add(&source->account, "Report steps: %d, over %.10g %s from %s", schedule->report_count,
                     schedule->time, file->grid.units == MRCM_UNITS_LAB ? "hours" : "days", start);
    options->time_unit = MRCM_TIME_PHYSICAL;
    MRCM_TRY(mrcm_options_set(options, "StartDate", start, error));
    MRCM_TRY(mrcm_options_set(options, "EndTime", end, error));
    MRCM_TRY(mrcm_draft_into(&schedule->report_times, options, "ReportTimes", error));
    return write_wells(file, options, error);
}
