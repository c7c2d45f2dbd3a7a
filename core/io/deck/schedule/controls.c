#include "io/deck/schedule/controls.h"

#include "io/deck/items.h"
#include "io/deck/refusals.h"
#include "io/deck/schedule/wells.h"
#include "model/units.h"

#include <math.h>

/* The limits, in their order, and then those that are not modelled. */
#define MODES "ORAT WRAT GRAT LRAT RESV BHP"
enum { THP = MRCM_DECK_LIMITS, GRUP };

static const char NO_THP[] = "tubing-head control is not modelled", NO_GROUPS[] = "group control is not modelled",
                  NO_GAS[] = "control of gas is not modelled";

/* OPM's, in pascals. */
static const double LEAST_PRESSURE = 101325.0, GREATEST_PRESSURE = 6895e5, GREATEST_IN_HISTORY = 6891.2e5;

static bool injects(const mrcm_deck_control *control)
{
    return control->keyword == MRCM_WCONINJE || control->keyword == MRCM_WCONINJH;
}

static double usual_pressure(const mrcm_deck_file *file, const mrcm_deck_control *control)
{
    const double given = injects(control) ? file->schedule->greatest_pressure : file->schedule->least_pressure;
    const double pascals = control->keyword == MRCM_WCONINJH ? GREATEST_IN_HISTORY
                           : injects(control)                ? GREATEST_PRESSURE
                                                             : LEAST_PRESSURE;
    return isnan(given) ? pascals / mrcm_units_of(file->grid.units).pascals : given;
}

/* With no limit but that of pressure. A history keeps the one that WELTARG gave it. */
static mrcm_deck_control *begin_control(const mrcm_deck_file *file, mrcm_deck_well *well, int keyword)
{
    const mrcm_deck_control before = well->control;
    mrcm_deck_control *control = &well->control;
    *control = (mrcm_deck_control){keyword, {NAN, NAN, NAN, NAN, NAN, NAN}, {NAN, NAN}, false};
    const bool goes_on = (keyword == MRCM_WCONHIST || keyword == MRCM_WCONINJH) && (int)before.keyword == keyword &&
                         !before.matches_pressure;
    control->limit[MRCM_BHP] = goes_on ? before.limit[MRCM_BHP] : usual_pressure(file, control);
    return control;
}

mrcm_status mrcm_item_status(mrcm_deck_file *file, mrcm_span item, mrcm_deck_status *status, mrcm_error *error)
{
    int choice = MRCM_DECK_OPEN;
    MRCM_TRY(mrcm_item_choice(file->deck, item, "OPEN STOP SHUT AUTO", &choice, error));
    *status = choice > MRCM_DECK_SHUT ? MRCM_DECK_SHUT : choice;
    return MRCM_OK;
}

void mrcm_set_well_status(mrcm_deck_file *file, mrcm_deck_well *well, mrcm_deck_status status)
{
    well->has_changed = true;
    if (status == MRCM_DECK_OPEN && well->connection_count == 0) {
        if (mrcm_list_name(&file->noticed, "%s stays shut", well->name.text))
            mrcm_warn(file->monitor, "%s, line %d: %.*s: %s stays shut, since it has no connection to an active cell",
                      file->deck->source->file.path, file->deck->source->line, MRCM_EXCERPT(file->deck->word),
                      well->name.text);
        return;
    }
    well->status = status;
    well->is_reopened |= status == MRCM_DECK_OPEN;
}

static mrcm_status read_status(mrcm_deck_file *file, mrcm_deck_well *well, mrcm_span item, mrcm_error *error)
{
    mrcm_deck_status status;
    MRCM_TRY(mrcm_item_status(file, item, &status, error));
    mrcm_set_well_status(file, well, status);
    return MRCM_OK;
}

/* A name there is a quantity of UDQ. */
static mrcm_status read_limit(mrcm_deck_file *file, mrcm_span item, double *limit, mrcm_error *error)
{
    if (mrcm_is_empty(item))
        return MRCM_OK;
    if (item.end - item.start > 2 && mrcm_is_letter(*item.start) && item.start[1] == 'U')
        return mrcm_refuse_deck(file, "a limit that is a user-defined quantity is not modelled", error);
    return mrcm_needed_amount(file->deck, item, "a limit", limit, error);
}

/* Items that have no effect here. A word among them means that the record lacks its slash. */
static mrcm_status check_numbers(const mrcm_deck *deck, const mrcm_span *items, int count, mrcm_error *error)
{
    double unused;
    for (int item = 0; item < count; item++)
        MRCM_TRY(mrcm_item_number(deck, items[item], &unused, error));
    return MRCM_OK;
}

