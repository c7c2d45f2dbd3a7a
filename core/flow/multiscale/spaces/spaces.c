#include "flow/multiscale/spaces/spaces.h"

#include "flow/multiscale/spaces/classes.h"

#include <string.h>

/* The weights under which the interface system is near the identity, whatever the contrast. */
static void weigh_faces(const mrcm_interface_grid *plane, double *flux_weight, double *pressure_weight)
{
    const mrcm_model *model = plane->model;
    const int axis = plane->normal;
    for (int face = 0; face < plane->faces; face++) {
        const double transmissibility = mrcm_model_transmissibility(model, axis, plane->cell[face]);
        const int lower = plane->cell[face], upper = lower + model->grid.stride[axis];
        if (transmissibility > 0.0) {
            flux_weight[face] = 1.0 / transmissibility;
            pressure_weight[face] = model->half[2 * axis + 1][lower] + model->half[2 * axis][upper];
        }
    }
}

static mrcm_status build_space(mrcm_spaces *spaces, int interface, const mrcm_options *options, mrcm_pool *pool,
                               mrcm_error *error)
{
    const mrcm_interface_grid plane = mrcm_interface_grid_of(spaces->partition, spaces->darcy->model, interface);
    const int first_face = spaces->partition->interfaces[interface].first_face;
    const mrcm_space_kind kind[MRCM_QUANTITIES] = {options->flux_space, options->pressure_space};
    mrcm_space *space = &spaces->space[interface];
    double *weights;
    MRCM_TAKE(pool, weights, 2 * (size_t)plane.faces, error);
    weigh_faces(&plane, weights, weights + plane.faces);
    for (int quantity = 0; quantity < MRCM_QUANTITIES; quantity++) {
        const int spare =
            (spaces->traces ? MRCM_KEPT_TRACES : 0) + (quantity == MRCM_PRESSURE && mrcm_interface_grid_slopes(&plane));
        space->basis[quantity] = (mrcm_basis){.faces = plane.faces, .weight = weights + quantity * plane.faces};
        MRCM_TRY(mrcm_add_functions(&space->basis[quantity], quantity, kind[quantity], &plane,
                                    spaces->flags ? spaces->flags + first_face : NULL, spare, pool, error));
        space->fixed[quantity] = space->basis[quantity].count;
    }
    return MRCM_OK;
}

static mrcm_status plan_paths(mrcm_spaces *spaces, mrcm_arena *arena, mrcm_error *error)
{
    const mrcm_partition *partition = spaces->partition;
    bool *seen;
    MRCM_NEW(arena, spaces->path, partition->face_count, error);
    MRCM_NEW(arena, spaces->fluid_weight, partition->face_count, error);
    MRCM_NEW(arena, seen, partition->face_count, error);
    for (int interface = 0; interface < partition->interface_count; interface++) {
        const mrcm_interface_grid plane = mrcm_interface_grid_of(partition, spaces->darcy->model, interface);
        const int first_face = partition->interfaces[interface].first_face;
        mrcm_plan_path(&plane, spaces->path + first_face, seen + first_face);
    }
    mrcm_release(arena, seen);
    return MRCM_OK;
}

mrcm_status mrcm_spaces_init(mrcm_spaces *spaces, const mrcm_partition *partition, const mrcm_darcy *darcy,
                             const mrcm_options *options, bool informed, mrcm_arena *arena, mrcm_error *error)
{
    *spaces = (mrcm_spaces){.partition = partition, .darcy = darcy};
    if (options->pressure_space == MRCM_SPACE_PHYSICS || options->flux_space == MRCM_SPACE_PHYSICS ||
        options->robin == MRCM_ROBIN_ADAPTIVE) {
        MRCM_NEW(arena, spaces->flags, partition->face_count, error);
        MRCM_TRY(mrcm_classify_faces(partition, darcy->model, options, spaces->flags, error));
    }
    if (informed) {
        spaces->trace_size = (size_t)MRCM_KEPT_TRACES * MRCM_QUANTITIES * partition->face_count;
        MRCM_NEW(arena, spaces->traces, spaces->trace_size, error);
    }
    if (darcy->model->has_gravity)
        MRCM_TRY(plan_paths(spaces, arena, error));
    mrcm_pool pool = {.arena = arena};
    MRCM_NEW(arena, spaces->space, partition->interface_count, error);
    for (int interface = 0; interface < partition->interface_count; interface++)
        MRCM_TRY(build_space(spaces, interface, options, &pool, error));
    return MRCM_OK;
}

