#include "model/wells/controls.h"

#include <math.h>

#define PRODUCER_KEYS (MRCM_KEY_RANGE(MRCM_KEY_OIL, MRCM_KEY_LIQUID) | MRCM_KEY_BIT(MRCM_KEY_VOIDAGE))

static const char *const KINDS[] = {[MRCM_KIND_PRODUCER] = "producer", [MRCM_KIND_INJECTOR] = "injector"};

static mrcm_well_kind kind_said(const mrcm_statement *said)
{
    return mrcm_says(said, MRCM_KEY_KIND) ? MRCM_KIND_PRODUCER + (int)said->value[MRCM_KEY_KIND] : MRCM_KIND_UNSAID;
}

static bool has_only(const mrcm_statement *said, int limit)
{
    return (said->keys & MRCM_LIMIT_KEYS) == MRCM_KEY_BIT(limit);
}

bool mrcm_is_plain_control(const mrcm_statement *said)
{
    return (has_only(said, MRCM_KEY_RATE) || has_only(said, MRCM_KEY_BHP)) && kind_said(said) != MRCM_KIND_PRODUCER &&
           !(said->keys & MRCM_KEY_RANGE(MRCM_KEY_STATUS, MRCM_KEY_IDLE));
}

static mrcm_status take_kind(mrcm_control *control, const mrcm_statement *said, mrcm_error *error)
{
    const double rate = said->value[MRCM_KEY_RATE];
    const mrcm_well_kind stated = kind_said(said);
    mrcm_well_kind implied = rate > 0.0 ? MRCM_KIND_INJECTOR : rate < 0.0 ? MRCM_KIND_PRODUCER : MRCM_KIND_UNSAID;
    if (stated && implied && stated != implied)
        return mrcm_fail(error, MRCM_BAD_INPUT, "kind=%s, but rate=%g %s", KINDS[stated], rate,
                         rate < 0.0 ? "produces" : "injects");
    if (said->keys & PRODUCER_KEYS) {
        if (stated == MRCM_KIND_INJECTOR || implied == MRCM_KIND_INJECTOR)
            return mrcm_fail(error, MRCM_BAD_INPUT, "%s= is for a producer; an injector takes rate= and reservoir=",
                             mrcm_first_key_name(said->keys & PRODUCER_KEYS));
        implied = MRCM_KIND_PRODUCER;
    }
    control->kind = stated ? stated : implied ? implied : control->declared_kind;
    /* A rate by itself says nothing of the pressure that a later line may give. */
    const bool lasts = stated || !has_only(said, MRCM_KEY_RATE) || control->kind == control->declared_kind;
    control->declared_kind = lasts ? control->kind : MRCM_KIND_UNSAID;
    if (!control->kind && !has_only(said, MRCM_KEY_RATE) && !has_only(said, MRCM_KEY_BHP))
        return mrcm_fail(error, MRCM_BAD_INPUT, "these limits need kind=producer or kind=injector");
    return MRCM_OK;
}

static void take_limits(mrcm_control *control, const mrcm_statement *said)
{
    control->has_limits = true;
    control->by_pressure = has_only(said, MRCM_KEY_BHP);
    control->value = said->value[control->by_pressure ? MRCM_KEY_BHP : MRCM_KEY_RATE];
    control->status = has_only(said, MRCM_KEY_RATE) && control->value == 0.0 ? MRCM_WELL_SHUT : MRCM_WELL_OPEN;
    control->limits = (mrcm_limits){.oil = mrcm_said_or(said, MRCM_KEY_OIL, INFINITY),
                                    .water = mrcm_said_or(said, MRCM_KEY_WATER, INFINITY),
                                    .liquid = fmin(mrcm_said_or(said, MRCM_KEY_LIQUID, INFINITY),
                                                   fabs(mrcm_said_or(said, MRCM_KEY_RATE, INFINITY))),
                                    .reservoir = mrcm_said_or(said, MRCM_KEY_RESERVOIR, INFINITY),
                                    .voidage_oil = mrcm_said_or(said, MRCM_KEY_VOIDAGE, INFINITY),
                                    .voidage_water = said->second[MRCM_KEY_VOIDAGE],
                                    .pressure = mrcm_said_or(said, MRCM_KEY_BHP, NAN)};
}

static void take_economics(mrcm_economics *economics, const mrcm_statement *said)
{
    economics->least_oil = mrcm_said_or(said, MRCM_KEY_MIN_OIL, economics->least_oil);
    economics->least_liquid = mrcm_said_or(said, MRCM_KEY_MIN_LIQUID, economics->least_liquid);
    economics->greatest_cut = mrcm_said_or(said, MRCM_KEY_MAX_CUT, economics->greatest_cut);
    economics->workover = (int)mrcm_said_or(said, MRCM_KEY_WORKOVER, economics->workover);
    economics->closes_if_stalled = mrcm_said_or(said, MRCM_KEY_STALLED, economics->closes_if_stalled) != 0.0;
    economics->stops = mrcm_said_or(said, MRCM_KEY_IDLE, economics->stops) != 0.0;
}

mrcm_status mrcm_change_control(mrcm_control *control, const mrcm_statement *said, mrcm_error *error)
{
    const mrcm_well_kind stated = kind_said(said), before = control->kind;
    if (said->keys & MRCM_LIMIT_KEYS) {
        MRCM_TRY(take_kind(control, said, error));
        take_limits(control, said);
    } else if (stated) {
        if (control->has_limits && control->kind && control->kind != stated)
            return mrcm_fail(error, MRCM_BAD_INPUT, "kind=%s needs new limits: those before are for the %s",
                             KINDS[stated], KINDS[control->kind]);
        control->kind = control->declared_kind = stated;
    }
    control->line = said->line;
    control->from = said->value[MRCM_KEY_FROM];
    control->status = (int)mrcm_said_or(said, MRCM_KEY_STATUS, control->status);
    control->revivals +=
        (mrcm_says(said, MRCM_KEY_STATUS) && control->status == MRCM_WELL_OPEN) || control->kind != before;
    control->bars_cross_flow = mrcm_said_or(said, MRCM_KEY_CROSSFLOW, control->bars_cross_flow) != 0.0;
    control->depth = mrcm_said_or(said, MRCM_KEY_DEPTH, control->depth);
    control->efficiency = mrcm_said_or(said, MRCM_KEY_EFFICIENCY, control->efficiency);
    take_economics(&control->economics, said);
    if (control->efficiency == 0.0)
        return mrcm_fail(error, MRCM_BAD_INPUT, "efficiency=0 is not positive; use status=shut");
    return MRCM_OK;
}
