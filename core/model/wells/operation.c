#include "model/wells/operation.h"

#include "model/wells/economics.h"
#include "model/wells/governor.h"

#include <math.h>

/* A well's memory is these, and then those of each inlet. Something is closed for its economics if its mark is 1 more
 * than the number of times that its text has opened it so far. */
enum { KEPT_CONTROL, KEPT_REGIME, KEPT_BIAS, KEPT_MARK, KEPT_EXCESS, KEPT_EXCESS_TIME, KEPT_FOR_WELL };
enum { KEPT_DENSITY, KEPT_INLET_MARK, KEPT_FOR_INLET };

enum { FACE_SIZE = sizeof(mrcm_sandface) / sizeof(double), SHARED_FOR_INLET = FACE_SIZE + 1 };

typedef struct mrcm_operated_well {
    mrcm_governor governor;
    bool stalls;      /* from the start of this step */
    bool must_change; /* whether the governor's next decision is worth a solve */
    double mean_cut;  /* over the step that was last transported; NaN unless it produced */
    double drift;     /* of that from the sandfaces' cut, in the step's first try */
    double excess;    /* over its economic limits in that step; NaN unless it is subject to some */
    double *memory;

    /* For each inlet, by the first `changes_done` of the schedule's changes. */
    int controls_begun, changes_done;
    double *index;
    int *revivals;

    /* For each inlet. */
    mrcm_output *output;
    bool *is_closed;
} operated_well;

static int inlet_count(const operated_well *well)
{
    return well->governor.model.well->cell_count;
}

static size_t memory_size(const operated_well *well)
{
    return KEPT_FOR_WELL + KEPT_FOR_INLET * (size_t)inlet_count(well);
}

static double *inlet_memory(const operated_well *well, int inlet)
{
    return well->memory + KEPT_FOR_WELL + KEPT_FOR_INLET * (size_t)inlet;
}

static mrcm_status init_well(operated_well *well, const mrcm_model *model, int number, mrcm_pool *pool,
                             mrcm_error *error)
{
    well->governor.model = (mrcm_well_model){.well = &model->wells->well[number],
                                             .control = mrcm_default_control(number),
                                             .units = &model->units,
                                             .injected_cut = model->injected_fraction,
                                             .gravity = model->wells->gravity};
    const int count = inlet_count(well);
    MRCM_TAKE(pool, well->governor.model.inlets, count, error);
    MRCM_TAKE(pool, well->governor.model.segments, well->governor.model.well->segment_count, error);
    MRCM_TAKE(pool, well->memory, memory_size(well), error);
    MRCM_TAKE(pool, well->index, count, error);
    MRCM_TAKE(pool, well->revivals, count, error);
    MRCM_TAKE(pool, well->governor.spare, count, error);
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
            const int opening = well->governor.model.well->cells[inlet].opening;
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
            mrcm_sandface given, *kept = &well->governor.model.inlets[inlet].face;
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
    const mrcm_well *text = well->governor.model.well;
    well->controls_begun = mrcm_well_controls_begun(text, time);
    well->governor.model.control = mrcm_wells_control(wells, well->governor.model.control.well, time);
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
        well->governor.model.inlets[inlet].index =
            well->is_closed[inlet] ? 0.0 : well->index[inlet] * well->governor.model.control.efficiency;
    }
}

/* MRCM_SHUT, MRCM_STOPPED, or else MRCM_AT_RATE: what the schedule and the economic limits ask for. */
static mrcm_regime ordered_regime(const operated_well *well)
{
    const mrcm_control *control = &well->governor.model.control;
    if (control->status == MRCM_WELL_SHUT || mrcm_count_open_inlets(&well->governor) == 0)
        return MRCM_SHUT;
    if (well->stalls || well->memory[KEPT_MARK] == 1 + control->revivals)
        return control->economics.stops ? MRCM_STOPPED : MRCM_SHUT;
    if (control->status == MRCM_WELL_STOPPED)
        return MRCM_STOPPED;
    return !control->has_limits                                   ? MRCM_SHUT
           : mrcm_allowed_rate(&well->governor.model, 0.5) == 0.0 ? MRCM_STOPPED
                                                                  : MRCM_AT_RATE;
}

