#include "simulation/coupling.h"

#include "base/text.h"
#include "base/threads.h"
#include "model/blocks.h"

#include <math.h>
#include <omp.h>
#include <string.h>

enum { MOST_OUTER_ITERATIONS = 50, PATIENCE = 8 };

/* With fewer, waking a thread costs more than a pass over its cells. */
enum { BLOCKS_PER_THREAD = 16 };

/* Sums over cells of the water that each took: as it is, without its sign, and times its change of saturation. */
struct mrcm_change {
    double gain, moved, weighted;
};

/* Most of the error in time is implicit transport's smearing, which costs less to reduce than a flow solve does. So
 * transport crosses an adaptive step in parts. SFI's equations are those of a whole step, and Explicit has its own. */
static int parts_of_a_step(const mrcm_options *options)
{
    const bool divided = options->step_control == MRCM_STEPS_ADAPTIVE && options->scheme == MRCM_SCHEME_SI &&
                         options->transport_solver != MRCM_TRANSPORT_EXPLICIT;
    return divided ? 4 : 1;
}

/* Where gravity holds the fluid at rest against a pressure condition, rounding leaves a trace of inflow. This is far
 * above that trace, and far below what the fluid's weight could drive through the same openings. */
static mrcm_status find_least_injection(const mrcm_model *model, double *least, mrcm_error *error)
{
    const mrcm_fluid *fluid = &model->fluid;
    double head = 0.0, index = 0.0;
    for (int axis = 0; axis < 3; axis++)
        head += fabs(model->gravity[axis]) * model->grid.whole[axis] * model->grid.spacing[axis];
    for (int opening = 0; opening < model->opening_count; opening++) {
        const int owner = model->openings[opening].owner;
        if (owner < MRCM_SIDES ? model->side_condition[owner] == MRCM_SIDE_PRESSURE
                               : model->wells->well[owner - MRCM_SIDES].radius > 0.0)
            index += model->openings[opening].index;
    }
    const double mobility = fmax(fluid->water_scale, fluid->oil_scale);
    *least = 1e-12 * index * mobility * fmax(fluid->water_density, fluid->oil_density) * head;
    return mrcm_ranks_reduce(model->grid.ranks, MRCM_SUM, least, 1, error);
}

static mrcm_status init_outer_loop(mrcm_coupling *coupling, mrcm_arena *arena, mrcm_error *error)
{
    const mrcm_model *model = coupling->model;
    MRCM_TRY(mrcm_fluxes_init(&coupling->flow.fluxes, model, arena, error));
    MRCM_NEW(arena, coupling->flow.well_pressure, model->wells->count, error);
    MRCM_NEW(arena, coupling->iterate, model->grid.cell_count, error);
    return mrcm_accelerator_init(&coupling->accelerator, coupling->options->acceleration, &model->grid,
                                 coupling->threads, arena, error);
}