static double *trace(const mrcm_spaces *spaces, int age, int quantity)
{
    return spaces->traces + (size_t)(age * MRCM_QUANTITIES + quantity) * spaces->partition->face_count;
}

static void offer(mrcm_basis *basis, const double *function)
{
    memcpy(mrcm_basis_candidate(basis), function, basis->faces * sizeof *function);
    mrcm_basis_accept(basis);
}

static void refresh_space(const mrcm_spaces *spaces, int interface, bool reweigh)
{
    const mrcm_interface_grid plane = mrcm_interface_grid_of(spaces->partition, spaces->darcy->model, interface);
    const int first_face = spaces->partition->interfaces[interface].first_face;
    mrcm_space *space = &spaces->space[interface];
    for (int quantity = 0; quantity < MRCM_QUANTITIES; quantity++) {
        mrcm_basis *basis = &space->basis[quantity];
        const bool has_weight = quantity == MRCM_PRESSURE && mrcm_interface_grid_slopes(&plane);
        if (!spaces->stale && !(has_weight && reweigh))
            continue;
        basis->count = space->fixed[quantity];
        memset(mrcm_basis_candidate(basis), 0, sizeof(double) * plane.faces * (basis->limit - basis->count));
        if (has_weight && reweigh)
            mrcm_sum_weight(&plane, spaces->darcy, spaces->path + first_face, spaces->fluid_weight + first_face);
        if (has_weight)
            offer(basis, spaces->fluid_weight + first_face);
        for (int age = 0; spaces->traces && age < MRCM_KEPT_TRACES && basis->count < basis->limit; age++)
            offer(basis, trace(spaces, age, quantity) + first_face);
    }
}

void mrcm_spaces_refresh(mrcm_spaces *spaces, bool reweigh)
{
    if (!spaces->stale && !(spaces->path && reweigh))
        return;
#pragma omp parallel for schedule(static, 8) num_threads(spaces->darcy->threads)
    for (int interface = 0; interface < spaces->partition->interface_count; interface++)
        refresh_space(spaces, interface, reweigh);
    spaces->stale = false;
}

/* Taken from the more conductive cell, where it is closer to the cell's own. */
static double face_pressure(const mrcm_darcy *darcy, const mrcm_solution *solution, int axis, int lower)
{
    const int upper = lower + darcy->model->grid.stride[axis];
    const double below = mrcm_darcy_half_conductance(darcy, 2 * axis + 1, lower);
    const double above = mrcm_darcy_half_conductance(darcy, 2 * axis, upper), flux = solution->fluxes.face[axis][lower];
    return below >= above ? solution->pressure[lower] + mrcm_darcy_side_head(darcy, 2 * axis + 1, lower) - flux / below
                          : solution->pressure[upper] + mrcm_darcy_side_head(darcy, 2 * axis, upper) + flux / above;
}

void mrcm_spaces_inform(mrcm_spaces *spaces, const mrcm_solution *solution)
{
    const mrcm_partition *partition = spaces->partition;
    const mrcm_darcy *darcy = spaces->darcy;
    double *flux = trace(spaces, 0, MRCM_FLUX), *pressure = trace(spaces, 0, MRCM_PRESSURE);
    memmove(trace(spaces, 1, 0), flux, spaces->trace_size / MRCM_KEPT_TRACES * (MRCM_KEPT_TRACES - 1) * sizeof *flux);
    for (int index = 0; index < partition->interface_count; index++) {
        const mrcm_interface *interface = &partition->interfaces[index];
        for (int face = interface->first_face; face < interface->first_face + interface->face_count; face++) {
            const int axis = interface->axis, cell = partition->face_cell[face];
            if (!mrcm_model_is_open(darcy->model, axis, cell))
                continue;
            flux[face] = solution->fluxes.face[axis][cell];
            pressure[face] =
                face_pressure(darcy, solution, axis, cell) - (spaces->path ? spaces->fluid_weight[face] : 0.0);
        }
    }
    spaces->stale = true;
}
