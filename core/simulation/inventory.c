#include "simulation/inventory.h"

#include "model/grid/sums.h"

#include <math.h>
#include <string.h>

/* Of the mean compressibility. With that in every cell, no compartment of a compressible model floats. */
static const double LEAST_COMPRESSIBILITY = 1e-3;

mrcm_status mrcm_inventory_init(mrcm_inventory *inventory, const mrcm_model *model, int threads, mrcm_arena *arena,
                                mrcm_error *error)
{
    inventory->model = model;
    double **const arrays[] = {&inventory->content[MRCM_WATER],
                               &inventory->content[MRCM_OIL],
                               &inventory->next_content[MRCM_WATER],
                               &inventory->next_content[MRCM_OIL],
                               &inventory->pressure,
                               &inventory->next_pressure,
                               &inventory->amount};
    for (size_t index = 0; index < sizeof arrays / sizeof *arrays; index++)
        MRCM_NEW(arena, *arrays[index], model->grid.cell_count, error);
    return mrcm_phases_init(&inventory->phases, model, threads, arena, error);
}

mrcm_status mrcm_inventory_start(mrcm_inventory *inventory, const double *saturation, mrcm_error *error)
{
    const mrcm_model *model = inventory->model;
    for (int cell = 0; cell < model->grid.cell_count; cell++)
        inventory->next_pressure[cell] =
            model->initial_pressure && model->pore_volume[cell] > 0.0 ? model->initial_pressure[cell] : 0.0;
    MRCM_TRY(mrcm_phases_begin(&inventory->phases, inventory->next_pressure, saturation, false, error));
    for (int cell = 0; cell < model->grid.cell_count; cell++) {
        const mrcm_cell_phases *state = &inventory->phases.cell[cell];
        inventory->next_content[MRCM_WATER][cell] =
            state->pore_volume * state->shrinkage[MRCM_WATER] * saturation[cell];
        inventory->next_content[MRCM_OIL][cell] =
            state->pore_volume * state->shrinkage[MRCM_OIL] * (1.0 - saturation[cell]);
    }
    mrcm_inventory_accept(inventory);
    return MRCM_OK;
}

static double standard_volume(const mrcm_phases *phases, double *const content[MRCM_PHASES], int cell)
{
    return phases->weight[MRCM_WATER] * content[MRCM_WATER][cell] + phases->weight[MRCM_OIL] * content[MRCM_OIL][cell];
}

mrcm_status mrcm_inventory_begin(mrcm_inventory *inventory, const double *saturation, const double *flowing,
                                 bool is_centred, double relief, mrcm_error *error)
{
    const int cell_count = inventory->model->grid.cell_count;
    memcpy(inventory->next_pressure, inventory->pressure, cell_count * sizeof(double));
    MRCM_TRY(mrcm_phases_begin(&inventory->phases, inventory->pressure, flowing, is_centred, error));
    for (int cell = 0; cell < cell_count; cell++) {
        const double capacity = mrcm_phases_capacity(&inventory->phases, cell, saturation[cell]);
        const double surplus = standard_volume(&inventory->phases, inventory->content, cell) - capacity;
        /* Rounding is not to stir a fluid at rest. */
        inventory->amount[cell] = capacity + (fabs(surplus) > 1e-13 * capacity ? relief * surplus : 0.0);
    }
    return MRCM_OK;
}

mrcm_yielding mrcm_inventory_yield(const mrcm_inventory *inventory, int cell, double flowing, double pressure)
{
    const mrcm_phases *phases = &inventory->phases;
    const double least = LEAST_COMPRESSIBILITY * fabs(phases->mean.compressibility);
    const double capacity = mrcm_phases_capacity(phases, cell, flowing), surplus = inventory->amount[cell] - capacity;
    const double capacitance = capacity * mrcm_clamp(phases->cell[cell].compressibility, least, INFINITY);
    return (mrcm_yielding){(fabs(surplus) > 1e-13 * capacity ? surplus : 0.0) -
                               capacitance * (pressure - inventory->next_pressure[cell]),
                           capacitance};
}

