#include "flow/multiscale/downscaling.h"

/* The layers that a patch takes of the subdomain below an interface (side 0) or above it. */
static int patch_depth(const mrcm_downscaler *downscaler, const mrcm_interface *interface, int side)
{
    const mrcm_cuts *cuts = &downscaler->coupling->partition->cuts[interface->axis];
    const int half =
        (mrcm_cut_position(cuts, interface->plane + side) - mrcm_cut_position(cuts, interface->plane + side - 1)) / 2;
    return half < 1 ? 1 : half < downscaler->patch_width ? half : downscaler->patch_width;
}

/* Takes every `period`-th plane of interfaces normal to `axis`, from the plane `phase`. */
static mrcm_status add_pass(mrcm_downscaler *downscaler, int axis, int period, int phase, mrcm_workspace *workspace,
                            mrcm_error *error)
{
    const mrcm_partition *partition = downscaler->coupling->partition;
    mrcm_stitch_pass *pass = &downscaler->passes[downscaler->pass_count++];
    mrcm_box *patches;
    int count = 0;
    MRCM_NEW(workspace->arena, pass->interface, partition->interface_count, error);
    MRCM_NEW(workspace->arena, patches, partition->interface_count, error);
    for (int index = 0; index < partition->interface_count; index++) {
        const mrcm_interface *interface = &partition->interfaces[index];
        if (interface->axis != axis || (partition->cuts[axis].first + interface->plane - 1) % period != phase)
            continue;
        const int below = patch_depth(downscaler, interface, 0), above = patch_depth(downscaler, interface, 1);
        pass->interface[count] = index;
        patches[count++] = mrcm_box_layers(interface->layer, axis, 1 - below, below + above);
    }
    MRCM_TRY(mrcm_batches_init(&pass->batches, workspace, count, patches, NULL, error));
    mrcm_release(workspace->arena, patches);
    return MRCM_OK;
}

mrcm_status mrcm_downscaler_init(mrcm_downscaler *downscaler, const mrcm_robin_coupling *coupling,
                                 const mrcm_options *options, mrcm_workspace *workspace, mrcm_error *error)
{
    *downscaler =
        (mrcm_downscaler){.coupling = coupling, .method = options->downscaling, .patch_width = options->patch_width};
    const mrcm_cuts *cuts = coupling->partition->cuts;
    for (int axis = 0; axis < 3 && options->downscaling == MRCM_DOWNSCALE_STITCH; axis++) {
        const int period =
            cuts[axis].cells / 2 < cuts[axis].parts ? 2 : 1; /* patches overlap in a subdomain one cell wide */
        for (int phase = 0; phase < period && cuts[axis].parts > 1; phase++)
            MRCM_TRY(add_pass(downscaler, axis, period, phase, workspace, error));
    }
    return MRCM_OK;
}

typedef struct downscaling_job {
    const mrcm_downscaler *downscaler;
    const mrcm_stitch_pass *pass; /* NULL for Mean */
    mrcm_fluxes *fluxes;
} downscaling_job;

/* A cell beside an interface balances with its own flux there, not with the mean: this adds the difference to the
 * sources of one layer of a box. */
static void add_mismatch(const mrcm_robin_coupling *coupling, const mrcm_task *task, int lane, int index, int layer)
{
    const mrcm_box_plan *plan = task->batch->plan;
    const mrcm_interface *interface = &coupling->partition->interfaces[index];
    const double *from_below = coupling->outflow[0] + interface->first_face;
    const double *from_above = coupling->outflow[1] + interface->first_face;
    const size_t start = plan->source + (size_t)layer * plan->stride[interface->axis];
    for (int face = 0; face < interface->face_count; face++)
        *mrcm_task_lane(task, start + plan->side_cells[2 * interface->axis][face], lane) +=
            0.5 * (from_below[face] + from_above[face]);
}

static void add_mismatches(const downscaling_job *job, const mrcm_task *task, int lane)
{
    const mrcm_robin_coupling *coupling = job->downscaler->coupling;
    const int box = task->batch->box[lane];
    if (job->pass) {
        const int index = job->pass->interface[box];
        const int below = patch_depth(job->downscaler, &coupling->partition->interfaces[index], 0);
        add_mismatch(coupling, task, lane, index, below - 1);
        add_mismatch(coupling, task, lane, index, below);
        return;
    }
    for (int side = 0; side < MRCM_SIDES; side++) {
        const int index = coupling->partition->subdomains[box].interface[side];
        if (index >= 0)
            add_mismatch(coupling, task, lane, index, side % 2 ? task->batch->plan->size[side / 2] - 1 : 0);
    }
}

static void solve_batch(const mrcm_task *task, void *context)
{
    const downscaling_job *job = context;
    const mrcm_darcy *darcy = job->downscaler->coupling->darcy;
    task->kernel->load(task->batch, darcy, job->fluxes, task->work);
    for (int lane = 0; lane < task->batch->count; lane++)
        add_mismatches(job, task, lane);
    task->kernel->eliminate(task->batch->plan, task->work);
    task->kernel->substitute(task->batch->plan, task->work);
    task->kernel->store(task->batch, darcy, task->work, job->fluxes, NULL);
}

static mrcm_status run(const mrcm_batches *batches, const mrcm_workspace *workspace, downscaling_job job,
                       mrcm_error *error)
{
    mrcm_batches_run(batches, workspace, solve_batch, &job);
    return mrcm_fluxes_exchange(&workspace->darcy->model->grid, job.fluxes, error);
}

mrcm_status mrcm_downscale(const mrcm_downscaler *downscaler, const mrcm_workspace *workspace, mrcm_fluxes *fluxes,
                           mrcm_error *error)
{
    if (downscaler->method == MRCM_DOWNSCALE_MEAN)
        return run(&downscaler->coupling->recovering, workspace, (downscaling_job){downscaler, NULL, fluxes}, error);
    for (const mrcm_stitch_pass *pass = downscaler->passes; pass < downscaler->passes + downscaler->pass_count; pass++)
        MRCM_TRY(run(&pass->batches, workspace, (downscaling_job){downscaler, pass, fluxes}, error));
    return MRCM_OK;
}
