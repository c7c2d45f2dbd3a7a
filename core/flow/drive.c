#include "flow/drive.h"

#include "base/sets.h"

#include <math.h>
#include <string.h>

/* Of the gross rate. Closer than this, the difference is rounding in the user's figures. */
static const double BALANCE_TOLERANCE = 1e-10;

mrcm_status mrcm_drive_init(mrcm_drive *drive, const mrcm_model *model, mrcm_arena *arena, mrcm_error *error)
{
    drive->end = NAN;
    MRCM_NEW(arena, drive->kind, model->owner_count, error);
    MRCM_NEW(arena, drive->value, model->owner_count, error);
    MRCM_NEW(arena, drive->first_region, model->owner_count, error);
    MRCM_NEW(arena, drive->compartment, model->regions.count, error);
    MRCM_NEW(arena, drive->stores, model->regions.count, error);
    MRCM_NEW(arena, drive->floating, model->regions.count, error);
    MRCM_NEW(arena, drive->net_rate, model->regions.count, error);
    MRCM_NEW(arena, drive->gross_rate, model->regions.count, error);
    return MRCM_OK;
}

double mrcm_drive_rate(const mrcm_drive *drive, const mrcm_opening *opening)
{
    if (drive->kind[opening->owner] != MRCM_DRIVE_RATES)
        return 0.0;
    return drive->value[opening->owner] * opening->index;
}

static void take_sides(mrcm_drive *drive, const mrcm_model *model)
{
    for (int side = 0; side < MRCM_SIDES; side++) {
        const bool by_pressure = mrcm_model_side_has_pressure(model, side);
        drive->kind[side] = by_pressure ? MRCM_DRIVE_PRESSURE : MRCM_DRIVE_RATES;
        drive->value[side] = by_pressure ? model->side_value[side] : -model->side_value[side];
    }
}

static void take_controls(mrcm_drive *drive, const mrcm_model *model, double time)
{
    take_sides(drive, model);
    for (int well = 0; well < model->wells->count; well++) {
        const mrcm_control control = mrcm_wells_control(model->wells, well, time);
        const bool has_bore = model->wells->well[well].radius > 0.0 && control.value != 0.0;
        drive->kind[MRCM_SIDES + well] = control.by_pressure ? MRCM_DRIVE_PRESSURE
                                         : has_bore          ? MRCM_DRIVE_BORE
                                                             : MRCM_DRIVE_RATES;
        drive->value[MRCM_SIDES + well] = control.value;
    }
    drive->changes = 0;
    for (int well = 0; well < model->wells->count; well++)
        drive->changes += mrcm_well_controls_begun(&model->wells->well[well], fmax(time, 0.0)) -
                          mrcm_well_controls_begun(&model->wells->well[well], 0.0);
    double sum = 0.0, count = 0.0;
    for (int owner = 0; owner < model->owner_count; owner++) {
        if (drive->kind[owner] == MRCM_DRIVE_PRESSURE) {
            sum += drive->value[owner];
            count++;
        }
    }
    drive->datum = count > 0.0 ? sum / count : 0.0;
}

static void find_compartments(mrcm_drive *drive, const mrcm_model *model)
{
    for (int owner = 0; owner < model->owner_count; owner++)
        drive->first_region[owner] = -1;
    for (int index = 0; index < model->regions.count; index++) {
        drive->compartment[index] = index;
        drive->floating[index] = true;
        drive->net_rate[index] = drive->gross_rate[index] = 0.0;
    }
    const mrcm_contact *end = model->contacts + model->contact_count;
    for (const mrcm_contact *contact = model->contacts; contact < end; contact++) {
        int *first = &drive->first_region[contact->owner];
        *first = *first < 0 ? contact->region : *first;
        if (drive->kind[contact->owner] == MRCM_DRIVE_BORE)
            mrcm_join_sets(drive->compartment, contact->region, *first);
    }
    for (const mrcm_contact *contact = model->contacts; contact < end; contact++) {
        const int compartment = mrcm_set_of(drive->compartment, contact->region), owner = contact->owner;
        const bool carries_sum = drive->kind[owner] == MRCM_DRIVE_BORE && drive->first_region[owner] >= 0;
        const double rate =
            drive->value[owner] * (drive->kind[owner] == MRCM_DRIVE_RATES ? contact->share : carries_sum);
        drive->first_region[owner] = -1; /* so that the sum counts once */
        drive->floating[compartment] &= drive->kind[owner] != MRCM_DRIVE_PRESSURE;
        drive->net_rate[compartment] += rate;
        drive->gross_rate[compartment] += fabs(rate);
    }
    for (int index = 0; index < model->regions.count; index++)
        drive->floating[mrcm_set_of(drive->compartment, index)] &= !drive->stores[index];
    for (int index = 0; index < model->regions.count; index++) {
        drive->compartment[index] = mrcm_set_of(drive->compartment, index);
        drive->floating[index] = drive->floating[drive->compartment[index]];
    }
}

