#include "model/wells/operation.h"

#include "model/wells/economics.h"

#include <math.h>

/* What is worth another solve: a change of a well's net rate where a rate limit is at stake, of its gross rate in how
 * it is shared out, and of its drawdown in a newly filled bore's heads. */
static const double RATE_TOLERANCE = 2e-3, SHARE_TOLERANCE = 2e-2, HEAD_TOLERANCE = 2e-2;

/* The same for its friction, as a part of the pressure that drives it. */
static const double FRICTION_TOLERANCE = 4e-3;

/* Of its pressure limit. A well that would flow at a limit so much easier is not closed for being stalled. */
static const double STALL_MARGIN = 2e-3;

/* Rates below these parts of the field's, and of what a well's pressure could drive, are rounding. */
static const double FIELD_NOISE = 1e-7, PRESSURE_NOISE = 1e-11;

/* Heads follow the flow for so many revisions. From the last on, a well can only leave its pressure limit, once.
 */
enum { HEAD_ROUNDS = 2, LAST_ROUND = 7, MOST_FRICTION_PASSES = 30 };

/* A blocked well would flow against its kind at its pressure limit. A stopped one is told to give nothing. */
typedef enum regime { SHUT, STOPPED, BLOCKED, AT_PRESSURE, AT_RATE } regime;

/* A well's memory is these, and then those of each inlet. Something is closed for its economics if its mark is 1 more
 * than the number of times that its text has opened it so far. */
enum { KEPT_CONTROL, KEPT_REGIME, KEPT_BIAS, KEPT_MARK, KEPT_EXCESS, KEPT_EXCESS_TIME, KEPT_FOR_WELL };
enum { KEPT_DENSITY, KEPT_INLET_MARK, KEPT_FOR_INLET };

enum { FACE_SIZE = sizeof(mrcm_sandface) / sizeof(double), SHARED_FOR_INLET = FACE_SIZE + 1 };

typedef struct decision {
    regime regime;
    double pressure, rate; /* the rate is in the well's own direction */
} decision;

typedef struct mrcm_operated_well {
    mrcm_well_model model;
    decision now, next;
    bool is_fresh;               /* whether its bore has just been filled by a guess */
    bool stalls;                 /* from the start of this step */
    bool must_change;            /* whether the next decision is worth a solve */
    double last_rate, last_wish; /* at the last revision, and the change of it that was asked for */
    double mean_cut;             /* over the step that was last transported; NaN unless it produced */
    double drift;                /* of that from the sandfaces' cut, in the step's first try */
    double excess;               /* over its economic limits in that step; NaN unless it is subject to some */
    double *memory;

    /* For each inlet, by the first `changes_done` of the schedule's changes. */
    int controls_begun, changes_done;
    double *index;
    int *revivals;

    /* For each inlet. */
    mrcm_inlet *spare;
    mrcm_output *output;
    bool *is_closed;
} operated_well;

static int inlet_count(const operated_well *well)
{
    return well->model.well->cell_count;
}

static size_t memory_size(const operated_well *well)
{
    return KEPT_FOR_WELL + KEPT_FOR_INLET * (size_t)inlet_count(well);
}

static double *inlet_memory(const operated_well *well, int inlet)
{
    return well->memory + KEPT_FOR_WELL + KEPT_FOR_INLET * (size_t)inlet;
}

static bool is_point_source(const operated_well *well)
{
    return well->model.well->radius == 0.0;
}

static bool has_pressure_limit(const operated_well *well)
{
    return !isnan(well->model.control.limits.pressure);
}

static mrcm_status init_well(operated_well *well, const mrcm_model *model, int number, mrcm_pool *pool,
                             mrcm_error *error)
{
    well->model = (mrcm_well_model){.well = &model->wells->well[number],
                                    .control = mrcm_default_control(number),
                                    .units = &model->units,
                                    .injected_cut = model->injected_fraction,
                                    .gravity = model->wells->gravity};
    const int count = inlet_count(well);
    MRCM_TAKE(pool, well->model.inlets, count, error);
    MRCM_TAKE(pool, well->model.segments, well->model.well->segment_count, error);
    MRCM_TAKE(pool, well->memory, memory_size(well), error);
    MRCM_TAKE(pool, well->index, count, error);
    MRCM_TAKE(pool, well->revivals, count, error);
    MRCM_TAKE(pool, well->spare, count, error);
    MRCM_TAKE(pool, well->output, count, error);
    MRCM_TAKE(pool, well->is_closed, count, error);
    return MRCM_OK;
}

