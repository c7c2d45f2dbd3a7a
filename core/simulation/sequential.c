#include "simulation/sequential.h"

#include "base/text.h"
#include "base/threads.h"
#include "model/grid/blocks.h"
#include "simulation/crossing.h"

#include <math.h>
#include <omp.h>
#include <string.h>

enum { MOST_OUTER_ITERATIONS = 50, PATIENCE = 8 };

/* Attempts to meet the wells' rates of one phase, which only transport can tell. */
enum { MOST_AIMS = 3 };
static const double MOST_MISS = 0.3; /* of `Tolerance` */

/* Of the first residual: where Automatic steps stop iterating. */
static const double DAMPING = 0.1;

/* With fewer, waking a thread costs more than a pass over its cells. */
enum { BLOCKS_PER_THREAD = 16 };

/* Most of the error in time is implicit transport's smearing, which costs less to reduce than a flow solve does. So
 * transport crosses an adaptive step in parts. Explicit has its own. */
static int parts_of_a_step(const mrcm_options *options)
{
    const bool divided =
        options->step_control == MRCM_STEPS_ADAPTIVE && options->transport_solver != MRCM_TRANSPORT_EXPLICIT;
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

/* For attempts that solve flows of their own. */
static mrcm_status init_own_flows(mrcm_sequential *scheme, mrcm_arena *arena, mrcm_error *error)
{
    const mrcm_model *model = scheme->model;
    const mrcm_options *options = scheme->options;
    scheme->is_copy = true;
    scheme->keepsakes.grid = &model->grid;
    MRCM_TRY(mrcm_fluxes_init(&scheme->flow.fluxes, model, arena, error));
    MRCM_NEW(arena, scheme->flow.well_pressure, model->wells->count, error);
    if (model->is_black_oil) {
        MRCM_NEW(arena, scheme->black_oil, 1, error);
        MRCM_TRY(mrcm_black_oil_init(scheme->black_oil, model, scheme->solver, scheme->threads, arena, error));
        mrcm_black_oil_keep(scheme->black_oil, &scheme->keepsakes);
    }
    if (options->step_control == MRCM_STEPS_AUTOMATIC) {
        MRCM_NEW(arena, scheme->automatic, 1, error);
        MRCM_TRY(
            mrcm_automatic_init(scheme->automatic, model, options, scheme->threads, &scheme->keepsakes, arena, error));
    }
    if (scheme->keepsakes.count > 0)
        mrcm_keep(&scheme->keepsakes, &scheme->pace, sizeof scheme->pace / sizeof(double));
    if (options->scheme != MRCM_SCHEME_SFI && !scheme->automatic)
        return MRCM_OK;
    MRCM_TRY(mrcm_grid_new_padded(&model->grid, arena, &scheme->iterate, error));
    return mrcm_accelerator_init(&scheme->accelerator, options->acceleration, &model->grid, scheme->threads, arena,
                                 error);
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
    MRCM_TRY(mrcm_flow_solver_create(model, options, &scheme->solver, error));
    MRCM_TRY(mrcm_transport_create(model, options, &scheme->transport, error));
    MRCM_TRY(mrcm_grid_new_padded(&model->grid, arena, &scheme->saturation, error));
    MRCM_TRY(mrcm_grid_new_padded(&model->grid, arena, &scheme->next, error));
    MRCM_NEW(arena, scheme->water_inflow, model->opening_count, error);
    if (scheme->parts > 1 || options->step_control == MRCM_STEPS_AUTOMATIC)
        MRCM_TRY(mrcm_grid_new_padded(&model->grid, arena, &scheme->midway, error));
    const bool is_plain = options->scheme == MRCM_SCHEME_SI && options->step_control != MRCM_STEPS_AUTOMATIC;
    return is_plain && !model->is_black_oil ? MRCM_OK : init_own_flows(scheme, arena, error);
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

static void take_flow(mrcm_sequential *scheme, const mrcm_flow_state *flow)
{
    if (!scheme->is_copy) {
        scheme->flow = *flow;
        return;
    }
    mrcm_fluxes_copy(scheme->model, &flow->fluxes, &scheme->flow.fluxes);
    for (int well = 0; well < scheme->model->wells->count; well++)
        scheme->flow.well_pressure[well] = flow->well_pressure[well];
    scheme->flow.error_bound = flow->error_bound;
}

mrcm_status mrcm_sequential_solve_flow(mrcm_sequential *scheme, double time, mrcm_error *error)
{
    const mrcm_flow_state *flow;
    MRCM_TRY(update_flow(scheme, scheme->saturation, time, MRCM_SPACES_ADAPT, &flow, error));
    take_flow(scheme, flow);
    scheme->is_present = true;
    return MRCM_OK;
}

mrcm_status mrcm_sequential_look_back(mrcm_sequential *scheme, double time, const mrcm_flow_state **flow,
                                      mrcm_error *error)
{
    return update_flow(scheme, scheme->saturation, time, MRCM_SPACES_KEEP, flow, error);
}

static mrcm_status find_pace(mrcm_sequential *scheme, mrcm_error *error)
{
    double stable_step;
    MRCM_TRY(mrcm_transport_cfl_step(scheme->transport, &scheme->flow.fluxes, &stable_step, error));
    scheme->pace.time_scale = mrcm_time_scale(scheme, &scheme->flow);
    scheme->pace.cfl_step = isinf(stable_step) ? DBL_MAX : stable_step / scheme->pace.time_scale;
    return MRCM_OK;
}

mrcm_status mrcm_sequential_gauge(mrcm_sequential *scheme, mrcm_error *error)
{
    if (!scheme->black_oil) /* whose pace is taken while transport has the flow */
        MRCM_TRY(find_pace(scheme, error));
    if (!isfinite(scheme->pace.time_scale))
        return mrcm_fail(error, MRCM_BAD_INPUT,
                         "TimeUnit is PVI, but there is no injection, so time cannot advance; inject through a side or "
                         "a well, or set TimeUnit to Time");
    return MRCM_OK;
}

static mrcm_status solve_black_oil(mrcm_sequential *scheme, mrcm_step *step, const double *flowing,
                                   mrcm_space_policy policy, mrcm_error *error)
{
    const bool is_pvi = scheme->options->time_unit == MRCM_TIME_PVI;
    const double injected = is_pvi ? (step->end - step->start) * scheme->model->total_pore_volume : 0.0;
    const double began = omp_get_wtime();
    MRCM_TRY(mrcm_black_oil_solve(scheme->black_oil, step, flowing, injected, policy, &scheme->work, error));
    scheme->work.flow_seconds += omp_get_wtime() - began;
    return MRCM_OK;
}

/* The flow of the first instant is that of a very short step, which is not taken. */
static mrcm_status start_black_oil(mrcm_sequential *scheme, mrcm_step *instant, mrcm_error *error)
{
    mrcm_black_oil *black_oil = scheme->black_oil;
    MRCM_TRY(mrcm_black_oil_start(black_oil, scheme->saturation, error));
    MRCM_TRY(mrcm_black_oil_begin(black_oil, instant, scheme->saturation, scheme->saturation, false, error));
    MRCM_TRY(solve_black_oil(scheme, instant, scheme->saturation, MRCM_SPACES_ADAPT, error));
    if (instant->failure)
        return mrcm_fail(error, MRCM_NOT_CONVERGED, "at time 0: %s", instant->failure);
    take_flow(scheme, instant->flow);
    MRCM_TRY(mrcm_load_transport(scheme, instant->flow, error));
    MRCM_TRY(mrcm_transport_look(scheme->transport, &instant->water_inflow, error));
    MRCM_TRY(find_pace(scheme, error));
    if (scheme->model->is_compressible)
        MRCM_TRY(mrcm_inventory_start(&black_oil->inventory, scheme->saturation, error));
    else
        mrcm_black_oil_take_pressure(black_oil);
    return mrcm_inventory_survey(&black_oil->inventory, scheme->saturation, &scheme->survey, &instant->water_gain,
                                 error);
}

mrcm_status mrcm_sequential_start(mrcm_sequential *scheme, double duration, mrcm_step *instant, mrcm_error *error)
{
    *instant = (mrcm_step){.duration = duration, .flow = &scheme->flow, .weight = {1.0, 1.0}};
    return scheme->black_oil ? start_black_oil(scheme, instant, error) : mrcm_sequential_solve_flow(scheme, 0.0, error);
}

bool mrcm_sequential_iterates(const mrcm_sequential *scheme)
{
    return scheme->automatic ? scheme->automatic->record.settles != 0.0 : scheme->options->scheme == MRCM_SCHEME_SFI;
}

static bool forecasts(const mrcm_sequential *scheme)
{
    return scheme->automatic && scheme->automatic->record.horizon > 0.0;
}

const double *mrcm_sequential_flowing(const mrcm_sequential *scheme)
{
    return forecasts(scheme) ? scheme->iterate : scheme->saturation;
}

mrcm_status mrcm_sequential_begin(mrcm_sequential *scheme, mrcm_step *step, mrcm_error *error)
{
    const double length = step->end - step->start, *flowing = mrcm_sequential_flowing(scheme);
    step->failure = NULL;
    step->flow = &scheme->flow;
    if (forecasts(scheme))
        mrcm_automatic_forecast(scheme->automatic, scheme->saturation, length, scheme->iterate);
    if (scheme->black_oil) {
        step->duration = length * scheme->pace.time_scale;
        MRCM_TRY(mrcm_black_oil_begin(scheme->black_oil, step, scheme->saturation, flowing,
                                      scheme->automatic && !step->has_new_controls, error));
        return solve_black_oil(scheme, step, flowing, MRCM_SPACES_ADAPT, error);
    }
    if (scheme->is_present && !forecasts(scheme))
        return MRCM_OK;
    return update_flow(scheme, flowing, step->start, MRCM_SPACES_ADAPT, &step->flow, error);
}

mrcm_status mrcm_sequential_predict(mrcm_sequential *scheme, mrcm_step *step, const mrcm_monitor *monitor,
                                    mrcm_error *error)
{
    mrcm_copy_saturation(scheme, scheme->saturation, scheme->next);
    MRCM_TRY(mrcm_move_water(scheme, step, monitor, error));
    for (int aims = 1; scheme->black_oil && !step->failure && aims < MOST_AIMS; aims++) {
        bool again;
        MRCM_TRY(mrcm_black_oil_aim(scheme->black_oil, step, MOST_MISS * scheme->options->tolerance, &again, error));
        if (!again)
            break;
        MRCM_TRY(solve_black_oil(scheme, step, mrcm_sequential_flowing(scheme), MRCM_SPACES_ADAPT, error));
        scheme->work.outer_iterations++;
        MRCM_TRY(mrcm_move_water(scheme, step, monitor, error));
    }
    return MRCM_OK;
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
    mrcm_copy_saturation(scheme, scheme->saturation, scheme->iterate);
    mrcm_accelerator_restart(&scheme->accelerator);
    double best = INFINITY, tolerance = scheme->options->outer_tolerance;
    int best_iteration = 0;
    for (int iteration = 1; !step->failure; iteration++) {
        double residual = outer_residual(scheme);
        MRCM_TRY(mrcm_ranks_reduce(scheme->model->grid.ranks, MRCM_GREATEST, &residual, 1, error));
        if (scheme->automatic && iteration == 1)
            tolerance = fmax(tolerance, DAMPING * residual);
        /* What Automatic steps cannot iterate away is noise from the wells' switches and the weighting. */
        const bool is_noise =
            scheme->automatic && iteration > 2 && residual > 0.7 * best && residual <= scheme->options->tolerance;
        if (residual <= tolerance || is_noise)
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
        if (scheme->black_oil) {
            MRCM_TRY(mrcm_black_oil_resume(scheme->black_oil, scheme->iterate, error));
            if (iteration <= MOST_AIMS) /* a target that kept moving would keep the iteration from settling */
                MRCM_TRY(mrcm_black_oil_aim(scheme->black_oil, step, -INFINITY, &(bool){false}, error));
            MRCM_TRY(solve_black_oil(scheme, step, scheme->iterate, MRCM_SPACES_HOLD, error));
        } else {
            MRCM_TRY(update_flow(scheme, scheme->iterate, step->start, MRCM_SPACES_HOLD, &step->flow, error));
        }
        scheme->work.outer_iterations++;
        MRCM_TRY(mrcm_move_water(scheme, step, monitor, error));
    }
    return MRCM_OK;
}

mrcm_status mrcm_sequential_accept(mrcm_sequential *scheme, const mrcm_step *step, mrcm_error *error)
{
    double *spare = scheme->saturation;
    scheme->saturation = scheme->next;
    scheme->next = spare;
    scheme->is_present = false;
    if (scheme->keepsakes.count > 0 && step->flow != &scheme->flow)
        take_flow(scheme, step->flow);
    if (!scheme->black_oil)
        return MRCM_OK;
    MRCM_TRY(mrcm_black_oil_accept(scheme->black_oil, step, error));
    return find_pace(scheme, error);
}
