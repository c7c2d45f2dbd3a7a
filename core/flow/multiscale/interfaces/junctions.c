#include "flow/multiscale/interfaces/junctions.h"

#include <stdlib.h>

/* Where a well or a hub touches a subdomain. */
typedef struct tie {
    long long name; /* a well's number, or after those a hub's in the whole grid */
    int connection; /* in the whole grid's list; -1 for a well */
    int holds_hub;
    mrcm_box subdomain;
} tie;

static int by_name(const void *first, const void *second)
{
    const long long one = ((const tie *)first)->name, other = ((const tie *)second)->name;
    return (one > other) - (one < other);
}

static bool reaches_other_ranks(const mrcm_model *model, int hub)
{
    bool reaches = !mrcm_grid_owns(&model->grid, hub);
    MRCM_FOR_ENDS (end, &model->connections, hub)
        reaches |= mrcm_is_hub(model, end) && !mrcm_grid_owns(&model->grid, model->connections.cell[end ^ 1]);
    return reaches;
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
                ties[count++] = (tie){model->openings[link].owner - MRCM_SIDES, -1, false, box};
        }
        for (int place = subdomain->ends.first; place < subdomain->ends.end; place++) {
            const int end = partition->ends[place], holds_hub = mrcm_is_hub(model, end);
            const int hub = connections->cell[holds_hub ? end : end ^ 1];
            if (mrcm_partition_place(partition, &model->grid, index, connections->cell[end ^ 1]) < 0 &&
                reaches_other_ranks(model, hub) == shared)
                ties[count++] = (tie){model->wells->count + mrcm_grid_whole_cell(&model->grid, hub),
                                      connections->number[end / 2], holds_hub, box};
        }
    }
    return count;
}

static void add_junctions(mrcm_junctions *junctions, const mrcm_model *model, tie *ties, int count)
{
    qsort(ties, count, sizeof *ties, by_name);
    for (int index = 0, junction = 0; index < count; index++) {
        const tie *next = &ties[index];
        if (index == 0 || next->name != next[-1].name) {
            junction = junctions->count;
            junctions->count += next->connection < 0 ? 1 : 2;
        }
        mrcm_tree_unknown *unknown = &junctions->unknown[junction];
        unknown->reach = mrcm_box_around(&unknown->reach, &next->subdomain);
        if (next->holds_hub)
            unknown[1] = (mrcm_tree_unknown){next->subdomain, true};
        const int connection = mrcm_connections_find(&model->connections, next->connection);
        if (connection >= 0)
            junctions->of_connection[connection] = junction;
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
    MRCM_NEW(arena, junctions->unknown, (size_t)shared.count + own_count, error);
    MRCM_NEW(arena, junctions->of_connection, connections, error);
    for (int connection = 0; connection < connections; connection++)
        junctions->of_connection[connection] = -1;
    add_junctions(junctions, model, shared.items, shared.count);
    add_junctions(junctions, model, own, own_count);
    mrcm_release(arena, own);
    mrcm_release(arena, shared.items);
    return MRCM_OK;
}