mrcm_status mrcm_operation_init(mrcm_operation *operation, const mrcm_model *model, mrcm_arena *arena,
                                mrcm_error *error)
{
    *operation = (mrcm_operation){.model = model};
    mrcm_pool pool = {.arena = arena};
    MRCM_NEW(arena, operation->setting, model->wells->count, error);
    MRCM_NEW(arena, operation->perforation, model->opening_count, error);
    MRCM_NEW(arena, operation->wells, model->wells->count, error);
    for (int well = 0; well < model->wells->count; well++) {
        MRCM_TRY(init_well(&operation->wells[well], model, well, &pool, error));
        operation->inlet_count += inlet_count(&operation->wells[well]);
    }
    MRCM_NEW(arena, operation->shared, SHARED_FOR_INLET * (size_t)operation->inlet_count, error);
    return MRCM_OK;
}

#define MRCM_FOR_WELLS(well, operation)                                                                                \
    for (operated_well * (well) = (operation)->wells; (well) < (operation)->wells + (operation)->model->wells->count;  \
         (well)++)

/* Gives every rank, for each inlet in turn, `width` numbers of `first` and one of `second`, which may be NULL. */
static mrcm_status share(mrcm_operation *operation, const double *first, int width, const double *second,
                         mrcm_error *error)
{
    double *shared = operation->shared;
    MRCM_FOR_WELLS (well, operation) {
        for (int inlet = 0; inlet < inlet_count(well); inlet++) {
            const int opening = well->model.well->cells[inlet].opening;
            for (int part = 0; part < width; part++)
                *shared++ = opening < 0 ? 0.0 : first[(size_t)opening * width + part];
            *shared++ = opening < 0 || !second ? 0.0 : second[opening];
        }
    }
    return mrcm_ranks_reduce(operation->model->grid.ranks, MRCM_SUM, operation->shared,
                             (int)(shared - operation->shared), error);
}

/* A cell that is never open has no sandface, and takes a neighbour's for the weight of the bore's fluid. */
static void take_faces(operated_well *well, const double *shared, bool keeps_pressures)
{
    mrcm_sandface face = {.shrinkage = {1.0, 1.0}};
    for (int pass = 0; pass < 2; pass++) {
        for (int inlet = inlet_count(well) - 1; inlet >= 0; inlet--) {
            mrcm_sandface given, *kept = &well->model.inlets[inlet].face;
            memcpy(&given, shared + SHARED_FOR_INLET * (size_t)inlet, sizeof given);
            face = given.shrinkage[MRCM_WATER] > 0.0 ? given : face;
            const double pressure = keeps_pressures ? kept->pressure : face.pressure;
            *kept = face;
            kept->pressure = pressure;
        }
    }
}

static void follow_schedule(operated_well *well, const mrcm_wells *wells, double time)
{
    const mrcm_well *text = well->model.well;
    well->controls_begun = mrcm_well_controls_begun(text, time);
    well->model.control = mrcm_wells_control(wells, well->model.control.well, time);
    if (well->changes_done > 0 && text->changes[well->changes_done - 1].from > time) {
        memset(well->index, 0, text->cell_count * sizeof *well->index);
        memset(well->revivals, 0, text->cell_count * sizeof *well->revivals);
        well->changes_done = 0;
    }
    for (; well->changes_done < text->change_count && text->changes[well->changes_done].from <= time;
         well->changes_done++) {
        const mrcm_cell_change *change = &text->changes[well->changes_done];
        well->index[change->cell] = change->index;
        well->revivals[change->cell] += change->revives;
    }
    for (int inlet = 0; inlet < text->cell_count; inlet++) {
        well->is_closed[inlet] = inlet_memory(well, inlet)[KEPT_INLET_MARK] == 1 + well->revivals[inlet];
        well->model.inlets[inlet].index =
            well->is_closed[inlet] ? 0.0 : well->index[inlet] * well->model.control.efficiency;
    }
}

