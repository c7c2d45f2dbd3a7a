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

/* Makes the link's junction an unknown of the subdomain, at that place among its junctions. `rate` is fed into it. */
static void couple_junction(const loading *job, const mrcm_link *link, int place, double rate)
{
    const mrcm_local_unknowns *local = &job->coupling->local[job->subdomain];
    const mrcm_tree_node *leaf = job->coupling->tree.leaves[job->subdomain];
    const int row = local->leaf_row[local->first[MRCM_SIDES] + place];
    *input(job, mrcm_junction_input(job->task->batch->plan, place, place_of(job, link->cell))) = link->conductance;
    *mrcm_leaf_entry(leaf, row, row) += link->conductance;
    *mrcm_leaf_entry(leaf, leaf->rest, row) += rate - link->conductance * link->pressure;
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

static void load_half_connection(const loading *job, int end, int junction)
{
    const mrcm_darcy *darcy = job->coupling->darcy;
    const mrcm_connections *connections = &darcy->model->connections;
    const int cell = connections->cell[end];
    const mrcm_link link = {cell, junction, 0.0, connections->half[end] * darcy->mobility[cell],
                            -mrcm_darcy_half_head(darcy, cell, connections->cell[end ^ 1])};
    load_link(job, &link);
    if (!job->junctions)
        couple_junction(job, &link, job->coupling->end_place[end], 0.0);
}

static void load_whole_connection(const loading *job, int connection)
{
    const mrcm_darcy *darcy = job->coupling->darcy;
    const mrcm_batch *batch = job->task->batch;
    const int place = batch->first_connection[job->lane] + job->coupling->end_place[2 * connection];
    const int *cell = batch->plan->border.connected + 2 * place;
    const double conductance = darcy->connection_transmissibility[connection];
    *input(job, batch->plan->connection_input + place) = conductance;
    *input(job, batch->plan->source + cell[0]) -= conductance * darcy->connection_head[connection];
    *input(job, batch->plan->source + cell[1]) += conductance * darcy->connection_head[connection];
}

void mrcm_load_ties(const mrcm_robin_coupling *coupling, const mrcm_task *task, int lane, const double *junctions)
{
    const loading job = {coupling, task, lane, task->batch->box[lane], junctions};
    const mrcm_partition *partition = coupling->partition;
    const mrcm_subdomain *subdomain = &partition->subdomains[job.subdomain];
    for (int place = subdomain->links.first; place < subdomain->links.end; place++)
        load_opening(&job, partition->links[place]);
    for (int place = subdomain->ends.first; place < subdomain->ends.end; place++) {
        const int end = partition->ends[place], junction = coupling->junctions.of_connection[end / 2];
        if (junction >= 0)
            load_half_connection(&job, end, junction);
        else if (end % 2 == 0)
            load_whole_connection(&job, end / 2);
    }
}
