#include "model/aquifers/influx.h"

#include "model/aquifers/aquifers.h"

#include <math.h>
#include <string.h>

/* Dimensionless. At time zero itself, a ring's conductance is infinite. */
static const double FIRST_MOMENT = 1e-6;

/* Of the conductance that is implicit. A part that lags and is larger than that could swing. */
static const double MOST_BYPASS = 0.8;

typedef struct mrcm_aquifer_state {
    double initial_pressure, time, volume; /* the last is what it has given */
} aquifer_state;

/* How a whole aquifer answers over a step: rate = conductance * (its pressure - the reservoir's at the step's end). */
typedef struct response {
    double pressure, conductance;
} response;

static int aquifer_count(const mrcm_influx *influx)
{
    return influx->model->aquifers ? influx->model->aquifers->count : 0;
}

mrcm_status mrcm_influx_init(mrcm_influx *influx, const mrcm_model *model, mrcm_arena *arena, mrcm_error *error)
{
    *influx = (mrcm_influx){.model = model, .count = model->aquifers ? model->aquifers->link_count : 0};
    MRCM_NEW(arena, influx->taps, influx->count, error);
    MRCM_NEW(arena, influx->states, aquifer_count(influx), error);
    MRCM_NEW(arena, influx->sums, aquifer_count(influx), error);
    for (int tap = 0; model->aquifers && tap < influx->count; tap++)
        influx->taps[tap].cell = model->aquifers->links[tap].cell;
    return MRCM_OK;
}

static mrcm_status sum_over_ranks(mrcm_influx *influx, mrcm_error *error)
{
    const int count = aquifer_count(influx);
    return count > 0 ? mrcm_ranks_reduce(influx->model->grid.ranks, MRCM_SUM, influx->sums, count, error) : MRCM_OK;
}

/* An aquifer's water keeps the density and viscosity that it has at the start. */
static mrcm_phase_state water_of(const mrcm_influx *influx, int index)
{
    const mrcm_model *model = influx->model;
    return mrcm_liquid_at(&model->pvt.liquids[model->aquifers->aquifer[index].region][MRCM_WATER],
                          influx->states[index].initial_pressure);
}

/* Of each aquifer's cells, into `sums`. */
static mrcm_status find_mean_pressures(mrcm_influx *influx, const double *water_pressure, mrcm_error *error)
{
    memset(influx->sums, 0, aquifer_count(influx) * sizeof *influx->sums);
    for (int tap = 0; tap < influx->count; tap++) {
        const mrcm_aquifer_link *link = &influx->model->aquifers->links[tap];
        influx->sums[link->aquifer] += link->share * water_pressure[link->cell];
    }
    return sum_over_ranks(influx, error);
}

/* In balance, its cells' mean pressure is its own plus the weight of its water, which depends a little on that. */
mrcm_status mrcm_influx_start(mrcm_influx *influx, const double *water_pressure, mrcm_error *error)
{
    const mrcm_aquifers *aquifers = influx->model->aquifers;
    MRCM_TRY(find_mean_pressures(influx, water_pressure, error));
    for (int index = 0; index < aquifer_count(influx); index++) {
        const mrcm_aquifer *aquifer = &aquifers->aquifer[index];
        aquifer_state *state = &influx->states[index];
        *state =
            (aquifer_state){.initial_pressure = isnan(aquifer->pressure) ? influx->sums[index] : aquifer->pressure};
        for (int round = 0; round < 8 && isnan(aquifer->pressure); round++)
            state->initial_pressure = influx->sums[index] - water_of(influx, index).density * aquifer->mean_drop;
    }
    return MRCM_OK;
}

/* Against a steady reservoir, a tank's pressure relaxes exponentially. */
static response of_fetkovich(const mrcm_aquifer *aquifer, const aquifer_state *state, double duration)
{
    const double decay = duration * aquifer->productivity / aquifer->capacity;
    return (response){state->initial_pressure - state->volume / aquifer->capacity,
                      aquifer->productivity * (decay > 0.0 ? -expm1(-decay) / decay : 1.0)};
}

