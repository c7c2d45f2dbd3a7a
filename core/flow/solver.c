#include "flow/solver.h"

#include "base/threads.h"
#include "flow/balance.h"
#include "flow/bound/bound.h"
#include "flow/fine/fine.h"
#include "flow/multiscale/multiscale.h"
#include "flow/multiscale/spaces/classes.h"
#include "flow/output.h"
#include "flow/well_states.h"
#include "model/grid/layout.h"

#include <limits.h>
#include <math.h>
#include <string.h>

/* Of `FlowTolerance`. Spaces that were informed under other controls have to be this good to be kept. */
static const double AFTER_A_CHANGE = 0.1;

/* Of the tolerance, for solutions that inform the spaces, and for those that SFI iterates with. */
static const double TO_INFORM = 0.05, TO_ITERATE = 0.05;

/* Imbalances mostly cancel, so their sum may be well above the bound that is wanted. */
static const double LEAK_PER_BOUND = 20.0;
static const double LEAST_LEAK = 1e-6; /* below which a full solve costs no more */
enum { MOST_IMPROVEMENTS = 3 };

/* Active cells. */
enum { LEAST_TO_IMPROVE = 1000, MOST_TO_IMPROVE = 250000 };

/* Cells. A solve of fewer is over within a second. */
enum { LEAST_TO_POLL = 200000 };

struct mrcm_flow_solver {
    mrcm_arena arena;
    mrcm_darcy darcy;
    mrcm_solution solution;
    mrcm_balance balance;
    mrcm_well_states well_states;
    double *level; /* see mrcm_output_levels */
    mrcm_flow_state state;

    bool is_multiscale, only_improves;
    mrcm_multiscale multiscale;
    mrcm_bound bound;
    double tolerance;
    double mismatch;  /* of the present solution */
    int informed_for; /* the controls for which the spaces were last found good, counted from 1; 0 before any fine solve
                       */
    mrcm_fine *fine;
};

/* In three dimensions, a few cycles of multigrid from the last pressure cost one thread less than the subdomains do:
 * much less where there are faults or inactive cells. Automatic steps take that way to the same bound, unless the
 * subdomains were asked for, or the grid is a box large enough for threads to pay. */
static bool only_improves(const mrcm_model *model, const mrcm_options *options)
{
    const int *subdomains = options->subdomains;
    if (options->flow_solver != MRCM_FLOW_MULTISCALE || options->step_control != MRCM_STEPS_AUTOMATIC ||
        !options->flow_informed || subdomains[0] || subdomains[1] || subdomains[2] || model->grid.ranks ||
        model->grid.axis_count < 3)
        return false;
    const double active = model->active_count;
    const bool is_regular = model->connections.count == 0 && active > 0.9 * model->grid.cell_count;
    return active >= LEAST_TO_IMPROVE && (active <= MOST_TO_IMPROVE || !is_regular);
}

static mrcm_status build(mrcm_flow_solver *solver, const mrcm_model *model, const mrcm_options *options,
                         mrcm_error *error)
{
    mrcm_arena *arena = &solver->arena;
    MRCM_TRY(mrcm_layout_check(&model->grid, options, error));
    MRCM_TRY(mrcm_darcy_init(&solver->darcy, model, mrcm_thread_count(options, model->grid.ranks), arena, error));
    /* A mistake in a late control should not wait for the run to reach it. */
    for (int change = 0; !model->is_black_oil && change < model->wells->time_count; change++)
        MRCM_TRY(mrcm_drive_set_time(&solver->darcy.drive, model, model->wells->times[change], error));
    MRCM_TRY(mrcm_solution_init(&solver->solution, model, arena, error));
    MRCM_TRY(mrcm_balance_init(&solver->balance, model, error));
    MRCM_TRY(mrcm_well_states_init(&solver->well_states, model, arena, error));
    MRCM_NEW(arena, solver->level, 2 * (size_t)model->regions.count, error);
    MRCM_NEW(arena, solver->state.well_pressure, model->wells->count, error);
    solver->only_improves = only_improves(model, options);
    solver->is_multiscale = options->flow_solver == MRCM_FLOW_MULTISCALE && !solver->only_improves;
    MRCM_TRY(mrcm_fine_create(&solver->darcy, solver->is_multiscale, &solver->fine, error));
    if (options->flow_solver == MRCM_FLOW_FINE)
        return MRCM_OK;
    solver->tolerance = options->flow_tolerance;
    if (options->step_control == MRCM_STEPS_AUTOMATIC) /* the saturation's error is a small part of the bound */
        solver->tolerance = fmin(solver->tolerance, options->tolerance);
    MRCM_TRY(mrcm_bound_init(&solver->bound, &solver->darcy, arena, error));
    if (solver->only_improves)
        return MRCM_OK;
    return mrcm_multiscale_init(&solver->multiscale, &solver->darcy, options, mrcm_kernel_for(MRCM_MAX_LANES), error);
}

