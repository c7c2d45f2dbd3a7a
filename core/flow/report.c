#include "flow/report.h"

#include "flow/blocks.h"

#include <string.h>

/* A well may take fluid from one layer and give it to another. What it gives is the mix of all that it takes. */
static double well_fraction(const mrcm_model *model, int owner, const double *saturation, const mrcm_fluxes *fluxes)
{
    double net = 0.0, taken = 0.0, water = 0.0;
    for (int opening = model->first_opening[owner]; opening < model->first_opening[owner + 1]; opening++) {
        const double inflow = fluxes->inflow[opening];
        net += inflow;
        if (inflow < 0.0) {
            taken -= inflow;
            water -= inflow * mrcm_fluid_fraction(&model->fluid, saturation[model->openings[opening].cell]);
        }
    }
    const double injected = net > 0.0 ? net : 0.0;
    return taken > 0.0 ? (water + injected * model->injected_fraction) / (taken + injected) : model->injected_fraction;
}

void mrcm_report_water_fractions(const mrcm_darcy *darcy, const double *saturation, mrcm_fluxes *fluxes)
{
    const mrcm_model *model = darcy->model;
    for (int owner = 0; owner < model->owner_count; owner++) {
        const double fraction =
            owner < MRCM_SIDES ? model->injected_fraction : well_fraction(model, owner, saturation, fluxes);
        for (int opening = model->first_opening[owner]; opening < model->first_opening[owner + 1]; opening++)
            fluxes->water_fraction[opening] = fraction;
    }
}

static double full_pressure(const mrcm_darcy *darcy, const mrcm_solution *solution, int cell)
{
    return solution->pressure[cell] +
           (darcy->buoyancy ? mrcm_darcy_reference_pressure(darcy, cell) : darcy->drive.datum);
}

void mrcm_report_levels(const mrcm_darcy *darcy, const mrcm_solution *solution, double *level)
{
    const mrcm_regions *regions = &darcy->model->regions;
    const mrcm_drive *drive = &darcy->drive;
    const int cell_count = darcy->model->grid.cell_count;
    double *cells = level + regions->count;
    memset(level, 0, 2 * sizeof *level * regions->count);
    if (!memchr(drive->floating, true, regions->count))
        return;
    for (int cell = 0; cell < cell_count;) {
        const int region = regions->label[cell], first = cell;
        double sum = 0.0;
        for (; cell < cell_count && regions->label[cell] == region; cell++)
            sum += full_pressure(darcy, solution, cell);
        if (region >= 0 && drive->floating[region]) {
            level[drive->compartment[region]] += sum;
            cells[drive->compartment[region]] += cell - first;
        }
    }
    for (int region = 0; region < regions->count; region++)
        level[region] = cells[region] > 0.0 ? level[region] / cells[region] : level[drive->compartment[region]];
}

void mrcm_report_well_pressures(const mrcm_darcy *darcy, const mrcm_solution *solution, const double *level,
                                double *well_pressure)
{
    const mrcm_model *model = darcy->model;
    for (int well = 0; well < model->wells->count; well++) {
        const int top = darcy->links[mrcm_darcy_top_opening(darcy, well)].cell, owner = MRCM_SIDES + well;
        const double reduced = mrcm_darcy_has_bore(darcy, well) ? solution->bore[well] : solution->pressure[top];
        well_pressure[well] = reduced + mrcm_darcy_reference_pressure(darcy, top) - level[model->regions.label[top]];
        if (darcy->drive.kind[owner] == MRCM_DRIVE_PRESSURE)
            well_pressure[well] = darcy->drive.value[owner];
    }
}

/* A cell's velocity is the mean of those through its two faces. */
static double velocity_per_flux(const mrcm_model *model, int axis)
{
    return 0.5 / (model->units.volume * mrcm_grid_face_area(&model->grid, axis));
}

static void write_faces(const mrcm_model *model, const mrcm_fluxes *fluxes, mrcm_block_range cells, double *velocity,
                        double *face_flux)
{
    for (int axis = 0; axis < 3; axis++) {
        const double *flux = fluxes->face[axis], scale = velocity_per_flux(model, axis);
        const int stride = model->grid.stride[axis];
        for (int cell = cells.first; cell < cells.end; cell++) {
            const double lower = flux ? flux[cell - stride] : 0.0, upper = flux ? flux[cell] : 0.0;
            velocity[3 * (size_t)cell + axis] = scale * (lower + upper);
            if (face_flux) {
                face_flux[6 * (size_t)cell + 2 * axis] = 0.0 - lower;
                face_flux[6 * (size_t)cell + 2 * axis + 1] = upper;
            }
        }
    }
}

void mrcm_report_fields(const mrcm_darcy *darcy, const mrcm_solution *solution, const double *level,
                        mrcm_fields *fields)
{
    const mrcm_model *model = darcy->model;
    double *pressure = mrcm_fields_edit(fields, "Pressure"), *velocity = mrcm_fields_edit(fields, "Velocity");
    double *face_flux = mrcm_fields_edit(fields, "FaceFlux");
    const int blocks = mrcm_block_count(&model->grid);
#pragma omp parallel for num_threads(darcy->threads) if (blocks > 1)
    for (int block = 0; block < blocks; block++) {
        const mrcm_block_range cells = mrcm_block_cells(&model->grid, block);
        for (int cell = cells.first; cell < cells.end; cell++) {
            const int region = model->regions.label[cell];
            pressure[cell] = region < 0 ? 0.0 : full_pressure(darcy, solution, cell) - level[region];
        }
        write_faces(model, &solution->fluxes, cells, velocity, face_flux);
    }
    for (int opening = 0; opening < model->first_opening[MRCM_SIDES]; opening++) {
        const size_t cell = model->openings[opening].cell;
        const int side = model->openings[opening].owner;
        const double outflow = -solution->fluxes.inflow[opening];
        velocity[3 * cell + side / 2] += velocity_per_flux(model, side / 2) * (side % 2 ? outflow : -outflow);
        if (face_flux)
            face_flux[6 * cell + side] = outflow;
    }
}