/* Carter and Tracy replace the whole past by the volume that has flowed. */
static response of_carter_tracy(const mrcm_aquifer *aquifer, const aquifer_state *state, double fluidity,
                                double duration)
{
    const double productivity = aquifer->productivity * fluidity, pace = productivity / aquifer->capacity;
    const double start = pace * state->time, end = fmax(pace * (state->time + duration), FIRST_MOMENT);
    double slope;
    const double pressure = mrcm_influence_at(&aquifer->influence, end, &slope);
    return (response){state->initial_pressure - state->volume * slope / aquifer->capacity,
                      productivity / fmax(pressure - start * slope, FIRST_MOMENT * pressure)};
}

static response respond(const mrcm_aquifer *aquifer, aquifer_state state, double fluidity, double delay,
                        double duration)
{
    state.time += delay;
    return aquifer->kind == MRCM_FETKOVICH ? of_fetkovich(aquifer, &state, duration)
                                           : of_carter_tracy(aquifer, &state, fluidity, duration);
}

/* A long step lowers the conductance, because the aquifer tires. But water that only passes through it, from one cell
 * to another, does not tire it. The difference is made up at the pressures of the step's start. */
mrcm_status mrcm_influx_linearise(mrcm_influx *influx, const double *water_pressure, double duration, mrcm_error *error)
{
    const mrcm_aquifers *aquifers = influx->model->aquifers;
    MRCM_TRY(find_mean_pressures(influx, water_pressure, error));
    for (int index = 0, tap = 0; index < aquifer_count(influx); index++) {
        const mrcm_aquifer *aquifer = &aquifers->aquifer[index];
        const mrcm_phase_state water = water_of(influx, index);
        const response whole = respond(aquifer, influx->states[index], water.fluidity, 0.0, duration);
        const response instant = respond(aquifer, influx->states[index], water.fluidity, 0.5 * duration, 0.0);
        if (!isfinite(whole.pressure * whole.conductance))
            return mrcm_fail(error, MRCM_BAD_INPUT, "Aquifers: the flow from %s is too large to compute",
                             aquifer->name);
        const double bypass = mrcm_clamp(instant.conductance - whole.conductance, 0.0, MOST_BYPASS * whole.conductance);
        const double mean_head = influx->sums[index] - water.density * aquifer->mean_drop;
        for (; tap < influx->count && aquifers->links[tap].aquifer == index; tap++) {
            const mrcm_aquifer_link *link = &aquifers->links[tap];
            const double head = water_pressure[link->cell] - water.density * link->drop;
            influx->taps[tap].conductance = link->share * whole.conductance;
            influx->taps[tap].rate =
                link->share * (whole.conductance * (whole.pressure - head) + bypass * (mean_head - head));
        }
    }
    return MRCM_OK;
}

mrcm_status mrcm_influx_advance(mrcm_influx *influx, const double *tap_rate, double duration, mrcm_error *error)
{
    memset(influx->sums, 0, aquifer_count(influx) * sizeof *influx->sums);
    for (int tap = 0; tap < influx->count; tap++)
        influx->sums[influx->model->aquifers->links[tap].aquifer] += tap_rate[tap];
    MRCM_TRY(sum_over_ranks(influx, error));
    influx->total_rate = 0.0;
    for (int index = 0; index < aquifer_count(influx); index++) {
        influx->states[index].time += duration;
        influx->states[index].volume += duration * influx->sums[index];
        influx->total_rate += influx->sums[index];
    }
    return MRCM_OK;
}

size_t mrcm_influx_memory_size(const mrcm_influx *influx)
{
    return aquifer_count(influx) * (sizeof(aquifer_state) / sizeof(double));
}

void mrcm_influx_save(const mrcm_influx *influx, double *memory)
{
    memcpy(memory, influx->states, aquifer_count(influx) * sizeof(aquifer_state));
}

void mrcm_influx_restore(mrcm_influx *influx, const double *memory)
{
    memcpy(influx->states, memory, aquifer_count(influx) * sizeof(aquifer_state));
}
