#include "transport/black_oil/balances.h"

#include "model/fluid/pvt.h"
#include "model/grid/blocks.h"

enum { FRONT_SAMPLES = 12 };

static int count_fans(const mrcm_model *model, int cell)
{
    int passages = MRCM_SIDES;
    MRCM_FOR_ENDS (end, &model->connections, cell)
        passages++;
    return model->pore_volume[cell] > 0.0 ? (passages + MRCM_CELL_LANES - 1) / MRCM_CELL_LANES : 0;
}

static void open_passage(mrcm_fan *fans, int place, int neighbour, double transmissibility)
{
    fans[place / MRCM_CELL_LANES].neighbour[place % MRCM_CELL_LANES] = neighbour;
    fans[place / MRCM_CELL_LANES].transmissibility[place % MRCM_CELL_LANES] = transmissibility;
}

static void open_passages(const mrcm_balances *balances, int cell)
{
    const mrcm_model *model = balances->model;
    const mrcm_grid *grid = &model->grid;
    mrcm_fan *fans = balances->fans + balances->first_fan[cell];
    for (int place = 0; place < MRCM_CELL_LANES * count_fans(model, cell); place++)
        open_passage(fans, place, cell, 0.0);
    for (int side = 0; side < MRCM_SIDES; side++) {
        const int axis = side / 2, index = mrcm_grid_index(grid, cell, axis) + (side % 2 ? 1 : -1);
        const int neighbour = cell + (side % 2 ? 1 : -1) * grid->stride[axis], lower = side % 2 ? cell : neighbour;
        if (index >= 0 && index < grid->cells[axis] && mrcm_model_is_open(model, axis, lower) &&
            (mrcm_grid_owns(grid, cell) || mrcm_grid_owns(grid, neighbour)))
            open_passage(fans, side, neighbour, mrcm_model_transmissibility(model, axis, lower));
    }
    int place = MRCM_SIDES;
    MRCM_FOR_ENDS (end, &model->connections, cell)
        open_passage(fans, place++, model->connections.cell[end ^ 1],
                     mrcm_connections_transmissibility(&model->connections, end / 2));
}

/* At the initial pressure, and without telling z from the saturation: only the choice of steps depends on it. */
static mrcm_front_speed find_front(const mrcm_model *model, int cell)
{
    const double pressure = model->initial_pressure ? model->initial_pressure[cell] : 0.0;
    const double water = mrcm_pvt_phase(&model->pvt, cell, MRCM_WATER, pressure).fluidity;
    const double oil = mrcm_pvt_phase(&model->pvt, cell, MRCM_OIL, pressure).fluidity;
    const double lowest = mrcm_curves_lowest(&model->curves, cell), highest = mrcm_curves_highest(&model->curves, cell);
    mrcm_front_speed front = {0};
    double last_jump = 0.0, last_fraction = 0.0;
    for (int sample = 1; sample <= FRONT_SAMPLES; sample++) {
        const double along = (double)sample / FRONT_SAMPLES, jump = (highest - lowest) * along * along * (2.0 - along);
        const mrcm_curve_point point = mrcm_curves_at(&model->curves, cell, lowest + jump);
        const double fraction = mrcm_share(water * point.kr[MRCM_WATER], oil * point.kr[MRCM_OIL]);
        if (fraction / jump > front.speed)
            front = (mrcm_front_speed){(float)(lowest + jump), (float)(fraction / jump), front.steepest};
        front.steepest = fmaxf(front.steepest, (float)((fraction - last_fraction) / (jump - last_jump)));
        last_jump = jump;
        last_fraction = fraction;
    }
    return front;
}

mrcm_status mrcm_balances_init(mrcm_balances *balances, const mrcm_model *model, int threads, mrcm_arena *arena,
                               mrcm_error *error)
{
    const int cell_count = model->grid.cell_count;
    *balances = (mrcm_balances){.model = model, .threads = threads};
    MRCM_NEW(arena, balances->first_fan, cell_count + 1, error);
    for (int cell = 0; cell < cell_count; cell++) {
        const int count = count_fans(model, cell);
        balances->first_fan[cell + 1] = balances->first_fan[cell] + count;
        balances->most_fans = count > balances->most_fans ? count : balances->most_fans;
    }
    MRCM_NEW(arena, balances->fans, balances->first_fan[cell_count], error);
    MRCM_NEW(arena, balances->cell, cell_count, error);
    MRCM_NEW(arena, balances->aspect, cell_count, error);
    MRCM_NEW(arena, balances->front, cell_count, error);
#pragma omp parallel for num_threads(threads)
    for (int cell = 0; cell < cell_count; cell++) {
        if (model->pore_volume[cell] > 0.0) {
            open_passages(balances, cell);
            balances->front[cell] = find_front(model, cell);
        }
    }
    return MRCM_OK;
}

