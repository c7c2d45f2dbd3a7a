#include "flow/balance.h"

#include "flow/blocks.h"

#include <math.h>
#include <string.h>

static const double TOLERANCE = 1e-12, IDLE = 1e-13;

mrcm_status mrcm_balance_init(mrcm_balance *balance, const mrcm_model *model, mrcm_error *error)
{
    MRCM_NEW(&balance->arena, balance->excess, model->grid.cell_count, error);
    MRCM_NEW(&balance->arena, balance->region_excess, model->regions.count, error);
    MRCM_NEW(&balance->arena, balance->outlet, model->regions.count, error);
    return MRCM_OK;
}

/* The faces that lead out of a growing tree, in a list for each binary exponent of the transmissibility. */
enum { EXPONENTS = 2048, UNSEEN = -2 };

typedef struct frontier {
    int first[EXPONENTS], highest; /* a face is 1 + 3 * cell + axis, and 0 ends a list */
    int *next;
} frontier;

static void add_cell(mrcm_balance *balance, const mrcm_model *model, frontier *faces, int cell, int parent_side)
{
    const mrcm_grid *grid = &model->grid;
    balance->order[balance->tree_size++] = cell;
    balance->parent_side[cell] = (signed char)parent_side;
    for (int side = 0; side < MRCM_SIDES; side++) {
        const int axis = side / 2, step = side % 2 ? 1 : -1, index = mrcm_grid_index(grid, cell, axis) + step;
        const int neighbour = cell + step * grid->stride[axis], lower = side % 2 ? cell : neighbour;
        if (index < 0 || index >= grid->cells[axis] || balance->parent_side[neighbour] != UNSEEN ||
            !mrcm_model_is_open(model, axis, lower))
            continue;
        const double power = logb(mrcm_model_transmissibility(model, axis, lower));
        const int face = 1 + 3 * lower + axis, exponent = (int)fmax(-1023.0, fmin(power, 1023.0)) + 1023;
        faces->next[face] = faces->first[exponent];
        faces->first[exponent] = face;
        faces->highest = exponent > faces->highest ? exponent : faces->highest;
    }
}

/* Prim's method, from each region's anchor. */
static mrcm_status grow_forest(mrcm_balance *balance, const mrcm_darcy *darcy, mrcm_error *error)
{
    const mrcm_model *model = darcy->model;
    const mrcm_grid *grid = &model->grid;
    frontier faces = {.highest = 0};
    MRCM_NEW(&balance->arena, balance->order, grid->cell_count, error);
    MRCM_NEW(&balance->arena, balance->parent_side, grid->cell_count, error);
    MRCM_NEW(&balance->arena, faces.next, 1 + 3 * (size_t)grid->cell_count, error);
    memset(balance->parent_side, UNSEEN, grid->cell_count);
    for (int link = model->opening_count; link < darcy->link_count; link++)
        add_cell(balance, model, &faces, darcy->links[link].cell, -1);
    while (faces.highest >= 0) {
        const int face = faces.first[faces.highest];
        if (!face) {
            faces.highest--;
            continue;
        }
        faces.first[faces.highest] = faces.next[face];
        const int lower = (face - 1) / 3, axis = (face - 1) % 3, upper = lower + grid->stride[axis];
        if (balance->parent_side[lower] == UNSEEN)
            add_cell(balance, model, &faces, lower, 2 * axis + 1);
        else if (balance->parent_side[upper] == UNSEEN)
            add_cell(balance, model, &faces, upper, 2 * axis);
    }
    mrcm_release(&balance->arena, faces.next);
    return MRCM_OK;
}

