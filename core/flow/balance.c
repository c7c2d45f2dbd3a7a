#include "flow/balance.h"

#include "model/grid/blocks.h"

#include <math.h>
#include <string.h>

static const double TOLERANCE = 1e-12;

/* Of what the known pressures could drive. A fine solve's fluxes keep more digits, unless gravity's own rounding moves
 * the fluid. */
static const double IDLE = 1e-13, IDLE_IF_FINE = 1e-21;

mrcm_status mrcm_balance_init(mrcm_balance *balance, const mrcm_model *model, mrcm_error *error)
{
    MRCM_NEW(&balance->arena, balance->excess, model->grid.cell_count, error);
    MRCM_NEW(&balance->arena, balance->region_sums, 2 * (size_t)model->regions.count, error);
    MRCM_NEW(&balance->arena, balance->bore_conductance, model->wells->count, error);
    return MRCM_OK;
}

/* Returns the largest flux. */
MRCM_VECTORISED static double find_face_excess(const mrcm_grid *grid, const mrcm_fluxes *fluxes, mrcm_cell_range cells,
                                               double *restrict excess)
{
    double largest = 0.0;
    for (int cell = cells.first; cell < cells.end; cell++)
        excess[cell] = fluxes->released ? fluxes->released[cell] : 0.0;
    for (int index = 0; index < grid->axis_count; index++) {
        const double *restrict flux = fluxes->face[grid->axes[index]];
        const int stride = grid->stride[grid->axes[index]];
#pragma omp simd reduction(max : largest)
        for (int cell = cells.first; cell < cells.end; cell++) {
            excess[cell] += flux[cell - stride] - flux[cell];
            largest = fabs(flux[cell]) > largest ? fabs(flux[cell]) : largest;
        }
    }
    return largest;
}

/* Fills `excess`, and gives the scale that it is measured against: the larger of any face's flux and the inflow. */
static mrcm_status find_excess(mrcm_balance *balance, const mrcm_darcy *darcy, const mrcm_fluxes *fluxes, double *scale,
                               mrcm_error *error)
{
    const mrcm_model *model = darcy->model;
    const int blocks = mrcm_block_count(&model->grid);
    double largest = fluxes->injection;
#pragma omp parallel for num_threads(darcy->threads) reduction(max : largest) if (blocks > 1)
    for (int block = 0; block < blocks; block++) {
        const mrcm_cell_range cells = mrcm_block_cells(&model->grid, block);
        MRCM_FOR_OWN (run, &model->grid, cells.first, cells.end)
            largest = fmax(largest, find_face_excess(&model->grid, fluxes, run, balance->excess));
    }
    for (int opening = 0; opening < model->opening_count; opening++)
        balance->excess[model->openings[opening].cell] += fluxes->inflow[opening];
    for (int end = 0; end < 2 * model->connections.count; end++) {
        balance->excess[model->connections.cell[end]] -= mrcm_fluxes_outflow(fluxes, end);
        largest = fmax(largest, mrcm_fluxes_outflow(fluxes, end));
    }
    *scale = largest;
    return mrcm_ranks_reduce(model->grid.ranks, MRCM_GREATEST, scale, 1, error);
}

/* Written so that NaN is above any limit. */
static mrcm_status find_any_above(const mrcm_balance *balance, const mrcm_darcy *darcy, double limit, int *any,
                                  mrcm_error *error)
{
    const mrcm_grid *grid = &darcy->model->grid;
    const int blocks = mrcm_block_count(grid);
    int count = 0;
#pragma omp parallel for num_threads(darcy->threads) reduction(+ : count) if (blocks > 1)
    for (int block = 0; block < blocks; block++) {
        const mrcm_cell_range cells = mrcm_block_cells(grid, block);
        MRCM_FOR_OWN (run, grid, cells.first, cells.end)
            for (int cell = run.first; cell < run.end; cell++)
                count += !(fabs(balance->excess[cell]) <= limit);
    }
    *any = count > 0;
    return mrcm_ranks_reduce_integers(grid->ranks, MRCM_GREATEST, any, 1, error);
}

/* Declares `cell`, and takes it through the owned ones that are active, if the equation has storage. */
#define FOR_STORES(cell, darcy)                                                                                        \
    MRCM_FOR_OWN (run, &(darcy)->model->grid, 0, (darcy)->storage ? (darcy)->model->grid.cell_count : 0)               \
        for (int(cell) = run.first; (cell) < run.end; (cell)++)                                                        \
            if ((darcy)->model->regions.label[cell] >= 0)

static double yielding(const mrcm_darcy *darcy, const mrcm_link *link, bool spares_bores)
{
    return spares_bores && mrcm_darcy_has_bore(darcy, link->well) ? 0.0 : link->conductance;
}

