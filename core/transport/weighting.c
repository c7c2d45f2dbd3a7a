#include "transport/weighting.h"

#include "model/grid/sums.h"
#include "transport/lanes.h"

/* What is cut off an overshoot as rounding. */
static const double NEGLIGIBLE = 1e-13;

/* A wetter fluid may come in as a front, which is as fast as the steepest chord ahead. */
static mrcm_slopes speeds_at(const mrcm_fluid *fluid, double saturation)
{
    mrcm_slopes speed = mrcm_slopes_at(fluid, saturation);
    const double fraction = mrcm_fluid_fraction(fluid, saturation);
    for (int sample = 0; sample <= MRCM_SPEED_BINS; sample++) {
        const double wetter = mrcm_fluid_sample(fluid, sample, MRCM_SPEED_BINS);
        if (wetter > saturation + 1e-6)
            speed.flow = fmax(speed.flow, (mrcm_fluid_fraction(fluid, wetter) - fraction) / (wetter - saturation));
    }
    return speed;
}

mrcm_status mrcm_weighting_init(mrcm_weighting *weighting, const mrcm_problem *problem, int threads, mrcm_arena *arena,
                                mrcm_error *error)
{
    const mrcm_fluid *fluid = &problem->model->fluid;
    const int cell_count = problem->model->grid.cell_count;
    *weighting = (mrcm_weighting){.problem = problem, .threads = threads};
    for (int bin = 0; bin <= MRCM_SPEED_BINS; bin++) {
        const double middle = (fmin(bin, MRCM_SPEED_BINS - 1) + 0.5) / MRCM_SPEED_BINS;
        weighting->speed[bin] = speeds_at(fluid, fluid->lowest + middle * (fluid->highest - fluid->lowest));
    }
    MRCM_NEW(arena, weighting->outflow, cell_count, error);
    MRCM_NEW(arena, weighting->volume, cell_count, error);
    if (problem->buoyancy.acts) {
        MRCM_NEW(arena, weighting->sinking, cell_count, error);
        MRCM_NEW(arena, weighting->rising, cell_count, error);
    }
    return MRCM_OK;
}

void mrcm_weighting_load(mrcm_weighting *weighting)
{
    const mrcm_problem *problem = weighting->problem;
    const mrcm_model *model = problem->model;
    const mrcm_fluxes *fluxes = problem->graph.bores.fluxes;
#pragma omp parallel for num_threads(weighting->threads)
    for (int block = 0; block < mrcm_block_count(&model->grid); block++) {
        const mrcm_cell_range cells = mrcm_block_cells(&model->grid, block);
        mrcm_sum_slopes((mrcm_slopes){.flow = 1.0}, problem, fluxes, cells, weighting->outflow + cells.first);
        if (weighting->sinking) {
            mrcm_sum_slopes((mrcm_slopes){.sinking = 1.0}, problem, fluxes, cells, weighting->sinking + cells.first);
            mrcm_sum_slopes((mrcm_slopes){.rising = 1.0}, problem, fluxes, cells, weighting->rising + cells.first);
        }
    }
    for (int opening = 0; opening < model->opening_count; opening++)
        weighting->outflow[model->openings[opening].cell] += fmax(-fluxes->inflow[opening], 0.0);
}

void mrcm_weighting_choose(const mrcm_weighting *weighting, double *reach)
{
    const mrcm_problem *problem = weighting->problem;
    const double *pore_volume = problem->model->pore_volume;
    const double lowest = problem->model->fluid.lowest, per_bin = MRCM_SPEED_BINS * problem->model->fluid.stretch;
#pragma omp parallel for schedule(static) num_threads(weighting->threads)
    for (int cell = 0; cell < problem->graph.cell_count; cell++) {
        const int bin = (int)mrcm_clamp((problem->before[cell] - lowest) * per_bin, 0.0, MRCM_SPEED_BINS);
        const mrcm_slopes *speed = &weighting->speed[bin];
        double slope = speed->flow * weighting->outflow[cell];
        if (weighting->sinking)
            slope += speed->sinking * weighting->sinking[cell] + speed->rising * weighting->rising[cell];
        reach[cell] = mrcm_reach_at(slope, pore_volume[cell] * problem->per_step);
        weighting->volume[cell] = reach[cell] * pore_volume[cell];
    }
}

typedef struct finishing {
    const mrcm_weighting *weighting;
    double *reach;
} finishing;

static void hold_back(const void *context, mrcm_cell_range cells, void *count)
{
    const finishing *job = context;
    const mrcm_problem *problem = job->weighting->problem;
    for (int cell = cells.first; cell < cells.end; cell++) {
        const double before = problem->before[cell], end = before + job->reach[cell] * (problem->after[cell] - before);
        const mrcm_range range = mrcm_reachable(&problem->model->fluid, before);
        if ((end < range.least - NEGLIGIBLE || end > range.most + NEGLIGIBLE) && job->reach[cell] > 1.0) {
            job->reach[cell] = 1.0;
            job->weighting->volume[cell] = problem->model->pore_volume[cell];
            ++*(double *)count;
        }
    }
}

mrcm_status mrcm_weighting_finish(const mrcm_weighting *weighting, double *reach, bool as_last_resort, bool *again,
                                  mrcm_error *error)
{
    const mrcm_problem *problem = weighting->problem;
    const mrcm_model *model = problem->model;
    double count;
    MRCM_TRY(mrcm_sum_cells(&model->grid, weighting->threads, hold_back, &(finishing){weighting, reach}, &count,
                            sizeof count, error));
    *again = count > 0.0;
    if (*again) {
        for (int cell = 0; as_last_resort && cell < model->grid.cell_count; cell++) {
            reach[cell] = 1.0;
            weighting->volume[cell] = model->pore_volume[cell];
        }
        return MRCM_OK;
    }
#pragma omp parallel for simd schedule(static) num_threads(weighting->threads)
    for (int cell = 0; cell < model->grid.cell_count; cell++) {
        const double before = problem->before[cell];
        const mrcm_range range = mrcm_reachable(&model->fluid, before);
        problem->after[cell] =
            mrcm_clamp(before + reach[cell] * (problem->after[cell] - before), range.least, range.most);
    }
    return MRCM_OK;
}
