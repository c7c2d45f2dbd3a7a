#include "flow/darcy.h"

#include "model/grid/blocks.h"

#include <limits.h>
#include <math.h>
#include <string.h>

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
            const double sum = DBL_MIN + /* a grid from a file may have active cells with none */
                               model->permeability[0][cell] + model->permeability[1][cell] +
                               model->permeability[2][cell];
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
            darcy->typical_conductance = fmax(darcy->typical_conductance, mrcm_model_best_half(model, cells[region]));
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
    *darcy = (mrcm_darcy){.model = model,
                          .threads = threads,
                          .reference_density = model->fluid.oil_density,
                          .link_count = model->opening_count};
    double **const of_black_oil[] = {&darcy->storage, &darcy->release, &darcy->water_mobility, &darcy->guess};
    for (size_t index = 0; model->is_black_oil && index < sizeof of_black_oil / sizeof *of_black_oil; index++)
        MRCM_TRY(mrcm_grid_new_padded(grid, arena, of_black_oil[index], error));
    MRCM_TRY(mrcm_drive_init(&darcy->drive, model, arena, error));
    MRCM_TRY(mrcm_grid_new_padded(grid, arena, &darcy->mobility, error));
    MRCM_TRY(mrcm_grid_new_faces(grid, arena, darcy->transmissibility, error));
    MRCM_NEW(arena, darcy->connection_transmissibility, model->connections.count, error);
    MRCM_NEW(arena, darcy->connection_head, model->connections.count, error);
    if (model->has_gravity)
        MRCM_TRY(mrcm_grid_new_padded(grid, arena, &darcy->buoyancy, error));
    darcy->excess = darcy->buoyancy;
    if (model->has_depths && !model->is_black_oil) {
        MRCM_TRY(mrcm_grid_new_padded(grid, arena, &darcy->excess, error));
        MRCM_TRY(mrcm_stratification_init(&darcy->strata, model, arena, error));
    }
    for (int axis = 0; axis < 3; axis++)
        if (model->slope[axis] > 0.0 || (model->is_black_oil && darcy->transmissibility[axis]))
            MRCM_TRY(mrcm_grid_new_padded(grid, arena, &darcy->head[axis], error));
    MRCM_TRY(mrcm_bore_weights_init(&darcy->bores, model, arena, error));
    MRCM_TRY(mrcm_hydrostatic_sides_init(&darcy->sides, model, arena, error));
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
    MRCM_NEW(arena, solution->bore, 2 * (size_t)model->wells->count, error);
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
    const mrcm_model *model = darcy->model;
    const int stride = model->grid.stride[axis];
    const double *restrict lower = model->half[2 * axis + 1], *restrict upper = model->half[2 * axis];
    const double *restrict mobility = darcy->mobility, *restrict excess = darcy->excess;
    const double *restrict potential = model->potential;
    double *restrict transmissibility = darcy->transmissibility[axis], *restrict head = darcy->head[axis];
    MRCM_FOR_FACES (run, &model->grid, axis, cells) {
        for (int cell = run.first; cell < run.end; cell++)
            transmissibility[cell] =
                mrcm_in_series(lower[cell] * mobility[cell], upper[cell + stride] * mobility[cell + stride]);
        for (int cell = run.first; head && cell < run.end; cell++)
            head[cell] = (excess[cell] + excess[cell + stride]) * 0.5 * (potential[cell + stride] - potential[cell]);
    }
}

static void update_connection(mrcm_darcy *darcy, int connection)
{
    const int *cell = darcy->model->connections.cell + 2 * connection;
    const double *half = darcy->model->connections.half + 2 * connection;
    darcy->connection_transmissibility[connection] =
        mrcm_in_series(half[0] * darcy->mobility[cell[0]], half[1] * darcy->mobility[cell[1]]);
    darcy->connection_head[connection] =
        mrcm_darcy_half_head(darcy, cell[0], cell[1]) - mrcm_darcy_half_head(darcy, cell[1], cell[0]);
}

