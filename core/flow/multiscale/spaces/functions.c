#include "flow/multiscale/spaces/functions.h"

#include "flow/multiscale/spaces/classes.h"

#include <lapacke.h>
#include <math.h>
#include <string.h>

enum { MOST_POLYNOMIALS = 6 };

static void add_polynomials(mrcm_basis *basis, const mrcm_interface_grid *plane, int degree)
{
    for (int total = 0; total <= degree; total++) {
        for (int second = 0; second <= total; second++) {
            const int power[2] = {total - second, second};
            if (power[0] >= plane->size[0] || power[1] >= plane->size[1])
                continue;
            double *candidate = mrcm_basis_candidate(basis);
            for (int face = 0; face < plane->faces; face++) {
                candidate[face] = 1.0;
                for (int direction = 0; direction < 2; direction++)
                    for (int factor = 0; factor < power[direction]; factor++)
                        candidate[face] *=
                            mrcm_interface_grid_index(plane, face, direction) - 0.5 * (plane->size[direction] - 1);
            }
            mrcm_basis_accept(basis);
        }
    }
}

static void add_single_faces(mrcm_basis *basis)
{
    for (int face = 0; face < basis->faces; face++)
        if (basis->weight[face] > 0.0)
            mrcm_basis_function(basis, basis->count++)[face] = 1.0 / sqrt(basis->weight[face]);
}

/* The Laplacian on the faces outside the channels, as LAPACK's lower band, and a right side for each channel. A
 * channel's value holds at its edge, half a face away. */
static void assemble_extension(const mrcm_interface_grid *plane, const int *channel, int bands, double *matrix,
                               double *values)
{
    for (int face = 0; face < plane->faces; face++) {
        double *column = matrix + (size_t)face * (bands + 1);
        if (channel[face] >= 0) {
            column[0] = values[(size_t)channel[face] * plane->faces + face] = 1.0;
            continue;
        }
        for (int side = 0; side < 4; side++) {
            const int other = mrcm_interface_grid_neighbour(plane, face, side / 2, side % 2 ? 1 : -1);
            if (other < 0)
                continue;
            column[0] += channel[other] >= 0 ? 2.0 : 1.0;
            if (channel[other] >= 0)
                values[(size_t)channel[other] * plane->faces + face] += 2.0;
            else if (other > face)
                column[other - face] = -1.0;
        }
    }
}

/* For each channel, the function that is 1 on it, 0 on the others, and harmonic between. */
static mrcm_status add_channels(mrcm_basis *basis, const mrcm_interface_grid *plane, const int *channel, int count,
                                mrcm_arena *scratch, mrcm_error *error)
{
    const int faces = plane->faces, bands = plane->size[1] > 1 ? plane->size[0] : 1;
    double *matrix, *values;
    MRCM_NEW(scratch, matrix, (size_t)faces * (bands + 1), error);
    MRCM_NEW(scratch, values, (size_t)faces * count, error);
    assemble_extension(plane, channel, bands, matrix, values);
    /* Diagonally dominant and tied to a channel, so it cannot fail. */
    LAPACKE_dpbsv_work(LAPACK_COL_MAJOR, 'L', faces, bands, count, matrix, bands + 1, values, faces);
    for (int index = 0; index < count; index++) {
        memcpy(mrcm_basis_candidate(basis), values + (size_t)index * faces, faces * sizeof *values);
        mrcm_basis_accept(basis);
    }
    return MRCM_OK;
}

/* On a line: the functions that rise from the outermost channels to its two ends. */
static void add_ramps(mrcm_basis *basis, const int *channel)
{
    const int faces = basis->faces;
    for (int end = 0; end < 2; end++) {
        double *candidate = mrcm_basis_candidate(basis);
        int length = 0;
        while (channel[end ? faces - 1 - length : length] < 0)
            length++;
        for (int step = 0; step < faces; step++)
            candidate[end ? faces - 1 - step : step] = fmax(length - step - 0.5, 0.0);
        mrcm_basis_accept(basis);
    }
}

