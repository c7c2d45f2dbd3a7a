#include "flow/multiscale/subdomains/ties.h"

typedef struct loading {
    const mrcm_robin_coupling *coupling;
    const mrcm_task *task;
    int lane, subdomain;
    const double *junctions;
} loading;

static double *input(const loading *job, size_t offset)
{
    return mrcm_task_lane(job->task, offset, job->lane);
}

static int place_of(const loading *job, int cell)
{
    return mrcm_partition_place(job->coupling->partition, &job->coupling->darcy->model->grid, job->subdomain, cell);
}

/* Here a link's `well` may be any junction. */
static void load_link(const loading *job, const mrcm_link *link)
{
    const mrcm_box_plan *plan = job->task->batch->plan;
    const int cell = place_of(job, link->cell);
    const double outer = job->junctions ? mrcm_link_outer_pressure(link, job->junctions) : link->pressure;
    *input(job, plan->ground + cell) += link->conductance;
    *input(job, plan->source + cell) += link->rate + link->conductance * outer;
}

/* Makes the link's junction an unknown of the subdomain, at that place among its junctions. `rate` is fed into it.
 * Returns its row of the leaf. */
static int couple_junction(const loading *job, const mrcm_link *link, int place, double rate)
{
    const mrcm_local_unknowns *local = &job->coupling->local[job->subdomain];
    const mrcm_tree_node *leaf = job->coupling->tree.leaves[job->subdomain];
    const mrcm_box_plan *plan = job->task->batch->plan;
    const int unknown = local->first[MRCM_SIDES] + place, row = local->leaf_row[unknown];
    *input(job, mrcm_junction_input(plan, local->border_row[unknown] - plan->first_junction_row,
                                    place_of(job, link->cell))) += link->conductance;
    *mrcm_leaf_entry(leaf, row, row) += link->conductance;
    *mrcm_leaf_entry(leaf, leaf->rest, row) += rate - link->conductance * link->pressure;
    return row;
}

static void load_opening(const loading *job, int index)
{
    const mrcm_darcy *darcy = job->coupling->darcy;
    const mrcm_link *link = &darcy->links[index];
    load_link(job, link);
    if (!job->junctions && mrcm_darcy_has_bore(darcy, link->well))
        couple_junction(job, link, job->coupling->link_place[index],
                        index == darcy->model->completions[link->well].top ? darcy->drive.value[MRCM_SIDES + link->well]
                                                                           : 0.0);
}

/* The tie's conductance could be any. One like the cell's own loses the fewest digits. */
static void load_hub(const loading *job, int cell, int junction, mrcm_end_place place)
{
    const mrcm_darcy *darcy = job->coupling->darcy;
    const mrcm_link link = {cell, junction + 1, 0.0, mrcm_model_best_half(darcy->model, cell) * darcy->mobility[cell],
                            0.0};
    load_link(job, &link);
    if (job->junctions)
        return;
    const mrcm_tree_node *leaf = job->coupling->tree.leaves[job->subdomain];
    const int between = couple_junction(job, &link, place.place, 0.0);
    *mrcm_leaf_entry(leaf, between, between) -= link.conductance;
    *mrcm_leaf_entry(leaf, place.hub_row, place.hub_row) -= link.conductance;
    *mrcm_leaf_entry(leaf, place.hub_row, between) += link.conductance;
}

static void load_far_end(const loading *job, int end, int junction)
{
    const mrcm_darcy *darcy = job->coupling->darcy;
    const double head = darcy->connection_head[end / 2];
    const mrcm_link link = {darcy->model->connections.cell[end], junction, 0.0,
                            darcy->connection_transmissibility[end / 2], end % 2 ? head : -head};
    load_link(job, &link);
    if (!job->junctions)
        couple_junction(job, &link, job->coupling->end_place[end].place, 0.0);
}

static void load_whole_connection(const loading *job, int connection)
{
    const mrcm_darcy *darcy = job->coupling->darcy;
    const mrcm_batch *batch = job->task->batch;
    const int place = batch->first_connection[job->lane] + job->coupling->end_place[2 * connection].place;
    const int *cell = batch->plan->border.connected + 2 * place;
    const double conductance = darcy->connection_transmissibility[connection];
    *input(job, batch->plan->connection_input + place) = conductance;
    *input(job, batch->plan->source + cell[0]) -= conductance * darcy->connection_head[connection];
    *input(job, batch->plan->source + cell[1]) += conductance * darcy->connection_head[connection];
}

static void load_storage(const loading *job)
{
    const mrcm_darcy *darcy = job->coupling->darcy;
    const mrcm_box *box = &job->coupling->partition->boxes[job->subdomain];
    const size_t lanes = job->task->kernel->lanes;
    const int corner = mrcm_grid_cell(&darcy->model->grid, box->start);
    double *ground = input(job, job->task->batch->plan->ground), *source = input(job, job->task->batch->plan->source);
    size_t place = 0;
    MRCM_FOR_BOX (at, box->size) {
        const int cell = corner + mrcm_grid_cell(&darcy->model->grid, at);
        ground[lanes * place] += darcy->storage[cell];
        source[lanes * place++] += darcy->release[cell];
    }
}

void mrcm_load_ties(const mrcm_robin_coupling *coupling, const mrcm_task *task, int lane, const double *junctions)
{
    const loading job = {coupling, task, lane, task->batch->box[lane], junctions};
    const mrcm_partition *partition = coupling->partition;
    const mrcm_subdomain *subdomain = &partition->subdomains[job.subdomain];
    if (coupling->darcy->storage)
        load_storage(&job);
    for (int place = subdomain->links.first; place < subdomain->links.end; place++)
        load_opening(&job, partition->links[place]);
    for (int place = subdomain->ends.first; place < subdomain->ends.end; place++) {
        const int end = partition->ends[place], junction = coupling->junctions.of_connection[end / 2];
        const mrcm_end_place where = coupling->end_place[end];
        if (where.place < 0)
            continue;
        if (junction < 0)
            load_whole_connection(&job, end / 2);
        else if (where.hub_row >= 0)
            load_hub(&job, coupling->darcy->model->connections.cell[end], junction, where);
        else
            load_far_end(&job, end, junction);
    }
}