typedef struct fitting {
    const mrcm_inventory *inventory;
    const double *saturation, *released, *influx;
    double duration;
} fitting;

typedef struct misfit_sums {
    double misfit, taken;
} misfit_sums;

static void sum_misfit(const void *context, mrcm_cell_range cells, void *sums)
{
    const fitting *job = context;
    const mrcm_phases *phases = &job->inventory->phases;
    misfit_sums sum = *(misfit_sums *)sums;
    for (int cell = cells.first; cell < cells.end; cell++) {
        const double influx = job->influx ? phases->weight[MRCM_WATER] * job->influx[cell] : 0.0;
        const double taken = job->duration * (job->released[cell] - influx);
        sum.misfit +=
            fabs(job->inventory->amount[cell] - taken - mrcm_phases_capacity(phases, cell, job->saturation[cell]));
        sum.taken += fabs(taken);
    }
    *(misfit_sums *)sums = sum;
}

mrcm_status mrcm_inventory_misfit(const mrcm_inventory *inventory, const double *flowing, const double *released,
                                  const double *influx, double duration, double *misfit, mrcm_error *error)
{
    const fitting job = {inventory, flowing, released, influx, duration};
    misfit_sums sums;
    MRCM_TRY(mrcm_sum_cells(&inventory->model->grid, inventory->phases.threads, sum_misfit, &job, &sums, sizeof sums,
                            error));
    *misfit = sums.misfit / (sums.taken + 1e-9 * inventory->model->total_pore_volume);
    return MRCM_OK;
}

typedef struct survey_sums {
    double water_gain, oil, misfit;
    double oil_pores, oil_pressure, pores, pressure;
} survey_sums;

static void sum_survey(const void *context, mrcm_cell_range cells, void *sums)
{
    const fitting *job = context;
    const mrcm_inventory *inventory = job->inventory;
    survey_sums sum = *(survey_sums *)sums;
    for (int cell = cells.first; cell < cells.end; cell++) {
        const double pores = inventory->phases.cell[cell].pore_volume,
                     oil_pores = pores * (1.0 - job->saturation[cell]);
        sum.water_gain += inventory->next_content[MRCM_WATER][cell] - inventory->content[MRCM_WATER][cell];
        sum.oil += inventory->next_content[MRCM_OIL][cell];
        sum.misfit += fabs(standard_volume(&inventory->phases, inventory->next_content, cell) -
                           mrcm_phases_capacity(&inventory->phases, cell, job->saturation[cell]));
        sum.oil_pores += oil_pores;
        sum.oil_pressure += oil_pores * inventory->next_pressure[cell];
        sum.pores += pores;
        sum.pressure += pores * inventory->next_pressure[cell];
    }
    *(survey_sums *)sums = sum;
}

mrcm_status mrcm_inventory_survey(const mrcm_inventory *inventory, const double *saturation, mrcm_survey *survey,
                                  double *water_gain, mrcm_error *error)
{
    const fitting job = {.inventory = inventory, .saturation = saturation};
    survey_sums sums;
    MRCM_TRY(mrcm_sum_cells(&inventory->model->grid, inventory->phases.threads, sum_survey, &job, &sums, sizeof sums,
                            error));
    const bool has_oil = sums.oil_pores > 1e-12 * sums.pores;
    survey->oil_in_place = sums.oil;
    survey->average_pressure = has_oil ? sums.oil_pressure / sums.oil_pores : sums.pressure / sums.pores;
    survey->volume_error = sums.misfit / sums.pores;
    *water_gain = sums.water_gain;
    return MRCM_OK;
}

void mrcm_inventory_accept(mrcm_inventory *inventory)
{
    const size_t bytes = inventory->model->grid.cell_count * sizeof(double);
    for (int phase = 0; phase < MRCM_PHASES; phase++)
        memcpy(inventory->content[phase], inventory->next_content[phase], bytes);
    memcpy(inventory->pressure, inventory->next_pressure, bytes);
}
