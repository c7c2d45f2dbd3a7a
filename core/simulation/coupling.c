#include "simulation/coupling.h"

#include "base/text.h"

#include <math.h>
#include <omp.h>
#include <string.h>

enum { MOST_OUTER_ITERATIONS = 50, PATIENCE = 8 };

static mrcm_status init_outer_loop(mrcm_coupling *coupling, mrcm_arena *arena, mrcm_error *error)
{
    const mrcm_model *model = coupling->model;
    const int cell_count = model->grid.cell_count;
    MRCM_TRY(mrcm_fluxes_init(&coupling->flow.fluxes, model, arena, error));
    MRCM_NEW(arena, coupling->flow.well_pressure, model->wells->count, error);
    MRCM_NEW(arena, coupling->iterate, cell_count, error);
    return mrcm_accelerator_init(&coupling->accelerator, coupling->options->acceleration, cell_count, arena, error);
}

mrcm_status mrcm_coupling_init(mrcm_coupling *coupling, const mrcm_model *model, const mrcm_options *options,
                               mrcm_arena *arena, mrcm_error *error)
{
    coupling->model = model;
    coupling->options = options;
    MRCM_TRY(mrcm_flow_solver_create(model, options, &coupling->solver, error));
    MRCM_TRY(mrcm_transport_create(model, options, &coupling->transport, error));
    MRCM_TRY(mrcm_grid_new_padded(&model->grid, arena, &coupling->saturation, error));
    MRCM_TRY(mrcm_grid_new_padded(&model->grid, arena, &coupling->next, error));
    return options->scheme == MRCM_SCHEME_SFI ? init_outer_loop(coupling, arena, error) : MRCM_OK;
}

void mrcm_coupling_release(mrcm_coupling *coupling)
{
    if (coupling->transport)
        mrcm_transport_destroy(coupling->transport);
    if (coupling->solver)
        mrcm_flow_solver_destroy(coupling->solver);
}

static mrcm_status update_flow(mrcm_coupling *coupling, const double *saturation, double time, mrcm_space_policy policy,
                               const mrcm_flow_state **flow, mrcm_error *error)
{
    const double began = omp_get_wtime();
    MRCM_TRY(mrcm_flow_solver_update(coupling->solver, saturation, mrcm_just_after(time), policy, flow, error));
    coupling->work.flow_seconds += omp_get_wtime() - began;
    coupling->work.fine_solves += (*flow)->fine_solves;
    return MRCM_OK;
}

mrcm_status mrcm_coupling_solve_flow(mrcm_coupling *coupling, double time, mrcm_error *error)
{
    const mrcm_flow_state *flow;
    MRCM_TRY(update_flow(coupling, coupling->saturation, time, MRCM_SPACES_ADAPT, &flow, error));
    if (coupling->options->scheme == MRCM_SCHEME_SI) {
        coupling->flow = *flow;
        return MRCM_OK;
    }
    mrcm_fluxes_copy(coupling->model, &flow->fluxes, &coupling->flow.fluxes);
    for (int well = 0; well < coupling->model->wells->count; well++)
        coupling->flow.well_pressure[well] = flow->well_pressure[well];
    coupling->flow.error_bound = flow->error_bound;
    return MRCM_OK;
}

/* Infinite if time is in PVI and nothing is injected. */
static double time_scale(const mrcm_coupling *coupling, const mrcm_flow_state *flow)
{
    if (coupling->options->time_unit == MRCM_TIME_PHYSICAL)
        return 1.0;
    return coupling->model->total_pore_volume / mrcm_fluxes_injection(coupling->model, &flow->fluxes);
}

mrcm_status mrcm_coupling_time_scale(const mrcm_coupling *coupling, double *scale, mrcm_error *error)
{
    *scale = time_scale(coupling, &coupling->flow);
    if (!isfinite(*scale))
        return mrcm_fail(error, MRCM_BAD_INPUT,
                         "TimeUnit is PVI, but there is no injection, so time cannot advance; inject through a side or "
                         "a well, or set TimeUnit to Time");
    return MRCM_OK;
}

/* The typical change weighs each cell's change by the water that it took or lost, so that neither the many cells at
 * rest nor a few tiny ones count. */