/* Which limit holds first makes no difference, since the tightest always does. A limit of the tubing head's pressure
 * acts only through a table. */
static mrcm_status check_mode(mrcm_deck_file *file, const mrcm_deck_control *control, int mode, const mrcm_span *thp,
                              mrcm_error *error)
{
    if (mode == THP || (mrcm_item_is_set(thp[0]) && mrcm_item_is_set(thp[1])))
        mrcm_refuse_item(file, NO_THP);
    else if (mode == GRUP || mode == MRCM_GRAT)
        mrcm_refuse_item(file, mode == GRUP ? NO_GROUPS : NO_GAS);
    else if (mode >= 0 && isnan(control->limit[mode]))
        return mrcm_deck_fail(file->deck, error, "the rate that is to control the well is defaulted");
    return MRCM_OK;
}

mrcm_status mrcm_read_wconprod(mrcm_deck_file *file, mrcm_deck_well *well, const mrcm_span *items, mrcm_error *error)
{
    mrcm_deck_control *control = begin_control(file, well, MRCM_WCONPROD);
    int mode = -1;
    MRCM_TRY(read_status(file, well, items[1], error));
    MRCM_TRY(mrcm_item_choice(file->deck, items[2], MODES " THP GRUP", &mode, error));
    for (int limit = 0; limit < MRCM_DECK_LIMITS; limit++)
        MRCM_TRY(read_limit(file, items[3 + limit], &control->limit[limit], error));
    return check_mode(file, control, mode, items + 9, error);
}

mrcm_status mrcm_read_wconhist(mrcm_deck_file *file, mrcm_deck_well *well, const mrcm_span *items, mrcm_error *error)
{
    mrcm_deck_control *control = begin_control(file, well, MRCM_WCONHIST);
    double observed[MRCM_DECK_LIMITS] = {0};
    int mode = file->schedule->history_mode;
    MRCM_TRY(read_status(file, well, items[1], error));
    if (mode < 0)
        MRCM_TRY(mrcm_needed_choice(file->deck, items[2], MODES, &mode, error));
    MRCM_TRY(read_limit(file, items[3], &observed[MRCM_ORAT], error));
    MRCM_TRY(read_limit(file, items[4], &observed[MRCM_WRAT], error));
    MRCM_TRY(check_numbers(file->deck, items + 5, 4, error));
    MRCM_TRY(read_limit(file, items[9], &observed[MRCM_BHP], error));
    observed[MRCM_LRAT] = observed[MRCM_ORAT] + observed[MRCM_WRAT];
    control->matches_pressure = mode == MRCM_BHP;
    if (mode == MRCM_GRAT) {
        mrcm_refuse_item(file, NO_GAS);
        mode = MRCM_LRAT;
    }
    if (observed[MRCM_LRAT] == 0.0 && mode != MRCM_BHP) {
        control->limit[MRCM_LRAT] = 0.0;
    } else if (mode == MRCM_RESV) {
        control->observed[0] = observed[MRCM_ORAT];
        control->observed[1] = observed[MRCM_WRAT];
    } else {
        control->limit[mode] = observed[mode];
    }
    return MRCM_OK;
}

static mrcm_status read_injected_phase(mrcm_deck_file *file, mrcm_deck_well *well, mrcm_span item, mrcm_error *error)
{
    int phase;
    MRCM_TRY(mrcm_needed_choice(file->deck, item, "WATER WAT OIL GAS MULTI", &phase, error));
    if (phase > 1 && well->status != MRCM_DECK_SHUT) {
        mrcm_refuse_item(file, "an injector of anything but water is not modelled");
        well->status = MRCM_DECK_SHUT;
    }
    if (phase > 1)
        well->control.limit[MRCM_WRAT] = 0.0;
    return MRCM_OK;
}

mrcm_status mrcm_read_wconinje(mrcm_deck_file *file, mrcm_deck_well *well, const mrcm_span *items, mrcm_error *error)
{
    static const int modes[] = {MRCM_WRAT, MRCM_RESV, MRCM_BHP, THP, GRUP};
    mrcm_deck_control *control = begin_control(file, well, MRCM_WCONINJE);
    int mode = 2;
    MRCM_TRY(read_status(file, well, items[2], error));
    MRCM_TRY(mrcm_item_choice(file->deck, items[3], "RATE RESV BHP THP GRUP", &mode, error));
    for (int limit = 0; limit < 3; limit++)
        MRCM_TRY(read_limit(file, items[4 + limit], &control->limit[modes[limit]], error));
    MRCM_TRY(read_injected_phase(file, well, items[1], error));
    return check_mode(file, control, modes[mode], items + 7, error);
}

