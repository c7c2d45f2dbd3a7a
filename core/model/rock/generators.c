#include "model/rock/generators.h"

#include "base/threads.h"
#include "model/rock/channels.h"
#include "model/rock/self_similar.h"

#include <math.h>

/* On smaller grids, starting threads costs more than they save. */
enum { LEAST_THREADED_CELLS = 65536 };

/* Maps the field onto [0, 1], or to zero if it is constant. */
static mrcm_status normalise(const mrcm_grid *grid, double *field, int threads, mrcm_error *error)
{
    double least = INFINITY, greatest = -INFINITY;
#pragma omp parallel for schedule(static) reduction(min : least) reduction(max : greatest) num_threads(threads)
    for (int cell = 0; cell < grid->cell_count; cell++) {
        least = field[cell] < least ? field[cell] : least;
        greatest = field[cell] > greatest ? field[cell] : greatest;
    }
    MRCM_TRY(mrcm_ranks_reduce(grid->ranks, MRCM_LEAST, &least, 1, error));
    MRCM_TRY(mrcm_ranks_reduce(grid->ranks, MRCM_GREATEST, &greatest, 1, error));
    for (int cell = 0; cell < grid->cell_count; cell++)
        field[cell] = greatest > least ? (field[cell] - least) / (greatest - least) : 0.0;
    return MRCM_OK;
}

/* Of values in [0, 1]. Each is split into whole numbers, whose sums are exact in any order and on any ranks. */
static mrcm_status find_mean(const mrcm_grid *grid, const double *field, double *mean, mrcm_error *error)
{
    double sums[2] = {0.0, 0.0};
    MRCM_FOR_OWN (run, grid, 0, grid->cell_count) {
        for (int cell = run.first; cell < run.end; cell++) {
            const int64_t digits = (int64_t)(field[cell] * 0x1p40 + 0.5);
            sums[0] += (double)(digits >> 20);
            sums[1] += (double)(digits & 0xfffff);
        }
    }
    MRCM_TRY(mrcm_ranks_reduce(grid->ranks, MRCM_SUM, sums, 2, error));
    *mean = (0x1p-20 * sums[0] + 0x1p-40 * sums[1]) / ((double)grid->whole[0] * grid->whole[1] * grid->whole[2]);
    return MRCM_OK;
}

static mrcm_status fill_rock(const mrcm_options *options, mrcm_rock *rock, mrcm_arena *scratch, mrcm_error *error)
{
    const mrcm_grid *grid = &rock->grid;
    const int threads = grid->cell_count < LEAST_THREADED_CELLS ? 1 : mrcm_thread_count(options, grid->ranks);
    double *field, mean;
    MRCM_NEW(scratch, field, grid->cell_count, error);
    if (options->rock != MRCM_ROCK_UNIFORM)
        MRCM_TRY(mrcm_add_self_similar_field(grid, options->seed, threads, field, error));
    if (options->rock == MRCM_ROCK_CHANNELS) {
        MRCM_TRY(normalise(grid, field, threads, error));
        mrcm_carve_channels(grid, options->seed, threads, field);
    }
    MRCM_TRY(normalise(grid, field, threads, error));
    MRCM_TRY(find_mean(grid, field, &mean, error));
    const double range = log(options->contrast);
#pragma omp parallel for schedule(static) num_threads(threads)
    for (int cell = 0; cell < grid->cell_count; cell++)
        field[cell] = options->permeability * exp(range * (field[cell] - mean));

    const mrcm_status status = mrcm_rock_set_permeability(rock, field, 1, error);
    if (status == MRCM_BAD_INPUT)
        mrcm_add_context(error, "Permeability %g", options->permeability);
    return status;
}

mrcm_status mrcm_generate_rock(const mrcm_options *options, mrcm_rock *rock, mrcm_error *error)
{
    mrcm_arena scratch = {0};
    const mrcm_status status = fill_rock(options, rock, &scratch, error);
    mrcm_arena_release(&scratch);
    return status;
}
