/* The backward Euler equations of a set of nodes, a row for each, packed in the order in which they are visited.
 * A row's residual is a water rate:
 *
 *     V (s - s_before) / step + outflow f(s) - sum of inflow f(s_upstream) + sinking out - sinking in
 *
 * It rises with the row's own saturation and falls with its neighbours'. A bore is a row like any other, with no volume
 * and with straight curves, so that its f is its mixture. */
#ifndef MRCM_TRANSPORT_EQUATIONS_H
#define MRCM_TRANSPORT_EQUATIONS_H

#include "transport/lanes.h"
#include "transport/problem.h"

/* An arc between two rows of the set. */
typedef struct mrcm_row_arc {
    int row, neighbour;
    double inflow, outflow; /* one is zero */
    double sinks;           /* the coefficient of buoyancy: positive if water sinks out of `row` */
} mrcm_row_arc;

/* Has room for all nodes, but touches memory only for the rows that it is given. Arrays by row can be read for a set of
 * lanes past the last, and at -1, which stands for any node outside the set and passes no water. */
typedef struct mrcm_equations {
    const mrcm_problem *problem;
    mrcm_fluid fluid;
    int size, sides, sinking_sides;
    bool has_arcs, has_bores;
    int *nodes;
    int *place; /* for each node: its row plus 1, or 0 */

    double *storage, *before, *outflow;
    double *supply; /* the water that enters from outside the set */
    int *neighbour; /* for each row and side, a row */
    double *inflow; /* for each row and side; zero where fluid leaves */
    int *first_arc; /* a row's run from first_arc[row] to first_arc[row + 1] */
    mrcm_row_arc *arcs;

    /* For each of the sides of the problem's buoyancy. */
    double *sinks[6]; /* the coefficient: positive if water sinks out */
    int *facing[6];   /* the mobility of the phase that sinks or rises in, as a place in `mobility.water` */

    double *saturation;
    double *fraction;         /* this and the mobilities follow the saturation through mrcm_refresh */
    mrcm_mobilities mobility; /* the oil's lie after the water's, in one array */
} mrcm_equations;

/* What the rows in a set of lanes see of their neighbours. */
typedef struct mrcm_surroundings {
    double water_inflow[MRCM_CELL_LANES];
    double facing[6][MRCM_CELL_LANES];
} mrcm_surroundings;

typedef struct mrcm_residuals {
    double value[MRCM_CELL_LANES], slope[MRCM_CELL_LANES];
} mrcm_residuals;

mrcm_status mrcm_equations_init(mrcm_equations *equations, const mrcm_problem *problem, mrcm_arena *arena,
                                mrcm_error *error);

/* Sets up the problem's present step for `nodes`, from the saturations in `guess`, which has one for every cell. If
 * nodes outside the set feed it, `solved` has their fractions of water; otherwise it is NULL. */
void mrcm_equations_pack(mrcm_equations *equations, const int *nodes, int count, const double *guess,
                         const double *solved);

/* Writes the cells' saturations to the problem's `after`. */
void mrcm_equations_unpack(const mrcm_equations *equations);

/* Fills the `cell_fraction` of the graph's bores. All owned cells must have rows. */
void mrcm_equations_fill_bores(const mrcm_equations *equations);

void mrcm_refresh(mrcm_equations *equations);

/* Of the first `count` rows. */
void mrcm_find_residuals(const mrcm_equations *equations, int count, double *residual);

/* Of the lanes of rows from `first`. */
void mrcm_evaluate_lanes(const mrcm_equations *equations, int first, mrcm_surroundings *around,
                         mrcm_residuals *residuals);

/* Declares `arc`, and takes it through those of the rows from `from` up to `to`. */
#define MRCM_FOR_ROW_ARCS(arc, equations, from, to)                                                                    \
    if ((equations)->has_arcs)                                                                                         \
        for (const mrcm_row_arc *(arc) = (equations)->arcs + (equations)->first_arc[from],                             \
                                *arcs_end = (equations)->arcs + (equations)->first_arc[to];                            \
             (arc) < arcs_end; (arc)++)

static inline bool mrcm_row_is_bore(const mrcm_equations *equations, int row)
{
    return mrcm_is_bore(&equations->problem->graph, equations->nodes[row]);
}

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

