#include "simulation/stepper.h"

#include "base/text.h"
#include "simulation/bookkeeping.h"
#include "simulation/crossing.h"
#include "simulation/step_control.h"
#include "simulation/warnings.h"

#include <math.h>
#include <string.h>

/* Of the time to the first report. */
static const double INSTANT = 1e-8;

struct mrcm_stepper {
    mrcm_arena arena;
    const mrcm_options *options;
    double time;
    mrcm_sequential scheme;
    mrcm_step_planner planner;
    mrcm_books books;
    mrcm_warnings warnings;
    bool has_new_controls; /* as in mrcm_step */
    double worst_estimate; /* of any frame */
    bool has_told_estimate;
    int checked_rows;            /* of the history, for warnings */
    double *flow_memory;         /* from before the update at the latest report, which a resumed run repeats */
    const mrcm_monitor *monitor; /* of the advance under way */
    mrcm_monitor relay;          /* to that, for the solvers */
};

/* The start of a checkpoint; the flow solver's memory and the keepsakes follow. Result files store it: new members take
 * spare places. */
typedef struct checkpoint_head {
    double time;
    mrcm_totals totals;
    mrcm_step_limits limits;
    double side_faults, has_new_controls, worst_estimate, least_length;
    double spare[2];
} checkpoint_head;

_Static_assert(sizeof(checkpoint_head) == MRCM_CHECKPOINT_HEAD * sizeof(double), "result files depend on this layout");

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

static mrcm_status init(mrcm_stepper *stepper, const mrcm_model *model, const mrcm_options *options,
                        mrcm_history *history, mrcm_error *error)
{
    stepper->options = options;
    stepper->planner = (mrcm_step_planner){.options = options, .wells = model->wells};
    MRCM_TRY(mrcm_books_init(&stepper->books, model, options, history, &stepper->arena, error));
    MRCM_TRY(mrcm_warnings_init(&stepper->warnings, model, options, &stepper->arena, error));
    MRCM_TRY(mrcm_sequential_init(&stepper->scheme, model, options, &stepper->arena, error));
    stepper->relay = (mrcm_monitor){.context = stepper, .progress = relay_progress};
    mrcm_flow_solver_heed(stepper->scheme.solver, &stepper->relay);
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
    if (scheme->automatic) {
        scheme->survey.error_estimate = mrcm_automatic_estimate(scheme->automatic, stepper->time);
        if (stepper->time == stepper->planner.next_report)
            stepper->worst_estimate = fmax(stepper->worst_estimate, scheme->survey.error_estimate);
    }
    return mrcm_books_close_row(&stepper->books, &scheme->work, scheme->flow.error_bound, &scheme->survey, error);
}

mrcm_status mrcm_stepper_start(mrcm_stepper *stepper, const double *saturation, double first_report,
                               const mrcm_monitor *monitor, mrcm_error *error)
{
    mrcm_sequential *scheme = &stepper->scheme;
    mrcm_step instant;
    stepper->monitor = monitor;
    MRCM_TRY(mrcm_model_take_saturation(scheme->model, saturation, scheme->saturation, error));
    MRCM_TRY(mrcm_sequential_start(scheme, INSTANT * first_report, &instant, error));
    MRCM_TRY(mrcm_sequential_gauge(scheme, error)); /* refuses a run that could take no step */
    MRCM_TRY(mrcm_books_name_columns(&stepper->books, error));
    MRCM_TRY(mrcm_books_book_start(&stepper->books, scheme->saturation, &instant, &scheme->survey, error));
    stepper->has_new_controls = scheme->black_oil;
    if (scheme->black_oil)
        mrcm_flow_solver_save(scheme->solver, stepper->flow_memory);
    if (scheme->automatic) {
        stepper->planner.limits.accurate = mrcm_automatic_start(scheme->automatic, first_report);
        MRCM_TRY(mrcm_automatic_remember(scheme->automatic, &scheme->flow, 0.0, NULL, error));
        MRCM_TRY(mrcm_look_ahead(scheme, stepper->planner.limits.accurate, &stepper->relay, error));
    }
    return close_row(stepper, error);
}