mrcm_status mrcm_read_wconinjh(mrcm_deck_file *file, mrcm_deck_well *well, const mrcm_span *items, mrcm_error *error)
{
    mrcm_deck_control *control = begin_control(file, well, MRCM_WCONINJH);
    int mode = 0;
    MRCM_TRY(read_status(file, well, items[2], error));
    MRCM_TRY(mrcm_item_choice(file->deck, items[11], "RATE BHP", &mode, error));
    MRCM_TRY(check_numbers(file->deck, items + 3, 4, error));
    control->matches_pressure = mode == 1;
    double *limit = &control->limit[control->matches_pressure ? MRCM_BHP : MRCM_WRAT];
    *limit = 0.0;
    MRCM_TRY(read_limit(file, items[3 + mode], limit, error));
    return read_injected_phase(file, well, items[1], error);
}

mrcm_status mrcm_read_target(mrcm_deck_file *file, mrcm_deck_well *well, const mrcm_span *items, mrcm_error *error)
{
    mrcm_deck_control *control = &well->control;
    const bool multiplies = mrcm_span_is(file->deck->keyword, "WTMULT");
    int mode;
    double value = NAN;
    MRCM_TRY(mrcm_needed_choice(file->deck, items[1], MODES " THP VFP LIFT GUID", &mode, error));
    MRCM_TRY(read_limit(file, items[2], &value, error));
    if (mode == THP && value != 0.0)
        mrcm_refuse_item(file, NO_THP);
    if (multiplies && mrcm_item_is_set(items[3]) && !mrcm_span_is(items[3], "1"))
        mrcm_refuse_item(file, "multiplying over several report steps is not modelled");
    if (mode >= THP || mode == MRCM_GRAT || control->keyword == MRCM_NO_CONTROL)
        return MRCM_OK;
    if (isnan(value) && mrcm_span_is(file->deck->keyword, "WELCNTL"))
        return MRCM_OK;
    if (isnan(value)) {
        mrcm_refuse_item(file, "a target that is defaulted to the well's present value is not modelled");
        return MRCM_OK;
    }
    if (injects(control) && (mode == MRCM_ORAT || mode == MRCM_LRAT))
        return mrcm_deck_fail(file->deck, error, "%s injects water, so expected WRAT, RESV or BHP, found '%.*s'",
                              well->name.text, MRCM_EXCERPT(items[1]));
    control->limit[mode] = multiplies ? value * control->limit[mode] : value;
    for (int phase = 0; phase < 2 && mode == MRCM_RESV; phase++)
        control->observed[phase] *= multiplies ? value : NAN;
    well->has_changed = true;
    return MRCM_OK;
}

static void check_testing(mrcm_deck_file *file, const mrcm_deck_well *well)
{
    if (well->has_economic_limit && well->is_tested)
        mrcm_refuse_keyword(file, mrcm_span_of("WTEST"), well->test_place,
                            "reopening a well that WECON closed is not modelled");
}

mrcm_status mrcm_read_wecon(mrcm_deck_file *file, mrcm_deck_well *well, const mrcm_span *items, mrcm_error *error)
{
    static const char *const workovers[] = {"none", "connection", "below", "well", "below"};
    double oil = 0.0, cut = 0.0, liquid = 0.0;
    int workover = 0;
    bool ends_run = false;
    MRCM_TRY(read_limit(file, items[1], &oil, error));
    MRCM_TRY(read_limit(file, items[3], &cut, error));
    MRCM_TRY(check_numbers(file->deck, items + 4, 2, error));
    MRCM_TRY(mrcm_item_choice(file->deck, items[6], "NONE CON +CON WELL PLUG", &workover, error));
    MRCM_TRY(mrcm_item_switch(file->deck, items[7], &ends_run, error));
    MRCM_TRY(read_limit(file, items[13], &liquid, error));
    if (ends_run || !mrcm_is_empty(items[8]))
        mrcm_refuse_item(file, "ending the run or opening another well at a limit is not modelled");
    if (mrcm_item_is_set(items[2]) || mrcm_span_is(items[9], "POTN") || mrcm_item_is_set(items[10]) ||
        mrcm_item_is_set(items[15]))
        mrcm_refuse_item(file, "a limit on gas, a potential, a second water cut or the reservoir rate is not modelled");
    mrcm_draft_add(mrcm_begin_event(file->schedule, well, ""),
                   " min_oil=%.15g min_liquid=%.15g max_cut=%.15g workover=%s\n", oil, liquid, cut < 1.0 ? cut : 0.0,
                   workovers[workover]);
    well->has_economic_limit = oil > 0.0 || liquid > 0.0 || (cut > 0.0 && workover > 0);
    check_testing(file, well);
    return MRCM_OK;
}

