#include "model/grid/subdomains.h"

#include <math.h>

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

static bool is_thin(const double spacing[3], int axis)
{
    return 3.0 * spacing[axis] < fmin(spacing[(axis + 1) % 3], spacing[(axis + 2) % 3]);
}

/* In cells. Larger subdomains cost more to solve, and smaller ones more to couple. Thin cells stand for layered rock,
 * where an interface's few functions can follow only a few layers. But faults join cells across many layers,
 * and narrow columns keep most of those connections inside. */
static double automatic_size(const int cells[3], const double spacing[3], bool is_faulted, int axis)
{
    if (cells[0] == 1 || cells[1] == 1 || cells[2] == 1)
        return (double)cells[0] * cells[1] * cells[2] < 100000 ? 16.0 : 32.0;
    if (is_faulted)
        return axis < 2 ? 4.0 : 24.0;
    if (is_thin(spacing, axis))
        return 5.0;
    return is_thin(spacing, 0) || is_thin(spacing, 1) || is_thin(spacing, 2) ? 11.0 : 9.0;
}

bool mrcm_is_faulted(const int cells[3], int connection_count)
{
    return connection_count > 0.01 * cells[0] * cells[1] * cells[2];
}

mrcm_status mrcm_count_subdomains(const int cells[3], const double spacing[3], bool is_faulted, const int wanted[3],
                                  int counts[3], mrcm_error *error)
{
    for (int axis = 0; axis < 3; axis++) {
        if (wanted[axis] > cells[axis])
            return mrcm_fail(error, MRCM_BAD_INPUT, "Subdomains: %d along %c is more than the grid's %d cells",
                             wanted[axis], "xyz"[axis], cells[axis]);
        counts[axis] =
            wanted[axis] > 0 ? wanted[axis] : count_near(cells[axis], automatic_size(cells, spacing, is_faulted, axis));
    }
    return MRCM_OK;
}
