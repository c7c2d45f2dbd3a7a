#include "simulation/black_oil.h"

#include <math.h>
#include <string.h>

/* Solves for the sake of the equation's own nonlinearity, and for any reason. */
enum { MOST_LINEARISATIONS = 4, MOST_SOLVES = 30 };

/* What calls for another: a relative change of the fluxes, misfit of the storage, and change of the duration. */
static const double MOST_CHANGE = 0.05, MOST_MISFIT = 0.02, MOST_DELAY = 0.01;

mrcm_status mrcm_black_oil_init(mrcm_black_oil *flow, const mrcm_model *model, mrcm_flow_solver *solver, int threads,
                                mrcm_arena *arena, mrcm_error *error)
{
    const int cell_count = model->grid.cell_count;
    *flow = (mrcm_black_oil){.model = model, .solver = solver};
    MRCM_TRY(mrcm_inventory_init(&flow->inventory, model, threads, arena, error));
    double **const arrays[] = {&flow->storage.rate, &flow->storage.conductance, &flow->driving, &flow->capillary,
                               &flow->guess};
    for (size_t index = 0; index < sizeof arrays / sizeof *arrays; index++)
        MRCM_NEW(arena, *arrays[index], cell_count, error);
    MRCM_TRY(mrcm_operation_init(&flow->operation, model, arena, error));
    MRCM_NEW(arena, flow->sandface, model->opening_count, error);
    MRCM_NEW(arena, flow->operation_memory, mrcm_operation_memory_size(&flow->operation), error);
    MRCM_TRY(mrcm_influx_init(&flow->influx, model, arena, error));
    MRCM_NEW(arena, flow->influx_memory, mrcm_influx_memory_size(&flow->influx), error);
    MRCM_NEW(arena, flow->tap_rate, flow->influx.count, error);
    MRCM_NEW(arena, flow->is_dry, flow->influx.count, error);
    if (model->aquifers) {
        MRCM_NEW(arena, flow->cell_influx, cell_count, error);
        MRCM_NEW(arena, flow->water_pressure, cell_count, error);
    }
    return MRCM_OK;
}

void mrcm_black_oil_keep(mrcm_black_oil *flow, mrcm_keepsakes *keepsakes)
{
    mrcm_keep(keepsakes, &flow->last, sizeof flow->last / sizeof(double));
    mrcm_keep(keepsakes, flow->operation_memory, mrcm_operation_memory_size(&flow->operation));
    mrcm_keep(keepsakes, flow->influx_memory, mrcm_influx_memory_size(&flow->influx));
    mrcm_keep_cells(keepsakes, flow->inventory.content[MRCM_WATER]);
    mrcm_keep_cells(keepsakes, flow->inventory.content[MRCM_OIL]);
    mrcm_keep_cells(keepsakes, flow->inventory.pressure);
    mrcm_keep_cells(keepsakes, flow->driving);
    mrcm_keep_cells(keepsakes, flow->capillary);
}

static void find_water_pressure(const mrcm_black_oil *flow)
{
    for (int cell = 0; flow->water_pressure && cell < flow->model->grid.cell_count; cell++)
        flow->water_pressure[cell] =
            flow->inventory.pressure[cell] - flow->inventory.phases.cell[cell].capillary_pressure;
}

static void remember_pressures(mrcm_black_oil *flow, const double *driving)
{
    for (int cell = 0; cell < flow->model->grid.cell_count; cell++) {
        flow->driving[cell] = driving[cell];
        flow->capillary[cell] = flow->inventory.phases.cell[cell].capillary_pressure;
    }
}

mrcm_status mrcm_black_oil_start(mrcm_black_oil *flow, const double *saturation, mrcm_error *error)
{
    MRCM_TRY(mrcm_inventory_start(&flow->inventory, saturation, error));
    remember_pressures(flow, flow->inventory.pressure);
    find_water_pressure(flow);
    MRCM_TRY(mrcm_influx_start(&flow->influx, flow->water_pressure, error));
    mrcm_influx_save(&flow->influx, flow->influx_memory);
    return MRCM_OK;
}