typedef struct recipe {
    mrcm_quantity quantity;
    mrcm_space_kind kind;
    int *run, *patch; /* each face's label */
    int runs, patches;
} recipe;

static mrcm_status find_labels(recipe *plan, const mrcm_interface_grid *plane, const unsigned char *flags,
                               mrcm_arena *scratch, mrcm_error *error)
{
    MRCM_NEW(scratch, plan->run, 2 * (size_t)plane->faces, error);
    plan->patch = plan->run + plane->faces;
    if (plan->quantity == MRCM_PRESSURE)
        plan->runs = mrcm_interface_grid_label_runs(plane, plan->run);
    if (plan->kind != MRCM_SPACE_PHYSICS)
        return MRCM_OK;
    const int flag = plan->quantity == MRCM_PRESSURE ? MRCM_CHANNEL : MRCM_BARRIER;
    plan->patches = mrcm_interface_grid_label_patches(plane, flags, flag, false, plan->patch);
    if (plan->patches == 0)
        plan->kind = MRCM_SPACE_LINEAR;
    else if (plan->quantity == MRCM_FLUX)
        plan->patches = mrcm_interface_grid_label_patches(plane, flags, flag, true, plan->patch);
    return MRCM_OK;
}

static mrcm_status add_physics(mrcm_basis *basis, const recipe *plan, const mrcm_interface_grid *plane,
                               mrcm_arena *scratch, mrcm_error *error)
{
    if (plan->quantity == MRCM_FLUX) {
        mrcm_basis_add_indicators(basis, plan->patch, plan->patches);
        return MRCM_OK;
    }
    MRCM_TRY(add_channels(basis, plane, plan->patch, plan->patches, scratch, error));
    if (plane->size[0] == 1 || plane->size[1] == 1)
        add_ramps(basis, plan->patch);
    else
        add_polynomials(basis, plane, 1);
    return MRCM_OK;
}

static mrcm_status fill(mrcm_basis *basis, const recipe *plan, const mrcm_interface_grid *plane, int spare,
                        mrcm_pool *pool, mrcm_arena *scratch, mrcm_error *error)
{
    int open = 0;
    for (int face = 0; face < basis->faces; face++)
        open += basis->weight[face] > 0.0;
    const int most = plan->runs + plan->patches + MOST_POLYNOMIALS + spare;
    basis->limit = plan->kind == MRCM_SPACE_FULL || most > open ? open : most;
    const size_t size = (size_t)(basis->limit + 1) * basis->faces;
    MRCM_TRY(mrcm_check_memory((double)size * sizeof(double), "an interface space (raise Subdomains)", error));
    MRCM_TAKE(pool, basis->values, size, error);

    if (plan->kind == MRCM_SPACE_FULL) {
        add_single_faces(basis);
        return MRCM_OK;
    }
    mrcm_basis_add_indicators(basis, plan->run, plan->runs);
    if (plan->kind == MRCM_SPACE_PHYSICS)
        MRCM_TRY(add_physics(basis, plan, plane, scratch, error));
    else
        add_polynomials(basis, plane, plan->kind == MRCM_SPACE_QUADRATIC ? 2 : plan->kind == MRCM_SPACE_LINEAR);
    basis->limit = basis->count + spare < open ? basis->count + spare : open;
    return MRCM_OK;
}

mrcm_status mrcm_add_functions(mrcm_basis *basis, mrcm_quantity quantity, mrcm_space_kind kind,
                               const mrcm_interface_grid *plane, const unsigned char *flags, int spare, mrcm_pool *pool,
                               mrcm_error *error)
{
    mrcm_arena scratch = {0};
    recipe plan = {.quantity = quantity, .kind = kind};
    mrcm_status status = find_labels(&plan, plane, flags, &scratch, error);
    if (status == MRCM_OK)
        status = fill(basis, &plan, plane, spare, pool, &scratch, error);
    mrcm_arena_release(&scratch);
    return status;
}
