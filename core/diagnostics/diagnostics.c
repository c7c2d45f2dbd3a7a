#include "diagnostics/diagnostics.h"

#include "diagnostics/tracing.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct survey {
    const mrcm_model *model;
    const mrcm_fluxes *fluxes;
    double time_scale;
    mrcm_tracing tracing;
    double *traced;    /* for each node */
    double *strongest; /* for each cell: the largest tracer so far */
} survey;

static mrcm_status find_time_of_flight(survey *self, mrcm_direction direction, double *time, mrcm_error *error)
{
    const double *volume = self->model->pore_volume;
    for (int node = 0; node < self->tracing.graph.node_count; node++)
        self->traced[node] = mrcm_node_volume(&self->tracing.graph, node);
    MRCM_TRY(mrcm_trace(&self->tracing, direction, self->traced, error));
    /* Upwinding gives the time at which fluid leaves a cell; it passed the centre half its stay earlier. */
    for (int cell = 0; cell < self->model->grid.cell_count; cell++)
        if (volume[cell] > 0.0)
            time[cell] = mrcm_clamp(self->traced[cell] - 0.5 * volume[cell] / self->tracing.throughput[cell], 0.0,
                                    MRCM_LONGEST_FLIGHT * self->time_scale);
    return MRCM_OK;
}

/* Marks what enters through a side, or a well from the surface, and says whether anything does. */
static bool inject_tracer(survey *self, mrcm_direction direction, int owner)
{
    const mrcm_flux_graph *graph = &self->tracing.graph;
    const mrcm_cell_range ports = mrcm_owner_ports(graph, owner);
    bool injected = false;
    for (int port = ports.first; port < ports.end; port++) {
        const double rate = direction * graph->port_inflow[port];
        if (!(rate > 0.0))
            continue;
        if (!injected)
            memset(self->traced, 0, graph->node_count * sizeof *self->traced);
        self->traced[mrcm_port_node(graph, port)] += rate;
        injected = true;
    }
    return injected;
}

/* Cells on a line of symmetry go to its two sides in turn, whatever rounding says. */
static bool wins(const mrcm_grid *grid, int cell, double share, double strongest)
{
    if (fabs(share - strongest) > 1e-6)
        return share > strongest;
    return (mrcm_grid_index(grid, cell, 0) + mrcm_grid_index(grid, cell, 1) + mrcm_grid_index(grid, cell, 2)) % 2;
}

static mrcm_status find_regions(survey *self, mrcm_direction direction, double *region, mrcm_error *error)
{
    const mrcm_grid *grid = &self->model->grid;
    /* Where the tracers sum to 1, the strongest is at least twice this. */
    for (int cell = 0; cell < grid->cell_count; cell++)
        self->strongest[cell] = 0.5 / self->model->owner_count;
    for (int owner = 0; owner < self->model->owner_count; owner++) {
        if (!inject_tracer(self, direction, owner))
            continue;
        MRCM_TRY(mrcm_trace(&self->tracing, direction, self->traced, error));
        for (int cell = 0; cell < grid->cell_count; cell++)
            if (wins(grid, cell, self->traced[cell], self->strongest[cell])) {
                self->strongest[cell] = self->traced[cell];
                region[cell] = owner + 1;
            }
    }
    return MRCM_OK;
}

typedef struct passage {
    double time, volume;
} passage;

static int by_time(const void *first, const void *second)
{
    const double one = ((const passage *)first)->time, other = ((const passage *)second)->time;
    return (one > other) - (one < other);
}

/* Twice the area between the diagonal and the curve of flow capacity against storage capacity, fastest cells first. */
static mrcm_status find_lorenz_coefficient(const mrcm_model *model, const double *forward, const double *backward,
                                           mrcm_arena *scratch, double *coefficient, mrcm_error *error)
{
    passage *passages = NULL;
    MRCM_NEW(scratch, passages, model->grid.cell_count, error);
    int count = 0;
    for (int cell = 0; cell < model->grid.cell_count; cell++)
        if (model->pore_volume[cell] > 0.0)
            passages[count++] = (passage){forward[cell] + backward[cell], model->pore_volume[cell]};
    qsort(passages, count, sizeof *passages, by_time);
    double flow = 0.0, storage = 0.0, area = 0.0;
    for (int index = 0; index < count; index++) {
        const double volume = passages[index].volume, rate = volume / passages[index].time;
        area += (flow + 0.5 * rate) * volume;
        flow += rate;
        storage += volume;
    }
    *coefficient = mrcm_clamp(2.0 * area / (flow * storage) - 1.0, 0.0, 1.0);
    return MRCM_OK;
}

static mrcm_status run_survey(survey *self, mrcm_fields *fields, mrcm_arena *arena, mrcm_arena *scratch,
                              double *lorenz_coefficient, mrcm_error *error)
{
    static const char *const names[] = {"ForwardTimeOfFlight", "BackwardTimeOfFlight", "SweepRegion", "DrainageRegion"};
    const int cell_count = self->model->grid.cell_count;
    double *arrays[4];
    for (int index = 0; index < 4; index++) {
        arrays[index] = mrcm_fields_add(fields, arena, names[index], 1, cell_count, error);
        if (!arrays[index])
            return MRCM_NO_MEMORY;
    }
    MRCM_NEW(scratch, self->strongest, cell_count, error);
    MRCM_TRY(mrcm_tracing_init(&self->tracing, self->model, self->fluxes, self->time_scale, scratch, error));
    MRCM_NEW(scratch, self->traced, self->tracing.graph.node_count, error);
    MRCM_TRY(find_time_of_flight(self, MRCM_DOWNSTREAM, arrays[0], error));
    MRCM_TRY(find_time_of_flight(self, MRCM_UPSTREAM, arrays[1], error));
    MRCM_TRY(find_regions(self, MRCM_DOWNSTREAM, arrays[2], error));
    MRCM_TRY(find_regions(self, MRCM_UPSTREAM, arrays[3], error));
    if (!lorenz_coefficient)
        return MRCM_OK;
    return find_lorenz_coefficient(self->model, arrays[0], arrays[1], scratch, lorenz_coefficient, error);
}

mrcm_status mrcm_diagnose(const mrcm_model *model, const mrcm_fluxes *fluxes, mrcm_fields *fields, mrcm_arena *arena,
                          double *lorenz_coefficient, mrcm_error *error)
{
    survey self = {model, fluxes, .time_scale = model->total_pore_volume / fluxes->injection};
    if (!isnormal(self.time_scale * MRCM_LONGEST_FLIGHT))
        return mrcm_fail(error, MRCM_BAD_INPUT,
                         "there is no injection, so there is no time of flight: inject through a side or a well");
    mrcm_arena scratch = {0};
    const mrcm_status status = run_survey(&self, fields, arena, &scratch, lorenz_coefficient, error);
    mrcm_arena_release(&scratch);
    return status;
}
