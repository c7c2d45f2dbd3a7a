#include "flow/multiscale/interfaces/junctions.h"

#include <stdlib.h>

/* Where a junction touches a subdomain. */
typedef struct tie {
    int name; /* a well's number, or after those a connection's in the whole grid */
    mrcm_box subdomain;
} tie;

static int by_name(const void *first, const void *second)
{
    return ((const tie *)first)->name - ((const tie *)second)->name;
}

/* Lists the ties that other ranks must know of, or else the rest. Returns their number. */
static int list_ties(const mrcm_partition *partition, const mrcm_model *model, const mrcm_tree_shape *shape,
                     bool shared, tie *ties)
{
    const mrcm_connections *connections = &model->connections;
    int count = 0;
    for (int index = 0; index < partition->subdomain_count; index++) {
        const mrcm_subdomain *subdomain = &partition->subdomains[index];
        mrcm_box box = {.size = {1, 1, 1}};
        for (int axis = 0; axis < 3; axis++)
            box.start[axis] = shape->own.start[axis] + subdomain->at[axis];
        for (int place = subdomain->links.first; shared && place < subdomain->links.end; place++) {
            const int link = partition->links[place];
            if (link >= model->first_opening[MRCM_SIDES] && link < model->opening_count)
                ties[count++] = (tie){model->openings[link].owner - MRCM_SIDES, box};
        }
        for (int place = subdomain->ends.first; place < subdomain->ends.end; place++) {
            const int end = partition->ends[place], other = connections->cell[end ^ 1];
            if (mrcm_grid_owns(&model->grid, other) != shared &&
                mrcm_partition_place(partition, &model->grid, index, other) < 0)
                ties[count++] = (tie){model->wells->count + connections->number[end / 2], box};
        }
    }
    return count;
}

/* Adds a junction for each name among the ties. */
static void add_junctions(mrcm_junctions *junctions, const mrcm_model *model, tie *ties, int count)
{
    const mrcm_connections *connections = &model->connections;
    qsort(ties, count, sizeof *ties, by_name);
    for (const tie *next = ties; next < ties + count; next++) {
        junctions->count += next == ties || next->name != next[-1].name;
        mrcm_box *reach = &junctions->reach[junctions->count - 1];
        *reach = mrcm_box_around(reach, &next->subdomain);
        const int connection = mrcm_connections_find(connections, next->name - model->wells->count);
        if (connection >= 0)
            junctions->of_connection[connection] = junctions->count - 1;
    }
}

mrcm_status mrcm_junctions_init(mrcm_junctions *junctions, const mrcm_partition *partition, const mrcm_model *model,
                                const mrcm_tree_shape *shape, mrcm_arena *arena, mrcm_error *error)
{
    const int connections = model->connections.count;
    tie *own;
    mrcm_gathered shared;
    MRCM_NEW(arena, own, model->opening_count + 2 * (size_t)connections, error);
    MRCM_TRY(mrcm_ranks_gather(shape->ranks, own, list_ties(partition, model, shape, true, own), sizeof *own, arena,
                               &shared, error));
    const int own_count = list_ties(partition, model, shape, false, own);
    *junctions = (mrcm_junctions){0};
    MRCM_NEW(arena, junctions->reach, (size_t)shared.count + own_count, error);
    MRCM_NEW(arena, junctions->of_connection, connections, error);
    for (int connection = 0; connection < connections; connection++)
        junctions->of_connection[connection] = -1;
    add_junctions(junctions, model, shared.items, shared.count);
    add_junctions(junctions, model, own, own_count);
    mrcm_release(arena, own);
    mrcm_release(arena, shared.items);
    return MRCM_OK;
}
