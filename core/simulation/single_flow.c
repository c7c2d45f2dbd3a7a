/* The public flow solver: one saturation at a time, with no memory of earlier calls. */
#include "mrcm/flow.h"

#include "diagnostics/diagnostics.h"
#include "flow/solver.h"
#include "model/wells/coordinates.h"
#include "simulation/black_oil.h"
#include "simulation/case.h"
#include "simulation/warnings.h"

#include <math.h>
#include <string.h>

struct mrcm_flow {
    mrcm_arena arena, diagnostics_arena;
    mrcm_options *options;
    mrcm_model *model;
    mrcm_warnings warnings;
    mrcm_flow_solver *solver;
    const mrcm_flow_state *state; /* NULL unless the last solve succeeded */
    mrcm_fields fields, constants, diagnostics;
    double *saturation;
    mrcm_black_oil black_oil; /* if the model is */

    bool informed;
    double *memory;    /* the solver's, after the rock's single-phase flow */
    double memory_end; /* when the controls of that flow end; NaN if there is none yet */
};

static mrcm_status build(mrcm_flow **result, const mrcm_rock *rock, const mrcm_options *options,
                         const mrcm_monitor *monitor, mrcm_error *error)
{
    MRCM_NEW_OBJECT(*result, error);
    mrcm_flow *flow = *result;
    const int cell_count = rock->grid.cell_count;
    MRCM_TRY(mrcm_check_memory(400.0 * cell_count, "solving the flow on this grid", error));
    MRCM_TRY(mrcm_options_copy(options, &flow->options, error));
    MRCM_TRY(mrcm_settle_coordinates(rock, flow->options, monitor, error));
    MRCM_TRY(mrcm_load_model(rock, flow->options, monitor, &flow->model, error));
    MRCM_TRY(mrcm_warnings_init(&flow->warnings, flow->model, NULL, &flow->arena, error));
    MRCM_TRY(mrcm_flow_solver_create(flow->model, options, &flow->solver, error));
    MRCM_TRY(mrcm_flow_add_fields(&flow->fields, &flow->arena, cell_count, options->output_face_flux, error));
    MRCM_TRY(mrcm_flow_solver_add_constants(flow->solver, &flow->constants, &flow->arena, error));
    MRCM_NEW(&flow->arena, flow->saturation, cell_count, error);
    MRCM_NEW(&flow->arena, flow->memory, mrcm_flow_solver_memory_size(flow->solver), error);
    flow->memory_end = NAN;
    if (flow->model->is_black_oil)
        return mrcm_black_oil_init(&flow->black_oil, flow->model, flow->solver, 1, &flow->arena, error);
    flow->informed = options->flow_solver == MRCM_FLOW_MULTISCALE && options->flow_informed;
    return MRCM_OK;
}

mrcm_status mrcm_flow_create(const mrcm_rock *rock, const mrcm_options *options, const mrcm_monitor *monitor,
                             mrcm_flow **flow, mrcm_error *error)
{
    const mrcm_status status = mrcm_ranks_agree(rock->grid.ranks, build(flow, rock, options, monitor, error), error);
    if (status != MRCM_OK) {
        mrcm_flow_destroy(*flow);
        *flow = NULL;
    }
    return status;
}

void mrcm_flow_destroy(mrcm_flow *flow)
{
    if (!flow)
        return;
    mrcm_flow_solver_destroy(flow->solver);
    mrcm_model_destroy(flow->model);
    mrcm_options_destroy(flow->options);
    mrcm_arena_release(&flow->diagnostics_arena);
    mrcm_arena_release(&flow->arena);
}

/* Informs the spaces with the flow of oil alone under the controls at `time`, unless they have it already. */
static mrcm_status remember_single_phase_flow(mrcm_flow *flow, double time, mrcm_error *error)
{
    const double end = mrcm_wells_next_change(flow->model->wells, time);
    if (end == flow->memory_end)
        return MRCM_OK;
    flow->memory_end = NAN;
    memset(flow->memory, 0, mrcm_flow_solver_memory_size(flow->solver) * sizeof *flow->memory);
    memset(flow->saturation, 0, flow->model->grid.cell_count * sizeof *flow->saturation);
    mrcm_flow_solver_restore(flow->solver, flow->memory);
    const mrcm_flow_state *state;
    MRCM_TRY(mrcm_flow_solver_update(flow->solver, flow->saturation, time, MRCM_SPACES_ADAPT, &state, error));
    mrcm_flow_solver_save(flow->solver, flow->memory);
    flow->memory_end = end;
    return MRCM_OK;
}

