#include "simulation/sequential.h"

#include "base/text.h"
#include "base/threads.h"
#include "model/grid/blocks.h"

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
        if (owner < MRCM_SIDES ? mrcm_model_side_has_pressure(model, owner)
                               : model->wells->well[owner - MRCM_SIDES].radius > 0.0)
            index += model->openings[opening].index;
    }
    const double mobility = fmax(fluid->water_scale, fluid->oil_scale);
    *least = 1e-12 * index * mobility * fmax(fluid->water_density, fluid->oil_density) * head;
    return mrcm_ranks_reduce(model->grid.ranks, MRCM_SUM, least, 1, error);
}

static mrcm_status init_outer_loop(mrcm_sequential *scheme, mrcm_arena *arena, mrcm_error *error)
{
    const mrcm_model *model = scheme->model;
    MRCM_TRY(mrcm_fluxes_init(&scheme->flow.fluxes, model, arena, error));
    MRCM_NEW(arena, scheme->flow.well_pressure, model->wells->count, error);
    MRCM_NEW(arena, scheme->iterate, model->grid.cell_count, error);
    return mrcm_accelerator_init(&scheme->accelerator, scheme->options->acceleration, &model->grid, scheme->threads,
                                 arena, error);
}

mrcm_status mrcm_sequential_init(mrcm_sequential *scheme, const mrcm_model *model, const mrcm_options *options,
                                 mrcm_arena *arena, mrcm_error *error)
{
    scheme->model = model;
    scheme->options = options;
    scheme->parts = parts_of_a_step(options);
    MRCM_TRY(find_least_injection(model, &scheme->least_injection, error));
    const int blocks = mrcm_block_count(&model->grid), useful_threads = 1 + blocks / BLOCKS_PER_THREAD;
    const int threads = mrcm_thread_count(options, model->grid.ranks);
    scheme->threads = threads < useful_threads ? threads : useful_threads;
    MRCM_NEW(arena, scheme->block_change, blocks, error);
    MRCM_TRY(mrcm_flow_solver_create(model, options, &scheme->solver, error));
    MRCM_TRY(mrcm_transport_create(model, options, &scheme->transport, error));
    MRCM_TRY(mrcm_grid_new_padded(&model->grid, arena, &scheme->saturation, error));
    MRCM_TRY(mrcm_grid_new_padded(&model->grid, arena, &scheme->next, error));
    MRCM_NEW(arena, scheme->water_inflow, model->opening_count, error);
    if (scheme->parts > 1)
        MRCM_TRY(mrcm_grid_new_padded(&model->grid, arena, &scheme->midway, error));
    return options->scheme == MRCM_SCHEME_SFI ? init_outer_loop(scheme, arena, error) : MRCM_OK;
}

void mrcm_sequential_release(mrcm_sequential *scheme)
{
    if (scheme->transport)
        mrcm_transport_destroy(scheme->transport);
    if (scheme->solver)
        mrcm_flow_solver_destroy(scheme->solver);
}

static mrcm_status update_flow(mrcm_sequential *scheme, const double *saturation, double time, mrcm_space_policy policy,
                               const mrcm_flow_state **flow, mrcm_error *error)
{
    const double began = omp_get_wtime();
    MRCM_TRY(mrcm_flow_solver_update(scheme->solver, saturation, mrcm_just_after(time), policy, flow, error));
    scheme->work.flow_seconds += omp_get_wtime() - began;
    scheme->work.fine_solves += (*flow)->fine_solves;
    return MRCM_OK;
}

mrcm_status mrcm_sequential_solve_flow(mrcm_sequential *scheme, double time, mrcm_error *error)
{
    const mrcm_flow_state *flow;
    MRCM_TRY(update_flow(scheme, scheme->saturation, time, MRCM_SPACES_ADAPT, &flow, error));
    if (scheme->options->scheme == MRCM_SCHEME_SI) {
        scheme->flow = *flow;
        return MRCM_OK;
    }
    mrcm_fluxes_copy(scheme->model, &flow->fluxes, &scheme->flow.fluxes);
    for (int well = 0; well < scheme->model->wells->count; well++)
        scheme->flow.well_pressure[well] = flow->well_pressure[well];
    scheme->flow.error_bound = flow->error_bound;
    return MRCM_OK;
}

mrcm_status mrcm_sequential_look_back(mrcm_sequential *scheme, double time, const mrcm_flow_state **flow,
                                      mrcm_error *error)
{
    return update_flow(scheme, scheme->saturation, time, MRCM_SPACES_KEEP, flow, error);
}

/* Infinite if time is in PVI and nothing is injected. */
static double time_scale(const mrcm_sequential *scheme, const mrcm_flow_state *flow)
{
    if (scheme->options->time_unit == MRCM_TIME_PHYSICAL)
        return 1.0;
    const double injection = flow->fluxes.injection;
    return injection > scheme->least_injection ? scheme->model->total_pore_volume / injection : INFINITY;
}

mrcm_status mrcm_sequential_time_scale(const mrcm_sequential *scheme, double *scale, mrcm_error *error)
{
    *scale = time_scale(scheme, &scheme->flow);
    if (!isfinite(*scale))
        return mrcm_fail(error, MRCM_BAD_INPUT,
                         "TimeUnit is PVI, but there is no injection, so time cannot advance; inject through a side or "
                         "a well, or set TimeUnit to Time");
    return MRCM_OK;
}

