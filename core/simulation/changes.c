#include "simulation/changes.h"

#include "model/grid/sums.h"

#include <math.h>
#include <string.h>

typedef struct states {
    const double *volume, *before, *after, *reach;
} states;

MRCM_VECTORISED static void sum_uptake(const void *context, mrcm_cell_range cells, void *sums)
{
    const states *job = context;
    const double *volume = job->volume, *before = job->before, *after = job->after;
    double gain = 0.0, moved = 0.0, squared = 0.0;
#pragma omp simd reduction(+ : gain, moved, squared)
    for (int cell = cells.first; cell < cells.end; cell++) {
        const double change = after[cell] - before[cell], water = volume[cell] * change;
        gain += water;
        moved += fabs(water);
        squared += water * change;
    }
    mrcm_uptake *sum = sums;
    *sum = (mrcm_uptake){sum->gain + gain, sum->moved + moved, sum->squared + squared};
}

/* Without a reach any array serves, with a weight of zero, so that the loop needs no branch. */
MRCM_VECTORISED static void sum_saturations(const void *context, mrcm_cell_range cells, void *sums)
{
    const states *job = context;
    const double *before = job->before, *after = job->after;
    const double *reach = job->reach ? job->reach : after, weight = job->reach ? 1.0 : 0.0;
    double water = 0.0, gain = 0.0, moved = 0.0, implicit = 0.0, squared = 0.0;
#pragma omp simd reduction(+ : water, gain, moved, implicit, squared)
    for (int cell = cells.first; cell < cells.end; cell++) {
        const double change = after[cell] - before[cell], own = weight * reach[cell];
        water += after[cell];
        gain += change;
        moved += fabs(change);
        implicit += fabs(change) * (2.0 / (own > 1.0 ? own : 1.0) - 1.0);
        squared += change * change;
    }
    mrcm_movement *sum = sums;
    *sum = (mrcm_movement){sum->water + water, sum->gain + gain, sum->moved + moved, sum->implicit + implicit,
                           sum->squared + squared};
}

mrcm_status mrcm_measure_movement(const mrcm_model *model, int threads, const double *before, const double *after,
                                  const double *reach, mrcm_movement *movement, mrcm_error *error)
{
    const states job = {NULL, before, after, reach};
    return mrcm_sum_cells(&model->grid, threads, sum_saturations, &job, movement, sizeof *movement, error);
}

mrcm_status mrcm_measure_uptake(const mrcm_model *model, int threads, const double *before, const double *after,
                                mrcm_uptake *uptake, mrcm_error *error)
{
    const states job = {model->pore_volume, before, after, NULL};
    return mrcm_sum_cells(&model->grid, threads, sum_uptake, &job, uptake, sizeof *uptake, error);
}

mrcm_status mrcm_last_flow_init(mrcm_last_flow *last, const mrcm_model *model, int threads, mrcm_keepsakes *keepsakes,
                                mrcm_arena *arena, mrcm_error *error)
{
    *last = (mrcm_last_flow){.model = model, .threads = threads};
    MRCM_NEW(arena, last->intake, model->owner_count, error);
    mrcm_keep(keepsakes, last->intake, model->owner_count);
    for (int axis = 0; axis < 3; axis++) {
        if (model->grid.whole[axis] > 1) {
            MRCM_NEW(arena, last->face[axis], model->grid.cell_count, error);
            mrcm_keep_cells(keepsakes, last->face[axis]);
        }
    }
    return MRCM_OK;
}

mrcm_status mrcm_last_flow_take(const mrcm_last_flow *last, const mrcm_fluxes *fluxes, mrcm_error *error)
{
    const mrcm_grid *grid = &last->model->grid;
    memcpy(last->intake, fluxes->intake, last->model->owner_count * sizeof(double));
    for (const int *axis = grid->axes; axis < grid->axes + grid->axis_count; axis++) {
        memcpy(last->face[*axis], fluxes->face[*axis], grid->cell_count * sizeof(double));
        MRCM_TRY(mrcm_grid_exchange(grid, last->face[*axis], error));
    }
    return MRCM_OK;
}

typedef struct comparison {
    const mrcm_last_flow *last;
    const mrcm_fluxes *fluxes;
    const double *saturation;
} comparison;

MRCM_VECTORISED static void compare_faces(const void *context, mrcm_cell_range cells, void *sums)
{
    const comparison *job = context;
    const mrcm_grid *grid = &job->last->model->grid;
    double size = 0.0, change = 0.0, product = 0.0, front_size = 0.0, front_change = 0.0;
    for (const int *axis = grid->axes; axis < grid->axes + grid->axis_count; axis++) {
        const double *now = job->fluxes->face[*axis], *then = job->last->face[*axis];
        const double *lower = job->saturation, *upper = lower + grid->stride[*axis];
#pragma omp simd reduction(+ : size, change, product, front_size, front_change)
        for (int cell = cells.first; cell < cells.end; cell++) {
            const double jump = fabs(upper[cell] - lower[cell]);
            size += fabs(now[cell]);
            change += fabs(now[cell] - then[cell]);
            product += now[cell] * then[cell];
            front_size += jump * fabs(now[cell]);
            front_change += jump * fabs(now[cell] - then[cell]);
        }
    }
    mrcm_flow_difference *sum = sums;
    *sum = (mrcm_flow_difference){sum->size + size,
                                  sum->change + change,
                                  sum->product + product,
                                  sum->front_size + front_size,
                                  sum->front_change + front_change,
                                  0.0};
}

mrcm_status mrcm_last_flow_compare(const mrcm_last_flow *last, const mrcm_fluxes *fluxes, const double *saturation,
                                   mrcm_flow_difference *difference, mrcm_error *error)
{
    MRCM_TRY(mrcm_sum_cells(&last->model->grid, last->threads, compare_faces, &(comparison){last, fluxes, saturation},
                            difference, sizeof *difference, error));
    for (int owner = 0; owner < last->model->owner_count; owner++) {
        difference->exchange += fabs(fluxes->intake[owner]);
        difference->change += fabs(fluxes->intake[owner] - last->intake[owner]);
    }
    difference->size += difference->exchange;
    return MRCM_OK;
}
