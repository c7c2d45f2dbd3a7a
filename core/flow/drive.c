#include "flow/drive.h"

#include "base/sets.h"

#include <math.h>

/* Of the gross rate. Closer than this, the difference is rounding in the user's figures. */
static const double BALANCE_TOLERANCE = 1e-10;

mrcm_status mrcm_drive_init(mrcm_drive *drive, const mrcm_model *model, mrcm_arena *arena, mrcm_error *error)
{
    drive->end = NAN;
    MRCM_NEW(arena, drive->kind, model->owner_count, error);
    MRCM_NEW(arena, drive->value, model->owner_count, error);
    MRCM_NEW(arena, drive->first_region, model->owner_count, error);
    MRCM_NEW(arena, drive->compartment, model->regions.count, error);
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

static void take_controls(mrcm_drive *drive, const mrcm_model *model, double time)
{
    for (int side = 0; side < MRCM_SIDES; side++) {
        const bool by_pressure = mrcm_model_side_has_pressure(model, side);
        drive->kind[side] = by_pressure ? MRCM_DRIVE_PRESSURE : MRCM_DRIVE_RATES;
        drive->value[side] = by_pressure ? model->side_value[side] : -model->side_value[side];
    }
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
    for (int index = 0; index < model->regions.count; index++) {
        drive->compartment[index] = mrcm_set_of(drive->compartment, index);
        drive->floating[index] = drive->floating[drive->compartment[index]];
    }
}

static mrcm_status check_balance(const mrcm_drive *drive, const mrcm_model *model, double time, mrcm_error *error)
{
    for (const mrcm_contact *contact = model->contacts; contact < model->contacts + model->contact_count; contact++) {
        const int compartment = drive->compartment[contact->region];
        const double net = drive->net_rate[compartment], gross = drive->gross_rate[compartment];
        if (!drive->floating[compartment] || fabs(net) <= BALANCE_TOLERANCE * gross)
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
