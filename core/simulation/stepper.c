#include "simulation/stepper.h"

#include "base/text.h"
#include "simulation/coupling.h"
#include "simulation/ledger.h"
#include "simulation/step_control.h"

#include <math.h>
#include <string.h>

struct mrcm_stepper {
    mrcm_arena arena;
    const mrcm_options *options;
    double time;
    mrcm_coupling coupling;
    mrcm_step_planner planner;
    mrcm_ledger ledger;
    double *flow_memory;         /* from before the update at the latest report, which a resumed run repeats */
    const mrcm_monitor *monitor; /* of the advance under way */
};

/* The start of a checkpoint; the flow solver's memory follows. Result files store it: new members take spare places. */
typedef struct checkpoint_head {
    double time;
    mrcm_totals totals;
    mrcm_step_limits limits;
    double spare[6];
} checkpoint_head;

_Static_assert(sizeof(checkpoint_head) == MRCM_CHECKPOINT_HEAD * sizeof(double), "result files depend on this layout");

static mrcm_status init(mrcm_stepper *stepper, const mrcm_model *model, const mrcm_options *options,
                        mrcm_history *history, mrcm_error *error)
{
    stepper->options = options;
    stepper->planner = (mrcm_step_planner){.options = options, .wells = model->wells};
    MRCM_TRY(mrcm_ledger_init(&stepper->ledger, model, options, history, &stepper->arena, error));
    MRCM_TRY(mrcm_coupling_init(&stepper->coupling, model, options, &stepper->arena, error));
    MRCM_NEW(&stepper->arena, stepper->flow_memory, mrcm_flow_solver_memory_size(stepper->coupling.solver), error);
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
    mrcm_coupling_release(&stepper->coupling);
    mrcm_arena_release(&stepper->arena);
}

static mrcm_status close_row(mrcm_stepper *stepper, mrcm_error *error)
{
    mrcm_coupling *coupling = &stepper->coupling;
    return mrcm_ledger_close_row(&stepper->ledger, &coupling->work, coupling->flow.error_bound, error);
}

mrcm_status mrcm_stepper_start(mrcm_stepper *stepper, const double *saturation, mrcm_error *error)
{
    mrcm_coupling *coupling = &stepper->coupling;
    double time_scale;
    MRCM_TRY(mrcm_model_take_saturation(coupling->model, saturation, coupling->saturation, error));
    MRCM_TRY(mrcm_coupling_solve_flow(coupling, 0.0, error));
    MRCM_TRY(mrcm_coupling_time_scale(coupling, &time_scale, error)); /* refuses a run that could take no step */
    MRCM_TRY(mrcm_ledger_name_columns(&stepper->ledger, error));
    MRCM_TRY(mrcm_ledger_book_start(&stepper->ledger, coupling->saturation, &coupling->flow, error));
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
    mrcm_coupling *coupling = &stepper->coupling;
    const mrcm_monitor relay = {.context = stepper, .progress = relay_progress};
    for (;;) {
        MRCM_TRY(mrcm_report_progress(&relay, 0.0, "", error));
        MRCM_TRY(mrcm_plan_step(&stepper->planner, cfl_step, step, error));
        MRCM_TRY(mrcm_coupling_predict(coupling, step, &relay, error));
        if (!step->failure && mrcm_plan_rejects(&stepper->planner, step))
            continue;
        if (!step->failure && stepper->options->scheme == MRCM_SCHEME_SFI)
            MRCM_TRY(mrcm_coupling_correct(coupling, step, &relay, error));
        if (!step->failure)
            return MRCM_OK;
        MRCM_TRY(mrcm_plan_cut(&stepper->planner, step, error));
        coupling->work.cuts++;
    }
}

