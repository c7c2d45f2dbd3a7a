#include "flow/bound/smoother.h"

#include "model/grid/blocks.h"

enum { LEAST_STRETCH = 512 };

mrcm_status mrcm_smoother_init(mrcm_smoother *smoother, const mrcm_grid *grid, mrcm_arena *arena, mrcm_error *error)
{
    *smoother = (mrcm_smoother){.grid = grid, .stride = {1, grid->cells[0] | 1}};
    smoother->stride[2] = smoother->stride[1] * grid->cells[1] | 1;
    smoother->first_colour = (grid->offset[0] + grid->offset[1] + grid->offset[2]) % 2;
    smoother->length = smoother->stride[2] * grid->cells[2] / 2 + 1;
    smoother->reach = grid->axis_count > 0 ? smoother->stride[grid->axes[grid->axis_count - 1]] / 2 + 1 : 1;
    const size_t padded = (size_t)smoother->length + 2 * smoother->reach;
    for (mrcm_colour *colour = smoother->colour; colour < smoother->colour + 2; colour++) {
        float **const arrays[] = {&colour->inverse,    &colour->residual,       &colour->correction,
                                  colour->conductance, colour->conductance + 1, colour->conductance + 2};
        for (int index = 0; index < 3 + grid->axis_count; index++) {
            MRCM_NEW(arena, *arrays[index], padded, error);
            *arrays[index] += smoother->reach;
        }
    }
    return MRCM_OK;
}

static inline __attribute__((always_inline)) void relax_axes(const mrcm_smoother *smoother, int parity, int first,
                                                             int end, const int axes)
{
    const mrcm_colour own = smoother->colour[parity], other = smoother->colour[!parity];
    int above[3], below[3];
    for (int index = 0; index < axes; index++) {
        const int half = smoother->stride[smoother->grid->axes[index]] / 2;
        above[index] = half + parity;
        below[index] = parity - half - 1;
    }
#pragma omp simd
    for (int place = first; place < end; place++) {
        float sum = own.residual[place];
        for (int index = 0; index < axes; index++)
            sum += own.conductance[index][place] * other.correction[place + above[index]] +
                   other.conductance[index][place + below[index]] * other.correction[place + below[index]];
        own.correction[place] = sum * own.inverse[place];
    }
}

MRCM_VECTORISED static void relax(const mrcm_smoother *smoother, int half_sweep, int first, int end)
{
    const int parity = (half_sweep + smoother->first_colour) % 2;
    if (smoother->grid->axis_count == 3)
        relax_axes(smoother, parity, first, end, 3);
    else if (smoother->grid->axis_count == 2)
        relax_axes(smoother, parity, first, end, 2);
    else if (smoother->grid->axis_count == 1)
        relax_axes(smoother, parity, first, end, 1);
}

/* Runs all the sweeps through one part as a wave, each just behind the one before, so that the data is fetched once.
 * Where the part meets another, each sweep stops one reach shorter than the one before. */
static void sweep_part(const mrcm_smoother *smoother, int half_sweeps, int first, int end)
{
    const int reach = smoother->reach, stretch = reach > LEAST_STRETCH ? reach : LEAST_STRETCH;
    for (long front = first; front < end + (long)half_sweeps * reach; front += stretch) {
        for (int sweep = 0; sweep < half_sweeps; sweep++) {
            const long lag = (long)sweep * reach;
            const long lowest = first > 0 ? first + lag : first, highest = end < smoother->length ? end - lag : end;
            const long from = front - lag > lowest ? front - lag : lowest;
            const long to = front - lag + stretch < highest ? front - lag + stretch : highest;
            if (from < to)
                relax(smoother, sweep, (int)from, (int)to);
        }
    }
}

static int part_start(const mrcm_smoother *smoother, int part, int parts)
{
    return (int)((long)smoother->length * part / parts);
}

void mrcm_smooth(const mrcm_smoother *smoother, int half_sweeps, int threads)
{
    const int room = smoother->length / smoother->reach / (2 * half_sweeps);
    const int parts = room < 1 || smoother->length < MRCM_BLOCK ? 1 : room < threads ? room : threads;
#pragma omp parallel num_threads(parts)
    {
#pragma omp for
        for (int part = 0; part < parts; part++)
            sweep_part(smoother, half_sweeps, part_start(smoother, part, parts), part_start(smoother, part + 1, parts));
#pragma omp for
        for (int part = 1; part < parts; part++) {
            const int seam = part_start(smoother, part, parts);
            for (int sweep = 1; sweep < half_sweeps; sweep++)
                relax(smoother, sweep, seam - sweep * smoother->reach, seam + sweep * smoother->reach);
        }
    }
}
