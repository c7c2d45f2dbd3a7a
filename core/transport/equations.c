#include "transport/equations.h"

static mrcm_status add_sinking(mrcm_equations *equations, int index, mrcm_arena *arena, mrcm_error *error)
{
    const mrcm_model *model = equations->model;
    const mrcm_grid *grid = &model->grid;
    const int axis = grid->axes[index], stride = grid->stride[axis];
    const double head =
        (model->fluid.water_density - model->fluid.oil_density) * model->gravity[axis] * grid->spacing[axis];
    if (head == 0.0)
        return MRCM_OK;
    mrcm_sinking *sinking = &equations->sinking[equations->sinking_count++];
    *sinking = (mrcm_sinking){.index = index, .below = head > 0.0 ? stride : -stride};
    MRCM_TRY(mrcm_grid_new_padded(grid, arena, &sinking->buoyancy, error));
    int faces[3] = {grid->cells[0], grid->cells[1], grid->cells[2]};
    faces[axis]--;
    MRCM_FOR_BOX (at, faces) {
        const int cell = mrcm_grid_cell(grid, at);
        sinking->buoyancy[head > 0.0 ? cell : cell + stride] =
            fabs(head) * mrcm_model_transmissibility(model, axis, cell);
    }
    return MRCM_OK;
}

mrcm_status mrcm_equations_init(mrcm_equations *equations, const mrcm_model *model, mrcm_arena *arena,
                                mrcm_error *error)
{
    const mrcm_grid *grid = &model->grid;
    *equations = (mrcm_equations){.model = model, .fluid = model->fluid};
    for (int index = 0; index < grid->axis_count; index++)
        MRCM_TRY(add_sinking(equations, index, arena, error));
    MRCM_NEW(arena, equations->first_opening, grid->cell_count, error);
    MRCM_NEW(arena, equations->next_opening, model->opening_count, error);
    for (int opening = 0; opening < model->opening_count; opening++) {
        int *first = &equations->first_opening[model->openings[opening].cell];
        equations->next_opening[opening] = *first;
        *first = opening + 1;
    }
    MRCM_NEW(arena, equations->state, grid->cell_count + 2 * (size_t)grid->halo, error);
    equations->state += grid->halo;
    return MRCM_OK;
}

size_t mrcm_jacobian_capacity(const mrcm_equations *equations, int count)
{
    return (size_t)count * (1 + equations->model->grid.axis_count + equations->sinking_count);
}

/* How the water that leaves `cell` through each side changes with its saturation. Returns a bit for each side through
 * which any can leave. */
static unsigned leaving_slopes(const mrcm_equations *equations, int cell, const mrcm_cell_equation *equation,
                               double slope[6])
{
    const mrcm_mobility mobility = mrcm_fluid_mobility(&equations->fluid, equations->saturation[cell]);
    const double fraction_slope = mrcm_fraction_slope(mobility);
    unsigned sides = 0;
    for (int side = 0; side < 2 * equations->stencil.axes; side++) {
        const double outflow = -mrcm_rate_into(&equations->stencil, cell, side);
        slope[side] = mrcm_positive_part(outflow) * fraction_slope;
        sides |= (unsigned)(outflow > 0.0) << side;
    }
    for (int index = 0; index < equation->sinking_count; index++) {
        const int below = mrcm_side_below(&equations->sinking[index]), above = below ^ 1;
        const double out = equation->sinking[index].out, in = equation->sinking[index].in;
        const double oil = mrcm_share(equation->sinking[index].oil_below, mobility.water);
        const double water = mrcm_share(equation->sinking[index].water_above, mobility.oil);
        slope[below] += out * oil * oil * mobility.water_slope;
        slope[above] -= in * water * water * mobility.oil_slope;
        sides |= (unsigned)(out > 0.0) << below | (unsigned)(in > 0.0) << above;
    }
    return sides;
}

void mrcm_linearise(mrcm_equations *equations, const int *cells, int count, double *residual, mrcm_sparse *jacobian)
{
    for (int row = 0; row < count; row++)
        equations->state[cells[row]].row = row + 1;
    jacobian->size = 0;
    for (int column = 0; column < count; column++) {
        const int cell = cells[column];
        const double saturation = equations->saturation[cell];
        mrcm_cell_equation equation;
        mrcm_gather(equations, cell, &equation);
        const mrcm_residual own = mrcm_residual_at(&equation, &equations->fluid, saturation);
        /* A full cell can be offered more water only by rounding in the fluxes. */
        const bool full = saturation >= mrcm_reachable(&equations->fluid, equation.before).most;
        residual[column] = full && own.value < 0.0 ? 0.0 : own.value;

        double slope[6] = {0}, values[6];
        int rows[6], entries = 0;
        for (unsigned sides = leaving_slopes(equations, cell, &equation, slope); sides; sides &= sides - 1) {
            const int side = __builtin_ctz(sides);
            rows[entries] = equations->state[mrcm_neighbour(&equations->stencil, cell, side)].row - 1;
            values[entries] = -slope[side];
            entries += rows[entries] >= 0;
        }
        mrcm_sparse_add_column(jacobian, own.slope, rows, values, entries);
    }
    for (int row = 0; row < count; row++)
        equations->state[cells[row]].row = 0;
}
