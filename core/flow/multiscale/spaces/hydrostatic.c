#include "flow/multiscale/spaces/hydrostatic.h"

#include <math.h>

static double slope(const mrcm_sheet *sheet, int direction)
{
    return sheet->size[direction] > 1 ? fabs(sheet->model->gravity[sheet->axis[direction]]) : 0.0;
}

bool mrcm_sheet_slopes(const mrcm_sheet *sheet)
{
    return slope(sheet, 0) > 0.0 || slope(sheet, 1) > 0.0;
}

/* Appends a face, and the whole line of linked faces through it. Returns the walk's new length. */
static int add_line(const mrcm_sheet *sheet, int direction, mrcm_walk_step entry, mrcm_walk_step *walk, int length,
                    bool *seen)
{
    walk[length++] = entry;
    seen[entry.face] = true;
    for (int step = -1; step <= 1; step += 2) {
        int face = entry.face;
        for (int next; (next = mrcm_sheet_linked(sheet, face, direction, step)) >= 0; face = next) {
            walk[length++] = (mrcm_walk_step){next, face};
            seen[next] = true;
        }
    }
    return length;
}

/* Where the fluid moves, the sum depends on the path. Whole columns keep it smooth. */
void mrcm_plan_walk(const mrcm_sheet *sheet, mrcm_walk_step *walk, bool *seen)
{
    const int down = slope(sheet, 1) > slope(sheet, 0);
    for (int start = 0, length = 0, done = 0; start < sheet->faces; start++) {
        if (!seen[start])
            length = add_line(sheet, down, (mrcm_walk_step){start, -1}, walk, length, seen);
        for (; done < length; done++) {
            for (int step = -1; step <= 1; step += 2) {
                const int beside = mrcm_sheet_linked(sheet, walk[done].face, !down, step);
                if (beside >= 0 && !seen[beside])
                    length = add_line(sheet, down, (mrcm_walk_step){beside, walk[done].face}, walk, length, seen);
            }
        }
    }
}

void mrcm_sum_weight(const mrcm_sheet *sheet, const mrcm_darcy *darcy, const mrcm_walk_step *walk, double *weight)
{
    const int across = sheet->model->grid.stride[sheet->normal];
    for (const mrcm_walk_step *step = walk; step < walk + sheet->faces; step++) {
        if (step->from < 0) {
            weight[step->face] = 0.0;
            continue;
        }
        const bool forward = step->face > step->from;
        const int lower = forward ? step->from : step->face, upper = forward ? step->face : step->from;
        const int axis = sheet->axis[upper - lower == sheet->stride[1]], cell = sheet->cell[lower];
        const double head = 0.5 * (mrcm_darcy_head(darcy, axis, cell) + mrcm_darcy_head(darcy, axis, cell + across));
        weight[step->face] = weight[step->from] + (forward ? head : -head);
    }
}
