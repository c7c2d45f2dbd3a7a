#include "transport/equations.h"

static mrcm_status new_rows(size_t room, mrcm_arena *arena, double **values, mrcm_error *error)
{
    MRCM_NEW(arena, *values, room, error);
    *values += MRCM_CELL_LANES;
    return MRCM_OK;
}

mrcm_status mrcm_equations_init(mrcm_equations *equations, const mrcm_problem *problem, mrcm_arena *arena,
                                mrcm_error *error)
{
    const mrcm_flux_graph *graph = &problem->graph;
    *equations = (mrcm_equations){.problem = problem,
                                  .fluid = problem->model->fluid,
                                  .sides = 2 * problem->model->grid.axis_count,
                                  .sinking_sides = 2 * problem->buoyancy.faces.axes};
    const size_t room = ((size_t)graph->node_count / MRCM_CELL_LANES + 3) * MRCM_CELL_LANES;
    mrcm_mobilities *mobility = &equations->mobility;
    double **arrays[] = {&equations->storage,    &equations->before,   &equations->outflow,    &equations->supply,
                         &equations->saturation, &equations->fraction, &mobility->water_slope, &mobility->oil_slope};
    for (size_t index = 0; index < sizeof arrays / sizeof *arrays; index++)
        MRCM_TRY(new_rows(room, arena, arrays[index], error));
    MRCM_TRY(new_rows(2 * room, arena, &mobility->water, error));
    mobility->oil = mobility->water + room;
    for (int side = 0; side < equations->sinking_sides; side++) {
        MRCM_NEW(arena, equations->sinks[side], room, error);
        MRCM_NEW(arena, equations->facing[side], room, error);
    }
    MRCM_NEW(arena, equations->neighbour, equations->sides * room, error);
    MRCM_NEW(arena, equations->inflow, equations->sides * room, error);
    MRCM_NEW(arena, equations->first_arc, graph->arc_count > 0 ? room : 0, error);
    MRCM_NEW(arena, equations->arcs, graph->arc_count, error);
    MRCM_NEW(arena, equations->nodes, room, error);
    MRCM_NEW_BY_NODE(arena, equations->place, graph, error);
    return MRCM_OK;
}

static inline void pack_cell(const mrcm_equations *equations, int row, const double *guess, const double *solved)
{
    const mrcm_problem *problem = equations->problem;
    const int cell = equations->nodes[row];
    int *neighbour = equations->neighbour + equations->sides * row;
    double *inflow = equations->inflow + equations->sides * row, outflow = 0.0, supply = 0.0;
    for (int axis = 0; axis < problem->graph.stencil.axes; axis++) {
        const mrcm_face_pair faces = mrcm_faces_along(&problem->graph.stencil, axis, cell);
        for (int upper = 0; upper < 2; upper++) {
            neighbour[2 * axis + upper] = equations->place[faces.neighbour[upper]] - 1;
            inflow[2 * axis + upper] = faces.inflow[upper];
        }
        outflow += faces.outflow;
    }
    mrcm_add_ports(&problem->graph, cell, &outflow, &supply);
    for (int side = 0; solved && side < equations->sides; side++)
        if (neighbour[side] < 0)
            supply += inflow[side] * solved[mrcm_neighbour(&problem->graph.stencil, cell, side)];
    const mrcm_range range = mrcm_reachable(&equations->fluid, problem->before[cell]);
    equations->storage[row] = problem->volume[cell] * problem->per_step;
    equations->before[row] = problem->before[cell];
    equations->outflow[row] = outflow;
    equations->supply[row] = supply;
    equations->saturation[row] = mrcm_clamp(guess[cell], range.least, range.most);
}

static void pack_bore(mrcm_equations *equations, int row)
{
    equations->has_bores = true;
    for (int face = equations->sides * row; face < equations->sides * (row + 1); face++) {
        equations->neighbour[face] = -1;
        equations->inflow[face] = 0.0;
    }
    equations->storage[row] = equations->outflow[row] = equations->supply[row] = 0.0;
    equations->saturation[row] = equations->before[row] = equations->fluid.lowest;
    mrcm_add_ports(&equations->problem->graph, equations->nodes[row], &equations->outflow[row],
                   &equations->supply[row]);
}

static void pack_buoyancy(const mrcm_equations *equations, int side)
{
    const mrcm_buoyancy *buoyancy = &equations->problem->buoyancy;
    const mrcm_stencil faces = buoyancy->faces;
    const int size = equations->size, sides = equations->sides, cell_count = equations->problem->graph.cell_count;
    const int *neighbour = equations->neighbour + buoyancy->flux_side[side];
    const int oil = (int)(equations->mobility.oil - equations->mobility.water);
    for (int row = 0; row < size; row++) {
        const int node = equations->nodes[row];
        const double sinks = node < cell_count ? -mrcm_rate_into(&faces, node, side) : 0.0;
        equations->sinks[side][row] = sinks;
        equations->facing[side][row] = neighbour[sides * row] + (sinks > 0.0 ? oil : 0);
    }
}

