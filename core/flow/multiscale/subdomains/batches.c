#include "flow/multiscale/subdomains/batches.h"

#include <omp.h>
#include <stdlib.h>
#include <string.h>

static const char *const TASK = "solving on subdomains this large (raise Subdomains, or choose smaller spaces)";

typedef struct mrcm_kept_plan {
    mrcm_box_plan plan;
    struct mrcm_kept_plan *next;
} mrcm_kept_plan;

/* In the order of sorting: by shape, then by the size of the border, then by the connections, and otherwise as given.
 */
typedef struct sorted_box {
    int size[3], border_rows, connections, box;
} sorted_box;

static int compare_boxes(const void *first_box, const void *second_box)
{
    const sorted_box *first = first_box, *second = second_box;
    for (int axis = 0; axis < 3; axis++)
        if (first->size[axis] != second->size[axis])
            return second->size[axis] - first->size[axis];
    if (first->border_rows != second->border_rows)
        return second->border_rows - first->border_rows;
    return first->connections != second->connections ? second->connections - first->connections
                                                     : first->box - second->box;
}

static int larger(int first, int second)
{
    return first > second ? first : second;
}

enum { NEAR_LAYERS = 4 };

static bool are_near(const mrcm_box *first, const mrcm_box *second)
{
    return mrcm_box_around(first, second).size[2] <= larger(NEAR_LAYERS, larger(first->size[2], second->size[2]));
}

/* Gives each of a box's junctions a row of the batch. Boxes share a row only for junctions in nearby layers: a row that
 * reaches further would be carried through more of the dissection. */
static void place_junctions(const mrcm_border *border, mrcm_border *merged, int lane, int *last_user)
{
    for (int junction = 0; junction < border->junction_rows; junction++) {
        const mrcm_box *reach = &border->junction_reach[junction];
        int row = 0;
        while (row < merged->junction_rows &&
               (last_user[row] == lane || !are_near(&merged->junction_reach[row], reach)))
            row++;
        merged->junction_rows += row == merged->junction_rows;
        merged->junction_reach[row] = mrcm_box_around(&merged->junction_reach[row], reach);
        last_user[row] = lane;
        border->junction_place[junction] = row;
    }
}

/* The border that serves all of a batch's boxes: it has the rows of any, and the connections of each. */
static mrcm_status merge_borders(mrcm_batch *batch, const mrcm_border *borders, mrcm_border *merged, mrcm_pool *pool,
                                 mrcm_error *error)
{
    size_t junctions = 0;
    for (int lane = 0; lane < batch->count; lane++) {
        const mrcm_border *border = &borders[batch->box[lane]];
        for (int axis = 0; axis < 3; axis++)
            merged->side_rows[axis] = larger(merged->side_rows[axis], border->side_rows[axis]);
        merged->by_face = border->by_face;
        junctions += border->junction_rows;
        batch->first_connection[lane] = merged->connection_count;
        merged->connection_count += border->connection_count;
    }
    int *last_user;
    MRCM_TAKE(pool, last_user, junctions, error);
    MRCM_TAKE(pool, merged->junction_reach, junctions, error);
    MRCM_TAKE(pool, merged->connected, 2 * (size_t)merged->connection_count, error);
    for (int lane = 0; lane < batch->count; lane++) {
        const mrcm_border *border = &borders[batch->box[lane]];
        place_junctions(border, merged, lane, last_user);
        for (int end = 0; end < 2 * border->connection_count; end++)
            merged->connected[2 * batch->first_connection[lane] + end] = border->connected[end];
    }
    return MRCM_OK;
}

static bool has_active_cell(const mrcm_model *model, const mrcm_box *box)
{
    const double *pore_volume = model->pore_volume + mrcm_grid_cell(&model->grid, box->start);
    MRCM_FOR_BOX (at, box->size)
        if (pore_volume[mrcm_grid_cell(&model->grid, at)] > 0.0)
            return true;
    return false;
}

static bool is_plain(const mrcm_border *border)
{
    return border->junction_rows == 0 && border->connection_count == 0;
}

static bool serves(const mrcm_box_plan *plan, const int size[3], const mrcm_border *border)
{
    return is_plain(border) && is_plain(&plan->border) && memcmp(plan->size, size, sizeof plan->size) == 0 &&
           memcmp(plan->border.side_rows, border->side_rows, sizeof border->side_rows) == 0 &&
           plan->border.by_face == border->by_face;
}

mrcm_workspace mrcm_workspace_for(const mrcm_darcy *darcy, const mrcm_kernel *kernel, mrcm_arena *arena)
{
    return (mrcm_workspace){.darcy = darcy, .kernel = kernel, .arena = arena, .threads = 1};
}