/* Returns the largest flux. */
MRCM_VECTORISED static double find_face_excess(const mrcm_grid *grid, const mrcm_fluxes *fluxes, mrcm_block_range cells,
                                               double *restrict excess)
{
    double largest = 0.0;
    memset(excess + cells.first, 0, (cells.end - cells.first) * sizeof *excess);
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

/* Fills `excess`, and returns the scale that it is measured against: the larger of any face's flux and the inflow. */
static double find_excess(mrcm_balance *balance, const mrcm_darcy *darcy, const mrcm_fluxes *fluxes)
{
    const mrcm_model *model = darcy->model;
    const int blocks = mrcm_block_count(&model->grid);
    double scale = mrcm_fluxes_injection(model, fluxes);
#pragma omp parallel for num_threads(darcy->threads) reduction(max : scale) if (blocks > 1)
    for (int block = 0; block < blocks; block++)
        scale =
            fmax(scale, find_face_excess(&model->grid, fluxes, mrcm_block_cells(&model->grid, block), balance->excess));
    for (int opening = 0; opening < model->opening_count; opening++)
        balance->excess[model->openings[opening].cell] += fluxes->inflow[opening];
    return scale;
}

/* Written so that NaN counts. */
static int count_above(const mrcm_balance *balance, const mrcm_darcy *darcy, double limit)
{
    const int cell_count = darcy->model->grid.cell_count;
    int count = 0;
#pragma omp parallel for num_threads(darcy->threads) reduction(+ : count) if (cell_count > MRCM_BLOCK)
    for (int cell = 0; cell < cell_count; cell++)
        count += !(fabs(balance->excess[cell]) <= limit);
    return count;
}

/* A region's openings must balance before its cells can. The most conductive one takes the difference. */
static void balance_regions(mrcm_balance *balance, const mrcm_darcy *darcy, mrcm_fluxes *fluxes)
{
    const mrcm_model *model = darcy->model;
    for (int region = 0; region < model->regions.count; region++) {
        balance->region_excess[region] = 0.0;
        balance->outlet[region] = -1;
    }
    for (int opening = 0; opening < model->opening_count; opening++) {
        const int region = model->regions.label[darcy->links[opening].cell], outlet = balance->outlet[region];
        balance->region_excess[region] += fluxes->inflow[opening];
        if (darcy->links[opening].conductance > (outlet < 0 ? 0.0 : darcy->links[outlet].conductance))
            balance->outlet[region] = opening;
    }
    for (int region = 0; region < model->regions.count; region++) {
        const int outlet = balance->outlet[region];
        if (outlet >= 0) {
            fluxes->inflow[outlet] -= balance->region_excess[region];
            balance->excess[darcy->links[outlet].cell] -= balance->region_excess[region];
        }
    }
}

static void pass_excess_to_roots(mrcm_balance *balance, const mrcm_grid *grid, mrcm_fluxes *fluxes)
{
    for (int place = balance->tree_size - 1; place >= 0; place--) {
        const int cell = balance->order[place], side = (int)balance->parent_side[cell];
        if (side < 0)
            continue;
        const int axis = side / 2, parent = side % 2 ? cell + grid->stride[axis] : cell - grid->stride[axis];
        const double excess = balance->excess[cell];
        fluxes->face[axis][side % 2 ? cell : parent] += side % 2 ? excess : -excess;
        balance->excess[parent] += excess;
    }
}

/* Where no path joins two known pressures, rounding alone lets fluid in and out. That must not pass for injection. */
static void drop_idle_inflows(const mrcm_darcy *darcy, mrcm_fluxes *fluxes)
{
    const int count = darcy->model->opening_count;
    double flow = 0.0, drive = 0.0;
    for (int opening = 0; opening < count; opening++) {
        flow += fabs(fluxes->inflow[opening]);
        drive += darcy->links[opening].conductance * fabs(darcy->links[opening].pressure);
    }
    if (flow < IDLE * drive)
        memset(fluxes->inflow, 0, count * sizeof *fluxes->inflow);
}

mrcm_status mrcm_balance_fluxes(mrcm_balance *balance, const mrcm_darcy *darcy, mrcm_fluxes *fluxes, mrcm_error *error)
{
    drop_idle_inflows(darcy, fluxes);
    const double scale = find_excess(balance, darcy, fluxes);
    if (isfinite(scale) && count_above(balance, darcy, TOLERANCE * scale) == 0)
        return MRCM_OK;
    if (count_above(balance, darcy, 1e300) > 0)
        return mrcm_fail(error, MRCM_NOT_CONVERGED,
                         "the flow is not finite: check the sizes of the rates, pressures, viscosities and gravity");
    if (balance->tree_size == 0)
        MRCM_TRY(grow_forest(balance, darcy, error));
    balance_regions(balance, darcy, fluxes);
    pass_excess_to_roots(balance, &darcy->model->grid, fluxes);
    return MRCM_OK;
}