static mrcm_well_conditions find_conditions(const mrcm_black_oil *flow)
{
    const mrcm_model *model = flow->model;
    const mrcm_phases *phases = &flow->inventory.phases;
    mrcm_well_conditions conditions = {.sandface = flow->sandface};
    for (int phase = 0; phase < MRCM_PHASES; phase++) {
        conditions.weight[phase] = phases->weight[phase];
        conditions.field_shrinkage[phase] = phases->mean.shrinkage[phase];
        for (int opening = model->first_opening[MRCM_SIDES]; opening < model->opening_count; opening++) {
            const int cell = model->openings[opening].cell;
            mrcm_sandface *face = &flow->sandface[opening];
            face->pressure = flow->guess[cell];
            face->mobility[phase] = phases->cell[cell].kr[phase] * phases->cell[cell].fluidity[phase];
            face->shrinkage[phase] = phases->cell[cell].shrinkage[phase];
            face->density[phase] = phases->cell[cell].density[phase];
            face->viscosity[phase] = 1.0 / phases->cell[cell].fluidity[phase];
        }
    }
    return conditions;
}

static double water_fraction(const mrcm_phases *phases, int cell)
{
    const double water = mrcm_phases_mobility(phases, cell, MRCM_WATER);
    return water / (water + mrcm_phases_mobility(phases, cell, MRCM_OIL) + DBL_MIN);
}

static mrcm_status plan_wells(mrcm_black_oil *flow, const mrcm_step *step, mrcm_error *error)
{
    const mrcm_well_conditions conditions = find_conditions(flow);
    return mrcm_operation_plan(&flow->operation, mrcm_just_after(step->start), &conditions, error);
}

mrcm_status mrcm_black_oil_begin(mrcm_black_oil *flow, mrcm_step *step, const double *saturation, const double *flowing,
                                 bool is_centred, mrcm_error *error)
{
    const mrcm_phases *phases = &flow->inventory.phases;
    /* A short step would otherwise make a rush of what a long one has left. */
    const double relief = step->duration < flow->last.duration ? step->duration / flow->last.duration : 1.0;
    flow->is_centred = is_centred;
    MRCM_TRY(mrcm_inventory_begin(&flow->inventory, saturation, flowing, is_centred, relief, error));
    step->pressure[0] = flow->model->is_compressible ? phases->mean.pressure : 0.0;
    /* Where it is the water that flows, a change of capillary pressure is one of the oil's. */
    for (int cell = 0; cell < flow->model->grid.cell_count; cell++) {
        const double change = phases->cell[cell].capillary_pressure - flow->capillary[cell];
        flow->guess[cell] = flow->driving[cell] + (change != 0.0 ? water_fraction(phases, cell) * change : 0.0);
    }
    find_water_pressure(flow);
    memset(flow->is_dry, 0, flow->influx.count * sizeof *flow->is_dry);
    mrcm_influx_restore(&flow->influx, flow->influx_memory);
    mrcm_operation_restore(&flow->operation, flow->operation_memory);
    MRCM_TRY(plan_wells(flow, step, error));
    return mrcm_flow_solver_linearise(flow->solver, phases, flow->guess, NULL, error);
}

mrcm_status mrcm_black_oil_resume(mrcm_black_oil *flow, const double *flowing, mrcm_error *error)
{
    MRCM_TRY(mrcm_phases_update(&flow->inventory.phases, flow->inventory.next_pressure, flowing, error));
    return mrcm_flow_solver_linearise(flow->solver, &flow->inventory.phases, flow->guess, &(double){0}, error);
}

/* How far the pressure goes on to the step's end, in parts of the way that it has come since the last step's. */
static double run_on(const mrcm_black_oil *flow, double duration)
{
    return flow->is_centred ? duration / (duration + 2.0 * flow->last.lag) : 0.0;
}

static double final_pressure(const mrcm_black_oil *flow, int cell, double further)
{
    return flow->guess[cell] + further * (flow->guess[cell] - flow->driving[cell]);
}

/* The fastest that a tap may drain a cell that no water flows into. */
static double driest_rate(const mrcm_black_oil *flow, int index, double duration)
{
    return -0.45 * flow->inventory.content[MRCM_WATER][flow->influx.taps[index].cell] / duration;
}

static double tap_rate(const mrcm_black_oil *flow, int index, double duration)
{
    const double further = run_on(flow, duration);
    const mrcm_aquifer_tap *tap = &flow->influx.taps[index];
    const double rise = final_pressure(flow, tap->cell, further) - flow->inventory.pressure[tap->cell];
    return flow->is_dry[index] ? driest_rate(flow, index, duration) : tap->rate - tap->conductance * rise;
}