/* Says whether the attempt is `rejected`, for a shorter one or for one that iterates. */
static mrcm_status judge_flow(mrcm_stepper *stepper, const mrcm_step *step, int rejections, mrcm_flow_change *change,
                              bool *rejected, mrcm_error *error)
{
    mrcm_automatic *automatic = stepper->scheme.automatic;
    MRCM_TRY(mrcm_automatic_compare(automatic, step->flow, mrcm_sequential_flowing(&stepper->scheme), step->start,
                                    change, error));
    const double shorter = mrcm_automatic_shorten(automatic, step, change, rejections);
    if (shorter > 0.0)
        mrcm_plan_length(&stepper->planner, shorter);
    *rejected = mrcm_automatic_turn_to_iteration(automatic, step, change) || shorter > 0.0;
    return MRCM_OK;
}

/* Wells close only between steps, so a step is `rejected` if it runs far past an economic limit. */
static mrcm_status judge_closing(mrcm_stepper *stepper, const mrcm_step *step, bool *rejected, mrcm_error *error)
{
    const mrcm_options *options = stepper->options;
    const double slack = 0.1 * options->tolerance * options->end_time, length = step->end - step->start;
    double closing;
    MRCM_TRY(mrcm_black_oil_find_closing(stepper->scheme.black_oil, step, &closing, error));
    *rejected = closing < step->end - slack && length > 1.5 * slack;
    if (*rejected)
        stepper->planner.limits.accurate = mrcm_clamp(closing - step->start, slack, 0.8 * length);
    return MRCM_OK;
}

/* Attempts the next step, shorter each time, until one is accurate enough and converges. */
static mrcm_status solve_step(mrcm_stepper *stepper, mrcm_step *step, mrcm_flow_change *change, mrcm_error *error)
{
    mrcm_sequential *scheme = &stepper->scheme;
    for (int rejections = 0;; rejections++) {
        bool rejected = false;
        MRCM_TRY(mrcm_report_progress(&stepper->relay, 0.0, "", error));
        MRCM_TRY(mrcm_plan_step(&stepper->planner, scheme->pace.cfl_step, step, error));
        MRCM_TRY(mrcm_sequential_begin(scheme, step, error));
        if (!step->failure && scheme->automatic)
            MRCM_TRY(judge_flow(stepper, step, rejections, change, &rejected, error));
        if (!rejected)
            MRCM_TRY(mrcm_sequential_predict(scheme, step, &stepper->relay, error));
        if (rejected || (!step->failure && mrcm_plan_rejects(&stepper->planner, step)))
            continue;
        if (!step->failure && mrcm_sequential_iterates(scheme))
            MRCM_TRY(mrcm_sequential_correct(scheme, step, &stepper->relay, error));
        if (!step->failure && scheme->automatic && scheme->work.outer_iterations > 1)
            MRCM_TRY(mrcm_automatic_compare(scheme->automatic, step->flow, scheme->next, step->start, change, error));
        if (!step->failure && scheme->automatic && scheme->black_oil)
            MRCM_TRY(judge_closing(stepper, step, &rejected, error));
        if (rejected)
            continue;
        if (!step->failure)
            return MRCM_OK;
        MRCM_TRY(mrcm_plan_cut(&stepper->planner, step, error));
        scheme->work.cuts++;
    }
}

/* A row's bottom-hole pressures go with its rates. So where the controls change, they need a solve of their own. */
static mrcm_status solve_at_end(mrcm_stepper *stepper, const mrcm_step *step, bool changes, mrcm_error *error)
{
    mrcm_sequential *scheme = &stepper->scheme;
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
    if (!scheme->automatic)
        return MRCM_OK;
    mrcm_flow_change change;
    MRCM_TRY(mrcm_automatic_compare(scheme->automatic, &scheme->flow, scheme->saturation, step->end, &change, error));
    return mrcm_automatic_remember(scheme->automatic, &scheme->flow, step->end, changes ? NULL : &change, error);
}