/* Tells the flow solver of the well's decision. */
static void impose(mrcm_operation *operation, const mrcm_governor *governor)
{
    const mrcm_well_model *well = &governor->model;
    const mrcm_decision now = governor->now;
    mrcm_well_setting *setting = &operation->setting[well->control.well];
    if (isnan(now.pressure))
        *setting = (mrcm_well_setting){MRCM_WELL_CLOSED, 0.0};
    else if (now.regime == MRCM_AT_PRESSURE)
        *setting = (mrcm_well_setting){MRCM_WELL_BY_PRESSURE, now.pressure};
    else
        *setting = (mrcm_well_setting){MRCM_WELL_BY_RATE, mrcm_well_direction(well) * now.rate};
    for (int cell = 0; cell < well->well->cell_count; cell++) {
        const mrcm_inlet *inlet = &well->inlets[cell];
        if (well->well->cells[cell].opening >= 0)
            operation->perforation[well->well->cells[cell].opening] = (mrcm_perforation){
                isnan(now.pressure) ? inlet->inflow : 0.0, inlet->conductance, inlet->head + inlet->drag};
    }
}

static mrcm_status check_bounded(const mrcm_operation *operation, const operated_well *well, mrcm_decision choice,
                                 mrcm_error *error)
{
    if (choice.regime != MRCM_AT_PRESSURE || !isnan(choice.pressure))
        return MRCM_OK;
    mrcm_set_error(error, MRCM_BAD_INPUT,
                   "at time %g nothing limits its rate, since it gives none of the phase that it has a limit on. Add "
                   "bhp= or liquid=",
                   operation->time);
    return mrcm_blame_well(operation->model->wells, well->governor.model.control.line, well->governor.model.well->name,
                           error);
}

/* The control that it had in the last accepted step, or NULL. */
static const mrcm_control *kept_control(const operated_well *well)
{
    const double begun = well->memory[KEPT_CONTROL];
    return begun >= 1 && begun <= well->governor.model.well->control_count
               ? &well->governor.model.well->controls[(int)begun - 1]
               : NULL;
}

/* A bore that has not flowed this way before is filled as if all its cells had one drawdown. */
static void recall_bore(operated_well *well)
{
    const mrcm_control *before = kept_control(well);
    well->governor.is_fresh =
        !before || before->kind != well->governor.model.control.kind || well->memory[KEPT_REGIME] == MRCM_SHUT;
    for (int inlet = 0; inlet < inlet_count(well); inlet++)
        well->governor.model.inlets[inlet] = (mrcm_inlet){.face = well->governor.model.inlets[inlet].face,
                                                          .index = well->governor.model.inlets[inlet].index,
                                                          .density = inlet_memory(well, inlet)[KEPT_DENSITY]};
    if (well->governor.is_fresh)
        mrcm_guess_bore(&well->governor.model);
    mrcm_find_heads(&well->governor.model);
}

static bool closes_for_stalling(const operated_well *well)
{
    return well->governor.model.control.economics.closes_if_stalled && mrcm_is_stalled(&well->governor);
}

/* Only a well that has been shut finds its cells undisturbed, and their pressures are known only if they store fluid.
 */
static void begin_step(operated_well *well, bool knows_pressures)
{
    recall_bore(well);
    well->governor.model.cut_bias = well->governor.is_fresh ? 0.0 : well->memory[KEPT_BIAS];
    well->drift = NAN;
    well->stalls = false;
    well->stalls = knows_pressures && well->memory[KEPT_REGIME] == MRCM_SHUT && ordered_regime(well) == MRCM_AT_RATE &&
                   closes_for_stalling(well);
    const bool has_same_limits = well->memory[KEPT_CONTROL] == well->controls_begun;
    mrcm_govern(&well->governor, ordered_regime(well),
                has_same_limits ? (mrcm_regime)well->memory[KEPT_REGIME] : MRCM_SHUT, true);
}