/* The reduced pressure at which an opening's cell would take nothing from it, without the well's unknown. */
static double outer_pressure(const mrcm_darcy *darcy, int index)
{
    const mrcm_model *model = darcy->model;
    const mrcm_opening *opening = &model->openings[index];
    const int well = opening->owner - MRCM_SIDES, cell = opening->cell;
    const double given =
        mrcm_darcy_has_bore(darcy, well) ? 0.0 : darcy->drive.value[opening->owner] - darcy->drive.datum;
    if (!model->has_gravity)
        return given;
    const double oil = darcy->reference_density, inward = model->potential[cell] - opening->potential;
    const double stratified = mrcm_darcy_stratified_pressure(darcy, cell);
    if (well >= 0)
        return given - (mrcm_darcy_has_bore(darcy, well) ? 0.0 : oil * model->completions[well].top_potential) +
               mrcm_bore_head(&darcy->bores, model, index, darcy->bores.is_filled[well]) - stratified;
    if (model->side_condition[opening->owner] == MRCM_SIDE_HYDROSTATIC)
        return given - oil * model->top_potential + mrcm_side_head(&darcy->sides, index) + darcy->excess[cell] * inward;
    return given - oil * opening->potential + darcy->buoyancy[cell] * inward - stratified;
}

static void link_perforation(const mrcm_darcy *darcy, int index)
{
    const mrcm_model *model = darcy->model;
    const mrcm_perforation *perforation = &darcy->perforation[index];
    const int owner = model->openings[index].owner, well = owner - MRCM_SIDES;
    const bool is_known = darcy->drive.kind[owner] == MRCM_DRIVE_PRESSURE;
    const double below = model->openings[index].potential - model->completions[well].top_potential;
    mrcm_link *link = &darcy->links[index];
    link->rate = perforation->rate;
    link->conductance = perforation->conductance;
    link->pressure = (is_known ? darcy->drive.value[owner] - mrcm_darcy_bore_datum(darcy, well) : 0.0) +
                     perforation->head - darcy->reference_density * below;
}

void mrcm_darcy_link(mrcm_darcy *darcy)
{
    const mrcm_model *model = darcy->model;
    const mrcm_drive *drive = &darcy->drive;
    const int first_perforation = darcy->perforation ? model->first_opening[MRCM_SIDES] : model->opening_count;
    for (int index = first_perforation; index < model->opening_count; index++)
        link_perforation(darcy, index);
    for (int index = 0; index < first_perforation; index++) {
        const mrcm_opening *opening = &model->openings[index];
        const bool conducts = drive->kind[opening->owner] != MRCM_DRIVE_RATES;
        mrcm_link *link = &darcy->links[index];
        link->rate = mrcm_drive_rate(drive, opening);
        link->conductance = conducts ? opening->index * darcy->mobility[link->cell] : 0.0;
        link->pressure = conducts ? outer_pressure(darcy, index) : 0.0;
    }
    for (mrcm_link *anchor = darcy->links + model->opening_count; anchor < darcy->links + darcy->link_count; anchor++) {
        const int region = model->regions.label[anchor->cell];
        const bool needed = drive->floating[region] && drive->compartment[region] == region;
        anchor->conductance = needed ? mrcm_model_best_half(model, anchor->cell) * darcy->mobility[anchor->cell] : 0.0;
    }
}

static mrcm_status weigh_outside(mrcm_darcy *darcy, mrcm_error *error)
{
    const mrcm_model *model = darcy->model;
    for (int well = 0; well < model->wells->count; well++)
        if (darcy->drive.kind[MRCM_SIDES + well] != MRCM_DRIVE_PRESSURE)
            darcy->bores.is_filled[well] = darcy->drive.value[MRCM_SIDES + well] > 0.0;
    MRCM_TRY(mrcm_weigh_bores(&darcy->bores, model, darcy->mobility, darcy->buoyancy, error));
    return mrcm_weigh_sides(&darcy->sides, model, darcy->excess, error);
}

