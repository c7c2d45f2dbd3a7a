#include "simulation/stepper.h"

#include "base/text.h"
#include "simulation/bookkeeping.h"
#include "simulation/sequential.h"
#include "simulation/step_control.h"
#include "simulation/warnings.h"

#include <math.h>
#include <string.h>

struct mrcm_stepper {
    mrcm_arena arena;
    const mrcm_options *options;
    double time;
    mrcm_sequential scheme;
    mrcm_step_planner planner;
    mrcm_books books;
    mrcm_warnings warnings;
    int checked_rows;            /* of the history, for warnings */
    double *flow_memory;         /* from before the update at the latest report, which a resumed run repeats */
    const mrcm_monitor *monitor; /* of the advance under way */
};

/* The start of a checkpoint; the flow solver's memory follows. Result files store it: new members take spare places. */
typedef struct checkpoint_head {
    double time;
    mrcm_totals totals;
    mrcm_step_limits limits;
    double side_faults;
    double spare[5];
} checkpoint_head;

_Static_assert(sizeof(checkpoint_head) == MRCM_CHECKPOINT_HEAD * sizeof(double), "result files depend on this layout");

static mrcm_status init(mrcm_stepper *stepper, const mrcm_model *model, const mrcm_options *options,
                        mrcm_history *history, mrcm_error *error)
{
    stepper->options = options;
    stepper->planner = (mrcm_step_planner){.options = options, .wells = model->wells};
    MRCM_TRY(mrcm_books_init(&stepper->books, model, options, history, &stepper->arena, error));
    MRCM_TRY(mrcm_warnings_init(&stepper->warnings, model, options, &stepper->arena, error));
    MRCM_TRY(mrcm_sequential_init(&stepper->scheme, model, options, &stepper->arena, error));
    MRCM_NEW(&stepper->arena, stepper->flow_memory, mrcm_flow_solver_memory_size(stepper->scheme.solver), error);
    return MRCM_OK;
}

mrcm_status mrcm_stepper_create(const mrcm_model *model, const mrcm_options *options, mrcm_history *history,
                                mrcm_stepper **stepper, mrcm_error *error)
{
    MRCM_NEW_OBJECT(*stepper, error);
    const mrcm_status status = init(*stepper, model, options, history, error);
    if (status != MRCM_OK) {
        mrcm_stepper_destroy(*stepper);
        *stepper = NULL;
    }
    return status;
}

void mrcm_stepper_destroy(mrcm_stepper *stepper)
{
    if (!stepper)
        return;
    mrcm_sequential_release(&stepper->scheme);
    mrcm_arena_release(&stepper->arena);
}

static mrcm_status close_row(mrcm_stepper *stepper, mrcm_error *error)
{
    mrcm_sequential *scheme = &stepper->scheme;
    return mrcm_books_close_row(&stepper->books, &scheme->work, scheme->flow.error_bound, &(mrcm_survey){0}, error);
}

mrcm_status mrcm_stepper_start(mrcm_stepper *stepper, const double *saturation, mrcm_error *error)
{
    mrcm_sequential *scheme = &stepper->scheme;
    double time_scale;
    MRCM_TRY(mrcm_model_take_saturation(scheme->model, saturation, scheme->saturation, error));
    MRCM_TRY(mrcm_sequential_solve_flow(scheme, 0.0, error));
    MRCM_TRY(mrcm_sequential_time_scale(scheme, &time_scale, error)); /* refuses a run that could take no step */
    MRCM_TRY(mrcm_books_name_columns(&stepper->books, error));
    const mrcm_step instant = {.flow = &scheme->flow, .weight = {1.0, 1.0}};
    MRCM_TRY(mrcm_books_book_start(&stepper->books, scheme->saturation, &instant, &(mrcm_survey){0}, error));
    return close_row(stepper, error);
}

/* The solvers know what they are doing, but not how far the run has come. */
static bool relay_progress(void *context, double fraction, const char *activity)
{
    const mrcm_stepper *stepper = context;
    if (!stepper->monitor || !stepper->monitor->progress)
        return true;
    const double end_time = stepper->options->end_time;
    const char *unit = stepper->options->time_unit == MRCM_TIME_PVI ? " PVI" : "";
    char text[160];
    mrcm_format(text, sizeof text, "Time %.4g of %.4g%s%s%s", stepper->time, end_time, unit, *activity ? ", " : "",
                activity);
    fraction = fmin(stepper->time / end_time, 1.0);
    return stepper->monitor->progress(stepper->monitor->context, fraction, text);
}