static int open_inlets(const operated_well *well)
{
    int count = 0;
    for (int inlet = 0; inlet < inlet_count(well); inlet++)
        count += well->model.inlets[inlet].index > 0.0;
    return count;
}

static regime closed_regime(const operated_well *well)
{
    return well->model.control.economics.stops ? STOPPED : SHUT;
}

/* SHUT, STOPPED, or else AT_RATE: what the schedule and the economic limits ask for. */
static regime ordered_regime(const operated_well *well)
{
    const mrcm_control *control = &well->model.control;
    if (control->status == MRCM_WELL_SHUT || open_inlets(well) == 0)
        return SHUT;
    if (well->memory[KEPT_MARK] == 1 + control->revivals)
        return closed_regime(well);
    if (control->status == MRCM_WELL_STOPPED)
        return STOPPED;
    return !control->has_limits ? SHUT : mrcm_allowed_rate(&well->model, 0.5) == 0.0 ? STOPPED : AT_RATE;
}

/* Whether its layers flow into each other while the surface is closed. */
static bool has_idle_flow(const operated_well *well)
{
    return !is_point_source(well) && !well->model.control.bars_cross_flow && open_inlets(well) > 1;
}

static decision idle(const operated_well *well, regime cause)
{
    return (decision){cause, cause != SHUT && has_idle_flow(well) ? mrcm_find_well_pressure(&well->model, 0.0) : NAN,
                      0.0};
}

static decision at_pressure(const operated_well *well)
{
    return (decision){AT_PRESSURE, well->model.control.limits.pressure, NAN};
}

/* If no rate limit binds at any pressure, it is the pressure limit, which may then be NaN. */
static decision at_rate(const operated_well *well)
{
    const mrcm_well_model *model = &well->model;
    if (is_point_source(well))
        return (decision){AT_RATE, NAN, mrcm_aimed_rate(model, mrcm_flow_point_source(model, 0.0))};
    const double pressure = mrcm_find_well_pressure(model, NAN);
    if (isnan(pressure))
        return at_pressure(well);
    return (decision){AT_RATE, pressure, mrcm_aimed_rate(model, mrcm_flow_well(model, pressure))};
}

/* By the inflow equations alone. The cells' pressures move with the well's, so these overstate what a change does: a
 * well is blocked only once it has been tried at its limit. */
static decision choose(const operated_well *well, bool may_block)
{
    if (!has_pressure_limit(well))
        return at_rate(well);
    if (!well->model.control.kind)
        return at_pressure(well);
    const mrcm_bore_balance balance = mrcm_flow_well(&well->model, well->model.control.limits.pressure);
    const double rate = mrcm_well_direction(&well->model) * balance.net;
    if (rate > mrcm_aimed_rate(&well->model, balance))
        return at_rate(well);
    return rate <= 0.0 && may_block ? idle(well, BLOCKED) : at_pressure(well);
}

/* For trying decisions. It leaves the well's inlets as they were solved. */
static operated_well stand_in(const operated_well *well)
{
    operated_well copy = *well;
    copy.model.inlets = memcpy(well->spare, well->model.inlets, inlet_count(well) * sizeof *well->spare);
    return copy;
}

/* Fills the inlets' inflows and conductances. */
static mrcm_bore_balance try_out(const operated_well *well, decision choice)
{
    if (is_point_source(well))
        return mrcm_flow_point_source(&well->model, mrcm_well_direction(&well->model) * choice.rate);
    if (!isnan(choice.pressure))
        return mrcm_flow_well(&well->model, choice.pressure);
    for (int inlet = 0; inlet < inlet_count(well); inlet++)
        well->model.inlets[inlet].inflow = well->model.inlets[inlet].conductance = 0.0;
    return (mrcm_bore_balance){0};
}

