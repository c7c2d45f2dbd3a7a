/* Each subdomain's part of the interface system. With B the couplings of its cells to its unknowns, D those of the
 * unknowns among themselves, A the cells' matrix and f their sources, that is (D - B' A^-1 B) x = g + B' A^-1 f. */
#include "flow/multiscale/robin_condition.h"
#include "flow/multiscale/subdomains/ties.h"
#include "model/grid/blocks.h"

#include <string.h>

/* The arrays over a side's faces that a task keeps in its spare room. */
enum { HEAD, FLUX_COUPLING, FLUX_RESISTANCE, SIDE_ARRAYS };

size_t mrcm_robin_coupling_spare_size(const mrcm_robin_coupling *coupling)
{
    return (size_t)SIDE_ARRAYS * coupling->partition->largest_interface;
}

typedef struct lane_job {
    const mrcm_robin_coupling *coupling;
    const mrcm_task *task;
    int lane, subdomain;
    const mrcm_local_unknowns *local;
    const mrcm_tree_node *leaf;
} lane_job;

static lane_job job_in(const mrcm_robin_coupling *coupling, const mrcm_task *task, int lane)
{
    const int subdomain = task->batch->box[lane];
    return (lane_job){coupling, task, lane, subdomain, &coupling->local[subdomain], coupling->tree.leaves[subdomain]};
}

static void couple_faces(const lane_job *job, const mrcm_robin_side *robin, int side, const double *head)
{
    const int *row = job->local->leaf_row + job->local->first[side];
    for (int face = 0; face < robin->faces; face++) {
        *mrcm_task_lane(job->task, job->task->batch->plan->side_input[side] + face, job->lane) =
            *mrcm_leaf_entry(job->leaf, row[face], row[face]) = robin->conductance[face];
        *mrcm_leaf_entry(job->leaf, job->leaf->rest, row[face]) = robin->conductance[face] * head[face];
    }
}

MRCM_VECTORISED static void couple_functions(const lane_job *job, const mrcm_robin_side *robin, int side,
                                             const double *arrays)
{
    const int faces = robin->faces, lanes = job->task->kernel->lanes;
    const mrcm_basis *basis = robin->space->basis;
    const int *flux_rows = job->local->leaf_row + job->local->first[side];
    const int *const rows[MRCM_QUANTITIES] = {flux_rows, flux_rows + basis[MRCM_FLUX].limit};
    /* The weight of a product of two functions, by how many of them are pressures. */
    const double *const weights[3] = {arrays + FLUX_RESISTANCE * faces, arrays + FLUX_COUPLING * faces,
                                      robin->conductance};
    for (int quantity = 0; quantity < MRCM_QUANTITIES; quantity++) {
        for (int index = 0; index < basis[quantity].count; index++) {
            const double *function = mrcm_basis_function(&basis[quantity], index), *to_cell = weights[quantity + 1];
            const int row = rows[quantity][index];
            const size_t input =
                job->task->batch->plan->side_input[side] + (size_t)(rows[quantity] - flux_rows + index) * faces;
            double *couplings = mrcm_task_lane(job->task, input, job->lane);
            for (int face = 0; face < faces; face++)
                couplings[face * lanes] = to_cell[face] * function[face];
            *mrcm_leaf_entry(job->leaf, job->leaf->rest, row) =
                mrcm_weighted_product(faces, to_cell, function, arrays + HEAD * faces);
            for (int kind = 0; kind <= quantity; kind++)
                for (int other = 0; other < (kind < quantity ? basis[kind].count : index + 1); other++)
                    *mrcm_leaf_entry(job->leaf, row, rows[kind][other]) = mrcm_weighted_product(
                        faces, weights[quantity + kind], function, mrcm_basis_function(&basis[kind], other));
        }
    }
}

static void load_side(const lane_job *job, int side)
{
    const mrcm_darcy *darcy = job->coupling->darcy;
    const mrcm_box_plan *plan = job->task->batch->plan;
    const mrcm_robin_side robin = mrcm_robin_side_of(job->coupling, job->subdomain, side);
    const int faces = robin.faces, lanes = job->task->kernel->lanes;
    double *arrays = job->task->spare, *ground = mrcm_task_lane(job->task, plan->ground, job->lane);
    double *source = mrcm_task_lane(job->task, plan->source, job->lane);
    for (int face = 0; face < faces; face++) {
        const int channel = mrcm_robin_in_channel(&robin, face), lower = robin.lower_cell[face];
        const bool open = mrcm_model_is_open(darcy->model, robin.axis, lower);
        const double half = mrcm_darcy_half_conductance(darcy, side, lower + robin.shift);
        const double conductance = robin.conductance[face] = open ? half * robin.rest[channel] : 0.0;
        const double head = arrays[HEAD * faces + face] = mrcm_robin_head(&robin, darcy, face);
        arrays[FLUX_COUPLING * faces + face] = -robin.sign * robin.share[channel];
        arrays[FLUX_RESISTANCE * faces + face] = open ? -robin.share[channel] / half : 0.0;
        ground[(size_t)plan->side_cells[side][face] * lanes] += conductance;
        source[(size_t)plan->side_cells[side][face] * lanes] -= conductance * head;
    }
    if (robin.space)
        couple_functions(job, &robin, side, arrays);
    else
        couple_faces(job, &robin, side, arrays + HEAD * faces);
}

static void take_result(const lane_job *job)
{
    const mrcm_box_plan *plan = job->task->batch->plan;
    const int *leaf_row = job->local->leaf_row, *border_row = job->local->border_row, lanes = job->task->kernel->lanes;
    for (int unknown = 0; unknown < job->local->count; unknown++) {
        const size_t start = plan->fronts[plan->front_count - 1].update + mrcm_triangle(border_row[unknown]);
        const double *products = mrcm_task_lane(job->task, start, job->lane);
        *mrcm_leaf_entry(job->leaf, job->leaf->rest, leaf_row[unknown]) += products[MRCM_SOURCE_ROW * lanes];
        for (int other = 0; other < job->local->count; other++)
            if (border_row[other] <= border_row[unknown])
                *mrcm_leaf_entry(job->leaf, leaf_row[unknown], leaf_row[other]) -= products[border_row[other] * lanes];
    }
}

static void condense_batch(const mrcm_task *task, void *context)
{
    const mrcm_robin_coupling *coupling = context;
    task->kernel->load(task->batch, coupling->darcy, NULL, task->work);
    for (int lane = 0; lane < task->batch->count; lane++) {
        const lane_job job = job_in(coupling, task, lane);
        memset(job.leaf->update, 0, sizeof(double) * (job.leaf->rest + 1) * (job.leaf->rest + 1));
        for (int side = 0; side < MRCM_SIDES; side++)
            if (coupling->partition->subdomains[job.subdomain].interface[side] >= 0)
                load_side(&job, side);
        mrcm_load_ties(coupling, task, lane, NULL);
    }
    task->kernel->eliminate(task->batch->plan, task->work);
    for (int lane = 0; lane < task->batch->count; lane++) {
        const lane_job job = job_in(coupling, task, lane);
        take_result(&job);
    }
}

void mrcm_condense_subdomains(mrcm_robin_coupling *coupling, const mrcm_workspace *workspace)
{
    mrcm_batches_run(&coupling->condensing, workspace, condense_batch, coupling);
}