static void aim_again(operated_well *well)
{
    if (!isnan(well->mean_cut))
        well->governor.model.cut_bias = well->mean_cut - mrcm_governed_cut(&well->governor);
    mrcm_govern(&well->governor, ordered_regime(well), well->governor.now.regime, false);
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
        well->governor.model.conditions = &operation->conditions;
        follow_schedule(well, operation->model->wells, time);
        take_faces(well, shared, is_retry);
        shared += SHARED_FOR_INLET * (size_t)inlet_count(well);
        if (is_retry)
            aim_again(well);
        else
            begin_step(well, operation->model->is_compressible);
        MRCM_TRY(check_bounded(operation, well, well->governor.now, error));
        impose(operation, &well->governor);
    }
    return MRCM_OK;
}

/* An approximate solve's pressures need not agree with its inflows, and the inflows are what counts. */
static void take_solve(operated_well *well, const double *shared, double well_pressure)
{
    take_faces(well, shared, false);
    if (!isnan(well->governor.now.pressure) && well->governor.now.regime != MRCM_AT_PRESSURE)
        well->governor.now.pressure = well_pressure;
    for (int inlet = 0; inlet < inlet_count(well); inlet++) {
        mrcm_inlet *state = &well->governor.model.inlets[inlet];
        state->inflow = shared[SHARED_FOR_INLET * (size_t)inlet + FACE_SIZE];
        if (state->conductance > 0.0)
            state->face.pressure =
                well->governor.now.pressure + state->head + state->drag - state->inflow / state->conductance;
    }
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
        take_solve(well, shared, well_pressure[well->governor.model.control.well]);
        shared += SHARED_FOR_INLET * (size_t)inlet_count(well);
        well->must_change = mrcm_reconsider(&well->governor, field_rate, operation->round);
        *changed |= well->must_change;
        MRCM_TRY(check_bounded(operation, well, well->governor.next, error));
    }
    MRCM_FOR_WELLS (well, operation) {
        /* Once there is another solve, small corrections are free. A change of regime for no reason could cycle. */
        if (!well->must_change && !(*changed && well->governor.next.regime == well->governor.now.regime))
            continue;
        mrcm_adopt_decision(&well->governor, operation->round);
        impose(operation, &well->governor);
    }
    operation->round++;
    return MRCM_OK;
}

bool mrcm_operation_fall_back(mrcm_operation *operation, int well)
{
    mrcm_governor *governor = &operation->wells[well].governor;
    const bool can = mrcm_go_to_pressure_limit(governor, operation->round);
    if (can)
        impose(operation, governor);
    return can;
}

/* Takes in the mean rates of a step, and returns the well's relative miss. */
static double take_outcome(operated_well *well, const double *shared)
{
    const mrcm_well_model *model = &well->governor.model;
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
    const bool is_producing = model->control.kind == MRCM_KIND_PRODUCER && well->governor.now.regime >= MRCM_BLOCKED;
    well->excess = is_producing ? mrcm_economic_excess(&model->control.economics, total) : NAN;
    well->mean_cut = NAN;
    if (!is_producing || well->governor.now.regime == MRCM_BLOCKED || net >= 0.0)
        return 0.0;
    well->mean_cut = fmin(fmax(water / net, 0.0), 1.0);
    if (isnan(well->drift))
        well->drift = well->mean_cut - mrcm_governed_cut(&well->governor);
    const double excess = -net / mrcm_allowed_rate(model, well->mean_cut) - 1.0;
    return well->governor.now.regime == MRCM_AT_RATE ? fabs(excess) : fmax(excess, 0.0);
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
    const mrcm_control *control = &well->governor.model.control;
    if (well->stalls || (well->governor.now.regime == MRCM_BLOCKED && closes_for_stalling(well)) ||
        (well->excess > 0.0 &&
         mrcm_apply_economics(&control->economics, well->output, inlet_count(well), well->is_closed))) {
        well->memory[KEPT_MARK] = 1 + control->revivals;
        return true;
    }
    bool closes = false;
    for (int inlet = 0; inlet < inlet_count(well); inlet++) {
        if (well->is_closed[inlet] && well->governor.model.inlets[inlet].index > 0.0) {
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
        well->memory[KEPT_REGIME] = well->governor.now.regime;
        well->memory[KEPT_BIAS] = isnan(well->drift) ? 0.0 : well->drift;
        for (int inlet = 0; inlet < inlet_count(well); inlet++)
            inlet_memory(well, inlet)[KEPT_DENSITY] = well->governor.model.inlets[inlet].density;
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