static mrcm_status find_plan(mrcm_workspace *workspace, const int size[3], const mrcm_border *border,
                             const mrcm_box_plan **plan, mrcm_error *error)
{
    mrcm_kept_plan *kept = workspace->plans;
    while (kept && !serves(&kept->plan, size, border))
        kept = kept->next;
    if (!kept) {
        /* A rough figure, to refuse a hopeless box before planning it. */
        const double cells = mrcm_volume(size),
                     front = cells / size[mrcm_longest_axis(size)] + mrcm_border_rows(border);
        MRCM_TRY(
            mrcm_check_memory(sizeof(double) * workspace->kernel->lanes * (20 * cells + front * front), TASK, error));
        MRCM_NEW(workspace->arena, kept, 1, error);
        MRCM_TRY(mrcm_box_plan_init(&kept->plan, size, border, workspace->kernel->tile, workspace->arena, error));
        kept->next = workspace->plans;
        workspace->plans = kept;
    }
    *plan = &kept->plan;
    return MRCM_OK;
}

/* The number of boxes, from the first of `count`, that share a batch. */
static int batch_length(const sorted_box *sorted, int count, int lanes)
{
    int length = 1;
    while (length < count && length < lanes && memcmp(sorted[length].size, sorted->size, sizeof sorted->size) == 0)
        length++;
    return length;
}

mrcm_status mrcm_batches_init(mrcm_batches *batches, mrcm_workspace *workspace, int box_count, const mrcm_box *boxes,
                              const mrcm_border *borders, mrcm_error *error)
{
    const int lanes = workspace->kernel->lanes;
    mrcm_pool pool = {.arena = workspace->arena};
    sorted_box *sorted;
    MRCM_NEW(workspace->arena, sorted, box_count, error);
    int count = 0;
    for (int box = 0; box < box_count; box++) {
        const int *size = boxes[box].size;
        if (has_active_cell(workspace->darcy->model, &boxes[box]))
            sorted[count++] = (sorted_box){{size[0], size[1], size[2]},
                                           borders ? mrcm_border_rows(&borders[box]) : 0,
                                           borders ? borders[box].connection_count : 0,
                                           box};
    }
    qsort(sorted, count, sizeof *sorted, compare_boxes);

    batches->count = 0;
    for (int first = 0; first < count; first += batch_length(sorted + first, count - first, lanes))
        batches->count++;
    MRCM_NEW(workspace->arena, batches->batch, batches->count, error);
    for (int index = 0, first = 0; index < batches->count; first += batches->batch[index++].count) {
        mrcm_batch *batch = &batches->batch[index];
        mrcm_border border = {0};
        batch->count = batch_length(sorted + first, count - first, lanes);
        for (int lane = 0; lane < lanes; lane++) {
            const int box = batch->box[lane] = sorted[lane < batch->count ? first + lane : first].box;
            batch->corner[lane] = mrcm_grid_cell(&workspace->darcy->model->grid, boxes[box].start);
        }
        if (borders)
            MRCM_TRY(merge_borders(batch, borders, &border, &pool, error));
        MRCM_TRY(find_plan(workspace, sorted[first].size, &border, &batch->plan, error));
    }
    mrcm_release(workspace->arena, sorted);
    const int wanted = workspace->darcy->threads;
    workspace->threads = larger(workspace->threads, batches->count < wanted ? batches->count : wanted);
    return MRCM_OK;
}

mrcm_status mrcm_workspace_open(mrcm_workspace *workspace, size_t spare_size, mrcm_error *error)
{
    size_t vectors = 0;
    for (const mrcm_kept_plan *kept = workspace->plans; kept; kept = kept->next)
        vectors = kept->plan.work_size > vectors ? kept->plan.work_size : vectors;
    workspace->work_size = vectors * workspace->kernel->lanes;
    workspace->spare_size = (spare_size / MRCM_MAX_LANES + 1) * MRCM_MAX_LANES;
    const size_t doubles = (workspace->work_size + workspace->spare_size) * workspace->threads;
    MRCM_TRY(mrcm_check_memory((double)doubles * sizeof(double), TASK, error));
    MRCM_NEW(workspace->arena, workspace->memory, doubles, error);
    return MRCM_OK;
}

void mrcm_batches_run(const mrcm_batches *batches, const mrcm_workspace *workspace, mrcm_batch_function *function,
                      void *context)
{
#pragma omp parallel for schedule(dynamic) num_threads(workspace->threads) if (batches->count > 1)
    for (int index = 0; index < batches->count; index++) {
        double *work = workspace->memory + (workspace->work_size + workspace->spare_size) * omp_get_thread_num();
        function(&(mrcm_task){&batches->batch[index], workspace->kernel, work, work + workspace->work_size}, context);
    }
}