mrcm_status mrcm_coupling_init(mrcm_coupling *coupling, const mrcm_model *model, const mrcm_options *options,
                               mrcm_arena *arena, mrcm_error *error)
{
    coupling->model = model;
    coupling->options = options;
    coupling->parts = parts_of_a_step(options);
    MRCM_TRY(find_least_injection(model, &coupling->least_injection, error));
    const int blocks = mrcm_block_count(&model->grid), useful_threads = 1 + blocks / BLOCKS_PER_THREAD;
    const int threads = mrcm_thread_count(options, model->grid.ranks);
    coupling->threads = threads < useful_threads ? threads : useful_threads;
    MRCM_NEW(arena, coupling->block_change, blocks, error);
    MRCM_TRY(mrcm_flow_solver_create(model, options, &coupling->solver, error));
    MRCM_TRY(mrcm_transport_create(model, options, &coupling->transport, error));
    MRCM_TRY(mrcm_grid_new_padded(&model->grid, arena, &coupling->saturation, error));
    MRCM_TRY(mrcm_grid_new_padded(&model->grid, arena, &coupling->next, error));
    MRCM_NEW(arena, coupling->water_inflow, model->opening_count, error);
    if (coupling->parts > 1)
        MRCM_TRY(mrcm_grid_new_padded(&model->grid, arena, &coupling->midway, error));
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
    const double injection = flow->fluxes.injection;
    return injection > coupling->least_injection ? coupling->model->total_pore_volume / injection : INFINITY;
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

static mrcm_change change_in_block(const mrcm_coupling *coupling, int block)
{
    const double *volume = coupling->model->pore_volume, *before = coupling->saturation, *after = coupling->next;
    const mrcm_cell_range cells = mrcm_block_cells(&coupling->model->grid, block);
    double gain = 0.0, moved = 0.0, weighted = 0.0;
    MRCM_FOR_OWN (run, &coupling->model->grid, cells.first, cells.end) {
#pragma omp simd reduction(+ : gain, moved, weighted)
        for (int cell = run.first; cell < run.end; cell++) {
            const double change = after[cell] - before[cell], water = volume[cell] * change;
            gain += water;
            moved += fabs(water);
            weighted += water * change;
        }
    }
    return (mrcm_change){gain, moved, weighted};
}

/* The typical change weighs each cell's change by the water that it took or lost, so that neither the many cells at
 * rest nor a few tiny ones count. */
static mrcm_status measure_change(const mrcm_coupling *coupling, mrcm_step *step, mrcm_error *error)
{
    const int blocks = mrcm_block_count(&coupling->model->grid);
#pragma omp parallel for schedule(static) num_threads(coupling->threads)
    for (int block = 0; block < blocks; block++)
        coupling->block_change[block] = change_in_block(coupling, block);

    enum { GAIN, MOVED, WEIGHTED, SUMS };
    double sum[SUMS] = {0};
    for (int block = 0; block < blocks; block++) {
        sum[GAIN] += coupling->block_change[block].gain;
        sum[MOVED] += coupling->block_change[block].moved;
        sum[WEIGHTED] += coupling->block_change[block].weighted;
    }
    MRCM_TRY(mrcm_ranks_reduce(coupling->model->grid.ranks, MRCM_SUM, sum, SUMS, error));
    step->water_gain = sum[GAIN];
    step->saturation_change = sum[MOVED] > 0.0 ? sum[WEIGHTED] / sum[MOVED] : 0.0;
    return MRCM_OK;
}

static void copy_saturation(const mrcm_coupling *coupling, const double *saturation, double *restrict copy)
{
    const int cell_count = coupling->model->grid.cell_count;
#pragma omp parallel for schedule(static) num_threads(coupling->threads)
    for (int cell = 0; cell < cell_count; cell++)
        copy[cell] = saturation[cell];
}

/* One of the step's equal parts, from `before` to `next`. */
static mrcm_status transport_part(mrcm_coupling *coupling, const double *before, mrcm_step *step,
                                  const mrcm_monitor *monitor, mrcm_error *error)
{
    const double began = omp_get_wtime();
    mrcm_transport_report report;
    MRCM_TRY(mrcm_transport_step(coupling->transport, &step->flow->fluxes, step->duration / coupling->parts, before,
                                 coupling->next, monitor, &report, error));
    coupling->work.transport_seconds += omp_get_wtime() - began;
    coupling->work.newton_iterations += report.iterations;
    step->failure = report.failure;
    for (int opening = 0; opening < coupling->model->opening_count && !step->failure; opening++)
        coupling->water_inflow[opening] += report.water_inflow[opening] / coupling->parts;
    return MRCM_OK;
}

/* `next` holds the first guess. */
static mrcm_status move_water(mrcm_coupling *coupling, const mrcm_flow_state *flow, mrcm_step *step,
                              const mrcm_monitor *monitor, mrcm_error *error)
{
    step->flow = flow;
    step->water_inflow = memset(coupling->water_inflow, 0, coupling->model->opening_count * sizeof(double));
    step->duration = (step->end - step->start) * time_scale(coupling, flow);
    if (!isfinite(step->duration)) {
        step->failure = "nothing is injected, so time in PVI cannot advance";
        return MRCM_OK;
    }
    MRCM_TRY(transport_part(coupling, coupling->saturation, step, monitor, error));
    for (int part = 1; part < coupling->parts && !step->failure; part++) {
        copy_saturation(coupling, coupling->next, coupling->midway);
        MRCM_TRY(transport_part(coupling, coupling->midway, step, monitor, error));
    }
    if (step->failure)
        return MRCM_OK;
    MRCM_TRY(measure_change(coupling, step, error));
    if (!isfinite(step->water_gain))
        step->failure = "the saturation is not a number";
    return MRCM_OK;
}

mrcm_status mrcm_coupling_predict(mrcm_coupling *coupling, mrcm_step *step, const mrcm_monitor *monitor,
                                  mrcm_error *error)
{
    copy_saturation(coupling, coupling->saturation, coupling->next);
    return move_water(coupling, &coupling->flow, step, monitor, error);
}

/* How far the saturation that transport gave is from the one that its flow was solved for. */
static double outer_residual(const mrcm_coupling *coupling)
{
    const int cell_count = coupling->model->grid.cell_count;
    double largest = 0.0;
#pragma omp parallel for schedule(static) reduction(max : largest) num_threads(coupling->threads)
    for (int cell = 0; cell < cell_count; cell++) {
        const double difference = fabs(coupling->next[cell] - coupling->iterate[cell]);
        largest = difference > largest ? difference : largest;
    }
    return largest;
}

/* The answer is always one that transport gave, never an extrapolated one, so it conserves water. */
mrcm_status mrcm_coupling_correct(mrcm_coupling *coupling, mrcm_step *step, const mrcm_monitor *monitor,
                                  mrcm_error *error)
{
    copy_saturation(coupling, coupling->saturation, coupling->iterate);
    mrcm_accelerator_restart(&coupling->accelerator);
    double best = INFINITY;
    int best_iteration = 0;
    for (int iteration = 1; !step->failure; iteration++) {
        double residual = outer_residual(coupling);
        MRCM_TRY(mrcm_ranks_reduce(coupling->model->grid.ranks, MRCM_GREATEST, &residual, 1, error));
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
        MRCM_TRY(mrcm_accelerate(&coupling->accelerator, coupling->next, coupling->iterate, error));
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