/* A saturation does not tell what the cells store, so this is the flow that would last. */
static mrcm_status solve_steady(mrcm_flow *flow, double time, mrcm_error *error)
{
    mrcm_step step = {.start = time, .duration = INFINITY};
    MRCM_TRY(mrcm_black_oil_start(&flow->black_oil, flow->saturation, error));
    MRCM_TRY(mrcm_black_oil_begin(&flow->black_oil, &step, flow->saturation, flow->saturation, false, error));
    MRCM_TRY(mrcm_black_oil_solve(&flow->black_oil, &step, flow->saturation, 0.0, MRCM_SPACES_ADAPT, &(mrcm_work){0},
                                  error));
    flow->state = step.flow;
    return step.failure ? mrcm_fail(error, MRCM_NOT_CONVERGED, "%s", step.failure) : MRCM_OK;
}

static mrcm_status check_flow(mrcm_flow *flow, double time, mrcm_error *error)
{
    const mrcm_fluxes *fluxes = &flow->state->fluxes;
    for (int well = 0; well < flow->model->wells->count; well++)
        mrcm_warnings_check_well(&flow->warnings, well, time, fluxes->intake[MRCM_SIDES + well], fluxes->injection);
    return mrcm_warnings_check_sides(&flow->warnings, flow->saturation, fluxes, error);
}

static mrcm_status solve(mrcm_flow *flow, const double *saturation, double time, mrcm_error *error)
{
    if (isnan(time) && isfinite(mrcm_wells_next_change(flow->model->wells, 0.0)))
        return mrcm_fail(
            error, MRCM_BAD_INPUT,
            "the wells' controls change with time, but this saturation's time on their clock is not known");
    time = mrcm_just_after(fmax(time, 0.0)); /* as in a run */
    if (flow->informed)
        MRCM_TRY(remember_single_phase_flow(flow, time, error));
    MRCM_TRY(mrcm_model_take_saturation(flow->model, saturation, flow->saturation, error));
    mrcm_flow_solver_restore(flow->solver, flow->memory);
    if (flow->model->is_black_oil)
        MRCM_TRY(solve_steady(flow, time, error));
    else
        MRCM_TRY(mrcm_flow_solver_update(flow->solver, flow->saturation, time, MRCM_SPACES_KEEP, &flow->state, error));
    MRCM_TRY(check_flow(flow, time, error));
    return mrcm_flow_solver_write(flow->solver, &flow->fields, error);
}

mrcm_status mrcm_flow_solve(mrcm_flow *flow, const double *saturation, double time, const mrcm_fields **fields,
                            mrcm_error *error)
{
    const mrcm_status status = mrcm_ranks_agree(flow->model->grid.ranks, solve(flow, saturation, time, error), error);
    flow->state = status == MRCM_OK ? flow->state : NULL;
    *fields = status == MRCM_OK ? &flow->fields : NULL;
    return status;
}

void mrcm_flow_warn(mrcm_flow *flow, const mrcm_monitor *monitor)
{
    mrcm_warnings_give(&flow->warnings, monitor);
}

const mrcm_options *mrcm_flow_options(const mrcm_flow *flow)
{
    return flow->options;
}

const mrcm_fields *mrcm_flow_constants(const mrcm_flow *flow)
{
    return &flow->constants;
}

double mrcm_flow_error_bound(const mrcm_flow *flow)
{
    return flow->state ? flow->state->error_bound : NAN;
}

mrcm_status mrcm_flow_diagnose(mrcm_flow *flow, const mrcm_fields **fields, double *lorenz_coefficient,
                               mrcm_error *error)
{
    *fields = NULL;
    if (!flow->state)
        return mrcm_fail(error, MRCM_BAD_INPUT, "there is no flow to diagnose: mrcm_flow_solve must succeed first");
    if (flow->model->grid.ranks)
        return mrcm_fail(error, MRCM_BAD_INPUT,
                         "flow diagnostics cannot be spread over ranks: give one rank the whole grid");
    mrcm_arena_release(&flow->diagnostics_arena);
    flow->diagnostics = (mrcm_fields){0};
    MRCM_TRY(mrcm_diagnose(flow->model, &flow->state->fluxes, &flow->diagnostics, &flow->diagnostics_arena,
                           lorenz_coefficient, error));
    *fields = &flow->diagnostics;
    return MRCM_OK;
}

const char *mrcm_flow_region_name(const mrcm_flow *flow, int region)
{
    return region >= 1 && region <= flow->model->owner_count ? mrcm_model_owner_name(flow->model, region - 1) : NULL;
}