static bool balances(const mrcm_drive *drive, int compartment)
{
    return !drive->floating[compartment] ||
           fabs(drive->net_rate[compartment]) <= BALANCE_TOLERANCE * drive->gross_rate[compartment];
}

static mrcm_status check_balance(const mrcm_drive *drive, const mrcm_model *model, double time, mrcm_error *error)
{
    for (const mrcm_contact *contact = model->contacts; contact < model->contacts + model->contact_count; contact++) {
        const int compartment = drive->compartment[contact->region];
        const double net = drive->net_rate[compartment], gross = drive->gross_rate[compartment];
        if (balances(drive, compartment))
            continue;
        mrcm_set_error(error, MRCM_BAD_INPUT,
                       "the rates do not balance: %.12g flows in and %.12g out, and there is no pressure boundary or "
                       "bhp well to take the difference. Check Wells, and the sides from XMinCondition to "
                       "ZMaxCondition",
                       0.5 * (gross + net), 0.5 * (gross - net));
        if (model->regions.count > 1)
            mrcm_add_context(error, "in the connected region that %s reaches at " MRCM_CELL_FORMAT,
                             mrcm_model_owner_name(model, contact->owner), contact->at[0] + 1, contact->at[1] + 1,
                             contact->at[2] + 1);
        if (time > 0.0)
            mrcm_add_context(error, "with the controls at time %g", time);
        return MRCM_BAD_INPUT;
    }
    return MRCM_OK;
}

mrcm_status mrcm_drive_set_time(mrcm_drive *drive, const mrcm_model *model, double time, mrcm_error *error)
{
    const double end = mrcm_wells_next_change(model->wells, time);
    if (end == drive->end)
        return MRCM_OK;
    drive->end = NAN;
    take_controls(drive, model, time);
    find_compartments(drive, model);
    MRCM_TRY(check_balance(drive, model, time, error));
    drive->end = end;
    return MRCM_OK;
}

/* Opening or closing a well counts as a change of control; a new target does not. */
static mrcm_status take_settings(mrcm_drive *drive, const mrcm_model *model, const mrcm_operation *operation,
                                 mrcm_error *error)
{
    const mrcm_well_setting *settings = operation->setting;
    double *rate = memset(drive->value + MRCM_SIDES, 0, model->wells->count * sizeof *rate);
    for (int opening = model->first_opening[MRCM_SIDES]; opening < model->opening_count; opening++)
        drive->value[model->openings[opening].owner] += operation->perforation[opening].rate;
    MRCM_TRY(mrcm_ranks_reduce(model->grid.ranks, MRCM_SUM, rate, model->wells->count, error));
    drive->changes = 0;
    for (int well = 0; well < model->wells->count; well++) {
        const mrcm_well_mode mode = settings[well].mode;
        drive->kind[MRCM_SIDES + well] = mode == MRCM_WELL_BY_PRESSURE ? MRCM_DRIVE_PRESSURE
                                         : mode == MRCM_WELL_BY_RATE   ? MRCM_DRIVE_BORE
                                                                       : MRCM_DRIVE_RATES;
        drive->value[MRCM_SIDES + well] = mode == MRCM_WELL_CLOSED ? rate[well] : settings[well].value;
        drive->changes += mode != MRCM_WELL_CLOSED;
    }
    return MRCM_OK;
}

/* Lets those wells give way that push a compartment out of balance, or else the others. Returns whether any could. */
static bool fall_back(const mrcm_drive *drive, const mrcm_model *model, mrcm_operation *operation, bool pushing)
{
    bool any = false;
    for (const mrcm_contact *contact = model->contacts; contact < model->contacts + model->contact_count; contact++) {
        const int compartment = drive->compartment[contact->region], well = contact->owner - MRCM_SIDES;
        if (well >= 0 && !balances(drive, compartment) &&
            (drive->value[contact->owner] * drive->net_rate[compartment] > 0.0) == pushing)
            any |= mrcm_operation_fall_back(operation, well);
    }
    return any;
}

mrcm_status mrcm_drive_follow(mrcm_drive *drive, const mrcm_model *model, mrcm_operation *operation, double time,
                              mrcm_error *error)
{
    take_sides(drive, model);
    do {
        MRCM_TRY(take_settings(drive, model, operation, error));
        find_compartments(drive, model);
    } while (fall_back(drive, model, operation, true) || fall_back(drive, model, operation, false));
    return check_balance(drive, model, time, error);
}