/* Tells the flow solver of the decision, as it was last tried out. */
static void impose(mrcm_operation *operation, const operated_well *well, mrcm_bore_balance balance)
{
    const decision choice = well->now;
    mrcm_well_setting *setting = &operation->setting[well->model.control.well];
    if (isnan(choice.pressure))
        *setting = (mrcm_well_setting){MRCM_WELL_CLOSED, 0.0};
    else if (choice.regime == AT_PRESSURE)
        *setting = (mrcm_well_setting){MRCM_WELL_BY_PRESSURE, choice.pressure};
    else
        *setting = (mrcm_well_setting){MRCM_WELL_BY_RATE, mrcm_well_direction(&well->model) * choice.rate};
    if (setting->mode != MRCM_WELL_CLOSED && balance.gross == 0.0)
        mrcm_unbar_inlets(&well->model);
    for (int inlet = 0; inlet < inlet_count(well); inlet++) {
        const mrcm_inlet *state = &well->model.inlets[inlet];
        const int opening = well->model.well->cells[inlet].opening;
        if (opening >= 0)
            operation->perforation[opening] = (mrcm_perforation){is_point_source(well) ? state->inflow : 0.0,
                                                                 state->conductance, state->head + state->drag};
    }
}

static mrcm_status check_bounded(const mrcm_operation *operation, const operated_well *well, decision choice,
                                 mrcm_error *error)
{
    if (choice.regime != AT_PRESSURE || has_pressure_limit(well))
        return MRCM_OK;
    mrcm_set_error(error, MRCM_BAD_INPUT,
                   "at time %g nothing limits its rate, since it gives none of the phase that it has a limit on. Add "
                   "bhp= or liquid=",
                   operation->time);
    return mrcm_blame_well(operation->model->wells, well->model.control.line, well->model.well->name, error);
}

/* The control that it had in the last accepted step, or NULL. */
static const mrcm_control *kept_control(const operated_well *well)
{
    const double begun = well->memory[KEPT_CONTROL];
    return begun >= 1 && begun <= well->model.well->control_count ? &well->model.well->controls[(int)begun - 1] : NULL;
}

/* A bore that has not flowed this way before is filled as if all its cells had one drawdown. */
static void recall_bore(operated_well *well)
{
    const mrcm_control *before = kept_control(well);
    well->is_fresh = !before || before->kind != well->model.control.kind || well->memory[KEPT_REGIME] == SHUT;
    for (int inlet = 0; inlet < inlet_count(well); inlet++)
        well->model.inlets[inlet] = (mrcm_inlet){.face = well->model.inlets[inlet].face,
                                                 .index = well->model.inlets[inlet].index,
                                                 .density = inlet_memory(well, inlet)[KEPT_DENSITY]};
    if (well->is_fresh)
        mrcm_guess_bore(&well->model);
    mrcm_find_heads(&well->model);
}

/* While a control holds, the last step's regime is the best guess. */
static decision first_guess(const operated_well *well, regime before)
{
    if (before == AT_PRESSURE && has_pressure_limit(well))
        return at_pressure(well);
    return before == AT_RATE ? at_rate(well) : choose(well, before == BLOCKED);
}

/* Whether it is to be closed, because it is well short of flowing at its pressure limit. */
static bool is_stalled(const operated_well *well)
{
    const mrcm_control *control = &well->model.control;
    if (!control->economics.closes_if_stalled || !control->kind || !has_pressure_limit(well))
        return false;
    const double direction = mrcm_well_direction(&well->model), limit = control->limits.pressure;
    return direction * mrcm_flow_well(&well->model, limit + direction * STALL_MARGIN * fabs(limit)).net <= 0.0;
}

static mrcm_status plan_well(mrcm_operation *operation, operated_well *well, bool is_retry, mrcm_error *error)
{
    mrcm_well_model *model = &well->model;
    regime before = well->now.regime;
    well->last_wish = 0.0;
    if (!is_retry) {
        recall_bore(well);
        before = well->memory[KEPT_CONTROL] == well->controls_begun ? (regime)well->memory[KEPT_REGIME] : SHUT;
        model->cut_bias = well->is_fresh ? 0.0 : well->memory[KEPT_BIAS];
        well->drift = NAN;
    } else if (!isnan(well->mean_cut)) {
        model->cut_bias = well->mean_cut - try_out(well, well->now).cut;
    }
    /* A well that has been shut finds its cells undisturbed, and where the rock stores fluid their pressures are known.
     */
    if (!is_retry)
        well->stalls = ordered_regime(well) == AT_RATE && well->memory[KEPT_REGIME] == SHUT &&
                       operation->model->is_compressible && is_stalled(well);
    const regime ordered = well->stalls ? closed_regime(well) : ordered_regime(well);
    mrcm_bore_balance balance;
    for (int pass = 1;; pass++) {
        well->now = ordered != AT_RATE ? idle(well, ordered)
                    : is_retry         ? choose(well, before == BLOCKED)
                                       : first_guess(well, before);
        MRCM_TRY(check_bounded(operation, well, well->now, error));
        balance = try_out(well, well->now);
        const operated_well trial = stand_in(well);
        if (well->now.regime <= BLOCKED || pass == MOST_FRICTION_PASSES ||
            mrcm_linearise_friction(&trial.model) <= 0.1 * FRICTION_TOLERANCE)
            break;
        mrcm_linearise_friction(model);
    }
    if (!well->is_fresh)
        mrcm_refill_bore(&well->model, balance);
    impose(operation, well, balance);
    return MRCM_OK;
}