static void measure_change(const mrcm_coupling *coupling, mrcm_step *step)
{
    const double *volume = coupling->model->pore_volume, *before = coupling->saturation, *after = coupling->next;
    const int cell_count = coupling->model->grid.cell_count;
    double gain = 0.0, moved = 0.0, weighted = 0.0;
#pragma omp simd reduction(+ : gain, moved, weighted)
    for (int cell = 0; cell < cell_count; cell++) {
        const double change = after[cell] - before[cell], water = volume[cell] * change;
        gain += water;
        moved += fabs(water);
        weighted += water * change;
    }
    step->water_gain = gain;
    step->saturation_change = moved > 0.0 ? weighted / moved : 0.0;
}

/* `next` holds the first guess. */
static mrcm_status move_water(mrcm_coupling *coupling, const mrcm_flow_state *flow, mrcm_step *step,
                              const mrcm_monitor *monitor, mrcm_error *error)
{
    step->flow = flow;
    step->duration = (step->end - step->start) * time_scale(coupling, flow);
    if (!isfinite(step->duration)) {
        step->failure = "it takes for ever to inject that much";
        return MRCM_OK;
    }
    const double began = omp_get_wtime();
    mrcm_transport_report report;
    MRCM_TRY(mrcm_transport_step(coupling->transport, &flow->fluxes, step->duration, coupling->saturation,
                                 coupling->next, monitor, &report, error));
    coupling->work.transport_seconds += omp_get_wtime() - began;
    coupling->work.newton_iterations += report.iterations;
    step->failure = report.failure;
    step->water_inflow = report.water_inflow;
    if (step->failure)
        return MRCM_OK;
    measure_change(coupling, step);
    if (!isfinite(step->water_gain))
        step->failure = "the saturation is not a number";
    return MRCM_OK;
}

mrcm_status mrcm_coupling_predict(mrcm_coupling *coupling, mrcm_step *step, const mrcm_monitor *monitor,
                                  mrcm_error *error)
{
    memcpy(coupling->next, coupling->saturation, coupling->model->grid.cell_count * sizeof(double));
    return move_water(coupling, &coupling->flow, step, monitor, error);
}

/* How far the saturation that transport gave is from the one that its flow was solved for. */
static double outer_residual(const mrcm_coupling *coupling)
{
    double largest = 0.0;
    for (int cell = 0; cell < coupling->model->grid.cell_count; cell++) {
        const double difference = fabs(coupling->next[cell] - coupling->iterate[cell]);
        largest = difference > largest ? difference : largest;
    }
    return largest;
}

/* The answer is always one that transport gave, never an extrapolated one, so it conserves water. */
mrcm_status mrcm_coupling_correct(mrcm_coupling *coupling, mrcm_step *step, const mrcm_monitor *monitor,
                                  mrcm_error *error)
{
    memcpy(coupling->iterate, coupling->saturation, coupling->model->grid.cell_count * sizeof(double));
    mrcm_accelerator_restart(&coupling->accelerator);
    double best = INFINITY;
    int best_iteration = 0;
    for (int iteration = 1; !step->failure; iteration++) {
        const double residual = outer_residual(coupling);
        if (residual <= coupling->options->outer_tolerance)
            break;
        if (residual < best) {
            best = residual;
            best_iteration = iteration;
        }
        if (iteration == MOST_OUTER_ITERATIONS || iteration == best_iteration + PATIENCE) {
            step->failure = "SFI's outer iterations stalled above OuterTolerance";
            break;
        }
        char text[40];
        mrcm_format(text, sizeof text, "outer iteration %d", iteration + 1);
        MRCM_TRY(mrcm_report_progress(monitor, 0.0, text, error));
        mrcm_accelerate(&coupling->accelerator, coupling->next, coupling->iterate);
        const mrcm_flow_state *flow;
        MRCM_TRY(update_flow(coupling, coupling->iterate, step->start, MRCM_SPACES_HOLD, &flow, error));
        coupling->work.outer_iterations++;
        MRCM_TRY(move_water(coupling, flow, step, monitor, error));
    }
    return MRCM_OK;
}

void mrcm_coupling_accept(mrcm_coupling *coupling)
{
    double *spare = coupling->saturation;
    coupling->saturation = coupling->next;
    coupling->next = spare;
}
