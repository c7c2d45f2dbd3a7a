/* Numbering the interface system's unknowns, and planning the work on them. */
#include "flow/multiscale/coupling.h"

static int count_unknowns(const mrcm_robin_coupling *coupling, int interface, mrcm_quantity quantity)
{
    if (coupling->spaces)
        return coupling->spaces->space[interface].basis[quantity].limit;
    return quantity == MRCM_PRESSURE ? coupling->partition->interfaces[interface].face_count : 0;
}

/* The box of subdomains from one to another. */
static mrcm_box span(const mrcm_partition *partition, int first, int last)
{
    mrcm_box box;
    for (int axis = 0; axis < 3; axis++) {
        box.start[axis] = partition->subdomains[first].at[axis];
        box.size[axis] = partition->subdomains[last].at[axis] - box.start[axis] + 1;
    }
    return box;
}

static mrcm_status plan_tree(mrcm_robin_coupling *coupling, mrcm_arena *arena, mrcm_error *error)
{
    const mrcm_partition *partition = coupling->partition;
    const mrcm_model *model = coupling->darcy->model;
    MRCM_NEW(arena, coupling->first_unknown, partition->interface_count + 1, error);
    int *first = coupling->first_unknown;
    for (int index = 0; index < partition->interface_count; index++)
        first[index + 1] =
            first[index] + count_unknowns(coupling, index, MRCM_FLUX) + count_unknowns(coupling, index, MRCM_PRESSURE);
    const int first_well = first[partition->interface_count], count = first_well + model->wells->count;

    mrcm_tree_unknown *unknowns;
    MRCM_NEW(arena, coupling->unknowns, count, error);
    MRCM_NEW(arena, unknowns, count, error);
    for (int index = 0; index < partition->interface_count; index++) {
        const int *subdomain = partition->interfaces[index].subdomain;
        for (int unknown = first[index]; unknown < first[index + 1]; unknown++)
            unknowns[unknown] =
                (mrcm_tree_unknown){span(partition, subdomain[0], subdomain[1]),
                                    unknown - first[index] < count_unknowns(coupling, index, MRCM_FLUX)};
    }
    for (int well = 0; well < model->wells->count; well++) {
        const int *opening = model->first_opening + MRCM_SIDES + well;
        const int first_cell = model->openings[opening[0]].cell, last_cell = model->openings[opening[1] - 1].cell;
        unknowns[first_well + well].reach =
            span(partition, mrcm_partition_subdomain_of(partition, &model->grid, first_cell),
                 mrcm_partition_subdomain_of(partition, &model->grid, last_cell));
    }
    MRCM_TRY(
        mrcm_tree_init(&coupling->tree, partition->counts, count, unknowns, coupling->darcy->threads, arena, error));
    mrcm_release(arena, unknowns);
    return MRCM_OK;
}

/* Fills the subdomain's `first`, `count` and `leaf_row`, and its border. `leaf_row_of` has room for every unknown. */
static mrcm_status list_unknowns(mrcm_robin_coupling *coupling, int index, int *leaf_row_of, mrcm_border *border,
                                 mrcm_pool *pool, mrcm_error *error)
{
    const mrcm_partition *partition = coupling->partition;
    const mrcm_subdomain *subdomain = &partition->subdomains[index];
    const mrcm_tree_node *leaf = coupling->tree.leaves[index];
    const int *first = coupling->first_unknown;
    mrcm_local_unknowns *local = &coupling->local[index];
    MRCM_TAKE(pool, local->leaf_row, leaf->rest, error);
    MRCM_TAKE(pool, local->border_row, leaf->rest, error);
    for (int row = 0; row < leaf->rest; row++)
        leaf_row_of[leaf->unknown[row]] = row;

    *border = (mrcm_border){.by_face = !coupling->spaces};
    for (int side = 0; side < MRCM_SIDES; side++) {
        const int interface = subdomain->interface[side],
                  rows = interface < 0 ? 0 : first[interface + 1] - first[interface];
        for (int row = 0; row < rows; row++)
            local->leaf_row[local->count++] = leaf_row_of[first[interface] + row];
        local->first[side + 1] = local->count;
        border->side_rows[side / 2] = rows > border->side_rows[side / 2] ? rows : border->side_rows[side / 2];
    }
    for (int place = subdomain->first_link, previous = -1; place < subdomain->end_link; place++) {
        const int link = partition->links[place], well = coupling->darcy->links[link].well;
        if (well >= 0 && well != previous) {
            local->leaf_row[local->count++] = leaf_row_of[first[partition->interface_count] + well];
            border->well_rows++;
        }
        coupling->link_well[link] = border->well_rows - 1;
        previous = well;
    }
    return MRCM_OK;
}

