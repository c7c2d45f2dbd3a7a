#include "flow/output.h"

#include "model/grid/blocks.h"

#include <math.h>
#include <string.h>

static double full_pressure(const mrcm_darcy *darcy, const mrcm_solution *solution, int cell)
{
    return solution->pressure[cell] + mrcm_darcy_reference_pressure(darcy, cell);
}

mrcm_status mrcm_output_levels(const mrcm_darcy *darcy, const mrcm_solution *solution, double *level, mrcm_error *error)
{
    const mrcm_grid *grid = &darcy->model->grid;
    const mrcm_regions *regions = &darcy->model->regions;
    const mrcm_drive *drive = &darcy->drive;
    double *cells = level + regions->count;
    memset(level, 0, 2 * sizeof *level * regions->count);
    if (!memchr(drive->floating, true, regions->count))
        return MRCM_OK;
    MRCM_FOR_OWN (run, grid, 0, grid->cell_count) {
        for (int cell = run.first; cell < run.end;) {
            const int region = regions->label[cell], first = cell;
            double sum = 0.0;
            for (; cell < run.end && regions->label[cell] == region; cell++)
                sum +=
                    darcy->guess ? solution->pressure[cell] - darcy->guess[cell] : full_pressure(darcy, solution, cell);
            if (region >= 0 && drive->floating[region]) {
                level[drive->compartment[region]] += sum;
                cells[drive->compartment[region]] += cell - first;
            }
        }
    }
    MRCM_TRY(mrcm_ranks_reduce(grid->ranks, MRCM_SUM, level, 2 * regions->count, error));
    for (int region = 0; region < regions->count; region++)
        level[region] = cells[region] > 0.0 ? level[region] / cells[region] : level[drive->compartment[region]];
    return MRCM_OK;
}

void mrcm_output_pressures(const mrcm_darcy *darcy, const mrcm_solution *solution, const double *level,
                           mrcm_cell_range cells, double *pressure)
{
    for (int cell = cells.first; cell < cells.end; cell++) {
        const int region = darcy->model->regions.label[cell];
        pressure[cell] = region < 0 ? 0.0 : full_pressure(darcy, solution, cell) - level[region];
    }
}

static double bottom_hole_pressure(const mrcm_darcy *darcy, const mrcm_solution *solution, const double *level,
                                   int well, int top)
{
    if (darcy->drive.kind[MRCM_SIDES + well] == MRCM_DRIVE_PRESSURE)
        return darcy->drive.value[MRCM_SIDES + well];
    if (darcy->perforation && mrcm_darcy_has_bore(darcy, well))
        return solution->bore[well] + mrcm_darcy_bore_datum(darcy, well) - level[darcy->model->regions.label[top]];
    const double reduced = mrcm_darcy_has_bore(darcy, well)
                               ? solution->bore[well] - mrcm_darcy_stratified_pressure(darcy, top)
                               : solution->pressure[top];
    return reduced + mrcm_darcy_reference_pressure(darcy, top) - level[darcy->model->regions.label[top]];
}

mrcm_status mrcm_output_well_pressures(const mrcm_darcy *darcy, const mrcm_solution *solution, const double *level,
                                       double *well_pressure, mrcm_error *error)
{
    const mrcm_model *model = darcy->model;
    for (int well = 0; well < model->wells->count; well++) {
        const int top = model->completions[well].top;
        well_pressure[well] =
            top < 0 ? 0.0 : bottom_hole_pressure(darcy, solution, level, well, darcy->links[top].cell);
    }
    return mrcm_ranks_reduce(model->grid.ranks, MRCM_SUM, well_pressure, model->wells->count, error);
}

/* A cell's velocity is the mean of those through its two faces. */
static double velocity_per_flux(const mrcm_model *model, int axis, int cell)
{
    const double area = mrcm_model_area(model, axis, cell);
    return area > 0.0 ? 0.5 / (model->units.volume * area) : 0.0;
}

static void write_faces(const mrcm_model *model, const mrcm_fluxes *fluxes, mrcm_cell_range cells, double *velocity,
                        double *face_flux)
{
    for (int axis = 0; axis < 3; axis++) {
        const double *flux = fluxes->face[axis];
        const int stride = model->grid.stride[axis];
        double scale = velocity_per_flux(model, axis, cells.first);
        for (int cell = cells.first; cell < cells.end; cell++) {
            const double lower = flux ? flux[cell - stride] : 0.0, upper = flux ? flux[cell] : 0.0;
            scale = model->size ? velocity_per_flux(model, axis, cell) : scale;
            velocity[3 * (size_t)cell + axis] = scale * (lower + upper);
            if (face_flux) {
                face_flux[6 * (size_t)cell + 2 * axis] = 0.0 - lower;
                face_flux[6 * (size_t)cell + 2 * axis + 1] = upper;
            }
        }
    }
}

static void add_outflow(const mrcm_model *model, int cell, int side, double outflow, double *velocity,
                        double *face_flux)
{
    velocity[3 * (size_t)cell + side / 2] += velocity_per_flux(model, side / 2, cell) * (side % 2 ? outflow : -outflow);
    if (face_flux)
        face_flux[6 * (size_t)cell + side] += outflow;
}

/* From components along the cells' own axes to those along x, y and z. */
static void turn_velocity(const mrcm_model *model, double *velocity)
{
    for (size_t cell = 0; cell < (size_t)model->grid.cell_count; cell++) {
        const double *direction = model->directions + 9 * cell;
        double *vector = velocity + 3 * cell;
        const double i = vector[0], j = vector[1], k = vector[2];
        for (int axis = 0; axis < 3; axis++)
            vector[axis] = i * direction[axis] + j * direction[3 + axis] + k * direction[6 + axis];
    }
}

mrcm_status mrcm_output_fields(const mrcm_darcy *darcy, const mrcm_solution *solution, const double *level,
                               mrcm_fields *fields, mrcm_error *error)
{
    const mrcm_model *model = darcy->model;
    double *pressure = mrcm_fields_edit(fields, "Pressure"), *velocity = mrcm_fields_edit(fields, "Velocity");
    double *face_flux = mrcm_fields_edit(fields, "FaceFlux");
    const int blocks = mrcm_block_count(&model->grid);
#pragma omp parallel for num_threads(darcy->threads) if (blocks > 1)
    for (int block = 0; block < blocks; block++) {
        const mrcm_cell_range cells = mrcm_block_cells(&model->grid, block);
        mrcm_output_pressures(darcy, solution, level, cells, pressure);
        write_faces(model, &solution->fluxes, cells, velocity, face_flux);
    }
    for (int opening = 0; opening < model->first_opening[MRCM_SIDES]; opening++)
        add_outflow(model, model->openings[opening].cell, model->openings[opening].owner,
                    -solution->fluxes.inflow[opening], velocity, face_flux);
    const mrcm_connections *connections = &model->connections;
    for (int end = 0; end < 2 * connections->count; end++)
        add_outflow(model, connections->cell[end], mrcm_connections_side(connections, &model->grid, end),
                    mrcm_fluxes_outflow(&solution->fluxes, end), velocity, face_flux);
    if (model->directions)
        turn_velocity(model, velocity);
    MRCM_TRY(mrcm_grid_exchange_tuples(&model->grid, velocity, 3, error));
    return face_flux ? mrcm_grid_exchange_tuples(&model->grid, face_flux, 6, error) : MRCM_OK;
}