/* A region's openings and storage must balance before its cells can. They share the difference by their conductance. */
static mrcm_status balance_regions(mrcm_balance *balance, const mrcm_darcy *darcy, bool spares_bores,
                                   mrcm_fluxes *fluxes, mrcm_error *error)
{
    const mrcm_model *model = darcy->model;
    double *inflow = balance->region_sums, *conductance = inflow + model->regions.count;
    memset(inflow, 0, 2 * sizeof *inflow * model->regions.count);
    for (int opening = 0; opening < model->opening_count; opening++) {
        const int region = model->regions.label[darcy->links[opening].cell];
        inflow[region] += fluxes->inflow[opening];
        conductance[region] += yielding(darcy, &darcy->links[opening], spares_bores);
    }
    FOR_STORES (cell, darcy) {
        inflow[model->regions.label[cell]] += fluxes->released[cell];
        conductance[model->regions.label[cell]] += darcy->storage[cell];
    }
    MRCM_TRY(mrcm_ranks_reduce(model->grid.ranks, MRCM_SUM, inflow, 2 * model->regions.count, error));
    FOR_STORES (cell, darcy) {
        const int region = model->regions.label[cell];
        const double share = darcy->storage[cell] / (conductance[region] + DBL_MIN) * inflow[region];
        fluxes->released[cell] -= share;
        balance->excess[cell] -= share;
    }
    for (int opening = 0; opening < model->opening_count; opening++) {
        const mrcm_link *link = &darcy->links[opening];
        const int region = model->regions.label[link->cell];
        const double own = yielding(darcy, link, spares_bores);
        const double share = own > 0.0 ? own / conductance[region] * inflow[region] : 0.0;
        fluxes->inflow[opening] -= share;
        balance->excess[link->cell] -= share;
    }
    return mrcm_fluxes_sum_intakes(model, fluxes, error);
}

mrcm_status mrcm_balance_wells(mrcm_balance *balance, const mrcm_darcy *darcy, mrcm_fluxes *fluxes, mrcm_error *error)
{
    const mrcm_model *model = darcy->model;
    double *conductance = memset(balance->bore_conductance, 0, model->wells->count * sizeof *conductance);
    for (int opening = model->first_opening[MRCM_SIDES]; opening < model->opening_count; opening++)
        conductance[model->openings[opening].owner - MRCM_SIDES] += darcy->links[opening].conductance;
    MRCM_TRY(mrcm_ranks_reduce(model->grid.ranks, MRCM_SUM, conductance, model->wells->count, error));
    MRCM_TRY(mrcm_fluxes_sum_intakes(model, fluxes, error));
    for (int opening = 0; opening < model->opening_count; opening++) {
        const mrcm_link *link = &darcy->links[opening];
        const int owner = model->openings[opening].owner;
        if (mrcm_darcy_has_bore(darcy, link->well))
            fluxes->inflow[opening] +=
                link->conductance / conductance[link->well] * (darcy->drive.value[owner] - fluxes->intake[owner]);
    }
    return balance_regions(balance, darcy, true, fluxes, error);
}

/* Where no path joins two known pressures, rounding alone lets fluid in and out. That must not pass for injection. */
static mrcm_status drop_idle_inflows(const mrcm_darcy *darcy, bool is_fine, mrcm_fluxes *fluxes, mrcm_error *error)
{
    enum { FLOW, DRIVE, SUMS };
    const int count = darcy->model->opening_count;
    double sum[SUMS] = {0};
    for (int opening = 0; opening < count; opening++) {
        sum[FLOW] += fabs(fluxes->inflow[opening]);
        sum[DRIVE] += darcy->links[opening].conductance * fabs(darcy->links[opening].pressure);
    }
    MRCM_TRY(mrcm_ranks_reduce(darcy->model->grid.ranks, MRCM_SUM, sum, SUMS, error));
    if (sum[FLOW] < (is_fine && !darcy->model->has_gravity ? IDLE_IF_FINE : IDLE) * sum[DRIVE])
        memset(fluxes->inflow, 0, count * sizeof *fluxes->inflow);
    return mrcm_fluxes_sum_intakes(darcy->model, fluxes, error);
}

mrcm_status mrcm_balance_fluxes(mrcm_balance *balance, const mrcm_darcy *darcy, bool is_fine, mrcm_fluxes *fluxes,
                                mrcm_error *error)
{
    double scale;
    int unbalanced, infinite;
    MRCM_TRY(drop_idle_inflows(darcy, is_fine, fluxes, error));
    MRCM_TRY(find_excess(balance, darcy, fluxes, &scale, error));
    MRCM_TRY(find_any_above(balance, darcy, TOLERANCE * scale, &unbalanced, error));
    if (isfinite(scale) && !unbalanced)
        return MRCM_OK;
    MRCM_TRY(find_any_above(balance, darcy, 1e300, &infinite, error));
    if (infinite)
        return mrcm_fail(error, MRCM_NOT_CONVERGED,
                         "the flow is not finite: check the sizes of the rates, pressures, viscosities and gravity");
    if (!balance->tree.grown)
        MRCM_TRY(mrcm_grow_spanning_tree(&balance->tree, darcy, &balance->arena, error));
    MRCM_TRY(balance_regions(balance, darcy, false, fluxes, error));
    return mrcm_carry_to_anchors(&balance->tree, darcy->model, balance->excess, fluxes, error);
}