/* Attempts the next step, shorter each time, until one is accurate enough and converges. */
static mrcm_status solve_step(mrcm_stepper *stepper, double cfl_step, mrcm_step *step, mrcm_error *error)
{
    mrcm_sequential *scheme = &stepper->scheme;
    const mrcm_monitor relay = {.context = stepper, .progress = relay_progress};
    for (;;) {
        MRCM_TRY(mrcm_report_progress(&relay, 0.0, "", error));
        MRCM_TRY(mrcm_plan_step(&stepper->planner, cfl_step, step, error));
        MRCM_TRY(mrcm_sequential_predict(scheme, step, &relay, error));
        if (!step->failure && mrcm_plan_rejects(&stepper->planner, step))
            continue;
        if (!step->failure && stepper->options->scheme == MRCM_SCHEME_SFI)
            MRCM_TRY(mrcm_sequential_correct(scheme, step, &relay, error));
        if (!step->failure)
            return MRCM_OK;
        MRCM_TRY(mrcm_plan_cut(&stepper->planner, step, error));
        scheme->work.cuts++;
    }
}

/* A row's bottom-hole pressures go with its rates. So where the controls change, they need a solve of their own. */
static mrcm_status solve_at_end(mrcm_stepper *stepper, const mrcm_step *step, mrcm_error *error)
{
    mrcm_sequential *scheme = &stepper->scheme;
    const double change = mrcm_wells_next_change(scheme->model->wells, mrcm_just_after(step->start));
    const bool changes = change <= mrcm_just_after(step->end);
    if (changes) {
        const mrcm_flow_state *before;
        MRCM_TRY(mrcm_sequential_look_back(scheme, step->start, &before, error));
        mrcm_books_book_pressures(&stepper->books, before);
    }
    if (step->end == stepper->planner.next_report)
        mrcm_flow_solver_save(scheme->solver, stepper->flow_memory);
    MRCM_TRY(mrcm_sequential_solve_flow(scheme, step->end, error));
    if (!changes)
        mrcm_books_book_pressures(&stepper->books, &scheme->flow);
    return MRCM_OK;
}

static mrcm_status take_step(mrcm_stepper *stepper, mrcm_error *error)
{
    mrcm_sequential *scheme = &stepper->scheme;
    scheme->work = (mrcm_work){.outer_iterations = 1};
    double time_scale;
    MRCM_TRY(mrcm_sequential_time_scale(scheme, &time_scale, error));
    double cfl_step;
    MRCM_TRY(mrcm_transport_cfl_step(scheme->transport, &scheme->flow.fluxes, &cfl_step, error));
    cfl_step /= time_scale;

    mrcm_step step = {.start = stepper->time, .weight = {1.0, 1.0}};
    MRCM_TRY(solve_step(stepper, cfl_step, &step, error));
    MRCM_TRY(mrcm_books_book_step(&stepper->books, &step, (step.end - step.start) / cfl_step, error));
    mrcm_plan_accept(&stepper->planner, &step, &scheme->work);
    mrcm_sequential_accept(scheme);
    stepper->time = step.end;
    MRCM_TRY(solve_at_end(stepper, &step, error));
    return close_row(stepper, error);
}

/* The wells are judged by the history, so that a resumed run finds in it what an unbroken one did. */
static void warn(mrcm_stepper *stepper, const mrcm_monitor *monitor)
{
    const mrcm_books *books = &stepper->books;
    for (int row = stepper->checked_rows; row < books->history->row_count; row++) {
        const double start = mrcm_books_time(books, row > 0 ? row - 1 : 0);
        for (int well = 0; well < books->model->wells->count; well++)
            mrcm_warnings_check_well(&stepper->warnings, well, mrcm_just_after(start),
                                     mrcm_books_intake(books, row, well), mrcm_books_throughput(books, row));
    }
    stepper->checked_rows = books->history->row_count;
    mrcm_warnings_give(&stepper->warnings, monitor);
}