static mrcm_status find_storage(mrcm_black_oil *flow, const double *flowing, double duration, mrcm_error *error)
{
    const double further = run_on(flow, duration), weight = flow->inventory.phases.weight[MRCM_WATER];
    for (int cell = 0; cell < flow->model->grid.cell_count; cell++) {
        const mrcm_yielding yield =
            mrcm_inventory_yield(&flow->inventory, cell, flowing[cell], final_pressure(flow, cell, further));
        flow->storage.rate[cell] = yield.volume / duration;
        flow->storage.conductance[cell] = (1.0 + further) * yield.capacitance / duration;
    }
    if (isinf(duration)) { /* which has spent any aquifer */
        memset(flow->is_dry, true, flow->influx.count * sizeof *flow->is_dry);
        return MRCM_OK;
    }
    MRCM_TRY(mrcm_influx_linearise(&flow->influx, flow->water_pressure, duration, error));
    for (int index = 0; index < flow->influx.count; index++) {
        const mrcm_aquifer_tap *tap = &flow->influx.taps[index];
        flow->storage.rate[tap->cell] += weight * tap_rate(flow, index, duration);
        flow->storage.conductance[tap->cell] += flow->is_dry[index] ? 0.0 : weight * (1.0 + further) * tap->conductance;
    }
    return MRCM_OK;
}

/* Says whether it has `closed` a tap, which would have drained a cell that no water flows into. */
static mrcm_status find_influx(mrcm_black_oil *flow, mrcm_step *step, bool *closed, mrcm_error *error)
{
    double sum[2] = {0};
    for (int index = 0; index < flow->influx.count; index++)
        flow->cell_influx[flow->influx.taps[index].cell] = 0.0;
    for (int index = 0; index < flow->influx.count; index++) {
        const int cell = flow->influx.taps[index].cell;
        const double rate = flow->tap_rate[index] = tap_rate(flow, index, step->duration);
        const bool drains =
            rate < driest_rate(flow, index, step->duration) && water_fraction(&flow->inventory.phases, cell) < 1e-3;
        flow->cell_influx[cell] += rate;
        flow->is_dry[index] |= drains;
        sum[0] += rate;
        sum[1] += drains;
    }
    if (flow->model->aquifers)
        MRCM_TRY(mrcm_ranks_reduce(flow->model->grid.ranks, MRCM_SUM, sum, 2, error));
    step->aquifer_influx = sum[0];
    *closed = sum[1] > 0.0;
    return MRCM_OK;
}

/* The wells obey their limits at the middle of a centred step. */
static double find_overrun(const mrcm_black_oil *flow, const mrcm_step *step)
{
    const mrcm_wells *wells = flow->model->wells;
    const double rise = flow->is_centred ? 0.5 * (step->pressure[1] - step->pressure[0]) : 0.0;
    double overrun = 0.0;
    for (int well = 0; well < wells->count; well++) {
        const mrcm_well_setting setting = flow->operation.setting[well];
        const double limit = mrcm_wells_control(wells, well, mrcm_just_after(step->start)).limits.pressure;
        if (setting.mode == MRCM_WELL_BY_RATE && setting.value * rise > 0.0) /* fmax passes over a missing limit */
            overrun = fmax(overrun, copysign(1.0, rise) * (step->flow->well_pressure[well] + rise - limit));
    }
    return fmin(overrun, fabs(rise));
}

/* After a solve. Says whether the wells or the aquifers have `switched`, and whether the equation was `rough`. */
static mrcm_status review(mrcm_black_oil *flow, mrcm_step *step, const double *flowing, bool *switched, bool *rough,
                          mrcm_error *error)
{
    mrcm_inventory *inventory = &flow->inventory;
    const mrcm_fluxes *fluxes = &step->flow->fluxes;
    const double further = run_on(flow, step->duration);
    double misfit, change;
    bool closed;
    for (int cell = 0; cell < flow->model->grid.cell_count; cell++)
        inventory->next_pressure[cell] = final_pressure(flow, cell, further);
    MRCM_TRY(mrcm_phases_update(&inventory->phases, inventory->next_pressure, flowing, error));
    step->pressure[1] = flow->model->is_compressible ? inventory->phases.mean.pressure : 0.0;
    step->overrun = find_overrun(flow, step);
    MRCM_TRY(find_influx(flow, step, &closed, error));
    MRCM_TRY(
        mrcm_inventory_misfit(inventory, flowing, fluxes->released, flow->cell_influx, step->duration, &misfit, error));
    MRCM_TRY(mrcm_flow_solver_linearise(flow->solver, &inventory->phases, flow->guess, &change, error));
    const mrcm_well_conditions conditions = find_conditions(flow);
    MRCM_TRY(mrcm_operation_revise(&flow->operation, &conditions, step->flow->well_pressure, fluxes->inflow, switched,
                                   error));
    *switched |= closed;
    *rough = change > MOST_CHANGE || misfit > MOST_MISFIT;
    return MRCM_OK;
}