/* A black-oil step's flow is the one that its frame shows. Automatic steps need none at their ends but for frames. */
static mrcm_status end_step(mrcm_stepper *stepper, const mrcm_step *step, mrcm_error *error)
{
    mrcm_sequential *scheme = &stepper->scheme;
    const double change = mrcm_wells_next_change(scheme->model->wells, mrcm_just_after(step->start));
    const bool changes = change <= mrcm_just_after(step->end), reports = step->end == stepper->planner.next_report;
    if (!scheme->black_oil && (!scheme->automatic || changes || reports))
        return solve_at_end(stepper, step, changes, error);
    mrcm_books_book_pressures(&stepper->books, &scheme->flow);
    stepper->has_new_controls = scheme->black_oil && (changes || scheme->black_oil->operation.has_closed);
    if (reports)
        mrcm_flow_solver_save(scheme->solver, stepper->flow_memory);
    return MRCM_OK;
}

static mrcm_status plan_ahead(mrcm_stepper *stepper, const mrcm_step *step, mrcm_error *error)
{
    mrcm_step_planner *planner = &stepper->planner;
    const double longest =
        mrcm_plan_length(planner, mrcm_automatic_next_step(stepper->scheme.automatic, step->end,
                                                           step->end - step->start, planner->limits.accurate));
    const double left = planner->next_report - step->end;
    const double stretch = left > 0.0 ? left : planner->next_report - planner->last_report;
    return mrcm_look_ahead(&stepper->scheme, stretch / fmax(round(stretch / longest + 0.3), 1.0), &stepper->relay,
                           error);
}

static mrcm_status take_step(mrcm_stepper *stepper, mrcm_error *error)
{
    mrcm_sequential *scheme = &stepper->scheme;
    scheme->work = (mrcm_work){.outer_iterations = 1};
    MRCM_TRY(mrcm_sequential_gauge(scheme, error));

    mrcm_step step = {.start = stepper->time, .has_new_controls = stepper->has_new_controls, .weight = {1.0, 1.0}};
    mrcm_flow_change change;
    MRCM_TRY(solve_step(stepper, &step, &change, error));
    const double cfl = scheme->pace.cfl_step == DBL_MAX ? 0.0 : (step.end - step.start) / scheme->pace.cfl_step;
    MRCM_TRY(mrcm_books_book_step(&stepper->books, &step, cfl, error));
    mrcm_plan_accept(&stepper->planner, &step, &scheme->work);
    if (scheme->automatic)
        MRCM_TRY(mrcm_automatic_accept(scheme->automatic, &step, &change, error));
    MRCM_TRY(mrcm_sequential_accept(scheme, &step, error));
    stepper->time = step.end;
    MRCM_TRY(end_step(stepper, &step, error));
    if (scheme->automatic)
        MRCM_TRY(plan_ahead(stepper, &step, error));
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
    if (stepper->worst_estimate > stepper->options->tolerance && !stepper->has_told_estimate) {
        mrcm_warn(monitor,
                  "Tolerance %g is not met: ErrorEstimate has reached %.2g. The flood may be unstable, so that small "
                  "errors grow; compare with a run at a lower Tolerance",
                  stepper->options->tolerance, stepper->worst_estimate);
        stepper->has_told_estimate = true;
    }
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
    if (stepper->scheme.automatic)
        stepper->scheme.automatic->next_report = time;
    mrcm_status status = MRCM_OK;
    while (status == MRCM_OK && stepper->time < time)
        status = take_checked_step(stepper, error);
    if (status != MRCM_OK)
        mrcm_add_context(error, "at time %.6g", stepper->time);
    return status;
}

