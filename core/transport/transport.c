#include "transport/transport.h"

#include "transport/stability.h"
#include "transport/sweep.h"

/* On smaller grids, starting threads costs more than they save. */
enum { CELLS_PER_THREAD = 32768 };

struct mrcm_transport {
    mrcm_arena arena;
    mrcm_transport_method method;
    mrcm_equations equations;
    mrcm_stability stability;
    mrcm_coupled coupled;
    mrcm_sweep sweep;
    int *cells, cell_count; /* the active ones */
    double *water_inflow;
};

/* Whether the flow alone decides which cells depend on which. */
static bool is_swept(const mrcm_transport *transport)
{
    return transport->equations.sinking_count == 0;
}

static mrcm_status init(mrcm_transport *transport, const mrcm_model *model, const mrcm_options *options,
                        mrcm_error *error)
{
    mrcm_arena *arena = &transport->arena;
    const int useful_threads = 1 + model->grid.cell_count / CELLS_PER_THREAD;
    const int threads = mrcm_thread_count(options) < useful_threads ? mrcm_thread_count(options) : useful_threads;
    transport->method = options->transport_solver;
    transport->stability = mrcm_stability_of(model, threads);
    MRCM_NEW(arena, transport->water_inflow, model->opening_count, error);
    MRCM_TRY(mrcm_equations_init(&transport->equations, model, arena, error));
    MRCM_TRY(
        mrcm_coupled_init(&transport->coupled, &transport->equations, 0.1 * options->newton_tolerance, arena, error));
    if (is_swept(transport))
        return mrcm_sweep_init(&transport->sweep, &transport->coupled, threads, arena, error);
    MRCM_NEW(arena, transport->cells, model->grid.cell_count, error);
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

/* Takes the first guess as the state, and lists the active cells. */
static void take_guess(mrcm_transport *transport)
{
    mrcm_equations *equations = &transport->equations;
    transport->cell_count = 0;
    for (int cell = 0; cell < equations->model->grid.cell_count; cell++) {
        const mrcm_range range = mrcm_reachable(&equations->fluid, equations->before[cell]);
        if (equations->model->pore_volume[cell] > 0.0) {
            transport->cells[transport->cell_count++] = cell;
            mrcm_set_saturation(equations, cell, mrcm_clamp(equations->saturation[cell], range.least, range.most));
        } else {
            equations->saturation[cell] = equations->before[cell];
        }
    }
}

static mrcm_status solve(mrcm_transport *transport, mrcm_outcome *outcome, mrcm_error *error)
{
    if (is_swept(transport)) {
        mrcm_sweep_solve(&transport->sweep, outcome);
        return MRCM_OK;
    }
    take_guess(transport);
    mrcm_order_by_flow(&transport->coupled.ordering, &transport->equations.stencil, transport->cells,
                       transport->cell_count);
    return mrcm_solve_coupled(&transport->coupled, transport->cells, transport->cell_count, outcome, error);
}

mrcm_status mrcm_transport_step(mrcm_transport *transport, const mrcm_fluxes *fluxes, double step, const double *before,
                                double *after, const mrcm_monitor *monitor, mrcm_transport_report *report,
                                mrcm_error *error)
{
    mrcm_equations *equations = &transport->equations;
    const mrcm_model *model = equations->model;
    equations->fluxes = fluxes;
    equations->stencil = mrcm_stencil_of(&model->grid, fluxes);
    equations->per_step = 1.0 / step;
    equations->before = before;
    equations->saturation = after;
    mrcm_outcome outcome = {.monitor = monitor};
    MRCM_TRY(solve(transport, &outcome, error));
    for (int opening = 0; opening < model->opening_count; opening++) {
        const int cell = model->openings[opening].cell;
        const double inflow = fluxes->inflow[opening];
        const double leaving = is_swept(transport) ? transport->sweep.fraction[cell] : equations->state[cell].fraction;
        transport->water_inflow[opening] = inflow * (inflow > 0.0 ? fluxes->water_fraction[opening] : leaving);
    }
    *report = (mrcm_transport_report){outcome.failure, outcome.iterations, transport->water_inflow};
    return MRCM_OK;
}
