#include "flow/multiscale/partition.h"

#include <math.h>

void mrcm_cut_whole(const mrcm_grid *grid, const int counts[3], mrcm_cuts cuts[3])
{
    for (int axis = 0; axis < 3; axis++) {
        const int cells = grid->whole[axis], start = grid->offset[axis] + grid->own.start[axis];
        const int first = mrcm_part_of(cells, counts[axis], start);
        const int last = mrcm_part_of(cells, counts[axis], start + grid->own.size[axis] - 1);
        cuts[axis] = (mrcm_cuts){-grid->offset[axis], cells, counts[axis], first, last - first + 1};
    }
}

void mrcm_cut_own(const mrcm_grid *grid, const int counts[3], mrcm_cuts cuts[3])
{
    for (int axis = 0; axis < 3; axis++) {
        const int count = (int)fmax(1.0, round((double)counts[axis] * grid->own.size[axis] / grid->whole[axis]));
        cuts[axis] = (mrcm_cuts){grid->own.start[axis], grid->own.size[axis], count, 0, count};
    }
}

int mrcm_partition_subdomain_of(const mrcm_partition *partition, const mrcm_grid *grid, int cell)
{
    int subdomain = 0;
    for (int axis = 2; axis >= 0; axis--) {
        const mrcm_cuts *cuts = &partition->cuts[axis];
        const int part = mrcm_part_of(cuts->cells, cuts->parts, mrcm_grid_index(grid, cell, axis) - cuts->start);
        subdomain = subdomain * cuts->count + part - cuts->first;
    }
    return subdomain;
}

static void place_subdomains(mrcm_partition *partition)
{
    int index = 0;
    MRCM_FOR_BOX (at, partition->counts) {
        mrcm_box *box = &partition->boxes[index];
        for (int axis = 0; axis < 3; axis++) {
            box->start[axis] = mrcm_cut_position(&partition->cuts[axis], at[axis]);
            box->size[axis] = mrcm_cut_position(&partition->cuts[axis], at[axis] + 1) - box->start[axis];
        }
        partition->subdomains[index++] =
            (mrcm_subdomain){.at = {at[0], at[1], at[2]}, .interface = {-1, -1, -1, -1, -1, -1}};
    }
}

static void add_interface(mrcm_partition *partition, const mrcm_grid *grid, int axis, int lower, int upper)
{
    const int own = lower >= 0 ? lower : upper, index = partition->interface_count++;
    const mrcm_box *box = &partition->boxes[own];
    const mrcm_box layer = mrcm_box_layers(*box, axis, lower >= 0 ? box->size[axis] - 1 : -1, 1);
    const int faces = mrcm_volume(layer.size), plane = partition->subdomains[own].at[axis] + (lower >= 0);
    partition->interfaces[index] = (mrcm_interface){axis, {lower, upper}, plane, layer, partition->face_count, faces};
    if (lower >= 0)
        partition->subdomains[lower].interface[2 * axis + 1] = index;
    if (upper >= 0)
        partition->subdomains[upper].interface[2 * axis] = index;
    partition->largest_interface = faces > partition->largest_interface ? faces : partition->largest_interface;
    MRCM_FOR_BOX (at, layer.size)
        partition->face_cell[partition->face_count++] = mrcm_grid_cell(grid, layer.start) + mrcm_grid_cell(grid, at);
}

static void add_interfaces(mrcm_partition *partition, const mrcm_grid *grid)
{
    const int *counts = partition->counts, stride[3] = {1, counts[0], counts[0] * counts[1]};
    for (int index = 0; index < partition->subdomain_count; index++) {
        for (int axis = 0; axis < 3; axis++) {
            const int at = partition->subdomains[index].at[axis];
            if (at == 0 && mrcm_grid_has_neighbour(grid, 2 * axis))
                add_interface(partition, grid, axis, -1, index);
            if (at + 1 < counts[axis])
                add_interface(partition, grid, axis, index, index + stride[axis]);
            else if (mrcm_grid_has_neighbour(grid, 2 * axis + 1))
                add_interface(partition, grid, axis, index, -1);
        }
    }
}

static void sort_links(mrcm_partition *partition, const mrcm_darcy *darcy)
{
    const mrcm_grid *grid = &darcy->model->grid;
    mrcm_subdomain *subdomains = partition->subdomains;
    for (int link = 0; link < darcy->link_count; link++)
        subdomains[mrcm_partition_subdomain_of(partition, grid, darcy->links[link].cell)].links.end++;
    for (int index = 0, next = 0; index < partition->subdomain_count; index++) {
        const int count = subdomains[index].links.end;
        subdomains[index].links.first = subdomains[index].links.end = next;
        next += count;
    }
    for (int link = 0; link < darcy->link_count; link++)
        partition
            ->links[subdomains[mrcm_partition_subdomain_of(partition, grid, darcy->links[link].cell)].links.end++] =
            link;
}