static mrcm_status take_step(mrcm_stepper *stepper, mrcm_error *error)
{
    mrcm_coupling *coupling = &stepper->coupling;
    coupling->work = (mrcm_work){.outer_iterations = 1};
    double time_scale;
    MRCM_TRY(mrcm_coupling_time_scale(coupling, &time_scale, error));
    double cfl_step;
    MRCM_TRY(mrcm_transport_cfl_step(coupling->transport, &coupling->flow.fluxes, &cfl_step, error));
    cfl_step /= time_scale;

    mrcm_step step = {.start = stepper->time};
    MRCM_TRY(solve_step(stepper, cfl_step, &step, error));
    MRCM_TRY(mrcm_ledger_book_step(&stepper->ledger, &step, (step.end - step.start) / cfl_step, error));
    mrcm_plan_accept(&stepper->planner, &step, &coupling->work);
    mrcm_coupling_accept(coupling);
    stepper->time = step.end;

    if (stepper->time == stepper->planner.next_report)
        mrcm_flow_solver_save(coupling->solver, stepper->flow_memory);
    MRCM_TRY(mrcm_coupling_solve_flow(coupling, stepper->time, error));
    return close_row(stepper, error);
}

mrcm_status mrcm_stepper_advance(mrcm_stepper *stepper, double time, const mrcm_monitor *monitor, mrcm_error *error)
{
    stepper->monitor = monitor;
    stepper->planner.last_report = stepper->time;
    stepper->planner.next_report = time;
    mrcm_status status = MRCM_OK;
    while (status == MRCM_OK && stepper->time < time)
        status = take_step(stepper, error);
    if (status != MRCM_OK)
        mrcm_add_context(error, "at time %.6g", stepper->time);
    return status;
}

const double *mrcm_stepper_saturation(const mrcm_stepper *stepper)
{
    return stepper->coupling.saturation;
}

const mrcm_flow_solver *mrcm_stepper_flow(const mrcm_stepper *stepper)
{
    return stepper->coupling.solver;
}

size_t mrcm_stepper_checkpoint_size(const mrcm_stepper *stepper)
{
    return MRCM_CHECKPOINT_HEAD + mrcm_flow_solver_memory_size(stepper->coupling.solver);
}

size_t mrcm_stepper_checkpoint_places(const mrcm_stepper *stepper, size_t *places)
{
    const size_t size =
        mrcm_flow_solver_memory_places(stepper->coupling.solver, places ? places + MRCM_CHECKPOINT_HEAD : NULL);
    for (size_t index = 0; places && index < mrcm_stepper_checkpoint_size(stepper); index++)
        places[index] = index < MRCM_CHECKPOINT_HEAD ? index : MRCM_CHECKPOINT_HEAD + places[index];
    return MRCM_CHECKPOINT_HEAD + size;
}

void mrcm_stepper_save(const mrcm_stepper *stepper, double *checkpoint)
{
    const checkpoint_head head = {stepper->time, stepper->ledger.totals, stepper->planner.limits, {0}};
    const size_t memory_size = mrcm_flow_solver_memory_size(stepper->coupling.solver);
    memcpy(checkpoint, &head, sizeof head);
    memcpy(checkpoint + MRCM_CHECKPOINT_HEAD, stepper->flow_memory, memory_size * sizeof(double));
}

mrcm_status mrcm_stepper_resume(mrcm_stepper *stepper, const double *saturation, const double *checkpoint,
                                mrcm_error *error)
{
    mrcm_coupling *coupling = &stepper->coupling;
    checkpoint_head head;
    memcpy(&head, checkpoint, sizeof head);
    stepper->time = head.time;
    stepper->ledger.totals = head.totals;
    stepper->planner.limits = head.limits;
    MRCM_TRY(mrcm_ledger_name_columns(&stepper->ledger, error));
    MRCM_TRY(mrcm_model_take_saturation(coupling->model, saturation, coupling->saturation, error));
    mrcm_flow_solver_restore(coupling->solver, checkpoint + MRCM_CHECKPOINT_HEAD);
    mrcm_flow_solver_save(coupling->solver, stepper->flow_memory);
    return mrcm_coupling_solve_flow(coupling, stepper->time, error);
}