mrcm_status mrcm_black_oil_solve(mrcm_black_oil *flow, mrcm_step *step, const double *flowing, double injected,
                                 mrcm_space_policy policy, mrcm_work *work, mrcm_error *error)
{
    memcpy(step->weight, flow->inventory.phases.weight, sizeof step->weight);
    for (int solves = 1; solves <= MOST_SOLVES; solves++) {
        bool switched, rough;
        MRCM_TRY(find_storage(flow, flowing, step->duration, error));
        MRCM_TRY(mrcm_flow_solver_solve(flow->solver, &flow->operation, &flow->storage, step->start, policy,
                                        flow->guess, &step->flow, error));
        work->fine_solves += step->flow->fine_solves;
        MRCM_TRY(review(flow, step, flowing, &switched, &rough, error));
        const double needed = injected / step->flow->fluxes.injection;
        const bool is_late = needed > 0.0 && isfinite(needed) && fabs(needed - step->duration) > MOST_DELAY * needed;
        if (!switched && !is_late && (!rough || solves >= MOST_LINEARISATIONS))
            return MRCM_OK;
        step->duration = is_late ? needed : step->duration;
    }
    step->failure = injected > 0.0 ? "the wells' controls did not settle, or too little can be injected for time in PVI"
                                   : "the wells' controls did not settle";
    return MRCM_OK;
}

mrcm_cargo mrcm_black_oil_cargo(const mrcm_black_oil *flow)
{
    const mrcm_inventory *inventory = &flow->inventory;
    return (mrcm_cargo){
        &inventory->phases, {inventory->content[MRCM_WATER], inventory->content[MRCM_OIL]}, flow->cell_influx};
}

mrcm_status mrcm_black_oil_aim(mrcm_black_oil *flow, const mrcm_step *step, double tolerance, bool *again,
                               mrcm_error *error)
{
    const mrcm_well_conditions conditions = find_conditions(flow);
    double miss;
    MRCM_TRY(mrcm_operation_miss(&flow->operation, &conditions, step->flow->fluxes.inflow, step->water_inflow, &miss,
                                 error));
    *again = miss > tolerance;
    return *again ? plan_wells(flow, step, error) : MRCM_OK;
}

mrcm_status mrcm_black_oil_find_closing(mrcm_black_oil *flow, const mrcm_step *step, double *time, mrcm_error *error)
{
    const mrcm_well_conditions conditions = find_conditions(flow);
    MRCM_TRY(mrcm_operation_miss(&flow->operation, &conditions, step->flow->fluxes.inflow, step->water_inflow,
                                 &(double){0}, error));
    *time = mrcm_operation_closing_time(&flow->operation, step->end);
    return MRCM_OK;
}

void mrcm_black_oil_take_pressure(mrcm_black_oil *flow)
{
    remember_pressures(flow, flow->guess);
    mrcm_inventory_accept(&flow->inventory);
}

mrcm_status mrcm_black_oil_accept(mrcm_black_oil *flow, const mrcm_step *step, mrcm_error *error)
{
    const mrcm_well_conditions conditions = find_conditions(flow);
    MRCM_TRY(
        mrcm_operation_accept(&flow->operation, &conditions, step->flow->fluxes.inflow, step->water_inflow, error));
    mrcm_operation_save(&flow->operation, flow->operation_memory);
    MRCM_TRY(mrcm_influx_advance(&flow->influx, flow->tap_rate, step->duration, error));
    mrcm_influx_save(&flow->influx, flow->influx_memory);
    mrcm_black_oil_take_pressure(flow);
    flow->last.duration = step->duration;
    flow->last.lag = flow->is_centred ? 0.5 * step->duration : 0.0;
    return MRCM_OK;
}
