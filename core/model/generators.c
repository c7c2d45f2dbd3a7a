#include "model/generators.h"

#include <math.h>

/* On smaller grids, starting threads costs more than they save. */
enum { LEAST_THREADED_CELLS = 65536 };

/* Maps the field onto [0, 1], or to zero if it is constant, and returns its mean. */
static double normalise(int count, double *field, int threads)
{
    double least = INFINITY, greatest = -INFINITY, sum = 0.0;
#pragma omp parallel for schedule(static) reduction(min : least) reduction(max : greatest) num_threads(threads)
    for (int cell = 0; cell < count; cell++) {
        least = field[cell] < least ? field[cell] : least;
        greatest = field[cell] > greatest ? field[cell] : greatest;
    }
    for (int cell = 0; cell < count; cell++) { /* on one thread, which fixes the order of the sum */
        field[cell] = greatest > least ? (field[cell] - least) / (greatest - least) : 0.0;
        sum += field[cell];
    }
    return sum / count;
}

static mrcm_status fill_rock(const mrcm_options *options, mrcm_rock *rock, mrcm_arena *scratch, mrcm_error *error)
{
    const mrcm_grid *grid = &rock->grid;
    const int threads = grid->cell_count < LEAST_THREADED_CELLS ? 1 : mrcm_thread_count(options);
    double *field;
    MRCM_NEW(scratch, field, grid->cell_count, error);
    if (options->rock != MRCM_ROCK_UNIFORM)
        MRCM_TRY(mrcm_add_self_similar_field(grid, options->seed, threads, field, error));
    if (options->rock == MRCM_ROCK_CHANNELS) {
        normalise(grid->cell_count, field, threads);
        mrcm_carve_channels(grid, options->seed, threads, field);
    }
    const double mean = normalise(grid->cell_count, field, threads), range = log(options->contrast);
#pragma omp parallel for schedule(static) num_threads(threads)
    for (int cell = 0; cell < grid->cell_count; cell++)
        field[cell] = options->permeability * exp(range * (field[cell] - mean));

    const mrcm_status status = mrcm_rock_set_permeability(rock, field, 1, error);
    if (status == MRCM_BAD_INPUT)
        mrcm_add_context(error, "Permeability %g", options->permeability);
    return status;
}

mrcm_status mrcm_generate_rock(const mrcm_options *options, mrcm_rock **rock, mrcm_error *error)
{
    double spacing[3];
    for (int axis = 0; axis < 3; axis++)
        spacing[axis] = options->domain_size[axis] / options->cells[axis];
    MRCM_TRY(mrcm_rock_create(options->cells, spacing, NULL, rock, error));
    mrcm_arena scratch = {0};
    const mrcm_status status = fill_rock(options, *rock, &scratch, error);
    mrcm_arena_release(&scratch);
    if (status != MRCM_OK) {
        mrcm_rock_destroy(*rock);
        *rock = NULL;
    }
    return status;
}