/* Keeps the arcs within the set that carry anything. */
static void pack_arcs(mrcm_equations *equations, const double *solved)
{
    const mrcm_flux_graph *graph = &equations->problem->graph;
    int count = 0;
    for (int row = 0; row < equations->size; row++) {
        equations->first_arc[row] = count;
        MRCM_FOR_ARCS (arc, graph, equations->nodes[row], equations->nodes[row] + 1) {
            const int neighbour = equations->place[arc->neighbour] - 1;
            const double inflow = mrcm_positive_part(arc->inflow), outflow = inflow - arc->inflow;
            const double sinks = -equations->problem->buoyancy.through_arc[arc - graph->arcs];
            equations->outflow[row] += outflow;
            if (neighbour < 0)
                equations->supply[row] += solved ? inflow * solved[arc->neighbour] : 0.0;
            else if (arc->inflow != 0.0 || sinks != 0.0)
                equations->arcs[count++] = (mrcm_row_arc){row, neighbour, inflow, outflow, sinks};
        }
    }
    for (int row = equations->size; row <= equations->size + MRCM_CELL_LANES; row++)
        equations->first_arc[row] = count;
    equations->has_arcs = count > 0;
}

/* Starts each bore in balance with the guess. */
static void mix_bores(mrcm_equations *equations)
{
    for (int row = 0; row < equations->size; row++) {
        if (!mrcm_row_is_bore(equations, row))
            continue;
        double water = equations->supply[row];
        MRCM_FOR_ROW_ARCS (arc, equations, row, row + 1)
            water += arc->inflow * equations->fraction[arc->neighbour];
        mrcm_set_saturation(equations, row, mrcm_bore_saturation(&equations->fluid, water / equations->outflow[row]));
    }
}

void mrcm_equations_pack(mrcm_equations *equations, const int *nodes, int count, const double *guess,
                         const double *solved)
{
    for (int row = 0; row < equations->size; row++)
        equations->place[equations->nodes[row]] = 0;
    equations->size = count;
    equations->has_arcs = equations->has_bores = false;
    for (int row = 0; row < count; row++) {
        equations->nodes[row] = nodes[row];
        equations->place[nodes[row]] = row + 1;
    }
    for (int row = 0; row < count; row++) {
        if (mrcm_row_is_bore(equations, row))
            pack_bore(equations, row);
        else
            pack_cell(equations, row, guess, solved);
    }
    for (int side = 0; side < equations->sinking_sides; side++)
        pack_buoyancy(equations, side);
    if (equations->problem->graph.has_arcs)
        pack_arcs(equations, solved);
    mrcm_refresh(equations);
    if (equations->has_bores)
        mix_bores(equations);
}

void mrcm_equations_unpack(const mrcm_equations *equations)
{
    for (int row = 0; row < equations->size; row++)
        if (!mrcm_row_is_bore(equations, row))
            equations->problem->after[equations->nodes[row]] = equations->saturation[row];
}

void mrcm_equations_fill_bores(const mrcm_equations *equations)
{
    const mrcm_problem *problem = equations->problem;
    for (int opening = 0; opening < problem->model->opening_count; opening++)
        problem->graph.bores.cell_fraction[opening] = mrcm_fraction_at_opening(equations, opening);
}

MRCM_VECTORISED static void refresh_all(const mrcm_equations *equations)
{
    for (int first = 0; first < equations->size; first += MRCM_CELL_LANES)
        mrcm_refresh_lanes(equations, first);
}

void mrcm_refresh(mrcm_equations *equations)
{
    refresh_all(equations);
}

MRCM_VECTORISED static void evaluate(const mrcm_equations *equations, int first, mrcm_surroundings *around,
                                     mrcm_residuals *residuals)
{
    mrcm_gather(equations, first, around);
    mrcm_evaluate(equations, first, around, residuals);
}

void mrcm_evaluate_lanes(const mrcm_equations *equations, int first, mrcm_surroundings *around,
                         mrcm_residuals *residuals)
{
    evaluate(equations, first, around, residuals);
}

void mrcm_find_residuals(const mrcm_equations *equations, int count, double *residual)
{
    for (int first = 0; first < count; first += MRCM_CELL_LANES) {
        mrcm_surroundings around;
        mrcm_residuals residuals;
        evaluate(equations, first, &around, &residuals);
        for (int lane = 0; lane < MRCM_CELL_LANES && first + lane < count; lane++)
            residual[first + lane] = residuals.value[lane];
    }
}
