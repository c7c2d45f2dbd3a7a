#include "support/flooding.h"

static double water_in_place(const flooding *flood)
{
    long double water = 0.0;
    for (int cell = 0; cell < flood->cell_count; cell++)
        water += flood->model->pore_volume[cell] * flood->saturation[cell];
    return (double)water;
}

flooding start_flooding(mrcm_options *options, mrcm_rock *rock, const mrcm_curve_table *table, const double *saturation)
{
    flooding flood = {.options = options};
    if (!rock)
        assert_ok(mrcm_rock_from_options(options, NULL, &rock, &error));
    assert_ok(
        mrcm_model_create(rock, options, table ? &(mrcm_fluid_tables){.plain = *table} : NULL, &flood.model, &error));
    mrcm_rock_destroy(rock);
    flood.cell_count = flood.model->grid.cell_count;
    assert_ok(mrcm_flow_solver_create(flood.model, options, &flood.flow, &error));
    assert_ok(mrcm_transport_create(flood.model, options, &flood.transport, &error));
    assert_ok(mrcm_fluxes_init(&flood.fluxes, flood.model, &flood.arena, &error));
    assert_ok(mrcm_grid_new_padded(&flood.model->grid, &flood.arena, &flood.saturation, &error));
    assert_ok(mrcm_grid_new_padded(&flood.model->grid, &flood.arena, &flood.next, &error));
    assert_ok(mrcm_model_take_saturation(flood.model, saturation, flood.saturation, &error));
    flood.expected_water = water_in_place(&flood);
    solve_flow(&flood);
    return flood;
}

void end_flooding(flooding *flood)
{
    mrcm_transport_destroy(flood->transport);
    mrcm_flow_solver_destroy(flood->flow);
    mrcm_model_destroy(flood->model);
    mrcm_options_destroy(flood->options);
    mrcm_arena_release(&flood->arena);
}

void solve_flow(flooding *flood)
{
    const mrcm_flow_state *state = NULL;
    assert_ok(mrcm_flow_solver_update(flood->flow, flood->saturation, 0.0, MRCM_SPACES_ADAPT, &state, &error));
    mrcm_fluxes_copy(flood->model, &state->fluxes, &flood->fluxes);
}

mrcm_status transport_step(mrcm_transport *transport, const mrcm_fluxes *fluxes, double step, const double *before,
                           double *after, const mrcm_monitor *monitor, mrcm_transport_report *report, mrcm_error *cause)
{
    MRCM_TRY(mrcm_transport_load(transport, fluxes, NULL, cause));
    return mrcm_transport_advance(transport, MRCM_BACKWARD_EULER, step, before, after, monitor, report, cause);
}

void move_water(flooding *flood, double step)
{
    const size_t bytes = flood->cell_count * sizeof(double);
    mrcm_transport_report report;
    memcpy(flood->next, flood->saturation, bytes);
    assert_ok(
        transport_step(flood->transport, &flood->fluxes, step, flood->saturation, flood->next, NULL, &report, &error));
    if (report.failure)
        stop_test("%s, after %d iterations", report.failure, report.iterations);
    memcpy(flood->saturation, flood->next, bytes);
    flood->iterations += report.iterations;
    for (int opening = 0; opening < flood->model->opening_count; opening++)
        flood->expected_water += step * report.water_inflow[opening];
    for (int cell = 0; cell < flood->cell_count; cell++)
        assert_near(flood->saturation[cell], 0.5, 0.5);
    assert_near(water_in_place(flood), flood->expected_water, 1e-11 * flood->model->total_pore_volume);
}

void inject(flooding *flood, double pore_volumes, int steps)
{
    const double volume = pore_volumes / steps * flood->model->total_pore_volume;
    for (int step = 0; step < steps; step++) {
        move_water(flood, volume / flood->fluxes.injection);
        solve_flow(flood);
    }
}

double cfl_step(const flooding *flood)
{
    double step = NAN;
    assert_ok(mrcm_transport_cfl_step(flood->transport, &flood->fluxes, &step, &error));
    return step;
}

void add_vortices(flooding *flood, double share, double strength, uint64_t seed)
{
    const mrcm_grid *grid = &flood->model->grid;
    for (int cell = 0; cell < flood->cell_count; cell++) {
        const int plane = (int)(random_uniform(&seed) * grid->axis_count);
        const int one = grid->axes[plane], other = grid->axes[(plane + 1) % grid->axis_count];
        if (random_uniform(&seed) >= share || mrcm_grid_index(grid, cell, one) + 1 == grid->cells[one] ||
            mrcm_grid_index(grid, cell, other) + 1 == grid->cells[other])
            continue;
        double *along = flood->fluxes.face[one] + cell, *across = flood->fluxes.face[other] + cell;
        double *faces[] = {along, across + grid->stride[one], along + grid->stride[other], across};
        double mean = 0.0;
        bool open = true;
        for (int face = 0; face < 4; face++) {
            mean += 0.25 * fabs(*faces[face]);
            open &= *faces[face] != 0.0;
        }
        const double rate = strength * mean * (2.0 * random_uniform(&seed) - 1.0);
        for (int face = 0; open && face < 4; face++)
            *faces[face] += face < 2 ? rate : -rate;
    }
}