static inline void load_passage(const mrcm_balances *balances, const mrcm_phases *phases, int cell, int place,
                                double outflow)
{
    mrcm_fan *fan = &balances->fans[balances->first_fan[cell] + place / MRCM_CELL_LANES];
    const int lane = place % MRCM_CELL_LANES, neighbour = fan->neighbour[lane];
    fan->outflow[lane] = outflow;
    fan->sinking[lane] = fan->transmissibility[lane] * mrcm_model_drop(balances->model, cell, neighbour) *
                         mrcm_phases_buoyancy(&phases->cell[cell], &phases->cell[neighbour]);
    balances->cell[cell].net_outflow += outflow;
    balances->cell[cell].outflow += outflow > 0.0 ? outflow : 0.0;
}

static void load_cell(const mrcm_balances *balances, const mrcm_fluxes *fluxes, const mrcm_cargo *cargo, int cell)
{
    const mrcm_model *model = balances->model;
    const mrcm_phases *phases = cargo->phases;
    const double water = phases->weight[MRCM_WATER] * cargo->content[MRCM_WATER][cell];
    mrcm_cell_balance *own = &balances->cell[cell];
    for (int phase = 0; phase < MRCM_PHASES; phase++)
        own->fluidity[phase] = mrcm_phases_packing(phases, cell, phase) * phases->cell[cell].fluidity[phase];
    own->ratio = mrcm_phases_packing(phases, cell, MRCM_OIL) / mrcm_phases_packing(phases, cell, MRCM_WATER);
    own->mobile = (mrcm_range){mrcm_share_of_saturation(own->ratio, mrcm_curves_lowest(&model->curves, cell)),
                               mrcm_share_of_saturation(own->ratio, mrcm_curves_highest(&model->curves, cell))};
    own->amount = water + phases->weight[MRCM_OIL] * cargo->content[MRCM_OIL][cell];
    own->before = water / own->amount;
    own->influx = cargo->influx ? phases->weight[MRCM_WATER] * cargo->influx[cell] : 0.0;
    own->net_outflow = -own->influx;
    own->outflow = own->drawn = own->supply = 0.0;

    const int *neighbour = balances->fans[balances->first_fan[cell]].neighbour;
    for (int side = 0; side < MRCM_SIDES; side++)
        if (neighbour[side] != cell)
            load_passage(balances, phases, cell, side,
                         side % 2 ? fluxes->face[side / 2][cell] : -fluxes->face[side / 2][neighbour[side]]);
    int place = MRCM_SIDES;
    MRCM_FOR_ENDS (end, &model->connections, cell)
        load_passage(balances, phases, cell, place++, mrcm_fluxes_outflow(fluxes, end));
}

void mrcm_balances_load(mrcm_balances *balances, const mrcm_fluxes *fluxes, const mrcm_cargo *cargo)
{
    const mrcm_model *model = balances->model;
#pragma omp parallel for schedule(static, MRCM_BLOCK) num_threads(balances->threads)
    for (int cell = 0; cell < model->grid.cell_count; cell++)
        if (model->pore_volume[cell] > 0.0)
            load_cell(balances, fluxes, cargo, cell);
    for (int opening = 0; opening < model->opening_count; opening++) {
        mrcm_cell_balance *own = &balances->cell[model->openings[opening].cell];
        const double drawn = fmax(-fluxes->inflow[opening], 0.0);
        own->net_outflow -= fluxes->inflow[opening];
        own->outflow += drawn;
        own->drawn += drawn;
    }
}

mrcm_status mrcm_balances_stable_step(const mrcm_balances *balances, double tiny_volume, double *step,
                                      mrcm_error *error)
{
    const mrcm_model *model = balances->model;
    double fastest = 0.0;
    MRCM_FOR_OWN (run, &model->grid, 0, model->grid.cell_count) {
        for (int cell = run.first; cell < run.end; cell++) {
            const double slope = balances->cell[cell].outflow * balances->front[cell].steepest;
            if (slope > fastest * model->pore_volume[cell] && model->pore_volume[cell] >= tiny_volume)
                fastest = slope / model->pore_volume[cell];
        }
    }
    MRCM_TRY(mrcm_ranks_reduce(model->grid.ranks, MRCM_GREATEST, &fastest, 1, error));
    *step = 1.0 / fastest;
    return MRCM_OK;
}
