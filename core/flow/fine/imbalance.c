#include "flow/fine/imbalance.h"

#include <math.h>
#include <string.h>

static double larger(double largest, double value)
{
    return fabs(value) > largest ? fabs(value) : largest;
}

/* Fills the net inflow of each owned cell. Returns the largest flux. */
static double find_excess(const mrcm_darcy *darcy, const mrcm_solution *solution, double *excess)
{
    const mrcm_model *model = darcy->model;
    const mrcm_grid *grid = &model->grid;
    const mrcm_fluxes *fluxes = &solution->fluxes;
    double largest = 0.0;
    if (fluxes->released)
        memcpy(excess, fluxes->released, grid->cell_count * sizeof *excess);
    else
        memset(excess, 0, grid->cell_count * sizeof *excess);
    for (int index = 0; index < grid->axis_count; index++) {
        const double *flux = fluxes->face[grid->axes[index]];
        const int stride = grid->stride[grid->axes[index]];
        MRCM_FOR_OWN (run, grid, 0, grid->cell_count) {
#pragma omp simd reduction(max : largest)
            for (int cell = run.first; cell < run.end; cell++) {
                excess[cell] += flux[cell - stride] - flux[cell];
                largest = larger(largest, flux[cell]);
            }
        }
    }
    for (int end = 0; end < 2 * model->connections.count; end++) {
        excess[model->connections.cell[end]] -= mrcm_fluxes_outflow(fluxes, end);
        largest = larger(largest, mrcm_fluxes_outflow(fluxes, end));
    }
    for (int opening = 0; opening < model->opening_count; opening++) {
        excess[darcy->links[opening].cell] += fluxes->inflow[opening];
        largest = larger(largest, fluxes->inflow[opening]);
    }
    for (const mrcm_link *anchor = darcy->links + model->opening_count; anchor < darcy->links + darcy->link_count;
         anchor++)
        excess[anchor->cell] -= anchor->conductance * solution->pressure[anchor->cell];
    /* An aquifer may fill the very cells that it feeds, so that no flux is left to measure the rounding by. */
    for (int cell = 0; darcy->storage && cell < grid->cell_count; cell++)
        largest = larger(largest, 1e-6 * darcy->storage[cell] * solution->pressure[cell]);
    return largest;
}

static mrcm_status find_bore_excess(const mrcm_darcy *darcy, const mrcm_fluxes *fluxes, double *excess,
                                    mrcm_error *error)
{
    const mrcm_model *model = darcy->model;
    memset(excess, 0, model->wells->count * sizeof *excess);
    for (int opening = 0; opening < model->opening_count; opening++)
        if (mrcm_darcy_has_bore(darcy, darcy->links[opening].well))
            excess[darcy->links[opening].well] -= fluxes->inflow[opening];
    MRCM_TRY(mrcm_ranks_reduce(model->grid.ranks, MRCM_SUM, excess, model->wells->count, error));
    for (int well = 0; well < model->wells->count; well++)
        if (mrcm_darcy_has_bore(darcy, well))
            excess[well] += darcy->drive.value[MRCM_SIDES + well];
    return MRCM_OK;
}

static bool has_rates(const mrcm_darcy *darcy)
{
    for (const mrcm_link *link = darcy->links; link < darcy->links + darcy->link_count; link++)
        if (mrcm_darcy_has_bore(darcy, link->well) ? darcy->drive.value[MRCM_SIDES + link->well] != 0.0
                                                   : link->rate != 0.0)
            return true;
    return false;
}

mrcm_status mrcm_find_imbalance(const mrcm_darcy *darcy, const mrcm_solution *solution, double *excess,
                                mrcm_imbalance *imbalance, mrcm_error *error)
{
    const mrcm_grid *grid = &darcy->model->grid;
    double largest = find_excess(darcy, solution, excess), total = 0.0, *row = excess;
    MRCM_FOR_OWN (run, grid, 0, grid->cell_count)
        for (int cell = run.first; cell < run.end; cell++)
            total += fabs(*row++ = excess[cell]);
    MRCM_TRY(find_bore_excess(darcy, &solution->fluxes, row, error));
    for (int well = 0; well < darcy->model->wells->count && mrcm_rank(grid->ranks) == 0; well++)
        total += fabs(row[well]);
    double greatest[2] = {largest, has_rates(darcy)};
    double sums[2] = {total, 0.0};
    for (int opening = 0; opening < darcy->model->opening_count; opening++)
        sums[1] += 0.5 * fabs(solution->fluxes.inflow[opening]);
    MRCM_TRY(mrcm_ranks_reduce(grid->ranks, MRCM_SUM, sums, 2, error));
    MRCM_TRY(mrcm_ranks_reduce(grid->ranks, MRCM_GREATEST, greatest, 2, error));
    *imbalance = (mrcm_imbalance){sums[0], greatest[0], sums[1], greatest[1] > 0.0};
    return MRCM_OK;
}

void mrcm_add_correction(const mrcm_darcy *darcy, const double *pressure, const double *bore, mrcm_solution *solution)
{
    const mrcm_model *model = darcy->model;
    const mrcm_grid *grid = &model->grid;
    mrcm_fluxes *fluxes = &solution->fluxes;
    for (int index = 0; index < grid->axis_count; index++) {
        const int axis = grid->axes[index], stride = grid->stride[axis];
        for (int cell = 0; cell < grid->cell_count; cell++)
            fluxes->face[axis][cell] +=
                darcy->transmissibility[axis][cell] * (pressure[cell] - pressure[cell + stride]);
    }
    for (int index = 0; index < model->connections.count; index++) {
        const int *cell = model->connections.cell + 2 * index;
        fluxes->connection[index] +=
            darcy->connection_transmissibility[index] * (pressure[cell[0]] - pressure[cell[1]]);
    }
    for (int opening = 0; opening < model->opening_count; opening++) {
        const mrcm_link *link = &darcy->links[opening];
        fluxes->inflow[opening] +=
            link->conductance * ((link->well >= 0 ? bore[link->well] : 0.0) - pressure[link->cell]);
    }
    for (int cell = 0; darcy->storage && cell < grid->cell_count; cell++)
        fluxes->released[cell] -= darcy->storage[cell] * pressure[cell];
    for (int cell = 0; cell < grid->cell_count; cell++)
        solution->pressure[cell] += pressure[cell];
    for (int well = 0; well < model->wells->count; well++)
        solution->bore[well] += bore[well];
}