static void find_border_rows(mrcm_local_unknowns *local, const mrcm_box_plan *plan)
{
    for (int side = 0; side < MRCM_SIDES; side++)
        for (int unknown = local->first[side]; unknown < local->first[side + 1]; unknown++)
            local->border_row[unknown] = plan->first_side_row[side] + unknown - local->first[side];
    for (int unknown = local->first[MRCM_SIDES]; unknown < local->count; unknown++)
        local->border_row[unknown] = plan->first_well_row + unknown - local->first[MRCM_SIDES];
}

static mrcm_status plan_subdomains(mrcm_robin_coupling *coupling, mrcm_workshop *workshop, mrcm_error *error)
{
    const mrcm_partition *partition = coupling->partition;
    const int count = partition->subdomain_count;
    mrcm_arena *arena = workshop->arena;
    mrcm_pool pool = {.arena = arena};
    mrcm_border *borders;
    int *leaf_row_of;
    MRCM_NEW(arena, coupling->local, count, error);
    MRCM_NEW(arena, coupling->link_well, coupling->darcy->link_count, error);
    MRCM_NEW(arena, borders, count, error);
    MRCM_NEW(arena, leaf_row_of,
             coupling->first_unknown[partition->interface_count] + coupling->darcy->model->wells->count, error);
    for (int index = 0; index < count; index++)
        MRCM_TRY(list_unknowns(coupling, index, leaf_row_of, &borders[index], &pool, error));
    MRCM_TRY(mrcm_batches_init(&coupling->condensing, workshop, count, partition->boxes, borders, error));
    MRCM_TRY(mrcm_batches_init(&coupling->recovering, workshop, count, partition->boxes, NULL, error));
    mrcm_release(arena, borders);
    mrcm_release(arena, leaf_row_of);
    for (int index = 0; index < coupling->condensing.count; index++) {
        const mrcm_batch *batch = &coupling->condensing.batch[index];
        for (int lane = 0; lane < batch->count; lane++)
            find_border_rows(&coupling->local[batch->box[lane]], batch->plan);
    }
    return MRCM_OK;
}

mrcm_status mrcm_robin_coupling_init(mrcm_robin_coupling *coupling, const mrcm_partition *partition,
                                     const mrcm_spaces *spaces, const mrcm_options *options, mrcm_workshop *workshop,
                                     mrcm_error *error)
{
    *coupling = (mrcm_robin_coupling){.partition = partition, .darcy = workshop->darcy, .spaces = spaces};
    if (spaces) {
        const bool adaptive = options->robin == MRCM_ROBIN_ADAPTIVE;
        coupling->alpha[0] = adaptive ? options->alpha_background : options->alpha;
        coupling->alpha[1] = adaptive ? options->alpha_channel : options->alpha;
    }
    for (int side = 0; side < 2; side++) {
        MRCM_NEW(workshop->arena, coupling->conductance[side], partition->face_count, error);
        MRCM_NEW(workshop->arena, coupling->outflow[side], partition->face_count, error);
    }
    MRCM_TRY(plan_tree(coupling, workshop->arena, error));
    return plan_subdomains(coupling, workshop, error);
}