mrcm_status mrcm_operation_plan(mrcm_operation *operation, double time, const mrcm_well_conditions *conditions,
                                mrcm_error *error)
{
    const bool is_retry = operation->has_outcome && time == operation->time;
    operation->time = operation->middle = time;
    operation->round = 0;
    operation->has_outcome = false;
    operation->conditions = *conditions;
    MRCM_TRY(share(operation, (const double *)conditions->sandface, FACE_SIZE, NULL, error));
    const double *shared = operation->shared;
    MRCM_FOR_WELLS (well, operation) {
        well->model.conditions = &operation->conditions;
        follow_schedule(well, operation->model->wells, time);
        take_faces(well, shared, is_retry);
        shared += SHARED_FOR_INLET * (size_t)inlet_count(well);
        MRCM_TRY(plan_well(operation, well, is_retry, error));
    }
    return MRCM_OK;
}

/* An approximate solve's pressures need not agree with its inflows, and the inflows are what counts. */
static void take_solve(operated_well *well, const double *shared, double well_pressure)
{
    take_faces(well, shared, false);
    if (!isnan(well->now.pressure) && well->now.regime != AT_PRESSURE)
        well->now.pressure = well_pressure;
    for (int inlet = 0; inlet < inlet_count(well); inlet++) {
        mrcm_inlet *state = &well->model.inlets[inlet];
        state->inflow = shared[SHARED_FOR_INLET * (size_t)inlet + FACE_SIZE];
        if (state->conductance > 0.0)
            state->face.pressure = well->now.pressure + state->head + state->drag - state->inflow / state->conductance;
    }
}

/* The overstated equations could make a rate swing about its answer, and barred connections take turns. So a swing is
 * cut by a secant, and connections open and close by the pressure that was solved. */
static void steady_rate(operated_well *well)
{
    const double wish = well->next.rate - well->now.rate;
    if (wish * well->last_wish < 0.0)
        well->next.rate = well->now.rate + wish / (wish - well->last_wish) * (well->last_rate - well->now.rate);
    if (well->model.control.bars_cross_flow)
        well->next.pressure = well->now.pressure;
    well->last_rate = well->now.rate;
    well->last_wish = wish;
}

/* Decides anew, and returns whether that matters. */
static bool reconsider(operated_well *well, double field_rate, int round)
{
    const regime before = well->now.regime;
    const operated_well trial = stand_in(well);
    const bool rubs_otherwise = before > BLOCKED && mrcm_linearise_friction(&trial.model) > FRICTION_TOLERANCE;
    well->next = before < BLOCKED ? idle(&trial, before) : choose(&trial, before != AT_RATE);
    if (round >= LAST_ROUND && (before != AT_PRESSURE || well->next.regime == AT_PRESSURE)) {
        well->next = well->now;
        return false;
    }
    if (before == AT_RATE && well->next.regime == AT_RATE)
        steady_rate(well);
    else
        well->last_wish = 0.0;
    const mrcm_bore_balance balance = try_out(&trial, well->next);
    const double aim = well->next.regime == AT_RATE ? mrcm_well_direction(&well->model) * well->next.rate : balance.net;
    double net = 0.0, gross = 0.0, shift = 0.0, noise = FIELD_NOISE * field_rate;
    for (int inlet = 0; inlet < inlet_count(well); inlet++) {
        const mrcm_inlet *solved = &well->model.inlets[inlet], *tried = &trial.model.inlets[inlet];
        net += solved->inflow;
        gross += fabs(solved->inflow);
        shift += fabs(tried->inflow - solved->inflow);
        noise += PRESSURE_NOISE * fmax(solved->conductance, tried->conductance) * fabs(solved->face.pressure);
    }
    const bool keeps_pressure = before == AT_PRESSURE && well->next.regime == AT_PRESSURE;
    return (rubs_otherwise && gross > noise) || shift > SHARE_TOLERANCE * gross + noise ||
           (!keeps_pressure && fabs(aim - net) > RATE_TOLERANCE * fabs(net) + noise) ||
           (well->is_fresh && round < HEAD_ROUNDS && gross > noise &&
            mrcm_refill_bore(&trial.model, balance) > HEAD_TOLERANCE);
}

