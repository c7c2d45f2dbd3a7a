#include "transport/transport.h"

#include "base/text.h"
#include "base/threads.h"
#include "transport/black_oil/relaxation.h"
#include "transport/explicit.h"
#include "transport/newton/newton.h"
#include "transport/ordered/rank_sweep.h"
#include "transport/weighting.h"

/* On smaller grids, starting threads costs more than they save. */
enum { CELLS_PER_THREAD = 32768 };

/* Solves of one step, before all cells fall back on backward Euler. */
enum { MOST_WEIGHTINGS = 8 };

/* `Reordered` sweeps the grid once where the flow alone decides which cells depend on which; gravity couples them. */
typedef enum { BY_SWEEP, BY_COUPLED_SWEEPS, BY_NEWTON, BY_SUBSTEPS, BY_RELAXATION } strategy;

struct mrcm_transport {
    mrcm_arena arena;
    strategy strategy;
    int threads;
    mrcm_problem problem;
    mrcm_stability stability;
    mrcm_traversal traversal;
    mrcm_flow_order order;
    mrcm_equations equations;
    double *water_inflow;
    mrcm_time_rule rule; /* of the present step */
    double *reach;
    char failure[96];

    /* Only those that the strategy needs are set up. */
    mrcm_coupled coupled;
    mrcm_sweep sweep;
    mrcm_rank_sweep rank_sweep;
    mrcm_newton newton;
    mrcm_explicit substeps;
    mrcm_relaxation relaxation;
    mrcm_weighting weighting;
};

static strategy choose_strategy(mrcm_transport_method method, const mrcm_problem *problem)
{
    if (problem->model->is_black_oil)
        return BY_RELAXATION;
    if (method == MRCM_TRANSPORT_REORDERED)
        return problem->buoyancy.acts ? BY_COUPLED_SWEEPS : BY_SWEEP;
    return method == MRCM_TRANSPORT_EXPLICIT ? BY_SUBSTEPS : BY_NEWTON;
}

static mrcm_status init_strategy(mrcm_transport *transport, const mrcm_options *options, mrcm_error *error)
{
    mrcm_arena *arena = &transport->arena;
    transport->strategy = choose_strategy(options->transport_solver, &transport->problem);
    /* It holds cell by cell, and errors add up. They depend on the order of cells, and so on the ranks. */
    const bool is_automatic = options->step_control == MRCM_STEPS_AUTOMATIC;
    const double tolerance = is_automatic ? 5e-3 * options->tolerance : 1e-3 * options->newton_tolerance;
    if (is_automatic && transport->strategy != BY_SUBSTEPS)
        MRCM_NEW(arena, transport->reach, transport->problem.graph.cell_count, error);
    if (transport->strategy == BY_RELAXATION)
        return mrcm_relaxation_init(&transport->relaxation, &transport->problem, &transport->order, transport->threads,
                                    tolerance, arena, error);
    if (transport->reach)
        MRCM_TRY(mrcm_weighting_init(&transport->weighting, &transport->problem, transport->threads, arena, error));
    MRCM_TRY(mrcm_equations_init(&transport->equations, &transport->problem, arena, error));
    if (transport->strategy == BY_NEWTON)
        return mrcm_newton_init(&transport->newton, &transport->equations, options, arena, error);
    MRCM_TRY(mrcm_coupled_init(&transport->coupled, &transport->equations, tolerance, arena, error));
    if (transport->strategy == BY_SWEEP)
        MRCM_TRY(mrcm_sweep_init(&transport->sweep, &transport->coupled, arena, error));
    if (transport->strategy == BY_SWEEP && transport->problem.model->grid.ranks)
        return mrcm_rank_sweep_init(&transport->rank_sweep, &transport->sweep, arena, error);
    if (transport->strategy == BY_SUBSTEPS)
        return mrcm_explicit_init(&transport->substeps, &transport->coupled, &transport->stability, arena, error);
    return MRCM_OK;
}

