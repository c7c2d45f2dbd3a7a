/* Numbering the interface system's unknowns, and planning the work on them. */
#include "flow/multiscale/robin_coupling.h"

#include "model/grid/layout.h"

static int count_unknowns(const mrcm_robin_coupling *coupling, int interface, mrcm_quantity quantity)
{
    if (coupling->spaces)
        return coupling->spaces->space[interface].basis[quantity].limit;
    return quantity == MRCM_PRESSURE ? coupling->partition->interfaces[interface].face_count : 0;
}

static mrcm_status find_shape(const mrcm_partition *partition, const mrcm_grid *grid, mrcm_tree_shape *shape,
                              mrcm_error *error)
{
    *shape = (mrcm_tree_shape){.ranks = grid->ranks, .span = partition->counts[mrcm_longest_axis(partition->counts)]};
    shape->teams = grid->layout ? &grid->layout->teams : NULL;
    MRCM_TRY(mrcm_ranks_reduce_integers(grid->ranks, MRCM_GREATEST, &shape->span, 1, error));
    for (int axis = 0, rank = mrcm_rank(grid->ranks); axis < 3; rank /= shape->parts[axis++]) {
        shape->parts[axis] = grid->layout ? grid->layout->parts[axis] : 1;
        shape->own.start[axis] = rank % shape->parts[axis] * shape->span;
        shape->own.size[axis] = partition->counts[axis];
    }
    return MRCM_OK;
}

/* An interface, as any rank can know it. */
typedef struct joint {
    mrcm_box reach;
    int axis, count[MRCM_QUANTITIES];
} joint;

/* Lists the interfaces above this rank's subdomains: those to other ranks, or else the rest. Returns their number. */
static int list_joints(const mrcm_robin_coupling *coupling, const mrcm_tree_shape *shape, bool shared, joint *joints)
{
    const mrcm_partition *partition = coupling->partition;
    int count = 0;
    for (int index = 0; index < partition->interface_count; index++) {
        const mrcm_interface *interface = &partition->interfaces[index];
        if (interface->subdomain[0] < 0 || (interface->subdomain[1] < 0) != shared)
            continue;
        const int *at = partition->subdomains[interface->subdomain[0]].at, *corner = shape->own.start;
        joints[count] =
            (joint){{{corner[0] + at[0], corner[1] + at[1], corner[2] + at[2]}, {1, 1, 1}},
                    interface->axis,
                    {count_unknowns(coupling, index, MRCM_FLUX), count_unknowns(coupling, index, MRCM_PRESSURE)}};
        joints[count++].reach.size[interface->axis] += shared ? shape->span - at[interface->axis] : 1;
    }
    return count;
}

/* Numbers the joints' unknowns on from `unknown_count`, and describes them unless `unknowns` is NULL. */
static void number_joints(mrcm_robin_coupling *coupling, const mrcm_tree_shape *shape, const joint *joints, int count,
                          mrcm_tree_unknown *unknowns)
{
    for (const joint *next = joints; next < joints + count; next++) {
        for (int upper = 0; upper < 2; upper++) {
            const mrcm_box end =
                mrcm_box_layers(next->reach, next->axis, upper * (next->reach.size[next->axis] - 1), 1);
            const int subdomain = mrcm_box_place(&shape->own, end.start);
            if (subdomain >= 0)
                coupling->first_unknown[coupling->partition->subdomains[subdomain].interface[2 * next->axis + !upper]] =
                    coupling->unknown_count;
        }
        const int total = next->count[MRCM_FLUX] + next->count[MRCM_PRESSURE];
        for (int index = 0; unknowns && index < total; index++)
            unknowns[coupling->unknown_count + index] =
                (mrcm_tree_unknown){next->reach, index < next->count[MRCM_FLUX]};
        coupling->unknown_count += total;
    }
}