mrcm_status mrcm_operation_revise(mrcm_operation *operation, const mrcm_well_conditions *conditions,
                                  const double *well_pressure, const double *inflow, bool *changed, mrcm_error *error)
{
    operation->conditions = *conditions;
    MRCM_TRY(share(operation, (const double *)conditions->sandface, FACE_SIZE, inflow, error));
    const double *shared = operation->shared;
    double field_rate = 0.0;
    for (int inlet = 0; inlet < operation->inlet_count; inlet++)
        field_rate += fabs(shared[SHARED_FOR_INLET * (size_t)inlet + FACE_SIZE]);
    *changed = false;
    MRCM_FOR_WELLS (well, operation) {
        take_solve(well, shared, well_pressure[well->model.control.well]);
        shared += SHARED_FOR_INLET * (size_t)inlet_count(well);
        well->must_change = reconsider(well, field_rate, operation->round);
        *changed |= well->must_change;
        MRCM_TRY(check_bounded(operation, well, well->next, error));
    }
    MRCM_FOR_WELLS (well, operation) {
        /* Once there is another solve, small corrections are free. A change of regime for no reason could cycle. */
        if (!well->must_change && !(*changed && well->next.regime == well->now.regime))
            continue;
        const bool eases = well->now.regime == AT_RATE && well->next.regime == AT_PRESSURE;
        if (well->now.regime > BLOCKED)
            mrcm_linearise_friction(&well->model);
        well->now = well->next;
        const mrcm_bore_balance balance = try_out(well, well->now);
        if (eases) /* cells that the rate has drawn past the limit will recover */
            mrcm_unbar_inlets(&well->model);
        if (well->is_fresh && operation->round < HEAD_ROUNDS)
            mrcm_refill_bore(&well->model, balance);
        impose(operation, well, balance);
    }
    operation->round++;
    return MRCM_OK;
}

bool mrcm_operation_fall_back(mrcm_operation *operation, int number)
{
    operated_well *well = &operation->wells[number];
    if (!has_pressure_limit(well) || (well->now.regime != AT_RATE && well->now.regime != BLOCKED) ||
        operation->round > LAST_ROUND)
        return false;
    well->now = at_pressure(well);
    impose(operation, well, try_out(well, well->now));
    return true;
}

/* Takes in the mean rates of a step, and returns the well's relative miss. */
static double take_outcome(operated_well *well, const double *shared)
{
    const mrcm_well_model *model = &well->model;
    const double *weight = model->conditions->weight, efficiency = model->control.efficiency;
    double net = 0.0, water = 0.0;
    for (int inlet = 0; inlet < inlet_count(well); inlet++, shared += 2) {
        net += shared[0];
        water += shared[1];
        well->output[inlet] = (mrcm_output){-shared[1] / (weight[MRCM_WATER] * efficiency),
                                            (shared[1] - shared[0]) / (weight[MRCM_OIL] * efficiency)};
    }
    const mrcm_output total = {-water / (weight[MRCM_WATER] * efficiency),
                               (water - net) / (weight[MRCM_OIL] * efficiency)};
    const bool is_producing = model->control.kind == MRCM_KIND_PRODUCER && well->now.regime >= BLOCKED;
    well->excess = is_producing ? mrcm_economic_excess(&model->control.economics, total) : NAN;
    well->mean_cut = NAN;
    if (!is_producing || well->now.regime == BLOCKED || net >= 0.0)
        return 0.0;
    well->mean_cut = fmin(fmax(water / net, 0.0), 1.0);
    if (isnan(well->drift)) {
        const operated_well trial = stand_in(well);
        well->drift = well->mean_cut - try_out(&trial, well->now).cut;
    }
    const double excess = -net / mrcm_allowed_rate(model, well->mean_cut) - 1.0;
    return well->now.regime == AT_RATE ? fabs(excess) : fmax(excess, 0.0);
}

