#include "transport/jacobian.h"

mrcm_status mrcm_jacobian_init(mrcm_jacobian *jacobian, const mrcm_problem *problem, mrcm_arena *arena,
                               mrcm_error *error)
{
    const mrcm_flux_graph *graph = &problem->graph;
    const size_t per_node = 1 + problem->model->grid.axis_count + problem->buoyancy.faces.axes;
    MRCM_NEW(arena, jacobian->column, graph->node_count + 1, error);
    jacobian->column++;
    return mrcm_sparse_init(&jacobian->matrix, graph->node_count, per_node * graph->node_count + graph->arc_count,
                            arena, error);
}

/* A row's column says how the water that leaves it for each neighbour changes with its saturation. */
static void add_column(mrcm_jacobian *jacobian, const mrcm_equations *equations, int row, double diagonal,
                       const mrcm_surroundings *around, int lane)
{
    const mrcm_mobility mobility = mrcm_mobility_at(equations->mobility, row);
    const double fraction_slope = mrcm_fraction_slope(mobility);
    double slope[6] = {0}, values[6];
    unsigned exits = 0; /* a bit for each side through which any can leave */
    for (int side = 0; side < equations->sides; side++) {
        const double outflow = mrcm_outflow_through(equations, row, side);
        slope[side] = outflow * fraction_slope;
        exits |= (unsigned)(outflow > 0.0) << side;
    }
    for (int index = 0; index < equations->sinking_sides; index++) {
        const int side = equations->problem->buoyancy.flux_side[index];
        const double sinks = equations->sinks[index][row];
        slope[side] += mrcm_sink(sinks, mobility, around->facing[index][lane]).slope;
        exits |= (unsigned)(sinks != 0.0) << side;
    }
    int places[6], entries = 0;
    for (; exits; exits &= exits - 1) {
        const int side = __builtin_ctz(exits);
        places[entries] = jacobian->column[equations->neighbour[equations->sides * row + side]] - 1;
        values[entries] = -slope[side];
        entries += places[entries] >= 0;
    }
    mrcm_sparse_add_column(&jacobian->matrix, diagonal, places, values, entries);
    MRCM_FOR_ROW_ARCS (arc, equations, row, row + 1) {
        const int place = jacobian->column[arc->neighbour] - 1;
        if (place >= 0 && (arc->outflow > 0.0 || arc->sinks != 0.0))
            mrcm_sparse_add_to_column(&jacobian->matrix, place,
                                      -arc->outflow * fraction_slope - mrcm_sinking_through_arc(equations, arc).slope);
    }
}

void mrcm_linearise(const mrcm_equations *equations, const int *rows, int count, double *residual,
                    mrcm_jacobian *jacobian)
{
    for (int column = 0; column < count; column++)
        jacobian->column[rows[column]] = column + 1;
    jacobian->matrix.size = 0;
    mrcm_surroundings around;
    mrcm_residuals own;
    for (int column = 0, first = 0; column < count; column++) {
        const int row = rows[column];
        if (column == 0 || row >= first + MRCM_CELL_LANES) {
            first = row;
            mrcm_evaluate_lanes(equations, first, &around, &own);
        }
        /* A full cell can be offered more water only by rounding in the fluxes. */
        const bool full = equations->saturation[row] >= mrcm_row_range(equations, row).most;
        residual[column] = full && own.value[row - first] < 0.0 ? 0.0 : own.value[row - first];
        add_column(jacobian, equations, row, own.slope[row - first], &around, row - first);
    }
    for (int column = 0; column < count; column++)
        jacobian->column[rows[column]] = 0;
}