mrcm_status mrcm_stepper_write(const mrcm_stepper *stepper, mrcm_fields *frame, mrcm_error *error)
{
    const mrcm_sequential *scheme = &stepper->scheme;
    const size_t bytes = scheme->model->grid.cell_count * sizeof(double);
    memcpy(mrcm_fields_edit(frame, "Saturation"), scheme->saturation, bytes);
    MRCM_TRY(mrcm_flow_solver_write(scheme->solver, frame, error));
    if (scheme->black_oil)
        memcpy(mrcm_fields_edit(frame, "Pressure"), scheme->black_oil->inventory.pressure, bytes);
    return MRCM_OK;
}

const mrcm_flow_solver *mrcm_stepper_flow(const mrcm_stepper *stepper)
{
    return stepper->scheme.solver;
}

static size_t keepsakes_start(const mrcm_stepper *stepper)
{
    return MRCM_CHECKPOINT_HEAD + mrcm_flow_solver_memory_size(stepper->scheme.solver);
}

size_t mrcm_stepper_checkpoint_size(const mrcm_stepper *stepper)
{
    return keepsakes_start(stepper) + stepper->scheme.keepsakes.size;
}

size_t mrcm_stepper_checkpoint_places(const mrcm_stepper *stepper, size_t *places)
{
    const size_t size =
        mrcm_flow_solver_memory_places(stepper->scheme.solver, places ? places + MRCM_CHECKPOINT_HEAD : NULL);
    for (size_t index = 0; places && index < keepsakes_start(stepper); index++)
        places[index] = index < MRCM_CHECKPOINT_HEAD ? index : MRCM_CHECKPOINT_HEAD + places[index];
    return mrcm_keepsakes_places(&stepper->scheme.keepsakes, MRCM_CHECKPOINT_HEAD + size,
                                 places ? places + keepsakes_start(stepper) : NULL);
}

void mrcm_stepper_save(const mrcm_stepper *stepper, double *checkpoint)
{
    const checkpoint_head head = {.time = stepper->time,
                                  .totals = stepper->books.totals,
                                  .limits = stepper->planner.limits,
                                  .side_faults = stepper->warnings.side_faults,
                                  .has_new_controls = stepper->has_new_controls,
                                  .worst_estimate = stepper->worst_estimate,
                                  .least_length = stepper->planner.least_length};
    const size_t memory_size = mrcm_flow_solver_memory_size(stepper->scheme.solver);
    memcpy(checkpoint, &head, sizeof head);
    memcpy(checkpoint + MRCM_CHECKPOINT_HEAD, stepper->flow_memory, memory_size * sizeof(double));
    mrcm_keepsakes_save(&stepper->scheme.keepsakes, checkpoint + keepsakes_start(stepper));
}

static void restore_head(mrcm_stepper *stepper, const double *checkpoint)
{
    checkpoint_head head;
    memcpy(&head, checkpoint, sizeof head);
    stepper->time = head.time;
    stepper->books.totals = head.totals;
    stepper->planner.limits = head.limits;
    stepper->warnings.side_faults = (unsigned)mrcm_clamp(head.side_faults, 0.0, MRCM_ALL_SIDE_FAULTS);
    stepper->has_new_controls = head.has_new_controls != 0.0;
    stepper->worst_estimate = head.worst_estimate;
    stepper->planner.least_length = head.least_length;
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
    mrcm_keepsakes_restore(&scheme->keepsakes, checkpoint + keepsakes_start(stepper));
    if (scheme->keepsakes.count > 0 && scheme->pace.time_scale == 0.0)
        return mrcm_fail(error, MRCM_BAD_INPUT, "its checkpoint is laid out for another case, or by another version");
    return scheme->black_oil ? MRCM_OK : mrcm_sequential_solve_flow(scheme, stepper->time, error);
}