mrcm_status mrcm_operation_miss(mrcm_operation *operation, const mrcm_well_conditions *conditions, const double *inflow,
                                const double *water_inflow, double *miss, mrcm_error *error)
{
    operation->conditions = *conditions;
    MRCM_TRY(share(operation, inflow, 1, water_inflow, error));
    const double *shared = operation->shared;
    *miss = 0.0;
    MRCM_FOR_WELLS (well, operation) {
        *miss = fmax(*miss, take_outcome(well, shared));
        shared += 2 * (size_t)inlet_count(well);
    }
    operation->has_outcome = true;
    return MRCM_OK;
}

/* The excess is taken as linear in time, from the middle of one step to that of the next. */
double mrcm_operation_closing_time(mrcm_operation *operation, double end)
{
    const double middle = operation->middle = 0.5 * (operation->time + end);
    double first = INFINITY;
    MRCM_FOR_WELLS (well, operation) {
        const double before = well->memory[KEPT_EXCESS], then = well->memory[KEPT_EXCESS_TIME];
        if (before < 0.0 && well->excess > before && well->memory[KEPT_CONTROL] == well->controls_begun)
            first = fmin(first, then + (middle - then) * before / (before - well->excess));
        else if (well->excess > 0.0)
            first = fmin(first, operation->time);
    }
    return fmax(first, operation->time);
}

/* Returns whether it closes anything. */
static bool check_economics(operated_well *well)
{
    const mrcm_control *control = &well->model.control;
    if (well->stalls || (well->now.regime == BLOCKED && is_stalled(well)) ||
        (well->excess > 0.0 &&
         mrcm_apply_economics(&control->economics, well->output, inlet_count(well), well->is_closed))) {
        well->memory[KEPT_MARK] = 1 + control->revivals;
        return true;
    }
    bool closes = false;
    for (int inlet = 0; inlet < inlet_count(well); inlet++) {
        if (well->is_closed[inlet] && well->model.inlets[inlet].index > 0.0) {
            inlet_memory(well, inlet)[KEPT_INLET_MARK] = 1 + well->revivals[inlet];
            closes = true;
        }
    }
    return closes;
}

mrcm_status mrcm_operation_accept(mrcm_operation *operation, const mrcm_well_conditions *conditions,
                                  const double *inflow, const double *water_inflow, mrcm_error *error)
{
    double miss;
    MRCM_TRY(mrcm_operation_miss(operation, conditions, inflow, water_inflow, &miss, error));
    operation->has_outcome = operation->has_closed = false;
    MRCM_FOR_WELLS (well, operation) {
        operation->has_closed |= check_economics(well);
        well->memory[KEPT_CONTROL] = well->controls_begun;
        well->memory[KEPT_EXCESS] = fmin(well->excess, 0.0);
        well->memory[KEPT_EXCESS_TIME] = operation->middle;
        well->memory[KEPT_REGIME] = well->now.regime;
        well->memory[KEPT_BIAS] = isnan(well->drift) ? 0.0 : well->drift;
        for (int inlet = 0; inlet < inlet_count(well); inlet++)
            inlet_memory(well, inlet)[KEPT_DENSITY] = well->model.inlets[inlet].density;
    }
    return MRCM_OK;
}

size_t mrcm_operation_memory_size(const mrcm_operation *operation)
{
    return KEPT_FOR_WELL * (size_t)operation->model->wells->count + KEPT_FOR_INLET * (size_t)operation->inlet_count;
}

void mrcm_operation_save(const mrcm_operation *operation, double *memory)
{
    MRCM_FOR_WELLS (well, operation)
        memory = mempcpy(memory, well->memory, memory_size(well) * sizeof *memory);
}

void mrcm_operation_restore(mrcm_operation *operation, const double *memory)
{
    operation->has_outcome = false;
    MRCM_FOR_WELLS (well, operation) {
        memcpy(well->memory, memory, memory_size(well) * sizeof *memory);
        memory += memory_size(well);
    }
}