static mrcm_status take_checked_step(mrcm_stepper *stepper, mrcm_error *error)
{
    const mrcm_sequential *scheme = &stepper->scheme;
    MRCM_TRY(mrcm_warnings_check_sides(&stepper->warnings, scheme->saturation, &scheme->flow.fluxes, error));
    warn(stepper, stepper->monitor);
    MRCM_TRY(take_step(stepper, error));
    warn(stepper, stepper->monitor);
    return MRCM_OK;
}

mrcm_status mrcm_stepper_advance(mrcm_stepper *stepper, double time, const mrcm_monitor *monitor, mrcm_error *error)
{
    stepper->monitor = monitor;
    stepper->planner.last_report = stepper->time;
    stepper->planner.next_report = time;
    mrcm_status status = MRCM_OK;
    while (status == MRCM_OK && stepper->time < time)
        status = take_checked_step(stepper, error);
    if (status != MRCM_OK)
        mrcm_add_context(error, "at time %.6g", stepper->time);
    return status;
}

const double *mrcm_stepper_saturation(const mrcm_stepper *stepper)
{
    return stepper->scheme.saturation;
}

const mrcm_flow_solver *mrcm_stepper_flow(const mrcm_stepper *stepper)
{
    return stepper->scheme.solver;
}

size_t mrcm_stepper_checkpoint_size(const mrcm_stepper *stepper)
{
    return MRCM_CHECKPOINT_HEAD + mrcm_flow_solver_memory_size(stepper->scheme.solver);
}

size_t mrcm_stepper_checkpoint_places(const mrcm_stepper *stepper, size_t *places)
{
    const size_t size =
        mrcm_flow_solver_memory_places(stepper->scheme.solver, places ? places + MRCM_CHECKPOINT_HEAD : NULL);
    for (size_t index = 0; places && index < mrcm_stepper_checkpoint_size(stepper); index++)
        places[index] = index < MRCM_CHECKPOINT_HEAD ? index : MRCM_CHECKPOINT_HEAD + places[index];
    return MRCM_CHECKPOINT_HEAD + size;
}

void mrcm_stepper_save(const mrcm_stepper *stepper, double *checkpoint)
{
    const checkpoint_head head = {
        stepper->time, stepper->books.totals, stepper->planner.limits, stepper->warnings.side_faults, {0}};
    const size_t memory_size = mrcm_flow_solver_memory_size(stepper->scheme.solver);
    memcpy(checkpoint, &head, sizeof head);
    memcpy(checkpoint + MRCM_CHECKPOINT_HEAD, stepper->flow_memory, memory_size * sizeof(double));
}

static void restore_head(mrcm_stepper *stepper, const double *checkpoint)
{
    checkpoint_head head;
    memcpy(&head, checkpoint, sizeof head);
    stepper->time = head.time;
    stepper->books.totals = head.totals;
    stepper->planner.limits = head.limits;
    stepper->warnings.side_faults = (unsigned)mrcm_clamp(head.side_faults, 0.0, MRCM_ALL_SIDE_FAULTS);
}

mrcm_status mrcm_stepper_repeat_warnings(mrcm_stepper *stepper, const double *checkpoint, const mrcm_monitor *monitor,
                                         mrcm_error *error)
{
    if (checkpoint)
        restore_head(stepper, checkpoint);
    MRCM_TRY(mrcm_books_name_columns(&stepper->books, error));
    warn(stepper, monitor);
    return MRCM_OK;
}

mrcm_status mrcm_stepper_resume(mrcm_stepper *stepper, const double *saturation, const double *checkpoint,
                                mrcm_error *error)
{
    mrcm_sequential *scheme = &stepper->scheme;
    restore_head(stepper, checkpoint);
    MRCM_TRY(mrcm_books_name_columns(&stepper->books, error));
    MRCM_TRY(mrcm_model_take_saturation(scheme->model, saturation, scheme->saturation, error));
    mrcm_flow_solver_restore(scheme->solver, checkpoint + MRCM_CHECKPOINT_HEAD);
    mrcm_flow_solver_save(scheme->solver, stepper->flow_memory);
    return mrcm_sequential_solve_flow(scheme, stepper->time, error);
}