mrcm_status mrcm_flow_solver_create(const mrcm_model *model, const mrcm_options *options, mrcm_flow_solver **solver,
                                    mrcm_error *error)
{
    MRCM_NEW_OBJECT(*solver, error);
    mrcm_begin_serial_blas();
    const mrcm_status status = build(*solver, model, options, error);
    mrcm_end_serial_blas();
    if (status != MRCM_OK) {
        mrcm_flow_solver_destroy(*solver);
        *solver = NULL;
    }
    return status;
}

void mrcm_flow_solver_destroy(mrcm_flow_solver *solver)
{
    if (!solver)
        return;
    mrcm_fine_destroy(solver->fine);
    mrcm_arena_release(&solver->multiscale.arena);
    mrcm_arena_release(&solver->balance.arena);
    mrcm_arena_release(&solver->arena);
}

/* Ranks would have to agree on it at every iteration. */
void mrcm_flow_solver_heed(mrcm_flow_solver *solver, const mrcm_monitor *monitor)
{
    const mrcm_grid *grid = &solver->darcy.model->grid;
    solver->darcy.monitor = !grid->ranks && grid->cell_count >= LEAST_TO_POLL ? monitor : NULL;
}

static mrcm_status balance_and_bound(mrcm_flow_solver *solver, bool is_fine, mrcm_error *error)
{
    MRCM_TRY(mrcm_balance_fluxes(&solver->balance, &solver->darcy, is_fine, &solver->solution.fluxes, error));
    mrcm_lap(&solver->state.watch, MRCM_PHASE_BALANCE);
    mrcm_flux_error relative = {0};
    if (solver->only_improves)
        MRCM_TRY(mrcm_bound_error_quickly(&solver->bound, &solver->solution, &relative, error));
    else if (solver->is_multiscale)
        MRCM_TRY(mrcm_bound_error(&solver->bound, &solver->solution, &relative, error));
    solver->state.error_bound = relative.bound;
    solver->mismatch = relative.mismatch;
    mrcm_lap(&solver->state.watch, MRCM_PHASE_BOUND);
    return MRCM_OK;
}

static int present_controls(const mrcm_flow_solver *solver)
{
    return 1 + solver->darcy.drive.changes;
}

static bool is_good_enough(const mrcm_flow_solver *solver)
{
    const bool changed = solver->informed_for > 0 && solver->informed_for != present_controls(solver);
    const double tolerance = solver->tolerance * (changed ? AFTER_A_CHANGE : 1.0);
    return solver->state.error_bound <= tolerance && solver->mismatch <= tolerance;
}

/* From the present pressures, until the bound is within `aim` times the tolerance. */
static mrcm_status improve(mrcm_flow_solver *solver, double aim, mrcm_error *error)
{
    const double tolerance = aim * solver->tolerance;
    solver->state.fine_solves++;
    MRCM_TRY(mrcm_darcy_find_bores(&solver->darcy, &solver->solution, error));
    double leak = LEAK_PER_BOUND * tolerance;
    for (int attempt = 0; attempt < MOST_IMPROVEMENTS && leak > LEAST_LEAK; attempt++, leak *= 0.1) {
        MRCM_TRY(mrcm_fine_improve(solver->fine, leak, &solver->solution, error));
        mrcm_lap(&solver->state.watch, MRCM_PHASE_FINE);
        MRCM_TRY(mrcm_balance_wells(&solver->balance, &solver->darcy, &solver->solution.fluxes, error));
        MRCM_TRY(balance_and_bound(solver, true, error));
        if (solver->state.error_bound <= tolerance && solver->mismatch <= tolerance)
            return MRCM_OK;
    }
    MRCM_TRY(mrcm_fine_refine(solver->fine, &solver->solution, error));
    return balance_and_bound(solver, true, error);
}

static mrcm_status solve_on_fine_grid(mrcm_flow_solver *solver, mrcm_error *error)
{
    if (solver->informed_for > 0 &&
        mrcm_fine_iterates(solver->fine)) /* MRCM has come close, and the spaces need no more */
        return improve(solver, TO_INFORM, error);
    solver->state.fine_solves++;
    MRCM_TRY(mrcm_fine_solve(solver->fine, &solver->solution, error));
    mrcm_lap(&solver->state.watch, MRCM_PHASE_FINE);
    return balance_and_bound(solver, true, error);
}

