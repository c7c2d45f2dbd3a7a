#include "flow/multiscale/partition.h"

#include <math.h>

static int cut(int cells, int parts, int part)
{
    return (int)((long long)part * cells / parts);
}

int mrcm_partition_subdomain_of(const mrcm_partition *partition, const mrcm_grid *grid, int cell)
{
    int subdomain = 0;
    for (int axis = 2; axis >= 0; axis--) {
        const long long parts = partition->counts[axis], index = mrcm_grid_index(grid, cell, axis);
        subdomain = (int)(subdomain * parts + ((index + 1) * parts - 1) / grid->cells[axis]);
    }
    return subdomain;
}

static void place_subdomains(mrcm_partition *partition, const mrcm_grid *grid)
{
    int index = 0;
    MRCM_FOR_BOX (at, partition->counts) {
        mrcm_box *box = &partition->boxes[index];
        for (int axis = 0; axis < 3; axis++) {
            box->start[axis] = cut(grid->cells[axis], partition->counts[axis], at[axis]);
            box->size[axis] = cut(grid->cells[axis], partition->counts[axis], at[axis] + 1) - box->start[axis];
        }
        partition->subdomains[index++] =
            (mrcm_subdomain){.at = {at[0], at[1], at[2]}, .interface = {-1, -1, -1, -1, -1, -1}};
    }
}

static void add_interface(mrcm_partition *partition, const mrcm_grid *grid, int axis, int lower, int upper)
{
    const mrcm_box *box = &partition->boxes[lower];
    const mrcm_box layer = mrcm_box_layers(*box, axis, box->size[axis] - 1, 1);
    const int index = partition->interface_count++, faces = mrcm_volume(layer.size);
    partition->interfaces[index] = (mrcm_interface){
        axis, {lower, upper}, {layer.size[0], layer.size[1], layer.size[2]}, partition->face_count, faces};
    partition->subdomains[lower].interface[2 * axis + 1] = partition->subdomains[upper].interface[2 * axis] = index;
    partition->largest_interface = faces > partition->largest_interface ? faces : partition->largest_interface;
    MRCM_FOR_BOX (at, layer.size)
        partition->face_cell[partition->face_count++] = mrcm_grid_cell(grid, layer.start) + mrcm_grid_cell(grid, at);
}

static void sort_links(mrcm_partition *partition, const mrcm_darcy *darcy)
{
    const mrcm_grid *grid = &darcy->model->grid;
    mrcm_subdomain *subdomains = partition->subdomains;
    for (int link = 0; link < darcy->link_count; link++)
        subdomains[mrcm_partition_subdomain_of(partition, grid, darcy->links[link].cell)].end_link++;
    for (int index = 0, next = 0; index < partition->subdomain_count; index++) {
        const int count = subdomains[index].end_link;
        subdomains[index].first_link = subdomains[index].end_link = next;
        next += count;
    }
    for (int link = 0; link < darcy->link_count; link++)
        partition->links[subdomains[mrcm_partition_subdomain_of(partition, grid, darcy->links[link].cell)].end_link++] =
            link;
}

mrcm_status mrcm_partition_init(mrcm_partition *partition, const mrcm_darcy *darcy, const int counts[3],
                                mrcm_arena *arena, mrcm_error *error)
{
    const mrcm_grid *grid = &darcy->model->grid;
    const int count = mrcm_volume(counts), stride[3] = {1, counts[0], counts[0] * counts[1]};
    *partition = (mrcm_partition){.counts = {counts[0], counts[1], counts[2]}, .subdomain_count = count};
    size_t faces = 0;
    for (int axis = 0; axis < 3; axis++)
        faces += (size_t)(counts[axis] - 1) * (grid->cell_count / grid->cells[axis]);
    MRCM_TRY(mrcm_check_memory(2000.0 * count + 200.0 * faces, "a partition into this many Subdomains", error));
    MRCM_NEW(arena, partition->subdomains, count, error);
    MRCM_NEW(arena, partition->boxes, count, error);
    MRCM_NEW(arena, partition->interfaces, 3 * (size_t)count, error);
    MRCM_NEW(arena, partition->face_cell, faces, error);
    MRCM_NEW(arena, partition->links, darcy->link_count, error);

    place_subdomains(partition, grid);
    for (int lower = 0; lower < count; lower++)
        for (int axis = 0; axis < 3; axis++)
            if (partition->subdomains[lower].at[axis] + 1 < counts[axis])
                add_interface(partition, grid, axis, lower, lower + stride[axis]);
    sort_links(partition, darcy);
    return MRCM_OK;
}

/* About `cells` / `size` parts. Equal parts fill the vector lanes best, so a divisor nearby wins. */
static int count_near(int cells, double size)
{
    const double ideal = fmax(1.0, cells / size);
    int best = 1;
    double least = INFINITY;
    for (int count = (int)fmax(1.0, 0.7 * ideal); count <= fmin(cells, 1.4 * ideal + 1.0); count++) {
        const double misfit = fabs(log(count / ideal)) + (cells % count ? 0.15 : 0.0);
        if (misfit < least) {
            least = misfit;
            best = count;
        }
    }
    return best;
}

static bool is_thin(const mrcm_grid *grid, int axis)
{
    return 3.0 * grid->spacing[axis] < fmin(grid->spacing[(axis + 1) % 3], grid->spacing[(axis + 2) % 3]);
}

/* In cells. Larger subdomains cost more to solve, and smaller ones more to couple. Thin cells stand for layered rock,
 * where an interface's few functions can follow only a few layers. */
static double automatic_size(const mrcm_grid *grid, int axis)
{
    if (grid->axis_count < 3)
        return grid->cell_count < 100000 ? 16.0 : 32.0;
    if (is_thin(grid, axis))
        return 5.0;
    return is_thin(grid, 0) || is_thin(grid, 1) || is_thin(grid, 2) ? 11.0 : 9.0;
}

mrcm_status mrcm_partition_counts(const mrcm_model *model, const int wanted[3], int counts[3], mrcm_error *error)
{
    const mrcm_grid *grid = &model->grid;
    for (int axis = 0; axis < 3; axis++) {
        if (wanted[axis] > grid->cells[axis])
            return mrcm_fail(error, MRCM_BAD_INPUT, "Subdomains: %d along %c is more than the grid's %d cells",
                             wanted[axis], "xyz"[axis], grid -> cells[axis]);
        counts[axis] = wanted[axis] > 0 ? wanted[axis] : count_near(grid->cells[axis], automatic_size(grid, axis));
    }
    return MRCM_OK;
}