static mrcm_change change_in_block(const mrcm_sequential *scheme, int block)
{
    const double *volume = scheme->model->pore_volume, *before = scheme->saturation, *after = scheme->next;
    const mrcm_cell_range cells = mrcm_block_cells(&scheme->model->grid, block);
    double gain = 0.0, moved = 0.0, weighted = 0.0;
    MRCM_FOR_OWN (run, &scheme->model->grid, cells.first, cells.end) {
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
static mrcm_status measure_change(const mrcm_sequential *scheme, mrcm_step *step, mrcm_error *error)
{
    const int blocks = mrcm_block_count(&scheme->model->grid);
#pragma omp parallel for schedule(static) num_threads(scheme->threads)
    for (int block = 0; block < blocks; block++)
        scheme->block_change[block] = change_in_block(scheme, block);

    enum { GAIN, MOVED, WEIGHTED, SUMS };
    double sum[SUMS] = {0};
    for (int block = 0; block < blocks; block++) {
        sum[GAIN] += scheme->block_change[block].gain;
        sum[MOVED] += scheme->block_change[block].moved;
        sum[WEIGHTED] += scheme->block_change[block].weighted;
    }
    MRCM_TRY(mrcm_ranks_reduce(scheme->model->grid.ranks, MRCM_SUM, sum, SUMS, error));
    step->water_gain = sum[GAIN];
    step->saturation_change = sum[MOVED] > 0.0 ? sum[WEIGHTED] / sum[MOVED] : 0.0;
    return MRCM_OK;
}

static void copy_saturation(const mrcm_sequential *scheme, const double *saturation, double *restrict copy)
{
    const int cell_count = scheme->model->grid.cell_count;
#pragma omp parallel for schedule(static) num_threads(scheme->threads)
    for (int cell = 0; cell < cell_count; cell++)
        copy[cell] = saturation[cell];
}

/* One of the step's equal parts, from `before` to `next`. */
static mrcm_status transport_part(mrcm_sequential *scheme, const double *before, mrcm_step *step,
                                  const mrcm_monitor *monitor, mrcm_error *error)
{
    const double began = omp_get_wtime();
    mrcm_transport_report report;
    MRCM_TRY(mrcm_transport_step(scheme->transport, &step->flow->fluxes, step->duration / scheme->parts, before,
                                 scheme->next, monitor, &report, error));
    scheme->work.transport_seconds += omp_get_wtime() - began;
    scheme->work.newton_iterations += report.iterations;
    step->failure = report.failure;
    for (int opening = 0; opening < scheme->model->opening_count && !step->failure; opening++)
        scheme->water_inflow[opening] += report.water_inflow[opening] / scheme->parts;
    return MRCM_OK;
}

/* `next` holds the first guess. */
static mrcm_status move_water(mrcm_sequential *scheme, const mrcm_flow_state *flow, mrcm_step *step,
                              const mrcm_monitor *monitor, mrcm_error *error)
{
    step->flow = flow;
    step->water_inflow = memset(scheme->water_inflow, 0, scheme->model->opening_count * sizeof(double));
    step->duration = (step->end - step->start) * time_scale(scheme, flow);
    if (!isfinite(step->duration)) {
        step->failure = "nothing is injected, so time in PVI cannot advance";
        return MRCM_OK;
    }
    MRCM_TRY(transport_part(scheme, scheme->saturation, step, monitor, error));
    for (int part = 1; part < scheme->parts && !step->failure; part++) {
        copy_saturation(scheme, scheme->next, scheme->midway);
        MRCM_TRY(transport_part(scheme, scheme->midway, step, monitor, error));
    }
    if (step->failure)
        return MRCM_OK;
    MRCM_TRY(measure_change(scheme, step, error));
    if (!isfinite(step->water_gain))
        step->failure = "the saturation is not a number";
    return MRCM_OK;
}

mrcm_status mrcm_sequential_predict(mrcm_sequential *scheme, mrcm_step *step, const mrcm_monitor *monitor,
                                    mrcm_error *error)
{
    copy_saturation(scheme, scheme->saturation, scheme->next);
    return move_water(scheme, &scheme->flow, step, monitor, error);
}

/* How far the saturation that transport gave is from the one that its flow was solved for. */
static double outer_residual(const mrcm_sequential *scheme)
{
    const int cell_count = scheme->model->grid.cell_count;
    double largest = 0.0;
#pragma omp parallel for schedule(static) reduction(max : largest) num_threads(scheme->threads)
    for (int cell = 0; cell < cell_count; cell++) {
        const double difference = fabs(scheme->next[cell] - scheme->iterate[cell]);
        largest = difference > largest ? difference : largest;
    }
    return largest;
}

/* The answer is always one that transport gave, never an extrapolated one, so it conserves water. */
mrcm_status mrcm_sequential_correct(mrcm_sequential *scheme, mrcm_step *step, const mrcm_monitor *monitor,
                                    mrcm_error *error)
{
    copy_saturation(scheme, scheme->saturation, scheme->iterate);
    mrcm_accelerator_restart(&scheme->accelerator);
    double best = INFINITY;
    int best_iteration = 0;
    for (int iteration = 1; !step->failure; iteration++) {
        double residual = outer_residual(scheme);
        MRCM_TRY(mrcm_ranks_reduce(scheme->model->grid.ranks, MRCM_GREATEST, &residual, 1, error));
        if (residual <= scheme->options->outer_tolerance)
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
        MRCM_TRY(mrcm_accelerate(&scheme->accelerator, scheme->next, scheme->iterate, error));
        const mrcm_flow_state *flow;
        MRCM_TRY(update_flow(scheme, scheme->iterate, step->start, MRCM_SPACES_HOLD, &flow, error));
        scheme->work.outer_iterations++;
        MRCM_TRY(move_water(scheme, flow, step, monitor, error));
    }
    return MRCM_OK;
}

void mrcm_sequential_accept(mrcm_sequential *scheme)
{
    double *spare = scheme->saturation;
    scheme->saturation = scheme->next;
    scheme->next = spare;
}
