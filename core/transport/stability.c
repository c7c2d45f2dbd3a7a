#include "transport/stability.h"

#include "transport/lanes.h"

enum { SAMPLES = 4096, BLOCK = 512 };

mrcm_slopes mrcm_slopes_at(const mrcm_fluid *fluid, double saturation)
{
    const mrcm_mobility mobility = mrcm_fluid_mobility(fluid, saturation);
    const double oil = mrcm_share(mrcm_fluid_mobility(fluid, 0.0).oil, mobility.water);
    const double water = mrcm_share(mrcm_fluid_mobility(fluid, 1.0).water, mobility.oil);
    return (mrcm_slopes){mrcm_fraction_slope(mobility), oil * oil * mobility.water_slope,
                         -water * water * mobility.oil_slope};
}

static void include_slopes(mrcm_stability *stability, const mrcm_fluid *fluid, double saturation)
{
    const mrcm_slopes most = stability->steepest, here = mrcm_slopes_at(fluid, saturation);
    stability->steepest =
        (mrcm_slopes){fmax(most.flow, here.flow), fmax(most.sinking, here.sinking), fmax(most.rising, here.rising)};
}

void mrcm_stability_init(mrcm_stability *stability, const mrcm_model *model, int threads)
{
    const mrcm_fluid *fluid = &model->fluid;
    *stability =
        (mrcm_stability){.tiny_volume = 1e-3 * model->total_pore_volume / model->active_count, .threads = threads};
    for (int sample = 0; sample <= SAMPLES; sample++)
        include_slopes(stability, fluid, mrcm_fluid_sample(fluid, sample, SAMPLES));
    for (int row = 0; row < fluid->table.rows; row++) {
        include_slopes(stability, fluid, fluid->table.saturation[row]);
        include_slopes(stability, fluid, nextafter(fluid->table.saturation[row], 0.0));
    }
}

MRCM_VECTORISED static void find_slopes(mrcm_slopes unit, const mrcm_problem *problem, const mrcm_fluxes *fluxes,
                                        int first, int count, double *restrict slope)
{
    const mrcm_connections *connections = &problem->model->connections;
    const mrcm_stencil flow = mrcm_stencil_of(&problem->model->grid, fluxes->face), buoyancy = problem->buoyancy.faces;
    for (int index = 0; index < count; index++)
        slope[index] = 0.0;
    for (int axis = 0; axis < flow.axes; axis++)
        for (int index = 0; index < count; index++)
            slope[index] += unit.flow * mrcm_faces_along(&flow, axis, first + index).outflow;
    for (int axis = 0; axis < buoyancy.axes; axis++) {
        for (int index = 0; index < count; index++) {
            const mrcm_face_pair sinks = mrcm_faces_along(&buoyancy, axis, first + index);
            slope[index] += unit.sinking * sinks.outflow + unit.rising * (sinks.inflow[0] + sinks.inflow[1]);
        }
    }
    for (int index = 0; connections->count > 0 && index < count; index++) {
        MRCM_FOR_ENDS (end, connections, first + index) {
            const double sinks_in = problem->buoyancy.through_arc[problem->graph.arc_at_end[end]];
            slope[index] += unit.flow * mrcm_positive_part(mrcm_fluxes_outflow(fluxes, end)) +
                            (sinks_in > 0.0 ? unit.rising : -unit.sinking) * sinks_in;
        }
    }
}

void mrcm_sum_slopes(mrcm_slopes unit, const mrcm_problem *problem, const mrcm_fluxes *fluxes, mrcm_cell_range cells,
                     double *slope)
{
    find_slopes(unit, problem, fluxes, cells.first, cells.end - cells.first, slope);
}

/* The greater of `fastest` and the cell's own rate of change; infinity if its slope is not a number. */
static inline double faster(const mrcm_stability *stability, double fastest, double slope, double volume)
{
    if (slope <= fastest * volume || volume < stability->tiny_volume)
        return fastest;
    return isnan(slope) ? INFINITY : slope / volume;
}

mrcm_status mrcm_stable_step(const mrcm_stability *stability, const mrcm_problem *problem, const mrcm_fluxes *fluxes,
                             double *step, mrcm_error *error)
{
    const mrcm_model *model = problem->model;
    const int cell_count = model->grid.cell_count;
    double fastest = 0.0;
#pragma omp parallel for schedule(static) reduction(max : fastest) num_threads(stability->threads)
    for (int first = 0; first < cell_count; first += BLOCK) {
        const int count = cell_count - first < BLOCK ? cell_count - first : BLOCK;
        double slope[BLOCK], in_block = 0.0;
        find_slopes(stability->steepest, problem, fluxes, first, count, slope);
        for (int index = 0; index < count; index++)
            in_block = faster(stability, in_block, slope[index], model->pore_volume[first + index]);
        fastest = fmax(fastest, in_block);
    }
    for (int opening = 0; opening < model->opening_count; opening++) {
        const int cell = model->openings[opening].cell;
        double slope = 0.0;
        find_slopes(stability->steepest, problem, fluxes, cell, 1, &slope);
        for (int next = problem->graph.first_port[cell]; next; next = problem->graph.next_port[next - 1])
            slope += stability->steepest.flow * mrcm_positive_part(-fluxes->inflow[next - 1]);
        fastest = faster(stability, fastest, slope, model->pore_volume[cell]);
    }
    MRCM_TRY(mrcm_ranks_reduce(model->grid.ranks, MRCM_GREATEST, &fastest, 1, error));
    *step = isinf(fastest) ? NAN : 1.0 / fastest;
    return MRCM_OK;
}