static mrcm_status solve(mrcm_flow_solver *solver, mrcm_space_policy policy, mrcm_error *error)
{
    if (solver->only_improves)
        return improve(solver, policy == MRCM_SPACES_HOLD ? TO_ITERATE : 1.0, error);
    mrcm_spaces *spaces = &solver->multiscale.spaces;
    mrcm_stopwatch *watch = &solver->state.watch;
    const bool learns = spaces->traces && policy == MRCM_SPACES_ADAPT;
    if (solver->is_multiscale)
        mrcm_spaces_refresh(spaces, policy != MRCM_SPACES_HOLD);
    mrcm_lap(watch, MRCM_PHASE_ASSEMBLE);

    bool needs_fine = true;
    if (solver->is_multiscale && (solver->informed_for > 0 || !learns)) {
        MRCM_TRY(mrcm_multiscale_solve(&solver->multiscale, &solver->solution, watch, error));
        /* With no interface to simplify, MRCM is itself a fine solve. */
        const bool is_fine = solver->multiscale.partition.largest_interface <= 1;
        if (is_fine)
            MRCM_TRY(mrcm_fine_refine(solver->fine, &solver->solution, error));
        MRCM_TRY(balance_and_bound(solver, is_fine, error));
        needs_fine = spaces->traces && policy != MRCM_SPACES_HOLD && !is_good_enough(solver);
    }
    if (needs_fine) {
        MRCM_TRY(solve_on_fine_grid(solver, error));
        if (learns)
            mrcm_spaces_inform(spaces, &solver->solution);
    }
    if (learns)
        solver->informed_for = present_controls(solver);
    return MRCM_OK;
}

static mrcm_status solve_for_well_states(mrcm_flow_solver *solver, mrcm_space_policy policy, mrcm_error *error)
{
    bool is_at_rest = false;
    if (solver->darcy.guess)
        MRCM_TRY(mrcm_darcy_try_rest(&solver->darcy, &solver->solution, &is_at_rest, error));
    if (is_at_rest) {
        solver->state.error_bound = 0.0;
        return MRCM_OK;
    }
    if (policy == MRCM_SPACES_HOLD || solver->darcy.guess)
        return solve(solver, policy, error);
    MRCM_TRY(mrcm_well_states_begin(&solver->well_states, &solver->darcy, error));
    do
        MRCM_TRY(solve(solver, policy, error));
    while (mrcm_well_states_revise(&solver->well_states, &solver->darcy, &solver->solution.fluxes));
    return MRCM_OK;
}

static mrcm_status solve_and_report(mrcm_flow_solver *solver, mrcm_space_policy policy, const mrcm_flow_state **state,
                                    mrcm_error *error)
{
    mrcm_darcy *darcy = &solver->darcy;
    mrcm_solution *solution = &solver->solution;
    solver->state.fine_solves = 0;
    mrcm_begin_serial_blas();
    const mrcm_status status = solve_for_well_states(solver, policy, error);
    mrcm_end_serial_blas();
    MRCM_TRY(status);

    MRCM_TRY(mrcm_output_levels(darcy, solution, solver->level, error));
    MRCM_TRY(mrcm_output_well_pressures(darcy, solution, solver->level, solver->state.well_pressure, error));
    mrcm_lap(&solver->state.watch, MRCM_PHASE_BALANCE);
    solver->state.fluxes = solution->fluxes;
    *state = &solver->state;
    return MRCM_OK;
}

mrcm_status mrcm_flow_solver_update(mrcm_flow_solver *solver, const double *saturation, double time,
                                    mrcm_space_policy policy, const mrcm_flow_state **state, mrcm_error *error)
{
    solver->state.watch = mrcm_start_watch();
    MRCM_TRY(mrcm_darcy_update(&solver->darcy, saturation, time, error));
    return solve_and_report(solver, policy, state, error);
}

mrcm_status mrcm_flow_solver_linearise(mrcm_flow_solver *solver, const mrcm_phases *phases, const double *guess,
                                       double *change, mrcm_error *error)
{
    if (!change)
        mrcm_darcy_set_reference(&solver->darcy, phases);
    return mrcm_darcy_linearise(&solver->darcy, phases, guess, change ? change : &(double){0}, error);
}

mrcm_status mrcm_flow_solver_solve(mrcm_flow_solver *solver, mrcm_operation *operation, const mrcm_storage *storage,
                                   double time, mrcm_space_policy policy, double *pressure,
                                   const mrcm_flow_state **state, mrcm_error *error)
{
    const mrcm_grid *grid = &solver->darcy.model->grid;
    solver->state.watch = mrcm_start_watch();
    MRCM_TRY(mrcm_darcy_operate(&solver->darcy, operation, storage, time, error));
    MRCM_TRY(solve_and_report(solver, policy, state, error));
    mrcm_output_pressures(&solver->darcy, &solver->solution, solver->level, (mrcm_cell_range){0, grid->cell_count},
                          pressure);
    return mrcm_grid_exchange(grid, pressure, error);
}

