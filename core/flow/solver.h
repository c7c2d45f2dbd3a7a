/* Pressure and conservative fluxes for a saturation, on the fine grid or by MRCM. Creating, updating, writing and
 * adding constants are collective. */
#ifndef MRCM_FLOW_SOLVER_H
#define MRCM_FLOW_SOLVER_H

#include "base/fields.h"
#include "flow/linearisation.h"
#include "flow/stopwatch.h"

typedef struct mrcm_flow_solver mrcm_flow_solver;

/* What an update may do to MRCM's interface spaces. */
typedef enum mrcm_space_policy {
    MRCM_SPACES_ADAPT, /* past `FlowTolerance`, solve the fine problem, use it, and inform the spaces with it */
    MRCM_SPACES_KEEP,  /* the same, but the spaces do not learn from it */
    MRCM_SPACES_HOLD /* use the last update's spaces and wells' states, so that the flux is smooth in the saturation */
} mrcm_space_policy;

/* Belongs to the solver, and holds until its next update. */
typedef struct mrcm_flow_state {
    mrcm_fluxes fluxes;
    double *well_pressure; /* bottom-hole, for each well; for a point source or a shut well, that of its top cell */
    double error_bound;    /* relative, in the energy norm; zero for `FlowSolver` Fine */
    int fine_solves;       /* in this update */
    mrcm_stopwatch watch;
} mrcm_flow_state;

/* `model` must outlive the solver. */
mrcm_status mrcm_flow_solver_create(const mrcm_model *model, const mrcm_options *options, mrcm_flow_solver **solver,
                                    mrcm_error *error);
void mrcm_flow_solver_destroy(mrcm_flow_solver *solver);

/* Lets `monitor`, which must outlive the solver, cancel solves that take long enough to matter. Before the first. */
void mrcm_flow_solver_heed(mrcm_flow_solver *solver, const mrcm_monitor *monitor);

/* Solves with the controls in force from `time` on. The result depends on the arguments and on the solver's memory;
 * under MRCM_SPACES_HOLD, also on the saturation of the last update under another policy. */
mrcm_status mrcm_flow_solver_update(mrcm_flow_solver *solver, const double *saturation, double time,
                                    mrcm_space_policy policy, const mrcm_flow_state **state, mrcm_error *error);

/* For a black-oil model these take the update's place: see linearisation.h. `change` is NULL for the first guess of a
 * step. The solve gives the pressure too, halo and all. */
mrcm_status mrcm_flow_solver_linearise(mrcm_flow_solver *solver, const mrcm_phases *phases, const double *guess,
                                       double *change, mrcm_error *error);
mrcm_status mrcm_flow_solver_solve(mrcm_flow_solver *solver, mrcm_operation *operation, const mrcm_storage *storage,
                                   double time, mrcm_space_policy policy, double *pressure,
                                   const mrcm_flow_state **state, mrcm_error *error);

/* Adds `Pressure`, `Velocity` and, if asked, `FaceFlux` to `fields`, for mrcm_flow_solver_write to fill. */
mrcm_status mrcm_flow_add_fields(mrcm_fields *fields, mrcm_arena *arena, int cell_count, bool face_flux,
                                 mrcm_error *error);

/* Fills those arrays from the last update. */
mrcm_status mrcm_flow_solver_write(const mrcm_flow_solver *solver, mrcm_fields *fields, mrcm_error *error);

/* Adds `Subdomain`, and `InterfaceClass` where the method uses it. */
mrcm_status mrcm_flow_solver_add_constants(const mrcm_flow_solver *solver, mrcm_fields *fields, mrcm_arena *arena,
                                           mrcm_error *error);

/* The solver's memory: all that one update passes to the next, as a fixed number of doubles that are zero at first.
 * Saving it before an update, and restoring it into any solver of the same case, repeats that update bit for bit. */
size_t mrcm_flow_solver_memory_size(const mrcm_flow_solver *solver);
void mrcm_flow_solver_save(const mrcm_flow_solver *solver, double *memory);
void mrcm_flow_solver_restore(mrcm_flow_solver *solver, const double *memory);

/* On several ranks, each has a part of the memory of a serial run. This gives that memory's size, and the place in it
 * of each double of this rank's. Ranks that share a place have the same value there. `places` may be NULL. */
size_t mrcm_flow_solver_memory_places(const mrcm_flow_solver *solver, size_t *places);

#endif