static bool has_letter(mrcm_span word, char letter)
{
    while (word.start < word.end && mrcm_upper(*word.start) != letter)
        word.start++;
    return word.start < word.end;
}

/* A well that could not flow is tried at every step, whatever the interval. */
mrcm_status mrcm_read_wtest(mrcm_deck_file *file, mrcm_deck_well *well, const mrcm_span *items, mrcm_error *error)
{
    (void)error;
    well->is_tested = has_letter(items[2], 'E') || has_letter(items[2], 'C');
    well->test_place = mrcm_place_in(file->deck);
    mrcm_draft_add(mrcm_begin_event(file->schedule, well, ""), " stalled=%s\n",
                   has_letter(items[2], 'P') ? "wait" : "close");
    check_testing(file, well);
    return MRCM_OK;
}

mrcm_status mrcm_read_whistctl(mrcm_deck_file *file, const mrcm_span *items, mrcm_error *error)
{
    int mode = MRCM_DECK_LIMITS;
    bool ends_run = false;
    MRCM_TRY(mrcm_item_choice(file->deck, items[0], MODES " NONE", &mode, error));
    MRCM_TRY(mrcm_item_switch(file->deck, items[1], &ends_run, error));
    if (ends_run)
        mrcm_refuse_item(file, "ending the run at a limit is not modelled");
    file->schedule->history_mode = mode < MRCM_DECK_LIMITS ? mode : -1;
    return MRCM_OK;
}

mrcm_status mrcm_read_fbhpdef(mrcm_deck_file *file, const mrcm_span *items, mrcm_error *error)
{
    mrcm_deck_schedule *schedule = file->schedule;
    schedule->least_pressure = schedule->greatest_pressure = NAN;
    MRCM_TRY(read_limit(file, items[0], &schedule->least_pressure, error));
    return read_limit(file, items[1], &schedule->greatest_pressure, error);
}

/* An open well whose rate is to be zero is only closed at the surface. */
static mrcm_deck_status status_of(const mrcm_deck_well *well)
{
    const double *limit = well->control.limit;
    const bool is_idle = limit[injects(&well->control) ? MRCM_WRAT : MRCM_LRAT] == 0.0 || limit[MRCM_RESV] == 0.0;
    const mrcm_deck_status status = well->status == MRCM_DECK_OPEN && is_idle ? MRCM_DECK_STOP : well->status;
    return status == MRCM_DECK_STOP && !well->has_crossflow ? MRCM_DECK_SHUT : status;
}

static void write_control(mrcm_draft *line, const mrcm_deck_well *well)
{
    static const char *const statuses[] = {"open", "stop", "shut"};
    const mrcm_deck_control *control = &well->control;
    const mrcm_deck_status status = status_of(well);
    mrcm_draft_add(line, " kind=%s", injects(control) ? "injector" : "producer");
    mrcm_draft_setting(line, "oil", control->limit[MRCM_ORAT]);
    mrcm_draft_setting(line, injects(control) ? "rate" : "water", control->limit[MRCM_WRAT]);
    mrcm_draft_setting(line, "liquid", control->limit[MRCM_LRAT]);
    mrcm_draft_setting(line, "reservoir", control->limit[MRCM_RESV]);
    if (!isnan(control->observed[0]))
        mrcm_draft_add(line, " voidage=%.15g,%.15g", control->observed[0], control->observed[1]);
    mrcm_draft_setting(line, "bhp", control->limit[MRCM_BHP]);
    if (status != MRCM_DECK_OPEN || well->is_reopened)
        mrcm_draft_add(line, " status=%s", statuses[status]);
    mrcm_draft_add(line, "\n");
}

void mrcm_settle_control(mrcm_deck_schedule *schedule, mrcm_deck_well *well)
{
    const double efficiency = mrcm_whole_efficiency(schedule, well);
    if (efficiency != well->written_efficiency)
        mrcm_draft_add(mrcm_begin_event(schedule, well, ""), " efficiency=%.15g\n", efficiency);
    if (well->has_changed && well->control.keyword != MRCM_NO_CONTROL)
        write_control(mrcm_begin_event(schedule, well, ""), well);
    well->written_efficiency = efficiency;
    well->has_changed = well->is_reopened = false;
}
