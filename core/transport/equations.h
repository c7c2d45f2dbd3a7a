/* The backward Euler equations of a set of cells, a row for each, packed in the order in which they are visited.
 * A row's residual is a water rate:
 *
 *     V (s - s_before) / step + outflow f(s) - sum of inflow f(s_upstream) + sinking out - sinking in
 *
 * where water sinks through a face at the rate b w o / (w + o), with w the water mobility above it and o the oil
 * mobility below. The residual rises with the cell's own saturation and falls with its neighbours'. */
#ifndef MRCM_TRANSPORT_EQUATIONS_H
#define MRCM_TRANSPORT_EQUATIONS_H

#include "base/algebra/sparse.h"
#include "transport/lanes.h"
#include "transport/problem.h"

/* Has room for the whole grid, but touches memory only for the rows that it is given. Arrays by row can be read for a
 * set of lanes past the last, and at -1, which stands for any cell outside the set and passes no water. */
typedef struct mrcm_equations {
    const mrcm_problem *problem;
    mrcm_fluid fluid;
    int size, sides;
    int *cells;
    int *place; /* padded, for each cell: its row plus 1, or 0 */

    double *storage, *before, *outflow;
    double *supply;                     /* the water that enters from outside the set */
    int *neighbour;                     /* for each row and side, a row */
    double *inflow;                     /* for each row and side; zero where fluid leaves */
    double *sinks_out[3], *sinks_in[3]; /* b below and above, for each of the problem's `sinking` */

    double *saturation;
    double *fraction; /* this and the mobilities follow the saturation through mrcm_refresh */
    mrcm_mobilities mobility;
    int *column; /* of each row in the Jacobian being assembled, from 1; otherwise 0 */
} mrcm_equations;

/* What the rows in a set of lanes see of their neighbours. */
typedef struct mrcm_surroundings {
    double water_inflow[MRCM_CELL_LANES];
    double oil_below[3][MRCM_CELL_LANES], water_above[3][MRCM_CELL_LANES];
} mrcm_surroundings;

typedef struct mrcm_residuals {
    double value[MRCM_CELL_LANES], slope[MRCM_CELL_LANES];
} mrcm_residuals;

mrcm_status mrcm_equations_init(mrcm_equations *equations, const mrcm_problem *problem, mrcm_arena *arena,
                                mrcm_error *error);

/* Sets up the problem's present step for `cells`, from the saturations in `guess`, which has one for every cell. */
void mrcm_equations_pack(mrcm_equations *equations, const int *cells, int count, const double *guess);

/* Writes the rows' saturations to the problem's `after`. */
void mrcm_equations_unpack(const mrcm_equations *equations);

void mrcm_refresh(mrcm_equations *equations);

/* Of the first `count` rows. */
void mrcm_find_residuals(const mrcm_equations *equations, int count, double *residual);

/* How many entries a Jacobian can have. */
size_t mrcm_jacobian_capacity(const mrcm_equations *equations);

/* The residuals of `rows`, which must rise, and their Jacobian with all other rows held. Its pattern depends on the
 * fluxes alone. */
void mrcm_linearise(mrcm_equations *equations, const int *rows, int count, double *residual, mrcm_sparse *jacobian);

static inline mrcm_range mrcm_row_range(const mrcm_equations *equations, int row)
{
    return mrcm_reachable(&equations->fluid, equations->before[row]);
}

/* To a neighbour within the set. */
static inline double mrcm_outflow_through(const mrcm_equations *equations, int row, int side)
{
    const int neighbour = equations->neighbour[equations->sides * row + side];
    return neighbour < 0 ? 0.0 : equations->inflow[equations->sides * neighbour + (side ^ 1)];
}

static inline void mrcm_set_saturation(mrcm_equations *equations, int row, double saturation)
{
    const mrcm_mobility mobility = mrcm_fluid_mobility(&equations->fluid, saturation);
    equations->saturation[row] = saturation;
    equations->fraction[row] = mobility.water / (mobility.water + mobility.oil);
    mrcm_set_mobility(equations->mobility, row, mobility);
}