mrcm_status mrcm_darcy_update(mrcm_darcy *darcy, const double *saturation, double time, mrcm_error *error)
{
    const mrcm_grid *grid = &darcy->model->grid;
    MRCM_TRY(mrcm_drive_set_time(&darcy->drive, darcy->model, time, error));
    const int blocks = mrcm_block_count(grid);
#pragma omp parallel for num_threads(darcy->threads) if (blocks > 1)
    for (int block = 0; block < blocks; block++)
        update_cells(darcy, saturation, mrcm_block_cells(grid, block));
    if (darcy->model->has_depths)
        MRCM_TRY(mrcm_stratify(&darcy->strata, darcy->model, darcy->buoyancy, darcy->excess, error));
#pragma omp parallel num_threads(darcy->threads) if (blocks > 1)
    {
#pragma omp for nowait
        for (int block = 0; block < blocks; block++)
            for (int index = 0; index < grid->axis_count; index++)
                update_faces(darcy, grid->axes[index], mrcm_block_cells(grid, block));
#pragma omp for
        for (int connection = 0; connection < darcy->model->connections.count; connection++)
            update_connection(darcy, connection);
    }
    if (darcy->buoyancy)
        MRCM_TRY(weigh_outside(darcy, error));
    mrcm_darcy_link(darcy);
    return MRCM_OK;
}

mrcm_status mrcm_darcy_find_bores(const mrcm_darcy *darcy, mrcm_solution *solution, mrcm_error *error)
{
    const int count = darcy->model->wells->count;
    double *drawn = memset(solution->bore, 0, 2 * sizeof *drawn * count), *conductance = drawn + count;
    for (const mrcm_link *link = darcy->links; link < darcy->links + darcy->link_count; link++) {
        if (link->well >= 0) {
            drawn[link->well] += link->conductance * (solution->pressure[link->cell] - link->pressure);
            conductance[link->well] += link->conductance;
        }
    }
    MRCM_TRY(mrcm_ranks_reduce(darcy->model->grid.ranks, MRCM_SUM, drawn, 2 * count, error));
    for (int well = 0; well < count; well++)
        solution->bore[well] = mrcm_darcy_has_bore(darcy, well)
                                   ? (drawn[well] + darcy->drive.value[MRCM_SIDES + well]) / conductance[well]
                                   : 0.0;
    return MRCM_OK;
}

void mrcm_darcy_find_inflows(const mrcm_darcy *darcy, mrcm_solution *solution)
{
    for (int index = 0; index < darcy->model->opening_count; index++) {
        const mrcm_link *link = &darcy->links[index];
        const double drop = mrcm_darcy_drop(link->well >= 0 ? solution->bore[link->well] : 0.0,
                                            solution->pressure[link->cell], link->pressure);
        solution->fluxes.inflow[index] = link->rate + link->conductance * drop;
    }
    for (int connection = 0; connection < darcy->model->connections.count; connection++)
        solution->fluxes.connection[connection] = mrcm_darcy_connection_flux(darcy, solution->pressure, connection);
    for (int cell = 0; darcy->storage && cell < darcy->model->grid.cell_count; cell++)
        solution->fluxes.released[cell] = darcy->release[cell] - darcy->storage[cell] * solution->pressure[cell];
}

/* Adding zero leaves no -0 on the grid's sides, where it would outlast this solve and tell a resumed run apart. */
void mrcm_darcy_find_fluxes(const mrcm_darcy *darcy, mrcm_solution *solution)
{
    const mrcm_grid *grid = &darcy->model->grid;
    const double *pressure = solution->pressure;
    for (int index = 0; index < grid->axis_count; index++) {
        const int axis = grid->axes[index], stride = grid->stride[axis];
        for (int cell = 0; cell < grid->cell_count; cell++)
            solution->fluxes.face[axis][cell] =
                darcy->transmissibility[axis][cell] *
                    mrcm_darcy_drop(pressure[cell], pressure[cell + stride], mrcm_darcy_head(darcy, axis, cell)) +
                0.0;
    }
    mrcm_darcy_find_inflows(darcy, solution);
}