static void list_ends(mrcm_partition *partition, const mrcm_model *model)
{
    for (int index = 0, count = 0; model->connections.count > 0 && index < partition->subdomain_count; index++) {
        const mrcm_box *box = &partition->boxes[index];
        const int first = count, corner = mrcm_grid_cell(&model->grid, box->start);
        MRCM_FOR_BOX (at, box->size)
            MRCM_FOR_ENDS (end, &model->connections, corner + mrcm_grid_cell(&model->grid, at))
                partition->ends[count++] = end;
        partition->subdomains[index].ends = (mrcm_cell_range){first, count};
    }
}

mrcm_status mrcm_partition_init(mrcm_partition *partition, const mrcm_darcy *darcy, const mrcm_cuts cuts[3],
                                mrcm_arena *arena, mrcm_error *error)
{
    const mrcm_grid *grid = &darcy->model->grid;
    *partition =
        (mrcm_partition){.cuts = {cuts[0], cuts[1], cuts[2]}, .counts = {cuts[0].count, cuts[1].count, cuts[2].count}};
    const int count = partition->subdomain_count = mrcm_volume(partition->counts);
    size_t interfaces = 0, faces = 0;
    for (int axis = 0; axis < 3; axis++) {
        const size_t planes = cuts[axis].count - 1 + mrcm_grid_has_neighbour(grid, 2 * axis) +
                              mrcm_grid_has_neighbour(grid, 2 * axis + 1);
        interfaces += planes * (count / cuts[axis].count);
        faces += planes * (mrcm_volume(grid->own.size) / grid->own.size[axis]);
    }
    MRCM_TRY(mrcm_check_memory(2000.0 * count + 200.0 * faces, "a partition into this many Subdomains", error));
    MRCM_NEW(arena, partition->subdomains, count, error);
    MRCM_NEW(arena, partition->boxes, count, error);
    MRCM_NEW(arena, partition->interfaces, interfaces, error);
    MRCM_NEW(arena, partition->face_cell, faces, error);
    MRCM_NEW(arena, partition->links, darcy->link_count, error);
    MRCM_NEW(arena, partition->ends, 2 * (size_t)darcy->model->connections.count, error);

    place_subdomains(partition);
    add_interfaces(partition, grid);
    sort_links(partition, darcy);
    list_ends(partition, darcy->model);
    return mrcm_ranks_reduce_integers(grid->ranks, MRCM_GREATEST, &partition->largest_interface, 1, error);
}

int mrcm_partition_whole_number(const mrcm_partition *partition, int subdomain)
{
    int number = 0;
    for (int axis = 2; axis >= 0; axis--)
        number = number * partition->cuts[axis].parts + partition->cuts[axis].first +
                 partition->subdomains[subdomain].at[axis];
    return number;
}

/* The interface above the whole grid's subdomain `at`; NULL if this rank is on neither side of it. */
static const mrcm_interface *interface_above(const mrcm_partition *partition, const int at[3], int axis)
{
    const mrcm_cuts *cuts = partition->cuts;
    const mrcm_box own = {{cuts[0].first, cuts[1].first, cuts[2].first}, {cuts[0].count, cuts[1].count, cuts[2].count}};
    int place[3] = {at[0], at[1], at[2]};
    for (int side = 2 * axis + 1; side >= 2 * axis; side--, place[axis]++)
        if (mrcm_box_place(&own, place) >= 0)
            return &partition->interfaces[partition->subdomains[mrcm_box_place(&own, place)].interface[side]];
    return NULL;
}

size_t mrcm_partition_whole_faces(const mrcm_partition *partition, size_t *places)
{
    const mrcm_cuts *cuts = partition->cuts;
    const int parts[3] = {cuts[0].parts, cuts[1].parts, cuts[2].parts};
    size_t count = 0;
    MRCM_FOR_BOX (at, parts) {
        int size[3];
        for (int axis = 0; axis < 3; axis++)
            size[axis] = mrcm_cut(cuts[axis].cells, parts[axis], at[axis] + 1) -
                         mrcm_cut(cuts[axis].cells, parts[axis], at[axis]);
        for (int axis = 0; axis < 3; axis++) {
            if (at[axis] + 1 == parts[axis])
                continue;
            const mrcm_interface *interface = places ? interface_above(partition, at, axis) : NULL;
            for (int face = 0; interface && face < interface->face_count; face++)
                places[interface->first_face + face] = count + face;
            count += mrcm_volume(size) / size[axis];
        }
    }
    return count;
}