/* The unknowns between all ranks come first, then this rank's own, then the junctions'. */
static mrcm_status plan_tree(mrcm_robin_coupling *coupling, mrcm_arena *arena, mrcm_arena *scratch, mrcm_error *error)
{
    const mrcm_partition *partition = coupling->partition;
    const mrcm_model *model = coupling->darcy->model;
    mrcm_tree_shape shape;
    mrcm_gathered shared;
    joint *joints;
    MRCM_TRY(find_shape(partition, &model->grid, &shape, error));
    MRCM_NEW(arena, coupling->first_unknown, partition->interface_count, error);
    MRCM_NEW(scratch, joints, partition->interface_count, error);
    MRCM_TRY(mrcm_ranks_gather(shape.ranks, joints, list_joints(coupling, &shape, true, joints), sizeof *joints,
                               scratch, &shared, error));
    MRCM_TRY(mrcm_junctions_init(&coupling->junctions, partition, model, &shape, arena, error));
    const int inner = list_joints(coupling, &shape, false, joints);

    mrcm_tree_unknown *unknowns = NULL;
    for (int pass = 0; pass < 2; pass++) { /* the first only counts */
        if (pass == 1)
            MRCM_NEW(scratch, unknowns, coupling->unknown_count + coupling->junctions.count, error);
        coupling->unknown_count = 0;
        number_joints(coupling, &shape, shared.items, shared.count, unknowns);
        number_joints(coupling, &shape, joints, inner, unknowns);
    }
    coupling->first_junction = coupling->unknown_count;
    for (int junction = 0; junction < coupling->junctions.count; junction++)
        unknowns[coupling->unknown_count++] = coupling->junctions.unknown[junction];
    MRCM_NEW(arena, coupling->unknowns, coupling->unknown_count, error);
    return mrcm_tree_init(&coupling->tree, &shape, coupling->unknown_count, unknowns, coupling->darcy->threads, arena,
                          error);
}

/* Lets the junction with that row of the leaf reach a cell. Returns its place among the subdomain's junctions. */
static int tie_cell(mrcm_robin_coupling *coupling, int subdomain, int leaf_row, int cell, mrcm_border *border)
{
    const mrcm_partition *partition = coupling->partition;
    mrcm_local_unknowns *local = &coupling->local[subdomain];
    int place = border->junction_rows - 1;
    while (place >= 0 && local->leaf_row[local->first[MRCM_SIDES] + place] != leaf_row)
        place--;
    if (place < 0) {
        place = border->junction_rows++;
        local->leaf_row[local->count++] = leaf_row;
    }
    const mrcm_box one = mrcm_box_cell(partition->boxes[subdomain].size,
                                       mrcm_partition_place(partition, &coupling->darcy->model->grid, subdomain, cell));
    border->junction_reach[place] = mrcm_box_around(&border->junction_reach[place], &one);
    return place;
}

/* `leaf_row` has each junction's. */
static void list_wells(mrcm_robin_coupling *coupling, int subdomain, const int *leaf_row, mrcm_border *border)
{
    const mrcm_cell_range links = coupling->partition->subdomains[subdomain].links;
    for (int place = links.first; place < links.end; place++) {
        const int index = coupling->partition->links[place];
        const mrcm_link *link = &coupling->darcy->links[index];
        if (link->well >= 0)
            coupling->link_place[index] = tie_cell(coupling, subdomain, leaf_row[link->well], link->cell, border);
    }
}

static void list_connections(mrcm_robin_coupling *coupling, int subdomain, const int *leaf_row, mrcm_border *border)
{
    const mrcm_partition *partition = coupling->partition;
    const mrcm_model *model = coupling->darcy->model;
    const mrcm_cell_range ends = partition->subdomains[subdomain].ends;
    for (int index = ends.first, last_hub = -1; index < ends.end; index++) {
        const int end = partition->ends[index], junction = coupling->junctions.of_connection[end / 2];
        const int *cell = model->connections.cell + end;
        mrcm_end_place *place = &coupling->end_place[end];
        *place = (mrcm_end_place){-1, -1};
        if (junction < 0 && end % 2 == 0) {
            place->place = border->connection_count++;
            for (int side = 0; side < 2; side++)
                border->connected[2 * place->place + side] =
                    mrcm_partition_place(partition, &model->grid, subdomain, cell[side]);
        } else if (junction >= 0 && !mrcm_is_hub(model, end)) {
            place->place = tie_cell(coupling, subdomain, leaf_row[junction], *cell, border);
        } else if (junction >= 0 && *cell != last_hub) {
            *place = (mrcm_end_place){tie_cell(coupling, subdomain, leaf_row[junction + 1], *cell, border),
                                      leaf_row[junction]};
            last_hub = *cell;
        }
    }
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
                  rows = interface < 0 ? 0
                                       : count_unknowns(coupling, interface, MRCM_FLUX) +
                                             count_unknowns(coupling, interface, MRCM_PRESSURE);
        for (int row = 0; row < rows; row++)
            local->leaf_row[local->count++] = leaf_row_of[first[interface] + row];
        local->first[side + 1] = local->count;
        border->side_rows[side / 2] = rows > border->side_rows[side / 2] ? rows : border->side_rows[side / 2];
    }
    MRCM_TAKE(pool, border->junction_reach, leaf->rest - local->count, error);
    MRCM_TAKE(pool, border->junction_place, leaf->rest - local->count, error);
    MRCM_TAKE(pool, border->connected, subdomain->ends.end - subdomain->ends.first, error);
    list_wells(coupling, index, leaf_row_of + coupling->first_junction, border);
    list_connections(coupling, index, leaf_row_of + coupling->first_junction, border);
    return MRCM_OK;
}

