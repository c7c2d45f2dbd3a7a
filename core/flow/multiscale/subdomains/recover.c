/* Each subdomain's solution, once the interfaces' unknowns are known. Factoring its matrix again, in the cache, costs
 * less than fetching a stored factor from memory. */
#include "flow/multiscale/robin_condition.h"
#include "flow/multiscale/subdomains/ties.h"
#include "model/grid/blocks.h"
#include "model/grid/layout.h"

#include <string.h>

typedef struct recovery {
    const mrcm_robin_coupling *coupling;
    mrcm_solution *solution;
} recovery;

MRCM_VECTORISED static void combine(const mrcm_basis *basis, const double *coefficients, double *restrict values)
{
    memset(values, 0, basis->faces * sizeof *values);
    for (int index = 0; index < basis->count; index++) {
        const double *restrict function = mrcm_basis_function(basis, index);
        for (int face = 0; face < basis->faces; face++)
            values[face] += coefficients[index] * function[face];
    }
}

/* Leaves in `outflow` what each face would carry if its cell's pressure were zero. */
static void load_side(const mrcm_robin_coupling *coupling, const mrcm_task *task, int lane, int side)
{
    const mrcm_box_plan *plan = task->batch->plan;
    const mrcm_robin_side robin = mrcm_robin_side_of(coupling, task->batch->box[lane], side);
    double *flux = task->spare, *combined = flux + robin.faces;
    if (robin.space) {
        combine(&robin.space->basis[MRCM_FLUX], robin.unknowns, flux);
        combine(&robin.space->basis[MRCM_PRESSURE], robin.unknowns + robin.space->basis[MRCM_FLUX].limit, combined);
    }
    const double *pressure = robin.space ? combined : robin.unknowns;
    for (int face = 0; face < robin.faces; face++) {
        double outflow = robin.conductance[face] * (mrcm_robin_head(&robin, coupling->darcy, face) - pressure[face]);
        if (robin.space)
            outflow += robin.sign * robin.share[mrcm_robin_in_channel(&robin, face)] * flux[face];
        robin.outflow[face] = outflow;
        *mrcm_task_lane(task, plan->ground + plan->side_cells[side][face], lane) += robin.conductance[face];
        *mrcm_task_lane(task, plan->source + plan->side_cells[side][face], lane) -= outflow;
    }
}

static void finish_outflow(const mrcm_robin_coupling *coupling, const mrcm_task *task, int lane, int side)
{
    const mrcm_box_plan *plan = task->batch->plan;
    const mrcm_robin_side robin = mrcm_robin_side_of(coupling, task->batch->box[lane], side);
    for (int face = 0; face < robin.faces; face++)
        robin.outflow[face] +=
            robin.conductance[face] * *mrcm_task_lane(task, plan->pressure + plan->side_cells[side][face], lane);
}

static void recover_batch(const mrcm_task *task, void *context)
{
    const recovery *job = context;
    const mrcm_robin_coupling *coupling = job->coupling;
    const mrcm_subdomain *subdomains = coupling->partition->subdomains;
    const mrcm_batch *batch = task->batch;
    task->kernel->load(batch, coupling->darcy, NULL, task->work);
    for (int lane = 0; lane < batch->count; lane++) {
        for (int side = 0; side < MRCM_SIDES; side++)
            if (subdomains[batch->box[lane]].interface[side] >= 0)
                load_side(coupling, task, lane, side);
        mrcm_load_ties(coupling, task, lane, coupling->unknowns + coupling->first_junction);
    }
    task->kernel->eliminate(batch->plan, task->work);
    task->kernel->substitute(batch->plan, task->work);
    task->kernel->store(batch, coupling->darcy, task->work, &job->solution->fluxes, job->solution->pressure);
    for (int lane = 0; lane < batch->count; lane++)
        for (int side = 0; side < MRCM_SIDES; side++)
            if (subdomains[batch->box[lane]].interface[side] >= 0)
                finish_outflow(coupling, task, lane, side);
}

/* Gives each rank the other side's outflow on the interfaces between them. Messages run one way at a time, so the rank
 * at the far end is always free to receive. */
static void trade_outflows(const mrcm_robin_coupling *coupling, const mrcm_grid *grid)
{
    const mrcm_partition *partition = coupling->partition;
    const int *parts = grid->layout->parts, stride[3] = {1, parts[0], parts[0] * parts[1]};
    for (int side = 0; side < MRCM_SIDES; side++) {
        const int axis = side / 2, source = side % 2, step = source ? -stride[axis] : stride[axis];
        for (int receiving = 0; receiving < 2; receiving++) {
            for (int index = 0; index < partition->interface_count; index++) {
                const mrcm_interface *interface = &partition->interfaces[index];
                double *outflow = coupling->outflow[source] + interface->first_face;
                if (interface->axis != axis || interface->subdomain[receiving ? source : !source] >= 0)
                    continue;
                if (receiving)
                    mrcm_ranks_receive(grid->ranks, mrcm_rank(grid->ranks) - step, outflow, interface->face_count);
                else
                    mrcm_ranks_send(grid->ranks, mrcm_rank(grid->ranks) + step, outflow, interface->face_count);
            }
        }
    }
}

mrcm_status mrcm_recover_subdomains(mrcm_robin_coupling *coupling, const mrcm_workspace *workspace,
                                    mrcm_solution *solution, mrcm_error *error)
{
    const mrcm_partition *partition = coupling->partition;
    const mrcm_grid *grid = &coupling->darcy->model->grid;
    memcpy(solution->bore, coupling->unknowns + coupling->first_junction,
           coupling->darcy->model->wells->count * sizeof *solution->bore);
    mrcm_batches_run(&coupling->recovering, workspace, recover_batch, &(recovery){coupling, solution});
    MRCM_TRY(mrcm_grid_exchange(grid, solution->pressure, error));
    if (grid->ranks)
        trade_outflows(coupling, grid);
#pragma omp parallel for num_threads(workspace->threads) if (partition->face_count > MRCM_BLOCK)
    for (int index = 0; index < partition->interface_count; index++) {
        const mrcm_interface *interface = &partition->interfaces[index];
        double *flux = solution->fluxes.face[interface->axis];
        for (int face = interface->first_face; face < interface->first_face + interface->face_count; face++)
            flux[partition->face_cell[face]] = 0.5 * (coupling->outflow[0][face] - coupling->outflow[1][face]);
    }
    mrcm_darcy_find_inflows(coupling->darcy, solution);
    return mrcm_fluxes_exchange(grid, &solution->fluxes, error);
}
