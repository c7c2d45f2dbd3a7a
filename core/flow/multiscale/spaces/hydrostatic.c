#include "flow/multiscale/spaces/hydrostatic.h"

static double slope(const mrcm_interface_grid *plane, int direction)
{
    return plane->size[direction] > 1 ? plane->model->slope[plane->axis[direction]] : 0.0;
}

bool mrcm_interface_grid_slopes(const mrcm_interface_grid *plane)
{
    return slope(plane, 0) > 0.0 || slope(plane, 1) > 0.0;
}

/* Appends a face, and the whole line of linked faces through it. Returns the path's new length. */
static int add_line(const mrcm_interface_grid *plane, int direction, mrcm_path_step entry, mrcm_path_step *path,
                    int length, bool *seen)
{
    path[length++] = entry;
    seen[entry.face] = true;
    for (int step = -1; step <= 1; step += 2) {
        int face = entry.face;
        for (int next; (next = mrcm_interface_grid_linked(plane, face, direction, step)) >= 0; face = next) {
            path[length++] = (mrcm_path_step){next, face};
            seen[next] = true;
        }
    }
    return length;
}

/* Where the fluid moves, the sum depends on the path. Whole columns keep it smooth. */
void mrcm_plan_path(const mrcm_interface_grid *plane, mrcm_path_step *path, bool *seen)
{
    const int down = slope(plane, 1) > slope(plane, 0);
    for (int start = 0, length = 0, done = 0; start < plane->faces; start++) {
        if (!seen[start])
            length = add_line(plane, down, (mrcm_path_step){start, -1}, path, length, seen);
        for (; done < length; done++) {
            for (int step = -1; step <= 1; step += 2) {
                const int beside = mrcm_interface_grid_linked(plane, path[done].face, !down, step);
                if (beside >= 0 && !seen[beside])
                    length = add_line(plane, down, (mrcm_path_step){beside, path[done].face}, path, length, seen);
            }
        }
    }
}

void mrcm_sum_weight(const mrcm_interface_grid *plane, const mrcm_darcy *darcy, const mrcm_path_step *path,
                     double *weight)
{
    const int across = plane->model->grid.stride[plane->normal];
    for (const mrcm_path_step *step = path; step < path + plane->faces; step++) {
        if (step->from < 0) {
            weight[step->face] = 0.0;
            continue;
        }
        const bool forward = step->face > step->from;
        const int lower = forward ? step->from : step->face, upper = forward ? step->face : step->from;
        const int axis = plane->axis[upper - lower == plane->stride[1]], cell = plane->cell[lower];
        const double head = 0.5 * (mrcm_darcy_head(darcy, axis, cell) + mrcm_darcy_head(darcy, axis, cell + across));
        weight[step->face] = weight[step->from] + (forward ? head : -head);
    }
}
