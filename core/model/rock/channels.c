/* Meandering channels of good rock. Lengths here are fractions of the domain along their axis. */
#include "model/rock/channels.h"

#include "model/rock/random.h"

#include <math.h>

enum { CHANNELS_PER_STOREY = 3, STOREYS = 3, WAVES = 3 };

/* The parts of the range of log permeability that the background and the channels take. */
static const double BACKGROUND_TOP = 0.6, CHANNEL_BOTTOM = 0.8;

typedef struct wave {
    double amplitude, frequency, phase;
} wave;

/* A channel's course along one of the two axes across it. */
typedef struct course {
    double middle, half_width;
    wave waves[WAVES];
} course;

/* The cells along such an axis. */
typedef struct cross_axis {
    int whole, offset, cells, stride;
} cross_axis;

/* Where a channel is, in cells, along such an axis. */
typedef struct span {
    double centre, radius;
    int first, last;
} span;

static double uniform(uint64_t key, int index, double least, double greatest)
{
    return least + (greatest - least) * 0x1p-53 * (double)(mrcm_random_bits(key, index) >> 11);
}

/* Each course starts from a lane of its own, so that the channels spread over the domain, but they may meet. */
static course draw_course(uint64_t key, int lane, int lanes, double half_width, double swing)
{
    course drawn = {.middle = (lane + uniform(key, 0, 0.35, 0.65)) / lanes,
                    .half_width = half_width * uniform(key, 1, 0.75, 1.25)};
    for (int index = 0; index < WAVES; index++) {
        const double shrink = pow(2.2, -index);
        drawn.waves[index].amplitude = swing * shrink * uniform(key, 2 + 3 * index, 0.5, 1.0);
        drawn.waves[index].frequency = 2.0 * M_PI / shrink * uniform(key, 3 + 3 * index, 0.55, 0.95);
        drawn.waves[index].phase = uniform(key, 4 + 3 * index, 0.0, 2.0 * M_PI);
    }
    return drawn;
}

/* At `along`, for a cell of length `step`. The span is never so narrow that the channel breaks on a coarse grid. */
static span cross_section(const course *path, double along, double step, int cells)
{
    if (cells == 1)
        return (span){.centre = 0.5, .radius = 1.0};
    double centre = path->middle, slope = 0.0;
    for (const wave *own = path->waves; own < path->waves + WAVES; own++) {
        centre += own->amplitude * sin(own->frequency * along + own->phase);
        slope += own->amplitude * own->frequency * cos(own->frequency * along + own->phase);
    }
    centre = cells * fmin(fmax(centre, path->half_width), 1.0 - path->half_width);
    const double radius = fmax(cells * path->half_width * hypot(1.0, slope), 1.0 + cells * 0.5 * step * fabs(slope));
    return (span){centre, radius, (int)fmax(centre - radius, 0.0), (int)fmin(centre + radius, cells - 1.0)};
}

/* From 0 in the bank to 1 in the bed, with no jump: rounding cannot move a cell from one to the other. */
static double bed_share(const span *wide, int j, const span *deep, int k)
{
    const double distance = hypot((j + 0.5 - wide->centre) / wide->radius, (k + 0.5 - deep->centre) / deep->radius);
    return fmin(fmax(4.0 * (1.0 - distance), 0.0), 1.0);
}

static cross_axis cross_axis_of(const mrcm_grid *grid, int index)
{
    const int axis = grid->axes[index];
    return index < grid->axis_count
               ? (cross_axis){grid->whole[axis], grid->offset[axis], grid->cells[axis], grid->stride[axis]}
               : (cross_axis){1, 0, 1, 0};
}

static void carve_slice(const mrcm_grid *grid, int slice, int count, const course *plans, const course *profiles,
                        double *field)
{
    const cross_axis across = cross_axis_of(grid, 1), down = cross_axis_of(grid, 2);
    const double step = 1.0 / grid->whole[grid->axes[0]], along = (grid->offset[grid->axes[0]] + slice + 0.5) * step;
    span wide[CHANNELS_PER_STOREY * STOREYS], deep[CHANNELS_PER_STOREY * STOREYS];
    for (int channel = 0; channel < count; channel++) {
        wide[channel] = cross_section(&plans[channel], along, step, across.whole);
        deep[channel] = cross_section(&profiles[channel], along, step, down.whole);
    }
    for (int k = down.offset; k < down.offset + down.cells; k++)
        for (int j = across.offset; j < across.offset + across.cells; j++) {
            double share = 0.0;
            for (int channel = 0; channel < count; channel++)
                if (j >= wide[channel].first && j <= wide[channel].last && k >= deep[channel].first &&
                    k <= deep[channel].last)
                    share = fmax(share, bed_share(&wide[channel], j, &deep[channel], k));
            double *value = &field[slice + (j - across.offset) * across.stride + (k - down.offset) * down.stride];
            const double bank = BACKGROUND_TOP * *value, bed = CHANNEL_BOTTOM + (1.0 - CHANNEL_BOTTOM) * *value;
            *value = bank + share * (bed - bank);
        }
}

void mrcm_carve_channels(const mrcm_grid *grid, uint64_t seed, int threads, double *field)
{
    const int count = CHANNELS_PER_STOREY * (grid->axis_count == 3 ? STOREYS : 1);
    const uint64_t key = mrcm_random_bits(seed, 1);
    course plans[CHANNELS_PER_STOREY * STOREYS], profiles[CHANNELS_PER_STOREY * STOREYS];
    for (int channel = 0; channel < count; channel++) {
        const int lane = channel % CHANNELS_PER_STOREY, storey = channel / CHANNELS_PER_STOREY;
        plans[channel] = draw_course(mrcm_random_bits(key, 2 * channel), lane, CHANNELS_PER_STOREY, 0.035, 0.12);
        profiles[channel] = draw_course(mrcm_random_bits(key, 2 * channel + 1), storey, STOREYS, 0.16, 0.05);
    }
    const int slices = grid->cells[grid->axes[0]];
#pragma omp parallel for schedule(static) num_threads(threads)
    for (int slice = 0; slice < slices; slice++)
        carve_slice(grid, slice, count, plans, profiles, field);
}