static mrcm_status init(mrcm_transport *transport, const mrcm_model *model, const mrcm_options *options,
                        mrcm_error *error)
{
    mrcm_arena *arena = &transport->arena;
    if (model->is_black_oil && options->transport_solver != MRCM_TRANSPORT_REORDERED)
        return mrcm_fail(error, MRCM_BAD_INPUT,
                         "TransportSolver %s takes only the paper's equations, without capillarity, compressibility, "
                         "rock types, aquifers, well limits or Upwinding PhasePotential: choose Reordered",
                         mrcm_option_named("TransportSolver")->choices[options->transport_solver]);
    const int useful_threads = 1 + model->grid.cell_count / CELLS_PER_THREAD;
    const int threads = mrcm_thread_count(options, model->grid.ranks);
    transport->threads = threads < useful_threads ? threads : useful_threads;
    mrcm_stability_init(&transport->stability, model, transport->threads);
    MRCM_NEW(arena, transport->water_inflow, model->opening_count, error);
    MRCM_TRY(mrcm_problem_init(&transport->problem, model, arena, error));
    MRCM_NEW(arena, transport->order.nodes, transport->problem.graph.node_count, error);
    MRCM_TRY(mrcm_traversal_init(&transport->traversal, &transport->problem.graph, arena, error));
    return init_strategy(transport, options, error);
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

mrcm_status mrcm_transport_cfl_step(const mrcm_transport *transport, const mrcm_fluxes *fluxes, double *step,
                                    mrcm_error *error)
{
    if (transport->strategy == BY_RELAXATION)
        return mrcm_balances_stable_step(&transport->relaxation.balances, transport->stability.tiny_volume, step,
                                         error);
    return mrcm_stable_step(&transport->stability, &transport->problem, fluxes, step, error);
}

static mrcm_status solve_by_sweep(mrcm_transport *transport, mrcm_outcome *outcome, mrcm_error *error)
{
    const mrcm_problem *problem = &transport->problem;
    if (problem->model->grid.ranks)
        MRCM_TRY(
            mrcm_rank_sweep_solve(&transport->rank_sweep, &transport->traversal, transport->threads, outcome, error));
    else
        MRCM_TRY(mrcm_sweep_solve(&transport->sweep, &transport->traversal, transport->threads, outcome, error));
    mrcm_sweep_fill_bores(&transport->sweep);
    return MRCM_OK;
}

static mrcm_status solve_together(mrcm_transport *transport, mrcm_outcome *outcome, mrcm_error *error)
{
    mrcm_equations *equations = &transport->equations;
    const mrcm_flow_order *order = &transport->order;
    const mrcm_rank_boundary *boundary = &transport->problem.boundary;
    for (int index = 0; index < boundary->outside_count; index++)
        order->nodes[order->count + index] = boundary->outside[index];
    mrcm_equations_pack(equations, order->nodes, order->count + boundary->outside_count, transport->problem.after,
                        NULL);
    if (transport->strategy == BY_NEWTON)
        MRCM_TRY(mrcm_newton_solve(&transport->newton, outcome, error));
    else
        MRCM_TRY(mrcm_solve_coupled(&transport->coupled, order->count, MRCM_WITH_ALL_RANKS, outcome, error));
    mrcm_equations_unpack(equations);
    mrcm_equations_fill_bores(equations);
    return MRCM_OK;
}

/* Leaves the fractions of water at the openings in the graph's bores. */
static mrcm_status solve(mrcm_transport *transport, mrcm_outcome *outcome, mrcm_error *error)
{
    if (transport->strategy == BY_SWEEP)
        return solve_by_sweep(transport, outcome, error);
    if (transport->strategy == BY_RELAXATION)
        return mrcm_relaxation_solve(&transport->relaxation, transport->rule == MRCM_WEIGHTED ? transport->reach : NULL,
                                     outcome, error);
    if (transport->strategy == BY_SUBSTEPS)
        return mrcm_explicit_solve(&transport->substeps, &transport->order, outcome, error);
    return solve_together(transport, outcome, error);
}

/* Gives all ranks the same report. */
static mrcm_status agree_on(mrcm_transport *transport, mrcm_outcome *outcome, mrcm_error *error)
{
    mrcm_ranks *ranks = transport->problem.model->grid.ranks;
    if (!ranks)
        return MRCM_OK;
    mrcm_format(transport->failure, sizeof transport->failure, "%s", outcome->failure ? outcome->failure : "");
    MRCM_TRY(mrcm_ranks_share(ranks, outcome->failure, transport->failure, sizeof transport->failure, error));
    outcome->failure = *transport->failure ? transport->failure : NULL;
    return mrcm_ranks_reduce_integers(ranks, MRCM_GREATEST, &outcome->iterations, 1, error);
}

mrcm_status mrcm_transport_load(mrcm_transport *transport, const mrcm_fluxes *fluxes, const mrcm_cargo *cargo,
                                mrcm_error *error)
{
    MRCM_TRY(mrcm_flux_graph_set_fluxes(&transport->problem.graph, fluxes, error));
    if (transport->strategy != BY_SWEEP)
        mrcm_traversal_list(&transport->traversal, &transport->order);
    if (transport->strategy == BY_RELAXATION)
        mrcm_relaxation_load(&transport->relaxation, cargo);
    if (transport->weighting.problem)
        mrcm_weighting_load(&transport->weighting);
    return MRCM_OK;
}

static mrcm_status solve_for_all(mrcm_transport *transport, mrcm_outcome *outcome, mrcm_error *error)
{
    const mrcm_problem *problem = &transport->problem;
    MRCM_TRY(solve(transport, outcome, error));
    MRCM_TRY(mrcm_find_water_inflows(&problem->graph.bores, transport->water_inflow, error));
    MRCM_TRY(agree_on(transport, outcome, error));
    return mrcm_grid_exchange(&problem->model->grid, problem->after, error);
}

static mrcm_status solve_weighted(mrcm_transport *transport, mrcm_outcome *outcome, mrcm_error *error)
{
    mrcm_weighting_choose(&transport->weighting, transport->reach);
    transport->problem.volume = transport->weighting.volume;
    bool again = true;
    for (int attempt = 1; again && !outcome->failure; attempt++) {
        MRCM_TRY(solve_for_all(transport, outcome, error));
        MRCM_TRY(
            mrcm_weighting_finish(&transport->weighting, transport->reach, attempt == MOST_WEIGHTINGS, &again, error));
    }
    return mrcm_grid_exchange(&transport->problem.model->grid, transport->problem.after, error);
}

mrcm_status mrcm_transport_advance(mrcm_transport *transport, mrcm_time_rule rule, double step, const double *before,
                                   double *after, const mrcm_monitor *monitor, mrcm_transport_report *report,
                                   mrcm_error *error)
{
    mrcm_problem *problem = &transport->problem;
    problem->per_step = 1.0 / step;
    problem->volume = problem->model->pore_volume;
    problem->before = before;
    problem->after = after;
    transport->rule = transport->reach ? rule : MRCM_BACKWARD_EULER;
    mrcm_outcome outcome = {.monitor = monitor};
    if (transport->rule == MRCM_WEIGHTED && transport->strategy != BY_RELAXATION)
        MRCM_TRY(solve_weighted(transport, &outcome, error));
    else
        MRCM_TRY(solve_for_all(transport, &outcome, error));
    *report = (mrcm_transport_report){outcome.failure, outcome.iterations, transport->water_inflow,
                                      transport->rule == MRCM_WEIGHTED ? transport->reach : NULL};
    return MRCM_OK;
}

mrcm_status mrcm_transport_look(mrcm_transport *transport, const double **water_inflow, mrcm_error *error)
{
    *water_inflow = transport->relaxation.water_inflow;
    return mrcm_relaxation_look(&transport->relaxation, error);
}

mrcm_status mrcm_transport_unload(const mrcm_transport *transport, const mrcm_phases *phases,
                                  double *const content[MRCM_PHASES], mrcm_error *error)
{
    return mrcm_relaxation_unload(&transport->relaxation, phases->weight, content, error);
}