static void find_border_rows(mrcm_local_unknowns *local, const mrcm_border *border, const mrcm_box_plan *plan)
{
    for (int side = 0; side < MRCM_SIDES; side++)
        for (int unknown = local->first[side]; unknown < local->first[side + 1]; unknown++)
            local->border_row[unknown] = plan->first_side_row[side] + unknown - local->first[side];
    for (int unknown = local->first[MRCM_SIDES]; unknown < local->count; unknown++)
        local->border_row[unknown] =
            plan->first_junction_row + border->junction_place[unknown - local->first[MRCM_SIDES]];
}

static mrcm_status plan_subdomains(mrcm_robin_coupling *coupling, mrcm_workspace *workspace, mrcm_arena *scratch,
                                   mrcm_error *error)
{
    const mrcm_partition *partition = coupling->partition;
    const int count = partition->subdomain_count;
    mrcm_arena *arena = workspace->arena;
    mrcm_pool pool = {.arena = arena};
    mrcm_border *borders;
    int *leaf_row_of;
    MRCM_NEW(arena, coupling->local, count, error);
    MRCM_NEW(arena, coupling->link_place, coupling->darcy->link_count, error);
    MRCM_NEW(arena, coupling->end_place, 2 * (size_t)coupling->darcy->model->connections.count, error);
    MRCM_NEW(scratch, borders, count, error);
    MRCM_NEW(scratch, leaf_row_of, coupling->unknown_count, error);
    for (int index = 0; index < count; index++)
        MRCM_TRY(list_unknowns(coupling, index, leaf_row_of, &borders[index], &pool, error));
    MRCM_TRY(mrcm_batches_init(&coupling->condensing, workspace, count, partition->boxes, borders, error));

    for (int index = 0; index < coupling->condensing.count; index++) {
        const mrcm_batch *batch = &coupling->condensing.batch[index];
        for (int lane = 0; lane < batch->count; lane++)
            find_border_rows(&coupling->local[batch->box[lane]], &borders[batch->box[lane]], batch->plan);
    }
    for (int index = 0; index < count; index++)
        borders[index] =
            (mrcm_border){.connection_count = borders[index].connection_count, .connected = borders[index].connected};
    MRCM_TRY(mrcm_batches_init(&coupling->recovering, workspace, count, partition->boxes, borders, error));
    return MRCM_OK;
}

mrcm_status mrcm_robin_coupling_init(mrcm_robin_coupling *coupling, const mrcm_partition *partition,
                                     const mrcm_spaces *spaces, const mrcm_options *options, mrcm_workspace *workspace,
                                     mrcm_error *error)
{
    *coupling = (mrcm_robin_coupling){.partition = partition, .darcy = workspace->darcy, .spaces = spaces};
    if (spaces) {
        const bool adaptive = options->robin == MRCM_ROBIN_ADAPTIVE;
        coupling->alpha[0] = adaptive ? options->alpha_background : options->alpha;
        coupling->alpha[1] = adaptive ? options->alpha_channel : options->alpha;
    }
    for (int side = 0; side < 2; side++) {
        MRCM_NEW(workspace->arena, coupling->conductance[side], partition->face_count, error);
        MRCM_NEW(workspace->arena, coupling->outflow[side], partition->face_count, error);
    }
    mrcm_arena scratch = {0};
    mrcm_status status = plan_tree(coupling, workspace->arena, &scratch, error);
    if (status == MRCM_OK)
        status = plan_subdomains(coupling, workspace, &scratch, error);
    mrcm_arena_release(&scratch);
    return status;
}
