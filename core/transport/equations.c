#include "transport/equations.h"

static mrcm_status new_rows(const mrcm_grid *grid, mrcm_arena *arena, double **values, mrcm_error *error)
{
    MRCM_NEW(arena, *values, grid->cell_count + 2 * MRCM_CELL_LANES, error);
    *values += MRCM_CELL_LANES;
    return MRCM_OK;
}

mrcm_status mrcm_equations_init(mrcm_equations *equations, const mrcm_problem *problem, mrcm_arena *arena,
                                mrcm_error *error)
{
    const mrcm_grid *grid = &problem->model->grid;
    *equations = (mrcm_equations){.problem = problem, .fluid = problem->model->fluid, .sides = 2 * grid->axis_count};
    mrcm_mobilities *mobility = &equations->mobility;
    double **arrays[] = {&equations->storage,    &equations->before,   &equations->outflow, &equations->supply,
                         &equations->saturation, &equations->fraction, &mobility->water,    &mobility->oil,
                         &mobility->water_slope, &mobility->oil_slope};
    for (size_t index = 0; index < sizeof arrays / sizeof *arrays; index++)
        MRCM_TRY(new_rows(grid, arena, arrays[index], error));
    for (int index = 0; index < problem->sinking_count; index++) {
        MRCM_TRY(new_rows(grid, arena, &equations->sinks_out[index], error));
        MRCM_TRY(new_rows(grid, arena, &equations->sinks_in[index], error));
    }
    const size_t faces = (size_t)equations->sides * (grid->cell_count + MRCM_CELL_LANES);
    MRCM_NEW(arena, equations->neighbour, faces, error);
    MRCM_NEW(arena, equations->inflow, faces, error);
    MRCM_NEW(arena, equations->cells, grid->cell_count, error);
    MRCM_NEW(arena, equations->column, grid->cell_count + 1, error);
    MRCM_NEW(arena, equations->place, grid->cell_count + 2 * (size_t)grid->padding, error);
    equations->column++;
    equations->place += grid->padding;
    return MRCM_OK;
}

static inline void pack_row(const mrcm_equations *equations, int row, const double *guess)
{
    const mrcm_problem *problem = equations->problem;
    const mrcm_stencil *stencil = &problem->stencil;
    const int cell = equations->cells[row];
    int *neighbour = equations->neighbour + equations->sides * row;
    double *inflow = equations->inflow + equations->sides * row, outflow = 0.0, supply = 0.0;
    for (int index = 0; index < stencil->axes; index++, neighbour += 2, inflow += 2) {
        const int stride = stencil->stride[index];
        const double lower = stencil->face[index][cell - stride], upper = stencil->face[index][cell];
        const double from_lower = mrcm_positive_part(lower), to_upper = mrcm_positive_part(upper);
        neighbour[0] = equations->place[cell - stride] - 1;
        neighbour[1] = equations->place[cell + stride] - 1;
        inflow[0] = from_lower;
        inflow[1] = to_upper - upper;
        outflow += (from_lower - lower) + to_upper;
    }
    mrcm_add_openings(problem, cell, &outflow, &supply);
    for (int index = 0; index < problem->sinking_count; index++) {
        const mrcm_sinking *sinking = &problem->sinking[index];
        equations->sinks_out[index][row] = sinking->buoyancy[cell];
        equations->sinks_in[index][row] = sinking->buoyancy[mrcm_neighbour(stencil, cell, sinking->below ^ 1)];
    }
    const mrcm_range range = mrcm_reachable(&equations->fluid, problem->before[cell]);
    equations->storage[row] = problem->model->pore_volume[cell] * problem->per_step;
    equations->before[row] = problem->before[cell];
    equations->outflow[row] = outflow;
    equations->supply[row] = supply;
    equations->saturation[row] = mrcm_clamp(guess[cell], range.least, range.most);
}

void mrcm_equations_pack(mrcm_equations *equations, const int *cells, int count, const double *guess)
{
    for (int row = 0; row < equations->size; row++)
        equations->place[equations->cells[row]] = 0;
    equations->size = count;
    for (int row = 0; row < count; row++) {
        equations->cells[row] = cells[row];
        equations->place[cells[row]] = row + 1;
    }
    for (int row = 0; row < count; row++)
        pack_row(equations, row, guess);
    mrcm_refresh(equations);
}

void mrcm_equations_unpack(const mrcm_equations *equations)
{
    for (int row = 0; row < equations->size; row++)
        equations->problem->after[equations->cells[row]] = equations->saturation[row];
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

size_t mrcm_jacobian_capacity(const mrcm_equations *equations)
{
    const mrcm_grid *grid = &equations->problem->model->grid;
    return (size_t)grid->cell_count * (1 + grid->axis_count + equations->problem->sinking_count);
}

/* How the water that leaves a row through each side changes with its saturation. Returns a bit for each side through
 * which any can leave. */
static unsigned leaving_slopes(const mrcm_equations *equations, int row, const mrcm_surroundings *around, int lane,
                               double slope[6])
{
    const mrcm_mobility mobility = mrcm_mobility_at(equations->mobility, row);
    const double fraction_slope = mrcm_fraction_slope(mobility);
    unsigned sides = 0;
    for (int side = 0; side < equations->sides; side++) {
        const double outflow = mrcm_outflow_through(equations, row, side);
        slope[side] = outflow * fraction_slope;
        sides |= (unsigned)(outflow > 0.0) << side;
    }
    for (int index = 0; index < equations->problem->sinking_count; index++) {
        const int below = equations->problem->sinking[index].below, above = below ^ 1;
        const double out = equations->sinks_out[index][row], in = equations->sinks_in[index][row];
        const double oil = mrcm_share(around->oil_below[index][lane], mobility.water);
        const double water = mrcm_share(around->water_above[index][lane], mobility.oil);
        slope[below] += out * oil * oil * mobility.water_slope;
        slope[above] -= in * water * water * mobility.oil_slope;
        sides |= (unsigned)(out > 0.0) << below | (unsigned)(in > 0.0) << above;
    }
    return sides;
}

void mrcm_linearise(mrcm_equations *equations, const int *rows, int count, double *residual, mrcm_sparse *jacobian)
{
    for (int column = 0; column < count; column++)
        equations->column[rows[column]] = column + 1;
    jacobian->size = 0;
    mrcm_surroundings around;
    mrcm_residuals own;
    for (int column = 0, first = 0; column < count; column++) {
        const int row = rows[column];
        if (column == 0 || row >= first + MRCM_CELL_LANES) {
            first = row;
            evaluate(equations, first, &around, &own);
        }
        /* A full cell can be offered more water only by rounding in the fluxes. */
        const bool full = equations->saturation[row] >= mrcm_row_range(equations, row).most;
        residual[column] = full && own.value[row - first] < 0.0 ? 0.0 : own.value[row - first];

        double slope[6] = {0}, values[6];
        int places[6], entries = 0;
        for (unsigned sides = leaving_slopes(equations, row, &around, row - first, slope); sides; sides &= sides - 1) {
            const int side = __builtin_ctz(sides);
            places[entries] = equations->column[equations->neighbour[equations->sides * row + side]] - 1;
            values[entries] = -slope[side];
            entries += places[entries] >= 0;
        }
        mrcm_sparse_add_column(jacobian, own.slope[row - first], places, values, entries);
    }
    for (int column = 0; column < count; column++)
        equations->column[rows[column]] = 0;
}