/* In what leaves an opening's cell. */
static inline double mrcm_fraction_at_opening(const mrcm_equations *equations, int opening)
{
    return equations->fraction[equations->place[equations->problem->model->openings[opening].cell] - 1];
}

/* A bore's straight curves span the range in which both phases move, and run on past it, where `Dogleg` may stray. */
MRCM_KERNEL mrcm_mobility mrcm_bore_mobility(const mrcm_fluid *fluid, double saturation)
{
    const double water = (saturation - fluid->lowest) / (fluid->highest - fluid->lowest);
    return (mrcm_mobility){water, 1.0 - water, fluid->stretch, -fluid->stretch};
}

static inline double mrcm_bore_saturation(const mrcm_fluid *fluid, double mixture)
{
    return mrcm_clamp(fluid->lowest + mixture * (fluid->highest - fluid->lowest), fluid->lowest, fluid->highest);
}

static inline void mrcm_set_saturation(mrcm_equations *equations, int row, double saturation)
{
    const mrcm_mobility mobility = mrcm_row_is_bore(equations, row)
                                       ? mrcm_bore_mobility(&equations->fluid, saturation)
                                       : mrcm_fluid_mobility(&equations->fluid, saturation);
    equations->saturation[row] = saturation;
    equations->fraction[row] = mobility.water / (mobility.water + mobility.oil);
    mrcm_set_mobility(equations->mobility, row, mobility);
}

MRCM_KERNEL mrcm_sinking mrcm_sinking_through_arc(const mrcm_equations *equations, const mrcm_row_arc *arc)
{
    const double *facing = arc->sinks > 0.0 ? equations->mobility.oil : equations->mobility.water;
    return mrcm_sink(arc->sinks, mrcm_mobility_at(equations->mobility, arc->row), facing[arc->neighbour]);
}

/* The rest works on the lanes of rows from `first`. */

MRCM_KERNEL void mrcm_refresh_lanes(const mrcm_equations *equations, int first)
{
    const double *water = equations->mobility.water + first, *oil = equations->mobility.oil + first;
    double *fraction = equations->fraction + first;
    mrcm_find_mobilities(&equations->fluid, equations->saturation, equations->mobility, first);
    for (int row = first; equations->has_bores && row < first + MRCM_CELL_LANES; row++)
        if (mrcm_row_is_bore(equations, row))
            mrcm_set_mobility(equations->mobility, row,
                              mrcm_bore_mobility(&equations->fluid, equations->saturation[row]));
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
    if (equations->sides == 6) /* so that the loop over the sides is unrolled */
        mrcm_sum_inflow(equations, first, 6, around->water_inflow);
    else if (equations->sides == 4)
        mrcm_sum_inflow(equations, first, 4, around->water_inflow);
    else
        mrcm_sum_inflow(equations, first, equations->sides, around->water_inflow);
    MRCM_FOR_ROW_ARCS (arc, equations, first, first + MRCM_CELL_LANES)
        around->water_inflow[arc->row - first] += arc->inflow * equations->fraction[arc->neighbour];
    for (int side = 0; side < equations->sinking_sides; side++)
        for (int lane = 0; lane < MRCM_CELL_LANES; lane++)
            around->facing[side][lane] = equations->mobility.water[equations->facing[side][first + lane]];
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
    for (int side = 0; side < equations->sinking_sides; side += 2) {
        const double *sinks_lower = equations->sinks[side] + first, *sinks_upper = equations->sinks[side + 1] + first;
        MRCM_FOR_LANES (lane) {
            const mrcm_mobility mobility = mrcm_mobility_at(mobilities, first + lane);
            const mrcm_sinking lower = mrcm_sink(sinks_lower[lane], mobility, around->facing[side][lane]);
            const mrcm_sinking upper = mrcm_sink(sinks_upper[lane], mobility, around->facing[side + 1][lane]);
            residual->value[lane] += lower.rate + upper.rate;
            residual->slope[lane] += lower.slope + upper.slope;
        }
    }
    MRCM_FOR_ROW_ARCS (arc, equations, first, first + MRCM_CELL_LANES) {
        if (arc->sinks != 0.0) {
            const mrcm_sinking sinking = mrcm_sinking_through_arc(equations, arc);
            residual->value[arc->row - first] += sinking.rate;
            residual->slope[arc->row - first] += sinking.slope;
        }
    }
}

#endif