static inline double mrcm_equations_water_inflow(const mrcm_equations *equations, int opening)
{
    const int row = equations->place[equations->problem->model->openings[opening].cell] - 1;
    return mrcm_water_inflow(equations->problem->fluxes, opening, equations->fraction[row]);
}

/* The rest works on the lanes of rows from `first`. */

MRCM_KERNEL void mrcm_refresh_lanes(const mrcm_equations *equations, int first)
{
    const double *water = equations->mobility.water + first, *oil = equations->mobility.oil + first;
    double *fraction = equations->fraction + first;
    mrcm_find_mobilities(&equations->fluid, equations->saturation, equations->mobility, first);
    MRCM_FOR_LANES (lane)
        fraction[lane] = water[lane] / (water[lane] + oil[lane]);
}

MRCM_KERNEL void mrcm_sum_inflow(const mrcm_equations *equations, int first, int sides, double *restrict water_inflow)
{
    const int *neighbour = equations->neighbour + sides * first;
    const double *inflow = equations->inflow + sides * first;
    for (int lane = 0; lane < MRCM_CELL_LANES; lane++) {
        double sum = equations->supply[first + lane];
        for (int side = 0; side < sides; side++)
            sum += *inflow++ * equations->fraction[*neighbour++];
        water_inflow[lane] = sum;
    }
}

MRCM_KERNEL void mrcm_gather(const mrcm_equations *equations, int first, mrcm_surroundings *around)
{
    const int sides = equations->sides, *neighbour = equations->neighbour + sides * first;
    if (sides == 6) /* so that the loop over the sides is unrolled */
        mrcm_sum_inflow(equations, first, 6, around->water_inflow);
    else if (sides == 4)
        mrcm_sum_inflow(equations, first, 4, around->water_inflow);
    else
        mrcm_sum_inflow(equations, first, sides, around->water_inflow);
    for (int index = 0; index < equations->problem->sinking_count; index++) {
        const int below = equations->problem->sinking[index].below;
        for (int lane = 0; lane < MRCM_CELL_LANES; lane++) {
            around->oil_below[index][lane] = equations->mobility.oil[neighbour[sides * lane + below]];
            around->water_above[index][lane] = equations->mobility.water[neighbour[sides * lane + (below ^ 1)]];
        }
    }
}

MRCM_KERNEL void mrcm_evaluate(const mrcm_equations *equations, int first, const mrcm_surroundings *around,
                               mrcm_residuals *residual)
{
    const mrcm_mobilities mobilities = equations->mobility;
    const double *storage = equations->storage + first, *outflow = equations->outflow + first;
    const double *saturation = equations->saturation + first, *before = equations->before + first;
    const double *fraction = equations->fraction + first;
    MRCM_FOR_LANES (lane) {
        residual->value[lane] = storage[lane] * (saturation[lane] - before[lane]) - around->water_inflow[lane] +
                                outflow[lane] * fraction[lane];
        residual->slope[lane] =
            storage[lane] + outflow[lane] * mrcm_fraction_slope(mrcm_mobility_at(mobilities, first + lane));
    }
    for (int index = 0; index < equations->problem->sinking_count; index++) {
        const double *sinks_out = equations->sinks_out[index] + first, *sinks_in = equations->sinks_in[index] + first;
        MRCM_FOR_LANES (lane) {
            const mrcm_mobility mobility = mrcm_mobility_at(mobilities, first + lane);
            const double oil = mrcm_share(around->oil_below[index][lane], mobility.water);
            const double water = mrcm_share(around->water_above[index][lane], mobility.oil);
            const double out = sinks_out[lane] * oil, in = sinks_in[lane] * water;
            residual->value[lane] += out * mobility.water - in * mobility.oil;
            residual->slope[lane] += out * oil * mobility.water_slope - in * water * mobility.oil_slope;
        }
    }
}

#endif
