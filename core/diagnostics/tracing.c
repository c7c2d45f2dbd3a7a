#include "diagnostics/tracing.h"

#include "base/algebra/lu.h"

#include <math.h>

/* In units of the time scale. The first is lost in rounding; the second keeps a closed vortex well conditioned. */
static const double LIFETIME = 1e15, LIFETIME_IN_CYCLE = 1e9;

static mrcm_status find_components(mrcm_tracing *tracing, const mrcm_model *model, mrcm_arena *scratch,
                                   mrcm_error *error)
{
    mrcm_traversal traversal;
    MRCM_TRY(mrcm_traversal_init(&traversal, model, scratch, error));
    mrcm_traversal_list(&traversal, &tracing->stencil, &tracing->order);
    return MRCM_OK;
}

static void find_throughput(mrcm_tracing *tracing, const mrcm_model *model, const mrcm_fluxes *fluxes,
                            double time_scale)
{
    for (int opening = 0; opening < model->opening_count; opening++)
        tracing->throughput[model->openings[opening].cell] += 0.5 * fabs(fluxes->inflow[opening]);
    for (int component = 0; component < tracing->order.component_count; component++) {
        const int first = tracing->order.first[component], last = tracing->order.first[component + 1];
        const bool is_cycle = last - first > 1;
        for (int index = first; index < last; index++) {
            const int cell = tracing->order.cells[index];
            double *throughput = &tracing->throughput[cell];
            for (int side = 0; side < 2 * tracing->stencil.axes; side++)
                *throughput += 0.5 * fabs(mrcm_rate_into(&tracing->stencil, cell, side));
            *throughput *= is_cycle ? 1.0 + 1e-11 : 1.0; /* more than the cell's imbalance */
            *throughput += model->pore_volume[cell] / (time_scale * (is_cycle ? LIFETIME_IN_CYCLE : LIFETIME));
        }
    }
}

mrcm_status mrcm_tracing_init(mrcm_tracing *tracing, const mrcm_model *model, const mrcm_fluxes *fluxes,
                              double time_scale, mrcm_arena *arena, mrcm_error *error)
{
    const int cell_count = model->grid.cell_count;
    *tracing = (mrcm_tracing){.stencil = mrcm_stencil_of(&model->grid, fluxes)};
    MRCM_NEW(arena, tracing->throughput, cell_count, error);
    MRCM_NEW(arena, tracing->order.cells, cell_count, error);
    MRCM_NEW(arena, tracing->order.first, cell_count + 1, error);
    MRCM_NEW(arena, tracing->row, cell_count, error);
    mrcm_arena scratch = {0};
    const mrcm_status status = find_components(tracing, model, &scratch, error);
    mrcm_arena_release(&scratch);
    MRCM_TRY(status);
    find_throughput(tracing, model, fluxes, time_scale);
    int largest = 0;
    for (int component = 0; component < tracing->order.component_count; component++)
        if (tracing->order.first[component + 1] - tracing->order.first[component] > largest)
            largest = tracing->order.first[component + 1] - tracing->order.first[component];
    MRCM_NEW(arena, tracing->vector, largest, error);
    MRCM_TRY(mrcm_sparse_init(&tracing->matrix, largest, (size_t)largest * (1 + tracing->stencil.axes), arena, error));
    return mrcm_krylov_init(&tracing->krylov, largest, arena, error);
}

static void assemble(mrcm_tracing *tracing, mrcm_direction direction, const int *cells, int count)
{
    tracing->matrix.size = 0;
    for (int column = 0; column < count; column++) {
        const int cell = cells[column];
        int rows[6], entries = 0;
        double rates[6];
        for (int side = 0; side < 2 * tracing->stencil.axes; side++) {
            rates[entries] = direction * mrcm_rate_into(&tracing->stencil, cell, side);
            if (rates[entries] < 0.0) {
                rows[entries] = tracing->row[mrcm_neighbour(&tracing->stencil, cell, side)] - 1;
                entries += rows[entries] >= 0;
            }
        }
        mrcm_sparse_add_column(&tracing->matrix, tracing->throughput[cell], rows, rates, entries);
    }
}

/* Iterates first, since a cycle may span a million cells; factors only if that fails. */
static mrcm_status solve_cycle(mrcm_tracing *tracing, mrcm_direction direction, const int *cells, int count,
                               double *values, mrcm_error *error)
{
    for (int row = 0; row < count; row++) {
        tracing->row[cells[row]] = row + 1;
        tracing->vector[row] = values[cells[row]];
    }
    assemble(tracing, direction, cells, count);
    if (!mrcm_krylov_solve(&tracing->krylov, &tracing->matrix, tracing->vector, 1e-12, 1000)) {
        mrcm_lu lu = {0};
        const mrcm_status status = mrcm_lu_factor(&lu, &tracing->matrix, error);
        for (int row = 0; row < count; row++)
            tracing->vector[row] = values[cells[row]];
        if (status == MRCM_OK)
            mrcm_lu_solve(&lu, tracing->vector);
        mrcm_lu_release(&lu);
        MRCM_TRY(status);
    }
    for (int row = 0; row < count; row++)
        values[cells[row]] = fmax(tracing->vector[row], 0.0);
    return MRCM_OK;
}

/* Adds what leaves a solved cell to the sources of the cells that it feeds, outside its own cycle. */
static void pass_on(const mrcm_tracing *tracing, mrcm_direction direction, int cell, double *values)
{
    for (int side = 0; side < 2 * tracing->stencil.axes; side++) {
        const double outflow = -direction * mrcm_rate_into(&tracing->stencil, cell, side);
        const int neighbour = mrcm_neighbour(&tracing->stencil, cell, side);
        if (outflow > 0.0 && !tracing->row[neighbour])
            values[neighbour] += outflow * values[cell];
    }
}

mrcm_status mrcm_trace(mrcm_tracing *tracing, mrcm_direction direction, double *values, mrcm_error *error)
{
    for (int index = 0; index < tracing->order.component_count; index++) {
        const int component = direction == MRCM_DOWNSTREAM ? index : tracing->order.component_count - 1 - index;
        const int *cells = tracing->order.cells + tracing->order.first[component];
        const int count = tracing->order.first[component + 1] - tracing->order.first[component];
        if (count > 1)
            MRCM_TRY(solve_cycle(tracing, direction, cells, count, values, error));
        else if (values[cells[0]] == 0.0)
            continue;
        else
            values[cells[0]] /= tracing->throughput[cells[0]];
        for (int member = 0; member < count; member++)
            pass_on(tracing, direction, cells[member], values);
        for (int member = 0; member < count; member++)
            tracing->row[cells[member]] = 0;
    }
    return MRCM_OK;
}
