#include "flow/solver.h"

#include "base/threads.h"
#include "flow/balance.h"
#include "flow/fine/fine.h"
#include "flow/report.h"

struct mrcm_flow_solver {
    mrcm_arena arena;
    mrcm_darcy darcy;
    mrcm_solution solution;
    mrcm_balance balance;
    double *level; /* see mrcm_report_levels */
    mrcm_flow_state state;
    mrcm_fine *fine;
};

static mrcm_status build(mrcm_flow_solver *solver, const mrcm_model *model, const mrcm_options *options,
                         mrcm_error *error)
{
    mrcm_arena *arena = &solver->arena;
    MRCM_TRY(mrcm_darcy_init(&solver->darcy, model, mrcm_thread_count(options), arena, error));
    /* A mistake in a late control should not wait for the run to reach it. */
    for (int control = 0; control < model->wells->control_count; control++)
        MRCM_TRY(mrcm_drive_set_time(&solver->darcy.drive, model, model->wells->controls[control].from, error));
    MRCM_TRY(mrcm_solution_init(&solver->solution, model, arena, error));
    MRCM_TRY(mrcm_balance_init(&solver->balance, model, error));
    MRCM_NEW(arena, solver->level, 2 * (size_t)model->regions.count, error);
    MRCM_NEW(arena, solver->state.well_pressure, model->wells->count, error);
    solver->state.fluxes = solver->solution.fluxes;
    return mrcm_fine_create(&solver->darcy, mrcm_fine_settings_for(&model->grid), &solver->fine, error);
}

mrcm_status mrcm_flow_solver_create(const mrcm_model *model, const mrcm_options *options, mrcm_flow_solver **solver,
                                    mrcm_error *error)
{
    MRCM_NEW_OBJECT(*solver, error);
    const mrcm_status status = build(*solver, model, options, error);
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
    mrcm_arena_release(&solver->balance.arena);
    mrcm_arena_release(&solver->arena);
}

static mrcm_status solve(mrcm_flow_solver *solver, mrcm_space_policy policy, mrcm_error *error)
{
    (void)policy;
    solver->state.fine_solves++;
    MRCM_TRY(mrcm_fine_solve(solver->fine, &solver->solution, error));
    return mrcm_balance_fluxes(&solver->balance, &solver->darcy, &solver->solution.fluxes, error);
}

mrcm_status mrcm_flow_solver_update(mrcm_flow_solver *solver, const double *saturation, double time,
                                    mrcm_space_policy policy, const mrcm_flow_state **state, mrcm_error *error)
{
    mrcm_darcy *darcy = &solver->darcy;
    mrcm_solution *solution = &solver->solution;
    solver->state.fine_solves = 0;
    MRCM_TRY(mrcm_darcy_update(darcy, saturation, time, error));

    const int blas_threads = mrcm_begin_serial_blas();
    mrcm_status status = solve(solver, policy, error);
    if (status == MRCM_OK && policy != MRCM_SPACES_HOLD && mrcm_darcy_turn_wells(darcy, &solution->fluxes))
        status = solve(solver, policy, error);
    mrcm_end_serial_blas(blas_threads);
    MRCM_TRY(status);

    mrcm_report_water_fractions(darcy, saturation, &solution->fluxes);
    mrcm_report_levels(darcy, solution, solver->level);
    mrcm_report_well_pressures(darcy, solution, solver->level, solver->state.well_pressure);
    *state = &solver->state;
    return MRCM_OK;
}

mrcm_status mrcm_flow_add_fields(mrcm_fields *fields, mrcm_arena *arena, int cell_count, bool face_flux,
                                 mrcm_error *error)
{
    const bool added = mrcm_fields_add(fields, arena, "Pressure", 1, cell_count, error) &&
                       mrcm_fields_add(fields, arena, "Velocity", 3, cell_count, error) &&
                       (!face_flux || mrcm_fields_add(fields, arena, "FaceFlux", 6, cell_count, error));
    return added ? MRCM_OK : MRCM_NO_MEMORY;
}

void mrcm_flow_solver_write(const mrcm_flow_solver *solver, mrcm_fields *fields)
{
    mrcm_report_fields(&solver->darcy, &solver->solution, solver->level, fields);
}

mrcm_status mrcm_flow_solver_add_constants(const mrcm_flow_solver *solver, mrcm_fields *fields, mrcm_arena *arena,
                                           mrcm_error *error)
{
    return mrcm_fields_add(fields, arena, "Subdomain", 1, solver->darcy.model->grid.cell_count, error) ? MRCM_OK
                                                                                                       : MRCM_NO_MEMORY;
}

size_t mrcm_flow_solver_memory_size(const mrcm_flow_solver *solver)
{
    return solver->darcy.model->wells->count;
}

void mrcm_flow_solver_save(const mrcm_flow_solver *solver, double *memory)
{
    for (int well = 0; well < solver->darcy.model->wells->count; well++)
        memory[well] = solver->darcy.injecting[well];
}

void mrcm_flow_solver_restore(mrcm_flow_solver *solver, const double *memory)
{
    for (int well = 0; well < solver->darcy.model->wells->count; well++)
        solver->darcy.injecting[well] = memory[well] != 0.0;
}
