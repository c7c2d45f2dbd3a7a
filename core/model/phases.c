#include "model/phases.h"

#include "model/fluid/curves.h"
#include "model/fluid/pvt.h"
#include "model/grid/sums.h"

mrcm_status mrcm_phases_init(mrcm_phases *phases, const mrcm_model *model, int threads, mrcm_arena *arena,
                             mrcm_error *error)
{
    *phases = (mrcm_phases){.model = model, .threads = threads};
    MRCM_NEW(arena, phases->cell, model->grid.cell_count, error);
    return MRCM_OK;
}

static mrcm_cell_phases evaluate(const mrcm_model *model, int cell, double pressure, double saturation)
{
    const mrcm_curve_point point = mrcm_curves_at(&model->curves, cell, saturation);
    const mrcm_phase_state water = mrcm_pvt_phase(&model->pvt, cell, MRCM_WATER, pressure - point.pc);
    const mrcm_phase_state oil = mrcm_pvt_phase(&model->pvt, cell, MRCM_OIL, pressure);
    double swelling;
    const double scale = mrcm_pvt_pore_scale(&model->pvt, cell, pressure, &swelling);
    return (mrcm_cell_phases){{water.shrinkage, oil.shrinkage},
                              {water.fluidity, oil.fluidity},
                              {water.density, oil.density},
                              {point.kr[MRCM_WATER], point.kr[MRCM_OIL]},
                              {water.fluidity, oil.fluidity},
                              point.pc,
                              scale * model->pore_volume[cell],
                              swelling / scale + saturation * water.shrinkage_slope / water.shrinkage +
                                  (1.0 - saturation) * oil.shrinkage_slope / oil.shrinkage};
}

typedef struct update {
    const mrcm_phases *phases;
    const double *pressure, *saturation;
    bool begins;
} update;

static void update_cells(const void *context, mrcm_cell_range cells, void *sums)
{
    const update *job = context;
    const mrcm_model *model = job->phases->model;
    mrcm_phase_means sum = *(mrcm_phase_means *)sums;
    for (int cell = cells.first; cell < cells.end; cell++) {
        const double volume = model->pore_volume[cell], pressure = job->pressure[cell];
        if (volume == 0.0)
            continue;
        mrcm_cell_phases state = evaluate(model, cell, pressure, job->saturation[cell]);
        for (int phase = 0; phase < MRCM_PHASES && !job->begins; phase++) {
            state.first_fluidity[phase] = job->phases->cell[cell].first_fluidity[phase];
            state.fluidity[phase] += job->phases->hindsight * (state.first_fluidity[phase] - state.fluidity[phase]);
        }
        job->phases->cell[cell] = state;
        sum.shrinkage[MRCM_WATER] += volume * state.shrinkage[MRCM_WATER];
        sum.shrinkage[MRCM_OIL] += volume * state.shrinkage[MRCM_OIL];
        sum.oil_density += volume * state.density[MRCM_OIL];
        sum.compressibility += volume * state.compressibility;
        sum.pressure += volume * pressure;
        sum.squared_pressure += volume * pressure * pressure;
        sum.potential += model->potential ? volume * model->potential[cell] : 0.0;
    }
    *(mrcm_phase_means *)sums = sum;
}

static mrcm_status update_all(mrcm_phases *phases, update job, mrcm_error *error)
{
    MRCM_TRY(mrcm_sum_cells(&phases->model->grid, phases->threads, update_cells, &job, &phases->mean,
                            sizeof phases->mean, error));
    double *means = (double *)&phases->mean;
    for (size_t index = 0; index < sizeof phases->mean / sizeof *means; index++)
        means[index] /= phases->model->total_pore_volume;
    return MRCM_OK;
}

mrcm_status mrcm_phases_begin(mrcm_phases *phases, const double *pressure, const double *saturation, bool is_centred,
                              mrcm_error *error)
{
    MRCM_TRY(update_all(phases, (update){phases, pressure, saturation, true}, error));
    for (int phase = 0; phase < MRCM_PHASES; phase++)
        phases->weight[phase] = 1.0 / phases->mean.shrinkage[phase];
    phases->hindsight = is_centred ? 0.5 : 0.0;
    return MRCM_OK;
}

mrcm_status mrcm_phases_update(mrcm_phases *phases, const double *pressure, const double *saturation, mrcm_error *error)
{
    return update_all(phases, (update){phases, pressure, saturation, false}, error);
}
