#include "transport/transport.h"

#include "transport/explicit.h"
#include "transport/newton.h"
#include "transport/sweep.h"

/* On smaller grids, starting threads costs more than they save. */
enum { CELLS_PER_THREAD = 32768 };

/* `Reordered` sweeps the grid once where the flow alone decides which cells depend on which; gravity couples them. */
typedef enum { BY_SWEEP, BY_COUPLED_SWEEPS, BY_NEWTON, BY_SUBSTEPS } strategy;

struct mrcm_transport {
    mrcm_arena arena;
    strategy strategy;
    mrcm_equations equations;
    mrcm_stability stability;
    mrcm_coupled coupled;
    mrcm_sweep sweep;
    mrcm_newton newton;
    mrcm_explicit explicit;
    int *cells, cell_count; /* the active ones */
    double *water_inflow;
};

static strategy choose_strategy(mrcm_transport_method method, const mrcm_equations *equations)
{
    if (method == MRCM_TRANSPORT_REORDERED)
        return equations->sinking_count == 0 ? BY_SWEEP : BY_COUPLED_SWEEPS;
    return method == MRCM_TRANSPORT_EXPLICIT ? BY_SUBSTEPS : BY_NEWTON;
}

static void list_active_cells(mrcm_transport *transport)
{
    const mrcm_model *model = transport->equations.model;
    transport->cell_count = 0;
    for (int cell = 0; cell < model->grid.cell_count; cell++)
        if (model->pore_volume[cell] > 0.0)
            transport->cells[transport->cell_count++] = cell;
}

static mrcm_status init(mrcm_transport *transport, const mrcm_model *model, const mrcm_options *options,
                        mrcm_error *error)
{
    mrcm_arena *arena = &transport->arena;
    mrcm_equations *equations = &transport->equations;
    const int useful_threads = 1 + model->grid.cell_count / CELLS_PER_THREAD;
    const int threads = mrcm_thread_count(options) < useful_threads ? mrcm_thread_count(options) : useful_threads;
    transport->stability = mrcm_stability_of(model, threads);
    MRCM_NEW(arena, transport->water_inflow, model->opening_count, error);
    MRCM_NEW(arena, transport->cells, model->grid.cell_count, error);
    MRCM_TRY(mrcm_equations_init(equations, model, arena, error));
    transport->strategy = choose_strategy(options->transport_solver, equations);
    if (transport->strategy == BY_NEWTON) {
        list_active_cells(transport);
        return mrcm_newton_init(&transport->newton, equations, transport->cells, transport->cell_count, options, arena,
                                error);
    }
    MRCM_TRY(mrcm_coupled_init(&transport->coupled, equations, 0.1 * options->newton_tolerance, arena, error));
    if (transport->strategy == BY_SWEEP)
        return mrcm_sweep_init(&transport->sweep, &transport->coupled, threads, arena, error);
    if (transport->strategy == BY_SUBSTEPS)
        return mrcm_explicit_init(&transport->explicit, &transport->coupled, &transport->stability, arena, error);
    return MRCM_OK;
}

mrcm_status mrcm_transport_create(const mrcm_model *model, const mrcm_options *options, mrcm_transport **transport,
                                  mrcm_error *error)
{
    mrcm_transport *made = NULL;
    *transport = NULL;
    MRCM_NEW_OBJECT(made, error);
    const mrcm_status status = init(made, model, options, error);
    if (status == MRCM_OK)
        *transport = made;
    else
        mrcm_transport_destroy(made);
    return status;
}

void mrcm_transport_destroy(mrcm_transport *transport)
{
    if (transport)
        mrcm_arena_release(&transport->arena);
}

double mrcm_transport_cfl_step(const mrcm_transport *transport, const mrcm_fluxes *fluxes)
{
    return mrcm_stable_step(&transport->stability, &transport->equations, fluxes);
}

static void take_guess(mrcm_equations *equations)
{
    for (int cell = 0; cell < equations->model->grid.cell_count; cell++) {
        const mrcm_range range = mrcm_reachable(&equations->fluid, equations->before[cell]);
        if (equations->model->pore_volume[cell] > 0.0)
            mrcm_set_saturation(equations, cell, mrcm_clamp(equations->saturation[cell], range.least, range.most));
        else
            equations->saturation[cell] = equations->before[cell];
    }
}

static mrcm_status solve_implicitly(mrcm_transport *transport, mrcm_outcome *outcome, mrcm_error *error)
{
    if (transport->strategy == BY_SWEEP) {
        mrcm_sweep_solve(&transport->sweep, outcome);
        return MRCM_OK;
    }
    take_guess(&transport->equations);
    if (transport->strategy == BY_NEWTON)
        return mrcm_newton_solve(&transport->newton, outcome, error);
    list_active_cells(transport);
    mrcm_order_by_flow(&transport->coupled.ordering, &transport->equations.stencil, transport->cells,
                       transport->cell_count);
    return mrcm_solve_coupled(&transport->coupled, transport->cells, transport->cell_count, outcome, error);
}

static mrcm_status solve(mrcm_transport *transport, mrcm_outcome *outcome, mrcm_error *error)
{
    if (transport->strategy == BY_SUBSTEPS)
        return mrcm_explicit_solve(&transport->explicit, transport->water_inflow, outcome, error);
    MRCM_TRY(solve_implicitly(transport, outcome, error));
    const mrcm_equations *equations = &transport->equations;
    for (int opening = 0; opening < equations->model->opening_count; opening++) {
        const int cell = equations->model->openings[opening].cell;
        const double fraction =
            transport->strategy == BY_SWEEP ? transport->sweep.fraction[cell] : equations->state[cell].fraction;
        transport->water_inflow[opening] = mrcm_water_inflow(equations->fluxes, opening, fraction);
    }
    return MRCM_OK;
}

mrcm_status mrcm_transport_step(mrcm_transport *transport, const mrcm_fluxes *fluxes, double step, const double *before,
                                double *after, const mrcm_monitor *monitor, mrcm_transport_report *report,
                                mrcm_error *error)
{
    mrcm_equations *equations = &transport->equations;
    equations->fluxes = fluxes;
    equations->stencil = mrcm_stencil_of(&equations->model->grid, fluxes);
    equations->per_step = 1.0 / step;
    equations->before = before;
    equations->saturation = after;
    mrcm_outcome outcome = {.monitor = monitor};
    MRCM_TRY(solve(transport, &outcome, error));
    *report = (mrcm_transport_report){outcome.failure, outcome.iterations, transport->water_inflow};
    return MRCM_OK;
}
