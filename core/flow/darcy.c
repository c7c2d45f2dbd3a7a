#include "flow/darcy.h"

#include "model/grid/blocks.h"

#include <float.h>
#include <limits.h>
#include <math.h>

static double best_conductance(const mrcm_model *model, int cell)
{
    double best = 0.0;
    for (int axis = 0; axis < 3; axis++)
        best = fmax(best, mrcm_model_half_scale(model, axis) * model->permeability[axis][cell]);
    return best;
}

/* Each region's anchor is in its most permeable cell, so that pressure is small where its rounding costs most. */
static mrcm_status place_anchors(mrcm_darcy *darcy, mrcm_arena *arena, mrcm_error *error)
{
    const mrcm_model *model = darcy->model;
    const mrcm_grid *grid = &model->grid;
    const int count = model->regions.count;
    double *best;
    int *cells;
    MRCM_NEW(arena, best, 2 * (size_t)count, error);
    MRCM_NEW(arena, cells, 2 * (size_t)count, error);
    MRCM_FOR_OWN (run, grid, 0, grid->cell_count) {
        for (int cell = run.first; cell < run.end; cell++) {
            const int region = model->regions.label[cell];
            const double sum =
                model->permeability[0][cell] + model->permeability[1][cell] + model->permeability[2][cell];
            if (region >= 0 && sum > best[region]) {
                best[region] = best[count + region] = sum;
                cells[region] = cell;
            }
        }
    }
    int *holder = cells + count;
    MRCM_TRY(mrcm_ranks_reduce(grid->ranks, MRCM_GREATEST, best + count, count, error));
    for (int region = 0; region < count; region++)
        holder[region] = best[region] == best[count + region] ? mrcm_rank(grid->ranks) : INT_MAX;
    MRCM_TRY(mrcm_ranks_reduce_integers(grid->ranks, MRCM_LEAST, holder, count, error));
    for (int region = 0; region < count; region++) {
        if (holder[region] == mrcm_rank(grid->ranks)) {
            darcy->links[darcy->link_count++] = (mrcm_link){.cell = cells[region], .well = -1};
            darcy->typical_conductance = fmax(darcy->typical_conductance, best_conductance(model, cells[region]));
        }
    }
    mrcm_release(arena, best);
    mrcm_release(arena, cells);
    return mrcm_ranks_reduce(grid->ranks, MRCM_GREATEST, &darcy->typical_conductance, 1, error);
}

mrcm_status mrcm_darcy_init(mrcm_darcy *darcy, const mrcm_model *model, int threads, mrcm_arena *arena,
                            mrcm_error *error)
{
    const mrcm_grid *grid = &model->grid;
    *darcy = (mrcm_darcy){.model = model, .threads = threads, .link_count = model->opening_count};
    MRCM_TRY(mrcm_drive_init(&darcy->drive, model, arena, error));
    MRCM_TRY(mrcm_grid_new_padded(grid, arena, &darcy->mobility, error));
    if (model->has_gravity)
        MRCM_TRY(mrcm_grid_new_padded(grid, arena, &darcy->buoyancy, error));
    for (int axis = 0; axis < 3; axis++)
        darcy->half_drop[axis] = 0.5 * model->gravity[axis] * grid->spacing[axis];
    MRCM_TRY(mrcm_grid_new_faces(grid, arena, darcy->transmissibility, error));
    MRCM_NEW(arena, darcy->injecting, model->wells->count, error);
    MRCM_NEW(arena, darcy->owner_sums, MRCM_OWNER_SUMS * model->owner_count, error);
    MRCM_NEW(arena, darcy->links, model->opening_count + model->regions.count, error);
    for (int index = 0; index < model->opening_count; index++) {
        const int well = model->openings[index].owner - MRCM_SIDES;
        darcy->links[index].cell = model->openings[index].cell;
        darcy->links[index].well = well >= 0 && model->wells->well[well].radius > 0.0 ? well : -1;
    }
    return place_anchors(darcy, arena, error);
}

mrcm_status mrcm_solution_init(mrcm_solution *solution, const mrcm_model *model, mrcm_arena *arena, mrcm_error *error)
{
    MRCM_TRY(mrcm_grid_new_padded(&model->grid, arena, &solution->pressure, error));
    MRCM_NEW(arena, solution->bore, model->wells->count, error);
    return mrcm_fluxes_init(&solution->fluxes, model, arena, error);
}

