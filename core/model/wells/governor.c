#include "model/wells/governor.h"

#include <math.h>

/* What is worth another solve: a change of a well's net rate where a rate limit is at stake, of its gross rate in how
 * it is shared out, and of its drawdown in a newly filled bore's heads. */
static const double RATE_TOLERANCE = 2e-3, SHARE_TOLERANCE = 2e-2, HEAD_TOLERANCE = 2e-2;

/* The same for its friction, as a part of the pressure that drives it. */
static const double FRICTION_TOLERANCE = 4e-3;

/* Of its pressure limit. A well that would flow at a limit so much easier is not stalled. */
static const double STALL_MARGIN = 2e-3;

/* Rates below these parts of the field's, and of what a well's pressure could drive, are rounding. */
static const double FIELD_NOISE = 1e-7, PRESSURE_NOISE = 1e-11;

/* Heads follow the flow for so many revisions. From the last on, a well can only leave its pressure limit. */
enum { HEAD_ROUNDS = 2, LAST_ROUND = 7, MOST_FRICTION_PASSES = 30 };

static int inlet_count(const mrcm_governor *well)
{
    return well->model.well->cell_count;
}

static bool is_point_source(const mrcm_governor *well)
{
    return well->model.well->radius == 0.0;
}

static bool has_pressure_limit(const mrcm_governor *well)
{
    return !isnan(well->model.control.limits.pressure);
}

int mrcm_count_open_inlets(const mrcm_governor *well)
{
    int count = 0;
    for (int inlet = 0; inlet < inlet_count(well); inlet++)
        count += well->model.inlets[inlet].index > 0.0;
    return count;
}

/* Whether its layers flow into each other while the surface is closed. */
static bool has_idle_flow(const mrcm_governor *well)
{
    return !is_point_source(well) && !well->model.control.bars_cross_flow && mrcm_count_open_inlets(well) > 1;
}

static mrcm_decision idle(const mrcm_governor *well, mrcm_regime cause)
{
    return (mrcm_decision){
        cause, cause != MRCM_SHUT && has_idle_flow(well) ? mrcm_find_well_pressure(&well->model, 0.0) : NAN, 0.0};
}

static mrcm_decision at_pressure(const mrcm_governor *well)
{
    return (mrcm_decision){MRCM_AT_PRESSURE, well->model.control.limits.pressure, NAN};
}

/* If no rate limit binds at any pressure, it is the pressure limit, which may then be NaN. */
static mrcm_decision at_rate(const mrcm_governor *well)
{
    const mrcm_well_model *model = &well->model;
    if (is_point_source(well))
        return (mrcm_decision){MRCM_AT_RATE, NAN, mrcm_aimed_rate(model, mrcm_flow_point_source(model, 0.0))};
    const double pressure = mrcm_find_well_pressure(model, NAN);
    if (isnan(pressure))
        return at_pressure(well);
    return (mrcm_decision){MRCM_AT_RATE, pressure, mrcm_aimed_rate(model, mrcm_flow_well(model, pressure))};
}

/* By the inflow equations alone. The cells' pressures move with the well's, so these overstate what a change does: a
 * well is blocked only once it has been tried at its limit. */
static mrcm_decision choose(const mrcm_governor *well, bool may_block)
{
    if (!has_pressure_limit(well))
        return at_rate(well);
    if (!well->model.control.kind)
        return at_pressure(well);
    const mrcm_bore_balance balance = mrcm_flow_well(&well->model, well->model.control.limits.pressure);
    const double rate = mrcm_well_direction(&well->model) * balance.net;
    if (rate > mrcm_aimed_rate(&well->model, balance))
        return at_rate(well);
    return rate <= 0.0 && may_block ? idle(well, MRCM_BLOCKED) : at_pressure(well);
}

/* For trying decisions. It leaves the well's inlets as they were solved. */
static mrcm_governor stand_in(const mrcm_governor *well)
{
    mrcm_governor copy = *well;
    copy.model.inlets = memcpy(well->spare, well->model.inlets, inlet_count(well) * sizeof *well->spare);
    return copy;
}

/* Fills the inlets' inflows and conductances. */
static mrcm_bore_balance try_out(const mrcm_governor *well, mrcm_decision choice)
{
    if (is_point_source(well))
        return mrcm_flow_point_source(&well->model, mrcm_well_direction(&well->model) * choice.rate);
    if (!isnan(choice.pressure))
        return mrcm_flow_well(&well->model, choice.pressure);
    for (int inlet = 0; inlet < inlet_count(well); inlet++)
        well->model.inlets[inlet].inflow = well->model.inlets[inlet].conductance = 0.0;
    return (mrcm_bore_balance){0};
}

/* Leaves the inlets as the flow solver is to have them. A bore must conduct somewhere, even if it seems barred. */
static void apply(const mrcm_governor *well, bool unbars, bool refills)
{
    const mrcm_bore_balance balance = try_out(well, well->now);
    if (!isnan(well->now.pressure) && (unbars || balance.gross == 0.0))
        mrcm_unbar_inlets(&well->model);
    if (refills)
        mrcm_refill_bore(&well->model, balance);
}