mrcm_status mrcm_flow_add_fields(mrcm_fields *fields, mrcm_arena *arena, int cell_count, bool face_flux,
                                 mrcm_error *error)
{
    const bool added = mrcm_fields_add(fields, arena, "Pressure", 1, cell_count, error) &&
                       mrcm_fields_add(fields, arena, "Velocity", 3, cell_count, error) &&
                       (!face_flux || mrcm_fields_add(fields, arena, "FaceFlux", 6, cell_count, error));
    return added ? MRCM_OK : MRCM_NO_MEMORY;
}

mrcm_status mrcm_flow_solver_write(const mrcm_flow_solver *solver, mrcm_fields *fields, mrcm_error *error)
{
    return mrcm_output_fields(&solver->darcy, &solver->solution, solver->level, fields, error);
}

mrcm_status mrcm_flow_solver_add_constants(const mrcm_flow_solver *solver, mrcm_fields *fields, mrcm_arena *arena,
                                           mrcm_error *error)
{
    const mrcm_grid *grid = &solver->darcy.model->grid;
    const mrcm_partition *partition = &solver->multiscale.partition;
    double *number = mrcm_fields_add(fields, arena, "Subdomain", 1, grid->cell_count, error);
    if (!number)
        return MRCM_NO_MEMORY;
    for (int subdomain = 0; subdomain < partition->subdomain_count; subdomain++) {
        const mrcm_box *box = &partition->boxes[subdomain];
        MRCM_FOR_BOX (at, box->size)
            number[mrcm_grid_cell(grid, box->start) + mrcm_grid_cell(grid, at)] =
                mrcm_partition_whole_number(partition, subdomain);
    }
    MRCM_TRY(mrcm_grid_exchange(grid, number, error));
    if (!solver->multiscale.spaces.flags)
        return MRCM_OK;
    double *classes = mrcm_fields_add(fields, arena, "InterfaceClass", 1, grid->cell_count, error);
    if (!classes)
        return MRCM_NO_MEMORY;
    mrcm_classify_cells(partition, grid, solver->multiscale.spaces.flags, classes);
    return mrcm_grid_exchange(grid, classes, error);
}

/* The last pressure, where the next solve starts from that. A black-oil model brings its own guess. */
static size_t kept_pressures(const mrcm_flow_solver *solver)
{
    return solver->only_improves && !solver->darcy.guess ? solver->darcy.model->grid.cell_count : 0;
}

/* The memory holds what the spaces are informed for, whether each bore is filled, and the traces or the pressure. */
size_t mrcm_flow_solver_memory_size(const mrcm_flow_solver *solver)
{
    return 1 + solver->darcy.model->wells->count + solver->multiscale.spaces.trace_size + kept_pressures(solver);
}

void mrcm_flow_solver_save(const mrcm_flow_solver *solver, double *memory)
{
    const mrcm_spaces *spaces = &solver->multiscale.spaces;
    *memory++ = solver->informed_for;
    for (int well = 0; well < solver->darcy.model->wells->count; well++)
        *memory++ = solver->darcy.bores.is_filled[well];
    memcpy(memory, solver->solution.pressure, kept_pressures(solver) * sizeof *memory);
    if (spaces->traces)
        memcpy(memory, spaces->traces, spaces->trace_size * sizeof *memory);
}

void mrcm_flow_solver_restore(mrcm_flow_solver *solver, const double *memory)
{
    mrcm_spaces *spaces = &solver->multiscale.spaces;
    solver->informed_for = (int)mrcm_clamp(*memory++, 0.0, INT_MAX);
    for (int well = 0; well < solver->darcy.model->wells->count; well++)
        solver->darcy.bores.is_filled[well] = *memory++ != 0.0;
    memcpy(solver->solution.pressure, memory, kept_pressures(solver) * sizeof *memory);
    if (spaces->traces) {
        memcpy(spaces->traces, memory, spaces->trace_size * sizeof *memory);
        spaces->stale = true;
    }
}

size_t mrcm_flow_solver_memory_places(const mrcm_flow_solver *solver, size_t *places)
{
    const mrcm_partition *partition = &solver->multiscale.partition;
    const size_t flags = 1 + solver->darcy.model->wells->count + kept_pressures(solver), faces = partition->face_count;
    for (size_t index = 0; places && index < flags; index++)
        places[index] = index;
    if (!solver->multiscale.spaces.traces)
        return flags;
    enum { ARRAYS = MRCM_KEPT_TRACES * MRCM_QUANTITIES };
    const size_t whole_faces = mrcm_partition_whole_faces(partition, places ? places + flags : NULL);
    for (int array = ARRAYS - 1; places && array >= 0; array--)
        for (size_t face = 0; face < faces; face++)
            places[flags + array * faces + face] = flags + array * whole_faces + places[flags + face];
    return flags + ARRAYS * whole_faces;
}