static void update_cells(mrcm_darcy *darcy, const double *saturation, mrcm_cell_range cells)
{
    const mrcm_fluid *fluid = &darcy->model->fluid;
    double *buoyancy = darcy->buoyancy ? darcy->buoyancy + cells.first : NULL;
    const int count = cells.end - cells.first;
    mrcm_fluid_evaluate(fluid, count, saturation + cells.first, darcy->mobility + cells.first, buoyancy);
    for (int index = 0; buoyancy && index < count; index++)
        buoyancy[index] *= fluid->water_density - fluid->oil_density;
}

MRCM_VECTORISED static void update_faces(mrcm_darcy *darcy, int axis, mrcm_cell_range cells)
{
    const mrcm_grid *grid = &darcy->model->grid;
    const double *restrict permeability = darcy->model->permeability[axis], *restrict mobility = darcy->mobility;
    double *restrict transmissibility = darcy->transmissibility[axis];
    const double scale = mrcm_model_half_scale(darcy->model, axis);
    const int stride = grid->stride[axis], period = stride * grid->cells[axis];
    /* In each period, the last `stride` cells lie on the grid's upper side. */
    for (int start = cells.first / period * period; start < cells.end; start += period) {
        const int first = start > cells.first ? start : cells.first;
        const int end = start + period - stride < cells.end ? start + period - stride : cells.end;
        for (int cell = first; cell < end; cell++) {
            const double lower = permeability[cell] * mobility[cell];
            const double upper = permeability[cell + stride] * mobility[cell + stride];
            transmissibility[cell] = scale * lower * upper / (lower + upper + DBL_MIN);
        }
    }
}

/* At a place in the whole grid. */
static double reference_at(const mrcm_darcy *darcy, const int at[3])
{
    double drop = 0.0;
    for (int axis = 0; axis < 3; axis++)
        drop += darcy->half_drop[axis] * (2.0 * at[axis] + 1.0 - darcy->model->grid.whole[axis]);
    return darcy->drive.datum + darcy->model->fluid.oil_density * drop;
}

double mrcm_darcy_reference_pressure(const mrcm_darcy *darcy, int cell)
{
    int at[3];
    mrcm_grid_locate(&darcy->model->grid, cell, at);
    return reference_at(darcy, at);
}

static int top_layer(const mrcm_model *model, int well)
{
    return model->open_layers[well][model->gravity[2] < 0.0];
}

int mrcm_darcy_top_opening(const mrcm_darcy *darcy, int well)
{
    const mrcm_model *model = darcy->model;
    const int *first = model->first_opening + MRCM_SIDES + well,
              top = model->gravity[2] < 0.0 ? first[1] - 1 : first[0];
    return first[0] < first[1] &&
                   mrcm_grid_whole_index(&model->grid, model->openings[top].cell, 2) == top_layer(model, well)
               ? top
               : -1;
}

static double side_pressure(const mrcm_darcy *darcy, int side, int cell)
{
    const int axis = side / 2;
    const double inward_head =
        darcy->model->fluid.oil_density * darcy->half_drop[axis] + mrcm_darcy_half_head(darcy, axis, cell);
    return darcy->drive.value[side] - mrcm_darcy_reference_pressure(darcy, cell) +
           (side % 2 ? -inward_head : inward_head);
}

/* An injector is full of what it injects. A producer holds what its cells would give at equal drawdown, for which
 * `sums` has their conductance times their buoyancy, and their conductance. */
static double well_buoyancy(const mrcm_darcy *darcy, int well, const double sums[2])
{
    const mrcm_model *model = darcy->model;
    if (mrcm_darcy_has_bore(darcy, well) ? darcy->drive.value[MRCM_SIDES + well] > 0.0 : darcy->injecting[well])
        return model->injected_fraction * (model->fluid.water_density - model->fluid.oil_density);
    return sums[0] / sums[1];
}

static mrcm_status set_well_pressures(mrcm_darcy *darcy, mrcm_error *error)
{
    const mrcm_model *model = darcy->model;
    const int *first = model->first_opening + MRCM_SIDES;
    double(*sums)[2] = (double(*)[2])darcy->owner_sums;
    for (int well = 0; well < model->wells->count; well++) {
        sums[well][0] = sums[well][1] = 0.0;
        for (const mrcm_link *link = darcy->links + first[well]; link < darcy->links + first[well + 1]; link++) {
            sums[well][0] += darcy->buoyancy ? link->conductance * darcy->buoyancy[link->cell] : 0.0;
            sums[well][1] += link->conductance;
        }
    }
    MRCM_TRY(mrcm_ranks_reduce(model->grid.ranks, MRCM_SUM, darcy->owner_sums, 2 * model->wells->count, error));
    for (int well = 0; well < model->wells->count; well++) {
        if (darcy->drive.kind[MRCM_SIDES + well] == MRCM_DRIVE_RATES)
            continue;
        const int *place = model->wells->well[well].cells.start, top[3] = {place[0], place[1], top_layer(model, well)};
        const double at_top =
            mrcm_darcy_has_bore(darcy, well) ? 0.0 : darcy->drive.value[MRCM_SIDES + well] - reference_at(darcy, top);
        const double head_per_layer = 2.0 * darcy->half_drop[2] * well_buoyancy(darcy, well, sums[well]);
        for (mrcm_link *link = darcy->links + first[well]; link < darcy->links + first[well + 1]; link++)
            link->pressure = at_top + head_per_layer * (mrcm_grid_whole_index(&model->grid, link->cell, 2) - top[2]);
    }
    return MRCM_OK;
}