bool mrcm_is_stalled(const mrcm_governor *well)
{
    if (!well->model.control.kind || !has_pressure_limit(well))
        return false;
    const mrcm_governor trial = stand_in(well);
    const double direction = mrcm_well_direction(&well->model), limit = well->model.control.limits.pressure;
    return direction * mrcm_flow_well(&trial.model, limit + direction * STALL_MARGIN * fabs(limit)).net <= 0.0;
}

double mrcm_governed_cut(const mrcm_governor *well)
{
    const mrcm_governor trial = stand_in(well);
    return try_out(&trial, well->now).cut;
}

static mrcm_decision first_guess(const mrcm_governor *well, mrcm_regime before, bool holds)
{
    if (holds && before == MRCM_AT_PRESSURE && has_pressure_limit(well))
        return at_pressure(well);
    return holds && before == MRCM_AT_RATE ? at_rate(well) : choose(well, before == MRCM_BLOCKED);
}

/* Friction is settled by Newton's method, at the cells' present pressures. */
void mrcm_govern(mrcm_governor *well, mrcm_regime ordered, mrcm_regime before, bool holds)
{
    well->last_wish = 0.0;
    for (int pass = 1;; pass++) {
        well->now = ordered == MRCM_AT_RATE ? first_guess(well, before, holds) : idle(well, ordered);
        try_out(well, well->now);
        const mrcm_governor trial = stand_in(well);
        if (well->now.regime <= MRCM_BLOCKED || pass == MOST_FRICTION_PASSES ||
            mrcm_linearise_friction(&trial.model) <= 0.1 * FRICTION_TOLERANCE)
            break;
        mrcm_linearise_friction(&well->model);
    }
    apply(well, false, !well->is_fresh);
}

/* The overstated equations could make a rate swing about its answer, and barred connections take turns. So a swing is
 * cut by a secant, and connections open and close by the pressure that was solved. */
static void steady_rate(mrcm_governor *well)
{
    const double wish = well->next.rate - well->now.rate;
    if (wish * well->last_wish < 0.0)
        well->next.rate = well->now.rate + wish / (wish - well->last_wish) * (well->last_rate - well->now.rate);
    if (well->model.control.bars_cross_flow)
        well->next.pressure = well->now.pressure;
    well->last_rate = well->now.rate;
    well->last_wish = wish;
}

bool mrcm_reconsider(mrcm_governor *well, double field_rate, int round)
{
    const mrcm_regime before = well->now.regime;
    const mrcm_governor trial = stand_in(well);
    const bool rubs_otherwise = before > MRCM_BLOCKED && mrcm_linearise_friction(&trial.model) > FRICTION_TOLERANCE;
    well->next = before < MRCM_BLOCKED ? idle(&trial, before) : choose(&trial, before != MRCM_AT_RATE);
    if (round >= LAST_ROUND && (before != MRCM_AT_PRESSURE || well->next.regime == MRCM_AT_PRESSURE)) {
        well->next = well->now;
        return false;
    }
    if (before == MRCM_AT_RATE && well->next.regime == MRCM_AT_RATE)
        steady_rate(well);
    else
        well->last_wish = 0.0;
    const mrcm_bore_balance balance = try_out(&trial, well->next);
    const double aim =
        well->next.regime == MRCM_AT_RATE ? mrcm_well_direction(&well->model) * well->next.rate : balance.net;
    double net = 0.0, gross = 0.0, shift = 0.0, noise = FIELD_NOISE * field_rate;
    for (int inlet = 0; inlet < inlet_count(well); inlet++) {
        const mrcm_inlet *solved = &well->model.inlets[inlet], *tried = &trial.model.inlets[inlet];
        net += solved->inflow;
        gross += fabs(solved->inflow);
        shift += fabs(tried->inflow - solved->inflow);
        noise += PRESSURE_NOISE * fmax(solved->conductance, tried->conductance) * fabs(solved->face.pressure);
    }
    const bool keeps_pressure = before == MRCM_AT_PRESSURE && well->next.regime == MRCM_AT_PRESSURE;
    return (rubs_otherwise && gross > noise) || shift > SHARE_TOLERANCE * gross + noise ||
           (!keeps_pressure && fabs(aim - net) > RATE_TOLERANCE * fabs(net) + noise) ||
           (well->is_fresh && round < HEAD_ROUNDS && gross > noise &&
            mrcm_refill_bore(&trial.model, balance) > HEAD_TOLERANCE);
}

/* Cells that a rate has drawn past the pressure limit will recover, so none is barred at first. */
void mrcm_adopt_decision(mrcm_governor *well, int round)
{
    const bool eases = well->now.regime == MRCM_AT_RATE && well->next.regime == MRCM_AT_PRESSURE;
    if (well->now.regime > MRCM_BLOCKED)
        mrcm_linearise_friction(&well->model);
    well->now = well->next;
    apply(well, eases, well->is_fresh && round < HEAD_ROUNDS);
}

bool mrcm_go_to_pressure_limit(mrcm_governor *well, int round)
{
    if (!has_pressure_limit(well) || (well->now.regime != MRCM_AT_RATE && well->now.regime != MRCM_BLOCKED) ||
        round > 3 * LAST_ROUND)
        return false;
    well->now = at_pressure(well);
    apply(well, false, false);
    return true;
}