static mrcm_status update_links(mrcm_darcy *darcy, mrcm_error *error)
{
    const mrcm_model *model = darcy->model;
    const mrcm_drive *drive = &darcy->drive;
    for (int index = 0; index < model->opening_count; index++) {
        const mrcm_opening *opening = &model->openings[index];
        const bool conducts = drive->kind[opening->owner] != MRCM_DRIVE_RATES;
        mrcm_link *link = &darcy->links[index];
        link->rate = mrcm_drive_rate(drive, opening);
        link->conductance = conducts ? opening->index * darcy->mobility[link->cell] : 0.0;
        link->pressure =
            conducts && opening->owner < MRCM_SIDES ? side_pressure(darcy, opening->owner, link->cell) : 0.0;
    }
    for (mrcm_link *anchor = darcy->links + model->opening_count; anchor < darcy->links + darcy->link_count; anchor++) {
        const int region = model->regions.label[anchor->cell];
        const bool needed = drive->floating[region] && drive->compartment[region] == region;
        anchor->conductance = needed ? best_conductance(model, anchor->cell) * darcy->mobility[anchor->cell] : 0.0;
    }
    return set_well_pressures(darcy, error);
}

mrcm_status mrcm_darcy_update(mrcm_darcy *darcy, const double *saturation, double time, mrcm_error *error)
{
    const mrcm_grid *grid = &darcy->model->grid;
    MRCM_TRY(mrcm_drive_set_time(&darcy->drive, darcy->model, time, error));
    const int blocks = mrcm_block_count(grid);
#pragma omp parallel num_threads(darcy->threads) if (blocks > 1)
    {
#pragma omp for
        for (int block = 0; block < blocks; block++)
            update_cells(darcy, saturation, mrcm_block_cells(grid, block));
#pragma omp for
        for (int block = 0; block < blocks; block++)
            for (int index = 0; index < grid->axis_count; index++)
                update_faces(darcy, grid->axes[index], mrcm_block_cells(grid, block));
    }
    return update_links(darcy, error);
}

mrcm_status mrcm_darcy_turn_wells(mrcm_darcy *darcy, const mrcm_fluxes *fluxes, bool *turned, mrcm_error *error)
{
    const mrcm_model *model = darcy->model;
    *turned = false;
    for (int well = 0; well < model->wells->count && model->gravity[2] != 0.0; well++) {
        const int owner = MRCM_SIDES + well, *layers = model->open_layers[well];
        if (darcy->drive.kind[owner] != MRCM_DRIVE_PRESSURE || layers[0] == layers[1])
            continue;
        *turned |= darcy->injecting[well] != (fluxes->intake[owner] > 0.0);
        darcy->injecting[well] = fluxes->intake[owner] > 0.0;
    }
    return *turned ? update_links(darcy, error) : MRCM_OK;
}

void mrcm_darcy_find_inflows(const mrcm_darcy *darcy, mrcm_solution *solution)
{
    for (int index = 0; index < darcy->model->opening_count; index++) {
        const mrcm_link *link = &darcy->links[index];
        const double drop = mrcm_link_outer_pressure(link, solution->bore) - solution->pressure[link->cell];
        solution->fluxes.inflow[index] = link->rate + link->conductance * drop;
    }
}

void mrcm_darcy_find_fluxes(const mrcm_darcy *darcy, mrcm_solution *solution)
{
    const mrcm_grid *grid = &darcy->model->grid;
    const double *pressure = solution->pressure;
    for (int index = 0; index < grid->axis_count; index++) {
        const int axis = grid->axes[index], stride = grid->stride[axis];
        for (int cell = 0; cell < grid->cell_count; cell++)
            solution->fluxes.face[axis][cell] =
                darcy->transmissibility[axis][cell] *
                (pressure[cell] - pressure[cell + stride] + mrcm_darcy_head(darcy, axis, cell));
    }
    mrcm_darcy_find_inflows(darcy, solution);
}
